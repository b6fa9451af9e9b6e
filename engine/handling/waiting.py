"""Pending market orders (Rule 1080(c)(v)) and exposed orders ((c)(vi)) meet what arrives."""

from engine.execution import conditions, protection
from engine.execution.pricing import trade_price
from engine.execution.priority import customer_ahead, is_whole, oldest_waiting
from engine.execution.trading import match
from engine.model.book import BookSide
from engine.model.market import Market, Series
from engine.model.orders import Interest, Order


def meet(market: Market, series: Series, incoming: Interest) -> bool:
    """Make one such trade if there is one to make. This goes on even while AUTO-X is disengaged."""
    own, contra = series.side(incoming.side), series.against(incoming.side)
    if incoming.price is not None and own.better(own.national(), incoming.booked_at or incoming.price):
        return False
    if conditions.crosses_away(series, without=incoming):
        return False  # any price that the away market allows is worse for one of them than ours
    found = _first_able(series, incoming, contra)
    if found is None:
        return False
    order, price = found
    size = min(order.open, incoming.open)
    match(market, series, order, incoming, size, price, "exposure" if order.price else "pending_market")
    protection.enforce(market)
    return True


def _first_able(series: Series, incoming: Interest, side: BookSide) -> tuple[Order, int] | None:
    """One that a displayed customer would step in for comes last."""
    whole, last = is_whole(incoming), None
    sweeps = not isinstance(incoming, Order)  # even a crossed book
    executing = series.option.engaged and (sweeps or not conditions.shown_crossed(series))
    # Market orders all have the same price with it, so a long queue of them is ruled out at once.
    priced = side.market and trade_price(series, next(iter(side.market.values())), incoming)
    for order in oldest_waiting(side) if priced and incoming.price else side.exposed.values():
        price = trade_price(series, order, incoming)
        if not price or (whole and order.open < incoming.open):
            continue
        behind = customer_ahead(series, order, price)
        # The customer cannot step in for part of an all-or-none order, or while the book is not executing.
        if (behind or customer_ahead(series, incoming, price)) and (whole or not executing):
            continue
        if not behind:
            return order, price
        last = last or (order, price)
    return last
