"""What is stored. Journals and snapshots are lines, each behind its CRC-32, after a header line.

The journal is written in batches: the records, what they and the sessions sent, and a seal. A batch
without its seal never happened. Version 1 had records alone.
"""

import re
from typing import Literal, TypeVar
from zlib import crc32

import msgspec
from msgspec import Struct

from engine.model.commands import AnyCommand, Command
from fix_spec import begin_string

VERSION = 3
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
    step: int = 0  # the most series and orders that it was to deal with, if it could be left unfinished
    digest: int | None = None  # of its events in the live run. It is stored in the seal.


class Numbers(Struct, array_like=True, frozen=True, gc=False):
    """A session's next MsgSeqNum each way, and its cursors in the outbox."""

    next_in: int = 1
    next_out: int = 1
    began: int = 0  # the real time since which they have run. 0 if the next Logon starts them afresh.
    parties: int = 0  # a checksum of the BeginString and our CompID: with others, it is another session
    confirmed: int = 1  # the member has shown that he has every message below this number
    unsent_from: int = 0  # the first number of those that have yet to leave, if any
    logged_on: bool = False
    missed_told: int = 0  # how many of the outbox's missed reports he has been told of
    repeats_from: int = 0  # in this batch, the outbox's waiting reports take the numbers from this one
    made: str = ""  # if a template made the session: its version, our CompID and the port
    had_dialect: bool = False
    last_logout: int = 0  # the number of ours
    logouts: int = 0  # how many, up to that one, he may have counted while he had a gap


def parties_of(version: str, venue: str) -> int:
    return crc32(f"{begin_string(version)}{venue}".encode())


class Seal(Struct, omit_defaults=True, gc=False):
    batch: int
    time: int  # real time
    digests: list[int] = []  # one for each record
    numbers: dict[str, Numbers] = {}  # of the sessions where they moved
    version: int = 2


class Batch(Struct, gc=False):
    records: list[Record]
    sent: dict[str, bytes]  # each member's messages, whole, without those that a resend passes over
    seal: Seal | None  # None in version 1


class Header(Struct):
    format: str
    version: int
    number: int  # a journal's first record, or the last that a snapshot includes


_encode = msgspec.json.Encoder().encode
_ESCAPED = re.compile(rb"\\(.)")


def line(value: object) -> bytes:
    data = _encode(value)
    return b"%08x %b\n" % (crc32(data), data)


def sent_line(member: str, messages: bytes) -> bytes:
    """Not JSON, which would be half as long again and cannot hold every byte."""
    data = b">%b\x01%b" % (member.encode(), messages.replace(b"\\", b"\\\\").replace(b"\n", b"\\n"))
    return b"%08x %b\n" % (crc32(data), data)


def read_sent(data: bytes) -> tuple[str, bytes]:
    member, _, messages = data[1:].partition(b"\x01")
    return member.decode(), _ESCAPED.sub(lambda found: b"\n" if found[1] == b"n" else found[1], messages)


def checked(raw: Bytes) -> Bytes | None:
    """The content of a whole line whose checksum is right."""
    data = raw[9:-1]
    return data if raw[-1:] == b"\n" and raw[:9] == b"%08x " % crc32(data) else None


def check_header(data: bytes, kind: str, number: int, name: object) -> int:
    """Returns the version."""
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
    return header.version
