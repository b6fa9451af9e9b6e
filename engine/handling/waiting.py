"""Pending market orders (Rule 1080(c)(v)) and exposed orders ((c)(vi)) meet what arrives."""

from itertools import chain

from engine.execution.trading import customer_ahead, match, trade_price
from engine.model.market import Market, Series
from engine.model.orders import Interest, Order


def meet(market: Market, series: Series, incoming: Interest) -> bool:
    """Make one such trade if there is one to make. This goes on even while AUTO-X is disengaged."""
    own, contra = series.side(incoming.side), series.against(incoming.side)
    if incoming.price is not None and own.better(own.national(), incoming.price):
        return False
    whole = isinstance(incoming, Order) and incoming.all_or_none
    # Two market orders have no price between them.
    pending = () if incoming.price is None else contra.market.values()
    for order in chain(pending, contra.exposed.values()):
        price = trade_price(series, order, incoming)
        if not price or (whole and order.open < incoming.open):
            continue
        # The customer cannot step in for part of an all-or-none order, or while the book is not executing.
        if (whole or not series.option.engaged) and (
            customer_ahead(series, order, price) or customer_ahead(series, incoming, price)
        ):
            continue
        size = min(order.open, incoming.open)
        match(market, series, order, incoming, size, price, "exposure" if order.price else "pending_market")
        return True
    return False
