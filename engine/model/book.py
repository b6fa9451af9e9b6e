"""One side of a series: its orders, quotes and away quotes. It keeps them in order and knows no rule."""

from bisect import bisect_left, insort
from collections import OrderedDict
from collections.abc import Iterator
from itertools import chain, takewhile

from sortedcontainers import SortedDict

from engine.model.orders import Interest, Order, Quote
from engine.model.prices import NO_BID, NO_OFFER
from engine.model.terms import Side

Queue = dict[int, Order]  # by order id, oldest first

# A dict is half the size of an OrderedDict, but finding its first item slows as items leave the front.
_LONG_QUEUE = 64

# Most series never see an order, so empty containers are shared. Each is replaced before it is added to.
NO_ORDERS: Queue = {}
_NO_LEVELS: "SortedDict[int, Level]" = SortedDict()
_NO_STOPS: list[tuple[int, int, Order]] = []
_NO_AWAY: dict[str, tuple[int, int]] = {}
_NO_LIMITS: dict[int, int] = {}


def enqueue(queue: Queue, order: Order) -> Queue:
    if not queue:
        return {order.id: order}
    if queue[next(reversed(queue))].sequence > order.sequence:
        later = list(takewhile(lambda other: other.sequence > order.sequence, reversed(queue.values())))
        queue[order.id] = order
        for other in reversed(later):
            queue[other.id] = queue.pop(other.id)
    else:
        queue[order.id] = order
    return OrderedDict(queue) if len(queue) == _LONG_QUEUE and type(queue) is dict else queue


class Level:
    """The booked orders at one price."""

    __slots__ = (
        "customers",
        "manual_size",
        "price",
        "professionals",
        "size",
        "undisplayed",
        "undisplayed_size",
    )

    def __init__(self, price: int) -> None:
        self.price = price
        self.size = 0  # displayed
        self.manual_size = 0  # the part of `size` that was marketable, and went to the specialist
        self.undisplayed_size = 0
        self.customers = self.professionals = self.undisplayed = NO_ORDERS

    def orders(self) -> Iterator[Order]:
        return chain(self.customers.values(), self.professionals.values(), self.undisplayed.values())


class BookSide:
    __slots__ = (
        "away",
        "away_quotes",
        "exposed",
        "first",
        "held",
        "last_quoted",
        "levels",
        "market",
        "market_size",
        "none",
        "price",
        "quotes",
        "side",
        "sign",
        "size",
        "standby",
        "standby_limit",
        "standby_limits",
        "stops",
        "traded",
    )

    def __init__(self, side: Side) -> None:
        self.side: Side = side
        self.sign = 1 if side == "buy" else -1  # a higher sign * price is a better price
        self.none = NO_BID if side == "buy" else NO_OFFER
        self.levels = _NO_LEVELS  # by -sign * price, so the best comes first
        self.first: Level | None = None
        self.quotes: dict[str, Quote] = {}
        self.last_quoted: int | None = None  # the best quote, or what that last was; 0 for a zero bid
        self.price = self.none  # the best displayed price and its size
        self.size = 0
        self.away_quotes = _NO_AWAY  # price and size, by exchange
        self.away = self.none
        self.market = NO_ORDERS
        self.market_size = 0
        self.exposed = NO_ORDERS
        self.standby = NO_ORDERS
        self.standby_limits = _NO_LIMITS  # how many have each limit
        self.standby_limit = self.none  # the best of them, so that those out of reach cost nothing
        self.held = NO_ORDERS  # for the close or for the specialist
        self.stops = _NO_STOPS  # the first to be elected comes first
        self.traded = self.none  # the furthest trade towards the stops since they were last looked at

    # Prices

    def better(self, price: int, than: int) -> bool:
        return price > than if self.sign > 0 else price < than

    def best(self, one: int, other: int) -> int:
        return one if (one > other) == (self.sign > 0) else other

    def national(self) -> int:
        """This side of the NBBO."""
        return self.best(self.price, self.away)

    def firm_price(self, manual_to: int, without: object = None) -> int:
        """The best displayed price, leaving out one quote, and manual orders that are better than a price."""
        price = self.none
        for quote in self.quotes.values():
            if quote.open and quote is not without:
                price = self.best(price, quote.price)
        for level in self.levels.values():
            if level.size > (level.manual_size if self.better(level.price, manual_to) else 0):
                return self.best(price, level.price)
        return price

    def rest_of_national(self, manual_to: int | None = None, without: object = None) -> int:
        """As `firm_price`, with the away markets. By default no manual order counts."""
        return self.best(self.away, self.firm_price(self.none if manual_to is None else manual_to, without))

    def best_resting(self) -> int:
        """The best price of a quote or a booked order, displayed or not."""
        first = self.first
        return self.price if first is None else self.best(self.price, first.price)

    def best_quote(self) -> int:
        price = self.none
        for quote in self.quotes.values():
            if quote.open:
                price = self.best(price, quote.price)
        return price

    def quotes_at(self, price: int) -> list[Quote]:
        return [quote for quote in self.quotes.values() if quote.open and quote.price == price]

    def level(self, price: int) -> Level | None:
        return self.levels.get(-self.sign * price)

    def depth(self) -> list[tuple[int, int]]:
        """Each price with all the size there, displayed or not, best first."""
        sizes = {level.price: level.size + level.undisplayed_size for level in self.levels.values()}
        for quote in self.quotes.values():
            if quote.open:
                sizes[quote.price] = sizes.get(quote.price, 0) + quote.open
        return sorted(sizes.items(), reverse=self.sign > 0)

    def customer_at(self, price: int, manual: bool = True) -> Order | None:
        """The first displayed customer order at this price or better. `manual` counts marketable ones."""
        level = self.first
        if level is None or self.better(price, level.price) or (level.price == price and not level.customers):
            return None
        for level in self.levels.values():
            if self.better(price, level.price):
                break
            for order in level.customers.values():
                if manual or order.booked_at or not order.manual:
                    return order
        return None

    def rank(self, order: Interest) -> tuple[int, bool, bool, int]:
        """To sort orders by: price, then display, then customers, then time."""
        price = -NO_OFFER if order.price is None else -self.sign * (order.booked_at or order.price)
        hidden = isinstance(order, Order) and (order.undisplayed or order.place != "book")
        return price, hidden, not hidden and order.capacity != "customer", order.sequence

    def orders(self) -> list[Order]:
        """Every order here, wherever it waits."""
        return [
            *self.market.values(),
            *(order for level in self.levels.values() for order in level.orders()),
            *self.exposed.values(),
            *self.standby.values(),
            *(order for _, _, order in self.stops),
            *self.held.values(),
        ]

    def requote(self, quote: Quote) -> None:
        quotes = self.quotes
        quotes[quote.member] = quote
        if quote.open and self.first is None and len(quotes) == 1:  # it is all that there is
            self.price = self.last_quoted = quote.price
            self.size = quote.open
        else:
            self.refresh()

    def refresh(self) -> None:
        """Work out the best displayed price again. Whoever changes a quote calls this."""
        price, size, buying = self.none, 0, self.sign > 0
        for quote in self.quotes.values():
            if quote.open:
                quoted = quote.price
                if quoted == price:
                    size += quote.open
                elif (quoted > price) is buying:
                    price, size = quoted, quote.open
        if size:
            self.last_quoted = price
        level = self.first
        if level is not None and not level.size:
            level = next((level for level in self.levels.values() if level.size), None)
        if level is not None:
            if level.price == price:
                size += level.size
            elif (level.price > price) is buying:
                price, size = level.price, level.size
        self.price, self.size = price, size

    def set_away(self, exchange: str, price: int, size: int) -> None:
        if size and price:
            self.away_quotes = self.away_quotes or {}
            self.away_quotes[exchange] = (price, size)
        else:
            self.away_quotes.pop(exchange, None)
        self.away = self.none
        for quoted, _ in self.away_quotes.values():
            self.away = self.best(self.away, quoted)

    # Booked orders

    def book(self, order: Order) -> None:
        price = order.booked_at or order.price
        assert price is not None
        rank = -self.sign * price
        level = self.levels.get(rank)
        if level is None:
            if self.levels is _NO_LEVELS:
                self.levels = SortedDict()
            level = self.levels[rank] = Level(price)
            if self.first is None or rank < -self.sign * self.first.price:
                self.first = level
        size = order.open
        if order.undisplayed:
            level.undisplayed = enqueue(level.undisplayed, order)
            level.undisplayed_size += size
            return
        if order.capacity == "customer":
            level.customers = enqueue(level.customers, order)
        else:
            level.professionals = enqueue(level.professionals, order)
        level.size += size
        if order.manual and not order.booked_at:
            level.manual_size += size
        if price == self.price:
            self.size += size
        elif rank < -self.sign * self.price:
            self.price, self.size = price, size

    def unbook(self, order: Order, size: int) -> None:
        """Take contracts of an order off the book, and the order too if that is all of them."""
        price = order.booked_at or order.price
        assert price is not None
        rank = -self.sign * price
        level = self.levels[rank]
        if order.undisplayed:
            level.undisplayed_size -= size
            queue = level.undisplayed
        else:
            level.size -= size
            if order.manual and not order.booked_at:
                level.manual_size -= size
            queue = level.customers if order.capacity == "customer" else level.professionals
        if size == order.open:
            del queue[order.id]
            if not level.size and not level.undisplayed_size:
                del self.levels[rank]
                if level is self.first:
                    self.first = self.levels.peekitem(0)[1] if self.levels else None
        if price == self.price and not order.undisplayed:
            self.size -= size
            if not self.size:
                self.refresh()

    # Orders that wait off the book

    def hold(self, order: Order) -> None:
        if order.place == "market":
            self.market = enqueue(self.market, order)
            self.market_size += order.open
        elif order.place == "exposed":
            self.exposed = enqueue(self.exposed, order)
        elif order.place == "standby":
            self.standby = enqueue(self.standby, order)
            self._count_standby(order, 1)
        elif order.place == "stop":
            if not self.stops:
                self.stops, self.traded = [], self.none
            insort(self.stops, (*self._stop_rank(order), order))
        else:
            self.held = enqueue(self.held, order)

    def release(self, order: Order, size: int) -> None:
        """As `unbook`, for an order that waits off the book."""
        if order.place == "market":
            self.market_size -= size
        if size < order.open:
            return
        if order.place == "stop":
            del self.stops[bisect_left(self.stops, self._stop_rank(order))]
        else:
            queues = {"market": self.market, "exposed": self.exposed, "standby": self.standby}
            del queues.get(order.place, self.held)[order.id]
            if order.place == "standby":
                self._count_standby(order, -1)

    def _count_standby(self, order: Order, change: int) -> None:
        limits = self.standby_limits = self.standby_limits or {}
        limit = NO_BID + NO_OFFER - self.none if order.price is None else order.price  # it reaches anything
        limits[limit] = limits.get(limit, 0) + change
        if limits[limit]:
            self.standby_limit = self.best(self.standby_limit, limit)
        else:
            del limits[limit]
            if limit == self.standby_limit:
                self.standby_limit = (max if self.sign > 0 else min)(limits, default=self.none)

    def _stop_rank(self, order: Order) -> tuple[int, int]:
        assert order.stop is not None
        return self.sign * order.stop, order.sequence
