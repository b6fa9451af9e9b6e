"""The only module that imports QuickFIX.

QuickFIX accepts, reads, validates and runs the session protocol. It stores nothing and writes nothing: what
it wants to send is handed to the listener. tests/recovery/test_quickfix.py has what this relies on.
"""

import tempfile
from collections.abc import Callable, Mapping, Sequence
from typing import Any, NoReturn, Protocol

import _quickfix as native
import quickfix

import fix_spec
from gateway.settings.model import SessionSettings

# The venue honours these itself, since QuickFIX would reset its numbers unseen.
_OURS = frozenset(
    """
    StartTime EndTime StartDay EndDay LogonTime LogoutTime LogonDay LogoutDay FileStorePath
    ResetOnLogon ResetOnLogout ResetOnDisconnect RefreshOnLogon SendNextExpectedMsgSeqNum
    """.split()  # noqa: SIM905
)
Tap = Callable[[str, bool, bytes], None]  # given a member, whether the bytes came in, and the bytes

_SEND_BUFFER_BYTES = 4 << 20
# QuickFIX's own count of what it sends is never seen, and must not make it refuse a Logon's 789.
_BEYOND_ANY_NUMBER = 1 << 40


class AcceptorError(Exception):
    """QuickFIX refused its settings, or could not listen."""


class Listener(Protocol):
    """Called from within `Acceptor.poll`, or a call on a `Session`."""

    def received(self, text: str) -> None:
        """An application message, in sequence."""

    def heard(self, member: str, text: str) -> bool:
        """A session message that QuickFIX is about to act on. False has it disconnect instead."""

    def composed(self, member: str, text: str) -> None:
        """A session message that QuickFIX would send."""

    def ended(self, member: str) -> None: ...


class Session:
    def __init__(self, session: Any, file_log: Any) -> None:
        self._session = session
        self.precision: int = session.getSupportedTimestampPrecision()
        self.log: Callable[[bytes], None] | None = self._log if file_log else None
        self._file_log = file_log

    @property
    def expected(self) -> int:
        """The next inbound MsgSeqNum."""
        return native.Session_getExpectedTargetNum(self._session)  # type: ignore[no-any-return]

    def expect(self, number: int) -> None:
        self._session.setNextTargetMsgSeqNum(number)

    def mute(self) -> None:
        """During a Logon. From now on QuickFIX neither writes to the connection nor closes it."""
        self._session.setResponder(None)
        self._session.setNextSenderMsgSeqNum(_BEYOND_ANY_NUMBER)

    def tick(self) -> None:
        """Run its timers, which QuickFIX does only when no socket is busy."""
        self._session.next(quickfix.UtcTimeStamp.now())

    def log_out(self, text: str) -> None:
        self._session.logout(text)
        self.tick()
        self._session.logon()

    def disconnect(self) -> None:
        self._session.disconnect()

    def _log(self, message: bytes) -> None:
        self._file_log.onOutgoing(message.decode(errors="replace"))


class Acceptor:
    def __init__(
        self,
        sessions: Sequence[SessionSettings],
        ports: Mapping[int, int],
        listener: Listener,
        failed: Callable[[BaseException], NoReturn],
        tap: Tap | None = None,
    ) -> None:
        """`ports` has the port that QuickFIX takes for each configured one. `tap` sees all that it reads."""
        self._application = _Application(listener, failed)
        # QuickFIX logs every session or none, and takes the place for its own log from the defaults.
        log_path = next((s.quickfix["FileLogPath"] for s in sessions if "FileLogPath" in s.quickfix), "")
        try:
            with tempfile.NamedTemporaryFile(
                "w", suffix=".cfg", encoding="utf-8", errors="surrogateescape"
            ) as file:
                file.write("[DEFAULT]\n" + (f"FileLogPath={log_path}\n" if log_path else ""))
                file.write("".join(_section(s, ports[s.port]) for s in sessions))
                file.flush()
                settings = quickfix.SessionSettings(file.name)
            logs = _Logs(quickfix.FileLogFactory(settings) if log_path else None, tap)
            self._acceptor = quickfix.SocketAcceptor(
                self._application, quickfix.NullStoreFactory(), settings, logs if log_path or tap else None
            )
        except quickfix.FIXException as error:
            raise AcceptorError(str(error)) from None
        self.sessions = {
            s.member: Session(
                quickfix.Session.lookupSession(quickfix.SessionID(s.version, s.venue, s.member)),
                logs.files[s.member] if log_path else None,
            )
            for s in sessions
        }

    def start(self) -> None:
        """Have it listen on its ports."""
        try:
            self.poll()
        except quickfix.FIXException as error:
            raise AcceptorError(str(error)) from None

    def poll(self) -> None:
        """One pass over its sockets, without waiting: one read of each, or one new connection."""
        native.Acceptor_poll(self._acceptor)


def _section(session: SessionSettings, port: int) -> str:
    keys = {
        "DataDictionary": fix_spec.dictionary_path(session.version),
        "ValidateUserDefinedFields": "N",
        "SocketNodelay": "Y",
        "SocketSendBufferSize": _SEND_BUFFER_BYTES,
        **{key: value for key, value in session.quickfix.items() if key not in _OURS},
        "NonStopSession": "Y",
        "SocketReuseAddress": "Y",  # its port is held for it until it listens
        "PersistMessages": "N",
        "CheckCompID": "Y",  # a message's SenderCompID is how we know whose it is
        "ConnectionType": "acceptor",
        "BeginString": session.version,
        "SenderCompID": session.venue,
        "TargetCompID": session.member,
        "SocketAcceptPort": port,
    }
    return "[SESSION]\n" + "".join(f"{key}={value}\n" for key, value in keys.items())


def _member(session_id: Any) -> str:
    return session_id.getTargetCompID().getValue()  # type: ignore[no-any-return]


class _Logs(quickfix.LogFactory):  # type: ignore[misc]
    def __init__(self, factory: Any, tap: Tap | None) -> None:
        super().__init__()
        self.files: dict[str, Any] = {}  # by member
        self._factory = factory
        self._tap = tap
        self._made: list[Any] = []  # QuickFIX does not keep them alive

    def create(self, *session_id: Any) -> Any:
        log = self._factory.create(*session_id) if self._factory else quickfix.NullLog()
        if session_id:
            self.files[member := _member(*session_id)] = log
            log = _Log(log, member, self._tap) if self._tap else log
        self._made.append(log)
        log.thisown = False  # the binding hangs on being given a second one to own
        return log

    def destroy(self, log: Any) -> None:
        pass


class _Log(quickfix.Log):  # type: ignore[misc]
    def __init__(self, file: Any, member: str, tap: Tap) -> None:
        super().__init__()
        self._file = file
        self._member = member
        self._tap = tap

    def onIncoming(self, text: str) -> None:
        self._tap(self._member, True, text.encode(errors="surrogateescape"))
        self._file.onIncoming(_legible(text))

    def onEvent(self, text: str) -> None:
        self._file.onEvent(_legible(text))


def _legible(text: str) -> str:
    """The binding gives out bytes that are not UTF-8, but does not take them in."""
    return text.encode(errors="surrogateescape").decode(errors="replace")


class _Application(quickfix.Application):  # type: ignore[misc]
    """An exception that escapes a callback leaves QuickFIX in no known state, so it ends the venue."""

    def __init__(self, listener: Listener, failed: Callable[[BaseException], NoReturn]) -> None:
        super().__init__()
        self._listener = listener
        self._failed = failed

    def onCreate(self, session_id: Any) -> None:
        pass

    def onLogon(self, session_id: Any) -> None:
        pass

    def fromApp(self, message: Any, session_id: Any) -> None:
        try:
            self._listener.received(native.Message_toString(message))
        except BaseException as error:
            self._failed(error)

    def fromAdmin(self, message: Any, session_id: Any) -> None:
        try:
            welcome = self._listener.heard(_member(session_id), message.toString())
        except BaseException as error:
            self._failed(error)
        if not welcome:
            raise quickfix.RejectLogon

    def toAdmin(self, message: Any, session_id: Any) -> None:
        try:
            self._listener.composed(_member(session_id), message.toString())
        except BaseException as error:
            self._failed(error)

    toApp = toAdmin  # for its BusinessMessageReject of a header that lacks a field

    def onLogout(self, session_id: Any) -> None:
        try:
            self._listener.ended(_member(session_id))
        except BaseException as error:
            self._failed(error)
