"""What one request follows at one source of prices, and what its session was last told."""

from collections.abc import Callable

from engine.model.book import BookSide
from engine.model.market import Series, StockTrade
from gateway.fix.decode.requests import MarketData, SeriesStatus
from gateway.fix.decode.sources import NBBO, OUR_EXCHANGE, OURS, STOCK, spellings
from gateway.fix.encode import market_data
from gateway.fix.encode.market_data import VOLUME, Best, Book, Figures
from gateway.fix.encode.values import Message
from gateway.fix.fields import SOH
from gateway.fix.instruments import is_series
from gateway.session.outbound import Outbound
from gateway.venue import depth

BID, OFFER, TRADE = "0", "1", "2"  # MDEntryType(269)
FIGURES: dict[str, Callable[[Series], int | None]] = {
    "4": lambda series: series.opening and series.opening[0],
    "5": lambda series: series.close,
    "7": lambda series: series.high,
    "8": lambda series: series.low,
    VOLUME: lambda series: series.volume,
}


def types_of(source: str) -> tuple[str, ...]:
    """The entry types that it has."""
    return {OURS: (BID, OFFER, TRADE, *FIGURES), STOCK: (TRADE,)}.get(source, (BID, OFFER))


class Subscription:
    """To our own market. With no entry types, it is for status alone."""

    def __init__(
        self, outbound: Outbound, route: str, request: MarketData | SeriesStatus, out: list[Message]
    ) -> None:
        self.outbound = outbound
        self.route = route
        self.source = OURS
        self.is_data = isinstance(request, MarketData)
        data = request if isinstance(request, MarketData) else MarketData("", "")
        self.head = f"{route}{262 if self.is_data else 324}={request.request_id}"
        self.bids, self.offers, self.trades = [kind in data.types for kind in (BID, OFFER, TRADE)]
        self.last_trade = data.last_trade
        self.depth = data.depth
        self.full_refresh = data.full_refresh
        self.by_book = data.full_refresh or data.depth > 1
        self.figure_types = [kind for kind in FIGURES if kind in data.types]
        self.after_command = self.by_book or bool(self.figure_types)  # it is told once a command has ended
        self.batched = outbound.market_data == "batched"
        self.plain = self.bids and self.offers and not self.by_book and not self.batched
        self.wholes = {target for target, _ in request.targets if not is_series(target)}  # options, stocks
        self.symbols: list[str] = []
        self.books: dict[str, Book] = {}  # as it was last told them
        self.told_figures: dict[str, Figures] = {}
        self.printed: dict[str, list[str]] = {}  # trades that wait for a full refresh
        self.batch: list[str] = []
        self.out = out  # what waits to be sent, shared with the session's other subscriptions

    def book(self, series: Series) -> Book:
        bids, offers = depth.displayed(series, self.depth)
        return bids if self.bids else (), offers if self.offers else ()

    def figures(self, series: Series) -> Figures:
        return {kind: value for kind in self.figure_types if (value := FIGURES[kind](series))}

    def snapshot(self, series: Series, named: str, book: Book, time: int) -> Message:
        version, trades = self.outbound.version, self.printed.pop(series.symbol, [])
        if self.last_trade and not trades and series.last is not None:
            trades = [market_data.trade_in_snapshot(series.last, series.last_size)]
        entries = market_data.book_in_snapshot(series.symbol, book, self.depth > 1, version) + trades
        if self.figure_types:
            entries += market_data.figures_in_snapshot(self.figures(series))
        return market_data.snapshot(self.head, named, entries, time, version)

    def begin(self, series: Series, named: str, time: int) -> Message:
        book = self.book(series)
        if self.after_command:
            self.books[series.symbol], self.told_figures[series.symbol] = book, self.figures(series)
        return self.snapshot(series, named, book, time)

    def changes(self, series: Series, time: int) -> Message | list[str]:
        """Since it was last told: a whole snapshot, or the entries of an increment, if any."""
        symbol, figures = series.symbol, self.figures(series)
        before, told = self.books[symbol], self.told_figures[symbol]
        after = self.book(series) if self.by_book else before
        if after == before and figures == told and symbol not in self.printed:
            return []
        self.books[symbol], self.told_figures[symbol] = after, figures
        if self.full_refresh:
            return self.snapshot(series, f"55={symbol}", after, time)
        return market_data.depth_entries(symbol, before, after) + market_data.figure_entries(
            symbol, told, figures
        )


class QuoteSubscription(Subscription):
    """To an away exchange's quote, or to the NBBO."""

    def __init__(
        self, outbound: Outbound, route: str, request: MarketData, out: list[Message], source: str
    ) -> None:
        super().__init__(outbound, route, request, out)
        self.source, self.figure_types = source, []
        self.by_book = self.after_command = True
        self.plain = self.trades = False
        self._field, self._names = f"{SOH}207={source}", spellings(source)
        self._told: dict[str, tuple[Best, Best]] = {}

    def begin(self, series: Series, named: str, time: int) -> Message:
        self._told[series.symbol] = sides = self._sides(series)
        entries = market_data.quote_in_snapshot(sides)
        return market_data.snapshot(self.head, named, entries, time, self.outbound.version, self._field)

    def changes(self, series: Series, time: int) -> Message | list[str]:
        symbol = series.symbol
        before, after = self._told[symbol], self._sides(series)
        if after == before:
            return []
        if self.full_refresh:
            return self.begin(series, f"55={symbol}", time)
        self._told[symbol] = after
        return market_data.quote_entries(f"55={symbol}{self._field}", before, after)

    def _sides(self, series: Series) -> tuple[Best, Best]:
        ours = series.disseminated
        return (
            self._best(series.bids, *ours[:2]) if self.bids else None,
            self._best(series.offers, *ours[2:]) if self.offers else None,
        )

    def _best(self, side: BookSide, price: int, size: int) -> Best:
        if self.source != NBBO:
            return next(
                ((*side.away_quotes[one], one) for one in self._names if one in side.away_quotes), None
            )
        # At one price the largest size is shown. Of equal ones, ours, and then the first by name.
        quotes = [(price, size, OUR_EXCHANGE)] if size else []
        quotes += sorted((*quote, name) for name, quote in side.away_quotes.items() if quote[0] == side.away)
        return max(quotes, key=lambda one: (side.sign * one[0], one[1]), default=None)


class StockSubscription(Subscription):
    def __init__(self, outbound: Outbound, route: str, request: MarketData, out: list[Message]) -> None:
        super().__init__(outbound, route, request, out)
        self.source, self.after_command, self.wholes = STOCK, False, set()

    def last_price(self, ticker: str, trade: StockTrade | None, time: int) -> Message:
        entries = [market_data.stock_in_snapshot(trade)] if trade else []
        return market_data.snapshot(
            self.head, f"55={ticker}", entries, time, self.outbound.version, f"{SOH}167=CS"
        )
