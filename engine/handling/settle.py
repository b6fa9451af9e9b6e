"""After a change to a series: do whatever has become due, then disseminate its market."""

from engine.execution import disengagement
from engine.handling import (
    auction,
    auto_x,
    book_sweep,
    firm_quotes,
    off_increment,
    second_arrival,
    stops,
    strategy_books,
)
from engine.model.events import Disseminated
from engine.model.market import Market, Series
from engine.model.work import Work, finish
from engine.opening import opening

# Each says whether it acted. If it did, those before it are asked again.
RULES = (
    auction.when_passed,
    auto_x.pending_market_orders,
    second_arrival.at_zero_bid,
    book_sweep.when_due,
    second_arrival.when_no_longer_held,
    auto_x.contingent_orders,
    auto_x.undisplayed_orders,
    off_increment.display_when_clear,
    firm_quotes.count_lock,
    firm_quotes.restore_exhausted,
    stops.next_arrives,
)


def settle_all(market: Market) -> None:
    finish(settling(market))


def settling(market: Market) -> Work:
    unsettled = market.unsettled
    while unsettled or market.woken:
        if not unsettled:  # only now, so that a package never meets half of a mass quote
            strategy_books.next_trades(market)
        # Rule 1017(d): series open in the random order of their rotation.
        for series in sorted(unsettled.values(), key=lambda series: series.turn):
            settle(market, series)
            del unsettled[series.symbol]
            yield
    market.sweeps.clear()


def settle(market: Market, series: Series) -> None:
    if series.state != "open" and not _opens(market, series):
        return
    bids, offers = series.bids, series.offers
    if (
        series.waiting
        or series.exhausted
        or series.lock_due
        or bids.price >= offers.price
        or series.option.count
    ):
        _do_what_is_due(market, series)
    if series.watchers:
        strategy_books.notice(market, series)
    bid, bid_size, offer_size = bids.price, bids.size, offers.size
    offer = offers.price if offer_size else 0
    top = (bid, bid_size, offer, offer_size)
    if top != series.disseminated:
        series.disseminated = top
        market.events.append(Disseminated(series.symbol, bid, bid_size, offer, offer_size))


def _opens(market: Market, series: Series) -> bool:
    if series.state == "rotation":
        opening.attempt(market, series)
    if series.state != "open":
        return False
    second_arrival.after_opening(market, series)
    return True


def _do_what_is_due(market: Market, series: Series) -> None:
    while True:
        if series.option.disengagement_size:
            disengagement.check(market, series.option)
        for rule in RULES:
            if rule(market, series):
                break
        else:
            return
