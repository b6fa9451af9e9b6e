"""Who ranks before a party that is about to trade, and could have had those contracts.

The usual roads take orders in priority already. This is for the books that they would not expect: one that is
crossed, or where orders wait off the book on the party's own side.
"""

from collections.abc import Iterable, Iterator
from heapq import merge
from operator import attrgetter

from engine.execution import conditions
from engine.execution.pricing import trade_price
from engine.model.book import BookSide
from engine.model.market import Series
from engine.model.orders import Interest, Order


def oldest_waiting(side: BookSide) -> Iterable[Order]:
    """Pending market orders and exposed orders."""
    return merge(side.market.values(), side.exposed.values(), key=attrgetter("sequence"))


def waiting_for(series: Series, side: BookSide, other: Interest) -> Iterable[Order]:
    """As `oldest_waiting`, but with no market orders if they have no price with this party."""
    if (
        side.market
        and other.price is not None
        and trade_price(series, next(iter(side.market.values())), other)
    ):
        return oldest_waiting(side)
    return side.exposed.values()


def standby_ahead(side: BookSide, price: int, contra_limit: int | None) -> list[Order]:
    """The standby orders that are better than a price and reach a limit, by price and time."""

    def reaches(limit: int) -> bool:
        return side.better(limit, price) and not (contra_limit and side.better(contra_limit, limit))

    if not reaches(side.standby_limit):
        return []
    return sorted((o for o in side.standby.values() if o.price is None or reaches(o.price)), key=side.rank)


def customer_ahead(series: Series, party: Interest, price: int) -> Order | None:
    """Rule 1014(g): the displayed customer order that goes before a professional, at this trade price."""
    if party.capacity == "customer":
        return None
    side, limit = series.side(party.side), party.booked_at or party.price
    customer = side.customer_at(limit) if limit else None
    if customer is None and isinstance(party, Order) and party.place != "book":
        # A better limit that was never displayed does not pass a customer who is booked at the price.
        return side.customer_at(price, manual=False)
    return customer


def order_ahead(series: Series, party: Interest, other: Interest, first: bool) -> tuple[Order, int] | None:
    """One with a better price or an earlier claim, and its price. `first` is whether the party rests."""
    for order in _ranked_ahead(series, party, other):
        if order is not party and _suits(order, other):
            price = trade_price(series, order, other) if first else trade_price(series, other, order)
            # A customer cannot step in for part of an all-or-none order.
            parties = (order, other) if is_whole(order) or is_whole(other) else (order,)
            if price and not any(customer_ahead(series, one, price) for one in parties):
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
    for order in waiting_for(series, side, other) if (option.engaged and matching) or not booked else ():
        if order.sequence < party.sequence:
            yield order
        elif waits or limit is None:
            break
        elif order.price is None or side.better(order.price, limit):
            yield order
    if limit is None or not executing(series, party, other):
        return
    ahead = standby_ahead(side, limit, other.price) if matching else []
    in_line = party.capacity == "customer" and not _is_hidden(party)
    for level in side.levels.values():
        if side.better(level.price, limit):
            ahead += (order for order in level.orders() if matching or not order.undisplayed)
            continue
        customer = next(iter(level.customers.values()), None) if level.price == limit else None
        if customer and (customer.sequence < party.sequence or not in_line):
            ahead.append(customer)
        break
    yield from sorted(
        (order for order in ahead if not waits or order.sequence < party.sequence), key=side.rank
    )


def _is_hidden(party: Interest) -> bool:
    return isinstance(party, Order) and (party.undisplayed or party.place == "standby")


def executing(series: Series, *parties: Interest) -> bool:
    """Whether booked orders can trade now. A quote sweeps even a crossed book."""
    sweep = not all(isinstance(party, Order) for party in parties)
    return series.option.engaged and (sweep or not conditions.crossed(series))
