"""Electing stop and stop-limit orders (Rule 1066(c)(1))."""

from engine.model.market import Market, Series
from engine.model.orders import Order
from engine.model.prices import dollars
from engine.model.reports import report
from engine.model.resting import lift


def elect(market: Market, series: Series) -> list[Order]:
    """The orders that a trade or our own market has reached, oldest first, ready to arrive."""
    reached: list[tuple[int, Order, int]] = []
    for side in (series.bids, series.offers):
        price, side.traded = side.best(side.price, side.traded), side.none
        for rank, sequence, order in side.stops:
            if rank > side.sign * price:
                break
            reached.append((sequence, order, price))
    reached.sort(key=lambda entry: entry[0])
    for _, order, price in reached:
        lift(market, series, order)
        order.elected = True
        order.sequence = market.next_sequence()
        report(market, "restated", order, f"1066(c)(1) elected by a trade or quote at {dollars(price)}")
    return [order for _, order, _ in reached]
