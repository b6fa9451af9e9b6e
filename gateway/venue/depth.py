"""A series' displayed size by price, for subscribers that want more than the top of the book."""

from itertools import islice

from engine.model.book import BookSide
from engine.model.commands import AwayQuotes, Command, MassQuote, QuoteFor
from engine.model.events import Event, Switched
from engine.model.market import Series
from gateway.fix.encode.market_data import Book, Levels


def displayed(series: Series, depth: int) -> Book:
    bid, bid_size, offer, offer_size = series.disseminated
    if depth > 1 and series.state == "open":
        return _levels(series.bids, depth), _levels(series.offers, depth)
    return ((bid, bid_size),) if bid_size else (), ((offer, offer_size),) if offer_size else ()


def _levels(side: BookSide, depth: int) -> Levels:
    sizes = dict(islice(((level.price, level.size) for level in side.levels.values() if level.size), depth))
    for quote in side.quotes.values():
        if quote.open:
            sizes[quote.price] = sizes.get(quote.price, 0) + quote.open
    return tuple(sorted(sizes.items(), reverse=side.side == "buy")[:depth])


def touched(command: Command, events: list[Event]) -> dict[str, None] | None:
    """The series whose depth a command may have changed, or None for any. No event tells of that itself."""
    symbols: list[str] = []
    if isinstance(command, MassQuote):
        symbols += [entry.series for entry in command.entries]
    elif isinstance(command, QuoteFor):
        symbols.append(command.entry.series)
    elif isinstance(command, AwayQuotes):
        symbols.append(command.series)
    for event in events:
        if isinstance(event, Switched):
            return None
        about = getattr(getattr(event, "order", event), "series", ())
        symbols += (about,) if isinstance(about, str) else about
    return dict.fromkeys(symbols)
