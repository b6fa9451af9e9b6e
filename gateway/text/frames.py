"""Whole FIX messages of our own making, as bytes. Their header always starts with 8, 9, 35 and 34."""

import re
from collections.abc import Iterator
from zlib import adler32

_START = re.compile(rb"8=[^\x01]+\x019=(\d+)\x01")
_HEADER = re.compile(rb"8=([^\x01]+)\x019=\d+\x0135=([^\x01]+)\x0134=(\d+)\x01")
_SENDING_TIME = re.compile(rb"\x0152=([^\x01]+)\x01")
_TRAILERS = [b"10=%03d\x01" % ((total - 1) % 256) for total in range(256)]
_TRAILER_BYTES = len(_TRAILERS[0])


def frame(version: bytes, content: bytes) -> bytes:
    """`content` runs from MsgType to the last field's delimiter."""
    start = b"8=%b\x019=%d\x01%b" % (version, len(content), content)
    # Adler-32 is a much quicker sum of the bytes, plus one, while that stays under 65,521.
    short = len(start) < 512 and start.isascii()
    return start + _TRAILERS[(adler32(start) if short else sum(start) + 1) & 255]


def split(data: bytes) -> Iterator[bytes]:
    position = 0
    while found := _START.match(data, position):
        position = found.end() + int(found[1]) + _TRAILER_BYTES
        yield data[found.start() : position]


def is_whole(message: bytes) -> bool:
    return bool(_HEADER.match(message)) and next(split(message + b"."), None) == message


def _header(message: bytes) -> re.Match[bytes]:
    found = _HEADER.match(message)
    assert found
    return found


def type_of(message: bytes) -> bytes:
    return _header(message)[2]


def number_of(message: bytes) -> int:
    return int(_header(message)[3])


def body_of(message: bytes) -> bytes:
    """All that follows TargetCompID."""
    return message[message.index(b"\x01", message.index(b"\x0156=") + 1) + 1 : -_TRAILER_BYTES - 1]


def resent(message: bytes, now: bytes) -> bytes:
    """With PossDupFlag, and the first SendingTime as OrigSendingTime."""
    header = _header(message)
    rest = _SENDING_TIME.sub(b"\x0152=%b\x01122=\\1\x01" % now, message[header.end() : -_TRAILER_BYTES], 1)
    return frame(header[1], b"35=%b\x0134=%b\x0143=Y\x01%b" % (header[2], header[3], rest))
