"""The venue's output on its way to a client: through the member's faults, and into the record. No I/O."""

import time
from collections import deque
from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import cycle, groupby
from typing import Protocol

from gateway.session.link import Fate, Output
from gateway.session.outbound import SLICE_S
from gateway.transport.faults import Faults, with_wrong_sum

_Piece = tuple[bytes, Fate, str]  # whole messages, and what the record is to say of them
_Item = _Piece | Iterator[_Piece]
_ONLY_MESSAGES = {bytes}
_LOST = "lost on purpose, by `fault lose`"
_RUN_BYTES = 64 << 10  # the most that is made of a long run at once
_SPLIT_BYTES = (7, 3, 11, 1, 9, 5)
_SPLIT_PAUSE_S = 0.001  # so that a client reads each part by itself


class Transcript(Protocol):
    def sent(self, data: bytes, fate: Fate, cause: str) -> None: ...


class Outlet:
    def __init__(self, transcript: Transcript, now: Callable[[], float] = time.monotonic) -> None:
        self.faults = Faults()
        self.on_lost: Callable[[bytes], None] = lambda _: None
        self.queue: deque[_Item] = deque()
        self.held: deque[tuple[float, _Item]] = deque()  # by a fault, behind the queue: each with its time
        self.rest = b""  # of a message that is being split. It is in the record, and goes before the queue.
        self.waiting_bytes = 0  # a long run counts for nothing, since it is not yet made
        self.runs = 0
        self._transcript = transcript
        self._now = now
        self._sizes, self._next_part_at = cycle(_SPLIT_BYTES), 0.0

    @property
    def is_slowed(self) -> bool:
        return bool(self.held or self.rest)

    def add(self, outputs: Sequence[Output], fate: Fate = "", cause: str = "") -> None:
        faults = self.faults
        if not faults and set(map(type, outputs)) == _ONLY_MESSAGES:
            self.queue.append((data := b"".join(outputs), fate, cause))  # type: ignore[arg-type]
            self.waiting_bytes += len(data)
            return
        pieces: list[_Item] = []
        slowing = faults.slowing() if faults else ""
        for kind, some in groupby(outputs, type):
            if kind is not bytes:
                runs = [self._through(run, faults or Faults(), slowing) for run in some]  # type: ignore[arg-type]
                pieces += runs
                self.runs += len(runs)
                continue
            messages: list[bytes] = list(some)  # type: ignore[arg-type]
            made = (
                [*self._through(messages, faults, slowing)] if faults else [(b"".join(messages), fate, cause)]
            )
            pieces += made
            self.waiting_bytes += sum([len(data) for data, _, _ in made])
        if slowing:
            due = self._now() + faults.get("delay", 0) / 1000
            self.held += [(due, one) for one in pieces]
        else:
            self.queue += pieces

    def _through(self, messages: Iterable[bytes], faults: Faults, slowing: str) -> Iterator[_Piece]:
        for message in filter(None, messages):
            fault = faults and faults.take(message, "lose", "garble")
            if not fault:
                yield message, "fault" if slowing else "", slowing
                continue
            self.on_lost(message)
            if fault == "lose":
                yield message, "fault", _LOST
            else:
                yield with_wrong_sum(message), "fault", "given a wrong CheckSum by `fault garble`"

    def release(self) -> None:
        """The faults are over."""
        self.queue += [one for _, one in self.held]
        self.held.clear()

    def due_at(self) -> float | None:
        """When a fault next lets something go, unless that takes a `clear`."""
        if self.rest:
            return self._next_part_at
        if not self.held or "hold" in self.faults:
            return None
        return max(self.held[0][0], self._next_part_at)

    def take(self) -> bytes:
        """What is to be written next, as far as one slice of a long run."""
        if not (self.held or self.rest):
            if len(self.queue) != 1 or not isinstance(only := self.queue[0], tuple):
                return self._from_queue()
            data, fate, cause = only
            self.queue.clear()
            self.waiting_bytes -= len(data)
            self._transcript.sent(data, fate, cause)
            return b"" if cause is _LOST else data
        now = self._now()
        if "split" in self.faults and not self.queue:
            return self._next_part(now)
        while "split" not in self.faults and self._is_due(now):
            self.queue.append(self.held.popleft()[1])
        rest, self.rest = self.rest, b""
        return rest + self._from_queue()

    def _is_due(self, now: float) -> bool:
        return bool(self.held) and self.held[0][0] <= now and "hold" not in self.faults

    def _next_part(self, now: float) -> bytes:
        """A message's last byte goes with the start of the next, or else alone."""
        if now < self._next_part_at:
            return b""
        while len(self.rest) < 2 and self._is_due(now):
            if isinstance(head := self.held[0][1], tuple):
                self.queue.append(self.held.popleft()[1])
                self.rest += self._from_queue()
            elif piece := next(head, None):
                self.rest += self._recorded([piece])
            else:
                self.held.popleft()
                self.runs -= 1
        size = min(next(self._sizes), max(len(self.rest) - 1, 1))
        part, self.rest, self._next_part_at = self.rest[:size], self.rest[size:], now + _SPLIT_PAUSE_S
        return part

    def _from_queue(self) -> bytes:
        queue = self.queue
        pieces: list[_Piece] = []
        while queue:
            if isinstance(head := queue[0], tuple):
                pieces.append(head)
                self.waiting_bytes -= len(head[0])
            elif self._slice(head, pieces):
                break
            else:
                self.runs -= 1
            queue.popleft()
        return self._recorded(pieces)

    def _recorded(self, pieces: list[_Piece]) -> bytes:
        written = []
        for (fate, cause), alike in groupby(pieces, lambda piece: piece[1:]):
            data = b"".join([piece[0] for piece in alike])
            self._transcript.sent(data, fate, cause)
            if cause is not _LOST:
                written.append(data)
        return b"".join(written)

    def _slice(self, run: Iterator[_Piece], pieces: list[_Piece]) -> bool:
        """Returns whether the run may have more."""
        until, size = time.monotonic() + SLICE_S, 0
        for piece in run:
            pieces.append(piece)
            size += len(piece[0])
            if size > _RUN_BYTES or time.monotonic() > until:
                return True
        return False

    def discard(self, cause: str, is_last: bool = True) -> None:
        """Unless nothing more is to be sent, a message that has begun is finished."""
        if is_last and self.rest:
            self._transcript.sent(self.rest, "dropped", f"the end of a split message, not delivered: {cause}")
            self.rest = b""
        for one in (*self.queue, *[one for _, one in self.held]):
            if isinstance(one, tuple):
                self._transcript.sent(one[0], "dropped", f"not delivered: {cause}")
        self.queue.clear()
        self.held.clear()
        self.waiting_bytes = self.runs = 0
