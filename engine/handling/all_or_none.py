"""An all-or-none order takes liquidity only if it can be filled whole at the NBBO (Rule 1066(c)(4))."""

from engine.execution import allocation, conditions, protection, self_trade
from engine.execution.pricing import can_trade, trade_price
from engine.execution.priority import customer_ahead, standby_ahead
from engine.execution.trading import execute, step_in
from engine.handling import auto_x, standby, waiting
from engine.model.market import Market, Series
from engine.model.orders import Interest, Order

Plan = list[tuple[Interest, int, int]]  # whom it trades with, the size and the price


def take(market: Market, series: Series, order: Order) -> None:
    contra = series.against(order.side)
    auto_x.give_way(market, series, order)
    while order.open:  # more than once only if another order went first, or a self-trade was prevented
        plan = _plan(series, order) if series.option.engaged and not conditions.crossed(series) else None
        # Booked customers share it by time, which they could not do by stepping in for a waiting order.
        for_customers = plan and plan[0][0] is contra.customer_at(plan[0][2])
        if (contra.market or contra.exposed) and not for_customers and waiting.meet(market, series, order):
            continue
        if plan is None or any(customer_ahead(series, order, price) for _, _, price in plan):
            return
        if _better_ones_take(market, series, order):
            continue
        if not (
            any(step_in(market, series, other, order, price) for other, _, price in plan)
            or self_trade.prevent_any(market, series, (other for other, _, _ in plan), order)
        ):
            for other, size, price in plan:
                execute(market, series, other, order, size, price, auto_x.how(order, other))
        protection.enforce(market)


def _better_ones_take(market: Market, series: Series, order: Order) -> bool:
    """Those with a better limit go first. One that needs several parties could not step in."""
    reports = market.last_report_id
    for other in standby_ahead(series.side(order.side), order.price, None) if order.price else ():
        if other.all_or_none:
            take(market, series, other)
    return market.last_report_id != reports


def _plan(series: Series, order: Order) -> Plan | None:
    """The trades that fill it, in priority. None if nothing does."""
    option, contra = series.option, series.against(order.side)
    needed = order.open
    plan: Plan = []
    used: set[int] = set()
    # Nothing behind the disseminated price counts, but standby orders at that price do.
    behind = contra.price - contra.sign if contra.size else contra.none
    prices = [price for price, _ in contra.depth() if contra.better(price, behind)]
    for level_price in [*prices, behind]:
        for other in standby_ahead(contra, level_price, order.price) if option.book_match else ():
            price = 0 if other.id in used else standby.price_with(series, other, order, needed, level_price)
            if price and needed:
                plan.append((other, min(needed, other.open), price))
                needed -= plan[-1][1]
                used.update(other.linked or (other.id,))
        if not needed:
            return plan
        if level_price == behind or not can_trade(series, order.side, order.price, level_price):
            break
        level = contra.level(level_price)
        if level is not None and not option.book_match:
            if level.size:
                break
            level = None
        for resting, size in allocation.at_price(option, needed, level, contra.quotes_at(level_price), order):
            plan.append((resting, size, trade_price(series, resting, order)))
            needed -= size
        if not all(price for _, _, price in plan):
            break
        if not needed:
            return plan
    # Smaller orders that rank first are passed over if they leave it a remainder that nothing fits.
    for other in standby_ahead(contra, behind, order.price) if option.book_match else ():
        price = standby.price_with(series, other, order, order.open, behind)
        if price and other.open == order.open and not customer_ahead(series, other, price):
            return [(other, order.open, price)]
    return None
