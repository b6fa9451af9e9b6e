"""A member's session, as the venue sends to it. Every message is numbered here.

What it is given waits for the end of the batch, when `Sessions.collect` takes it.
"""

from collections import deque
from collections.abc import Callable, Iterable, Iterator

from fix_spec.wire import frame_text
from gateway.fix.encode.values import TIMESTAMP, Message
from gateway.fix.version import VERSIONS
from gateway.journal.format import Numbers, parties_of
from gateway.session.link import Output, Time
from gateway.session.throttle import Throttle
from gateway.settings.model import SessionSettings

SLICE_S = 0.001  # the longest that one member's long answer holds up the others


class Batch:
    """What the sessions have added since the last batch was collected."""

    def __init__(self, on_change: Callable[[], None]) -> None:
        self.changed: dict[Outbound, None] = {}
        self.before_command: dict[Outbound, tuple[int, int, int, int]] = {}  # how each stood
        self.on_change = on_change

    def withdraw(self) -> None:
        """Take back all that has been sent since `before_command` was cleared."""
        for outbound, (next_out, unsent_from, kept, unsent) in self.before_command.items():
            outbound.next_out, outbound.unsent_from = next_out, unsent_from
            del outbound.kept[kept:], outbound.unsent[unsent:]


class Outbound:
    __slots__ = (
        "_batch", "_monotonic", "_names", "_parties", "_precision", "_time_ns", "_version", "began",
        "confirmed", "keeping", "kept", "last_logout", "last_message", "logged_on", "logouts", "market_data",
        "member", "missed_told", "next_in", "next_out", "received", "rejected", "rejecting", "repeats_from",
        "resets", "sent", "settings", "streams", "strict", "throttle", "unsent", "unsent_from", "version",
        "waits",
    )  # fmt: skip

    def __init__(self, settings: SessionSettings, batch: Batch, time: Time) -> None:
        self.member = settings.member
        self.settings = settings
        self.version = VERSIONS[settings.version]
        self.strict = False
        self.market_data = "single"
        self.throttle: Throttle | None = None
        self.waits = False  # his messages do, for the end of a long command
        self.last_message = 0.0  # the real time, either way
        self.rejecting = 0  # how many more of its requests a fault refuses
        self.keeping = 0  # how many more unstored messages are kept, since a fault is to lose them
        self.received = self.sent = self.rejected = 0  # counts of messages since the venue started
        self.resets = 0  # how often its numbers have been set back since then
        self.kept: list[bytes] = []  # for the journal
        self.unsent: list[Output] = []  # for the connection
        # As in `Numbers`:
        self.next_in = self.next_out = self.confirmed = 1
        self.began = self.unsent_from = self.missed_told = self.repeats_from = 0
        self.last_logout = self.logouts = 0
        self.logged_on = False
        self._parties = parties_of(settings.version, settings.venue)
        keys = settings.quickfix
        self._precision = int(
            keys.get("TimestampPrecision", 3 * (keys.get("MillisecondsInTimeStamp") != "N"))
        )
        self._batch = batch
        self._time_ns, self._monotonic = time.time_ns, time.monotonic
        self._version = self.version.begin_string
        self._names = f"\x0149={settings.venue}\x0152=", f"\x0156={settings.member}\x01"
        self.streams: deque[Message | Iterator[Message | None]] = deque()  # unstored, and yet to be numbered

    @property
    def numbers(self) -> Numbers:
        return Numbers(
            self.next_in,
            self.next_out,
            self.began,
            self._parties,
            self.confirmed,
            self.unsent_from,
            self.logged_on,
            self.missed_told,
            self.repeats_from,
            last_logout=self.last_logout,
            logouts=self.logouts,
        )

    def restore(self, numbers: Numbers) -> None:
        self.next_in, self.next_out, self.confirmed = numbers.next_in, numbers.next_out, numbers.confirmed
        self.unsent_from, self.missed_told = numbers.unsent_from, numbers.missed_told
        self.last_logout, self.logouts = numbers.last_logout, numbers.logouts
        self.began = numbers.began if numbers.parties in (0, self._parties) else 0

    @property
    def changed(self) -> bool:
        return self in self._batch.changed

    def touch(self) -> None:
        """Have the next batch look at this session."""
        if self not in self._batch.changed:
            self._batch.changed[self] = None
            self._batch.on_change()

    def _before_sending(self) -> None:
        batch = self._batch
        if self not in batch.before_command:
            batch.before_command[self] = self.next_out, self.unsent_from, len(self.kept), len(self.unsent)
            if self not in batch.changed:
                self.touch()

    def send(self, message: Message, repeat: bool = False, keep: bool = True) -> None:
        """`repeat` sets PossResend. If kept, it is journalled, so that a resend can bring it."""
        self._before_sending()
        msg_type, body = message
        data = self.compose(msg_type, self.next_out, f"97=Y\x01{body}" if repeat else body)
        if self.logged_on:
            self.unsent.append(data)
            if self.keeping:
                self.keeping -= 1
                keep = True
        elif not self.unsent_from:
            self.unsent_from = self.next_out
        if keep:
            self.kept.append(data)
        self.next_out += 1
        self.sent += 1

    def send_session_message(self, msg_type: str, body: str = "") -> None:
        """To a connection, whether or not it is logged on. A resend passes over all but a Reject."""
        self._before_sending()
        data = self.compose(msg_type, self.next_out, body)
        self.next_out += 1
        self.unsent.append(data)
        if msg_type == "3":
            self.kept.append(data)

    def reject(self, message: Message, repeat: bool = False) -> None:
        self.rejected += 1
        if message[0] == "3":
            self.send_session_message(*message)
        else:
            self.send(message, repeat)

    def compose(self, msg_type: str, number: int, body: str, sent_at: str = "") -> bytes:
        sender, target = self._names
        if not sent_at:
            sent_at = TIMESTAMP[self._time_ns() // 1_000_000] if self._precision == 3 else self.timestamp()
        end = "\x01" if body else ""
        text = f"35={msg_type}\x0134={number}{sender}{sent_at}{target}{body}{end}"
        return frame_text(self._version, text)

    def timestamp(self, time_ns: int = 0) -> str:
        milliseconds, rest = divmod(time_ns or self._time_ns(), 1_000_000)
        return f"{TIMESTAMP[milliseconds]}{rest:06d}"[: 18 + self._precision].rstrip(".")

    def send_unstored(self, message: Message) -> None:
        """For news that goes stale. It is sent only to a member that is here, and a resend passes over it."""
        if self.streams:
            self.streams.append(message)
        elif self.logged_on:
            self.send(message, False, False)

    def send_all_unstored(self, messages: Iterable[Message]) -> None:
        if self.streams:
            self.streams.extend(messages)
        elif self.logged_on:
            self._send_now(messages)

    def _send_now(self, messages: Iterable[Message]) -> None:
        self._before_sending()
        sender, target = self._names
        header, version = f"{sender}{self.timestamp()}{target}", self._version
        framed = [
            frame_text(version, f"35={kind}\x0134={number}{header}{body}\x01")
            for number, (kind, body) in enumerate(messages, self.next_out)
        ]
        if self.keeping:
            self.kept += framed[: self.keeping]
            self.keeping = max(0, self.keeping - len(framed))
        self.unsent += framed
        self.next_out += len(framed)
        self.sent += len(framed)

    def stream(self, messages: Iterator[Message | None]) -> None:
        """A long, unstored answer to his message. Later unstored messages, and his own, wait for it.

        A None lets a slice end in the middle of a search.
        """
        if self.logged_on:
            self.streams.append(messages)
            self.stream_a_slice()

    @property
    def is_streaming(self) -> bool:
        return bool(self.streams)

    def stream_a_slice(self) -> None:
        streams, messages, until = self.streams, [], self._monotonic() + SLICE_S
        while streams:
            if isinstance(head := streams[0], tuple):
                messages.append(head)
            else:
                for message in head:
                    if message is not None:
                        messages.append(message)
                    if self._monotonic() > until:
                        return self._send_now(messages)
            streams.popleft()
        return self._send_now(messages)

    def drop_streams(self) -> None:
        self.streams.clear()
