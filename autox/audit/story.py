"""What the audit trail tells: plain data. Prices are the engine's, and times are market time."""

import re
from datetime import date

from msgspec import Struct

from engine.model.orders import Order
from engine.model.terms import Side

Told = tuple[str, str, str]  # a step's kind, rule and words

ARCHIVED = "The journal up to record {} has been moved away, so what came before that is not told."

_RULE = re.compile(r"(10\d\dA?(?: Commentary \.\d\d)?(?:\(\w+\))*):? (.*)", re.DOTALL)


class Step(Struct):
    time: int
    record: int  # its number in the journal
    kind: str  # one word for programs, such as "accepted", "filled" or "price"
    rule: str  # such as "1080(c)(vi)"; empty where no rule is the cause
    words: str
    order: Order | None = None  # as it stood afterwards
    exec_id: int | None = None  # of a fill, a bust or a correction


class BookLine(Struct):
    """One order, or one side of a quote, as it stood at an opening."""

    side: Side
    price: int | None  # None for a market order
    size: int
    filled: int  # in the opening trade
    what: str
    member: str


class Story(Struct):
    title: str
    day: date  # the trading day on which it begins
    series: str
    steps: list[Step] = []
    member: str = ""
    order_id: int | None = None  # None for a refused order, and for an opening
    client_ids: list[str] = []  # every ClOrdID that the order has had, oldest first
    book: list[BookLine] = []  # for an opening: bids, then offers, each from the best
    note: str = ""  # says so if part of the story has been archived, or the rules have changed since


def split_rule(text: str) -> tuple[str, str]:
    """The engine's texts start with the rule's number, where there is one."""
    match = _RULE.fullmatch(text)
    return (match[1], match[2]) if match else ("", text)


def sentence(text: str) -> str:
    return f"{text[:1].upper()}{text[1:]}."
