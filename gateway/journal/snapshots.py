"""Snapshot files: writing them while the market goes on, and reading them back."""

import logging
import os
import signal
import threading
from collections.abc import Callable
from contextlib import suppress
from datetime import date
from typing import NoReturn

import msgspec

from gateway.journal.folder import DataFolder, sync_folder
from gateway.journal.format import VERSION, Header, JournalError, check_header, checked, line
from gateway.journal.state import Saved, State

log = logging.getLogger("autox")

_KEPT = 2  # besides those that begin a day
# With fewer orders and series than this, encoding is about as quick as a fork.
LARGE = 2_000
_FAILED = "failed to take a snapshot; the journal stands in for it"


class Snapshotter:
    """A large market is encoded by a forked copy of the process, which sees it as it stood.

    The copy writes only to a pipe, so it ends with the venue and can never touch a later venue's files.
    """

    def __init__(self, folder: DataFolder, fsync: bool, fatal: Callable[[str], NoReturn]) -> None:
        self.size = 0  # of the last one
        self._folder = folder
        self._fsync = fsync
        self._fatal = fatal
        self._writer: threading.Thread | None = None

    @property
    def busy(self) -> bool:
        return self._writer is not None and self._writer.is_alive()

    def wait(self) -> None:
        if self._writer is not None:
            self._writer.join()

    def take(self, state: State, day: date | None = None) -> None:
        """`day` is the one that it begins."""
        self.wait()
        try:
            data = line(state.capture())
        except Exception:
            log.exception(_FAILED)
        else:
            self._store(state.number, data, day)

    def start(self, state: State) -> None:
        """As `take`, but it may return before the snapshot is there."""
        if len(state.market.orders) + len(state.market.series) < LARGE:
            return self.take(state)
        reading, writing = os.pipe()
        try:
            child = os.fork()
        except OSError:
            os.close(reading)
            os.close(writing)
            return self.take(state)
        if not child:
            _encode_into(writing, state)
        os.close(writing)
        self._writer = threading.Thread(
            target=self._collect, args=(child, reading, state.number), name="snapshot", daemon=True
        )
        return self._writer.start()

    def _collect(self, child: int, reading: int, number: int) -> None:
        with open(reading, "rb", buffering=0) as pipe:
            data = pipe.readall()
        if os.waitpid(child, 0)[1]:
            log.error(_FAILED)
        else:
            self._store(number, data, None)

    def _store(self, number: int, data: bytes, day: date | None) -> None:
        """It appears whole or not at all."""
        folder = self._folder
        partial = folder.snapshots / "partial"
        try:
            with partial.open("wb") as file:
                file.write(line(Header("autox-snapshot", VERSION, number)))
                file.write(data)
                if self._fsync:
                    file.flush()
                    os.fsync(file.fileno())
            partial.replace(folder.snapshot(number, day))
            if self._fsync:
                sync_folder(folder.snapshots)
            for old in set(folder.snapshot_numbers()[:-_KEPT]).difference(folder.day_numbers()):
                folder.snapshot(old).unlink(missing_ok=True)
        except OSError as error:
            with suppress(OSError):
                partial.unlink()
            self._fatal(f"cannot write a snapshot in {folder.snapshots}: {error.strerror}")
        self.size = len(data)


def _encode_into(pipe: int, state: State) -> NoReturn:
    status = 1
    try:
        # The folder's lock, the sockets and the guard's pipe must close when the venue does.
        os.closerange(0, pipe)
        os.closerange(pipe + 1, os.sysconf("SC_OPEN_MAX"))
        for number in (signal.SIGINT, signal.SIGTERM):
            signal.signal(number, signal.SIG_DFL)
        os.nice(10)
        with open(pipe, "wb") as file:
            file.write(line(state.capture()))
        status = 0
    finally:
        os._exit(status)


def load(folder: DataFolder, number: int) -> State | None:
    """None if the snapshot is damaged, or a running venue has just removed it: the journal can stand in."""
    path = folder.snapshot(number)
    try:
        whole = path.read_bytes()
    except FileNotFoundError:
        return None
    except OSError as error:
        raise JournalError(f"cannot read the snapshot {path}: {error.strerror}") from None
    # A view, since copying tens of megabytes would slow the restart.
    split = whole.find(b"\n") + 1
    header, data = checked(whole[:split]), checked(memoryview(whole)[split:])
    cause = "its checksum is wrong"
    if header is not None:
        check_header(header, "snapshot", number, path)
    if header is not None and data is not None:
        try:
            return State(number, msgspec.json.decode(data, type=Saved))
        except Exception as error:
            cause = repr(error)
    log.warning("the snapshot %s is damaged (%s), so the journal is replayed from before it", path, cause)
    return None
