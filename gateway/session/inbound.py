"""A logged-on member's messages, one at a time: their numbers, their times, and the session messages."""

import re
from functools import partial

from fix_spec import wire
from fix_spec.standard import MESSAGE_TYPES
from gateway.fix import echo
from gateway.fix.decode.habits import regrouped
from gateway.fix.encode.acknowledgements import id_of, reject_text, unsupported_type
from gateway.fix.fields import SessionReject, first, join
from gateway.session.groups import out_of_order
from gateway.session.logging_on import log_on_again
from gateway.session.logon import clock_fault, max_latency_s
from gateway.session.outbound import SLICE_S
from gateway.session.pacing import REQUESTS, is_request
from gateway.session.reading import Reader
from gateway.session.session import Session

_START = re.compile(rb"8=[^\x01]+\x019=\d+\x0135=([^\x01]*)\x0134=(\d{1,19})\x01")
_TYPE = re.compile(rb"\x010*+35=([^\x01]*)")
_NUMBER = re.compile(rb"\x010*+34=(\d{1,19}(?=\x01))?")
_ADDED = re.compile(r"\x01(?:8|9|10|34|35|49|52|56)=[^\x01]*")
_SECOND_DIGITS = len("20350119-14:30:00")
_NEVER = "\x01\x01"
_TIMELY_S = 0.01
_CAUSES = {"9": "the CompIDs are not this session's", "10": "OrigSendingTime (122) is after SendingTime (52)"}


class Inbound:
    def __init__(self, session: Session) -> None:
        self._is_answering = False  # his last message was a request
        self._timely = _NEVER  # a SendingTime, to the second, that has just passed
        self._timely_until = 0.0
        self._session = session
        self._outbound = session.outbound
        self._acceptor = session.acceptor
        self._reader = Reader(session)
        self._max_latency_s = max_latency_s(session.outbound.settings)

    def work(self, until: float) -> bool:
        """Take his messages until then. Returns whether he wants another turn at once."""
        session, outbound, now = self._session, self._outbound, self._session.time.monotonic
        link, allowance = session.link, session.allowance
        if link is not None and link.broken:
            outbound.drop_streams()
        if (began := now()) > self._timely_until:
            self._timely, self._timely_until = _NEVER, began + _TIMELY_S
        if link is not None and outbound.streams:
            outbound.stream_a_slice()
            allowance.charge(began, now() - began)
            return True
        while link is not None and session.link is link:
            if outbound.waits and (session.queue or session.gap.held):
                return True
            if self._is_answering and link.is_catching_up:  # the transport makes a slice of it each turn
                allowance.charge(began, SLICE_S)
                return True
            if not ((session.queue or session.gap.held) and self._take_next()):
                if session.failure:
                    session.log_out(session.failure, wait=False)
                elif link.ended and (link.broken or not session.queue):
                    session.close("")
                break
            ended = now()
            if self._is_answering:
                allowance.charge(began, ended - began)
            if ended > until or outbound.streams:
                return True
            began = ended
        return False

    def _take_next(self) -> bool:
        """False if there is none to take now."""
        session, outbound = self._session, self._outbound
        queue = session.queue
        if session.gap.held and (message := session.gap.take(outbound.next_in)) is not None:
            if not message:
                session.expect(outbound.next_in + 1)
                return True
            queue.appendleft(message)
        if not queue:
            return False
        message = queue[0]
        usual = _START.match(message)
        msg_type, number = (usual[1], int(usual[2])) if usual else _type_and_number(message)
        self._is_answering = msg_type in REQUESTS and is_request(msg_type, message)
        if self._is_answering and session.allowance.is_spent(session.time.monotonic()):
            return False
        queue.popleft()
        if not outbound.logged_on:
            self._after_our_logout(msg_type, number, message)
        elif number == outbound.next_in and msg_type != b"A":
            self._feed(msg_type, number, message)
        else:
            self._out_of_sequence(msg_type, number, message)
        outbound.touch()  # the command may have ended the batch. This also has the transport read on.
        return True

    def _out_of_sequence(self, msg_type: bytes, number: int, message: bytes) -> None:
        session, expected = self._session, self._outbound.next_in
        if msg_type == b"A":
            log_on_again(session, message)
        elif number < 0:
            if self._outbound.strict and not _NUMBER.search(message):
                session.log_out("Received message without MsgSeqNum", wait=False)
        elif msg_type == b"5" or (msg_type == b"4" and wire.first(message, 123) != b"Y"):
            self._feed(msg_type, number, message)  # a Logout and a reset count whatever their numbers
        elif number > expected:
            if msg_type == b"2":  # served first, or two sides that each have a gap would wait for ever
                self._feed(msg_type, number, message)
            if self._outbound.logged_on:
                session.beyond_gap(number, b"" if msg_type == b"2" else message)
        elif msg_type != b"2" or number == session.repeatable_request:
            self._feed(msg_type, number, message)
        elif wire.first(message, 43) != b"Y":  # QuickFIX would serve it
            session.log_out(session.too_low(expected, number), wait=False)

    def _feed(self, msg_type: bytes, number: int, message: bytes) -> None:
        session, outbound = self._session, self._outbound
        if session.needs_reader:
            text, composed, unfit = self._reader.feed(
                msg_type, message, partial(self._regrouped, msg_type, number)
            )
        else:
            text, composed = self._acceptor.feed(message)
            unfit = None
        is_timely = not text or text.startswith(self._timely, text.find("\x0152="))
        if not is_timely and (fault := self._late(text)):
            self._reject(text, 10, "SendingTime accuracy problem")
            session.expect(outbound.next_in + (number == outbound.next_in))
            session.log_out(fault, is_told=True)
        elif (
            outbound.strict
            and number == outbound.next_in
            and (text or [first(one, "35") for one in composed] == ["3"])
            and (misplaced := out_of_order(message, msg_type, outbound.settings.own_dictionary))
        ):
            session.expect(number + 1)
            reason = None if outbound.version.name == "FIX.4.2" else 15
            self._reject(message.decode(errors="replace"), reason, *misplaced)
        elif text and msg_type not in wire.SESSION_TYPES:
            if not session.application.take(outbound, msg_type.decode(errors="replace"), number, text, unfit):
                self._acceptor.expected = number
                session.queue.appendleft(message)
                return
            outbound.next_in = number + 1
            if session.needs_reader:
                self._reader.tell(number)
        elif text and unfit is not None and msg_type != b"5":
            session.expect(self._acceptor.expected)
            tag = int(unfit.tag) if isinstance(unfit, SessionReject) else None
            self._reject(text, 1 if tag else 5, unfit.text, tag)
        elif text and msg_type == b"5":  # QuickFIX counts it whatever its number, which would hide a gap
            session.expect(outbound.next_in + (number == outbound.next_in))
            session.hear_logout()
        elif any(first(one, "35") == "2" for one in composed):
            session.log_out("a data field hides the true MsgSeqNum (34)", wait=False)
        else:
            session.expect(self._acceptor.expected)
            if text:
                self._hear(msg_type, number, text)
            for one in composed:
                self._pass_on(one, composed[0], message)
            if outbound.logged_on and not self._acceptor.is_logged_on:
                session.log_out(f"the header of message {number} cannot be read", wait=False)

    def _regrouped(self, msg_type: bytes, number: int, message: bytes) -> bytes:
        """A strict session is held to the standard's order, in a message that its version has."""
        version = self._outbound.version.name
        if self._outbound.strict and msg_type.decode("latin-1") in MESSAGE_TYPES[version]:
            return message
        message, cause = regrouped(message, version)
        if cause and not self._outbound.strict:
            self._session.note(number, f"in a repeating group {cause}")
        return message

    def _late(self, text: str) -> str:
        sent_at = first(text, "52")
        fault = clock_fault(sent_at, self._session.time.time_ns(), self._max_latency_s)
        if not fault and len(sent_at) >= _SECOND_DIGITS:
            self._timely = f"\x0152={sent_at[:_SECOND_DIGITS]}"
        return fault

    def _hear(self, msg_type: bytes, number: int, text: str) -> None:
        session, outbound = self._session, self._outbound
        if msg_type == b"0":
            session.receipts.hear_heartbeat(first(text, "112"))
        elif msg_type == b"1":
            # Clients use a TestRequest as a barrier, so a dropped session's consequences go out first.
            session.application.catch_up()
            outbound.send_session_message("0", join((112, first(text, "112"))))
        elif msg_type == b"2":
            self._serve_resend_request(text)
        elif msg_type == b"3":
            outbound.rejected += 1
        elif (
            outbound.strict
            and first(text, "123") == "Y"
            and number == outbound.next_in == number_in(text, "36")
        ):
            self._reject(text, 5, f"NewSeqNo(36) must be above MsgSeqNum(34), {number}", 36)

    def _serve_resend_request(self, text: str) -> None:
        outbound, begin, end = self._outbound, number_in(text, "7"), number_in(text, "16")
        if end == outbound.version.resend_infinity:
            end = 0
        if not 0 < end < begin:
            self._session.resend(max(begin, 1), end)
            self._session.repeat_skipped(begin)
            # QuickFIX's script 8_OnlyAdminMessages asks twice under one number.
            self._session.repeatable_request = number_in(text, "34") if outbound.strict else -1
        elif outbound.logged_on:
            self._reject(text, 5, "EndSeqNo(16) is below BeginSeqNo(7)", 16)

    def _reject(self, text: str, reason: int | None, cause: str, tag: int | None = None) -> None:
        route = echo.route({each: first(text, each) for each in echo.RETURNED})
        about = join((45, number_in(text, "34")), (58, cause), (371, tag), (372, first(text, "35")))
        self._outbound.reject(("3", route + join(about, (373, reason))))

    def _pass_on(self, text: str, before: str, message: bytes) -> None:
        """What QuickFIX has composed for the message, after `before`. Heartbeats and gap fills are ours."""
        session, outbound = self._session, self._outbound
        msg_type, cause, reason = first(text, "35"), first(text, "58"), first(text, "373")
        body = _ADDED.sub("", f"\x01{text}").strip("\x01")
        if msg_type == "5" and cause:
            remedy = session.reset_remedy if cause.startswith("MsgSeqNum too low") else ""
            session.log_out(cause + remedy, wait=self._acceptor.is_logged_on)
        elif msg_type == "5":
            session.log_out(_CAUSES.get(first(before, "373"), "a header is wrong"), is_told=True)
        elif reason == "11" and first(text, "372") in MESSAGE_TYPES[outbound.version.name]:
            # Our dictionary lacks it, but it is a valid type.
            refused, its_type = message.decode(errors="replace"), first(text, "372")
            answer = unsupported_type(number_in(text, "45"), its_type, id_of(its_type, refused))
            outbound.reject(
                (answer[0], echo.route({tag: first(refused, tag) for tag in echo.RETURNED}) + answer[1])
            )
        elif msg_type in ("3", "j"):
            if msg_type == "3" and cause and not outbound.strict:
                body = body.replace(f"58={cause}", f"58={reject_text(reason, cause)}")
            outbound.reject((msg_type, body))

    def _after_our_logout(self, msg_type: bytes, number: int, message: bytes) -> None:
        """He may still ask for what he lacks. Anything else is asked for at his next Logon."""
        session, outbound = self._session, self._outbound
        if msg_type in (b"2", b"5") and number == outbound.next_in:
            session.expect(number + 1)
        if msg_type == b"5":
            session.hear_logout()
        elif msg_type == b"2":
            self._serve_resend_request(message.decode(errors="replace"))
        else:
            session.note(number, "it came after the venue's Logout, and was not carried out", "dropped")


def _type_and_number(message: bytes) -> tuple[bytes, int]:
    """The number is -1 if there is none."""
    msg_type, number = _TYPE.search(message), _NUMBER.search(message)
    return msg_type[1] if msg_type else b"", int(number[1]) if number and number[1] else -1


def number_in(text: str, tag: str) -> int:
    value = first(text, tag)
    return int(value) if value.isascii() and value.isdecimal() and len(value) < 20 else 0
