"""Execution reports, cancel rejects and P/A Orders."""

import re
from collections.abc import Sequence
from datetime import date

from msgspec.structs import replace

from engine.model.commands import NewOrder, UnreadableOrder
from engine.model.events import AwayFillAmended, QuoteFill, Reason, Report, Routed
from engine.model.market import Request
from engine.model.orders import Leg, Order
from fix_spec.standard import FORMS, is_standard
from gateway.fix import echo
from gateway.fix.decode.order_terms import DURATIONS, INSTRUCTIONS, ORDER_TYPES
from gateway.fix.echo import AROUND_REPORT, FOR_COPY
from gateway.fix.encode.values import DATE, PRICE, SIDE, TIMESTAMP, Message, average
from gateway.fix.fields import SOH, Fields, group, join
from gateway.fix.instruments import ECHO, NO_SYMBOL, TAGS, is_series, naming_fields
from gateway.fix.version import Version

_EXEC_TYPES = {
    "accepted": "0",
    "filled": "F",
    "leg_filled": "F",
    "restated": "D",
    "replaced": "5",
    "cancelled": "4",
    "expired": "C",
    "pending_cancel": "6",
    "pending_replace": "E",
    "corrected": "G",
    "busted": "H",
}
_TRANSACTIONS = {"busted": "1", "corrected": "2"}  # ExecTransType(20)
_ENDED = {"filled": "2", "cancelled": "4", "expired": "C"}
_PENDING = {"cancel": "6", "replace": "E"}
_LIQUIDITY = {"added": f"{SOH}851=1", "removed": f"{SOH}851=2", "routed": f"{SOH}851=3", "": ""}
# FIX 4.2 wants these in every report. Without them, some clients take any fall in LeavesQty for a fill.
_NO_FILL = f"32=0{SOH}31=0"
# OrdRejReason(103) and CxlRejReason(102)
_ORDER_REJECT: dict[Reason, int] = {"unknown_series": 1, "closed": 2, "over_limit": 3, "unknown_order": 5}
_ORDER_REJECT |= {"duplicate": 6, "stale": 8, "unsupported": 11, "bad_size": 13, "throttled": 3}
_CANCEL_REJECT: dict[Reason, str] = {"too_late": "0", "unknown_order": "1", "already_pending": "3"}
_CANCEL_REJECT["duplicate"] = "6"
_NUMBER, _DATE = FORMS["a number"][0], FORMS["a date such as 20350119"][0]
_PRICING = re.compile("^40=.\x01(?:44=[^\x01]*\x01)?")
_TERM_FORMS = {"44": _NUMBER, "99": _NUMBER, "432": _DATE}


def order_status(order: Order, pending: Request | None = None) -> str:
    if order.outcome:
        return _ENDED[order.outcome]
    if pending is not None:
        return "E" if pending.replacement else "6"
    return "1" if order.filled else "0"


def terms(order: Order | NewOrder, version: Version) -> str:
    """OrdType and TimeInForce, with the prices that go with them."""
    price, duration = order.price, DURATIONS[order.time_in_force]
    kind = "1" if price is None else "2"
    extra = "" if price is None else f"\x0144={PRICE[price]}"
    if order.stop is not None:
        kind = "3" if price is None else "4"
        extra += f"\x0199={PRICE[order.stop]}"
    elif duration == "7" and not version.has_at_the_close:
        kind, duration = "5" if price is None else "B", "0"
    if order.expires is not None:
        extra += f"\x01432={order.expires:%Y%m%d}"
    if order.all_or_none or order.post_only or order.sweep or order.do_not_route:
        duration = "4" if order.all_or_none and duration == "3" else duration
        asked = [code for code, term in INSTRUCTIONS.items() if getattr(order, term)]
        if codes := [code for code in asked if version.code(18, code) and (code, duration) != ("G", "4")]:
            extra += f"\x0118={' '.join(codes)}"
    if duration == "7" and not version.has_at_the_close:  # a stop for the close, which is refused
        return f"40={kind}{extra}"
    return f"40={kind}{extra}\x0159={duration}"


def _terms_as_sent(kept: str, version: Version) -> str:
    """Those of an unreadable order's terms that are well formed, and have the fields that they require."""
    fields = {
        tag: value
        for tag, value in echo.terms_of(kept).items()
        if re.fullmatch(_TERM_FORMS.get(tag, ".+"), value) and is_standard(version.name, tag, value)
    }
    kind = ORDER_TYPES.get(fields.get("40", ""))
    if kind is None or (kind[0] and "44" not in fields) or (kind[1] and "99" not in fields):
        fields.pop("40", None)
    if fields.get("59") == "6" and "432" not in fields:
        del fields["59"]
    return join(*[f"{tag}={fields[tag]}" for tag in echo.TERMS if tag in fields])


def _order_fields(order: Order, client_id: str, version: Version, is_leg: bool = False) -> str:
    """The start of a report's body. A leg has no type or price of its own."""
    own_terms = terms(order, version)
    if is_leg:
        own_terms = _PRICING.sub("", own_terms)
    body = (
        f"37={order.id}\x0111={client_id}\x01{ECHO[version][order.named or '55=' + order.series]}\x01"
        f"54={SIDE[order.side]}\x0138={order.size}\x01{own_terms}\x01"
        f"151={order.open + order.routed}\x0114={order.filled}\x01"
        f"6={average(order.value, order.filled) if order.filled else '0'}"
    )
    if order.account:
        body += f"\x011={order.account}"
    if order.position or order.list_id or order.undisplayed or order.legs:
        hidden = 0 if order.undisplayed else None
        own = join(_position(order, version), (66, order.list_id), (111, hidden))
        body = join(body, own, _legs(order.legs, version))
    return _echoed(body, order.echo, version) if order.echo else body


def _echoed(body: str, kept: str, version: Version) -> str:
    header, fields = AROUND_REPORT[version][kept]
    return f"{header}{body}{fields}"


def _legs(legs: Sequence[Leg], version: Version) -> str:
    """Only for the sake of what they echo."""
    if not legs or not version.has_legs:
        return ""
    own = [naming_fields(leg.echo) for leg in legs]
    if not any("564" in fields or "654" in fields for fields in own):
        return ""
    entries = [
        join(
            (600, leg.symbol),
            (623, leg.ratio),
            (624, SIDE[leg.side]),
            (564, version.code(77, fields.get("564"))),
            (654, fields.get("654")),
        )
        for leg, fields in zip(legs, own, strict=True)
    ]
    return group(555, entries)


def _position(order: Order | NewOrder, version: Version) -> tuple[int, str]:
    return 77, order.position and version.code(77, order.position)


def report(event: Report, version: Version, day: date | None = None) -> Message:
    """`day` is the trading day of the event."""
    order, kind = event.order, event.kind
    if event.to_come and kind == "leg_filled":
        order = replace(order, outcome="")
    exec_type = _EXEC_TYPES[kind]
    if event.pending:
        status = _PENDING[event.pending]
    else:
        status = exec_type if exec_type in "6E" else order_status(order)
    if event.size:
        kinds = _execution(event, order.outcome == "filled", version, day)
        if event.exchange:
            kinds += f"\x0130={event.exchange}"
        if order.legs:
            kinds += f"\x01442={2 if event.leg else 3}"
        if event.leg is not None:
            order = _as_leg(event, version)
    else:
        kinds = (
            f"150={exec_type}\x0120=0\x01{_NO_FILL}" if version.has_exec_trans_type else f"150={exec_type}"
        )
        if kind == "restated":
            kinds += f"\x01378={3 if event.text.startswith('1080(c)(iv)(G)') else version.code(378, 8, 4)}"
        elif kind == "replaced" and version.has_exec_trans_type and status == "0":
            status = "5"
    if event.original_id or exec_type in "6E":  # a pending report needs it, even after a mass cancel
        kinds += f"\x0141={event.original_id or order.client_id}"
    if event.text:
        kinds += f"\x0158={event.text}"
    start = _order_fields(order, event.request_id or order.client_id, version, event.leg is not None)
    return "8", f"{start}\x0117={event.report_id}\x0139={status}\x0160={TIMESTAMP[event.time]}\x01{kinds}"


def plain_acknowledgement(event: Report, version: Version) -> Message | None:
    """As `report`, in one step. None unless it only says that a simple limit order has been accepted."""
    order = event.order
    if (
        event.kind != "accepted"
        or order.price is None
        or order.time_in_force != "day"
        or (order.stop is not None or order.expires or order.filled)
        or (event.text or event.pending or event.request_id or event.original_id or event.size or event.leg)
        or (order.all_or_none or order.post_only or order.sweep or order.do_not_route)
        or (order.position or order.list_id or order.undisplayed or order.legs or order.outcome)
    ):
        return None
    account = order.account and f"\x011={order.account}"
    body = (
        f"37={order.id}\x0111={order.client_id}\x01{ECHO[version][order.named or '55=' + order.series]}\x01"
        f"54={SIDE[order.side]}\x0138={order.size}\x0140=2\x0144={PRICE[order.price]}\x0159=0\x01"
        f"151={order.open + order.routed}\x0114=0\x016=0{account}"
    )
    if order.echo:
        body = _echoed(body, order.echo, version)
    end = "\x0120=0\x0132=0\x0131=0" if version.has_exec_trans_type else ""
    return "8", f"{body}\x0117={event.report_id}\x0139=0\x0160={TIMESTAMP[event.time]}\x01150=0{end}"


def _execution(event: Report | QuoteFill, whole: bool, version: Version, day: date | None) -> str:
    """The fields of a fill, or of its bust or correction."""
    fields = f"32={event.size}{SOH}31={PRICE[event.price]}"
    if day is not None:
        fields += f"{SOH}75={DATE[day]}"
    if event.refers_to:
        fields += f"{SOH}19={event.refers_to}"
    if version.has_liquidity:
        fields += _LIQUIDITY[event.liquidity]
    if version.has_exec_trans_type:
        return f"150={2 if whole else 1}{SOH}20={_TRANSACTIONS.get(event.kind, '0')}{SOH}{fields}"
    return f"150={_EXEC_TYPES[event.kind]}{SOH}{fields}"


def _as_leg(event: Report, version: Version) -> Order:
    """The package, in one leg's own series, side, quantities and position effect."""
    order, leg = event.order, event.leg
    assert leg is not None
    # Where a leg has several reports, the package's own has already told of them all.
    is_bust, own = event.kind == "busted", naming_fields(leg.echo)
    filled = order.filled * leg.ratio + (event.to_come if is_bust else -event.to_come)
    is_copy = "797=Y" in order.echo.split(SOH)
    return replace(
        order,
        named=_leg_named(leg.symbol, {} if is_copy else own, version),
        position=own.get("564", order.position),
        side=leg.side,
        size=order.size * leg.ratio + (event.to_come if is_bust and not order.outcome else 0),
        open=order.open * leg.ratio + (0 if is_bust else event.to_come),
        filled=filled,
        value=leg.value or filled * event.price,  # a stored report may have no sum
        legs=(leg,),
    )


def _leg_named(symbol: str, given: Fields, version: Version) -> str:
    """The OCC symbol, with any terms that the order gave.

    With no group of legs to tell them apart, a leg keeps the order's own Symbol, and always has its terms.
    """
    fields = {"55": symbol} | given
    if version.has_legs:
        fields["55"] = symbol
    elif is_series(symbol):
        fields = fields | {"167": "OPT", "201": "1" if symbol[-9] == "C" else "0"}
    return join(*[(int(tag), fields.get(tag)) for tag in TAGS])


def status(
    order: Order, pending: Request | None, asked_as: str, answers: str, text: str, time: int, version: Version
) -> Message:
    """`answers` are the fields that say which request this answers.

    It has the latest ClOrdID, pending or not. The one that was asked about ties it to the request.
    """
    state = order_status(order, pending)
    client_id = pending.id if pending and pending.id else order.client_id
    original_id = next((one for one in (asked_as, order.client_id) if one and one != client_id), "")
    kind = _as_status(state, answers, version)
    body = _order_fields(order, client_id, version)
    return "8", join(body, (41, original_id), (17, 0), kind, (39, state), (60, TIMESTAMP[time]), (58, text))


def _as_status(state: str, answers: str, version: Version) -> str:
    kind = join((20, 3), (150, state), _NO_FILL) if version.has_exec_trans_type else "150=I"
    return join(kind, answers if version.has_status_ids else "")


def no_status(
    client_id: str, named: str, side: str, answers: str, text: str, time: int, version: Version
) -> Message:
    kind, body = _as_status("8", answers, version), _no_order(client_id, named, side, 0, version)
    return "8", join(body, (17, 0), kind, (103, 5), (60, TIMESTAMP[time]), (58, text))


def order_reject(
    order: NewOrder | UnreadableOrder,
    namesake: Order | None,
    pending: Request | None,
    exec_id: str,
    reason: Reason,
    text: str,
    time: int,
    version: Version,
    list_id: str = "",
) -> Message:
    """An order that already has this ClOrdID is reported as it stands, lest it be thought rejected."""
    if namesake is not None:
        body = join(_order_fields(namesake, order.client_id, version), (39, order_status(namesake, pending)))
    else:
        if isinstance(order, NewOrder):
            own = join(terms(order, version), (1, order.account), _position(order, version), (66, list_id))
            own = join(own, _legs(order.legs, version))
        else:
            own = _terms_as_sent(order.echo, version)
        body = join(_no_order(order.client_id, order.named, order.side, max(order.size, 0), version), own)
        body = _echoed(body, order.echo, version)
    return "8", join(
        body,
        (17, exec_id),
        (150, 8),
        join((20, 0), _NO_FILL) if version.has_exec_trans_type else "",
        (103, version.code(103, _ORDER_REJECT.get(reason), 99, "0")),
        (60, TIMESTAMP[time]),
        (58, text),
    )


def _no_order(client_id: str, named: str, side: str, size: int, version: Version) -> str:
    nothing = join((38, size), (39, 8), (151, 0), (14, 0), (6, 0))
    return join((37, "NONE"), (11, client_id), ECHO[version][named or NO_SYMBOL], (54, SIDE[side]), nothing)


def cancel_reject(
    client_id: str,
    original_id: str,
    replacing: bool,
    order: Order | None,
    pending: Request | None,
    reason: Reason,
    text: str,
    kept: str,
    version: Version,
) -> Message:
    """`kept` is the request's echo. An id that is still pending is not yet the order's OrigClOrdID."""
    if order is not None and reason == "unknown_order":  # it is known, but by a later id
        reason = "other"
    return "9", echo.route_of(kept) + join(
        (37, "NONE" if order is None else order.id),
        (11, client_id),
        (41, order.client_id if order and reason == "already_pending" else original_id),
        (66, order and order.list_id),
        (39, 8 if order is None else order_status(order, pending)),
        (434, 2 if replacing else 1),
        (102, version.code(102, _CANCEL_REJECT.get(reason), 99, 2)),
        echo.written(kept, "9", version),
        (58, text),
    )


def quote_fill(event: QuoteFill, version: Version, kept: str = "", day: date | None = None) -> Message:
    # Busted contracts are gone from the quote, as cancelled ones are from an order.
    ended = "4" if event.kind == "busted" or not event.filled else "2"
    state = ("1" if event.filled else "0") if event.open else ended
    size = event.filled + event.open + (event.size if event.kind == "busted" and not event.open else 0)
    entry = f"11={event.entry_id}{SOH}" if event.entry_id else ""
    text = f"{SOH}58={event.text}" if event.text else ""
    body = (
        f"37=Q{event.sequence}{event.side[0].upper()}{SOH}{entry}55={event.series}{SOH}"
        f"54={SIDE[event.side]}{SOH}38={size}{SOH}40=2{SOH}44={PRICE[event.quoted_price]}{SOH}"
        f"151={event.open}{SOH}14={event.filled}{SOH}6={average(event.value, event.filled)}{SOH}"
        f"17={event.report_id}{SOH}39={state}{SOH}60={TIMESTAMP[event.time]}{SOH}"
        f"{_execution(event, state == '2', version, day)}{text}"
    )
    return "8", _echoed(body, kept, version) if kept else body


def copy(event: Report | QuoteFill, version: Version, day: date | None = None) -> Message:
    """For a drop copy: with the OCC symbol, and whose report it is."""
    if isinstance(event, QuoteFill):
        return quote_fill(event, version, FOR_COPY[event.member, ""], day)
    order = event.order
    order = replace(order, named=order.named if order.legs else "", echo=FOR_COPY[order.member, order.echo])
    return report(replace(event, order=order), version, day)


def away_fill_amended(event: AwayFillAmended) -> Message:
    """We sent the order, so DontKnowTrade is our one way to turn down its execution as reported."""
    order = event.order
    about = join((37, event.route_id), (17, event.answer_id), (127, "Z"), (55, order.series))
    lot = join((54, SIDE[order.side]), (38, event.size), (32, event.size), (31, PRICE[event.was]))
    return "Q", f"{about}{SOH}{lot}{SOH}58={event.text}"


def principal_order(event: Routed) -> Message:
    return "D", join(
        (11, event.route_id),
        (1, event.specialist),
        (21, 1),
        (100, event.exchange),
        (55, event.series),
        (54, SIDE[event.side]),
        (38, event.size),
        (40, 2),
        (44, PRICE[event.price]),
        (59, 3),
        (60, TIMESTAMP[event.time]),
    )
