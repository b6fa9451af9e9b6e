"""Who ranks before a party that is about to trade, and could have had those contracts.

The usual roads take orders in priority already. This is for the books that they would not expect: one that is
crossed, or where orders wait off the book on the party's own side.
"""

from collections.abc import Iterable
from heapq import merge
from operator import attrgetter

from engine.execution import collar
from engine.execution.pricing import trade_price
from engine.model.book import BookSide
from engine.model.market import Series
from engine.model.orders import Interest, Order


def oldest_waiting(side: BookSide) -> Iterable[Order]:
    """Pending market orders and exposed orders."""
    return merge(side.market.values(), side.exposed.values(), key=attrgetter("sequence"))


def is_whole(party: Interest) -> bool:
    return isinstance(party, Order) and party.all_or_none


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


def first_in_line(
    series: Series, party: Interest, other: Interest, price: int, first: bool
) -> tuple[Interest, int]:
    """Who has this trade on the party's side, and at what price. `first` is whether that side rests.

    The oldest pending or exposed order that could have it holds back all that came after it, but for a
    displayed price that it cannot match. The rest go by price, and then displayed customers by time.
    """
    option, side = series.option, series.side(party.side)
    matching = option.book_match or not isinstance(other, Order)
    booked = isinstance(other, Order) and other.place == "book"
    waits = isinstance(party, Order) and party.place in ("market", "exposed")
    head, at, oldest = party, price, party if waits else None
    if (side.market or side.exposed) and ((option.engaged and matching) or not booked):
        priced = other.price is not None and collar.allows(series, party.side, price)
        for order in oldest_waiting(side) if priced else side.exposed.values():
            if waits and order.sequence >= party.sequence:
                break
            if found := _price_in_his_place(series, order, other, price, first):
                oldest = order
                if order.sequence < party.sequence or not _keeps_place(side, party, order):
                    head, at = order, found
                break
    for rival in _resting_ahead(series, head, other, price, matching) if option.engaged else ():
        if not (found := _price_in_his_place(series, rival, other, price, first)):
            continue
        in_reach = _can_pay(series, oldest or head, found)
        if not in_reach and _is_displayed(rival) and not side.better(found, series.side(other.side).price):
            return rival, found  # unless our market is crossed, the other party is owed what we display
        if head.price is None or (oldest is not None and oldest.sequence < rival.sequence):
            continue
        if in_reach or oldest is None or oldest.price is None or _is_displayed(rival):
            return rival, found
        # An undisplayed price must not put the trade out of an exposed order's reach.
        if not customer_ahead(series, rival, price):
            return rival, price
    return head, at


def _can_pay(series: Series, party: Interest, price: int) -> bool:
    if party.price is None:
        return collar.allows(series, party.side, price)
    return not series.side(party.side).better(price, party.price)


def _price_in_his_place(series: Series, rival: Interest, other: Interest, price: int, first: bool) -> int:
    """0 if he could not have the trade. The other party never loses by the change."""
    side, limit = series.side(rival.side), rival.booked_at or rival.price
    if (is_whole(rival) and rival.open > other.open) or (is_whole(other) and other.open > rival.open):
        return 0
    if isinstance(rival, Order) and isinstance(other, Order) and other.id in rival.linked:
        return 0
    if other.price is None if limit is None else side.better(price, limit):
        return 0
    contra, facing = series.against(rival.side), other.booked_at or other.price
    if is_whole(rival) and facing and contra.better(contra.price, facing):
        return 0  # it trades only at the NBBO
    own = trade_price(series, rival, other) if first else trade_price(series, other, rival)
    for at in (own, price) if own and side.better(own, price) else (price,):
        # A customer cannot step in for part of an all-or-none order, and only a displayed price can cost the
        # other party his trade.
        keeps_other = is_whole(rival) or is_whole(other) or not (at == price or _is_displayed(rival))
        if customer_ahead(series, rival, at) or (keeps_other and customer_ahead(series, other, at)):
            continue
        if limit is not None or collar.allows(series, rival.side, at):
            return at
    return 0


def _keeps_place(side: BookSide, party: Interest, later: Order) -> bool:
    """Against a pending or exposed order that came after him."""
    limit = party.booked_at or party.price
    if limit is None or later.price is None:
        return limit is None
    return _in_line(party) if limit == later.price else side.better(limit, later.price)


def _resting_ahead(
    series: Series, party: Interest, other: Interest, price: int, matching: bool
) -> list[Interest]:
    """Those that beat his limit, or failing that the trade's price, and a displayed customer at it."""
    side, limit = series.side(party.side), party.booked_at or party.price or price
    ahead: list[Interest] = [*standby_ahead(side, limit, other.price)] if matching else []
    if isinstance(other, Order):  # two quotes wait for the counting period
        ahead += (quote for quote in side.quotes.values() if quote.open and side.better(quote.price, limit))
    for level in side.levels.values():
        if side.better(level.price, limit):
            ahead += (order for order in level.orders() if matching or not order.undisplayed)
            continue
        for customer in level.customers.values() if level.price == limit else ():
            if _in_line(party) and customer.sequence >= party.sequence:
                break
            if not is_whole(other) or customer.open >= other.open:
                ahead.append(customer)
                break
        break
    return sorted(ahead, key=side.rank)


def _is_displayed(party: Interest) -> bool:
    return not isinstance(party, Order) or (party.place == "book" and not party.undisplayed)


def _in_line(party: Interest) -> bool:
    """Whether he ranks by time among the displayed customers at his price."""
    hidden = isinstance(party, Order) and (party.undisplayed or party.contingent)
    return party.capacity == "customer" and not hidden
