"""What an expectation accepts, and what a step sends."""

from pathlib import Path
from xml.etree import ElementTree

import pytest

import fix_spec
from autox.client import Message, wire
from autox.scenario.patterns import same
from autox.scenario.reader import parse_scenario
from autox.scenario.steps import StepReader
from tests.support import stock

REPORT = Message.parse("8=FIX.4.4|35=8|11=007|54=1|31=2.10|150=F|58=1080(c) costs $5|")
BOOK = Message.parse("8=FIX.4.4|35=W|55=ON|268=2|269=0|270=2.00|271=5|269=1|270=2.20|271=9|")


def read(step):
    scenario = parse_scenario(f"let: {{rule: 1080(c)}}\nsteps:\n  - BROKER1 {step}", Path("s.yaml"))
    return StepReader(scenario.stage, scenario.versions, scenario.constants, Path()).read(scenario.steps[0])


@pytest.mark.parametrize(
    ("message", "right", "wrong"),
    [
        (REPORT, "ExecutionReport", "OrderCancelReject"),
        (REPORT, "8: {LastPx: 2.1}", "8: {LastPx: 2.11}"),
        (REPORT, "8: {ClOrdID: 007}", "8: {ClOrdID: 7}"),
        (REPORT, "8: {side: buy, 150: F}", "8: {side: buy, 150: New}"),
        (REPORT, "8: {Text: {starts: $rule}}", "8: {Text: {starts: costs}}"),
        (REPORT, "8: {Text: {contains: $5}}", "8: {Text: {contains: $$rule}}"),
        (REPORT, "8: {Text: {matches: ^$rule .*5$}}", "8: {Text: {matches: ^1080(c)}}"),
        (REPORT, "8: {Price: {absent: true}}", "8: {LastPx: {absent: true}}"),
        (REPORT, "8: {LastPx: {absent: false}}", "8: {Price: {absent: false}}"),
        (REPORT, "8: {Side: {not: Sell}}", "8: {Side: {not: Buy}}"),
        (REPORT, "8: {Side: {capture: a}}", "8: {Price: {capture: a}}"),
        (REPORT, "8: {NoPartyIDs: []}", "8: {NoPartyIDs: [{}]}"),
        (REPORT, ": 8=FIX.4.2|9=1|35=8|34=9|31=2.1|10=000", ": 35=8|31=2.2"),
        (BOOK, "W: {Symbol: ON, NoMDEntries: 2}", "W: {NoMDEntries: []}"),
        (BOOK, "W: {268: [{269: Offer, 271: 9}]}", "W: {268: [{269: Offer, 271: 5}]}"),
        (BOOK, "W: {268: [{269: Bid}, {269: Offer}]}", "W: {268: [{269: Offer}, {269: Bid}]}"),
        (BOOK, "W: {268: [{}, {}]}", "W: {268: [{269: Bid}, {269: Bid}]}"),
        (BOOK, ": 35=W|268=2|269=0|271=5|269=1|271=9", ": 35=W|268=2|269=0|271=9|269=1|271=5"),
    ],
)
def test_an_expectation(message, right, wrong):
    assert read(f"expects {right}").pattern.matches(message)
    assert not read(f"expects {wrong}").pattern.matches(message)


@stock.needs_stock
def test_every_price_and_size_of_the_standard_is_a_number():
    for field in ElementTree.parse(stock.stock_path("FIX.4.4")).find("fields"):
        tag = int(field.get("number"))
        if fix_spec.tag_name(tag) and field.get("type") in ("PRICE", "QTY", "AMT"):
            assert same(tag, "2", "2.00"), field.get("name")


def test_a_capture_comes_from_the_entry_that_matched():
    pattern = read("expects W: {268: [{269: Offer, 270: {capture: offer}}]}").pattern
    assert list(pattern.captures(BOOK)) == [("offer", 270, "2.20")]


@pytest.mark.parametrize(
    ("step", "sent"),
    [
        ("sends D: {ClOrdID: 007, Symbol: ON, Price: 2.10, 59: ioc}", "11=007|55=ON|44=2.10|59=3"),
        ("sends W: {NoMDEntries: [{MDEntryPx: 1, MDEntryType: Bid}]}", "268=1|269=0|270=1"),
        ("sends: 09:30:01 in 8=FIX.4.2^A9=5^A35=D^A34=7^A49=X^A50=ME^A11=a^A10=001^A", "50=ME|11=a"),
        ("orders: buy buy 5 at market, stop 2, AON", "11=buy|21=1|55=S|54=1|38=5|40=3|99=2|18=G"),
        (
            "orders: S1 SELL 5 at 2.1, broker-dealer, on close",
            "11=S1|21=1|55=S|54=2|38=5|40=2|44=2.1|528=P|59=7",
        ),
    ],
)
def test_what_is_sent(step, sent):
    text = "|".join(f"{tag}={value}" for tag, value in wire.flatten(read(step).fields) if tag != 60)
    assert text == sent.replace("55=S", "55=XYZ350119C00045000")
