"""Reading and writing the journal. It is a row of files, and a new one starts at each snapshot."""

import os
import re
from collections.abc import Callable, Iterable, Iterator
from pathlib import Path

import msgspec

from gateway.journal.folder import DataFolder, sync_folder
from gateway.journal.format import (
    VERSION,
    Batch,
    Header,
    JournalError,
    Record,
    Seal,
    check_header,
    checked,
    line,
    read_sent,
)

Torn = Callable[[Path, int], None]  # given a file, and the size of it that is whole

_decode = msgspec.json.Decoder(Record).decode
_decode_seal = msgspec.json.Decoder(Seal).decode
_NUMBER = re.compile(rb'.{9}\{"number":(\d+)')
_sync = getattr(os, "fdatasync", os.fsync)


class Writer:
    def __init__(self, folder: DataFolder, fsync: bool) -> None:
        self._folder = folder
        self._fsync = fsync
        self._unsynced = False
        self._descriptor = -1
        self._path = folder.journal
        self.first = self.size = 0  # of the current file

    def open(self, first: int) -> None:
        """Go on with the file whose first record has this number, or start it."""
        self.close()
        self.first, self._path = first, self._folder.segment(first)
        try:
            self._descriptor = os.open(self._path, os.O_WRONLY | os.O_APPEND | os.O_CREAT, 0o600)
            self.size = os.fstat(self._descriptor).st_size
            if not self.size:
                self.append(line(Header("autox-journal", VERSION, first)))
                self.sync()
            if self._fsync:
                sync_folder(self._folder.journal)
        except OSError as error:
            raise JournalError(f"cannot open the journal {self._path}: {error.strerror}") from None

    def append(self, data: bytes) -> None:
        """It is safe only after `sync`."""
        self.size += len(data)
        try:
            written = os.write(self._descriptor, data)
            while written < len(data):
                written += os.write(self._descriptor, data[written:])
        except OSError as error:
            raise self._failure(error) from None
        self._unsynced = self._fsync

    def sync(self) -> None:
        if self._unsynced:
            self._unsynced = False
            try:
                _sync(self._descriptor)
            except OSError as error:
                raise self._failure(error) from None

    def _failure(self, error: OSError) -> JournalError:
        return JournalError(f"cannot write the journal {self._path}: {error.strerror}")

    def close(self) -> None:
        self.sync()
        if self._descriptor >= 0:
            os.close(self._descriptor)
            self._descriptor = -1


def read(folder: DataFolder, after: int = 0) -> Iterator[Record]:
    """Every record after the given one."""
    for batch in batches(folder, after):
        yield from [record for record in batch.records if record.number > after]


def batches(folder: DataFolder, after: int = 0, torn: Torn | None = None) -> Iterator[Batch]:
    """From the start of the file that holds the record after the given one."""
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
        try:
            with path.open("rb") as file:
                reader = Reader(path, first)
                yield from reader.batches(file)
        except OSError as error:
            raise JournalError(f"cannot read the journal {path}: {error.strerror}") from None
        expected = reader.expected
        if reader.whole < reader.size:
            if first != numbers[-1]:
                raise reader.damaged("it is cut short")
            if torn is not None:
                torn(path, reader.whole)


class Reader:
    """Reads one file, or with no `first`, batches that have no header before them."""

    def __init__(self, name: object, first: int = 0) -> None:
        self.expected = first  # the next record's number
        self.size = self.whole = 0  # the bytes read, and those up to the end of the last batch
        self._name = name
        self._line = self._offset = 0
        self._version = 0 if first else VERSION
        self._records: list[Record] = []
        self._sent: dict[str, bytes] = {}

    def batches(self, lines: Iterable[bytes]) -> Iterator[Batch]:
        for raw in lines:
            self._line += 1
            self._offset = self.size
            self.size += len(raw)
            data = checked(raw)
            if data is None:
                # A write that was cut short has no newline. A whole line that is wrong has been damaged.
                if raw.endswith(b"\n") or checked(raw[:-1] + b"\n"):
                    raise self.damaged("its checksum is wrong")
                return
            if not self._version:
                self._version = check_header(data, "journal", self.expected, self._name)
                self.whole = self.size
            elif batch := self._take(data):
                self.whole = self.size
                self._records, self._sent = [], {}
                yield batch

    def _take(self, data: bytes) -> Batch | None:
        """Returns the batch that this line ends."""
        try:
            if data.startswith(b'{"batch"'):
                return self._seal(_decode_seal(data))
            if data.startswith(b">"):
                member, self._sent[member] = read_sent(data)
                return None
            record = _decode(data)
        except msgspec.DecodeError as error:
            raise self.damaged(str(error)) from None
        if self.expected and record.number != self.expected:
            raise self.damaged(f"record {record.number} stands where {self.expected} should")
        self.expected = record.number + 1
        self._records.append(record)
        return Batch(self._records, {}, None) if self._version == 1 else None

    def _seal(self, seal: Seal) -> Batch:
        if len(seal.digests) != len(self._records):
            raise self.damaged(f"batch {seal.batch} does not have {len(seal.digests)} records")
        for record, digest in zip(self._records, seal.digests, strict=True):
            record.digest = digest
        return Batch(self._records, self._sent, seal)

    def damaged(self, cause: str) -> JournalError:
        return JournalError(
            f"the journal {self._name} is damaged at line {self._line} (byte {self._offset}): {cause}. "
            "Restore it from a copy, or start with another data folder"
        )


def mentioning(folder: DataFolder, text: bytes) -> Iterator[int]:
    """The numbers of the records that hold this text. Much quicker than decoding them."""
    for first in folder.segment_numbers():
        path = folder.segment(first)
        try:
            with path.open("rb") as file:
                for raw in file:
                    if text in raw and (found := _NUMBER.match(raw)):
                        yield int(found[1])
        except OSError as error:
            raise JournalError(f"cannot read the journal {path}: {error.strerror}") from None
