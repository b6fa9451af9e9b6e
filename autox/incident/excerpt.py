"""The part of a journal that bears on a story: the commands that reached some series, from some day on."""

from collections.abc import Collection, Iterator
from dataclasses import dataclass, field
from datetime import date

from msgspec.structs import replace

from engine import Market
from engine.model import commands as c
from engine.model.events import DayBegun, Event, QuotesTaken, Refused, Report
from engine.model.settings import MarketSettings, SeriesSettings
from gateway.journal.format import Record, Void
from gateway.journal.history import History
from gateway.journal.state import State

# These bear on every series.
_GENERAL = (
    c.Logon,
    c.Logoff,
    c.Restart,
    c.Kill,
    c.HoldRequests,
    c.PlayLinkage,
    c.Close,
    c.NextDay,
    c.Configure,
    c.Protect,
)


@dataclass(frozen=True)
class Entry:
    command: c.AnyCommand
    events: list[Event]
    series: frozenset[str]  # that it reached
    number: int


@dataclass
class Day:
    """How things stood as it began."""

    day: date
    time: int
    opens_at: int
    settings: MarketSettings
    seed: int
    closes: dict[str, int | None]
    standing: list[c.AnyCommand]  # that bring a new market to the same point
    entries: list[Entry] = field(default_factory=list)


def read_days(
    history: History, symbols: Collection[str], numbers: Collection[int]
) -> tuple[list[Day], dict[str, SeriesSettings]]:
    """For the options of these series, and these records. Also returns the terms of those options' series."""
    roots, state = {symbol[:-15] for symbol in symbols}, history.state_at(0)
    days: list[Day] = []
    terms: dict[str, SeriesSettings] = {}
    ours: dict[str, SeriesSettings] = {}
    printed: set[str] = set()  # the stocks whose further trades can open nothing
    for record, events in _whole(history, state, numbers):
        market, command = state.market, record.command
        if isinstance(command, Void):
            continue
        if isinstance(command, c.UnderlyingOpen):
            if command.symbol in printed and not events:
                continue
            printed |= set() if any(isinstance(event, Refused) for event in events) else {command.symbol}
        elif isinstance(command, c.UnderlyingHalt | c.NextDay | c.Configure | c.ListSeries):
            printed.clear()
        is_new_day = not days or any(isinstance(event, DayBegun) for event in events)
        if is_new_day or len(market.series) != len(terms) or isinstance(command, c.Configure):
            terms = {symbol: one.settings for symbol, one in market.series.items()}
            ours |= {symbol: one for symbol, one in terms.items() if symbol[:-15] in roots}
        reached = frozenset(one for one in _reached(market, command, events) if one[:-15] in roots)
        if days and (reached or record.number in numbers or isinstance(command, _GENERAL)):
            days[-1].entries.append(Entry(command, events, reached, record.number))
        if is_new_day:
            closes = {symbol: market.series[symbol].close for symbol in ours if symbol in market.series}
            standing: list[c.AnyCommand] = [
                c.Logon(name) for name, one in market.members.items() if one.connected
            ]
            standing += [
                c.Protect("", name, one.protection)
                for name, one in market.members.items()
                if one.protection != one.settings.quote_protection
            ]
            standing += [c.PlayLinkage("", market.linkage_mode)] * (market.linkage_mode != "off")
            standing += [c.HoldRequests("", name, True) for name in market.held]
            days.append(
                Day(market.day, market.now, market.opens_at, market.settings, market.seed, closes, standing)
            )
    return days, ours or dict(list(terms.items())[:1])  # a refused order may have named none


def _whole(history: History, state: State, numbers: Collection[int]) -> Iterator[tuple[Record, list[Event]]]:
    """A command that was taken in steps comes once, at its end. It keeps a number that is among these."""
    begun: tuple[Record, list[Event]] | None = None
    for record, events, *_ in history.run(state):
        if begun and isinstance(record.command, c.Continue):
            first, so_far = begun
            so_far += events
            begun = (first if first.number in numbers else replace(first, number=record.number)), so_far
            if not state.market.unfinished:
                begun[0].command.time = state.market.now
                yield begun
                begun = None
        elif state.market.unfinished and not begun:
            begun = record, list(events)
        else:
            yield record, events


def series_in(event: Event) -> Iterator[str]:
    if (order := getattr(event, "order", None)) is not None:
        yield from (leg.symbol for leg in order.legs) if order.legs else [order.series]
    elif isinstance(series := getattr(event, "series", ()), str):
        yield series
    else:
        yield from series


def _reached(market: Market, command: c.AnyCommand, events: list[Event]) -> Iterator[str]:
    for event in events:
        yield from series_in(event)
    terms = command.order if isinstance(command, c.Replace | c.OrderFor) else command
    for part in getattr(terms, "entries", None) or getattr(terms, "orders", [getattr(terms, "entry", terms)]):
        yield getattr(part, "series", "")
    name = getattr(command, "symbol", "") or getattr(command, "option", "") or getattr(command, "target", "")
    if name in market.series:
        yield name
    elif isinstance(command, c.ResetProtection) and not name:
        yield from market.series
    elif not isinstance(command, c.Kill | c.HoldRequests | c.MassCancel):
        for option in (*market.by_underlying.get(name, ()), *filter(None, [market.options.get(name)])):
            yield from option.series


def parts_of(entry: Entry, symbols: Collection[str]) -> Iterator[c.AnyCommand]:
    """Its command, as pieces that each have a step, without what concerns only other series."""
    command, reached = entry.command, [symbol for symbol in symbols if symbol in entry.series]
    match command:
        case c.Tick() | c.SkipTimer() | c.ListSeries() | c.DontKnow():
            yield from [c.Tick()] if reached else []
        case c.MassQuote():
            refused = {
                one.index for event in entry.events if isinstance(event, QuotesTaken) for one in event.refused
            }
            for index, one in enumerate(command.entries):
                if one.series in symbols and index not in refused:
                    yield replace(command, entries=[one])
        case c.CancelQuotes():
            yield from (
                c.MassQuote(command.member, "", [c.QuoteEntry("", one, 0, 0, 0, 0)]) for one in reached
            )
        case c.MassCancel():
            yield from (replace(command, target=one, scope="any") for one in reached)
        case c.AwayQuotes() if reached:
            for exchange in dict.fromkeys(quote.exchange for quote in command.quotes):
                yield replace(
                    command, quotes=tuple(one for one in command.quotes if one.exchange == exchange)
                )
        case c.LinkageAnswer() if reached:
            yield from [replace(command, done=False)] if command.size else []
            yield from [replace(command, size=0, price=0)] if command.done else []
        case _ if reached or isinstance(command, _GENERAL) or is_refused(entry):
            yield command


def is_refused(entry: Entry) -> bool:
    return any(isinstance(event, Refused) for event in entry.events)


def is_quiet_quote(entry: Entry, symbols: Collection[str]) -> bool:
    """It moved a price in these series, and nothing else."""
    mattering = (event for event in entry.events if isinstance(event, Report) or hasattr(event, "how"))
    is_quote = isinstance(entry.command, c.MassQuote | c.QuoteFor | c.AwayQuotes)
    return is_quote and not any(symbol in symbols for event in mattering for symbol in series_in(event))
