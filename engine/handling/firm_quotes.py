"""Rule 1082: quotes that lock each other, and quotes that are exhausted."""

from itertools import chain

from engine.execution import allocation, protection
from engine.execution.pricing import can_trade
from engine.execution.trading import match
from engine.model.book import BookSide
from engine.model.events import QuoteRepriced, QuoteRestored
from engine.model.market import Market, Series
from engine.model.orders import Quote


def reprice(market: Market, series: Series, quote: Quote) -> None:
    """A quote that would cross another participant's locks it instead."""
    contra = series.against(quote.side)
    price = contra.best_quote()
    if quote.open and contra.better(price, quote.price):
        quote.price = price
        series.side(quote.side).refresh()
        market.events.append(QuoteRepriced(quote.member, quote.id, series.symbol, quote.side, price))


def count_lock(market: Market, series: Series) -> None:
    """Start, stop or act on the counting period."""
    option, price = series.option, series.bids.best_quote()
    if price != series.offers.best_quote():
        series.lock_price = series.lock_due = 0
    elif price != series.lock_price:
        series.lock_price = price
        series.lock_due = market.set_timer(option.rules.counting_period_ms, "counting_period", series.symbol)
    elif market.now >= series.lock_due and option.engaged and can_trade(series, "buy", price, price):
        bids, offers = series.bids.quotes_at(price), series.offers.quotes_at(price)
        contracts = min(sum(quote.open for quote in quotes) for quotes in (bids, offers))
        buys, sells = (allocation.at_price(option, contracts, None, quotes) for quotes in (bids, offers))
        for bid, offer, size in allocation.paired(buys, sells):
            first, second = (bid, offer) if bid.sequence < offer.sequence else (offer, bid)
            if not match(market, series, first, second, size, price, "counting_period"):
                break
        protection.enforce(market)


def end_counting_period(market: Market, symbol: str) -> None:
    series = market.series.get(symbol)
    if series is not None and series.lock_due == market.now:
        market.touch(series)


def restore_exhausted(market: Market, series: Series) -> bool:
    """Show the specialist's last price on a side that has no quote left. True if that was done."""
    option = series.option
    restored = series.exhausted = False
    for side, contra in ((series.bids, series.offers), (series.offers, series.bids)):
        quote = side.quotes.get(option.specialist)
        if quote is None or quote.lapsed or not (quote.exhausted or quote.restored):
            continue
        series.exhausted = True
        if side.best_quote() != side.none or _would_trade(contra, quote.price, option.rules.exhausted_size):
            continue
        quote.open, quote.restored = option.rules.exhausted_size, True
        quote.sequence = market.next_sequence()
        quote.filled = quote.value = 0
        side.refresh()
        market.events.append(QuoteRestored(quote.member, series.symbol, quote.side, quote.price, quote.open))
        restored = True
    return restored


def _would_trade(contra: BookSide, price: int, size: int) -> bool:
    if contra.market or not contra.better(price, contra.best(contra.best_resting(), contra.away)):
        return True
    standby = () if contra.better(price, contra.standby_limit) else contra.standby.values()
    return any(
        (order.price is None or not contra.better(price, order.price))
        and (order.open <= size or not order.all_or_none)
        for order in chain(contra.exposed.values(), standby)
    )
