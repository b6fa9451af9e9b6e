"""Where the market has a template for options, a series is listed when somebody first names it."""

from collections.abc import Callable, Iterator

from engine.day.listing import check_room, listable
from engine.model import commands
from engine.model.events import Done, Event
from engine.model.market import Series
from engine.model.refusal import Refusal
from gateway.fix.decode import requests
from gateway.fix.instruments import is_series
from gateway.venue.sequencer import Sequencer


class NewSeries:
    def __init__(self, sequencer: Sequencer) -> None:
        self.takes_closes = False  # from the prices that name them: a simulated market needs a start
        self.on_listed: Callable[[list[Series]], None] = lambda _: None
        self._sequencer = sequencer

    def submit(self, command: commands.ListSeries, member: str = "", sequence: int = 0) -> list[Event]:
        """Whoever subscribes is told before anything else happens in them."""
        sequencer = self._sequencer
        events = sequencer.run(command, sequencer.catch_up_wholly(), member, sequence)
        if isinstance(events[-1], Done):
            self.on_listed([sequencer.market.series[symbol] for symbol in command.closes])
        sequencer.wake()
        return events

    def list_named(self, request: object) -> None:
        """Before it is carried out. Raises Refusal, but not for an entry that can be refused by itself."""
        sequencer = self._sequencer
        if sequencer.market.settings.template is None:
            return
        listed = sequencer.market.series
        new = {
            symbol: price for symbol, price in _named(request) if symbol not in listed and is_series(symbol)
        }
        if not new:
            return
        sequencer.catch_up()  # a new day may be due
        market, roots, closes = sequencer.market, set(), dict[str, int | None]()
        for symbol, price in new.items():
            try:
                roots.add(listable(market, symbol)[0])
            except Refusal:
                if not isinstance(request, commands.MassQuote):
                    raise
            else:
                is_close = self.takes_closes and 0 < (price or 0) <= market.settings.limits.price
                closes[symbol] = price if is_close else None
        if closes:
            check_room(market, len(closes), roots)
            self.submit(commands.ListSeries("", closes))


def _named(request: object) -> Iterator[tuple[str, int | None]]:
    """Each with the price that it is given, if any."""
    match request:
        case commands.NewOrder(legs=()):
            yield request.series, request.price
        case commands.NewOrder():
            yield from ((leg.symbol, None) for leg in request.legs)
        case commands.MassQuote():
            yield from ((entry.series, entry.bid or entry.offer) for entry in request.entries)
        case commands.OneCancelsOther() | commands.NewCross():
            for order in request.orders:
                yield from _named(order)
        case commands.OrderFor():
            yield from _named(request.order)
        case commands.QuoteFor():
            yield request.entry.series, request.entry.bid or request.entry.offer
        case commands.AwayQuotes():
            yield request.series, None
        case requests.MarketData() | requests.SeriesStatus():
            yield from ((target, None) for target, _ in request.targets)
