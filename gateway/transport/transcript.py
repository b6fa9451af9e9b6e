"""One connection's part in the record of the wire, in the venue's log, and in its session's own logs."""

from gateway.session.link import Fate
from gateway.text.masking import masked
from gateway.transport.log import Log, SessionLog
from gateway.transport.record.format import EVENT, IN, NOTE, OUT
from gateway.transport.record.writer import Writer


class Transcript:
    def __init__(self, record: Writer, log: Log, number: int, host: str) -> None:
        self.name = host
        self.member = b""
        self.session_log: SessionLog | None = None
        self._record = record
        self._log = log
        self._number = number
        self._host = host
        self._is_introduced = False

    def introduce(self, member: bytes = b"") -> None:
        """By the name that it claims, if it has claimed one."""
        if member and not self.member:
            self.member = member[:64]
            self.name = f"{self.member.decode(errors='replace')} at {self._host}"
        if not self._is_introduced:
            self._is_introduced = True
            self.event(f"connected from {self._host}")

    def passed(self, messages: bytes) -> None:
        """From the client, and known to hold no password."""
        self._add(IN, messages, "", "")

    def received(self, data: bytes, fate: Fate = "", cause: str = "") -> None:
        self._add(IN, masked(data), fate, cause)

    def sent(self, messages: bytes, fate: Fate = "", cause: str = "") -> None:
        self._add(OUT, messages, fate, cause)

    def _add(self, kind: int, data: bytes, fate: Fate, cause: str) -> None:
        if data:
            self._record.add(kind, self._number, self.member, data, fate, cause)
            if self.session_log is not None:
                self.session_log.messages(kind == IN, data)

    def note(self, number: int, fate: Fate, cause: str) -> None:
        self._record.add(NOTE, self._number, self.member, b"%d" % number, fate, cause)

    def event(self, cause: str, fate: Fate = "") -> None:
        self._record.add(EVENT, self._number, self.member, b"", fate, cause)
        if self.session_log is not None:
            self.session_log.event(cause)

    def garbled(self, data: bytes, cause: str) -> None:
        self.received(data, "dropped", cause)
        self.log(f"dropped {len(data)} garbled bytes from", cause)

    def log(self, deed: str, cause: str) -> None:
        self._log.write(f"{deed} {self.name}: {cause}")
