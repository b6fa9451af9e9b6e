"""Book Sweep: quotes execute the booked orders that they lock or cross (Rule 1080(c)(iii))."""

from engine.execution import allocation, disengagement, protection
from engine.execution.pricing import can_trade, trade_price
from engine.execution.trading import match
from engine.handling import auto_x, standby
from engine.model.book import BookSide
from engine.model.market import Market, Series
from engine.model.orders import Order


def sweep_side(market: Market, series: Series, side: BookSide) -> None:
    """Sweep with the quotes on one side, the best first."""
    option, contra = series.option, series.against(side.side)
    while option.engaged and (price := side.best_quote()) != side.none:
        level = contra.first
        reached = level is not None and can_trade(series, side.side, price, level.price)
        if not (reached or (contra.standby and can_trade(series, side.side, price, contra.standby_limit))):
            return
        if (contra.market or contra.exposed) and auto_x.let_waiting_take(market, series, contra):
            continue
        quotes = side.quotes_at(price)
        if contra.standby and any(standby.meet(market, series, quote) for quote in quotes):
            continue
        if level is None or not reached:
            return
        if side.market and auto_x.let_waiting_take(market, series, side):  # they go before any sweep
            continue
        contracts = min(sum(quote.open for quote in quotes), level.size + level.undisplayed_size)
        orders = allocation.at_price(option, contracts, level, ())
        for order, quote, size in allocation.paired(
            orders, allocation.at_price(option, contracts, None, quotes)
        ):
            assert isinstance(order, Order)
            # A manual order's time says nothing of when it was displayed, and its price allows for that.
            earlier = order.sequence < quote.sequence or (order.manual and not order.booked_at)
            first, second = (order, quote) if earlier else (quote, order)
            if not match(
                market, series, first, second, size, trade_price(series, first, second), "book_sweep"
            ):
                break
        protection.enforce(market)
        if option.disengagement_size:
            disengagement.check(market, option)


def sweep(market: Market, series: Series) -> None:
    """Sweep with the quotes that are already there."""
    if series.state == "open":
        if series.bids.best_resting() >= series.offers.best_resting():
            sweep_side(market, series, series.offers)
            sweep_side(market, series, series.bids)
        market.touch(series)


def resume(market: Market, series: Series) -> None:
    """Something that may have been in the way has gone."""
    if series.option.book_sweep:
        sweep(market, series)
    elif series.state == "open":
        market.touch(series)
