"""Execution reports, cancel rejects and P/A Orders."""

from msgspec.structs import replace

from engine.model.commands import NewOrder, UnreadableOrder
from engine.model.events import QuoteFill, Reason, Report, Routed
from engine.model.market import Request
from engine.model.orders import Order
from gateway.fix.decode.requests import Status
from gateway.fix.dialect import Dialect
from gateway.fix.encode.values import PRICE, SIDE, TIMESTAMP, Message, average
from gateway.fix.fields import SOH, group, join
from gateway.fix.instruments import ECHO, NO_SYMBOL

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
}
_ENDED = {"filled": "2", "cancelled": "4", "expired": "C"}
_TIME_IN_FORCE = {"day": "0", "good_till_cancelled": "1", "immediate_or_cancel": "3", "on_close": "7"}


def order_status(order: Order, pending: Request | None = None) -> str:
    if order.outcome:
        return _ENDED[order.outcome]
    if pending is not None:
        return "E" if pending.replacement else "6"
    return "1" if order.filled else "0"


def terms(order: Order, dialect: Dialect) -> str:
    """OrdType and TimeInForce, with the prices that go with them."""
    price, duration = order.price, _TIME_IN_FORCE[order.time_in_force]
    kind = "1" if price is None else "2"
    extra = "" if price is None else f"{SOH}44={PRICE[price]}"
    if order.stop is not None:
        kind = "3" if price is None else "4"
        extra += f"{SOH}99={PRICE[order.stop]}"
    elif duration == "7" and dialect.old:
        kind, duration = "5" if price is None else "B", "0"
    if order.all_or_none:
        if duration == "3":
            duration = "4"
        else:
            extra += f"{SOH}18=G"
    return f"40={kind}{extra}{SOH}59={duration}"


def _order_fields(order: Order, client_id: str, dialect: Dialect) -> str:
    body = (
        f"37={order.id}{SOH}11={client_id}{SOH}{ECHO[dialect][order.named or '55=' + order.series]}{SOH}"
        f"54={SIDE[order.side]}{SOH}38={order.size}{SOH}{terms(order, dialect)}{SOH}"
        f"151={order.open + order.routed}{SOH}14={order.filled}{SOH}6={average(order.value, order.filled)}"
    )
    if order.account or order.position or order.list_id or order.undisplayed:
        hidden = 0 if order.undisplayed else None
        return join(body, (1, order.account), _position(order, dialect), (66, order.list_id), (111, hidden))
    return body


def _position(order: Order | NewOrder, dialect: Dialect) -> tuple[int, str]:
    """FIX 4.2 knows only opening and closing."""
    return 77, "" if dialect.old and order.position not in ("O", "C") else order.position


def report(event: Report, dialect: Dialect) -> Message:
    order, kind = event.order, event.kind
    exec_type = _EXEC_TYPES[kind]
    status = exec_type if exec_type in "6E" else order_status(order)
    extra = ""
    if event.leg is not None:
        order = _as_leg(event)
    if event.size:
        extra = f"{SOH}32={event.size}{SOH}31={PRICE[event.price]}"
        if event.exchange:
            extra += f"{SOH}30={event.exchange}"
        if order.legs:
            extra += f"{SOH}442={2 if event.leg else 3}"
    elif kind == "restated":
        extra = f"{SOH}378={3 if event.text.startswith('1080(c)(iv)(G)') else dialect.restated}"
    if event.original_id:
        extra += f"{SOH}41={event.original_id}"
    if event.text:
        extra += f"{SOH}58={event.text}"
    if dialect.old:
        extra += f"{SOH}20=0"
        if event.size:
            exec_type = status
        elif kind == "replaced" and not order.filled:
            status = "5"
    return "8", (
        f"{_order_fields(order, event.request_id or order.client_id, dialect)}{SOH}17={event.report_id}{SOH}"
        f"150={exec_type}{SOH}39={status}{SOH}60={TIMESTAMP[event.time]}{extra}"
    )


def _as_leg(event: Report) -> Order:
    """The package, in one leg's own symbol, side and quantities."""
    order, leg = event.order, event.leg
    assert leg is not None
    filled = order.filled * leg.ratio
    return replace(
        order,
        named=f"55={leg.symbol}",
        side=leg.side,
        size=order.size * leg.ratio,
        open=order.open * leg.ratio,
        filled=filled,
        value=filled * event.price,
    )


def status(
    order: Order, pending: Request | None, request_id: str, text: str, time: int, dialect: Dialect
) -> Message:
    state = order_status(order, pending)
    kind = join((20, 3), (150, state)) if dialect.old else join((150, "I"), (790, request_id))
    body = _order_fields(order, order.client_id, dialect)
    return "8", join(body, (17, 0), kind, (39, state), (60, TIMESTAMP[time]), (58, text))


def unknown_status(request: Status, time: int, dialect: Dialect) -> Message:
    kind = join((20, 3), (150, 8)) if dialect.old else join((150, "I"), (790, request.request_id))
    body = _refusal(request.client_id, request.named or NO_SYMBOL, request.side, time, dialect)
    return "8", join(
        body, (17, 0), kind, (103, 5), (58, f"unknown order {request.client_id or request.order_id}")
    )


def order_reject(
    order: NewOrder | UnreadableOrder, exec_id: str, reason: Reason, text: str, time: int, dialect: Dialect
) -> Message:
    return "8", join(
        _refusal(order.client_id, order.named or NO_SYMBOL, order.side, time, dialect),
        (38, order.size if order.size > 0 else None),
        (17, exec_id),
        (20, 0 if dialect.old else None),
        (150, 8),
        (103, dialect.order_reject.get(reason, dialect.other_order_reject)),
        join((1, order.account), _position(order, dialect)) if isinstance(order, NewOrder) else "",
        (58, text),
    )


def _refusal(client_id: str, named: str, side: str, time: int, dialect: Dialect) -> str:
    nothing = join((151, 0), (14, 0), (6, 0))
    return join(
        (37, "NONE"),
        (11, client_id),
        ECHO[dialect][named],
        (54, SIDE[side]),
        (39, 8),
        nothing,
        (60, TIMESTAMP[time]),
    )


def cancel_reject(
    client_id: str,
    original_id: str,
    replacing: bool,
    order: Order | None,
    pending: Request | None,
    reason: Reason,
    text: str,
    dialect: Dialect,
) -> Message:
    return "9", join(
        (37, "NONE" if order is None else order.id),
        (11, client_id),
        (41, original_id),
        (39, 8 if order is None else order_status(order, pending)),
        (434, 2 if replacing else 1),
        (102, dialect.cancel_reject.get(reason, dialect.other_cancel_reject)),
        (58, text),
    )


def quote_fill(event: QuoteFill, dialect: Dialect) -> Message:
    state = 1 if event.open else 2
    return "8", join(
        (37, f"Q{event.sequence}{event.side[0].upper()}"),
        (11, event.entry_id),
        (55, event.series),
        (54, SIDE[event.side]),
        (38, event.filled + event.open),
        (40, 2),
        (44, PRICE[event.quoted_price]),
        (151, event.open),
        (14, event.filled),
        (6, average(event.value, event.filled)),
        (17, event.report_id),
        join((20, 0), (150, state)) if dialect.old else (150, "F"),
        (39, state),
        (60, TIMESTAMP[event.time]),
        (32, event.size),
        (31, PRICE[event.price]),
        (58, event.text),
    )


def copy(event: Report | QuoteFill, dialect: Dialect) -> Message:
    """For a drop copy: with the OCC symbol, and whose report it is."""
    if isinstance(event, QuoteFill):
        member, (_, body) = event.member, quote_fill(event, dialect)
    else:
        order = event.order if event.order.legs else replace(event.order, named="")
        member, (_, body) = order.member, report(replace(event, order=order), dialect)
    return copied(("8", body), member, dialect)


def copied(message: Message, member: str, dialect: Dialect) -> Message:
    if dialect.old:
        return "8", join(message[1], (109, member))
    return "8", join(message[1], (797, "Y"), group(453, [join((448, member), (447, "D"), (452, 1))]))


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
