"""Reading and writing the journal. It is a row of files, and a new one starts at each snapshot."""

import logging
import os
from collections.abc import Iterator
from pathlib import Path
from typing import Literal

import msgspec

from gateway.journal.folder import DataFolder, sync_folder
from gateway.journal.format import VERSION, Header, JournalError, Record, Void, check_header, checked, line

log = logging.getLogger("autox")

Fate = Literal["done", "void", "last"]

_decode = msgspec.json.Decoder(Record).decode
_sync = getattr(os, "fdatasync", os.fsync)


class Writer:
    def __init__(self, folder: DataFolder, fsync: bool) -> None:
        self._folder = folder
        self._fsync = fsync
        self._descriptor = -1
        self._path = folder.journal
        self.size = 0  # of the current file

    def open(self, first: int) -> None:
        """Go on with the file whose first record has this number, or start it."""
        self.close()
        self._path = self._folder.segment(first)
        try:
            self._descriptor = os.open(self._path, os.O_WRONLY | os.O_APPEND | os.O_CREAT, 0o644)
            self.size = os.fstat(self._descriptor).st_size
            if not self.size:
                self.append(Header("autox-journal", VERSION, first))
            if self._fsync:
                sync_folder(self._folder.journal)
        except OSError as error:
            raise JournalError(f"cannot open the journal {self._path}: {error.strerror}") from None

    def append(self, record: Record | Header) -> None:
        data = line(record)
        self.size += len(data)
        try:
            written = os.write(self._descriptor, data)
            while written < len(data):
                written += os.write(self._descriptor, data[written:])
            if self._fsync:
                _sync(self._descriptor)
        except OSError as error:
            raise JournalError(f"cannot write the journal {self._path}: {error.strerror}") from None

    def close(self) -> None:
        if self._descriptor >= 0:
            os.close(self._descriptor)
            self._descriptor = -1


def read(folder: DataFolder, after: int = 0, repair: bool = False) -> Iterator[Record]:
    """Every record after the given one. With `repair`, a torn last record is cut off the file."""
    numbers = folder.segment_numbers()
    start = max((index for index, first in enumerate(numbers) if first <= after + 1), default=0)
    expected = min(numbers[start], after + 1) if numbers else 0
    for first in numbers[start:]:
        path = folder.segment(first)
        if first < expected:
            raise JournalError(f"record {first} is both in {path} and in the file before it")
        if first > expected:
            raise JournalError(
                f"records {expected} to {first - 1} are missing before {path}: restore their file"
            )
        for record in _read_segment(path, first, first == numbers[-1], repair):
            expected = record.number + 1
            if record.number > after:
                yield record


def _read_segment(path: Path, first: int, is_last: bool, repair: bool) -> Iterator[Record]:
    offset = 0
    try:
        with path.open("rb") as file:
            for index, raw in enumerate(file):
                data = checked(raw)
                if data is None:
                    # A write that was cut short has no newline. A whole line that is wrong has been damaged.
                    if not is_last or raw.endswith(b"\n") or checked(raw[:-1] + b"\n"):
                        raise _damaged(path, index, offset, "its checksum is wrong")
                    if repair:
                        log.warning("dropped a torn last record (%d bytes) from %s", len(raw), path)
                        os.truncate(path, offset)
                    return
                if index:
                    yield _record(data, first + index - 1, path, index, offset)
                else:
                    check_header(data, "journal", first, path)
                offset += len(raw)
    except OSError as error:
        raise JournalError(f"cannot read the journal {path}: {error.strerror}") from None


def _record(data: bytes, number: int, path: Path, index: int, offset: int) -> Record:
    try:
        record = _decode(data)
    except msgspec.DecodeError as error:
        raise _damaged(path, index, offset, str(error)) from None
    if record.number != number:
        raise _damaged(path, index, offset, f"record {record.number} stands where {number} should")
    return record


def _damaged(path: Path, index: int, offset: int, cause: str) -> JournalError:
    return JournalError(
        f"the journal {path} is damaged at line {index + 1} (byte {offset}): {cause}. "
        "Restore it from a copy, or start with another data folder"
    )


def with_fate(records: Iterator[Record]) -> Iterator[tuple[Record, Fate]]:
    """Each command's record, with what the record after it tells of it."""
    held = None
    for record in records:
        void = isinstance(record.command, Void)
        if held is not None:
            yield held, "void" if void else "done"
        held = None if void else record
    if held is not None:
        yield held, "last"


def mentioning(folder: DataFolder, text: bytes) -> Iterator[int]:
    """The numbers of the records that hold this text. Much quicker than decoding them."""
    for first in folder.segment_numbers():
        path = folder.segment(first)
        try:
            with path.open("rb") as file:
                yield from (number for number, raw in enumerate(file, first - 1) if text in raw)
        except OSError as error:
            raise JournalError(f"cannot read the journal {path}: {error.strerror}") from None
