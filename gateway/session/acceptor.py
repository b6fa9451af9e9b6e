"""The only module that imports QuickFIX.

Its acceptors are never started, so they have no socket. Each message is fed to its session, which validates
it, checks its number, and either hands it over or composes the answer. It stores nothing, and its timers
are off. tests/gateway/session/test_quickfix.py has what this relies on.
"""

import re
from functools import cache
from typing import Any

import _quickfix as native
import quickfix
from msgspec.structs import replace

import fix_spec
from fix_spec import wire
from gateway.settings.model import SessionSettings

# Each key, with our default and the same switch on a dictionary.
_CHECKS = {
    "ValidateFieldsOutOfOrder": ("Y", "checkFieldsOutOfOrder"),
    "ValidateFieldsHaveValues": ("Y", "checkFieldsHaveValues"),
    "ValidateUserDefinedFields": ("N", "checkUserDefinedFields"),
    "AllowUnknownMsgFields": ("N", "allowUnknownMsgFields"),
}
# One dictionary reads every service pack of FIX 5.0, so QuickFIX is told that each session has the latest.
APPL_VER_ID = "9"
_NOT_ASCII = re.compile(rb"[\x80-\xff]")
_STORE = quickfix.NullStoreFactory()
_NOW = quickfix.UtcTimeStamp.now()  # a session that never stops does not look at it


class AcceptorError(Exception):
    """QuickFIX cannot use a session's settings."""


class Invalid(Exception):
    """A message breaks the dictionary. `kind` is the name of QuickFIX's exception."""

    def __init__(self, kind: str, tag: int) -> None:
        super().__init__(kind, tag)
        self.kind = kind
        self.tag = tag


class _Application(quickfix.Application):  # type: ignore[misc]
    """It only takes notes. An exception that escaped a callback would leave QuickFIX in no known state."""

    taken = ""
    composed: tuple[str, ...] = ()
    failure: BaseException | None = None

    def onCreate(self, session_id: Any) -> None:
        pass

    onLogon = onLogout = onCreate

    def fromApp(self, message: Any, session_id: Any) -> None:
        try:
            self.taken = native.Message_toString(message)
        except BaseException as error:
            self.failure = error

    def toAdmin(self, message: Any, session_id: Any) -> None:
        try:
            self.composed += (native.Message_toString(message),)
        except BaseException as error:
            self.failure = error

    fromAdmin, toApp = fromApp, toAdmin


_APPLICATION = _Application()


def _accepting(begin_string: str, venue: str, member: str, keys: dict[str, str]) -> tuple[Any, Any]:
    """An acceptor and its one session, which hangs if it is used after the acceptor has gone."""
    section, settings = quickfix.Dictionary(), quickfix.SessionSettings()
    fixed = {"ConnectionType": "acceptor", "NonStopSession": "Y", "PersistMessages": "N", "CheckLatency": "N"}
    fixed["DefaultApplVerID"] = APPL_VER_ID
    for key, value in (fixed | keys).items():
        section.setString(key, value)
    session_id = quickfix.SessionID(begin_string, venue, member)
    settings.set(session_id, section)
    acceptor = quickfix.SocketAcceptor(_APPLICATION, _STORE, settings)
    return acceptor, acceptor.getSession(session_id)


class _Dictionary:
    """Sessions with the same settings share one, since each copy takes a megabyte."""

    def __init__(
        self, begin_string: str, transport: str, application: str, switches: tuple[str, ...]
    ) -> None:
        keys = dict(zip(_CHECKS, switches, strict=True))
        paths = {"DataDictionary": application}
        if begin_string == fix_spec.FIXT:
            paths = {"TransportDataDictionary": transport, "AppDataDictionary": application}
        try:
            self._acceptor, session = _accepting(begin_string, "-", "-", paths | keys)
            self.alone = quickfix.DataDictionary(transport)  # the binding cannot reach the session's own
        except quickfix.FIXException as error:
            raise AcceptorError(str(error)) from None
        self.provider = session.getDataDictionaryProvider()
        for key, (_, switch) in _CHECKS.items():
            getattr(self.alone, switch)(keys[key] == "Y")


_shared_dictionary = cache(_Dictionary)


class Acceptor:
    """QuickFIX's side of one session."""

    def __init__(self, settings: SessionSettings) -> None:
        keys = settings.quickfix
        self._switches = switches = tuple(keys.get(key, default) for key, (default, _) in _CHECKS.items())
        self._begin_string = fix_spec.begin_string(settings.version)
        self._dictionary = _shared_dictionary(self._begin_string, *_paths(settings), switches)
        self._settings = settings
        self._acceptor = self._session = None  # until the first Logon

    def validate(self, message: bytes) -> None:
        """For a Logon, which a session would drop without a word. Raises Invalid."""
        dictionary = self._dictionary.alone
        try:
            dictionary.validate(quickfix.Message(_as_text(message)[0], dictionary, True))
        except quickfix.FIXException as error:
            raise Invalid(type(error).__name__, getattr(error, "field", 0)) from None

    def log_on(self, logon: bytes, number: int) -> None:
        """The Logon must be valid, have this number, and have no 141 or 789. Its 108 must be 0."""
        if self._session is None:
            settings = self._settings
            keys = {"UseDataDictionary": "N", "CheckCompID": settings.quickfix.get("CheckCompID", "Y")}
            self._acceptor, self._session = _accepting(
                self._begin_string, settings.venue, settings.member, keys
            )
            self._session.setDataDictionaryProvider(self._dictionary.provider)
        self._session.disconnect()
        self.expected = number
        self.feed(logon)

    def feed(self, message: bytes) -> tuple[str, tuple[str, ...]]:
        """Returns the message as it was handed over, or nothing, and whatever QuickFIX would send.

        One that is beyond a gap must not be fed: QuickFIX would queue it without limit.
        """
        application = _APPLICATION
        application.taken, application.composed = "", ()
        text, is_stand_in = (message.decode(), False) if message.isascii() else _as_text(message)
        try:
            native.Session_next(self._session, text, _NOW)
        except quickfix.InvalidMessage:
            return "", ()
        if application.failure is not None:
            raise application.failure
        if is_stand_in and application.taken:
            return message.decode(errors="surrogateescape"), application.composed
        return application.taken, application.composed

    def feed_by_ours(self, message: bytes) -> tuple[str, tuple[str, ...]]:
        """As `feed`, but judged by our dictionary in place of the member's own."""
        assert self._session is not None
        paths = _paths(replace(self._settings, quickfix={}))
        self._session.setDataDictionaryProvider(
            _shared_dictionary(self._begin_string, *paths, self._switches).provider
        )
        try:
            return self.feed(message)
        finally:
            self._session.setDataDictionaryProvider(self._dictionary.provider)

    @property
    def is_logged_on(self) -> bool:
        return bool(native.Session_isLoggedOn(self._session))

    @property
    def expected(self) -> int:
        """The next inbound MsgSeqNum."""
        return native.Session_getExpectedTargetNum(self._session)  # type: ignore[no-any-return]

    @expected.setter
    def expected(self, number: int) -> None:
        native.Session_setNextTargetMsgSeqNum(self._session, number)


def _paths(settings: SessionSettings) -> tuple[str, str]:
    """The dictionaries of the session messages and of the others. Before FIX 5.0 they are one."""
    keys, ours = settings.quickfix, str(fix_spec.dictionary_path(settings.version))
    if settings.version not in fix_spec.APPL_VER_IDS:
        return (keys.get("DataDictionary", ours),) * 2
    transport = keys.get("TransportDataDictionary", str(fix_spec.dictionary_path(fix_spec.FIXT)))
    return transport, keys.get("AppDataDictionary", ours)


def _as_text(message: bytes) -> tuple[str, bool]:
    """The binding takes only UTF-8. Other bytes get a stand-in of the same length, and the flag says so."""
    try:
        return message.decode(), False
    except UnicodeDecodeError:
        start = _NOT_ASCII.sub(b"?", message[: -wire.TRAILER_BYTES])
        return (start + wire.trailer(start)).decode(), True
