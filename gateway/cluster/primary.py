"""Appending the journal's batches, keeping the lease, and trimming the stream behind each snapshot.

One append is in flight at a time, and whatever is journalled meanwhile goes in the next. So a quiet market
waits for one round trip, and a busy one sends few, large messages.
"""

import asyncio
import logging
import time
from array import array
from bisect import bisect_right
from collections import deque
from collections.abc import Callable
from contextlib import suppress
from typing import NamedTuple

import msgspec
from msgspec.structs import replace
from nats.aio.msg import Msg

from gateway.cluster import lease as leases
from gateway.cluster.errors import ClusterError, Unavailable, Unreachable
from gateway.cluster.lease import Lease, Presence
from gateway.cluster.snapshots import Snapshots
from gateway.cluster.stream import Kind, Stream
from gateway.cluster.trouble import Trouble

log = logging.getLogger("autox")

_RENEWALS_PER_LEASE = 6
_RENEWALS_PER_SNAPSHOT = 3600  # they lengthen the stream of a market that does nothing
_CUT_OFF_LEASES = 5
_RETRY_S = 0.1


class _Batch(NamedTuple):
    serial: int
    data: bytes
    made: float


class Primary:
    """`append`, `snapshot`, `lag_s` and `standbys` are for any thread. The rest belongs to the loop's."""

    def __init__(
        self,
        stream: Stream,
        snapshots: Snapshots,
        lease: Lease,
        place: int,
        serial: int,
        acknowledge: Callable[[int], None],
        ask_for_snapshot: Callable[[], None],
    ) -> None:
        """`place` is that of the lease that we hold, and `serial` the last batch before it."""
        self.trouble = Trouble("nothing is acknowledged")
        self._stream = stream
        self._snapshots = snapshots
        self._lease = lease
        self._place = place
        self._acknowledge = acknowledge
        self._ask_for_snapshot = ask_for_snapshot
        self._loop = asyncio.get_running_loop()
        self._waiting: deque[_Batch] = deque()  # a batch stays until it is acknowledged
        self._idle = False
        self._work = asyncio.Event()
        self._turn = asyncio.Lock()
        # Since the last snapshot: the last batch that the stream held at each place.
        self._serials, self._places = array("q", [serial]), array("q", [place])
        self._renewals = 0
        self._unstored: tuple[int, bytes] | None = None
        self._to_store = asyncio.Event()
        self._heard: dict[str, tuple[float, float]] = {}  # each standby's lag, and when it said so

    def append(self, serial: int, data: bytes) -> None:
        self._waiting.append(_Batch(serial, data, time.monotonic()))
        if self._idle:
            self._idle = False
            self._loop.call_soon_threadsafe(self._work.set)

    def snapshot(self, serial: int, data: bytes) -> None:
        self._unstored = serial, data
        self._loop.call_soon_threadsafe(self._to_store.set)

    def lag_s(self) -> float:
        try:
            return time.monotonic() - self._waiting[0].made
        except IndexError:
            return 0.0

    def standbys(self) -> dict[str, float]:
        since = time.monotonic() - self._lease.lasts_ms / 1000
        return {name: lag_s for name, (lag_s, at) in self._heard.copy().items() if at > since}

    async def run(self) -> None:
        """Ends only by an error, such as Fenced."""
        await self._stream.link.listen(self._stream.address.standbys, self._hear)
        await asyncio.gather(self._send(), self._renew(), self._store())

    async def change_terms(self, terms: dict[str, str]) -> None:
        self._lease = replace(self._lease, terms=terms)
        await self._write_lease()

    async def release(self, storing_s: float) -> int:
        """Give the lease up, once every batch is acknowledged and the last snapshot has had that long.

        Returns the place of our last message.
        """
        until = time.monotonic() + storing_s
        while self._waiting or (self._unstored and time.monotonic() < until):
            await asyncio.sleep(0.002)
        await self._turn.acquire()  # for good
        await self._append("lease", leases.encode(replace(self._lease, lasts_ms=0)))
        return self._place

    async def _send(self) -> None:
        waiting, largest = self._waiting, self._stream.largest
        while True:
            self._work.clear()
            self._idle = True
            if not waiting:
                await self._work.wait()
                continue
            self._idle = False
            count, size = 1, len(waiting[0].data)
            while count < len(waiting) and (size := size + len(waiting[count].data)) <= largest:
                count += 1
            data = b"".join([waiting[index].data for index in range(count)])
            async with self._turn:
                for start in range(0, len(data), largest):
                    end = start + largest
                    await self._append("part" if end < len(data) else "records", data[start:end])
                serial = waiting[count - 1].serial
                self._serials.append(serial)
                self._places.append(self._place)
            self._acknowledge(serial)
            for _ in range(count):
                waiting.popleft()

    async def _renew(self) -> None:
        """Any message renews the lease, so one is needed only when there is no other."""
        while True:
            place = self._place
            await asyncio.sleep(self._lease.lasts_ms / 1000 / _RENEWALS_PER_LEASE / 2)
            if place == self._place and not self._turn.locked():
                await self._write_lease()
                self._renewals += 1
                if self._renewals % _RENEWALS_PER_SNAPSHOT == 0:
                    self._loop.run_in_executor(None, self._ask_for_snapshot)
                await asyncio.sleep(self._lease.lasts_ms / 1000 / _RENEWALS_PER_LEASE / 2)

    async def _write_lease(self) -> None:
        async with self._turn:
            await self._append("lease", leases.encode(self._lease))
            self._places[-1] = self._place

    async def _append(self, kind: Kind, data: bytes) -> None:
        reached = time.monotonic()
        while True:
            try:
                await self._stream.append(kind, data, self._place)
                break
            except Unavailable as error:
                self.trouble.note(error)
                alone_s = time.monotonic() - reached
                if not isinstance(error, Unreachable):
                    reached = time.monotonic()
                elif alone_s > _CUT_OFF_LEASES * self._lease.lasts_ms / 1000:
                    raise ClusterError(
                        f"cut off for {alone_s:.0f} s, so a standby may have taken over: {error}"
                    ) from None
            await asyncio.sleep(_RETRY_S)
        self._place += 1
        self.trouble.clear()

    async def _store(self) -> None:
        trouble = Trouble("a snapshot cannot be stored, so the stream is not trimmed")
        while True:
            await self._to_store.wait()
            self._to_store.clear()
            while unstored := self._unstored:
                if unstored[0] > self._serials[-1]:  # it holds batches that may yet come to nothing
                    await asyncio.sleep(0.01)
                    continue
                try:
                    await self._store_and_trim(*unstored)
                except Unavailable as error:
                    trouble.note(error)
                    await asyncio.sleep(self._lease.lasts_ms / 1000)
                    continue
                trouble.clear()
                if self._unstored is unstored:
                    self._unstored = None

    async def _store_and_trim(self, serial: int, data: bytes) -> None:
        """The snapshot before stays, with all that follows it, for a standby that is a little behind."""
        index = bisect_right(self._serials, serial) - 1
        if index < 0:  # begun while we were a standby
            return
        stored = await self._snapshots.put(data, serial, self._places[index] + 1)
        del self._serials[:index], self._places[:index]
        self._renewals = 0
        self._lease = replace(self._lease, snapshots=(*self._lease.snapshots[-1:], stored))
        await self._write_lease()
        oldest, *newer = self._lease.snapshots
        if newer:
            with suppress(Unavailable):  # the next snapshot will make up for it
                await self._snapshots.trim_to(oldest)

    async def _hear(self, message: Msg) -> None:
        with suppress(msgspec.DecodeError):
            standby = msgspec.json.decode(message.data, type=Presence)
            known = self.standbys()
            self._heard = {name: self._heard[name] for name in known if name != standby.name}
            if standby.lag_s is not None:
                self._heard[standby.name] = standby.lag_s, time.monotonic()
                if standby.name not in known:
                    log.info("%r follows as a standby", standby.name)
