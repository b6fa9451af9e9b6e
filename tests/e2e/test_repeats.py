"""What was first sent on an earlier trading day is never done on this one, however it is flagged."""

from datetime import UTC, datetime, timedelta

from autox.client.wire import timestamp
from tests.e2e.floor import entry, mass_quote, order, pick


def next_day(floor):
    floor.control("OPS", "close")
    floor.control("OPS", "next-day")
    floor.open()


def test_an_order_resent_from_an_earlier_day_does_not_trade_again(floor):
    floor.open()
    sent_at = timestamp()
    first = order("a", "buy", 5) | {60: sent_at}
    unit = {66: "L", 73: [order("b", "buy", 1), order("c", "buy", 1)]}
    assert floor.ask("B1", "D", first)[-1][39] == "2"
    floor.send("B1", "E", unit)
    next_day(floor)
    for flags in ({43: "Y", 122: sent_at}, {43: "Y", 122: sent_at[:17]}, {97: "Y"}, {97: "Y", 60: None}):
        assert pick(floor.ask("B1", "D", first | flags), 150, 103) == ["8 150=8 103=8"], flags
    assert pick(floor.ask("B1", "E", unit | {97: "Y"}), 103) == ["8 103=8"] * 2
    floor.send("B1", "D", order("other", "buy", 1))
    next_day(floor)  # so that its ClOrdID is forgotten
    for flags in ({43: "Y", 122: sent_at}, {97: "Y"}):
        assert pick(floor.ask("B1", "D", first | flags), 150, 103) == ["8 150=8 103=8"], flags
    assert floor.top()[1] == ("1", "2.20", "20")


def test_a_clock_that_runs_fast_does_not_make_an_earlier_day_today(floor):
    def fast():
        return f"{datetime.now(UTC) + timedelta(seconds=60):%Y%m%d-%H:%M:%S.%f}"[:-3]

    floor.open()
    sent_at = fast()
    first = order("a", "buy", 5) | {60: sent_at}
    assert floor.ask("B1", "D", first | {52: sent_at})[-1][39] == "2"
    for _ in range(2):  # the second time, its ClOrdID is forgotten
        floor.send("B1", "D", order("other", "buy", 1))
        next_day(floor)
        again = first | {52: fast(), 43: "Y", 122: sent_at}
        assert pick(floor.ask("B1", "D", again), 150, 103) == ["8 150=8 103=8"]


def test_todays_resend_is_taken_even_with_yesterdays_id(floor):
    floor.send("B1", "D", order("1", "buy", 5, "1.00"))
    next_day(floor)
    for client_id in "12":
        now = timestamp()
        again = order(client_id, "buy", 5, "1.00") | {60: now, 43: "Y", 122: now}
        assert pick(floor.ask("B1", "D", again), 150) == ["8 150=0"]


def test_nothing_else_is_done_late_but_a_cancel_that_never_came(floor44):
    floor44.send("SQT1", "D", order("a", "buy", 5, "1.00") | {59: 1})
    flags = {43: "Y", 122: timestamp()}
    next_day(floor44)
    for member, msg_type, fields, expected in (
        ("SQT1", "i", mass_quote(entry("2.05", "2.15")), "b 297=5"),
        ("SQT1", "G", order("b", "buy", 9, "2.20") | {41: "a"}, "9"),
        ("SQT1", "q", {11: "m", 530: 7}, "r 531=0"),
        ("OPS", "U1", {58: "close"}, "U2"),
    ):
        [refused] = floor44.ask(member, msg_type, fields | flags)
        assert (pick([refused], 297, 531), "earlier trading day" in refused[58]) == ([expected], True)
    assert pick(floor44.ask("SQT1", "F", {11: "c", 41: "a"} | flags), 150) == ["8 150=4"]
