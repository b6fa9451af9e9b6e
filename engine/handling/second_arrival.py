"""Orders that arrive again by themselves, since nobody may be watching the specialist's queue."""

from engine.execution import conditions, zero_bid
from engine.execution.pricing import can_trade
from engine.handling import exposure
from engine.handling.arrival import arrive
from engine.model.book import NO_ORDERS, BookSide
from engine.model.market import Market, Series
from engine.model.orders import Order
from engine.model.prices import NO_BID
from engine.model.reports import report
from engine.model.resting import in_turn, lift


def after_opening(market: Market, series: Series) -> None:
    """A booked order that is left marketable against an away price meets condition (E)."""
    reaching: list[Order] = []
    for side, contra in ((series.bids, series.offers), (series.offers, series.bids)):
        for level in side.levels.values() if contra.away_quotes else ():
            if side.better(contra.away, level.price):
                break
            reaching += level.orders()
    for order in reaching:
        lift(market, series, order)
        order.exposed_until = 0
        if not order.routed:  # or the same round of routing is still going on
            order.tried = ()
    for order in sorted(reaching, key=lambda order: order.sequence):
        arrive(market, series, order)


def at_zero_bid(market: Market, series: Series) -> None:
    """Market orders to sell that were waiting when a zero bid was quoted."""
    offers = series.offers
    standby = offers.standby.values() if offers.standby_limit == NO_BID else ()
    waiting = [*offers.market.values(), *(order for order in standby if order.price is None)]
    for order in sorted(waiting, key=lambda order: order.sequence):
        if order.open and zero_bid.holds(series):
            lift(market, series, order)
            zero_bid.convert(market, series, order)
            arrive(market, series, order)


def when_no_longer_held(market: Market, series: Series) -> None:
    """Manual limit orders whose condition has gone."""
    if conditions.crossed(series):
        return
    routing = market.linkage() is not None
    seen = (routing, *(_circumstances(series, side, routing) for side in (series.bids, series.offers)))
    doubtful = series.manual_new if seen == series.manual_seen else series.manual_limits
    free = [order for order in doubtful.values() if not _held(series, order, routing)]
    series.manual_new, series.manual_seen = NO_ORDERS, None if free else seen
    for order in in_turn(series, free):
        if order.manual and not _held(series, order, routing):
            lift(market, series, order)
            report(
                market, "restated", order, "1080(c)(iv) no longer manual: handled as if it had just arrived"
            )
            arrive(market, series, order)


def _circumstances(series: Series, contra: BookSide, routing: bool) -> object:
    """All that `_held` depends on, so that a long queue is not gone through at every quote."""
    off_nbbo = contra.better(contra.away, contra.price)
    level = None if series.option.book_match else contra.level(contra.price)
    prices = sorted((name, price) for name, (price, _) in contra.away_quotes.items()) if routing else []
    # Off the NBBO our price matters only as to which exchanges it rules out.
    ours = [contra.better(contra.price, price) for _, price in prices] if off_nbbo else contra.price
    return contra.away, prices, ours, level is not None and level.size > 0


def _held(series: Series, order: Order, routing: bool) -> bool:
    if not series.option.engaged:
        return True
    if not conditions.marketable(series, order):
        return False
    letters = conditions.holding(series, order)
    if not letters:
        return not can_trade(series, order.side, order.price, series.against(order.side).price)
    if letters != "E":
        return True
    if order.capacity != "customer" or order.all_or_none:
        return False
    if order.linked:
        return True
    return bool(order.exposed_until) and not (routing and exposure.destinations(series, order)[1])


def linkage_is_back(market: Market) -> None:
    for option in market.options.values():
        for order in option.manual.values():
            if order.exposed_until:
                market.touch(market.series[order.series])
