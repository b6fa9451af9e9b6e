"""A limit off the increment is manual, and is displayed inside itself (Rule 1080(c)(iv)(F))."""

from engine.execution import conditions
from engine.handling import waiting
from engine.model.market import Market, Series
from engine.model.orders import Order
from engine.model.prices import dollars


def hold(market: Market, series: Series, order: Order) -> None:
    assert order.price is not None
    is_open, contra = series.state == "open", series.against(order.side)
    marketable = is_open and conditions.marketable(series, order)
    off_nbbo = marketable and order.capacity != "customer" and not conditions.at_nbbo(series, order)
    why = conditions.record(order, "FE" if off_nbbo else "F")
    if conditions.cancelled_if_immediate(market, order, why):
        return
    if off_nbbo and conditions.cancelled_if_professional(market, series, order, why):
        return
    price = series.option.rules.inside(order.price, order.side)
    never_displayed = order.contingent or order.undisplayed
    if never_displayed or not price or (is_open and not contra.better(price, contra.national())):
        conditions.hand_to_specialist(market, series, order, "specialist", why)
        return
    order.booked_at = price
    conditions.hand_to_specialist(
        market, series, order, "book", f"{why}, so it is booked at {dollars(price)}"
    )
    while is_open and order.open and not order.post_only and waiting.meet(market, series, order):
        pass
