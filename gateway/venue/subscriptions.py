"""Market data and status requests. A subscription lasts until it is ended or its session drops."""

from collections.abc import Callable, Collection, Iterator
from itertools import chain

from msgspec.structs import replace

from engine import Market
from engine.model.commands import Command, UnderlyingOpen
from engine.model.events import (
    Disseminated,
    Event,
    NotOpening,
    Opened,
    Refused,
    Shown,
    StateChanged,
    Trade,
    TradeAmended,
)
from engine.model.market import Series
from engine.opening.trigger import options_on
from gateway.fix.decode.requests import SUBSCRIBE, UNSUBSCRIBE, MarketData, SeriesStatus
from gateway.fix.decode.sources import OURS, STOCK, require_known
from gateway.fix.encode import market_data
from gateway.fix.encode.market_data import top_entry
from gateway.fix.encode.values import Message
from gateway.fix.fields import SOH, BusinessReject
from gateway.session.outbound import Outbound
from gateway.text import words
from gateway.venue import depth
from gateway.venue.status import asked_status, current_status
from gateway.venue.subscription import BID, OFFER, QuoteSubscription, StockSubscription, Subscription

# For each session: every subscription is one more message for every update.
MOST_A_SERIES = 8  # at one source of prices
MOST_IN_ALL = 32
MOST_LISTS = 1000
_MOST_IN_A_BATCH = 5000

Targets = list[tuple[list[Series], str]]  # the series that each name stands for, and the name of a single one


class _Watch:
    __slots__ = ("subscribers", "top")

    def __init__(self, top: tuple[int, int, int, int]) -> None:
        self.top = top
        self.subscribers: tuple[Subscription, ...] = ()  # oldest first


class Subscriptions:
    def __init__(self, market: Callable[[], Market]) -> None:
        self.by_series: dict[str, _Watch] = {}  # and by stock
        self._market = market
        self._by_line: dict[Outbound, dict[tuple[bool, str], list[Subscription]]] = {}
        self._out: dict[Outbound, list[Message]] = {}
        self._after_command: set[Subscription] = set()
        # By request, what tells a session that follows the list of series of more.
        self._lists: dict[Outbound, dict[str, Callable[[list[Series]], None]]] = {}
        self._waiting: list[Subscription] = []  # those with something to send

    def request(self, outbound: Outbound, route: str, request: MarketData | SeriesStatus) -> None:
        """Raises BusinessReject, or the engine's Refusal for an unknown name."""
        mine = self._by_line.setdefault(outbound, {})
        key = (isinstance(request, MarketData), request.request_id)
        if request.kind == UNSUBSCRIBE:
            if key not in mine:
                raise BusinessReject("unknown_order", f"there is no subscription {request.request_id} to end")
            for one in mine.pop(key):
                self._end(one)
            return
        lasting, out = request.kind == SUBSCRIBE, self._out.setdefault(outbound, [])
        parts = [
            (one, self._targets(one.source, names)) for one, names in _parts(outbound, route, request, out)
        ]
        require_known([one.source for one, _ in parts], self._market())
        if lasting:
            if not any(found or one.source == STOCK for one, targets in parts for found, _ in targets):
                raise BusinessReject("unknown_series", f"every series of {request.targets[0][0]} has expired")
            if key in mine:
                raise BusinessReject("duplicate", f"duplicate {'MDReqID' if key[0] else 'request'} {key[1]}")
            self._check_room(outbound, parts)
            mine[key] = [one for one, _ in parts]
            self._after_command.update(one for one in mine[key] if one.after_command)
        outbound.stream(chain.from_iterable([self._begin(one, targets, lasting) for one, targets in parts]))

    def _targets(self, source: str, names: dict[str, str]) -> Targets:
        market = self._market()
        if source != STOCK:
            return [
                (market.find_target(name), named if name in market.series else "")
                for name, named in names.items()
            ]
        for ticker in names:
            options_on(market, ticker)
        return [([], ticker) for ticker in names]

    def _check_room(self, outbound: Outbound, parts: list[tuple[Subscription, Targets]]) -> None:
        wanted: dict[str, list[str]] = {}  # the sources, by series or stock
        for one, targets in parts:
            symbols = [series.symbol for found, _ in targets for series in found]
            names = [ticker for _, ticker in targets] if one.source == STOCK else symbols
            for name in self.by_series.keys() & names:  # one request by itself is within the limits
                wanted.setdefault(name, []).append(one.source)
        for name, sources in wanted.items():
            held = [one.source for one in self.by_series[name].subscribers if one.outbound is outbound]
            if any(held.count(source) >= MOST_A_SERIES for source in sources):
                text = f"a session may subscribe to a series or a stock {MOST_A_SERIES} times at most"
                raise BusinessReject("over_limit", text)
            if len(held) + len(sources) > MOST_IN_ALL:
                text = f"a session may have {MOST_IN_ALL} subscriptions to a series, over all exchanges"
                raise BusinessReject("over_limit", text)

    def _begin(self, subscription: Subscription, targets: Targets, lasting: bool) -> Iterator[Message]:
        """The market moves on meanwhile, so each series is watched from the moment of its snapshot."""
        version, seen = subscription.outbound.version, set()
        for found, named in targets:
            if isinstance(subscription, StockSubscription):
                if lasting:
                    self._watch(subscription, named, (0, 0, 0, 0))
                yield subscription.last_price(named, self._market().stocks.get(named), self._market().now)
            for listed in found:
                market, symbol = self._market(), listed.symbol
                if symbol in seen or (series := market.series.get(symbol)) is None:
                    continue
                seen.add(symbol)
                if lasting:
                    self._watch(subscription, symbol, series.disseminated)
                name = named or f"55={symbol}"
                if not subscription.is_data:
                    yield market_data.status(
                        asked_status(series), market.now, version, subscription.head + SOH, name
                    )
                    continue
                follows_us = lasting and subscription.source == OURS
                status = current_status(series) if follows_us else None
                yield subscription.begin(series, name, market.now)
                if status is not None:
                    yield market_data.status(status, market.now, version, subscription.route)
                if follows_us:
                    yield from self._show_exposed(subscription.outbound, series)

    def _show_exposed(self, outbound: Outbound, series: Series) -> Iterator[Message]:
        """Rule 1080(c)(vi): those that are exposed as a floor broker first subscribes."""
        if self.floor_brokers(series).count(outbound) == 1:
            for order in [*series.bids.exposed.values(), *series.offers.exposed.values()]:
                if order.place == "exposed":
                    yield market_data.shown_order(Shown("new", order, exposed=True))

    def floor_brokers(self, series: Series) -> list[Outbound]:
        """Those in the crowd, once for each subscription to its market data."""
        watch, members = self.by_series.get(series.symbol), self._market().members
        watching = [
            one.outbound for one in (watch.subscribers if watch else ()) if one.is_data and one.source == OURS
        ]
        return [
            one for one in watching if one.member in members and members[one.member].role == "floor_broker"
        ]

    def _watch(self, subscription: Subscription, symbol: str, top: tuple[int, int, int, int]) -> None:
        watch = self.by_series.get(symbol)
        if watch is None:
            watch = self.by_series[symbol] = _Watch(top)
        watch.subscribers += (subscription,)
        subscription.symbols.append(symbol)

    def follow_list(
        self, outbound: Outbound, request_id: str, tell: Callable[[list[Series]], None] | None
    ) -> None:
        """With no `tell`, it ends."""
        mine = self._lists.setdefault(outbound, {})
        mine.pop(request_id, None)
        if tell is not None:
            if len(mine) >= MOST_LISTS:
                raise BusinessReject(
                    "over_limit", f"a session may follow {MOST_LISTS} lists of series at most"
                )
            mine[request_id] = tell

    def add_series(self, listed: list[Series]) -> None:
        """They have just been listed."""
        for outbound, mine in self._by_line.items():
            for one in [one for one in chain.from_iterable(mine.values()) if one.wholes]:
                if found := [s for s in listed if one.wholes & {s.option.name, s.option.underlying}]:
                    outbound.send_all_unstored(list(self._begin(one, [(found, "")], lasting=True)))
        for lists in self._lists.values():
            for tell in lists.values():
                tell(listed)

    def drop(self, outbound: Outbound) -> None:
        self._lists.pop(outbound, None)
        for subscription in chain.from_iterable(self._by_line.pop(outbound, {}).values()):
            self._end(subscription)

    def _end(self, subscription: Subscription) -> None:
        if subscription.after_command:
            self._after_command.remove(subscription)
        for symbol in subscription.symbols:
            watch = self.by_series[symbol]
            if len(watch.subscribers) == 1:
                del self.by_series[symbol]
            else:
                watch.subscribers = tuple(one for one in watch.subscribers if one is not subscription)

    def disseminate(self, event: Disseminated) -> None:
        symbol = event.series
        watch = self.by_series.get(symbol)
        if watch is None:
            return
        old_bid, old_bid_size, old_offer, old_offer_size = watch.top
        watch.top = bid, bid_size, offer, offer_size = (
            event.bid,
            event.bid_size,
            event.offer,
            event.offer_size,
        )
        bids = offers = ""
        if bid != old_bid or bid_size != old_bid_size:
            bids = top_entry(BID, symbol, bid, bid_size, old_bid_size)
        if offer != old_offer or offer_size != old_offer_size:
            offers = top_entry(OFFER, symbol, offer, offer_size, old_offer_size)
        for one in watch.subscribers:
            if one.plain:  # as `_add` would, for less: this runs for every quote
                if not one.out:
                    self._waiting.append(one)
                one.out.append(("X", f"{one.head}\x01268={'2' if bids and offers else '1'}{bids}{offers}"))
            elif not one.by_book:
                if bids and one.bids:
                    self._add(one, [bids, offers] if offers and one.offers else [bids])
                elif offers and one.offers:
                    self._add(one, [offers])

    def print_trade(self, event: Trade | TradeAmended) -> None:
        watch = self.by_series.get(event.series)
        for one in watch.subscribers if watch else ():
            if one.trades and one.full_refresh:
                printed = one.printed.setdefault(event.series, [])
                if isinstance(event, Trade):
                    printed.append(market_data.trade_in_snapshot(event.price, event.size))
                elif event.last is not None:
                    size = self._market().series[event.series].last_size
                    printed.append(market_data.trade_in_snapshot(event.last, size, event.text))
            elif one.trades:
                self._add(one, [market_data.trade_entry(event)])

    def tell_status(
        self, event: Opened | NotOpening | StateChanged, time: int, told: Collection[Outbound]
    ) -> None:
        """`told` are those that have had it as participants."""
        watch = self.by_series.get(event.series)
        if watch is None:
            return
        if isinstance(event, NotOpening):  # the side and the price are for participants alone
            event = NotOpening(event.series, event.obstacle, words.OBSTACLES[event.obstacle])
        told = list(told)
        for one in watch.subscribers:
            if not one.is_data:
                one.outbound.send_unstored(
                    market_data.status(event, time, one.outbound.version, one.head + SOH)
                )
            elif one.source == OURS and one.outbound not in told:
                told.append(one.outbound)
                one.outbound.send_unstored(market_data.status(event, time, one.outbound.version, one.route))

    def _add(self, subscription: Subscription, entries: list[str]) -> None:
        if subscription.batched:
            if not subscription.batch:
                self._waiting.append(subscription)
            subscription.batch += entries
        else:
            self._queue(subscription, market_data.increment(subscription.head, entries))

    def _queue(self, subscription: Subscription, message: Message) -> None:
        if not subscription.out:
            self._waiting.append(subscription)
        subscription.out.append(message)

    def finish(self, command: Command, events: list[Event]) -> None:
        """The command has ended, and all its events have been told."""
        if (
            type(command) is UnderlyingOpen
            and command.price
            and command.symbol in self.by_series
            and not (events and type(events[-1]) is Refused)
        ):
            self._print_stock(command.symbol)
        if self._after_command:
            market, touched = self._market(), depth.touched(command, events)
            for symbol in self.by_series if touched is None else filter(self.by_series.__contains__, touched):
                for one in self.by_series[symbol].subscribers:
                    if one.after_command:
                        self._refresh(one, market.series[symbol], market.now)
        self.flush()

    def _print_stock(self, ticker: str) -> None:
        market = self._market()
        for one in self.by_series[ticker].subscribers:
            assert isinstance(one, StockSubscription)
            if one.full_refresh:
                self._queue(one, one.last_price(ticker, market.stocks[ticker], market.now))
            else:
                self._add(one, [market_data.stock_entry(ticker, market.stocks[ticker])])

    def _refresh(self, subscription: Subscription, series: Series, time: int) -> None:
        changes = subscription.changes(series, time)
        if isinstance(changes, tuple):
            self._queue(subscription, changes)
        elif changes:
            self._add(subscription, changes)

    def flush(self) -> None:
        """Send what waits, as must be done before anything else is sent."""
        waiting, self._waiting = self._waiting, []
        for one in waiting:
            batch = one.batch
            for start in range(0, len(batch), _MOST_IN_A_BATCH):
                one.out.append(market_data.increment(one.head, batch[start : start + _MOST_IN_A_BATCH]))
            batch.clear()
            messages = one.out.copy()
            one.out.clear()
            one.outbound.send_all_unstored(messages)


def _parts(
    outbound: Outbound, route: str, request: MarketData | SeriesStatus, out: list[Message]
) -> Iterator[tuple[Subscription, dict[str, str]]]:
    """One for each source of prices, with its targets and how they were named."""
    if isinstance(request, SeriesStatus):
        yield Subscription(outbound, route, request, out), dict(request.targets)
        return
    by_source: dict[str, dict[str, str]] = {}
    for (target, named), source in zip(request.targets, request.sources, strict=True):
        by_source.setdefault(source, {})[target] = named
    if len(by_source) > MOST_IN_ALL:
        raise BusinessReject("over_limit", f"a request may name {MOST_IN_ALL} exchanges at most")
    for source, names in by_source.items():
        part = replace(request, targets=tuple(names.items()))
        if source == OURS:
            yield Subscription(outbound, route, part, out), names
        elif source == STOCK:
            yield StockSubscription(outbound, route, part, out), names
        else:
            yield QuoteSubscription(outbound, route, part, out, source), names
