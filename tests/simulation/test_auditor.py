"""The auditor can fail.

Faulty events come about in two ways: true ones are altered, or the engine is given a different command from
the one that the auditor sees.
"""

import ast
from pathlib import Path

import pytest
from msgspec.structs import replace

from engine.model import commands as c
from engine.model import events as e
from tests.simulation.auditor import Violation, same_events
from tests.simulation.scene import CENT, Scene, away, order, quote, switch


def altered(kind, **changes):
    return lambda answer: [replace(event, **changes) if type(event) is kind else event for event in answer]


def without(kind):
    return lambda answer: [event for event in answer if type(event) is not kind]


def with_order(**changes):
    return lambda answer: [replace(answer[0], order=replace(answer[0].order, **changes)), *answer[1:]]


def with_refusal(answer):
    return [*answer, e.Refused(999, "other", "no")]


def nothing(answer):
    return []


BUY, BID = order("buy", 5, 220), order("buy", 5, 210)

# The invariant, words of the complaint, the commands, and what is done to the last one's events
ALTERED = [
    (1, "has {", [BUY], without(e.QuoteFill)),
    (1, "has {", [BUY], without(e.Trade)),
    (1, "has {", [BUY], altered(e.QuoteFill, size=4)),
    (1, "a fill of 11", [BUY], altered(e.QuoteFill, size=11)),
    (1, "do not add up", [BID], with_order(open=4)),
    (1, "was sent for 5", [BID], with_order(open=4, size=4)),
    (1, "has had fills for 0", [BID], with_order(open=4, filled=1)),
    (1, "routed of 0", [away("sell", 210), BID, c.Tick(time=3_000)], without(e.Routed)),
    (1, "routed of 0", [away("sell", 210), BID, c.Tick(time=3_000), c.Tick(time=23_000)], nothing),
    (2, "outside the limit", [BUY], altered(e.QuoteFill, price=215 * CENT)),
    (2, "outside the limit", [BUY], altered(e.Report, price=225 * CENT)),
    (2, "routed outside", [away("sell", 210), BID, c.Tick(time=3_000)], altered(e.Routed, price=215 * CENT)),
    (3, "goes through", [away("sell", 220), BUY], altered(e.Trade, price=225 * CENT)),
    (3, "goes through", [away("buy", 200), BUY], altered(e.Trade, price=195 * CENT)),
    (5, "still exposed", [away("sell", 210), BID, c.Tick(time=3_000)], nothing),
    (5, "locked after", [quote(220, 240, member="SQT"), c.Tick(time=1_000)], nothing),
    (5, "market order 1 could", [switch("auto_x", False), order("buy", 5), switch("auto_x", True)], nothing),
    (
        5,
        "could sweep",
        [switch("book_sweep", False), BID, quote(200, 210), switch("book_sweep", True)],
        nothing,
    ),
    (
        5,
        "standby order 1 could",
        [switch("auto_x", False), order("buy", 10, 220, all_or_none=True), switch("auto_x", True)],
        nothing,
    ),
    (
        5,
        "not elected",
        [order("buy", 1, 200, stop=220 * CENT), BUY],
        lambda answer: [*answer[:4], replace(answer[-1], bid_size=10)],
    ),
    (
        5,
        "has not come back",
        [order("buy", 10, 220)],
        lambda answer: altered(e.Disseminated, offer=0, offer_size=0)(without(e.QuoteRestored)(answer)),
    ),
    ("display", "should show", [BID], without(e.Disseminated)),
    ("display", "should show", [BID], altered(e.Disseminated, bid_size=6)),
    ("refusal", "refused command caused", [BID], with_refusal),
    ("report id", "used twice", [BUY], altered(e.QuoteFill, report_id=1)),
]


def caught(invariant, words, auditor, command, answer):
    with pytest.raises(Violation) as violation:
        auditor.check(command, answer)
    assert violation.value.invariant == invariant
    assert words in str(violation.value)


@pytest.mark.parametrize(("invariant", "words", "commands", "alter"), ALTERED)
def test_altered_events_are_caught(invariant, words, commands, alter):
    Scene().play(*commands)
    scene = Scene()
    scene.play(c.Tick(), *commands[:-1])
    caught(invariant, words, scene.auditor, commands[-1], alter(scene.unaudited(commands[-1])))


def test_a_part_filled_all_or_none_order_is_caught():
    scene, plain = Scene(), order("buy", 15, 220)
    caught(2, "part filled", scene.auditor, replace(plain, all_or_none=True), scene.unaudited(plain))


def test_a_trade_through_an_away_quote_that_the_engine_missed_is_caught():
    scene = Scene()
    scene.auditor.check(away("sell", 215), [])
    caught(3, "goes through", scene.auditor, BUY, scene.unaudited(BUY))


def test_a_quote_that_trades_ahead_of_a_customer_is_caught():
    scene, dealer = Scene(), order("sell", 5, 220, capacity="broker_dealer")
    scene.auditor.check(replace(dealer, capacity="customer"), scene.unaudited(dealer))
    caught(4, "ahead of order 1", scene.auditor, BUY, scene.unaudited(BUY))


@pytest.mark.parametrize("orders", [[], [order("buy", 5), order("sell", 5, 210)]])
def test_a_series_that_stays_shut_is_caught(orders):
    scene = Scene(shut=True)
    scene.play(c.Tick(), *orders)
    caught(5, "could open", scene.auditor, quote(200, 220), [e.QuotesTaken()])


def test_events_that_differ_the_second_time_are_caught():
    quoted = quote(200, 220)
    first, again = Scene().play(quoted, BUY), Scene().play(quoted, BUY)
    same_events(first, again)
    for faulty in (again[:-1], again[::-1], [*again, again[-1]], altered(e.Trade, size=4)(again)):
        with pytest.raises(Violation, match="invariant 6"):
            same_events(first, faulty)


@pytest.mark.parametrize("name", ["auditor", "due", "picture"])
def test_the_auditor_takes_only_commands_and_events_from_the_engine(name):
    imported = set()
    for node in ast.walk(ast.parse(Path(__file__).with_name(f"{name}.py").read_text())):
        if isinstance(node, ast.ImportFrom | ast.Import):
            imported |= {f"{getattr(node, 'module', '')}.{alias.name}".lstrip(".") for alias in node.names}
    assert {module for module in imported if module.startswith("engine")} <= {
        "engine.model.commands",
        "engine.model.events",
    }
