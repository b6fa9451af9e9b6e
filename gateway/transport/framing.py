"""Cuts a client's bytes into whole messages. No I/O.

What passes here has its CheckSum field exactly where BodyLength says. The sum itself is checked later.
"""

import re

from fix_spec import wire
from fix_spec.wire import END, LENGTH_TAGS, LONGEST_START_BYTES, SECRET_TAGS, START, TRAILER_BYTES
from gateway.fix.decode.habits import OTHER_STARTS
from gateway.text.tags import any_of

_KEPT_GARBAGE_BYTES = 64 << 10
_SMALL_BYTES = 16 << 10  # a larger unfinished message is not copied at each read
_match_start, _match_end, _END_BYTES = START.match, END.match, TRAILER_BYTES + 1
_GARBLED_END = re.compile(rb"\D10=\d{1,9}(?:[\x01|]|\^A)\s*\Z")
_DATA_TAGS = b"|".join([b"%d" % tag for tag in LENGTH_TAGS])
# QuickFIX reads 096 as 96.
_DATA_FIELD = re.compile(rb"\x010*+(%b)=" % _DATA_TAGS)
_LENGTH_FIELD = re.compile(rb"\x010*+(\d{1,3})=(\d{1,9})")
_UNSAFE = {"0": "", "35=": "(?:A(?![A-Z]\x01)|BE)"} | {f"{tag}=": "" for tag in (*LENGTH_TAGS, *SECRET_TAGS)}
_NEEDS_A_LOOK = {
    False: re.compile(f"\x01{any_of(_UNSAFE)}".encode()),
    True: re.compile(f"\x01{any_of(_UNSAFE | OTHER_STARTS)}".encode()),
}
_PLAIN_ENTRY = b"".join([b"\x01%d=[^\x01]*+" % tag for tag in (299, 55, 132, 133, 134, 135)])
_PLAIN_ENTRIES = re.compile(b"%b(?:%b)*" % (_PLAIN_ENTRY, _PLAIN_ENTRY))
_LONG_TAG = re.compile(rb"\x01\d\d\d\d(?:\d|(?<=[5-9]...)=)")  # with no branch until it is likely
_LOOSELY_FRAMED = re.compile(rb"8=(FIX[^\x01=]{0,8})\x019=\d+\x01(.*\x01)10=\d*\x01", re.DOTALL)


class Framer:
    """Holds at most one unfinished message."""

    def __init__(self, message_bytes: int) -> None:
        self.message_bytes = message_bytes
        self.oversize = 0  # the BodyLength that broke the limit; nothing passes after it
        self.garbled_bytes = 0  # dropped so far
        # Each run of them that has ended, with how many of that feed's messages came before it.
        self.garbage: list[tuple[int, bytes]] = []
        self._run = bytearray()
        self._buffer = bytearray()
        self._searched = 0  # how much of the unfinished message is known to hold no other message's start
        self._has_data = False  # the unfinished message has a data field, which may hold anything

    def feed(self, data: bytes, most: int = -1) -> list[bytes]:
        """Return the messages that `data` completes, or only the first `most` of them."""
        if self.oversize:
            return []
        buffer = self._buffer
        messages: list[bytes] = []
        if most < 0 and not self._run and len(buffer) < _SMALL_BYTES:
            data = self._take_whole(bytes(buffer) + data if buffer else data, messages)
            if not data:
                return messages
        buffer += data
        at, size = 0, len(buffer)
        while at < size and len(messages) != most:
            header = START.search(buffer, at)
            if header is None:
                # A run that ends as a message does is over. In any other, the next start may have begun.
                ended = _GARBLED_END.search(buffer, max(at, size - 16))
                at = self._drop(at, size if ended else max(at, size - LONGEST_START_BYTES))
                if ended:
                    self._end_run(len(messages))
                break
            start, body = header.span()
            if start > at or self._run:
                at = self._drop(at, start)
                self._end_run(len(messages))
            length = int(header[1])
            end = body + length + TRAILER_BYTES
            if end - start > self.message_bytes:
                self.oversize = length or end - start
                self._run += buffer[start : start + _KEPT_GARBAGE_BYTES]
                at = size
                break
            if end <= size and END.match(buffer, end - TRAILER_BYTES - 1):
                messages.append(bytes(buffer[start:end]))
                at = end
            elif end <= size or self._is_overtaken(start):
                at = self._drop(start, body)
            else:
                break
            self._searched, self._has_data = 0, False
        del buffer[:at]
        return messages

    def _take_whole(self, data: bytes, messages: list[bytes]) -> bytes:
        """The sound messages that it starts with. Returns what is left, which is not in the buffer."""
        at, limit = 0, self.message_bytes
        while header := _match_start(data, at):
            end = header.end() + int(header[1]) + TRAILER_BYTES
            if end - at > limit or end > len(data) or not _match_end(data, end - _END_BYTES):
                break
            messages.append(data[at:end])
            at = end
        if self._buffer:
            self._buffer.clear()
            if at:
                self._searched, self._has_data = 0, False
        return data[at:]

    def rest(self) -> bytes:
        """Take what has made no message, once no more will come."""
        rest = bytes(self._run + self._buffer[:_KEPT_GARBAGE_BYTES])
        self._run.clear()
        self._buffer.clear()
        return rest

    def _drop(self, start: int, end: int) -> int:
        self.garbled_bytes += end - start
        self._run += self._buffer[start : min(end, start + _KEPT_GARBAGE_BYTES - len(self._run))]
        return end

    def _end_run(self, messages: int) -> None:
        self.garbage.append((messages, bytes(self._run)))
        self._run.clear()

    def _is_overtaken(self, start: int) -> bool:
        """Whether the unfinished message has ended, or another has begun: its BodyLength is then too large.

        Without this, the good messages behind it would wait until they had made up the difference.
        """
        if self._has_data:
            return False
        buffer = self._buffer
        following = START.search(buffer, start + max(1, self._searched - LONGEST_START_BYTES))
        self._searched = len(buffer) - start
        following = following or END.match(buffer, len(buffer) - TRAILER_BYTES - 1)
        if following is None:
            return False
        self._has_data = _DATA_FIELD.search(buffer, start, following.start()) is not None
        return not self._has_data


def needs_a_look(messages: bytes, for_habits: bool = True) -> bool:
    """Whether these may hold a password or a data field; or a user-defined field or a group out of order."""
    return not are_plain(messages, None, for_habits)


def are_plain(messages: bytes, count: int | None, for_habits: bool) -> bool:
    """None needs a look, and as many as this have a MsgSeqNum."""
    rest = _PLAIN_ENTRIES.sub(b"\x01299=", messages)  # which is quicker than looking at each of their fields
    if _NEEDS_A_LOOK[for_habits].search(rest) or (for_habits and _LONG_TAG.search(rest)):
        return False
    return b"554=" not in messages and count in (None, rest.count(b"\x0134="))


def repaired(data: bytes) -> bytes:
    """A message with the right BodyLength and CheckSum, if nothing else is wrong with its framing."""
    found = _LOOSELY_FRAMED.fullmatch(data)
    return wire.frame(found[1], found[2]) if found else b""


def has_sound_data_fields(message: bytes) -> bool:
    """Whether every data field follows its length, and ends where that says, inside the body.

    QuickFIX trusts these lengths, and reads outside the message if they lie. Which tags it takes for data
    depends on its dictionary, so whatever looks like a data field is checked, even inside another.
    """
    body_end = len(message) - TRAILER_BYTES
    for field in _DATA_FIELD.finditer(message):
        length = _LENGTH_FIELD.fullmatch(message, message.rfind(b"\x01", 0, field.start()), field.start())
        if length is None or int(length[1]) != LENGTH_TAGS[int(field[1])]:
            return False
        end = field.end() + int(length[2])
        # A data field straight after this one would have its length hidden inside this one.
        if end >= body_end or message[end] != 1 or _DATA_FIELD.match(message, end):
            return False
    return True
