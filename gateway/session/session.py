"""One member's FIX session: its numbers, its resends, its timers and its end.

It is away, logged on, or waiting for the answer to our Logout. `outbound.logged_on` is true only in the
second, so nothing new is sent after a Logout. Hold the sequencer's lock.
"""

import logging
from collections import deque
from collections.abc import Callable
from functools import partial

from gateway.fix.translation import Translator
from gateway.journal.outbox import Outbox
from gateway.session import resends
from gateway.session.acceptor import Acceptor
from gateway.session.application import Application
from gateway.session.gaps import Gap
from gateway.session.heartbeats import Heartbeats
from gateway.session.hours import Hours
from gateway.session.link import Fate, Link, Output, Time
from gateway.session.outbound import Outbound
from gateway.session.pacing import Allowance
from gateway.session.receipts import Receipts
from gateway.text import frames

log = logging.getLogger("autox")

HIGHEST_NUMBER = 999_999_999
_RESET_REMEDY = "; log on with ResetSeqNumFlag (141=Y) to start again from 1"


class Session:
    """What an operator asks, and cannot be done, raises ValueError with the reason."""

    receipts: Receipts
    heartbeats: Heartbeats

    def __init__(
        self, outbound: Outbound, application: Application, time: Time, on_work: Callable[["Session"], None]
    ) -> None:
        self.outbound = outbound
        self.application = application
        self.time = time
        self.acceptor = Acceptor(outbound.settings)
        self.hours = Hours(outbound.settings.quickfix)
        self.queue: deque[bytes] = deque()  # his messages that are yet to be taken
        self.gap = Gap()
        self.allowance = Allowance()
        self.link: Link | None = None
        self.checks_framing = outbound.settings.quickfix.get("ValidateLengthAndChecksum") != "N"
        self.translator: Translator | None = None  # by his dialect. The journal has only our own FIX.
        self.needs_reader = False  # his messages are not plain
        self.barred = ""  # why no Logon is taken
        self.repeatable_request = -1  # the number of a ResendRequest that is served if it comes again
        # Conformance scripts compare QuickFIX's words to the letter.
        self.reset_remedy = "" if outbound.strict else _RESET_REMEDY
        self._on_work = on_work
        self._leaving: tuple[Link, Callable[[], None]] | None = None  # until its last output is collected
        self._logout = 0  # the number of ours on this connection
        self._logout_cause, self._close_at = "", 0.0
        self.told_of_reset = 0  # the next inbound number, after a reset that the member did not ask for
        self.largest = 0  # his MaxMessageSize
        self.failure = ""  # why the transport wants it ended

    def restore(self, last_batch_with_messages: int) -> None:
        """Go on from the journal."""
        outbound, outbox = self.outbound, self.outbox()
        outbound.restore(outbox.numbers)
        if not outbox.numbers.parties and not outbox.numbers.began:
            outbound.began = self.now_ms()
        if self.is_set("ResetOnDisconnect"):
            outbound.began = 0
        if outbox.numbers.logged_on:  # the venue died, perhaps between writing a batch and sending it
            batch, first = outbox.last_sent
            if batch and batch == last_batch_with_messages:
                outbound.unsent_from = min(outbound.unsent_from or first, first)
            outbound.touch()

    def is_set(self, key: str) -> bool:
        return self.outbound.settings.quickfix.get(key) == "Y"

    # From the transport

    def attach(self, link: Link) -> None:
        self.link, self._logout, self.failure, self.largest = link, 0, "", 0
        self.heartbeats, self.receipts = Heartbeats(0, 0), Receipts(self.outbound, 0)
        link.attach(self.outbound.member)

    def receive(self, messages: list[bytes]) -> None:
        """With none, the member has only shown that he is there, or that his input has ended."""
        self.queue.extend(messages)
        self.heartbeats.hear(self.time.monotonic())
        self._on_work(self)

    def fail(self, cause: str) -> None:
        """Have it logged out, once all that has come has been taken."""
        self.failure = self.failure or cause
        self._on_work(self)

    def cut_off(self, cause: str) -> None:
        """What was waiting for him has been dropped."""
        self.receipts.lose(1)
        self.log_out(cause, wait=False)

    def lose(self, message: bytes) -> None:
        self.receipts.lose(frames.number_of(message))

    def note(self, number: int, cause: str, fate: Fate = "lenient") -> None:
        if self.link is not None:
            self.link.note(number, fate, cause)

    def tick(self, stalled: bool) -> None:
        """After a stall his heartbeats may be waiting unread, and he is not timed out for that."""
        outbound, heartbeats, now = self.outbound, self.heartbeats, self.time.monotonic()
        if stalled or self.queue or outbound.is_streaming:
            self.receive([])
        if not outbound.logged_on:
            if now >= self._close_at and not stalled:
                self.close(self._logout_cause)
        elif cause := self.hours.refusal(self.now_ms() / 1000):
            self.log_out(cause)
        elif self.hours.limited and self.starts_afresh():
            self.log_out("a new session period has begun: log on again from sequence number 1")
        elif 0 < heartbeats.time_out_s < self.gap.waited_s(outbound.next_in, now):
            self.time_out(f"our ResendRequest for message {outbound.next_in} has not been answered")
        elif (due := heartbeats.due(now)) == "time-out":
            self.time_out("nothing came in answer to our TestRequest")
        elif due:
            outbound.send_session_message(*(("0", "") if due == "heartbeat" else ("1", "112=TEST")))
        else:
            self.receipts.ask_if_due(now, heartbeats.interval_s, self.outbox())

    def collect(self) -> Callable[[], None]:
        """At the end of a batch. Returns what lets its output leave."""
        outbound, leaving, self._leaving = self.outbound, self._leaving, None
        outputs, outbound.unsent = outbound.unsent, []
        link, close = leaving or (self.link, None)
        if link is None:
            return lambda: None
        outbound.last_message = self.now_ms() / 1000
        if outputs and self.link is not None:
            self.heartbeats.sent_at = self.time.monotonic()
        if self.translator is not None:
            written = self.translator.written
            outputs = [written(one) if isinstance(one, bytes) else map(written, one) for one in outputs]
        if self.largest:
            outputs = [self._limited(one) for one in outputs]
        if close is None:
            return partial(link.send, outputs)

        def deliver() -> None:
            link.send(outputs)
            close()

        return deliver

    def _limited(self, output: Output) -> Output:
        """A message that is too large for him stays in the outbox."""
        if not isinstance(output, bytes):
            return filter(self._limited, output)
        if len(output) <= self.largest:
            return output
        self.lose(output)
        self.fail(f"a message of {len(output)} bytes is due, and MaxMessageSize (383) is {self.largest}")
        return b""

    # Numbers

    def expect(self, number: int) -> None:
        self.outbound.next_in = self.acceptor.expected = number
        self.outbound.touch()

    def beyond_gap(self, number: int, message: bytes = b"") -> None:
        """With no message, it has been dealt with, and only its number is still to be counted."""
        gap, outbound = self.gap, self.outbound
        gap.hold(number, message)
        if outbound.next_in > gap.asked_until or self.is_set("SendRedundantResendRequests"):
            gap.asked_until = number - 1
            outbound.send_session_message("2", f"7={outbound.next_in}\x0116=0")

    def too_low(self, expected: int, number: int) -> str:
        return f"MsgSeqNum too low, expecting {expected} but received {number}{self.reset_remedy}"

    def starts_afresh(self) -> bool:
        began = self.outbound.began
        return not began or self.hours.has_restarted(began / 1000, self.now_ms() / 1000)

    def rewind(self, number: int) -> None:
        """The outbox sets aside what he is still owed, for his next Logon."""
        outbound = self.outbound
        is_lower, outbound.next_out = number < outbound.next_out, number
        outbound.confirmed = min(outbound.confirmed, number)
        outbound.unsent_from = outbound.unsent_from if outbound.unsent_from < number else 0
        outbound.last_logout = min(outbound.last_logout, number - 1)
        outbound.resets += 1
        outbound.touch()
        if is_lower:
            self.application.commit()

    def resend(self, begin: int, end: int) -> None:
        """An `end` of 0 means all."""
        outbound = self.outbound
        if outbound.kept or outbound.repeats_from:
            self.application.commit()
        last = self._logout or outbound.next_out - 1
        end = min(end or last, last)
        if self._logout:  # QuickFIX reads nothing after a Logout
            self.receipts.lose(begin)
        else:
            self.receipts.resend(begin, end, last)
        outbound.unsent.append(resends.resend(outbound, self.outbox().kept_from(begin), begin, end))
        outbound.touch()

    def repeat_skipped(self, begin: int) -> None:
        """He asks from `begin`. QuickFIX counts a Logout from beyond a gap, and so skips a message."""
        outbound = self.outbound
        if outbound.logged_on and outbound.confirmed < begin <= outbound.last_logout:
            skipped = range(max(begin - outbound.logouts, outbound.confirmed), begin)
            outbound.last_logout = 0
            for report in resends.reports_in(outbound, self.outbox(), skipped):
                outbound.send(report, repeat=True)

    # Logouts

    def log_out(self, cause: str, wait: bool = True, is_told: bool = False) -> None:
        """`wait` leaves him time to answer. `is_told` says that a Reject has just given the cause."""
        self._need_link()
        if not self._logout:
            log.info("sent %s a Logout: %s", self.outbound.member, cause)
            # QuickFIX's scripts want no Text after such a Reject.
            self._say_logout("" if is_told and self.outbound.strict else f"58={cause}")
            timeout_s = int(self.outbound.settings.quickfix.get("LogoutTimeout", 2))
            self._logout_cause, self._close_at = cause, self.time.monotonic() + timeout_s
        if not wait:
            self.close(cause)

    def hear_logout(self) -> None:
        if not self._logout:
            self._say_logout("")
        self.close("", on_read=self.receipts.on_reading_to(self._logout))

    def time_out(self, cause: str) -> None:
        """QuickFIX's scripts want the connection closed with no message."""
        if self.outbound.strict:
            self.close(cause)
        else:
            self.log_out(cause, wait=False)

    def _say_logout(self, body: str) -> None:
        outbound = self.outbound
        outbound.logouts = 1 + (outbound.logouts if outbound.confirmed <= outbound.last_logout else 0)
        self._logout = outbound.last_logout = outbound.next_out
        outbound.send_session_message("5", body)
        self._leave()

    def _leave(self) -> None:
        outbound = self.outbound
        outbound.drop_streams()
        if outbound.logged_on:
            log.info("%s %s", outbound.member, "logged out" if self._logout else "disconnected")
            outbound.logged_on = False
            self.application.logged_off(outbound.member, bool(self._logout))
            if self.is_set("ResetOnDisconnect"):
                outbound.began = 0

    def close(self, cause: str, fate: Fate = "", on_read: Callable[[], None] | None = None) -> None:
        """With no cause, it is the member who has left."""
        link = self.link
        assert link is not None
        self._leave()
        if on_read is not None and self.is_set("ResetOnLogout"):
            self.outbound.began = 0
        self.queue.clear()
        self.gap = Gap()
        self.link, self._leaving = None, (link, partial(link.close, cause, fate, on_read))
        self.outbound.touch()

    # What an operator may do

    def disconnect(self, cause: str = "the venue has closed the connection", fate: Fate = "") -> None:
        """With no Logout."""
        self._need_link()
        self.close(cause, fate)

    def repeat(self, count: int) -> int:
        """Send his last execution reports again, with PossResend. Returns how many there were."""
        self.application.commit()
        reports = resends.last_reports(self.outbound, self.outbox(), count)
        for report in reports:
            self.outbound.send(report, repeat=True)
        return len(reports)

    def set_next_in(self, number: int) -> None:
        self._before_renumbering(number)
        self.outbound.next_in, self.gap = number, Gap()
        if self.outbound.logged_on:
            self.acceptor.expected = number
        self.outbound.touch()

    def set_next_out(self, number: int) -> None:
        """Messages that had this number or a later one can no longer be resent."""
        self._before_renumbering(number)
        self.rewind(number)
        if self.link is not None:
            self.receipts = Receipts(self.outbound, self.time.monotonic())

    def _before_renumbering(self, number: int) -> None:
        outbound = self.outbound
        if not 1 <= number <= HIGHEST_NUMBER:
            raise ValueError(f"a sequence number is from 1 to {HIGHEST_NUMBER}")
        if not outbound.logged_on and self.is_set("ResetOnLogon"):
            raise ValueError(f"{outbound.member} has ResetOnLogon=Y, so its next Logon starts again from 1")
        self.application.commit()
        if not outbound.logged_on and self.starts_afresh():
            outbound.next_in, outbound.began = 1, self.now_ms()
            self.rewind(1)

    def _need_link(self) -> None:
        if self.link is None:
            raise ValueError(f"{self.outbound.member} is not logged on")

    def outbox(self) -> Outbox:
        return self.application.outbox(self.outbound.member)

    def now_ms(self) -> int:
        return self.time.time_ns() // 1_000_000
