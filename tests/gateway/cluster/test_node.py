"""`autox serve --journal`: real venues on real servers. Failovers under load are in `failovers`."""

import json
import shutil
import signal
import subprocess
import sys

import pytest

from autox.client import Disconnected, Timeout
from autox.testing.nats_servers import NatsServers
from autox.testing.pair import Pair
from autox.testing.ports import lasting_port
from autox.testing.process import VenueError
from tests.gateway.cluster.rig import (
    MARKET,
    PATIENT,
    SERIES,
    control,
    files_of,
    get,
    logged_on,
    move,
    on_nats,
    order,
    order_id,
    patched,
    refusal,
    send_order,
    until,
)
from tests.gateway.cluster.test_units import MARKET as TWO_UNITS
from tests.recovery.rig import state_of


def test_a_standby_takes_no_logons_until_it_is_handed_the_market(make, journal):
    primary = make("first", journal).start()
    assert not primary.standing_by
    assert "no standby follows" in control(primary, "handover")
    client = logged_on(primary)
    first = order(client, "a")

    standby = make("second", journal).start()
    assert standby.standing_by
    with pytest.raises(Disconnected, match="cannot connect"):
        logged_on(standby)
    assert "autox_primary 0.0" in get(standby, "/metrics")[1]
    assert "autox_open_orders 1.0" in get(standby, "/metrics")[1]
    until(lambda: "autox_standbys 1.0" in get(primary, "/metrics")[1])

    assert control(primary, "handover").startswith("ok: handing over to")
    standby.wait_until_ready()
    assert primary.wait() == 0
    move(client, standby)
    assert order_id(client, "a") == first
    assert "autox_primary 1.0" in get(standby, "/metrics")[1]


def test_quotes_are_cancelled_and_orders_kept_when_the_primary_dies(make, journal):
    pair = Pair(journal, lambda name: make(name, None, ""))
    pair.start()
    specialist, broker = logged_on(pair.primary, "SPEC"), logged_on(pair.primary)
    entry = {299: "e", 55: SERIES, 132: "2.00", 133: "2.20", 134: 10, 135: 10}
    specialist.send("i", {117: "q", 296: [{302: 1, 304: 1, 295: [entry]}]})
    specialist.sync()
    control(pair.primary, "underlying XYZ open")
    order(broker, "a")

    def best():
        broker.send("V", {262: broker.next_out, 263: 0, 264: 1, 146: [{55: SERIES}]})
        [snapshot] = broker.sync()
        return [(entry[269], entry[270]) for entry in snapshot.entries(268) if 270 in entry]

    assert best() == [("0", "2.00"), ("1", "2.20")]
    pair.fail_over()
    move(broker, pair.primary)
    assert best() == [("0", "1.00")]


def test_an_empty_folder_joins_from_a_snapshot_and_can_resend_what_came_before_it(make, journal):
    first = make("first", journal)
    client = logged_on(first.start())
    ids = {"a": order(client, "a")}
    for name in "bc":  # each stop stores a snapshot, and the second trims the stream
        assert first.stop() == 0
        assert not first.start().standing_by
        move(client, first)
        ids[name] = order(client, name)
    assert first.stop() == 0
    assert (first.data / "journal" / "000000000001.journal").exists()  # a clean stop keeps the history
    shutil.rmtree(first.data)

    second = make("second", journal).start()
    assert not (second.data / "journal" / "000000000001.journal").exists()
    client.next_in = 1
    move(client, second)
    assert {report[11]: report[37] for report in client.sync() if report[43] == "Y"} == ids


def test_a_market_on_local_files_begins_a_new_stream(make, journal):
    local = make("first").start()
    client = logged_on(local)
    first = order(client, "a")
    local.kill()
    primary = make("first", journal).start()
    standby = make("second", journal).start()
    assert (primary.standing_by, standby.standing_by) == (False, True)
    primary.stop()
    standby.wait_until_ready()
    move(client, standby)
    assert order_id(client, "a") == first


def test_a_folder_with_another_market_is_refused_and_left_alone(make, journal):
    make("first", journal).start()
    other = make("other")
    with other:
        order(logged_on(other), "a")
    before = files_of(other)
    with pytest.raises(VenueError, match="holds another market than the stream"):
        make("other", journal).start()
    assert before == files_of(other)


def test_settings_that_differ_are_named(make, journal):
    make("first", journal).start()
    for name, venue in {
        "the series": make("a", journal, market=MARKET.replace("strike: 50", "strike: 55")),
        "the members": make("b", journal, market=MARKET.replace("OPS: operator", "OPS: official")),
        "--seed": make("c", journal, PATIENT, "--seed", "7"),
        "strict, the members' strict, throttle or market_data": make("e", journal, PATIENT + "strict: on"),
        "--clock": make("d", journal, PATIENT, "--clock", "wall"),
    }.items():
        assert f"differ from those of the stream autox-{journal.split('/')[-1]}-1 in {name}:" in refusal(
            venue
        )


def test_new_settings_come_in_with_a_hand_over(make, journal):
    primary = make("first", journal).start()
    more_series = MARKET.replace("50}", "50}, {expiry: 2035-01-19, type: put, strike: 50}")
    standby = make("second", journal, PATIENT, "--new-settings", market=more_series).start()
    primary.stop()
    standby.wait_until_ready()
    client = logged_on(standby)
    client.send("D", {11: "p", 55: "XYZ350119P00050000", 54: 1, 38: 5, 40: 2, 44: "1.00"})
    assert client.receive()[150] == "0"
    with pytest.raises(VenueError, match="in the series"):
        primary.start()


def test_each_unit_has_a_primary_of_its_own(make, journal):
    started = [
        make(str(n), journal, PATIENT, "--unit", unit, market=TWO_UNITS).start()
        for n, unit in enumerate("122")
    ]
    assert [venue.standing_by for venue in started] == [False, False, True]


def test_a_standby_whose_events_differ_keeps_what_was_told(make, journal):
    primary, standby = make("first", journal).start(), make("second", journal)
    standby.command = patched(
        "from engine import Market; init = Market.__init__;"
        "Market.__init__ = lambda self: init(self) or setattr(self, 'last_order_id', 100)"
    )
    standby.start()
    client = logged_on(primary)
    order(client, "a")
    order(client, "b")
    primary.stop()
    standby.wait_until_ready()
    assert "comes out differently here than on the primary" in standby.log
    orders = state_of(standby.data).market.orders
    assert {key: (one.client_id, one.place) for key, one in orders.items()} == {
        1: ("a", "book"),
        2: ("b", "book"),
    }


def test_an_unreachable_server_is_one_line(make):
    port = lasting_port(make)
    line = refusal(make("first", f"nats://127.0.0.1:{port}/m"))
    assert line == f"autox: cannot reach NATS at 127.0.0.1:{port}: Connection refused"


def test_without_a_quorum_nothing_is_acknowledged_until_it_is_back(make, tmp_path):
    with NatsServers(tmp_path, 3) as nats:
        venue = make("first", nats.journal("m"), "").start()
        client = logged_on(venue)
        for server in nats.servers[:2]:
            server.process.send_signal(signal.SIGSTOP)
        send_order(client, "a")
        until(lambda: get(venue, "/healthz")[0] == 503)
        assert "nothing is acknowledged" in get(venue, "/healthz")[1]
        until(lambda: "quorum" in venue.log)
        with pytest.raises(Timeout):
            client.receive(0)
        for server in nats.servers[:2]:
            server.process.send_signal(signal.SIGCONT)
        assert client.receive()[150] == "0"
        until(lambda: get(venue, "/healthz")[0] == 200)


def test_a_primary_that_stays_cut_off_exits_with_the_cause(make, tmp_path):
    with NatsServers(tmp_path) as nats:
        venue = make("first", nats.journal("m"), "nats: {lease: 1s}").start()
        client = logged_on(venue)
    send_order(client, "a")
    with pytest.raises(Disconnected):
        client.receive()
    assert venue.wait() == 1
    assert "cut off for" in venue.log.splitlines()[-1]


def test_without_the_flag_nothing_of_nats_is_imported(make):
    venue = make("first")
    venue.command = (sys.executable, "-X", "importtime", "-m", "autox")
    with venue:
        pass
    imported = {line.rpartition("|")[2].strip() for line in venue.log.splitlines()}
    assert "gateway.venue.venue" in imported
    assert not {"nats", "gateway.cluster"} & imported


def test_make_cluster_tells_the_story():
    told = subprocess.run([sys.executable, "-m", "autox.demo.failover"], capture_output=True, text=True)
    assert told.returncode == 0, told.stderr
    assert "BUYER  <- bought 4 at 2.10, 6 left (resent" in told.stdout
    assert "BUYER  <- bought 3 at 2.10\n" in told.stdout


def test_the_stream_of_an_idle_market_is_trimmed_too(make, journal, lone_server):
    venue = make("first", journal, "nats: {lease: 1s}")
    venue.command = patched("import gateway.cluster.primary as p; p._RENEWALS_PER_SNAPSHOT = 2")
    client = logged_on(venue.start())
    first = order(client, "a")

    def ends():
        return on_nats(
            lone_server.servers[0], lambda js: js.stream_info(f"autox-{journal.split('/')[-1]}-1")
        ).state

    last = ends().last_seq
    until(lambda: ends().first_seq > last)
    venue.kill()
    second = make("second", journal).start()
    second.wait_until_ready()
    move(client, second)
    assert order_id(client, "a") == first


def test_a_standby_that_would_simulate_checks_its_seats_at_once(make, journal):
    make("first", journal, PATIENT, "--simulate").start()
    flags = ("--simulate", "--seat", "NOBODY")
    assert "in --seat:" in refusal(make("second", journal, PATIENT, *flags))
    with pytest.raises(VenueError, match="--seat NOBODY"):
        make("second", journal, PATIENT, *flags, "--new-settings").start()


@pytest.mark.parametrize("end", ["stop", "kill"])
def test_a_folder_that_has_run_without_the_stream_is_refused_and_keeps_its_orders(make, journal, end):
    venue = make("first", journal).start()
    client = logged_on(venue)
    order(client, "a")
    getattr(venue, end)()
    with make("first") as local:
        move(client, local)
        between = order(client, "b")
    before = files_of(venue)
    assert "or has run without it: give another NAME" in refusal(venue)
    assert files_of(venue) == before
    move(client, make("first", f"{journal}-2").start())
    assert order_id(client, "b") == between


def test_a_journal_that_was_set_aside_is_never_deleted(make, journal):
    order(logged_on(make("first", journal).start()), "a")
    standby = make("second", journal)
    for _ in range(3):
        standby.start().kill()
    assert [len(list(path.glob("journal/0*"))) for path in sorted(standby.data.glob("replaced/*"))] == [1, 1]


def test_a_standby_that_the_stream_has_been_trimmed_past_goes_on_from_a_snapshot(make, journal, lone_server):
    primary, standby = make("first", journal).start(), make("second", journal).start()
    assert json.loads(get(standby, "/api/status")[1])["series"] == {"pre_opening": 1}
    standby.process.send_signal(signal.SIGSTOP)
    name = f"autox-{journal.split('/')[-1]}-1"
    paused_at = on_nats(lone_server.servers[0], lambda js: js.stream_info(name)).state.last_seq
    while on_nats(lone_server.servers[0], lambda js: js.stream_info(name)).state.first_seq < paused_at + 2:
        assert control(primary, "close").startswith("ok")
        assert control(primary, "next-day").startswith("ok")
    client = logged_on(primary)
    first = order(client, "a", {59: 1})
    assert control(primary, "close").startswith("ok")
    for _ in range(2):  # so that the close, too, is behind a snapshot
        primary.stop()
        primary.start()
    standby.process.send_signal(signal.SIGCONT)
    until(lambda: "autox_open_orders 1.0" in get(standby, "/metrics")[1])
    assert "goes on from a snapshot" in standby.log
    assert json.loads(get(standby, "/api/status")[1])["series"] == {"closed": 1}
    primary.stop()
    standby.wait_until_ready()
    move(client, standby)
    client.sync()
    assert order_id(client, "a") == first
