"""Setting the rerun's orders to what their members were last told. Quotes end with the restart anyway."""

from collections import Counter
from collections.abc import Collection
from typing import Literal

from msgspec.structs import replace

from engine import Market, snapshot
from engine.model.events import Report
from engine.model.orders import Order
from engine.model.resting import place_before_opening
from gateway.fix.fields import Fields
from gateway.journal.state import State
from gateway.venue.upgrade.evidence import Evidence, is_as_told, price_of

_OUTCOMES: dict[str, Literal["filled", "expired"]] = {"2": "filled", "C": "expired"}


class Impossible(Exception):
    """What members were told cannot be kept. The message says which part."""


def adopt(before: Market, state: State, found: Evidence, with_session: Collection[str]) -> int:
    """Returns how many orders it has changed."""
    market = state.market
    _check_whole(found, with_session)
    changed = _withdraw_unsent_routes(market, found)
    for order_id, told in _last_word(before, market, found).items():
        order = market.orders.get(order_id)
        if order is None:  # a new day has begun since
            continue
        if order_id in changed or _standing(order) != _standing(told):
            _set(market, order, told)
            changed.add(order_id)
    _set_prints(before, market, found)
    _rebuild(state, changed)
    _set_mailboxes(before, state, found, with_session)
    return len(changed)


def hold_off_increment_orders(state: State) -> None:
    """Version 1 left them undisplayed with the specialist, so they have no place in the book's priority."""
    booked = [order for order in state.market.orders.values() if order.booked_at and order.open]
    for order in booked:
        order.booked_at, order.place = 0, "specialist"
    if booked:
        _rebuild(state, {order.id for order in booked})


def _rebuild(state: State, changed: set[int]) -> None:
    """The orders are now plain data that no longer match the books, which a snapshot makes anew."""
    market = state.market = snapshot.restore(snapshot.capture(state.market))
    if _hold_crossing(market, changed):
        market = state.market = snapshot.restore(snapshot.capture(market))
    for series in {market.series[market.orders[order_id].series] for order_id in changed}:
        if series.state == "open":
            bids, offers = series.bids, series.offers
            series.disseminated = (bids.price, bids.size, offers.price if offers.size else 0, offers.size)


def _check_whole(found: Evidence, with_session: Collection[str]) -> None:
    for number, member, _, traceable in found.rerun.values():
        if not traceable and member in with_session and number >= found.first_difference:
            raise Impossible(f"a reset has removed what {member} was told")
    if all(one.traceable for one in found.rerun.values()):
        net: Counter[int] = Counter()
        for _, report, _ in found.told.values():
            if "30" not in report and "442" not in report and (size := int(report.get("32", 0))):
                net[price_of(report["31"])] += size if report["54"] == "1" else -size
        if any(net.values()):
            raise Impossible("only one side of a trade was reported")


def _withdraw_unsent_routes(market: Market, found: Evidence) -> set[int]:
    for route_id in found.told_routes:
        if not is_as_told(found, route_id):
            raise Impossible(f"P/A Order {route_id} would now not be sent")
    changed = set()
    for route_id, (_, _, traceable) in found.routes.items():
        if traceable and route_id not in found.told_routes and (route := market.routes.pop(route_id, None)):
            order = market.orders[route.order_id]
            order.routed -= route.open
            order.open += route.open
            order.tried = tuple(exchange for exchange in order.tried if exchange != route.exchange)
            changed.add(order.id)
    return changed


def _last_word(before: Market, market: Market, found: Evidence) -> dict[int, Order]:
    """Each order that the records since the snapshot concern, as its member last heard of it."""
    word: dict[int, Order] = {}
    since: dict[int, int] = {}  # the last ExecID of an order that only the rerun shows
    unheard: dict[int, Order] = {}
    for exec_id, (_, _, event, traceable) in found.rerun.items():
        if isinstance(event, Report):
            order = event.order
            if not traceable:
                word[order.id], since[order.id] = order, exec_id
            elif order.id not in word and order.id in before.orders:
                word[order.id] = before.orders[order.id]
            else:
                unheard[order.id] = order
    for exec_id, (member, report, _) in sorted(found.told.items()):
        if report["37"].isdecimal() and report.get("442") != "2":
            order_id = int(report["37"])
            if order_id not in market.orders or market.orders[order_id].member != member:
                raise Impossible(f"order {order_id} of {member} would now be refused")
            if exec_id >= since.get(order_id, 0):
                word[order_id] = _as_reported(market.orders[order_id], report)
                since.pop(order_id, 0)
    for order_id, order in unheard.items():
        if order_id not in word:
            raise Impossible(f"order {order.client_id} of {order.member} would now be taken")
    return {order_id: order for order_id, order in word.items() if order_id not in since}


def _as_reported(order: Order, report: Fields) -> Order:
    size, filled, left = (int(report[tag]) for tag in ("38", "14", "151"))
    return replace(
        order,
        client_id=order.client_id if report["39"] in "6E" else report["11"],
        size=size,
        price=price_of(report["44"]) if "44" in report else None,
        filled=filled,
        value=price_of(report["6"], filled),
        open=left,
        routed=0,
        outcome="" if left else _OUTCOMES.get(report["39"], "cancelled"),
    )


def _standing(order: Order) -> tuple[object, ...]:
    left = order.open + order.routed
    return order.client_id, order.size, order.price, order.filled, order.value, left, order.outcome


def _set(market: Market, order: Order, told: Order) -> None:
    series, member, left = market.series[order.series], market.members[order.member], told.open + told.routed
    repriced = order.price != told.price
    if (
        left < order.routed
        or order.legs
        or (left and order.size != told.size)
        or order.id in series.option.requests
        or member.orders.setdefault(told.client_id, order) is not order
        or (left and repriced and None not in (order.price, told.price))  # other than by Rule 1080(i)
    ):
        raise Impossible(f"order {told.client_id} of {order.member} would now have other terms")
    order.client_id, order.size, order.filled, order.value = (
        told.client_id,
        told.size,
        told.filled,
        told.value,
    )
    if repriced:
        order.price, order.converted = told.price, order.price is None
    order.open, order.outcome = left - order.routed, told.outcome
    order.cancelled = order.size - order.filled - left
    if not order.open:
        order.place, order.manual = "arriving" if left else "ended", False
    elif repriced or order.place in ("arriving", "ended"):
        if order.stop is not None or order.time_in_force == "on_close":
            raise Impossible(f"order {told.client_id} of {order.member} would now have ended")
        order.place = place_before_opening(order)
        order.manual = order.price is None and series.state == "open"
        if order.price is not None and order.price % series.option.rules.increment(order.price):
            order.place, order.manual, order.booked_at = "specialist", True, 0


def _hold_crossing(market: Market, changed: set[int]) -> bool:
    """An order that is put back across the book is manual, and so arrives again by today's rules."""
    held = False
    for order in (market.orders[order_id] for order_id in changed):
        series = market.series[order.series]
        if order.place == "book" and order.price is not None and series.state == "open":
            contra = series.against(order.side)
            if contra.first is not None and not contra.better(order.price, contra.first.price):
                order.manual = held = True
    return held


def _set_prints(before: Market, market: Market, found: Evidence) -> None:
    """The rerun's trades are not the ones that were reported, so they cannot be busted."""
    market.last_report_id = max(market.last_report_id, *found.told, 0)
    ledger, last = market.ledger, before.last_report_id
    ledger.deals = [deal for deal in ledger.deals if deal.id <= last]
    ledger.fills = [fill for fill in ledger.fills if fill.report_id <= last]
    ledger.quote_fills = [fill for fill in ledger.quote_fills if fill.report_id <= last]
    if not all(one.traceable for one in found.rerun.values()) or market.day != before.day:
        return
    for symbol, series in market.series.items():
        earlier = before.series.get(symbol)
        series.last, series.volume = (earlier.last, earlier.volume) if earlier else (None, 0)
    for _, (_, report, _) in sorted(found.told.items()):
        if report["54"] == "1" and "30" not in report and (size := int(report.get("32", 0))):
            order = market.orders.get(int(report["37"])) if report["37"].isdecimal() else None
            if traded := market.series.get(order.series if order and not order.legs else report["55"]):
                traded.last, traded.volume = price_of(report["31"]), traded.volume + size


def _set_mailboxes(before: Market, state: State, found: Evidence, with_session: Collection[str]) -> None:
    """After a reset a member gets its fills and each order's last report, as they were first worded."""
    told = [one for _, one in sorted(found.told.items())] + found.copies
    latest = {(one.member, one.fields["37"]): one for one in told}
    bodies: dict[str, list[str]] = {member: [] for member in with_session}
    for one in told:
        away = not state.market.member(one.member).connected
        if int(one.fields.get("32", 0)) or (away and latest[one.member, one.fields["37"]] is one):
            bodies[one.member].append(one.body)
    state.mailboxes.replace_since(before.last_report_id, bodies)
