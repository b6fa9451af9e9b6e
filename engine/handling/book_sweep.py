"""Book Sweep: quotes execute the booked orders that they lock or cross (Rule 1080(c)(iii))."""

from engine.execution import allocation, disengagement, protection
from engine.execution.trading import can_trade, match, trade_price
from engine.handling import auto_x, standby, waiting
from engine.model.book import BookSide, Level
from engine.model.market import Market, Series
from engine.model.orders import Interest, Order
from engine.model.terms import Execution


def sweep_side(market: Market, series: Series, side: BookSide) -> None:
    """Sweep with the quotes on one side, the best first."""
    option, contra = series.option, series.against(side.side)
    while option.engaged and (price := side.best_quote()) != side.none:
        level = contra.first
        reached = level is not None and can_trade(series, side.side, price, level.price)
        if not (reached or (contra.standby and can_trade(series, side.side, price, contra.standby_limit))):
            return
        quotes = side.quotes_at(price)
        # In a book that is crossed, a booked order may be better than the quotes. It goes before them.
        better = side.first if side.first is not None and side.better(side.first.price, price) else None
        if contra.market or contra.exposed:
            sweepers: list[Interest] = [*better.orders()] if better else [*quotes]
            if auto_x.let_waiting_take(market, series, contra) or any(
                waiting.meet(market, series, one) for one in sweepers
            ):
                continue
        if contra.standby and not better and any(standby.meet(market, series, quote) for quote in quotes):
            continue
        if level is None or not reached:
            return
        size = _size(better) if better else sum(quote.open for quote in quotes)
        contracts = min(size, _size(level))
        sweeping = allocation.at_price(option, contracts, better, () if better else quotes)
        for order, other, size in allocation.paired(
            allocation.at_price(option, contracts, level, ()), sweeping
        ):
            first, second = sorted((order, other), key=_precedence)
            how: Execution = "book_match" if better else "book_sweep"
            if not match(market, series, first, second, size, trade_price(series, first, second), how):
                break
        protection.enforce(market)
        if option.disengagement_size:
            disengagement.check(market, option)


def _size(level: Level) -> int:
    return level.size + level.undisplayed_size


def _precedence(interest: Interest) -> tuple[bool, int]:
    """A manual order's time says nothing of when it was displayed, and `trade_price` allows for that."""
    return not (isinstance(interest, Order) and interest.manual and not interest.booked_at), interest.sequence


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
