"""The members' FIX sessions, as the venue sends to them and as people look at them."""

import re
import time
from collections import deque
from collections.abc import Callable

from gateway.fix.dialect import DIALECTS
from gateway.fix.encode.values import Message
from gateway.fix.fields import first
from gateway.settings.model import SessionSettings

# The real time, whether it came in, and its text. What goes out lacks the header that QuickFIX adds.
Logged = tuple[float, bool, str]
Send = Callable[[str, str, str, bool, bool], None]

_MESSAGES_KEPT = 200
_LONGEST_KEPT = 4096
_PASSWORD = re.compile(r"\x01(96|554|925)=[^\x01]*")


class Line:
    def __init__(self, settings: SessionSettings, send: Send) -> None:
        self.member = settings.member
        self.settings = settings
        self.dialect = DIALECTS[settings.version]
        self.logged_on = False
        self.received = self.sent = self.rejected = 0  # counts of messages since the venue started
        self.recent: deque[Logged] = deque(maxlen=_MESSAGES_KEPT)
        self.rejects: deque[Logged] = deque(maxlen=_MESSAGES_KEPT)  # each after the message that it refuses
        self._send = send

    def send(self, message: Message, repeat: bool = False) -> None:
        """It is stored, and so reaches a member that is away by a resend."""
        msg_type, body = message
        self._send(self.member, msg_type, body, repeat, True)
        self.sent += 1
        self.recent.append((time.time(), False, f"35={msg_type}\x01{body[:_LONGEST_KEPT]}"))

    def flash(self, message: Message) -> None:
        """For news that goes stale. It is sent only to a member that is here, and a resend passes over it."""
        if self.logged_on:
            msg_type, body = message
            self._send(self.member, msg_type, body, False, False)
            self.sent += 1
            self.recent.append((time.time(), False, f"35={msg_type}\x01{body[:_LONGEST_KEPT]}"))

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
        if first(text, "35") == "3":
            self.rejected += 1
            self.rejects.append(entry)
