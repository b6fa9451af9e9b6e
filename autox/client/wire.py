"""Fields into framed messages, and a stream of bytes back into messages."""

import re
from collections.abc import Iterable, Mapping
from datetime import UTC, datetime
from decimal import Decimal
from typing import Any

import fix_spec
from autox.client.message import SOH, Message, Tag, label, to_bytes, to_tag, to_text

# Keys are tags, by number or name. A value is text, bytes, a number, a bool, None to leave the field out,
# or a list of Fields for a repeating group.
Fields = Mapping[Any, Any] | Iterable[tuple[Tag, Any]]

_COMPUTED_TAGS = (9, 10, 35)
_START = re.compile(rb"8=FIX[^\x01]*\x019=(\d+)\x01")
_LONGEST_START_BYTES = 32
_CHECKSUM_BYTES = len(b"10=000\x01")


def timestamp() -> str:
    return datetime.now(UTC).strftime("%Y%m%d-%H:%M:%S.%f")[:-3]


def flatten(fields: Fields) -> list[tuple[int, str]]:
    """Tag numbers and text, in the order given. Group counts and missing data lengths are filled in."""
    flat: list[tuple[int, str]] = []
    for key, value in fields.items() if isinstance(fields, Mapping) else fields:
        tag = to_tag(key)
        if value is None:
            continue
        if isinstance(value, list | tuple):
            flat.append((tag, str(len(value))))
            for entry in value:
                flat += flatten(entry)
            continue
        text = _format(tag, value)
        length_tag = fix_spec.data_tags().get(tag)
        if length_tag and not any(known == length_tag for known, _ in flat):
            flat.append((length_tag, str(len(to_bytes(text)))))
        flat.append((tag, text))
    return flat


def build(msg_type: str, header: Mapping[int, str], fields: Fields) -> Message:
    """A whole message. `header` has the BeginString; header tags among `fields` add to it or replace it."""
    defaults = dict(header)
    given: list[tuple[int, str]] = []
    body: list[tuple[int, str]] = []
    for tag, value in flatten(fields):
        if tag in defaults:
            defaults[tag] = value
        elif tag not in _COMPUTED_TAGS:
            (given if tag in fix_spec.header_tags() else body).append((tag, value))
    version = defaults.pop(8)
    counted = Message([(35, fix_spec.message_type(msg_type) or msg_type), *defaults.items(), *given, *body])
    data = counted.raw
    start = Message([(8, version), (9, str(len(data)))])
    return Message([*start, *counted, (10, _checksum(start.raw + data))])


def take(buffer: bytearray) -> Message | None:
    """Remove the first message from `buffer`, if all of it is there. Raises ValueError if it is garbled."""
    start = _START.match(buffer)
    if not start:
        if len(buffer) < _LONGEST_START_BYTES:
            return None
        raise ValueError(f"expected a BeginString and a BodyLength, not {bytes(buffer[:60])!r}")
    end = start.end() + int(start[1])
    if len(buffer) < end + _CHECKSUM_BYTES:
        return None
    raw = bytes(buffer[: end + _CHECKSUM_BYTES])
    if raw[end:] != b"10=" + _checksum(raw[:end]).encode() + SOH:
        raise ValueError(f"wrong BodyLength or CheckSum in {raw.replace(SOH, b'|')!r}")
    del buffer[: len(raw)]
    return Message.parse(raw)


def _checksum(data: bytes) -> str:
    return f"{sum(data) % 256:03}"


def _format(tag: int, value: object) -> str:
    match value:
        case str():
            if "\x01" in value and tag not in fix_spec.data_tags():
                raise ValueError(f"{label(tag)} cannot hold SOH: give bytes to send it regardless")
            return value
        case bytes():
            return to_text(value)
        case bool():
            return "Y" if value else "N"
        case int() | float() | Decimal():
            return format(Decimal(str(value)), "f")  # FIX has no exponents
    raise TypeError(f"{label(tag)} cannot be a {type(value).__name__}: give text, bytes or a number")
