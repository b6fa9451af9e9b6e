"""An order executes against quotes (AUTO-X) and booked orders (Book Match): Rule 1080(c) and (g)."""

from engine.execution import allocation, conditions, disengagement
from engine.execution.trading import can_trade, match, trade_price
from engine.handling import standby, waiting
from engine.model.market import Market, Series
from engine.model.orders import Order
from engine.model.terms import Execution


def take(market: Market, series: Series, order: Order, how: Execution | None = None) -> None:
    """Execute one price after another, until an away market is better or the limit is reached."""
    option, contra = series.option, series.against(order.side)
    crossed = conditions.crossed(series)
    while order.open:
        if (contra.market or contra.exposed) and waiting.meet(market, series, order):
            continue
        if crossed or not option.engaged:
            return
        if contra.standby and option.book_match and standby.meet(market, series, order):
            continue
        disseminated = contra.price
        price = take_level(market, series, order, order.open, how)
        if not price:
            return
        if option.disengagement_size and price == disseminated:
            disengagement.check(market, option)


def take_level(
    market: Market, series: Series, order: Order, contracts: int, how: Execution | None = None
) -> int:
    """Execute against the best price on the other side. Returns that price, or 0 if it is out of reach."""
    option, contra = series.option, series.against(order.side)
    if option.book_match:
        price = contra.best_resting()
        level = contra.level(price)
    elif conditions.book_match_needed(series, order):
        return 0
    else:
        price, level = contra.price, None
    if price == contra.none or not can_trade(series, order.side, order.price, price):
        return 0
    small_order = order.size <= option.rules.small_order_size
    for resting, size in allocation.at_price(option, contracts, level, contra.quotes_at(price), small_order):
        kind = how or ("book_match" if isinstance(resting, Order) else "auto_x")
        if not match(market, series, resting, order, size, trade_price(series, resting, order), kind):
            break
    return price
