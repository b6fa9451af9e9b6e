"""What happens to an order as it arrives: the road through Rule 1080(c).

An order also arrives when it is elected, replaced, released at the close, back from exposure or Linkage,
or no longer manual.
"""

from msgspec.structs import replace

from engine.execution import collar, conditions, zero_bid
from engine.handling import auto_x, exposure, off_increment, strategy_books, waiting
from engine.matching.loop import EVERYONE
from engine.matching.plan import Planner
from engine.model.market import Market, Series
from engine.model.orders import Order
from engine.model.prices import dollars
from engine.model.reports import tell
from engine.model.resting import end, place_before_opening, rest


def arrive(market: Market, series: Series, order: Order, after_exposure: bool = False) -> None:
    market.unsettled[series.symbol] = series
    price = order.price
    if order.legs:
        strategy_books.arrive(market, series, order)
    elif order.stop is not None and not order.elected:
        tell(market, order, f"1066(c)(1) held until elected at {dollars(order.stop)}")
        rest(market, series, order, "stop")
    elif order.time_in_force == "on_close" and not series.option.closing:
        tell(market, order, "1066(c)(6) held for the close")
        rest(market, series, order, "on_close")
    elif order.post_only and series.state == "open" and _would_take(series, order):
        end(market, order, "participate, don't initiate: it would have taken liquidity")
    elif price is not None and price % series.option.rules.increment(price):
        off_increment.hold(market, series, order)
    elif series.state != "open":
        _wait_for_opening(market, series, order)
    elif order.post_only:
        rest(market, series, order, "book")
    else:
        contra = series.offers if order.side == "buy" else series.bids
        simple = not (series.waiting or contra.away_quotes)
        reach = contra.price if simple else contra.best(contra.furthest(), contra.away)
        if price is None or contra.sign * price <= contra.sign * reach:
            _execute(market, series, order)
            if not order.open:
                return
            if conditions.marketable(series, order):
                _hold(market, series, order)
                return
        _book(market, series, order, after_exposure)


def _would_take(series: Series, order: Order) -> bool:
    """Whether it reaches the NBBO or a booked order, or could trade with any other."""
    contra = series.against(order.side)
    if not contra.better(order.price or 0, contra.best(contra.best_resting(), contra.away)):
        return True
    displayed = replace(order, price=off_increment.inside(series, order))
    return bool(displayed.price and Planner(series, (displayed,), EVERYONE).plan()[1])


def _execute(market: Market, series: Series, order: Order) -> None:
    auto_x.take(market, series, (order,))
    # Each may clear the way for the other.
    while waiting.meet(market, series, order) and order.open and auto_x.take(market, series, (order,)):
        pass
    if order.open and order.price is None and order.side == "sell" and zero_bid.holds(series):
        zero_bid.convert(market, series, order)
        _execute(market, series, order)


def _wait_for_opening(market: Market, series: Series, order: Order) -> None:
    why = conditions.record(order, "C" if series.state == "rotation" else "B")
    if not conditions.cancelled(market, order, why):
        tell(market, order, f"{why}: waits for the opening")
        rest(market, series, order, place_before_opening(order))


def _book(market: Market, series: Series, order: Order, after_exposure: bool) -> None:
    """The order is not marketable."""
    if order.time_in_force == "immediate_or_cancel":
        end(market, order, "1080 Commentary .02(a)(ii)(F) immediate-or-cancel: nothing more executes now")
    elif order.all_or_none or order.linked:
        _hold_undisplayed(market, series, order, "")
    elif order.time_in_force == "on_close":  # for the orders that are released after it
        rest(market, series, order, "contingent")
    else:
        if after_exposure:
            tell(market, order, "1080(c)(vi) exposure over and no longer marketable: booked")
        rest(market, series, order, "book")


def _hold(market: Market, series: Series, order: Order) -> None:
    """The order is marketable, and has executed all that it can."""
    letters = conditions.holding(series, order)
    if order.all_or_none and not letters:
        why = "1066(c)(4) all-or-none, and cannot be filled whole"
        if not conditions.cancelled(market, order, why):
            _hold_undisplayed(market, series, order, "")
        return
    may_leave = order.price is not None or series.option.rules.route_market_orders
    off_nbbo = letters[:1] == "E" and may_leave
    if not off_nbbo and "A" not in letters and conditions.shown_crossed(series):
        letters = "A" + letters
    why = conditions.record(order, letters or "E")  # an empty side is not the NBBO either
    if order.price is None:
        why += collar.in_words(series, order.side)
    if conditions.cancelled(market, order, why, "E" in letters and may_leave):
        return
    if off_nbbo and order.time_in_force == "on_close":
        end(market, order, f"{why}: the close leaves no time to expose it")
    elif off_nbbo and order.all_or_none:
        _hold_undisplayed(market, series, order, why)
    elif order.all_or_none or order.linked or (order.contingent and order.price is not None):
        # Routing one order of a unit could let another execute here meanwhile.
        conditions.hand_to_specialist(market, series, order, "contingent", why)
    elif not off_nbbo:
        conditions.hand_to_specialist(market, series, order, place_before_opening(order), why)
    elif order.exposed_until:
        exposure.route(market, series, order, why)
    else:
        exposure.expose(market, series, order, why)


def _hold_undisplayed(market: Market, series: Series, order: Order, why: str) -> None:
    rule = why or ("1066(c)(4) all-or-none" if order.all_or_none else "1066(e) one-cancels-the-other")
    tell(market, order, f"{rule}: held undisplayed until it can execute")
    rest(market, series, order, "contingent")
