"""The members' FIX sessions, as the venue sends to them and as people look at them."""

import re
import time
from collections import deque
from collections.abc import Callable, Iterable, Iterator

from fix_spec.wire import SECRET_TAGS
from gateway.fix.dialect import DIALECTS
from gateway.fix.encode.values import Message
from gateway.fix.fields import first
from gateway.settings.model import SessionSettings

# The real time, whether it came in, and its text. Of our own messages' header, only 35 and 34 are kept.
Logged = tuple[float, bool, str]
Send = Callable[[str, str, str, bool, bool], None]

_MESSAGES_KEPT = 200
_LONGEST_KEPT = 4096
_RESETS = ("ResetOnLogon", "ResetOnLogout", "ResetOnDisconnect")
_PASSWORD = re.compile(rf"\x01({'|'.join(map(str, SECRET_TAGS))})=[^\x01]*")


class Line:
    def __init__(self, settings: SessionSettings, send: Send) -> None:
        self.member = settings.member
        self.settings = settings
        self.dialect = DIALECTS[settings.version]
        self.logged_on = False
        self.strict = False
        self.rejecting = 0  # how many more of its requests a fault refuses
        self.received = self.sent = self.rejected = 0  # counts of messages since the venue started
        self.recent: deque[Logged] = deque(maxlen=_MESSAGES_KEPT)
        self.rejects: deque[Logged] = deque(maxlen=_MESSAGES_KEPT)  # each after the message that it refuses
        self._send = send
        # Asking QuickFIX would cost a crossing of the binding, so we count, and session messages correct us.
        self._next_out = 0  # not known yet
        self._drops_when_away = any(settings.quickfix.get(key) == "Y" for key in _RESETS)

    def number_from(self, next_out: int) -> None:
        """Before any logon: say which MsgSeqNum is next. What recovery has sent took those before it."""
        self._next_out = next_out
        if not self._drops_when_away:
            for back in range(1, len(self.recent) + 1):
                at, inbound, text = self.recent[-back]
                self.recent[-back] = (at, inbound, text.replace("\x01", f"\x0134={next_out - back}\x01", 1))

    def send(self, message: Message, repeat: bool = False, keep: bool = True) -> None:
        """If kept, it is stored, and so reaches a member that is away by a resend."""
        msg_type, body = message
        number = self._next_out
        self._send(self.member, msg_type, body, repeat, keep)
        # QuickFIX's thread may have sent a session message meanwhile. If that moved the count by two,
        # it went after ours and the count is already right.
        if number and number <= self._next_out <= number + 1:
            number = self._next_out
            self._next_out += 1
        self.sent += 1
        sequence = f"34={number}\x01" if number and (self.logged_on or not self._drops_when_away) else ""
        self.recent.append((time.time(), False, f"35={msg_type}\x01{sequence}{body[:_LONGEST_KEPT]}"))

    def flash(self, message: Message) -> None:
        """For news that goes stale. It is sent only to a member that is here, and a resend passes over it."""
        if self.logged_on:
            self.send(message, False, False)

    def flash_all(self, messages: Iterable[Message]) -> None:
        for message in messages:
            self.flash(message)

    def stream(self, messages: Iterator[Message]) -> None:
        """Flash a long answer."""
        self.flash_all(messages)

    def reject(self, message: Message, repeat: bool = False) -> None:
        cause = next((logged for logged in reversed(self.recent.copy()) if logged[1]), None)
        if cause is not None:
            self.rejects.append(cause)
        if message[0] == "3":  # QuickFIX shows us every session message, and it is noted then
            self._send(self.member, *message, repeat, True)
        else:
            self.send(message, repeat)
            self.rejected += 1
            self.rejects.append(self.recent[-1])

    def note_received(self, text: str) -> None:
        self.received += 1
        self.recent.append((time.time(), True, text[:_LONGEST_KEPT]))

    def note_session_message(self, inbound: bool, text: str) -> None:
        entry = (time.time(), inbound, _PASSWORD.sub("\x01\\1=***", text[:_LONGEST_KEPT]))
        self.recent.append(entry)
        if not inbound and first(text, "43") != "Y":  # a gap fill uses an old number
            self._next_out = int(first(text, "34")) + 1
        if first(text, "35") == "3":
            self.rejected += 1
            self.rejects.append(entry)
