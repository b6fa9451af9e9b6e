"""FIX's bytes: framing, the checksum and fields. The gateway and the client both use this one."""

import re
from collections.abc import Iterable, Iterator
from zlib import adler32

# Each data field of our dictionaries, which may hold any byte, and the field that gives its length.
LENGTH_TAGS = {89: 93} | {
    tag: tag - 1
    for tag in (91, 96, 213, 349, 351, 353, 355, 357, 359, 361, 363, 365, 446, 619, 622, 1185, 1402, 1404)
}
SECRET_TAGS = frozenset({96, 554, 925, 1402, 1404})  # RawData, and the passwords, plain and encrypted
SESSION_TYPES = frozenset({b"0", b"1", b"2", b"3", b"4", b"5", b"A"})

START = re.compile(rb"8=FIX[^\x01=]{0,8}\x019=(\d{1,24})\x01")  # BeginString and BodyLength
LONGEST_START_BYTES = 41
END = re.compile(rb"\x0110=\d\d\d\x01")  # the CheckSum field, with the separator before it
TRAILER_BYTES = len(b"10=000\x01")

_TRAILERS = [b"10=%03d\x01" % total for total in range(256)]
_SHORT = 256  # so many bytes cannot make Adler-32 wrap
_LONGEST_NUMBER = 100  # `int` refuses thousands of digits


class BrokenField(ValueError):
    """A data field that runs past the end, with its stated length. Or no tag, and what is not `tag=value`."""

    def __init__(self, tag: int | None, piece: bytes) -> None:
        super().__init__(tag, piece)
        self.tag = tag
        self.piece = piece


def trailer(start: bytes) -> bytes:
    """The CheckSum field for all that comes before it."""
    # The low half of Adler-32 is the sum of the bytes until it wraps, and is many times faster than `sum`.
    step = 2 * _SHORT if start.isascii() else _SHORT
    if len(start) <= step:
        return _TRAILERS[adler32(start, 0) & 255]
    return _TRAILERS[sum([adler32(start[at : at + step], 0) for at in range(0, len(start), step)]) & 255]


def has_right_sum(message: bytes) -> bool:
    start = message[:-TRAILER_BYTES]
    return message.endswith(_TRAILERS[adler32(start, 0) & 255] if len(start) <= _SHORT else trailer(start))


def frame(version: bytes, body: bytes) -> bytes:
    """A whole message around a body, which starts with MsgType and ends with a separator."""
    start = b"8=%b\x019=%d\x01%b" % (version, len(body), body)
    return start + (_TRAILERS[adler32(start, 0) & 255] if len(start) <= _SHORT else trailer(start))


def frame_text(version: str, body: str) -> bytes:
    """As `frame`. Bytes that are not UTF-8 are held in the text as surrogates."""
    if not body.isascii():
        return frame(version.encode(), body.encode(errors="surrogateescape"))
    start = f"8={version}\x019={len(body)}\x01{body}".encode()
    return start + (_TRAILERS[adler32(start, 0) & 255] if len(start) <= 2 * _SHORT else trailer(start))


def build(version: bytes, body: Iterable[tuple[int, bytes]]) -> bytes:
    return frame(version, b"".join([b"%d=%b\x01" % field for field in body]))


def stated_end(start: re.Match[bytes]) -> int:
    """Where the message that `START` has matched ends, if its BodyLength is right."""
    return start.end() + int(start[1]) + TRAILER_BYTES


def messages(data: bytes) -> Iterator[bytes]:
    """Cut bytes that have all arrived. Whatever cannot be framed comes last, in one piece."""
    at = 0
    while (start := START.match(data, at)) and (end := stated_end(start)) <= len(data):
        if not END.match(data, end - TRAILER_BYTES - 1):
            break
        yield data[at:end]
        at = end
    if at < len(data):
        yield data[at:]


def split(data: bytes) -> Iterator[tuple[int, bytes]]:
    """Each tag and value. A data field runs on past any separator within its stated length."""
    *whole, unfinished = data.split(b"\x01")
    pieces, latest = iter(whole), dict[int, bytes]()
    for piece in pieces:
        digits, equals, value = piece.partition(b"=")
        if not (equals and digits.isdigit() and len(digits) < _LONGEST_NUMBER):
            raise BrokenField(None, piece)
        tag = int(digits)
        if tag in LENGTH_TAGS and (length := latest.get(LENGTH_TAGS[tag], b"")).isdigit():
            parts, missing = [value], int(length[:_LONGEST_NUMBER]) - len(value)
            while missing > 0:
                if (more := next(pieces, None)) is None:
                    raise BrokenField(tag, length)
                parts.append(more)
                missing -= len(more) + 1
            value = b"\x01".join(parts)
        latest[tag] = value
        yield tag, value
    if unfinished:
        raise BrokenField(None, unfinished)


def first(message: bytes, tag: int) -> bytes:
    """A tag's first value, or nothing. It is a quick search, which a data field could mislead."""
    label = b"\x01%d=" % tag
    if message.startswith(label[1:]):
        start = len(label) - 1
    elif (start := message.find(label) + len(label)) < len(label):
        return b""
    end = message.find(b"\x01", start)
    return message[start:end] if end >= 0 else b""
