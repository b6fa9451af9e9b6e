"""Fields into framed messages, and a stream of bytes back into messages."""

from collections.abc import Iterable, Mapping
from datetime import UTC, datetime
from decimal import Decimal
from typing import Any

import fix_spec
from autox.client.message import SOH, Message, Tag, label, to_bytes, to_tag, to_text
from fix_spec.wire import LONGEST_START_BYTES, START, has_right_sum, stated_end, trailer

# Keys are tags, by number or name. A value is text, bytes, a number, a bool, None to leave the field out,
# or a list of Fields for a repeating group.
Fields = Mapping[Any, Any] | Iterable[tuple[Tag, Any]]

_COMPUTED_TAGS = (9, 10, 35)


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
    return Message([*start, *counted, (10, trailer(start.raw + data)[3:-1].decode())])


def take(buffer: bytearray) -> Message | None:
    """Remove the first message from `buffer`, if all of it is there. Raises ValueError if it is garbled."""
    start = START.match(buffer)
    if not start:
        if len(buffer) < LONGEST_START_BYTES:
            return None
        raise ValueError(f"expected a BeginString and a BodyLength, not {bytes(buffer[:60])!r}")
    end = stated_end(start)
    if len(buffer) < end:
        return None
    raw = bytes(buffer[:end])
    if not has_right_sum(raw):
        raise ValueError(f"wrong BodyLength or CheckSum in {raw.replace(SOH, b'|')!r}")
    del buffer[: len(raw)]
    return Message.parse(raw)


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
