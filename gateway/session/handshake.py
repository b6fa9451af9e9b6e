"""Judges a connection's first message: whose it is, whether it may come in, and when."""

from collections.abc import Callable, Collection, Mapping
from functools import partial
from ipaddress import IPv6Address, ip_address, ip_network
from typing import Protocol

from gateway.session.link import Fate, Link, Time
from gateway.session.logging_on import log_on
from gateway.session.logon import Logon, Refusal, Unanswerable, version_in_words
from gateway.session.reading import translated_logon
from gateway.session.session import Session
from gateway.session.templates import Templates
from gateway.settings.model import ANY, SessionSettings

_GRACE_S = 0.1  # how long a second connection waits for news that the first has closed
_MOST_NAMED = 20


class Known(Protocol):
    """The sessions that there are, and those that may be made."""

    by_member: dict[str, Session]
    templates: Templates

    def new(self, settings: SessionSettings) -> Session: ...

    def admit(self, session: Session) -> None: ...


class Handshakes:
    def __init__(self, known: Known, time: Time, strict: bool) -> None:
        """`strict` is towards a stranger."""
        self.bound_ports: Mapping[int, int] | None = None  # by configured port, on loopback only
        self.waiting: dict[Link, tuple[Logon, Session, float]] = {}  # in order, for their turn
        # A test tool keeps a client waiting, and takes a seat whatever its password and addresses.
        self.may_enter: Callable[[Logon], bool] = lambda _: True
        self.is_own: Callable[[Logon], bool] = lambda _: False
        self._known = known
        self._sessions = known.by_member
        self._time = time
        self._strict = strict

    def is_strict(self, member: str) -> bool:
        return self._sessions[member].outbound.strict if member in self._sessions else self._strict

    def begin(self, link: Link, message: bytes) -> None:
        logon = Logon(message)
        try:
            logon.check_form()
            session = self._find(link, logon)
            if session.translator is not None:
                logon = translated_logon(session, message)
            logon.check_terms(session.outbound, session.acceptor, self._time.time_ns())
        except Refusal as refusal:
            self.refuse(link, logon, refusal)
            return
        settings, go_on = session.outbound.settings, partial(self._after_password, link, logon, session)
        if self.is_own(logon):
            go_on(True)
        elif settings.password_hash and logon.password:
            link.check_password(logon.password, settings.password_hash, go_on)
        else:
            go_on(not settings.password_hash)

    def _find(self, link: Link, logon: Logon) -> Session:
        session = self._sessions.get(logon.member)
        if session is None:
            fitting = self._known.templates.fitting(logon.version, logon.venue, logon.member)
            session = next((self._known.new(one) for one in fitting if one.port == link.port), None)
        settings = session and session.outbound.settings
        if not session or not settings or not logon.is_for(settings) or settings.port != link.port:
            version, member, venue = (part[:64] for part in (logon.version, logon.member, logon.venue))
            cause = f"unknown session: this port has no {version} session from {member} to {venue}"
            if self.bound_ports is not None:  # a stranger from afar is not told who trades here
                everyone = [one.outbound.settings for one in self._sessions.values()]
                everyone += self._known.templates
                cause += f"; {_remedy(logon, link.port, everyone, self.bound_ports)}"
            raise Unanswerable(cause)
        if not (_allows(settings, link.host) or self.is_own(logon)):
            raise Unanswerable(f"address {link.host} is not allowed for this session")
        return session

    def _after_password(self, link: Link, logon: Logon, session: Session, correct: bool) -> None:
        if correct:
            try:
                if logon.member not in self._sessions:
                    self._known.admit(session)
                elif self._sessions[logon.member].outbound.settings != session.outbound.settings:
                    raise Unanswerable("another connection has just made this member's session")
            except Refusal as refusal:
                self.refuse(link, logon, refusal)
                return
            session = self._sessions[logon.member]
            link.wait_for_turn()
            self.waiting[link] = logon, session, self._time.monotonic()
            return
        cause = (
            "wrong password" if logon.password else "a password is needed, in Password (554) or RawData (96)"
        )
        if session.outbound.settings.secret_file:
            cause += f"; `autox ctl password {logon.member}` shows it"
        self.refuse(link, logon, Refusal(cause))

    def work(self, until: float) -> bool:
        """Let in those who wait. Returns whether the time ran out first."""
        for link, (logon, session, since) in list(self.waiting.items()):
            if not self.may_enter(logon):
                continue
            holder, now = session.link, self._time.monotonic()
            if holder is not None and not session.outbound.logged_on:
                session.disconnect("a new connection came before the answer to our Logout")
            elif holder is not None and (holder.ended or session.queue or now < since + _GRACE_S):
                continue  # its close may be behind what it has sent
            del self.waiting[link]
            if link.is_refused(logon.member):
                # A client that has had nothing would count an answer, and never ask for the real message 1.
                cause = Refusal("the operator has asked for that, by `fault refuse`")
                self.refuse(link, logon, cause, "fault", not logon.resets(session.outbound.settings))
            elif session.link is not None:
                self.refuse(link, logon, Unanswerable("this session is already logged on"))
            else:
                if session.translator is not None:
                    for tag, value in logon.routing().items():
                        session.translator.remember(tag, value)
                log_on(session, link, logon)
            if self._time.monotonic() > until:
                return bool(self.waiting)
        return False

    def refuse(
        self, link: Link, logon: Logon, why: Refusal, fate: Fate = "refused", silently: bool = False
    ) -> None:
        leniency = "a strict session is closed with no message" if isinstance(why, Unanswerable) else ""
        silently = silently or bool(leniency and self.is_strict(logon.member))
        link.refuse(str(why), fate, b"" if silently else logon.answer(why, self._time.time_ns()), leniency)


def _allows(settings: SessionSettings, host: str) -> bool:
    if not settings.allowed_addresses:
        return True
    address = ip_address(host)
    if isinstance(address, IPv6Address) and address.ipv4_mapped:
        address = address.ipv4_mapped
    return any(address in ip_network(text, strict=False) for text in settings.allowed_addresses)


def _remedy(logon: Logon, port: int, sessions: Collection[SessionSettings], bound: Mapping[int, int]) -> str:
    """What to tell a client whose Logon names no session."""
    own = next((one for one in sessions if one.member == logon.member != ANY), None)
    if own is not None:
        where = "" if own.port == port else f", on port {bound[own.port]}"
        names = f"{version_in_words(own.version)} and TargetCompID (56) {own.venue}"
        return f"{own.member} logs on with {names}{where}"
    if any((one.member, one.venue) == (logon.venue, logon.member) for one in sessions):
        return "SenderCompID (49) and TargetCompID (56) are the wrong way round"
    here = [one for one in sessions if one.port == port]
    here.sort(key=lambda one: one.member.lower() != logon.member.lower())
    names = ", ".join(f"{one.member} ({one.version})" for one in here[:_MOST_NAMED])
    more = f" and {len(here) - _MOST_NAMED} more" if len(here) > _MOST_NAMED else ""
    venues = " or ".join(sorted({one.venue for one in here})[:_MOST_NAMED])
    return f"TargetCompID (56) is {venues}, and SenderCompID (49) is one of {names}{more}"
