"""Writing the data folder: batches, the snapshots between them, and when a batch's output may leave."""

import io
import logging
import os
import threading
from collections import deque
from collections.abc import Callable
from concurrent.futures import Future, ThreadPoolExecutor
from datetime import date
from pathlib import Path
from typing import NoReturn, Protocol

from gateway.journal import recovery
from gateway.journal.folder import UPGRADE, DataFolder
from gateway.journal.format import JournalError, Seal, line, sent_line
from gateway.journal.segments import Reader, Writer
from gateway.journal.snapshots import Snapshotter
from gateway.journal.state import State, begins_day
from gateway.journal.told.keeper import Keeper
from gateway.settings.model import JournalSettings

log = logging.getLogger("autox")

_MOST_UNACKNOWLEDGED_BYTES = 32 << 20
_JOURNAL_PER_SNAPSHOT = 2  # a large market is not saved so often that saving is most of the work


class Replica(Protocol):
    """A copy of the journal elsewhere. It calls `Journal.acknowledge`."""

    def append(self, serial: int, data: bytes) -> None:
        """One batch, which is already in the folder. This must not wait."""

    def snapshot(self, serial: int, data: bytes) -> None:
        """A snapshot file that covers the batches up to this one. Called on any thread."""

    def close(self) -> None:
        """At a clean stop, after the last batch and snapshot."""


class Journal:
    """Hold the sequencer's lock, except to call `acknowledge` and `settle`."""

    def __init__(
        self, folder: DataFolder, settings: JournalSettings, fatal: Callable[[str], NoReturn]
    ) -> None:
        self.settings = settings
        self.replica: Replica | None = None
        self.wake: Callable[[], None] = lambda: None  # asks for `release` to be called soon
        self.snapshots = Snapshotter(folder, settings.fsync, fatal)
        self.snapshots.stored = self._replicate_snapshot
        self.lines: list[bytes] = []  # the records of the batch that is under way
        self.digests: list[int] = []
        self.held: deque[tuple[int, int, Callable[[], None]]] = deque()  # serial, size, and what waits
        self.keeper: Keeper | None = None  # while it follows batches that were written under other rules
        self._folder = folder
        self._writer = Writer(folder, settings.fsync)
        self.syncing: Future[None] | None = None  # the last batch, until `finish_sync`
        self._syncer = ThreadPoolExecutor(1, "sync")
        self._held_bytes = 0
        self._last_held = self._acknowledged = 0
        self._progress = threading.Condition()

    def begin(self, found: recovery.Recovered) -> None:
        folder, state = self._folder, found.state
        if self.settings.fsync:
            folder.sync_names()
        if found.torn:
            path, whole = found.torn
            log.warning("dropped a torn last record (%d bytes) from %s", path.stat().st_size - whole, path)
            os.truncate(path, whole)
        following = folder.segment(state.number + 1)
        if found.version_1 and following.exists():  # it has only the old header
            os.truncate(following, 0)
        self.keeper = found.keeper
        if not found.version_1:
            self._writer.open(max(folder.segment_numbers(), default=1))
        elif not self.snapshot(state, UPGRADE):
            raise JournalError(f"cannot take the snapshot that upgrades {folder.path}")

    def write(self, seal: Seal, sent: dict[str, bytes], deliver: Callable[[], None], later: bool) -> None:
        """End the batch. `deliver` is called once it is safe. With `later`, a thread may do the sync."""
        self.finish_sync()
        lines, self.lines, self.digests = self.lines, [], []
        for member, messages in sent.items():
            lines.append(sent_line(member, messages))
        lines.append(line(seal))
        data = b"".join(lines)
        self._writer.append(data)
        if self.replica is not None:
            self._writer.sync()
            self._hold(seal.batch, len(data), deliver)
            self.replica.append(seal.batch, data)
        elif later and self.settings.fsync:
            self._hold(seal.batch, 0, deliver)
            try:
                self.syncing = self._syncer.submit(self._writer.sync)
            except RuntimeError:  # no thread can be started
                raise MemoryError from None
        else:
            self._writer.sync()
            deliver()

    def _hold(self, serial: int, size: int, deliver: Callable[[], None]) -> None:
        self.held.append((serial, size, deliver))
        self._held_bytes += size
        self._last_held = serial

    def finish_sync(self) -> None:
        """Wait for the thread, and let its batch go. The writer is the thread's until then."""
        if self.syncing is not None:
            self.syncing.result()
            self.syncing = None
            self.acknowledge(self._last_held)
            self.release()

    def follow(self, state: State, data: bytes, observe: Callable[[recovery.Outcome], None]) -> None:
        """Take in a primary's batches, passing over those that the state already has.

        If it raises Differs, they are all in the folder, and the state must be recovered from that.
        """
        reader, start = Reader("from the primary"), 0
        batches = [(batch, reader.whole) for batch in reader.batches(io.BytesIO(data))]
        if reader.whole < len(data):
            raise reader.damaged("it is cut short")
        for batch, end in batches:
            before, new_day = state.batch, False
            try:
                for outcome in recovery.run(self._folder, state, [batch], self.keeper):
                    observe(outcome)
                    new_day = begins_day(outcome.record, outcome.events)
            except recovery.Differs:
                self._writer.append(data[start:])
                self._writer.sync()
                raise
            if state.batch > before:
                self._writer.append(data[start:end])
            start = end
            if new_day:
                self.snapshot(state, state.market.day)
        self._writer.sync()  # once, or a standby that is behind could never gain on its primary
        self.snapshot_if_due(state)

    # Snapshots, which are taken between two batches, and never while a command is unfinished

    def snapshot(self, state: State, label: date | str | None) -> bool:
        if state.market.unfinished:
            return False
        self.finish_sync()
        # The next file is started first, so a snapshot without one shows that a file has been lost.
        self._writer.open(state.number + 1)
        return self.snapshots.take(state, label)

    def start_snapshot(self, state: State) -> None:
        if not (self.snapshots.busy or state.market.unfinished):
            self.finish_sync()
            self._writer.open(state.number + 1)
            self.snapshots.start(state)

    def snapshot_if_due(self, state: State) -> None:
        size = self._writer.size
        due = size > self.settings.snapshot_bytes and size > _JOURNAL_PER_SNAPSHOT * self.snapshots.size
        # A file is named for its first record, so one that has only heartbeats cannot be ended yet.
        if due and self._writer.first <= state.number:
            self.start_snapshot(state)

    def _replicate_snapshot(self, batch: int, path: Path) -> None:
        if self.replica is not None:
            self.replica.snapshot(batch, path.read_bytes())

    def close(self) -> None:
        self.finish_sync()
        self.snapshots.wait()
        self._writer.close()

    # Batches that are not yet safe

    @property
    def is_backed_up(self) -> bool:
        return self._held_bytes > _MOST_UNACKNOWLEDGED_BYTES

    def acknowledge(self, serial: int) -> None:
        with self._progress:
            self._acknowledged = max(self._acknowledged, serial)
            self._progress.notify_all()
        self.wake()

    def when_safe(self, action: Callable[[], None]) -> None:
        """Do it once the output of every batch so far has been let go, and before that of any later one."""
        if self.held:
            self.held.append((self._last_held, 0, action))
        else:
            action()

    def release(self) -> None:
        while self.held and self.held[0][0] <= self._acknowledged:
            _, size, deliver = self.held.popleft()
            self._held_bytes -= size
            deliver()

    def settle(self, timeout_s: float | None = None) -> bool:
        """Wait until all that has been written is safe. False if the time ran out."""
        serial = self._last_held
        with self._progress:
            return self._progress.wait_for(lambda: self._acknowledged >= serial, timeout_s)
