"""Cuts a long ResendRequest into slices, so that other sessions are served in between. No I/O.

Every slice carries the request's own MsgSeqNum. QuickFIX serves a ResendRequest whatever its number, and
counts it only if that is the number it expects, so the request is counted once at most.
"""

import re

from fix_spec.wire import build, has_right_sum
from gateway.edge.logon import seconds_of, split, timestamp
from gateway.edge.policy import Session

SLICE_MESSAGES = 1000

# Only a request that QuickFIX is sure to accept is cut, or each slice would get a Reject of its own.
_PLAIN = re.compile(
    rb"8=[^\x01]+\x019=\d+\x0135=2\x01"
    rb"(?:(?:34|369)=\d{1,9}\x01|(?:49|50|52|56|57|115|116|128|129|142|143|144|145)=[^\x01]+\x01)+"
    rb"(?:(?:7|16)=\d{1,9}\x01){2}10=\d{3}\x01"
)
# The number of a message that is sent for the first time. In a resent one, PossDupFlag comes next.
_FRESH_NUMBER = re.compile(rb"\x0134=(\d{1,9})\x01(?!43=)\d+=")


def last_number(output: bytes, known: int) -> int:
    """A MsgSeqNum that the venue has reached, given more of its output. It may fall short, never beyond."""
    found = _FRESH_NUMBER.match(output, output.rfind(b"\x0134=")) or _FRESH_NUMBER.search(output)
    return int(found[1]) if found else known


class Resend:
    """What is left to serve of one request."""

    def __init__(self, fields: dict[int, bytes]) -> None:
        self._version = fields[8]
        self._fields = {tag: value for tag, value in fields.items() if tag not in (8, 9)}
        self._begin, self._end = int(fields[7]), int(fields[16])
        if self._version == b"FIX.4.2" and self._end == 999_999:  # the older way to say "all"
            self._end = 0
        self.is_done = False

    @classmethod
    def if_long(cls, message: bytes, session: Session, last: int, now: float) -> "Resend | None":
        if last <= SLICE_MESSAGES or not _PLAIN.fullmatch(message):
            return None
        pairs = split(message)[0]
        fields = dict(pairs)
        sent, limit_s = seconds_of(fields.get(52, b"")), session.max_latency_s
        if (
            len(fields) < len(pairs)
            or 34 not in fields
            or (fields[8], fields.get(49), fields.get(56)) != session.identity
            or sent is None
            or (limit_s is not None and abs(int(now) - sent) > limit_s)
            or not has_right_sum(message)
        ):
            return None
        resend = cls(fields)
        return resend if resend._begin > 0 and resend._is_long(last) else None

    def next_slice(self, last: int, now: float) -> bytes:
        """The final slice ends as the request did, and so covers whatever has been sent meanwhile."""
        if self._begin > last:  # the numbers have been reset since
            self.is_done = True
            return b""
        changes = {7: b"%d" % self._begin, 52: timestamp(now)}
        if self._is_long(last):
            self._begin += SLICE_MESSAGES
            changes[16] = b"%d" % (self._begin - 1)
        else:
            self.is_done = True
        return build(self._version, list((self._fields | changes).items()))

    def _is_long(self, last: int) -> bool:
        return min(self._end or last, last) >= self._begin + SLICE_MESSAGES
