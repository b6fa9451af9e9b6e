"""A market order to sell that finds a zero bid becomes a limit order (Rule 1080(c)(iv)(G) and (i))."""

from engine.execution import conditions
from engine.model.market import Market, Series
from engine.model.orders import Order
from engine.model.prices import NO_BID, dollars
from engine.model.reports import report
from engine.model.resting import lift, rest


def _quoted(series: Series) -> bool:
    """Someone has a quote that bids nothing, and never did."""
    offers = series.offers.quotes
    return any(
        not (bid.price and bid.size) and (bid.size or offers[member].size)
        for member, bid in series.bids.quotes.items()
    )


def stands(series: Series) -> bool:
    """A zero bid has been quoted since the last quoted bid went. One that is used up is not zero."""
    return not series.bids.last_quoted and _quoted(series)


def holds(series: Series) -> bool:
    return series.bids.best_resting() == NO_BID and stands(series)


def note(series: Series) -> None:
    """A quote with no bid has come in."""
    if series.bids.best_quote() == NO_BID and _quoted(series):
        series.bids.last_quoted = NO_BID


def convert(market: Market, series: Series, order: Order) -> None:
    order.price = series.option.rules.zero_bid_price
    order.converted = True
    text = f"{conditions.record(order, 'G')}: converted to a limit order at {dollars(order.price)}"
    report(market, "restated", order, text)


def convert_before_opening(market: Market, series: Series) -> None:
    note(series)
    if series.offers.market and holds(series):
        for order in list(series.offers.market.values()):
            lift(market, series, order)
            convert(market, series, order)
            rest(market, series, order, "book")
