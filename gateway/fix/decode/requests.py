"""Messages that the gateway answers by itself."""

from msgspec import Struct

from engine.model.commands import UnreadableOrder
from engine.model.events import Reason
from engine.model.terms import Side
from gateway.fix.fields import (
    MISSING,
    WRONG_VALUE,
    Fields,
    Malformed,
    Unreadable,
    chunks,
    fields_of,
    label,
    pairs_of,
    required,
    shown,
)
from gateway.fix.instruments import series_in

SIDES: dict[str, Side] = {"1": "buy", "2": "sell"}


class Request(Struct, frozen=True):
    pass


class Status(Request, frozen=True):
    client_id: str
    order_id: str
    side: Side
    named: str
    request_id: str


class MarketData(Request, frozen=True):
    request_id: str
    kind: str  # SubscriptionRequestType(263)
    targets: tuple[tuple[str, str], ...] = ()  # a series or an option, and how it was named
    fault: str = ""


class SecurityList(Request, frozen=True):
    request_id: str
    target: str  # everything if empty


class Control(Request, frozen=True):
    line: str
    request_id: str


class UnreadableRequest(Request, frozen=True):
    """A cancel or a replace."""

    client_id: str
    original_id: str
    replace: bool
    reason: Reason
    text: str


class UnreadableList(Request, frozen=True):
    orders: tuple[UnreadableOrder, ...]


def side_in(fields: Fields, tag: str = "54") -> Side:
    side = SIDES.get(fields.get(tag, ""))
    if side is None:
        raise Malformed(tag, WRONG_VALUE, f"{label(tag)} {shown(required(fields, tag))} is neither 1 nor 2")
    return side


def status(text: str, member: str) -> Status:
    fields = fields_of(text)
    if "11" not in fields and "37" not in fields:
        required(fields, "11")
    try:
        named = series_in(fields)[1] if "55" in fields else ""
    except Unreadable:
        named = f"55={fields['55']}"
    side = SIDES.get(fields.get("54", ""), "buy")
    return Status(fields.get("11", ""), fields.get("37", ""), side, named, fields.get("790", ""))


def market_data(text: str, member: str) -> MarketData:
    pairs = pairs_of(text)
    fields = dict(pairs)
    request_id, kind = required(fields, "262"), required(fields, "263")
    entries = chunks(pairs, "146", "55")
    if not entries and kind != "2":
        raise Malformed("146", MISSING, f"{label('146')} is missing: name a series or an option")
    try:
        # The first value counts, since the last entry runs on into the rest of the message.
        return MarketData(request_id, kind, tuple(series_in(dict(reversed(entry))) for entry in entries))
    except Unreadable as error:
        return MarketData(request_id, kind, fault=error.text)


def security_list(text: str, member: str) -> SecurityList:
    fields = fields_of(text)
    symbol = fields.get("55", "")
    target = series_in(fields)[0] if symbol not in ("", "[N/A]") else fields.get("311", "")
    everything = fields.get("559") == "4"
    return SecurityList(required(fields, "320"), "" if everything else target)


def control(text: str, member: str) -> Control:
    fields = fields_of(text)
    return Control(fields.get("58", ""), fields.get("11", ""))
