"""The console of a primary and of its standby, on a real server."""

import time

from autox.testing.nats_servers import NatsServers
from tests.autox.console.rig import CALL, MARKET, Rig


def test_each_tells_its_role_and_the_shell_hands_over(tmp_path):
    with NatsServers(tmp_path / "nats") as servers:
        first, second = rigs = [Rig(tmp_path / name, MARKET + "nats: {lease: 1m}\n") for name in "ab"]
        for rig in rigs:
            rig.venue.arguments += ["--journal", servers.journal("market")]
        with first, second:
            assert [rig.http.get("/healthz").json()["status"] for rig in rigs] == ["ok", "standby"]
            assert [rig.get("status")["cluster"]["role"] for rig in rigs] == ["primary", "standby"]
            for line in (f"order BROKER1 buy 1 {CALL}", "advance 1s", "fault BROKER1 reject", "handover"):
                assert "is a standby" in second.post(line).json()["error"]
            first.open()
            deadline = time.monotonic() + 60  # the other process reports in real time
            while not first.get("status")["cluster"]["standbys"]:
                assert time.monotonic() < deadline
            while second.get("sessions")["sessions"][0]["next_in"] != first.member("SPEC").next_out:
                assert time.monotonic() < deadline
            assert not second.get("sessions")["sessions"][0]["simulated"]
            handed = first.ctl("handover")
            assert (handed.returncode, handed.stderr) == (0, "")
            second.venue.wait_until_ready()
            assert second.http.get("/healthz").json() == {"status": "ok"}
            assert second.get("status")["series"] == {"open": 1, "rotation": 2, "pre_opening": 1}
            assert "primary of nats://" in second.ctl("status").stdout
            second.do("fault BROKER1 hold")
