"""The trading day over FIX. TransactTime is UTC, so it shows where daylight saving puts the close."""

from datetime import UTC, datetime
from zoneinfo import ZoneInfo

import pytest

from gateway.journal.folder import DataFolder
from tests.recovery.rig import BUY, MARKET, order, quote, reports, state_of

LASTING = MARKET.replace("2035-01-19", "2099-01-16")
SERIES = "XYZ990116C00050000"


def day_order(rig, name):
    return reports(rig.send("BROKER1", "D", order(name, BUY, 1, "1.00", SERIES)), 150)[-1][0]


@pytest.mark.parametrize(
    ("friday", "first_close", "weekend", "second_close"),
    [
        ("2035-03-09", "20350309-21:02:00.000", "63h27m59999ms", "20350312-20:02:00.000"),
        ("2035-11-02", "20351102-20:02:00.000", "65h27m59999ms", "20351105-21:02:00.000"),
    ],
    ids=["spring", "autumn"],
)
def test_a_weekend_on_which_the_clocks_change(make_rig, friday, first_close, weekend, second_close):
    rig = make_rig(LASTING + "schedule: {}\n", f"{friday}T16:01:59.999").start()
    assert day_order(rig, "FRIDAY") == "0"
    rig.control("advance 1ms")
    assert reports(rig["BROKER1"].sync(), 150, 60) == [("C", first_close)]
    rig.restart().control(f"advance {weekend}")
    assert day_order(rig, "EARLY") == "8"
    assert "08:30:00.000" in rig.control("advance 1ms")
    assert day_order(rig, "MONDAY") == "0"
    rig.control("advance 8h")
    assert reports(rig["BROKER1"].sync(), 150, 60) == [("C", second_close)]


def test_a_holiday_and_the_scheduled_open(make_rig):
    rig = make_rig(LASTING + "schedule: {holidays: [2035-01-15]}\n", "2035-01-14T12:00").start()
    assert day_order(rig, "SUNDAY") == "8"
    rig.control("advance 1d")
    assert day_order(rig, "HOLIDAY") == "8"
    assert "trading day 2035-01-16" in rig.control("advance 21h29m59999ms")
    rig.control("underlying XYZ open")
    rig.restart().send("SPEC", "i", quote("Q", "2.00", "2.20", series=SERIES))
    assert rig.top(SERIES) == {}
    rig.control("advance 1ms")
    assert rig.top(SERIES) == {"0": (2.00, 10), "1": (2.20, 10)}


def test_a_long_advance_goes_through_each_trading_day(make_rig):
    rig = make_rig(MARKET + "schedule: {}\n", "2035-01-17T10:00").start()
    rig.send("BROKER1", "D", order("G", BUY, 1, "1.00", more={59: 1}))
    assert "trading day 2035-01-24" in rig.control("advance 7d")
    assert reports(rig["BROKER1"].sync(), 150, 60) == [("C", "20350119-21:02:00.000")]
    days = sorted(path.stem[-2:] for path in DataFolder(rig.data).snapshots.iterdir())
    assert days == ["17", "18", "19", "22", "23", "24"]


def test_years_of_downtime(make_rig):
    """The first run is in 2020 on the manual clock, and the second is now."""
    market = LASTING.replace("2099-01-16, type: put", "2020-06-19, type: put")
    always = "schedule: {weekdays: Mon-Sun, pre_open: '00:00', open: '01:00', close: '23:59'}\n"
    rig = make_rig(market + always, "2020-03-02T10:00").start()
    day_order(rig, "DAY")
    rig.send("BROKER1", "D", order("LASTS", BUY, 1, "1.00", SERIES, {59: 1}))
    rig.send("BROKER1", "D", order("EXPIRES", BUY, 1, "1.00", "XYZ200619P00050000", {59: 1}))
    rig.stop()
    rig.venue.arguments = ["--clock", "manual", "--start", "2035-01-02T10:00", "--console", "off"]
    assert "2020-03-02 10:00:00" in rig.start().control("time")  # --start is for a new market alone
    rig.stop()
    now = datetime.now(UTC).astimezone(ZoneInfo("America/New_York"))
    if (now.hour, now.minute) >= (23, 58):
        pytest.skip("the wall clock is at the schedule's close")
    rig.venue.arguments = ["--console", "off"]
    assert reports(rig.start()["BROKER1"].sync(), 11, 150) == [("DAY", "C"), ("EXPIRES", "C")]
    assert state_of(rig.data).market.day == now.date()
    assert rig.status("BROKER1", "LASTS")[39] == "0"
    assert len(DataFolder(rig.data).day_numbers()) == 2
