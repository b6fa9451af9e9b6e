"""All the sessions: giving each its turn, and collecting what they add to a batch."""

from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress
from functools import partial

from msgspec.structs import replace

from fix_spec import VERSIONS
from gateway.fix.translation import Translator
from gateway.journal.format import Numbers, parties_of
from gateway.journal.outbox import Outbox
from gateway.session.application import Application
from gateway.session.handshake import Handshakes
from gateway.session.inbound import Inbound
from gateway.session.link import Time
from gateway.session.logon import Refusal
from gateway.session.outbound import Batch, Outbound
from gateway.session.session import Session
from gateway.session.templates import NO_TEMPLATES, Templates
from gateway.session.throttle import Throttle
from gateway.settings.model import Dialect, SessionSettings, SessionTerms

TICK_S = 0.25
_TURN_S = 0.004  # shared by all who have something to be taken, and so the most that a batch gathers
_STALL_S = 1.0


class Sessions:
    """Hold the sequencer's lock. `wake` asks for `work` and a commit to come soon."""

    def __init__(
        self,
        settings: Sequence[SessionSettings],
        terms_of: Callable[[str], SessionTerms],
        application: Application,
        time: Time,
        wake: Callable[[], None],
        templates: Templates = NO_TEMPLATES,
    ) -> None:
        self.batch = Batch(wake)
        self.outbound: dict[str, Outbound] = {}
        self.by_member: dict[str, Session] = {}
        self.templates = templates
        self.handshakes = Handshakes(self, time, terms_of("").strict)
        self._made: dict[str, str] = {}  # by templates, each as `Numbers.made`
        self._with_dialect: set[str] = set()  # the members who have ever had one
        self._last_batch = 0  # that had messages, when the venue started
        self._barred = ""
        self._application = application
        self._time = time
        self._wake = wake
        self._due: dict[Session, None] = {}
        self._streamer: Session | None = None  # whose long answer had the last turn to itself
        self._inbound: dict[Session, Inbound] = {}
        self._sessionless: dict[str, Outbound] = {}
        self._ticked_at = time.monotonic()
        for one in settings:
            if not one.is_template:
                self._add(self._new(one, terms_of(one.member)))

    def new(self, settings: SessionSettings) -> Session:
        """By a template. It is none of the venue's until it is admitted."""
        return self._new(settings, self.templates.terms_of(settings.member))

    def _new(self, settings: SessionSettings, terms: SessionTerms) -> Session:
        outbound = Outbound(settings, self.batch, self._time)
        outbound.strict, outbound.market_data = terms.strict, terms.market_data
        outbound.throttle = Throttle(terms.throttle) if terms.throttle else None
        session = Session(outbound, self._application, self._time, self._on_work)
        if terms.dialect is not None:
            session.translator = Translator(terms.dialect, settings.version)
        return session

    def _add(self, session: Session, by_template: bool = False) -> None:
        settings = session.outbound.settings
        self.outbound[settings.member], self.by_member[settings.member] = session.outbound, session
        if by_template:
            self._made[settings.member] = f"{settings.version} {settings.venue} {settings.port}"

    def admit(self, session: Session) -> None:
        """One that a template has made, once its password has passed. Raises Refusal."""
        if len(self._made) >= (most := self.templates.most):
            raise Refusal(f"templates have made all their {most:,} sessions: raise template_sessions")
        if session.outbound.member in self._sessionless:
            self._application.commit()  # what he is owed goes into his outbox
            del self._sessionless[session.outbound.member]
        self._add(session, by_template=True)
        session.barred = self._barred
        self._restore(session)

    def _restore(self, session: Session) -> None:
        member = session.outbound.member
        if session.translator is not None:
            self._with_dialect.add(member)
        elif member in self._with_dialect:  # his older orders hold fields that must not leave
            session.translator = Translator(Dialect(), session.outbound.settings.version)
        self._inbound[session] = Inbound(session)
        session.restore(self._last_batch)

    def restore(self, outboxes: Mapping[str, Outbox]) -> None:
        """A session that a template made goes on, under today's settings, if one would still admit it."""
        for member, outbox in outboxes.items():
            if outbox.numbers.made and member not in self.by_member:
                version, venue, port = outbox.numbers.made.split()
                with suppress(Refusal):
                    if fitting := self.templates.fitting(version, venue, member):
                        self._add(self.new(min(fitting, key=lambda one: one.port != int(port))), True)
        self._with_dialect = {member for member, outbox in outboxes.items() if outbox.numbers.had_dialect}
        self._last_batch = max((outbox.last_sent[0] for outbox in outboxes.values()), default=0)
        self._sessionless.clear()
        for session in self.by_member.values():
            self._restore(session)

    def outbound_of(self, member: str) -> Outbound:
        """A member with no session in the settings may be given one later, so his reports are kept too."""
        outbound = self.outbound.get(member) or self._sessionless.get(member)
        if outbound is None:
            numbers = self._application.outbox(member).numbers
            venues = sorted({one.settings.venue for one in self.outbound.values()} or {"PHLX"})
            guesses = [(version, venue) for version in VERSIONS for venue in venues]
            version, venue = next((one for one in guesses if parties_of(*one) == numbers.parties), guesses[0])
            settings = SessionSettings(version=version, venue=venue, member=member, port=0)
            outbound = self._sessionless[member] = Outbound(settings, self.batch, self._time)
            outbound.restore(numbers)
        return outbound

    def _on_work(self, session: Session) -> None:
        self._due[session] = None
        self._wake()

    @property
    def has_work(self) -> bool:
        return bool(self._due or self.batch.changed)

    def work(self) -> bool:
        """One turn for each who has sent something. Returns whether Logons are left for want of time."""
        due, self._due, now = self._due, {}, self._time.monotonic
        if self._streamer in due and len(due) > 1:  # the others' replies would wait for a second slice
            self._due[self._streamer] = due.pop(self._streamer)
        self._streamer = None
        for session in due:
            if self._inbound[session].work(now() + _TURN_S / len(due)):
                self._due[session] = None
                if len(self._due) == len(due) == 1 and session.outbound.streams:
                    self._streamer = session
        handshakes = self.handshakes
        return bool(handshakes.waiting) and (self._application.is_busy or handshakes.work(now() + _TURN_S))

    def tick(self) -> None:
        """Call it every `TICK_S`."""
        before, self._ticked_at = self._ticked_at, self._time.monotonic()
        for session in self.by_member.values():
            if session.link is not None:
                session.tick(stalled=self._ticked_at > before + _STALL_S)

    def log_out_all(self, cause: str) -> None:
        """And admit no more."""
        self._barred = cause
        for session in self.by_member.values():
            session.barred = cause
            if session.link is not None:
                session.log_out(cause)

    def collect(self) -> tuple[dict[str, Numbers], dict[str, bytes], Callable[[], None]]:
        """The sessions' part of a batch: their numbers, the messages to keep, and what lets them leave."""
        numbers, sent, deliveries = {}, {}, []
        changed, self.batch.changed = self.batch.changed, {}
        self.batch.before_command.clear()
        for outbound in changed:
            member = outbound.member
            numbers[member], outbound.repeats_from = outbound.numbers, 0
            if member in self._made or member in self._with_dialect:
                made, had_dialect = self._made.get(member, ""), member in self._with_dialect
                numbers[member] = replace(numbers[member], made=made, had_dialect=had_dialect)
            if outbound.kept:
                sent[member], outbound.kept = b"".join(outbound.kept), []
            if member in self.by_member:
                deliveries.append(self.by_member[member].collect())
        return numbers, sent, deliveries[0] if len(deliveries) == 1 else partial(_deliver, deliveries)


def _deliver(deliveries: list[Callable[[], None]]) -> None:
    for each in deliveries:
        each()
