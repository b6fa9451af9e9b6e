"""Writing the journal a batch at a time, and knowing when what depends on a batch may leave."""

import threading
from collections import deque
from collections.abc import Callable
from typing import Protocol

from gateway.journal.folder import DataFolder
from gateway.journal.format import Seal, line, sent_line
from gateway.journal.segments import Writer

_MOST_UNACKNOWLEDGED_BYTES = 32 << 20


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

    def __init__(self, folder: DataFolder, fsync: bool) -> None:
        self.replica: Replica | None = None
        self.wake: Callable[[], None] = lambda: None  # asks for `release` to be called soon
        self.writer = Writer(folder, fsync)
        self.lines: list[bytes] = []  # the records of the batch that is under way
        self.digests: list[int] = []
        self.held: deque[tuple[int, int, Callable[[], None]]] = deque()  # serial, size, and what waits
        self._held_bytes = 0
        self._replicated = self._acknowledged = 0
        self._progress = threading.Condition()

    def write(self, seal: Seal, sent: dict[str, bytes], deliver: Callable[[], None]) -> None:
        """End the batch. `deliver` is called once it is safe."""
        lines, self.lines, self.digests = self.lines, [], []
        for member, messages in sent.items():
            lines.append(sent_line(member, messages))
        lines.append(line(seal))
        data = b"".join(lines)
        self.writer.append(data)
        if self.replica is None:
            deliver()
        else:
            self.held.append((seal.batch, len(data), deliver))
            self._held_bytes += len(data)
            self._replicated = seal.batch
            self.replica.append(seal.batch, data)

    @property
    def is_backed_up(self) -> bool:
        return self._held_bytes > _MOST_UNACKNOWLEDGED_BYTES

    def acknowledge(self, serial: int) -> None:
        with self._progress:
            self._acknowledged = max(self._acknowledged, serial)
            self._progress.notify_all()
        self.wake()

    def release(self) -> None:
        while self.held and self.held[0][0] <= self._acknowledged:
            _, size, deliver = self.held.popleft()
            self._held_bytes -= size
            deliver()

    def settle(self, timeout_s: float | None = None) -> bool:
        """Wait until the replica has all that has been written. False if the time ran out."""
        serial = self._replicated
        with self._progress:
            return self._progress.wait_for(lambda: self._acknowledged >= serial, timeout_s)
