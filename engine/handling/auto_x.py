"""An order executes against quotes (AUTO-X) and booked orders (Book Match): Rule 1080(c) and (g)."""

from itertools import takewhile

from engine.execution import allocation, conditions, disengagement, protection, self_trade
from engine.execution.pricing import can_trade, trade_price
from engine.execution.priority import first_in_line, oldest_waiting
from engine.execution.trading import match
from engine.handling import standby, waiting
from engine.model.book import BookSide
from engine.model.market import Market, Series
from engine.model.orders import Interest, Order
from engine.model.terms import Execution


def take(market: Market, series: Series, order: Order, its_turn: bool = False) -> None:
    """Execute one price after another, until an away market is better or the limit is reached."""
    if series.waiting and not its_turn:
        give_way(market, series, order)
    option, contra = series.option, series.offers if order.side == "buy" else series.bids
    crossed = conditions.crossed(series)
    while order.open:
        if (contra.market or contra.exposed) and waiting.meet(market, series, order):
            continue
        if crossed or not option.engaged:
            return
        if contra.standby and option.book_match and standby.meet(market, series, order):
            continue
        disseminated, volume = contra.price, series.volume
        price = _take_level(market, series, contra, order)
        if market.tripping:
            protection.enforce(market)
        if not price:
            return
        if option.disengagement_size and price == disseminated and series.volume != volume:
            disengagement.check(market, option)


def give_way(market: Market, series: Series, order: Order) -> None:
    """Before an order takes anything, those that wait ahead of it on its side have their turn."""
    own, contra = series.side(order.side), series.against(order.side)
    if own.market or own.exposed:
        price = contra.best(contra.best_resting(), contra.standby_limit)
        reached = price != contra.none and can_trade(series, order.side, order.price, price)
        if reached or contra.market or contra.exposed:
            let_waiting_take(market, series, own, order)


def let_waiting_take(market: Market, series: Series, side: BookSide, before: Order | None = None) -> bool:
    """Pending market orders and exposed orders take what they can, oldest first. True if any did."""
    reports = market.last_report_id
    earlier = takewhile(lambda order: not before or order.sequence < before.sequence, oldest_waiting(side))
    for order in list(earlier) if side.exposed else ():
        if order.price is None or not side.better(side.price, order.price):  # a better price is firm
            take(market, series, order, its_turn=True)
    while side.market and (order := next(iter(side.market.values()))) is not before:
        if before is not None and before.price is None and before.sequence < order.sequence:
            break
        take(market, series, order, its_turn=True)
        if order.open:
            break
    return market.last_report_id != reports


def _take_level(market: Market, series: Series, contra: BookSide, order: Order) -> int:
    """Execute against the best price on the other side. Returns that price, or 0 if it is out of reach."""
    option, price, level = series.option, contra.price, contra.first
    if level is None or contra.better(price, level.price):
        level = None
    elif option.book_match:
        price = level.price
    elif conditions.book_match_needed(series, order):
        return 0
    else:
        level = None
    if price == contra.none or not can_trade(series, order.side, order.price, price):
        return 0
    quotes = contra.quotes_at(price)
    shares = allocation.at_price(option, order.open, level, quotes, order)
    if series.waiting and (taker := _taker(series, order, shares[0][0])) is not order:
        order, shares = taker, allocation.at_price(option, taker.open, level, quotes, taker)
    # What is to be cancelled must not first take up a share.
    if (
        len(shares) > 1
        and market.members[order.member].settings.self_trade == "cancel_resting"
        and trade_price(series, shares[0][0], order)
        and self_trade.prevent_any(market, series, (resting for resting, _ in shares), order)
    ):
        return price
    for resting, size in shares:
        at = trade_price(series, resting, order)
        if not at:
            return 0
        if not match(market, series, resting, order, size, at, how(order, resting)):
            break
    return price


def _taker(series: Series, order: Order, resting: Interest) -> Order:
    """One that would step in for the order takes its place at this price, so that all get their shares."""
    price = trade_price(series, resting, order)
    rival = first_in_line(series, order, resting, price, first=False)[0] if price else order
    if isinstance(rival, Order) and not rival.all_or_none and trade_price(series, resting, rival) == price:
        return rival
    return order


def how(order: Order, resting: object) -> Execution:
    if order.place == "market":
        return "pending_market"
    return "book_match" if isinstance(resting, Order) else "auto_x"
