"""Sends each event to the members that may see it."""

import logging
from collections.abc import Callable, Collection

from msgspec.structs import replace

from engine.handling.auction import agency_order
from engine.model import commands
from engine.model.events import (
    Alert,
    AuctionBegun,
    AwayFillAmended,
    Disseminated,
    Event,
    ImbalanceNotice,
    NotOpening,
    Opened,
    Queued,
    QuoteFill,
    QuotesCancelled,
    QuotesTaken,
    Refused,
    Report,
    RouteAnswered,
    Routed,
    Shown,
    StateChanged,
    Switched,
    Trade,
    TradeAmended,
)
from engine.model.market import Option
from engine.model.orders import Order
from engine.model.prices import dollars
from engine.model.resting import is_shown, orders_of
from gateway.fix import echo
from gateway.fix.encode import acknowledgements, auctions, market_data, reports
from gateway.journal.deliveries import PLAYED_PREFIX, Delivery, Reportable, encoded
from gateway.journal.format import Record
from gateway.journal.recovery import Outcome
from gateway.session.outbound import Outbound
from gateway.session.sessions import Sessions
from gateway.text import words
from gateway.venue import answers
from gateway.venue.long_news import MANY_EVENTS, LongNews, status_messages
from gateway.venue.quote_echoes import QuoteEchoes
from gateway.venue.sequencer import Sequencer
from gateway.venue.status import current_status, known_status
from gateway.venue.subscriptions import Subscriptions

log = logging.getLogger("autox")

Screen = Callable[[list[Event], list[Delivery]], tuple[list[Event], list[Delivery]]]
_ACKNOWLEDGED = frozenset({commands.MassQuote, commands.CancelQuotes, commands.MassCancel})
_STATUS = (Opened, NotOpening, StateChanged, ImbalanceNotice)
_NEWS = frozenset(
    {
        *_STATUS,
        AuctionBegun,
        Shown,
        Queued,
        Switched,
        Alert,
        QuotesCancelled,
        Routed,
        RouteAnswered,
        AwayFillAmended,
    }
)


class Publisher:
    def __init__(self, sequencer: Sequencer, sessions: Sessions) -> None:
        self.subscriptions = Subscriptions(lambda: sequencer.market)
        self.screen: Screen | None = None  # keeps from the sessions what is for members played in-process
        self.played: Collection[str] = ()  # those members
        self._sequencer = sequencer
        self._sessions = sessions
        self._outbound = sessions.outbound
        self._is_announcing = False
        self._long_news: LongNews | None = None  # while a command with many events is published
        self._echoes = QuoteEchoes()

    def publish(self, record: Record, events: list[Event], deliveries: list[Delivery], request: str) -> None:
        self._sessions.batch.before_command.clear()
        self._is_announcing = False
        if self.screen is not None:
            events, deliveries = self.screen(events, deliveries)
        command = record.command
        if record.sequence:
            if events and type(events[-1]) is Refused:
                if request:
                    self._refuse(record, events[-1], request)
            elif type(command) in _ACKNOWLEDGED:
                outbound = self._outbound[record.member]
                kept = answers.acknowledge(self._sequencer.market, outbound, record, events, request)
                if type(command) is commands.MassQuote and isinstance(events[0], QuotesTaken):
                    self._echoes.note(command, events[0], kept)
        for member, report in deliveries:
            if member in self._outbound:
                self._deliver(self._outbound[member], report, record)
            elif not _is_played(report):
                self._deliver(self._sessions.outbound_of(member), report, record)
        self._is_announcing = True
        if len(events) > MANY_EVENTS:
            self._long_news = LongNews(command.time)
        subscriptions = self.subscriptions
        subscribed = subscriptions.by_series
        for event in events:
            kind = type(event)
            if kind is Disseminated:
                if subscribed:
                    subscriptions.disseminate(event)  # type: ignore[arg-type]
            elif kind in _NEWS:
                subscriptions.flush()
                self._announce(event, command.time)
            elif kind is Trade:
                if subscribed:
                    subscriptions.print_trade(event)  # type: ignore[arg-type]
            elif type(event) is TradeAmended:
                self._amend(event, command.time)
        if subscribed:
            subscriptions.finish(command, events)
        if record.session or type(command) is commands.Logoff:
            self._session_changed(record)
        if self._long_news is not None:
            for outbound in self._long_news.latest:
                self._sessions.by_member[outbound.member].receive([])  # so that it has a turn
            self._long_news = None

    def withdraw(self) -> None:
        """After a failure in `publish`. What its subscribers were last told is then in doubt."""
        self._sessions.batch.withdraw()
        if self._long_news is not None:
            self._long_news.withdraw()
            self._long_news = None
        watches = list(self.subscriptions.by_series.values()) * self._is_announcing
        for outbound in {one.outbound: None for watch in watches for one in watch.subscribers}:
            self.subscriptions.drop(outbound)
            if outbound.logged_on:
                self._sessions.by_member[outbound.member].log_out(
                    "internal error in market data: subscribe again"
                )

    def _deliver(self, outbound: Outbound, report: Reportable, record: Record) -> None:
        command, day = record.command, self._sequencer.market.day
        if type(report) is QuoteFill and (kept := self._echoes.of_fill(report)):
            kept = kept if report.member == outbound.member else echo.FOR_COPY[report.member, kept]
            outbound.send(reports.quote_fill(report, outbound.version, kept, day))
            return
        if type(command) is commands.Cancel and command.echo:
            report = _answering(report, command)
        outbound.send(encoded(outbound.member, report, outbound.version, day))

    def repeat(self, outcome: Outcome) -> None:
        """After a crash: send again what must not be lost of the last record."""
        record, events, deliveries = outcome.record, outcome.events, outcome.deliveries
        if events and isinstance(events[-1], Refused) and record.member in self._outbound:
            self._refuse(record, events[-1], "", repeat=True)
        elif isinstance(record.command, commands.MassCancel) and record.member in self._outbound:
            answers.acknowledge(
                self._sequencer.market, self._outbound[record.member], record, events, "", True
            )
        for member, report in deliveries:
            if (outbound := self._outbound.get(member)) is not None:
                outbound.send(encoded(member, report, outbound.version), True)
        for event in events:
            if isinstance(event, Routed | AwayFillAmended):
                self._tell_linkage(event, repeat=True)

    def _tell_linkage(self, event: Routed | AwayFillAmended, repeat: bool = False) -> None:
        if event.linkage in self._outbound:
            message = (
                reports.principal_order(event)
                if isinstance(event, Routed)
                else reports.away_fill_amended(event)
            )
            self._outbound[event.linkage].send(message, repeat)

    def _tell_specialist(self, event: Routed | RouteAnswered, time: int) -> None:
        """Rule 1080(c)(vi): a P/A Order is in his name."""
        if (outbound := self._outbound.get(event.specialist)) is not None:
            text = event.text if isinstance(event, RouteAnswered) else _sent(event)
            headline = f"P/A Order {event.route_id}"
            outbound.send_unstored(market_data.news(headline, event.series, [text], time, outbound.version))

    def _amend(self, event: TradeAmended, time: int) -> None:
        self.subscriptions.print_trade(event)
        if event.restates and (status := current_status(self._sequencer.market.series[event.series])):
            self.subscriptions.flush()
            self._announce_status(status, time)

    def _refuse(self, record: Record, refused: Refused, request: str, repeat: bool = False) -> None:
        market, outbound = self._sequencer.market, self._outbound[record.member]
        for message in answers.refusals(market, outbound, record, refused, request):
            outbound.reject(message, repeat)
        for name in self._sequencer.state.audience.followers(market, record.member):
            if (follower := self._outbound.get(name)) is not None:
                for message in answers.order_rejects(market, follower, record, refused):
                    follower.send(message, repeat)

    def _participants(self, option: Option) -> list[Outbound]:
        lines = map(self._outbound.get, option.participants)
        return [outbound for outbound in lines if outbound is not None and outbound.logged_on]

    def _announce(self, event: Event, time: int) -> None:
        market = self._sequencer.market
        if isinstance(event, Shown) and event.order.legs:
            option = market.series[event.order.series].option
            for outbound in self._participants(option):
                outbound.send_unstored(market_data.shown_package(event, option.name, outbound.version))
        elif isinstance(event, Shown):
            series = market.series[event.order.series]
            crowd = self.subscriptions.floor_brokers(series) if event.exposed else ()
            for outbound in dict.fromkeys((*self._participants(series.option), *crowd)):
                outbound.send_unstored(market_data.shown_order(event))
        elif isinstance(event, AuctionBegun):
            for outbound in self._participants(market.series[event.order.series].option):
                outbound.send_unstored(auctions.notice(event.order, time, outbound.version))
        elif isinstance(event, _STATUS):
            if not (isinstance(event, StateChanged) and event.state == "rotation"):
                self._announce_status(event, time)
        elif isinstance(event, Queued):
            if event.specialist in self._outbound:
                _tell_queued(self._outbound[event.specialist], event.order, event.text, time)
        elif isinstance(event, Switched):
            for outbound in self._participants(market.options[event.option]):
                outbound.send_unstored(
                    market_data.news(event.text, event.option, [event.text], time, outbound.version)
                )
        elif isinstance(event, Routed):
            self._tell_linkage(event)
            self._tell_specialist(event, time)
        elif isinstance(event, RouteAnswered):
            self._tell_specialist(event, time)
        elif isinstance(event, AwayFillAmended):
            self._tell_linkage(event)
        elif isinstance(event, QuotesCancelled):
            if event.cause:
                self._tell_quotes_gone(event)
        elif isinstance(event, Alert):
            log.warning("alert: %s", event.text)

    def _tell_quotes_gone(self, event: QuotesCancelled) -> None:
        member = event.member
        header = self._echoes.header(member, event.series[0]) if event.series else ""
        for name in (member, *self._sequencer.state.audience.followers(self._sequencer.market, member)):
            if name not in self.played and (outbound := self._outbound.get(name)) is not None:
                kept = header if name == member else echo.FOR_COPY[member, ""]
                message = acknowledgements.quotes_taken_away(event, name != member)
                outbound.send(acknowledgements.answering(message, kept, outbound.version))

    def _announce_status(self, event: market_data.Status, time: int) -> None:
        participants = self._participants(self._sequencer.market.series[event.series].option)
        for outbound in participants:
            if self._long_news is None:
                _tell_status(outbound, event, time)
            else:
                self._long_news.add(outbound, event)
        if not isinstance(event, ImbalanceNotice):
            self.subscriptions.tell_status(event, time, participants)

    def _session_changed(self, record: Record) -> None:
        command = record.command
        if isinstance(command, commands.Logoff) and command.member in self._outbound:
            self.subscriptions.drop(self._outbound[command.member])
        elif isinstance(command, commands.Logon):
            for option in self._sequencer.market.options.values():
                if command.member in option.participants:
                    self._brief(self._outbound[command.member], option, command.time)

    def _brief(self, outbound: Outbound, option: Option, time: int) -> None:
        """Rule 1017(a): a participant that logs on is told what the others already know."""
        for series in option.series.values():
            if (status := known_status(series)) is not None:
                _tell_status(outbound, status, time)
            if series.auction:
                outbound.send_unstored(auctions.notice(agency_order(series), time, outbound.version))
            exposed = (*series.bids.exposed.values(), *series.offers.exposed.values())
            for order in exposed if series.state == "open" else orders_of(series):
                if is_shown(series, order):
                    outbound.send_unstored(
                        market_data.shown_order(Shown("new", order, order.place == "exposed"))
                    )
        for order in [one for strategy in option.strategies.values() for one in strategy.orders()]:
            outbound.send_unstored(
                market_data.shown_package(Shown("new", order), option.name, outbound.version)
            )
        if outbound.member == option.specialist:
            for order in option.manual.values():
                _tell_queued(outbound, order, words.why_held(order), time)


def _tell_status(outbound: Outbound, event: market_data.Status, time: int) -> None:
    for message in status_messages(event, time, outbound.version):
        outbound.send_unstored(message)


def _tell_queued(outbound: Outbound, order: Order, why: str, time: int) -> None:
    lines = [words.order(order), why]
    outbound.send_unstored(
        market_data.news(f"manual order {order.id}", order.series, lines, time, outbound.version)
    )


def _sent(event: Routed) -> str:
    lot = f"{event.side} {event.size} at {dollars(event.price)}"
    return f"1080(c)(vi) sent to {event.exchange} in your name, for order {event.order_id}: {lot}"


def _is_played(report: Reportable) -> bool:
    return isinstance(report, Report) and report.order.client_id.startswith(PLAYED_PREFIX)


def _answering(report: Reportable, cancel: commands.Cancel) -> Reportable:
    """The report that answers a cancel goes back to whoever sent that."""
    if type(report) is not Report or (report.order.member, report.request_id) != (
        cancel.member,
        cancel.client_id,
    ):
        return report
    return replace(report, order=replace(report.order, echo=echo.overlaid(report.order.echo, cancel.echo)))
