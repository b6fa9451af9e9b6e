"""What is stored. Journals and snapshots are lines of JSON, each behind its CRC-32, after a header line."""

from typing import Literal, TypeVar
from zlib import crc32

import msgspec
from msgspec import Struct

from engine.model.commands import AnyCommand, Command

VERSION = 1
Bytes = TypeVar("Bytes", bytes, memoryview)


class JournalError(Exception):
    """The data folder cannot be used. The message says why, and what to do."""


class Void(Command):
    """The record before this one met a bug and was never acknowledged. A replay leaves it out."""


class Record(Struct, omit_defaults=True, gc=False):
    number: int
    command: AnyCommand | Void
    member: str = ""  # the FIX session that it came from, or whoever advanced the clock
    sequence: int = 0  # its MsgSeqNum there
    wall: int = 0  # the real time, where market time is not that
    # With a Logon, whether sequence numbers were reset. With a Logoff, whether the member sent a Logout.
    session: Literal["", "resumed", "reset", "logout"] = ""


class Header(Struct):
    format: str
    version: int
    number: int  # a journal's first record, or the last that a snapshot includes


_encode = msgspec.json.Encoder().encode


def line(value: object) -> bytes:
    data = _encode(value)
    return b"%08x %b\n" % (crc32(data), data)


def checked(raw: Bytes) -> Bytes | None:
    """The JSON of a whole line whose checksum is right."""
    data = raw[9:-1]
    return data if raw[-1:] == b"\n" and raw[:9] == b"%08x " % crc32(data) else None


def check_header(data: bytes, kind: str, number: int, name: object) -> None:
    try:
        header = msgspec.json.decode(data, type=Header)
    except msgspec.DecodeError:
        raise JournalError(f"{name} is not an autox {kind}") from None
    if header.version > VERSION:
        raise JournalError(
            f"{name} has format version {header.version}, and this autox reads up to {VERSION}"
        )
    if (header.format, header.number) != (f"autox-{kind}", number):
        raise JournalError(f"{name} holds {header.format} {header.number}: has it been renamed?")
