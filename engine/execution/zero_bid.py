"""A market order to sell that finds no bid becomes a limit order (Rule 1080(c)(iv)(G) and (i))."""

from engine.execution import conditions
from engine.model.market import Market, Series
from engine.model.orders import Order
from engine.model.prices import NO_BID, dollars
from engine.model.reports import report
from engine.model.resting import lift, rest


def applies(series: Series, order: Order) -> bool:
    return order.price is None and order.side == "sell" and series.bids.price == NO_BID


def convert(market: Market, series: Series, order: Order) -> None:
    order.price = series.option.rules.zero_bid_price
    order.converted = True
    text = f"{conditions.record(order, 'G')}: converted to a limit order at {dollars(order.price)}"
    report(market, "restated", order, text)


def convert_before_opening(market: Market, series: Series) -> None:
    if series.bids.best_resting() == NO_BID:
        for order in list(series.offers.market.values()):
            lift(market, series, order)
            convert(market, series, order)
            rest(market, series, order, "book")
