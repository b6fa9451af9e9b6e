"""Cancel, cancel-replace (Rule 1066(c)(7)) and mass cancel."""

from msgspec.structs import replace

from engine.entry import order_terms
from engine.handling import auction
from engine.handling.arrival import arrive
from engine.model.commands import Cancel, MassCancel, NewOrder, Replace
from engine.model.events import ReportKind, RequestRefused
from engine.model.market import Market, Member, Request, Series
from engine.model.orders import Leg, Order
from engine.model.refusal import Refusal
from engine.model.reports import report, waiting_request
from engine.model.resting import end, finish, lift, reduce
from engine.model.terms import Ending, Scope, Side
from engine.model.work import Work

_PENDING = "1080(c)(vi) pending until Linkage answers"
HELD = "held by `fault pending`: the order can still trade"


def cancel(market: Market, command: Cancel) -> None:
    member = market.members[command.member]
    order = _find(market, member, command.original_id, command.client_id, command.series, command.side)
    member.orders[command.client_id] = order
    if command.named and not order.legs:
        order.named = command.named
    if order.routed or market.held:
        _take(market, order, Request(command.client_id))
    else:
        end(market, order, "", "cancelled", command.client_id)


def replace_order(market: Market, command: Replace) -> None:
    member, terms = market.members[command.member], command.order
    order = _find(market, member, command.original_id, terms.client_id, terms.series, terms.side)
    legs, directed_to = terms.legs or order.legs, terms.directed_to or order.directed_to
    terms = replace(terms, legs=legs, capacity=order.capacity, directed_to=directed_to)
    try:
        check_replacement(market, order, terms)
        order_terms.check_daily_limit(market, member, 1)
    except Refusal as refusal:
        refusal.order = order
        raise
    member.orders[terms.client_id] = order
    _take(market, order, Request(terms.client_id, replacement=terms, day=market.day))


def check_replacement(market: Market, order: Order, terms: NewOrder) -> None:
    if order.auction or terms.auction:
        raise Refusal("unsupported", "1080(n) a response is not replaced: cancel it, and send another")
    if _shape(terms.legs) != _shape(order.legs):
        raise Refusal("other", f"the legs cannot change: {order.client_id} has {len(order.legs)}")
    if order.linked:
        order_terms.check_in_unit(terms)
    order_terms.check(market, market.members[order.member], terms, order)
    if terms.all_or_none and not order.all_or_none and (order.filled or order.routed):
        raise Refusal("unsupported", "an order that is partly filled or routed cannot become all-or-none")


def _take(market: Market, order: Order, request: Request) -> None:
    if order.member in market.held:
        market.held[order.member][order.id] = request
        _tell_pending(market, order, request, HELD)
    else:
        carry_out(market, order, request)


def carry_out(market: Market, order: Order, request: Request) -> None:
    if order.routed:
        _leave_pending(market, order, request)
    elif request.replacement is None:
        end(market, order, "", "cancelled", request.id)
    else:
        _replace(market, order, request.replacement)


def _shape(legs: tuple[Leg, ...]) -> list[tuple[str, Side, int]]:
    return sorted((leg.symbol, leg.side, leg.ratio) for leg in legs)


def _find(
    market: Market, member: Member, original_id: str, request_id: str, series: str, side: Side | None
) -> Order:
    order = member.orders.get(original_id)
    if order is None:
        raise Refusal("unknown_order", f"unknown order {original_id}")
    if request_id in member.orders:
        raise Refusal("duplicate", f"duplicate ClOrdID {request_id}", order)
    if order.outcome:
        raise Refusal("too_late", f"order {original_id} is already {order.outcome}", order)
    if (order.routed or member.name in market.held) and waiting_request(market, order):
        raise Refusal(
            "already_pending", f"a cancel or replace of {order.client_id} is already pending", order
        )
    if order.client_id != original_id:
        raise Refusal("unknown_order", f"order {original_id} is now known as {order.client_id}", order)
    if order.cross_id:
        raise Refusal("not_allowed", "1080(n) a cross cannot be cancelled or replaced", order)
    if side is not None and side != order.side:
        raise Refusal("other", f"the side cannot change: {original_id} is an order to {order.side}", order)
    if series and series != order.series and not order.legs:
        raise Refusal("other", f"the series cannot change: {original_id} is in {order.series}", order)
    return order


def _replace(market: Market, order: Order, terms: NewOrder) -> None:
    series = market.series[order.series]
    market.touch(series)
    left, text = max(terms.size - order.filled, 0), ""
    if not left:
        text = f"1066(c)(7) {order.filled} have already filled, so nothing is left of the replacement"
        if not order.outcome:
            reduce(market, series, order, order.open)
            finish(market, order, "filled" if order.filled else "cancelled")
    elif keeps_priority(order, terms):
        reduce(market, series, order, order.open - left)
    else:
        lift(market, series, order)
        order.sequence = market.next_sequence()
        order.open = left
        revise(order, terms)
    original_id, order.client_id = order.client_id, terms.client_id
    order.size, order.cancelled = order.filled + left, 0
    relabel(order, terms)
    report(market, "replaced", order, text, terms.client_id, original_id)
    if order.place == "arriving":
        arrive(market, series, order)


def revise(order: Order, terms: NewOrder) -> None:
    """Give the terms of a replacement to an order that waits nowhere."""
    order.elected = order.elected and terms.stop == order.stop
    order.price, order.stop, order.time_in_force = terms.price, terms.stop, terms.time_in_force
    order.all_or_none, order.undisplayed = terms.all_or_none, terms.undisplayed
    order.expires, order.post_only = terms.expires, terms.post_only
    order.sweep, order.do_not_route = terms.sweep, terms.do_not_route
    order.converted, order.exposed_until, order.tried = False, 0, ()


def relabel(order: Order, terms: NewOrder) -> None:
    """Take from a replacement what has no bearing on the order's place."""
    order.echo, order.directed_to = terms.echo or order.echo, terms.directed_to or order.directed_to
    echoes = {leg.symbol: leg.echo for leg in terms.legs}
    order.legs = tuple(replace(leg, echo=echoes.get(leg.symbol) or leg.echo) for leg in order.legs)
    order.account, order.position = terms.account or order.account, terms.position or order.position
    if not order.legs:
        order.named = terms.named


def keeps_priority(order: Order, terms: NewOrder) -> bool:
    """Only a reduction in size does."""
    return (
        terms.size <= order.size
        and (terms.price == order.price or (order.converted and terms.price is None))
        and (terms.stop == order.stop or (order.elected and terms.stop is None))
        and terms.time_in_force == order.time_in_force
        and terms.all_or_none == order.all_or_none
        and terms.undisplayed == order.undisplayed
        and terms.do_not_route == order.do_not_route
        and (terms.expires, terms.post_only) == (order.expires, order.post_only)
    )


def _leave_pending(market: Market, order: Order, request: Request) -> None:
    """Contracts that are here stop trading at once. Those that are away must be answered for first."""
    series = market.series[order.series]
    lift(market, series, order)
    market.touch(series)
    series.option.requests[order.id] = request
    _tell_pending(market, order, request, f"{request.text}; {_PENDING}" if request.text else _PENDING)


def _tell_pending(market: Market, order: Order, request: Request, text: str) -> None:
    kind: ReportKind = "pending_replace" if request.replacement else "pending_cancel"
    report(market, kind, order, text, request.id, order.client_id if request.id else "")


def complete(market: Market, series: Series, order: Order) -> None:
    """Carry out the order's pending request, if it has one and Linkage has answered for all of it."""
    if order.routed or order.id not in series.option.requests:
        return
    request = series.option.requests.pop(order.id)
    if request.replacement is not None and request.replacement.size <= order.filled:
        _replace(market, order, request.replacement)
    elif order.outcome:
        refuse(market, order, request, "too late: the order was filled away")
    elif request.replacement is None:
        end(market, order, request.text, request.outcome, request.id)
    elif market.closed or request.day not in (None, market.day):
        refuse(market, order, request, "the market has closed since the replace came")
        arrive(market, series, order)
    else:
        _replace(market, order, request.replacement)


def refuse(market: Market, order: Order, request: Request, text: str) -> None:
    if request.id:
        market.events.append(
            RequestRefused(replace(order), request.id, request.replacement is not None, text)
        )


def withdraw(market: Market, order: Order, text: str, outcome: Ending = "cancelled") -> None:
    """End an order that no single request named, as soon as Linkage allows."""
    if order.outcome:  # with the other side of its cross
        return
    if order.cross_id and order.place == "auction":
        auction.call_off(market, market.series[order.series], text)
        return
    if not order.routed:
        end(market, order, text, outcome)
        return
    pending = market.series[order.series].option.requests.get(order.id)
    if pending is not None:
        if pending.replacement is None:
            return
        refuse(market, order, pending, text)
    _leave_pending(market, order, Request("", text, outcome))


def orders_within(market: Market, member: str, target: str, scope: Scope, side: Side | None) -> list[Order]:
    """A member's open orders in a target, or in everything. A package is wherever any of its legs is."""
    symbols = {series.symbol for series in market.find_target(target, scope)} if target else None
    return [
        order
        for order in (market.members[member].open.values() if member in market.members else ())
        if side in (None, order.side)
        and (symbols is None or order.series in symbols or any(leg.symbol in symbols for leg in order.legs))
    ]


def mass_cancel(market: Market, command: MassCancel) -> Work:
    orders = orders_within(market, command.member, command.target, command.scope, command.side)
    orders = [order for order in orders if not order.cross_id]
    market.answer(f"{len(orders)} orders cancelled", len(orders))
    market.busy = {market.series[order.series].option.name for order in orders}
    for order in orders:
        withdraw(market, order, f"mass cancel {command.client_id}")
        yield
