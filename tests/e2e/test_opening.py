"""The main job, with real QuickFIX initiators that validate what they receive."""

import subprocess
from concurrent.futures import ThreadPoolExecutor

import pytest

from autox.testing.process import AUTOX
from tests.e2e.floor import CALL, NEW, OLD, Floor, entry, mass_quote, of_type, order, pick, venue_in
from tests.support.initiator import Initiator


@pytest.mark.parametrize("version", [NEW, OLD])
def test_an_imbalance_is_cured_and_trading_goes_on(tmp_path, version):
    with venue_in(tmp_path, version) as venue, ThreadPoolExecutor() as pool:
        floor = Floor(venue)
        broker, quoter = both = [
            Initiator(venue.host, venue.port, m, version=version) for m in ("B1", "SPEC")
        ]
        try:
            list(pool.map(Initiator.start, both))
            broker.send("D", order("buy", "buy", 40))
            broker.send("D", order("sell", "sell", 10, "2.1"))
            assert pick(broker.sync(), 11, 150) == ["8 11=buy 150=0", "8 11=sell 150=0"]
            quoter.send("i", mass_quote(entry("2.00", "2.20")))
            assert pick(quoter.sync(), 269, 270, 271, 297) == [
                "X 269=0 271=40",
                "X 269=1 270=2.10 271=10",
                "b 297=0",
            ]

            def notices():
                return pick([m for m in quoter.sync() if m.get(326) == "7"], 55, 31, 330, 331)

            notice = [f"f 55={CALL} 31=2.20 330=40 331=30"]
            floor.send("OPS", "W", {55: "XYZ", 268: [{269: 2, 270: 50}]})
            assert notices() == notice
            floor.control("OPS", "advance 4999ms")
            assert notices() == []
            floor.control("OPS", "advance 1ms")
            assert notices() == notice
            assert broker.sync() == []

            quoter.send("i", mass_quote(entry("2.00", "2.20", 35)))
            assert pick(quoter.sync(), 11, 32, 31, 151, 326) == [
                "b",
                "8 11=e1 32=30 31=2.20 151=5",
                "f 31=2.20 326=17",
            ]
            filled = "2" if version == OLD else "F"
            assert pick(broker.sync(), 11, 150, 39, 32, 31) == [
                f"8 11=buy 150={filled} 39=2 32=40 31=2.20",
                f"8 11=sell 150={filled} 39=2 32=10 31=2.20",
            ]

            broker.send("D", order("later", "sell", 5, "2"))
            assert pick(broker.sync(), 39, 32, 31) == ["8 39=0", "8 39=2 32=5 31=2.00"]
            assert broker.rejects == quoter.rejects == []
        finally:
            list(pool.map(Initiator.stop, both))
            floor.close()


def test_a_participant_is_shown_the_book_at_logon_and_a_broker_is_not(floor):
    floor.send("B1", "D", order("a", "buy", 3, "2.05") | {59: 1})
    floor.send("FLOOR", "D", order("hidden", "buy", 4, "2.05") | {111: 0})
    heard = floor.join("SQT1", "SQT2", "B2")
    assert pick(heard["SQT1"], 279, 269, 270, 271, 37, 58) == [
        "X 279=0 269=0 270=2.05 271=3 37=1 58=limit, good-till-cancelled, customer"
    ]
    assert heard["SQT2"] == heard["B2"] == []  # SQT2 is not assigned to XYZ
    assert pick(floor.send("B1", "F", {11: "c", 41: "a"})["SQT1"], 279, 37) == ["X 279=2 37=1"]


def test_a_participant_is_told_why_a_series_is_not_opening(floor):
    floor.join("SQT1")
    heard = floor.send("OPS", "W", {55: "XYZ", 268: [{269: 0, 270: 50}]})["SQT1"]
    assert pick(heard, 326) == (["f 326=1", "B"] if floor.old else ["f 326=1"]) * 2
    assert heard[-1][58].startswith("1017(e)(i)")


def test_a_subscriber_gets_the_opening_trade_before_the_first_quote(floor):
    assert pick(floor.ask("B2", "V", {262: "m", 263: 1, 146: [{55: CALL}]}), 268) == ["W 268=0"]
    floor.send("B1", "D", order("a", "buy", 5))
    floor.send("SPEC", "i", mass_quote(entry("2.00", "2.20")))
    heard = floor.send("OPS", "W", {55: "XYZ", 268: [{269: 0, 270: 50}]})["B2"]
    assert pick(heard, 326) == ["X", "f 326=17", "X"]
    entries = [(one[269], one[270], one[271]) for message in heard for one in message.entries(268)]
    assert entries == [("2", "2.20", "5"), ("0", "2.00", "20"), ("1", "2.20", "15")]


def test_on_the_wall_clock_a_timer_fires_with_no_message(tmp_path):
    market = """
members: {SPEC: {role: specialist}, OPS: {role: operator}}
rules: {imbalance_notice: 50ms}
options: {XYZ: {specialist: SPEC, series: [{expiry: 2035-01-19, type: call, strike: 50}]}}
"""
    with venue_in(tmp_path, market=market, arguments=()) as venue:
        floor = Floor(venue)
        floor.send("B1", "D", order("a", "buy", 40))
        floor.send("SPEC", "i", mass_quote(entry("2.00", "2.20")))
        floor.send("OPS", "W", {55: "XYZ", 268: [{269: 2, 270: 50}]})
        assert [floor.clients["SPEC"].receive()[326] for _ in range(3)] == ["7"] * 3
        [answer] = of_type(floor.ask("OPS", "U1", {58: "advance 1s"}), "U2")
        assert answer[58].startswith("error: the venue is on the wall clock")
        floor.close()


def test_the_demo_tells_the_story(tmp_path):
    story = subprocess.run([*AUTOX, "demo"], cwd=tmp_path, capture_output=True, text=True, check=True).stdout
    for line in (
        "40 to buy and 30 to sell at 2.20",
        "BUYER  <- bought 40 at 2.20",
        "bought 10 at 2.15 on CBOE",
    ):
        assert line in story
    assert "refused" not in story
    assert list(tmp_path.iterdir()) == []
