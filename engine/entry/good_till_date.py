"""Good-till-date orders: good till cancelled, until the close of the date given."""

from datetime import date

from engine.model.commands import NewOrder
from engine.model.market import Market
from engine.model.orders import Order
from engine.model.refusal import Refusal


def check(market: Market, terms: NewOrder) -> None:
    if terms.time_in_force != "good_till_date":
        raise Refusal("unsupported", "only a good-till-date order may have an expiry date")
    if terms.expires is None:
        raise Refusal("other", "a good-till-date order needs its date")
    if terms.expires < market.day:
        raise Refusal("too_late", f"the order is good till {terms.expires}, and today is {market.day}")


def why_over(order: Order, closed: date) -> str:
    """The cause, if the order does not outlast the close of this day."""
    return f"it was good till {order.expires}" if order.expires and order.expires <= closed else ""
