"""`autox serve --simulate`, over real sockets."""

from gateway.client import wire
from gateway.settings.starter import starter_market_text
from gateway.testing.process import VenueProcess
from tests.simulate.rig import CALL

SESSIONS = dict.fromkeys(("BROKER1", "SQT1", "LINK", "OPS"), "FIX.4.4")


def test_a_lone_broker_trades_on_the_wall_clock(tmp_path):
    venue = VenueProcess(tmp_path, starter_market_text(), SESSIONS, ["--simulate", "--console", "off"])
    with venue, venue.client("BROKER1") as broker:
        broker.logon()
        broker.send("D", {11: "a", 55: CALL, 54: 1, 38: 1, 40: 1, 60: wire.timestamp()})
        assert [broker.receive()[150] for _ in range(2)] == ["0", "F"]


def test_a_session_in_a_simulated_seat_inherits_no_reports(tmp_path):
    arguments = ["--simulate", "--clock", "manual", "--console", "off"]
    with VenueProcess(tmp_path, starter_market_text(), SESSIONS, arguments) as venue:
        operator = venue.client("OPS", timeout=60)
        operator.logon()
        for reset in (False, True):
            operator.send("U1", {58: "advance 120s"})
            assert operator.receive()[58].startswith("ok")
            for member in ("SQT1", "LINK"):
                with venue.client(member) as client:
                    client.logon(reset)
                    assert not [message for message in client.sync() if message.type in ("8", "D")]
        operator.drop()


def test_simulated_orders_do_not_keep_a_series_from_being_delisted(tmp_path):
    arguments = ["--simulate", "--clock", "manual", "--console", "off"]
    venue = VenueProcess(tmp_path, starter_market_text(), SESSIONS, arguments)
    venue.start().kill()
    venue.market_file.write_text(starter_market_text().replace("2035-01-19", "2035-02-16"))
    with venue, venue.client("BROKER1") as broker:
        broker.logon()
        broker.send("D", {11: "a", 55: "XYZ350216C00050000", 54: 1, 38: 1, 40: 1, 60: wire.timestamp()})
        assert [message[150] for message in broker.sync()] == ["0", "F"]
