"""Orders, cancels and replaces."""

from engine.model.commands import Cancel, MassCancel, NewOrder, OneCancelsOther, Replace, UnreadableOrder
from engine.model.orders import Leg
from engine.model.terms import Capacity, Side, TimeInForce
from gateway.fix.decode.requests import SIDES, UnreadableList, UnreadableRequest, side_in
from gateway.fix.fields import (
    MISSING,
    SIZES,
    Fields,
    Malformed,
    Unreadable,
    chunks,
    entry_fields,
    fields_of,
    label,
    pairs_of,
    price_in,
    required,
    size_in,
    unsupported,
)
from gateway.fix.instruments import NO_SYMBOL, is_series, leg_in, series_in

# OrdType(40): whether it has a limit, has a stop, and is for the close.
_TYPES = {
    "1": (False, False, False),
    "2": (True, False, False),
    "3": (False, True, False),
    "4": (True, True, False),
    "5": (False, False, True),
    "B": (True, False, True),
}
_TIMES_IN_FORCE: dict[str, TimeInForce] = {
    "0": "day",
    "1": "good_till_cancelled",
    "3": "immediate_or_cancel",
    "4": "immediate_or_cancel",
    "7": "on_close",
}
_POSITIONS = ("O", "C", "R", "F")
# Tags that most orders lack, so that one test passes over them all.
_RARE = frozenset({"18", "111", "204", "528", "1", "77"})


def new_order(text: str, member: str) -> NewOrder | UnreadableOrder:
    fields = fields_of(text)
    client_id, side = required(fields, "11"), side_in(fields)
    try:
        return _terms(fields, member, client_id, side, *series_in(fields))
    except Unreadable as error:
        return _unreadable(fields, member, side, error)


def _terms(fields: Fields, member: str, client_id: str, side: Side, series: str, named: str) -> NewOrder:
    kind = _TYPES.get(fields.get("40", ""))
    if kind is None:
        raise unsupported(fields, "40", list(_TYPES))
    has_limit, has_stop, on_close = kind
    duration = fields.get("59", "0")
    time_in_force = _TIMES_IN_FORCE.get(duration)
    if time_in_force is None:
        if duration == "2":
            raise Unreadable("unsupported", "1017 the Exchange does not accept market-on-opening orders")
        raise unsupported(fields, "59", list(_TIMES_IN_FORCE))
    if on_close:
        if duration not in ("0", "7"):
            raise unsupported(fields, "59", ["0 or 7 for an order on the close"])
        time_in_force = "on_close"
    order = NewOrder(
        member,
        client_id,
        series,
        side,
        size_in(fields, "38"),
        price_in(fields, "44") if has_limit else None,
        time_in_force,
        "customer",
        price_in(fields, "99") if has_stop else None,
        duration == "4",
        named=named,
    )
    if not _RARE.isdisjoint(fields):
        _add_rare_terms(fields, order)
    return order


def _add_rare_terms(fields: Fields, order: NewOrder) -> None:
    order.all_or_none |= "G" in fields.get("18", "").split()
    order.capacity = _capacity(fields)
    if "111" in fields:
        shown = size_in(fields, "111")
        if shown and shown < order.size:
            raise Unreadable(
                "unsupported", f"{label('111')} may only be 0: an order is displayed whole or not at all"
            )
        order.undisplayed = not shown
    if "1" in fields:
        order.account = required(fields, "1")
    if fields.get("77", "O") not in _POSITIONS:
        raise unsupported(fields, "77", _POSITIONS)
    order.position = fields.get("77", "")


def _capacity(fields: Fields) -> Capacity:
    customer = fields["204"] == "0" if "204" in fields else fields.get("528", "A") == "A"
    return "customer" if customer else "broker_dealer"


def _unreadable(fields: Fields, member: str, side: Side, error: Unreadable) -> UnreadableOrder:
    try:
        named = series_in(fields)[1] if "55" in fields else NO_SYMBOL
    except Unreadable:
        named = f"55={fields['55']}"
    try:
        size = max(SIZES[fields.get("38", "")], 0)
    except ValueError:
        size = 0
    return UnreadableOrder(member, required(fields, "11"), side, error.reason, error.text, named, size)


def order_list(text: str, member: str) -> OneCancelsOther | UnreadableList:
    pairs = pairs_of(text)
    list_id = required(dict(pairs), "66")
    entries = [entry_fields(entry, ("55", "54", "38", "44")) for entry in chunks(pairs, "73", "11")]
    if not entries:
        raise Malformed("73", MISSING, f"{label('73')} is missing: the list has no orders")
    sides = [side_in(fields) for fields in entries]
    orders = []
    for fields, side in zip(entries, sides, strict=True):
        try:
            orders.append(_terms(fields, member, required(fields, "11"), side, *series_in(fields)))
        except Unreadable as error:
            fault = Unreadable(error.reason, f"{fields['11']} of list {list_id}: {error.text}")
            refused = (_unreadable(one, member, its, fault) for one, its in zip(entries, sides, strict=True))
            return UnreadableList(tuple(refused))
    return OneCancelsOther(member, list_id, tuple(orders))


def multileg_order(text: str, member: str) -> NewOrder | UnreadableOrder:
    pairs = pairs_of(text)
    fields = dict(pairs)
    client_id = required(fields, "11")
    # "As defined" and "opposite" are the multileg names for buying and selling the package.
    fields["54"] = {"B": "1", "C": "2"}.get(required(fields, "54"), fields["54"])
    side = side_in(fields)
    named = f"55={required(fields, '55')}" if "55" in fields else NO_SYMBOL
    entries = [entry_fields(entry, ("623", "624")) for entry in chunks(pairs, "555", "600")]
    try:
        if not entries:
            raise Unreadable("unsupported", f"{label('555')} is missing: the order has no legs")
        order = _terms(fields, member, client_id, side, "", named)
        order.legs = tuple(
            Leg(leg_in(leg), side_in(leg, "624"), size_in(leg, "623") if "623" in leg else 1)
            for leg in entries
        )
    except Unreadable as error:
        return _unreadable(fields, member, side, error)
    return order


def cancel(text: str, member: str) -> Cancel | UnreadableRequest:
    fields = fields_of(text)
    client_id, original_id = required(fields, "11"), required(fields, "41")
    try:
        series, named = series_in(fields) if "55" in fields else ("", "")
    except Unreadable as error:
        return UnreadableRequest(client_id, original_id, False, error.reason, error.text)
    if not is_series(series):  # a root alone says nothing against the order
        series = named = ""
    return Cancel(member, client_id, original_id, series, SIDES.get(fields.get("54", "")), named)


def replace(text: str, member: str) -> Replace | UnreadableRequest:
    fields = fields_of(text)
    client_id, original_id = required(fields, "11"), required(fields, "41")
    try:
        return Replace(
            member, original_id, _terms(fields, member, client_id, side_in(fields), *series_in(fields))
        )
    except Unreadable as error:
        return UnreadableRequest(client_id, original_id, True, error.reason, error.text)


def mass_cancel(text: str, member: str) -> MassCancel:
    fields = fields_of(text)
    client_id, scope = required(fields, "11"), required(fields, "530")
    side = side_in(fields) if "54" in fields else None
    if scope == "7":
        return MassCancel(member, client_id, "", side)
    if scope == "2" and "311" in fields:
        return MassCancel(member, client_id, required(fields, "311"), side)
    if scope in ("1", "2"):
        return MassCancel(member, client_id, series_in(fields)[0], side)
    raise unsupported(fields, "530", ["1", "2", "7"])
