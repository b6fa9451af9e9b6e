"""Carrying out a control command under a member's name and role."""

from collections.abc import Callable
from datetime import date, timedelta
from typing import NamedTuple

from engine.model.commands import Kill, ListSeries, NewCross, NextDay, OrderFor, PlayLinkage, QuoteFor
from engine.model.events import Done, Event, Refused
from engine.model.market import Market
from engine.model.orders import Order
from engine.model.prices import dollars
from engine.model.refusal import Refusal
from engine.model.terms import FEED_ROLES, Role
from gateway.text import series_names, words
from gateway.venue.control import auctions, grammar, packages
from gateway.venue.control.faults import Faults
from gateway.venue.control.grammar import Advance, Ask, BeginDay, ControlError, Fault, HandOver, SetSequence
from gateway.venue.new_series import NewSeries
from gateway.venue.role import Cluster
from gateway.venue.schedule import Calendar
from gateway.venue.sequencer import Sequencer

_MOST_LISTED = 500
_OVERSEERS: tuple[Role, ...] = ("official", "surveillance", "operator")


class Answer(NamedTuple):
    ok: bool
    text: str
    rows: tuple[tuple[str, ...], ...] = ()  # a table, headings first

    def in_one_line(self) -> str:
        return "; ".join([self.text, *(" ".join(filter(None, row)) for row in self.rows[1:])])


def role_of(market: Market, member: str) -> Role:
    return market.members[member].role if member in market.members else "broker"


def manual_queue(market: Market, member: str, option: str = "") -> list[Order]:
    """Oldest first. A specialist sees his own options, and those who oversee the market see all."""
    role = role_of(market, member)
    options = [market.find_option(option)] if option else list(market.options.values())
    visible = [one for one in options if role in _OVERSEERS or one.specialist == member]
    if not visible:
        raise Refusal("not_allowed", f"{member} is not the specialist in {option or 'any option'}")
    return sorted(
        (order for one in visible for order in one.manual.values()), key=lambda order: order.sequence
    )


def with_symbol(market: Market, text: str) -> str:
    """The text, with the OCC symbol in place of a name such as XYZ 50 call. Raises ControlError."""
    name = series_names.NAME.search(text)
    if name is None:
        return text
    option = market.options.get(name[1].upper())
    try:
        return series_names.with_symbol(text, option.series if option else ())
    except ValueError as error:
        raise ControlError(market.unknown(name[1].upper(), str(error)).text) from None


def _routes(market: Market, is_simulated: bool) -> Answer:
    waiting = [one for one in market.routes.values() if one.open]
    rows = [
        (
            one.id,
            one.exchange,
            str(one.open),
            dollars(one.price),
            words.order(market.orders[one.order_id], one.open),
        )
        for one in waiting[:_MOST_LISTED]
    ]
    text = f"{words.linkage(market, is_simulated)}: {len(waiting)} await an answer"
    return Answer(True, text, (("PA_ID", "Exchange", "Size", "Price", "For"), *rows))


def _subject(parsed: grammar.Parsed) -> str:
    """The member that a command is about, if it names one."""
    if isinstance(parsed, OrderFor):
        return parsed.order.member
    if isinstance(parsed, NewCross):
        return parsed.orders[0].member
    if isinstance(parsed, QuoteFor):
        return parsed.participant
    return parsed.target if isinstance(parsed, Kill) else ""


class Controller:
    def __init__(
        self,
        sequencer: Sequencer,
        calendar: Calendar,
        faults: Faults | None = None,
        cluster: Cluster | None = None,
    ) -> None:
        self._sessions = faults.sessions if faults else {}
        self._cluster = cluster
        self.faults = faults
        self._sequencer = sequencer
        self._calendar = calendar
        self.new_series = NewSeries(sequencer)

    def run(self, member: str, line: str) -> Answer:
        """With nothing in between, however long it takes."""
        answers: list[Answer] = []
        with self._sequencer.lock:
            self.begin(member, line, 0, answers.append)
            self._sequencer.finish()
        return answers[0]

    def begin(self, member: str, line: str, sequence: int, then: Callable[[Answer], None]) -> None:
        """It is answered once all that it causes has been sent. `sequence` is a U1's MsgSeqNum."""
        sequencer = self._sequencer
        with sequencer.lock:
            try:
                if not sequencer.standby:
                    sequencer.catch_up_wholly()
                parsed = self.read(member, line)
                outcome = self._run(member, parsed, member if sequence else "", sequence)
            except (ControlError, Refusal) as error:
                then(Answer(False, str(error)))
                return
            if isinstance(outcome, Answer):
                then(outcome)
            else:
                sequencer.when_finished(lambda: then(self._in_words(parsed, outcome)))

    def read(self, member: str, line: str) -> grammar.Parsed:
        """Raises ControlError. The sequencer's lock must be held."""
        if len(line) <= grammar.LONGEST_LINE:
            line = with_symbol(self._sequencer.market, line)
        return grammar.parse(line, member)

    def is_member(self, name: str) -> bool:
        return name in self._sessions or name in self._sequencer.market.members

    def is_simulated(self, name: str) -> bool:
        """Only the live market logs a member on without a session. The sequencer's lock must be held."""
        member, session = self._sequencer.market.members.get(name), self._sessions.get(name)
        is_real = self._sequencer.standby or (session and session.outbound.logged_on)
        return bool(member and member.connected and not is_real)

    def _simulates_linkage(self) -> bool:
        return self.is_simulated(self._sequencer.market.linkage() or "")

    def _run(self, member: str, parsed: grammar.Parsed, origin: str, sequence: int) -> Answer | list[Event]:
        sequencer = self._sequencer
        if isinstance(parsed, Ask):
            return self._answer(member, parsed)
        if sequencer.standby:
            raise ControlError("this venue is a standby, and takes no commands: send them to the primary")
        if isinstance(parsed, Advance):
            if parsed.delay_ms:
                self._need_operator(member, "move the clock")
                if not sequencer.clock.manual:
                    raise ControlError("the venue is on the wall clock: start it with --clock manual")
                sequencer.advance(parsed.delay_ms, member, sequence)
            return self._time()
        if isinstance(parsed, Fault | SetSequence):
            self._need_operator(member, "upset a session")
            if self.faults is None:
                raise ControlError("this venue has no sessions")
            return Answer(True, self.faults.carry_out(member, parsed))
        if isinstance(parsed, HandOver):
            self._need_operator(member, "hand over")
            return self._hand_over()
        if isinstance(parsed, grammar.Respond):
            self._need_operator(member, "respond for another")
            parsed = auctions.response(sequencer.market, member, parsed)
        elif isinstance(parsed, NewCross):
            self._need_operator(member, "enter a cross for another")
            auctions.give_names(sequencer.market, parsed)
        # The engine takes any name for a broker's, so a slip of the hand would make a new member.
        if (subject := _subject(parsed)) and not self.is_member(subject):
            raise ControlError(f"{subject[:40]} is not a member of this venue")
        if isinstance(parsed, BeginDay):
            return self._begin_day(member, parsed.day, origin, sequence)
        if isinstance(parsed, ListSeries):
            return self.new_series.submit(parsed, origin, sequence)
        if role_of(sequencer.market, member) in FEED_ROLES:  # the others name only what is listed
            self.new_series.list_named(parsed)
        return sequencer.submit(parsed, origin, sequence)

    def _in_words(self, parsed: grammar.Parsed, events: list[Event]) -> Answer:
        for event in events:
            if isinstance(event, Done) and isinstance(parsed, PlayLinkage) and self._simulates_linkage():
                return Answer(True, words.linkage(self._sequencer.market, True))
            if isinstance(event, Refused | Done):
                return Answer(isinstance(event, Done), event.text)
        return Answer(True, "done")

    def _begin_day(self, member: str, day: date | None, origin: str, sequence: int) -> list[Event]:
        sequencer, calendar = self._sequencer, self._calendar
        market, now = sequencer.market, sequencer.now()
        # A venue that was left running for days goes on with today.
        day = day or calendar.after(max(market.day, calendar.date_at(now) - timedelta(days=1)))
        if why := calendar.why_shut(day):
            raise ControlError(
                f"{day} is {why}, and the schedule's next trading day is {calendar.after(day)}"
            )
        command = NextDay(day, member=member)
        will_begin = market.closed and day > market.day and role_of(market, member) == "operator"
        if not (sequencer.clock.manual and will_begin):
            return sequencer.submit(command, origin, sequence)
        # The clock goes with the day. This runs ahead of the schedule, which would play each day between.
        sequencer.clock.manual_ms = max(now, calendar.pre_opening(day))
        events = sequencer.run(command, sequencer.clock.manual_ms, origin, sequence)
        sequencer.catch_up()
        return events

    def _need_operator(self, member: str, deed: str) -> None:
        role = role_of(self._sequencer.market, member)
        if role != "operator":
            raise ControlError(f"{member} is a {role}: only an operator may {deed}")

    def _hand_over(self) -> Answer:
        if self._cluster is None:
            raise ControlError("there is no standby: the venue runs without --journal")
        try:
            return Answer(True, self._cluster.hand_over())
        except ValueError as error:
            raise ControlError(str(error)) from None

    def _answer(self, member: str, ask: Ask) -> Answer:
        if ask.verb == "time":
            return self._time()
        if ask.verb == "help":
            names = [grammar.find_verb(ask.about)] if ask.about else grammar.VERBS
            rows = [
                (grammar.usage(name), grammar.VERBS[name].who, grammar.VERBS[name].summary) for name in names
            ]
            return Answer(True, "commands", (("Command", "Who", "What it does"), *rows))
        if ask.verb == "strategies":
            self._need_operator(member, "list the strategies")
            found = packages.strategies(market := self._sequencer.market, ask.about)
            books = tuple(packages.table(market, found, _MOST_LISTED))
            return Answer(True, f"{len(found)} with a resting package", books)
        if ask.verb == "auctions":
            self._need_operator(member, "list the auctions")
            head, *running = auctions.table(self._sequencer.market, self._sequencer.now())
            return Answer(True, f"{len(running)} running", (head, *running[:_MOST_LISTED]))
        if ask.verb == "linkage":
            self._need_operator(member, "list the P/A Orders")
            return _routes(self._sequencer.market, self._simulates_linkage())
        orders = manual_queue(self._sequencer.market, member, ask.about)
        listed = [
            (str(order.id), words.order(order), words.why_held(order)) for order in orders[:_MOST_LISTED]
        ]
        more = f", of which the first {_MOST_LISTED}" if len(orders) > _MOST_LISTED else ""
        return Answer(
            True, f"{len(orders)} in the manual queue{more}", (("OrderID", "Order", "Condition"), *listed)
        )

    def _time(self) -> Answer:
        market, now = self._sequencer.market, self._sequencer.now()
        closed = ", closed" if market.closed else ""
        return Answer(True, f"{words.moment(now, self._calendar.zone)}, trading day {market.day}{closed}")
