"""Sends each event to the members that may see it."""

import logging
from collections.abc import Callable, Iterator

from engine.model import commands
from engine.model.events import (
    Alert,
    Disseminated,
    Event,
    ImbalanceNotice,
    NotOpening,
    Opened,
    Queued,
    QuoteFill,
    Refused,
    Report,
    Routed,
    Shown,
    StateChanged,
    Switched,
    Trade,
)
from engine.model.market import Option
from engine.model.orders import Order
from engine.model.resting import is_shown, orders_of
from gateway.fix.encode import market_data, reports
from gateway.fix.encode.values import Message
from gateway.journal.format import Record
from gateway.journal.mailboxes import Delivery, Letter
from gateway.journal.recovery import Outcome
from gateway.text import words
from gateway.venue import answers
from gateway.venue.lines import Line
from gateway.venue.sequencer import Sequencer
from gateway.venue.subscriptions import Subscriptions, current_status

log = logging.getLogger("autox")

Screen = Callable[[list[Event], list[Delivery]], tuple[list[Event], list[Delivery]]]
_ACKNOWLEDGED = frozenset({commands.MassQuote, commands.CancelQuotes, commands.MassCancel})
_NEWS = frozenset({Shown, Opened, NotOpening, StateChanged, ImbalanceNotice, Queued, Switched, Routed, Alert})


class Publisher:
    def __init__(self, sequencer: Sequencer, lines: dict[str, Line]) -> None:
        self.subscriptions = Subscriptions()
        self.screen: Screen | None = None  # keeps from the sessions what is for members played in-process
        self._sequencer = sequencer
        self._lines = lines

    def publish(self, record: Record, events: list[Event], deliveries: list[Delivery], request: str) -> None:
        if self.screen is not None:
            events, deliveries = self.screen(events, deliveries)
        if record.sequence:
            if events and type(events[-1]) is Refused:
                if request:
                    self._refuse(record, events[-1])
            elif type(record.command) in _ACKNOWLEDGED:
                answers.acknowledge(self._lines[record.member], record, events, request)
        for member, letter, repeat in deliveries:
            line = self._lines.get(member)
            if line is not None:
                try:
                    line.send(_encode(line, letter), repeat)
                except Exception:  # the other members must still get theirs
                    log.exception("failed to send %s a report of record %d", member, record.number)
        subscribed = self.subscriptions.by_series
        for event in events:
            if type(event) in _NEWS:
                self._announce(event, record.command.time)
            elif subscribed and isinstance(event, Disseminated | Trade) and event.series in subscribed:
                self.subscriptions.publish(event)
        if record.session or type(record.command) is commands.Logoff:
            self._session_changed(record)

    def repeat(self, outcome: Outcome) -> None:
        """After a crash: send again what must not be lost of the last record."""
        record, events, deliveries = outcome
        if events and isinstance(events[-1], Refused) and record.member in self._lines:
            self._refuse(record, events[-1], repeat=True)
        elif isinstance(record.command, commands.MassCancel) and record.member in self._lines:
            answers.acknowledge(self._lines[record.member], record, events, "", repeat=True)
        for member, letter, _ in deliveries:
            if member in self._lines:
                self._lines[member].send(_encode(self._lines[member], letter), True)
        for event in events:
            if isinstance(event, Routed) and event.linkage in self._lines:
                self._lines[event.linkage].send(reports.principal_order(event), True)

    def _refuse(self, record: Record, refused: Refused, repeat: bool = False) -> None:
        market, line = self._sequencer.market, self._lines[record.member]
        for message in answers.refusals(market, line, record, refused):
            line.reject(message, repeat)
        for name in self._sequencer.state.mailboxes.followers(market, record.member):
            if (follower := self._lines.get(name)) is not None:
                for message in answers.refusals(market, follower, record, refused):
                    if message[0] == "8":
                        follower.send(reports.copied(message, record.member, follower.dialect), repeat)

    def _participants(self, option: Option) -> Iterator[Line]:
        lines = (self._lines.get(name) for name in option.participants)
        return (line for line in lines if line is not None and line.logged_on)

    def _announce(self, event: Event, time: int) -> None:
        market = self._sequencer.market
        if isinstance(event, Shown):
            for line in self._participants(market.series[event.order.series].option):
                line.flash(market_data.shown_order(event))
        elif isinstance(event, Opened | NotOpening | StateChanged | ImbalanceNotice):
            if not (isinstance(event, StateChanged) and event.state == "rotation"):
                self._announce_status(event, time)
        elif isinstance(event, Queued):
            if event.specialist in self._lines:
                _tell_queued(self._lines[event.specialist], event.order, event.text, time)
        elif isinstance(event, Switched):
            for line in self._participants(market.options[event.option]):
                line.flash(market_data.news(event.text, event.option, [event.text], time, line.dialect))
        elif isinstance(event, Routed):
            if event.linkage in self._lines:
                self._lines[event.linkage].send(reports.principal_order(event))
        elif isinstance(event, Alert):
            log.warning("alert: %s", event.text)

    def _announce_status(
        self, event: Opened | NotOpening | StateChanged | ImbalanceNotice, time: int
    ) -> None:
        participants = list(self._participants(self._sequencer.market.series[event.series].option))
        for line in participants:
            _tell_status(line, event, time)
        if isinstance(event, ImbalanceNotice):
            return
        if isinstance(event, NotOpening):  # the side and the price are for participants alone
            event = NotOpening(event.series, event.obstacle, words.OBSTACLES[event.obstacle])
        for line in dict.fromkeys(line for line, _ in self.subscriptions.by_series.get(event.series, ())):
            if line not in participants:
                line.flash(market_data.status(event, time, line.dialect))

    def _session_changed(self, record: Record) -> None:
        command = record.command
        if isinstance(command, commands.Logoff) and command.member in self._lines:
            self.subscriptions.drop(self._lines[command.member])
        elif isinstance(command, commands.Logon):
            for option in self._sequencer.market.options.values():
                if command.member in option.participants:
                    self._brief(self._lines[command.member], option, command.time)

    def _brief(self, line: Line, option: Option, time: int) -> None:
        """Rule 1017(a): a participant that logs on is told what the others already know."""
        for series in option.series.values():
            status: Opened | StateChanged | NotOpening | None = current_status(series)
            if series.obstacle is not None:
                status = NotOpening(series.symbol, series.obstacle, words.OBSTACLES[series.obstacle])
            if status is not None:
                _tell_status(line, status, time)
            exposed = (*series.bids.exposed.values(), *series.offers.exposed.values())
            for order in exposed if series.state == "open" else orders_of(series):
                if is_shown(series, order):
                    line.flash(market_data.shown_order(Shown("new", order, order.place == "exposed")))
        if line.member == option.specialist:
            for order in option.manual.values():
                _tell_queued(line, order, words.why_held(order), time)


def _tell_status(line: Line, event: Opened | NotOpening | StateChanged | ImbalanceNotice, time: int) -> None:
    line.flash(market_data.status(event, time, line.dialect))
    if isinstance(event, NotOpening) and line.dialect.old:  # its SecurityStatus has no room for the reason
        line.flash(
            market_data.news(f"not opening: {event.text}", event.series, [event.text], time, line.dialect)
        )


def _tell_queued(line: Line, order: Order, why: str, time: int) -> None:
    lines = [words.order(order), why]
    line.flash(market_data.news(f"manual order {order.id}", order.series, lines, time, line.dialect))


def _encode(line: Line, letter: Letter) -> Message:
    dialect = line.dialect
    if isinstance(letter, Report):
        return (reports.report if letter.order.member == line.member else reports.copy)(letter, dialect)
    if isinstance(letter, QuoteFill):
        return (reports.quote_fill if letter.member == line.member else reports.copy)(letter, dialect)
    if isinstance(letter, Alert):
        return market_data.news(f"alert: {letter.text}", letter.subject, [letter.text], letter.time, dialect)
    order = letter.order
    return reports.cancel_reject(
        letter.request_id, order.client_id, letter.replace, order, None, "too_late", letter.text, dialect
    )
