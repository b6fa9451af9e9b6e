"""The close and the next day."""

from datetime import date, timedelta

from engine.day import halts
from engine.entry import cancels, good_till_date, held_requests
from engine.execution import disengagement, obligation
from engine.handling import auction
from engine.handling.arrival import arrive
from engine.handling.settle import settle_all
from engine.model.commands import Close, NextDay
from engine.model.events import DayBegun, StateChanged
from engine.model.ledger import Ledger
from engine.model.market import Market, Option
from engine.model.orders import Order
from engine.model.refusal import Refusal
from engine.model.resting import lift, orders_of, show
from engine.model.work import Work


def close(market: Market, _: Close) -> Work:
    market.require_day()
    auction.conclude_all(market, market.series.values(), "the market is closing")
    settle_all(market)
    for option in market.options.values():
        yield from _release_on_close_orders(market, option)
    market.closed = True
    for order in _open_orders(market):
        if order.time_in_force == "on_close":
            cancels.withdraw(market, order, "1066(c)(6) not executed at the close")
        elif order.time_in_force not in ("good_till_cancelled", "good_till_date"):
            cancels.withdraw(market, order, "the day has ended", "expired")
        else:
            _expire(market, order, market.day)
        yield
    for option in market.options.values():
        obligation.tell_surveillance(market, option)
        listed = [series for series in option.series.values() if series.state != "expired"]
        for series in listed:
            if series.last:  # which may yet be busted
                market.ledger.closes[series.symbol] = series.close
            series.close, series.held = series.last or series.close, False
            yield
        yield from halts.stop_trading(
            market, [s for s in listed if s.settings.expiry > market.day], "closed", "the close"
        )
        yield from halts.stop_trading(
            market, [s for s in listed if s.settings.expiry <= market.day], "expired", "expiry"
        )
        disengagement.reset(option)
        option.motions.clear()
        option.quote_counts.clear()
    market.answer(f"{market.day} has closed")


def _release_on_close_orders(market: Market, option: Option) -> Work:
    option.closing = True
    for series in option.series.values():
        if series.state == "open" and series.waiting:
            for order in orders_of(series):
                if order.place == "on_close":
                    lift(market, series, order)
                    order.sequence = market.next_sequence()
                    arrive(market, series, order)
                    settle_all(market)
                    yield
    option.closing = False


def _open_orders(market: Market) -> list[Order]:
    return [order for order in market.orders.values() if not order.outcome]


def _expire(market: Market, order: Order, closed: date) -> None:
    """End an order that does not outlast the close of this day."""
    symbols = (order.series, *(leg.symbol for leg in order.legs))
    if any(market.series[symbol].settings.expiry <= closed for symbol in symbols if symbol in market.series):
        cancels.withdraw(market, order, "the series has expired", "expired")
    elif why := good_till_date.why_over(order, closed):
        cancels.withdraw(market, order, why, "expired")


def next_day(market: Market, command: NextDay) -> None:
    if not market.closed:
        raise Refusal("not_allowed", f"{market.day} has not closed yet")
    if command.day <= market.day:
        raise Refusal("other", f"{command.day} is not after {market.day}")
    held_requests.refuse_for_ended_orders(market)
    _forget_ended_orders(market)
    market.day, market.closed, market.opens_at = command.day, False, command.opens_at
    if command.opens_at > market.now:
        market.set_timer(command.opens_at - market.now, "day_opens", "")
    market.events.append(DayBegun(market.day))
    for order in _open_orders(market):
        _expire(market, order, market.day - timedelta(days=1))
    for option in market.options.values():
        _begin(market, option)
    market.answer(f"{market.day} is in pre-opening")


def _begin(market: Market, option: Option) -> None:
    option.triggered = option.underlying_halted = False
    option.printed.clear()
    obligation.begin_day(option)
    for series in option.series.values():
        if series.state == "expired":
            continue
        series.state = "expired" if series.settings.expiry < market.day else "pre_opening"
        series.last, series.volume, series.opening = None, 0, None
        series.high = series.low = series.last_size = 0
        for side in (series.bids, series.offers):
            side.away_quotes.clear()
            side.away = side.none
        market.events.append(StateChanged(series.symbol, series.state, "a new day", series.close))
        for order in orders_of(series):
            show(market, series, order, "new")


def _forget_ended_orders(market: Market) -> None:
    """Their ClOrdIDs are free again, and their memory too."""
    market.orders = {order.id: order for order in _open_orders(market)}
    market.ledger = Ledger(market.last_report_id)
    market.routes = {key: route for key, route in market.routes.items() if route.open}
    for member in market.members.values():
        member.earlier_ids = {
            key for key, order in member.orders.items() if order.outcome
        } or member.earlier_ids
        member.orders = {key: order for key, order in member.orders.items() if not order.outcome}
        member.lists = dict.fromkeys(order.list_id for order in member.open.values() if order.list_id)
