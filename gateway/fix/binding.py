"""The only module that imports QuickFIX. A message crosses the binding once, as text, in each direction."""

import ctypes
import logging
import tempfile
import threading
import time
from collections.abc import Callable, Mapping, Sequence
from pathlib import Path
from typing import Any, NoReturn, Protocol

import _quickfix as native
import quickfix

import fix_spec
from gateway.fix.fields import first
from gateway.settings.model import SessionSettings

log = logging.getLogger("autox")

_TICK_S = 0.5
_STALL_S = 1.0
# Roomy, because QuickFIX drains its own queue one message at a time and loses it on a disconnect.
_SEND_BUFFER_BYTES = 4 << 20


class AcceptorError(Exception):
    """QuickFIX refused its settings, or could not listen."""


class Listener(Protocol):
    """Called on QuickFIX's thread."""

    def received(self, text: str) -> None: ...

    def logged_on(self, member: str, reset: bool) -> None: ...

    def logged_off(self, member: str, clean: bool) -> None:
        """The session's lock is held, so this must not wait for anything that sends."""

    def session_message(self, member: str, inbound: bool, text: str) -> None:
        """As `logged_off`."""


class Acceptor:
    def __init__(
        self, sessions: Sequence[SessionSettings], store: Path, fatal: Callable[[str], NoReturn]
    ) -> None:
        """`fatal` is called if a message cannot be stored, and so has not been sent."""
        self._fatal = fatal
        self._settings = sessions
        self._store = store
        self._application: Any = None
        self._templates: dict[tuple[str, str, bool], tuple[Any, int]] = {}
        self._sessions: dict[str, Any] = {}
        self._acceptor: Any = None

    def create(self, ports: Mapping[int, int], listener: Listener) -> None:
        """Open the sessions' stores. `ports` has the port that QuickFIX takes for each configured one."""
        self._application = _Application(listener, self._tick)
        # QuickFIX logs every session or none, and takes the place for its own log from the defaults.
        log_path = next(
            (s.quickfix["FileLogPath"] for s in self._settings if "FileLogPath" in s.quickfix), ""
        )
        try:
            with tempfile.NamedTemporaryFile(
                "w", suffix=".cfg", encoding="utf-8", errors="surrogateescape"
            ) as file:
                file.write("[DEFAULT]\n" + (f"FileLogPath={log_path}\n" if log_path else ""))
                file.write("".join(self._section(s, ports[s.port]) for s in self._settings))
                file.flush()
                settings = quickfix.SessionSettings(file.name)
            logs = quickfix.FileLogFactory(settings) if log_path else None
            self._acceptor = quickfix.SocketAcceptor(
                self._application, quickfix.FileStoreFactory(settings), settings, logs
            )
        except quickfix.FIXException as error:
            raise AcceptorError(str(error)) from None
        for session in self._settings:
            session_id = quickfix.SessionID(session.version, session.venue, session.member)
            self._sessions[session.member] = quickfix.Session.lookupSession(session_id)

    def _section(self, session: SessionSettings, port: int) -> str:
        keys = {
            "DataDictionary": fix_spec.dictionary_path(session.version),
            "FileStorePath": self._store.absolute(),
            "ValidateUserDefinedFields": "N",
            "SocketNodelay": "Y",
            "SocketSendBufferSize": _SEND_BUFFER_BYTES,
            **({} if "StartTime" in session.quickfix else {"NonStopSession": "Y"}),
            **session.quickfix,
            "CheckCompID": "Y",  # a message's SenderCompID is how we know whose it is
            "ConnectionType": "acceptor",
            "BeginString": session.version,
            "SenderCompID": session.venue,
            "TargetCompID": session.member,
            "SocketAcceptPort": port,
        }
        return "[SESSION]\n" + "".join(f"{key}={value}\n" for key, value in keys.items())

    def start(self) -> None:
        try:
            self._acceptor.start()
        except quickfix.FIXException as error:
            raise AcceptorError(str(error)) from None

    def send(self, member: str, msg_type: str, body: str, repeat: bool = False, keep: bool = True) -> None:
        """`repeat` sets PossResend. A message not kept is gap-filled in a resend. One thread at a time."""
        tag, _, rest = body.partition("=")
        template = self._templates.get((msg_type, tag, repeat))
        if template is None:
            message = quickfix.Message(f"35={msg_type}\x01" + "97=Y\x01" * repeat, False)
            template = self._templates[msg_type, tag, repeat] = (message, int(tag))
        message, number = template
        # The whole body goes in as the first field's value. QuickFIX counts and sums it like any other
        # bytes, and so neither parses it nor reorders its groups.
        native.FieldMap_setField(message, number, rest)
        session = self._sessions[member]
        # Only QuickFIX's own thread may switch storing off: it reads the switch when it answers a resend.
        if keep or threading.get_ident() != self._application.thread:
            sent = native.Session_send(session, message)
        else:
            native.Session_setPersistMessages(session, False)
            sent = native.Session_send(session, message)
            native.Session_setPersistMessages(session, True)
        if not sent and (session.isLoggedOn() or not _resets(session)):
            self._fatal(f"QuickFIX could not store a message for {member}: is the disk full?")

    def sequence_numbers(self, member: str) -> tuple[int, int]:
        """The next inbound and the next outbound."""
        session = self._sessions[member]
        return session.getExpectedTargetNum(), session.getExpectedSenderNum()

    def expect(self, member: str, sequence: int) -> None:
        self._sessions[member].setNextTargetMsgSeqNum(sequence)

    def refresh(self, member: str) -> None:
        """Have QuickFIX read the session's store again."""
        self._sessions[member].refresh()

    def log_out(self, reason: str) -> None:
        """Send every session a Logout now, and admit no more."""
        for session in self._sessions.values():
            session.logout(reason)
        self._tick()

    def anyone_logged_on(self) -> bool:
        return any(session.isLoggedOn() for session in self._sessions.values())

    def _tick(self) -> None:
        now = quickfix.UtcTimeStamp.now()
        for session in self._sessions.values():
            if session.isLoggedOn():
                session.next(now)


def _resets(session: Any) -> bool:
    """QuickFIX drops what is sent to such a session while it is logged off."""
    return bool(session.getResetOnLogon() or session.getResetOnLogout() or session.getResetOnDisconnect())


class _Application(quickfix.Application):  # type: ignore[misc]
    """An exception that escapes a callback leaves the process up and deaf, so none may."""

    def __init__(self, listener: Listener, tick: Callable[[], None]) -> None:
        super().__init__()
        self.thread = 0
        self._listener = listener
        self._tick = tick
        self._tick_at = 0.0
        self._reset: set[str] = set()
        self._said_logout: set[str] = set()
        self._filled_to: dict[str, int] = {}

    def onCreate(self, session_id: Any) -> None:
        pass

    def toApp(self, message: Any, session_id: Any) -> None:
        pass

    def fromApp(self, message: Any, session_id: Any) -> None:
        try:
            self._listener.received(native.Message_toString(message))
            if time.monotonic() > self._tick_at:
                self._keep_others_alive()
        except BaseException:
            log.exception("failed on a message")

    def _keep_others_alive(self) -> None:
        """QuickFIX runs its heartbeat timers only when no socket is busy."""
        overdue_s = time.monotonic() - self._tick_at
        self._tick_at = time.monotonic() + _TICK_S
        # After a stall, a session's heartbeats may be waiting unread, and it must not be timed out for that.
        if overdue_s < _STALL_S:
            self._tick()

    def _adopt_thread(self) -> None:
        """Python would otherwise build and tear down a thread state, with its mmap, around every callback."""
        self.thread = threading.get_ident()
        ctypes.pythonapi.PyGILState_Ensure()  # never released, which keeps the state and not the GIL

    def fromAdmin(self, message: Any, session_id: Any) -> None:
        try:
            if not self.thread:
                self._adopt_thread()
            text = message.toString()
            member, msg_type = first(text, "49"), first(text, "35")
            if msg_type == "5":
                self._said_logout.add(member)
            elif msg_type == "2":
                self._filled_to[member] = 0
            self._listener.session_message(member, True, text)
            if msg_type in ("0", "1") and time.monotonic() > self._tick_at:
                self._keep_others_alive()
        except BaseException:
            log.exception("failed on a session message")

    def toAdmin(self, message: Any, session_id: Any) -> None:
        try:
            text = message.toString()
            member, msg_type = first(text, "56"), first(text, "35")
            if msg_type == "A" and first(text, "34") == "1":
                self._reset.add(member)
            elif msg_type == "4":
                # When a range ends in messages that were not kept, QuickFIX numbers its last gap fill
                # from the start of the range, and the member would ignore it as a duplicate.
                if int(first(text, "34")) < self._filled_to.get(member, 0):
                    message.getHeader().setField(34, str(self._filled_to[member]))
                self._filled_to[member] = int(first(text, "36"))
            self._listener.session_message(member, False, text)
        except BaseException:
            log.exception("failed on a session message")

    def onLogon(self, session_id: Any) -> None:
        try:
            member = session_id.getTargetCompID().getValue()
            reset = member in self._reset
            self._reset.discard(member)
            self._said_logout.discard(member)
            self._listener.logged_on(member, reset)
        except BaseException:
            log.exception("failed on a logon")

    def onLogout(self, session_id: Any) -> None:
        try:
            member = session_id.getTargetCompID().getValue()
            self._listener.logged_off(member, member in self._said_logout)
        except BaseException:
            log.exception("failed on a logout")
