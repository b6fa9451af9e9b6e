"""Resting all-or-none and one-cancels-the-other orders meet what arrives (Rule 1066(c)(4), (e))."""

from engine.execution import protection
from engine.execution.pricing import trade_price
from engine.execution.priority import customer_ahead, standby_ahead
from engine.execution.trading import match
from engine.model.market import Market, Series
from engine.model.orders import Interest, Order
from engine.model.resting import in_turn
from engine.model.terms import Execution


def price_with(series: Series, order: Order, incoming: Interest, contracts: int, level_price: int) -> int:
    """The price at which a standby order takes some of `contracts` before the book at `level_price`, or 0."""
    side = series.side(order.side)
    if order.all_or_none and order.open > contracts:
        return 0
    if order.linked and isinstance(incoming, Order) and incoming.id in order.linked:
        return 0  # two executions in one unit
    if order.price is None:
        if incoming.price is None:
            return 0
    elif not side.better(order.price, level_price):
        return 0
    price = trade_price(series, order, incoming)
    if not price or customer_ahead(series, incoming, price):
        return 0
    # At its own limit, any customer ahead of it is on a level that trades first.
    return 0 if price != order.price and customer_ahead(series, order, price) else price


def in_reach(series: Series) -> list[Order]:
    """The standby orders whose limit lets them trade with something that is here."""
    orders: list[Order] = []
    for side, contra in ((series.bids, series.offers), (series.offers, series.bids)):
        if side.standby:
            price = contra.best(contra.best_resting(), contra.standby_limit)
            if contra.market or contra.exposed:
                price = contra.best(price, side.national())
            if not side.better(price, side.standby_limit):
                orders += (
                    o for o in side.standby.values() if o.price is None or not side.better(price, o.price)
                )
    return in_turn(series, orders) if orders else orders


def meet(market: Market, series: Series, incoming: Interest) -> bool:
    """Trade with the first one that ranks ahead of the book. One that is too large is passed over."""
    contra = series.against(incoming.side)
    level_price = contra.best_resting()
    for order in standby_ahead(contra, level_price, incoming.price):
        price = price_with(series, order, incoming, incoming.open, level_price)
        if price:
            how: Execution = "book_match" if isinstance(incoming, Order) else "book_sweep"
            match(market, series, order, incoming, min(order.open, incoming.open), price, how)
            protection.enforce(market)
            return True
    return False
