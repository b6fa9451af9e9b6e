"""Reads a Logon, checks its fields, and words a refusal."""

import re
from functools import lru_cache

import fix_spec
from fix_spec import wire
from fix_spec.times import milliseconds_of
from fix_spec.wire import LENGTH_TAGS, SECRET_TAGS, TRAILER_BYTES, build
from gateway.fix import echo
from gateway.fix.encode.values import TIMESTAMP
from gateway.fix.version import VERSIONS
from gateway.session.acceptor import APPL_VER_ID, Acceptor, Invalid
from gateway.session.outbound import Outbound
from gateway.settings.model import SessionSettings
from gateway.text.forms import form_of
from gateway.text.garbling import wrong_sum
from gateway.text.masking import masked

LOGON_BYTES = 4096
LEAST_MAX_MESSAGE_SIZE = 64 << 10  # no report is larger, and few other messages are

_NUMBER = re.compile(rb"\d{1,9}")
_REPEATING_TAGS = {372, 385, 1130, 1131, 1406, 1410, 628, 629, 630}  # in NoMsgTypes and NoHops
_SECRET_TAGS = SECRET_TAGS | {LENGTH_TAGS[tag] for tag in SECRET_TAGS if tag in LENGTH_TAGS}
_USERNAME = 553
_INVALID = {
    "RequiredTagMissing": "tag {tag} is missing",
    "TagOutOfOrder": "tag {tag} belongs in the header, before the fields of the body",
    "IncorrectDataFormat": "tag {tag} must be {form}",
    "IncorrectTagValue": "tag {tag} must be {form}",
    "RepeatingGroupCountMismatch": "tag {tag} must count its entries",
    "InvalidMessage": "the Logon has a malformed field",
}


class Refusal(Exception):
    """The cause, in words for the client and the log. It quotes nothing that could be a password."""


class Unanswerable(Refusal):
    """The standard has the connection closed with no message. Only a strict session is treated so."""


class Scripted(Refusal):
    """In the words that a conformance script compares, which are sent with nothing before them."""


class Logon:
    """A framed message that was sent as a Logon. All but `password` is read with the passwords masked."""

    def __init__(self, message: bytes) -> None:
        secrets, self._is_whole = _split(message)
        given = dict(reversed(secrets))
        self.password = (given.get(554) or given.get(96, b"")).decode("utf-8", "surrogateescape")
        self._message = masked(message)
        self._fields = _split(self._message)[0]
        self._values = dict(reversed(self._fields))
        self.version, self.member, self.venue = (self._text(tag) for tag in (8, 49, 56))
        if self.version == fix_spec.FIXT:
            self.version = fix_spec.application_version(self._text(1137)) or self.version
        self.number, self.interval_s = self._whole(34), self._whole(108)
        self.next_expected, self.max_message_size = self._whole(789), self._whole(383)
        self.asks_for_reset = self._get(141) == b"Y"

    def is_for(self, settings: SessionSettings) -> bool:
        return (self.version, self.member, self.venue) == (settings.version, settings.member, settings.venue)

    def resets(self, settings: SessionSettings) -> bool:
        return self.asks_for_reset or settings.quickfix.get("ResetOnLogon") == "Y"

    def routing(self) -> dict[str, str]:
        return {tag: self._text(int(tag)) for tag in echo.RETURNED}

    def check_form(self) -> None:
        if len(self._message) > LOGON_BYTES:
            raise Refusal(f"the Logon is over {LOGON_BYTES} bytes")
        if not self._is_whole:
            raise Unanswerable("the Logon has a malformed field")
        if not wire.has_right_sum(self._message):
            raise Unanswerable(f"the Logon has a wrong CheckSum: {wrong_sum(self._message)}")
        if (35, b"A") not in self._fields:
            raise Unanswerable("the first message must be a Logon (35=A)")
        if self._fields[2] != (35, b"A"):
            raise Unanswerable("MsgType (35) must be the third field")
        seen = {10}
        for tag, value in self._fields:
            if tag in seen and tag not in _REPEATING_TAGS:
                raise Refusal(f"tag {tag} appears more than once")
            seen.add(tag)
            if b"\x01" in value:  # whoever searches the message for a field could find one in there
                raise Refusal(f"tag {tag} of a Logon may not hold the field separator")
        for tag, name in ((49, "SenderCompID"), (56, "TargetCompID")):
            if not self._get(tag):
                raise Unanswerable(f"{name} ({tag}) is missing")
        if self._text(8) in fix_spec.APPL_VER_IDS:
            raise Unanswerable(f"FIX 5.0 logs on with {version_in_words(self._text(8))}")
        if self.version == fix_spec.FIXT:
            fault = "is not supported" if self._get(1137) else "is missing"
            raise Unanswerable(f"DefaultApplVerID (1137) {fault}: use 7 for FIX 5.0, 8 for SP1 or 9 for SP2")

    def check_terms(self, outbound: Outbound, acceptor: Acceptor, now_ns: int) -> None:
        settings = outbound.settings
        for tag, value in self._kept_fields():
            if not value:
                raise Refusal(f"tag {tag} has no value")
        if self._required(34, "MsgSeqNum") < 1:
            raise Refusal("MsgSeqNum (34) must be at least 1")
        if self._required(98, "EncryptMethod") != 0:
            raise Refusal("EncryptMethod (98) must be 0")
        if outbound.strict and self._get(108).startswith(b"-"):
            raise Scripted("HeartBtInt must not be negative")
        self._required(108, "HeartBtInt")
        if 925 in self._values and settings.password_hash:
            raise Refusal("NewPassword (925) is not supported: the venue's PasswordHash sets the password")
        if self._get(141) not in (b"", b"Y", b"N"):
            raise Refusal("ResetSeqNumFlag (141) must be Y or N")
        if outbound.strict and self.asks_for_reset and self.number != 1:
            raise Refusal("MsgSeqNum (34) must be 1 when ResetSeqNumFlag (141) is Y")
        if 0 < self.max_message_size < LEAST_MAX_MESSAGE_SIZE:
            raise Refusal(f"MaxMessageSize (383) must be at least {LEAST_MAX_MESSAGE_SIZE}, or be left out")
        if 789 in self._values and self._required(789, "NextExpectedMsgSeqNum") > 1 and self.resets(settings):
            raise Refusal("NextExpectedMsgSeqNum (789) must be 1 when sequence numbers are reset")
        if 52 not in self._values:
            raise Unanswerable("SendingTime (52) is missing")
        if fault := clock_fault(self._text(52), now_ns, max_latency_s(settings)):
            raise Unanswerable(fault)
        try:
            acceptor.validate(build(self._get(8), self._kept_fields()))
        except Invalid as invalid:
            words = _INVALID.get(invalid.kind, "tag {tag} is not allowed in a Logon")
            raise Refusal(words.format(tag=invalid.tag, form=form_of(self.version, invalid.tag)[1])) from None

    def for_quickfix(self) -> bytes:
        """Resets, resends and timers are ours, so QuickFIX is not asked for them."""
        fields = (field for field in self._kept_fields() if field[0] not in (141, 789))
        ours = {108: b"0", 1137: APPL_VER_ID.encode()}
        return build(self._get(8), ((tag, ours.get(tag, value)) for tag, value in fields))

    def answer(self, cause: Refusal, now_ns: int) -> bytes:
        """The message that tells the client why it is refused; empty if there is no one to address it to.

        A stranger must not use up the session's numbers. A QuickFIX client counts any Logout as the
        message it was expecting, and would never ask for the real one of that number. So a client that is
        carrying its numbers on gets a Reject marked as a duplicate of message 1, which it logs and ignores.
        """
        if not self.member or not self.venue:
            return b""
        stamp = TIMESTAMP[now_ns // 1_000_000].encode()
        header = [(34, b"1"), (49, self._get(56)), (52, stamp), (56, self._get(49))]
        words = str(cause) if isinstance(cause, Scripted) else f"Logon refused: {cause}"
        text = (58, words.encode(errors="replace"))
        if self.asks_for_reset or self.number <= 1:
            return build(self._get(8), [(35, b"5"), *header, text])
        return build(self._get(8), [(35, b"3"), *header, (43, b"Y"), (122, stamp), (45, self._get(34)), text])

    def _kept_fields(self) -> list[tuple[int, bytes]]:
        # FIX 4.2 has no Username, but clients that send a Password there send one too.
        dropped = _SECRET_TAGS if VERSIONS[self.version].has_username else _SECRET_TAGS | {_USERNAME}
        return [field for field in self._fields[2:] if field[0] not in dropped]

    def _get(self, tag: int) -> bytes:
        return self._values.get(tag, b"")

    def _text(self, tag: int) -> str:
        return self._get(tag).decode(errors="surrogateescape")

    def _whole(self, tag: int) -> int:
        return int(value) if (value := self._get(tag)).isdigit() and len(value) < 20 else 0

    def _required(self, tag: int, name: str) -> int:
        if tag not in self._values:
            raise Refusal(f"{name} ({tag}) is missing")
        if not _NUMBER.fullmatch(self._values[tag]):
            raise Refusal(f"{name} ({tag}) must be a whole number, not negative")
        return int(self._values[tag])


def version_in_words(version: str) -> str:
    """What a Logon says to ask for it."""
    words = f"BeginString (8) {fix_spec.begin_string(version)}"
    code = fix_spec.APPL_VER_IDS.get(version)
    return f"{words}, DefaultApplVerID (1137) {code}" if code else words


def max_latency_s(settings: SessionSettings) -> int:
    """0 if any SendingTime will do."""
    return (
        0 if settings.quickfix.get("CheckLatency") == "N" else int(settings.quickfix.get("MaxLatency", 120))
    )


@lru_cache(maxsize=256)
def _second_of(timestamp: str) -> int:
    return milliseconds_of(timestamp) // 1000


def clock_fault(sending_time: str, now_ns: int, limit_s: int) -> str:
    try:
        if not limit_s or abs(now_ns // 1_000_000_000 - _second_of(sending_time[:17])) <= limit_s:
            return ""
    except ValueError:
        return "SendingTime (52) must be a UTC time such as 20350119-14:30:00.000"
    now = TIMESTAMP[now_ns // 1_000_000]
    return f"SendingTime (52) is not within {limit_s} s of the venue's clock, which is UTC and says {now}"


def _split(message: bytes) -> tuple[list[tuple[int, bytes]], bool]:
    """The fields before the CheckSum as far as they can be read, and whether that was all of them."""
    fields: list[tuple[int, bytes]] = []
    try:
        for tag, value in wire.split(message[:-TRAILER_BYTES]):
            if tag in LENGTH_TAGS:
                length_tag, length = fields[-1]
                if length_tag == LENGTH_TAGS[tag]:
                    if not _NUMBER.fullmatch(length) or int(length) != len(value):
                        return fields, False
                elif tag != 96:  # a bare RawData is safe: it never reaches QuickFIX
                    return fields, False
            elif tag >= 10**9:
                return fields, False
            fields.append((tag, value))
    except wire.BrokenField:
        return fields, False
    return fields, True
