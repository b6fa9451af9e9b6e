"""Appends to the record, and removes its oldest files. A failure to write costs the record, and no more."""

import os
import time
from collections import deque
from collections.abc import Callable
from contextlib import suppress

from gateway.transport.record.format import FATES, HEAD, MAGIC, VERSION, Fate, numbers, path_of

_FILE_BYTES = 256 << 10  # small, since a reader takes a file at a time
_LONGEST_DATA_BYTES = 8 << 20
_LONGEST_CAUSE_BYTES = 2000
_head, _CODES = HEAD.pack, {fate: code for code, fate in enumerate(FATES)}


class Writer:
    """With a size of 0, nothing is kept."""

    def __init__(self, folder: str, most_bytes: int, complain: Callable[[str], None]) -> None:
        self._folder = folder
        self._most_bytes = most_bytes
        self._file_bytes = min(_FILE_BYTES, most_bytes // 8)
        self._data_bytes = min(_LONGEST_DATA_BYTES, most_bytes // 2)
        self._complain = complain
        self._pending = bytearray()
        self._descriptor: int | None = None
        self._written = 0  # to the open file
        self._number = 0  # of the newest file; 0 until the folder has been read
        self._older: deque[tuple[int, int]] = deque()  # each closed file's number and size
        self._older_bytes = 0
        self._failing = False
        self.listener: Callable[[int, int, bytes, bytes, Fate, str], None] | None = None  # is given all

    def add(
        self, kind: int, connection: int, member: bytes, data: bytes, fate: Fate = "", cause: str = ""
    ) -> None:
        """Passwords must have been masked, and the name be at most 255 bytes."""
        if self.listener is not None:
            self.listener(kind, connection, member, data, fate, cause)
        if not self._most_bytes:
            return
        pending, data = self._pending, data[: self._data_bytes]
        words = cause.encode(errors="backslashreplace")[:_LONGEST_CAUSE_BYTES] if cause else b""
        pending += _head(time.time(), connection, kind, _CODES[fate], len(member), len(words), len(data))
        pending += member + words + data
        if self._written + len(pending) >= self._file_bytes:
            self.flush()

    def flush(self) -> None:
        pending = self._pending
        if not pending:
            return
        try:
            if self._descriptor is None:
                self._descriptor = self._open()
                pending[:0] = b"%b%d\n" % (MAGIC, VERSION)
            self._make_room(len(pending))
            while pending:
                count = os.write(self._descriptor, pending)
                self._written += count
                del pending[:count]
            self._failing = False
        except OSError as error:
            if not self._failing:
                self._complain(f"cannot write the record of the wire in {self._folder}: {error.strerror}")
            self._failing = True
            pending.clear()
        if self._failing or self._written >= self._file_bytes:
            self._close()  # a torn block must be the last in its file

    def _open(self) -> int:
        with suppress(FileExistsError):
            os.mkdir(self._folder)
        if not self._number:
            found = numbers(self._folder)
            self._older = deque([(each, os.path.getsize(path_of(self._folder, each))) for each in found])
            self._older_bytes = sum(size for _, size in self._older)
            self._number = max(found, default=0)
        self._number += 1
        return os.open(path_of(self._folder, self._number), os.O_WRONLY | os.O_CREAT | os.O_EXCL, 0o600)

    def _make_room(self, more_bytes: int) -> None:
        while self._older and self._older_bytes + self._written + more_bytes > self._most_bytes:
            number, size = self._older.popleft()
            self._older_bytes -= size
            with suppress(FileNotFoundError):
                os.unlink(path_of(self._folder, number))

    def _close(self) -> None:
        if self._descriptor is None:
            return
        with suppress(OSError):
            os.close(self._descriptor)
            if not self._written:
                os.unlink(path_of(self._folder, self._number))
        if self._written:
            self._older.append((self._number, self._written))
            self._older_bytes += self._written
        self._descriptor, self._written = None, 0
