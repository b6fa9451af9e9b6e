"""After a change to a series: do whatever has become due, then disseminate its market."""

from collections import deque

from engine.execution import disengagement, zero_bid
from engine.handling import all_or_none, auto_x, firm_quotes, second_arrival, standby, stops
from engine.handling.arrival import arrive
from engine.model.events import Disseminated
from engine.model.market import Market, Series
from engine.model.orders import Order
from engine.opening import opening


def settle_all(market: Market) -> None:
    unsettled = market.unsettled
    while unsettled:
        if len(unsettled) == 1:
            settle(market, unsettled.popitem()[1])
            continue
        # Rule 1017(d): series open in the random order of their rotation.
        for series in sorted(unsettled.values(), key=lambda series: series.turn):
            settle(market, series)
            del unsettled[series.symbol]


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


def _progress(series: Series) -> tuple[int, ...]:
    """This changes whenever anything is done that may make something else due."""
    bids, offers = series.bids, series.offers
    return series.volume, series.waiting, bids.price, bids.size, offers.price, offers.size


def _do_what_is_due(market: Market, series: Series) -> None:
    option = series.option
    elected: deque[Order] = deque()
    while True:
        before = _progress(series)
        if option.disengagement_size:
            disengagement.check(market, option)
        if series.waiting:
            _attend_to_waiting_orders(market, series)
        if series.lock_due or series.bids.price >= series.offers.price:
            firm_quotes.count_lock(market, series)
        if _progress(series) != before:
            continue
        if series.exhausted and firm_quotes.restore_exhausted(market, series):
            continue
        if series.waiting:
            elected.extend(stops.elect(market, series))
        if not elected:
            return
        order = elected.popleft()
        if not order.outcome:  # an order linked to it may have executed meanwhile
            arrive(market, series, order)


def _attend_to_waiting_orders(market: Market, series: Series) -> None:
    option = series.option
    for side in (series.bids, series.offers):
        # Rule 1080(c)(v): against what has become the NBBO, in time order.
        while side.market and option.engaged:
            order = next(iter(side.market.values()))
            auto_x.take(market, series, order)
            if order.open:
                break
    if not series.bids.last_quoted and zero_bid.holds(series):
        second_arrival.at_zero_bid(market, series)
    if option.engaged:
        if series.manual_limits:
            second_arrival.when_no_longer_held(market, series)
        _execute_standby_orders(market, series)
        if option.book_match:
            _execute_undisplayed_orders(market, series)


def _execute_standby_orders(market: Market, series: Series) -> None:
    for order in standby.in_reach(series):
        if order.open:
            (all_or_none.take if order.all_or_none else auto_x.take)(market, series, order)
            if series.option.disengagement_size:
                disengagement.check(market, series.option)


def _execute_undisplayed_orders(market: Market, series: Series) -> None:
    """While nothing could execute, an order may have been booked against one that it could not see."""
    for side, contra in ((series.bids, series.offers), (series.offers, series.bids)):
        reached: list[Order] = []
        for level in side.levels.values():
            if contra.first is None or contra.better(level.price, contra.first.price):
                break
            if not side.better(level.price, side.price):
                break  # displayed interest ranks ahead of them from here on
            reached.extend(order for order in level.undisplayed.values() if not order.manual)
        for order in reached:
            auto_x.take(market, series, order)
