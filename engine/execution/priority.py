"""Who ranks before a party that is about to trade, and could have had those contracts.

The usual roads take orders in priority already. This is for the books that they would not expect: one that is
crossed, or where orders wait off the book on the party's own side.
"""

from collections.abc import Iterable, Iterator
from heapq import merge
from operator import attrgetter

from engine.execution.pricing import trade_price
from engine.model.book import BookSide
from engine.model.market import Series
from engine.model.orders import Interest, Order


def oldest_waiting(side: BookSide) -> Iterable[Order]:
    """Pending market orders and exposed orders."""
    return merge(side.market.values(), side.exposed.values(), key=attrgetter("sequence"))


def standby_ahead(side: BookSide, price: int, contra_limit: int | None) -> list[Order]:
    """The standby orders that are better than a price and reach a limit, by price and time."""

    def reaches(limit: int) -> bool:
        return side.better(limit, price) and not (contra_limit and side.better(contra_limit, limit))

    if not reaches(side.standby_limit):
        return []
    return sorted((o for o in side.standby.values() if o.price is None or reaches(o.price)), key=side.rank)


def customer_ahead(series: Series, party: Interest, price: int) -> Order | None:
    """The displayed customer order that would be passed by a trade at this price (Rule 1014(g))."""
    side = series.side(party.side)
    if party.capacity != "customer":
        return side.customer_at(price)
    if isinstance(party, Order) and party.price is not None:
        hidden = party.undisplayed or party.place == "standby"
        if hidden or party.place == "exposed":
            customer = side.customer_at(party.price)
            if customer is not None and (hidden or customer.sequence < party.sequence):
                return customer
    return None


def order_ahead(series: Series, party: Interest, other: Interest, first: bool) -> tuple[Order, int] | None:
    """One with a better price or an earlier claim, and its price. `first` is whether the party rests."""
    for order in _ranked_ahead(series, party, other):
        if order is not party and _suits(order, other):
            price = trade_price(series, order, other) if first else trade_price(series, other, order)
            # A customer cannot step in for part of an all-or-none order, or while the book is not executing.
            alone = is_whole(order) or is_whole(other) or not series.option.engaged
            if price and not (alone and any(customer_ahead(series, one, price) for one in (order, other))):
                return order, price
    return None


def is_whole(party: Interest) -> bool:
    return isinstance(party, Order) and party.all_or_none


def _suits(order: Order, other: Interest) -> bool:
    if (order.all_or_none and order.open > other.open) or (is_whole(other) and other.open > order.open):
        return False
    return not (isinstance(other, Order) and other.id in order.linked) and bool(order.price or other.price)


def _ranked_ahead(series: Series, party: Interest, other: Interest) -> Iterator[Order]:
    option, side, limit = series.option, series.side(party.side), party.booked_at or party.price
    waits = isinstance(party, Order) and party.place in ("market", "exposed")
    matching = option.book_match or not isinstance(other, Order)
    booked = isinstance(other, Order) and other.place == "book"
    for order in oldest_waiting(side) if (option.engaged and matching) or not booked else ():
        if order.sequence < party.sequence:
            yield order
        elif waits or limit is None:
            break
        elif order.price is None or side.better(order.price, limit):
            yield order
    if limit is None or not option.engaged:
        return
    better = standby_ahead(side, limit, other.price) if matching else []
    for level in side.levels.values():
        if not side.better(level.price, limit):
            break
        better += (order for order in level.orders() if matching or not order.undisplayed)
    yield from sorted(better, key=side.rank)
