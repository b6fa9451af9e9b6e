"""An all-or-none order takes liquidity only if it can be filled whole at the NBBO (Rule 1066(c)(4))."""

from engine.execution import conditions
from engine.execution.trading import can_trade, customer_ahead, execute
from engine.handling import auto_x, standby, waiting
from engine.model.market import Market, Series
from engine.model.orders import Order


def take(market: Market, series: Series, order: Order) -> None:
    contra = series.against(order.side)
    if (contra.market or contra.exposed) and waiting.meet(market, series, order):
        return
    if conditions.crossed(series) or not series.option.engaged:
        return
    best = contra.best_resting()
    if best != contra.none and customer_ahead(series, order, best):
        return
    plan = _plan(series, order)
    if plan is None:
        return
    reserved = sum(size for _, size, _ in plan)
    while order.open > reserved:
        reached = auto_x.take_level(market, series, order, order.open - reserved)
        assert reached, "the plan counted only what can be reached"
    for other, size, price in plan:
        execute(market, series, other, order, size, price, "book_match")


def _plan(series: Series, order: Order) -> list[tuple[Order, int, int]] | None:
    """The standby orders, with size and price, that fill it together with the book. None if nothing does."""
    contra, book_match = series.against(order.side), series.option.book_match
    needed = order.open
    plan: list[tuple[Order, int, int]] = []
    used: set[int] = set()
    # Nothing behind the disseminated price counts, but standby orders at that price do.
    behind = contra.price - contra.sign if contra.size else contra.none
    depth = [(price, size) for price, size in contra.depth() if contra.better(price, behind)]
    for level_price, size in [*depth, (behind, 0)]:
        limit = contra.standby_limit
        in_reach = contra.better(limit, level_price) and not contra.better(order.price or limit, limit)
        for other in contra.standby.values() if book_match and in_reach else ():
            price = 0 if other.id in used else standby.price_with(series, other, order, needed, level_price)
            if price and needed:
                plan.append((other, min(needed, other.open), price))
                needed -= plan[-1][1]
                used.update(other.linked or (other.id,))
        if not needed:
            return plan
        if not size or not can_trade(series, order.side, order.price, level_price):
            break
        level = contra.level(level_price)
        if level is not None and not book_match:
            if level.size:
                break
            size -= level.undisplayed_size
        if size >= needed:
            return plan
        needed -= size
    return None
