"""Following the stream, and claiming the lease once it has run out.

No two clocks are compared. A lease has run out when the stream's leader has shown us the same last message
for that long. While NATS itself is in trouble the count starts again, since the primary cannot write either.
"""

import asyncio
import time
from contextlib import suppress

import msgspec

from gateway.cluster import lease as leases
from gateway.cluster.errors import ClusterError, Fenced, Unavailable
from gateway.cluster.lease import Lease, Presence
from gateway.cluster.stream import Entry, Stream
from gateway.cluster.trouble import Trouble

_POLL_S = 0.1
_LONGEST_COUNTED_S = 0.5  # of one wait: if this machine stood still, so perhaps did the primary
_MOST_MESSAGES, _MOST_BYTES = 64, 1 << 20  # asked for at once
_PRESENCE_S = 0.25


class Standby:
    def __init__(self, stream: Stream, lease: Lease | None, place: int) -> None:
        """`lease` is the latest, and `place` the last message that we do not need."""
        self.name = ""
        self.lease = lease
        self.place = place
        self.level = False  # whether the last step reached the end of the stream
        self.trouble = Trouble("this standby can neither follow nor take over")
        self._stream = stream
        self._parts: list[bytes] = []
        self._window = 1
        self._seen: tuple[int, str] | None = None  # the stream's last message, and its leader
        self._quiet_s = 0.0
        self._asked = self._level_at = time.monotonic()
        self._announced = 0.0

    def lag_s(self) -> float:
        """The time since it last had all that the stream held."""
        return 0.0 if self.level else time.monotonic() - self._level_at

    @property
    def taken(self) -> int:
        """The last message of which nothing is held back."""
        return self.place - len(self._parts)

    @property
    def vacant(self) -> bool:
        return self.level and (self.lease is None or self._quiet_s * 1000 >= self.lease.lasts_ms)

    async def step(self) -> bytes:
        """The next whole batches, if there are any."""
        if self.level or self.trouble.text:
            await asyncio.sleep(_POLL_S)
        try:
            entries = await self._read()
        except Unavailable as error:
            self.trouble.note(error)
            self.level, self._seen, self._window = False, None, 1
            return b""
        self.trouble.clear()
        if time.monotonic() > self._announced + _PRESENCE_S:
            await self.announce(self.lag_s())
        return b"".join(batches for entry in entries for batches in self._take(entry))

    async def _read(self) -> list[Entry]:
        stream = self._stream
        tip = await stream.tip()
        before, self._asked = self._asked, time.monotonic()
        if tip.last < self.place:
            raise Unavailable(f"the stream {stream.name} has lost messages {tip.last + 1} to {self.place}")
        if tip.first > self.place + 1:
            raise ClusterError(
                f"this standby fell so far behind that the stream {stream.name} has been trimmed past it: "
                "start it again, and it joins from the latest snapshot"
            )
        if (tip.last, tip.leader) == self._seen:
            self._quiet_s += min(self._asked - before, _LONGEST_COUNTED_S)
        else:
            self._quiet_s, self._seen = 0.0, (tip.last, tip.leader)
        entries = await stream.read(self.place + 1, min(tip.last, self.place + self._window))
        self.place += len(entries)
        self.level = self.place == tip.last
        if self.level:
            self._level_at = self._asked
        if entries:
            self._window = max(1, min(_MOST_MESSAGES, _MOST_BYTES // max(len(e.data) + 1 for e in entries)))
        return entries

    def _take(self, entry: Entry) -> list[bytes]:
        if entry.kind == "part":
            self._parts.append(entry.data)
            return []
        parts, self._parts = self._parts, []
        if entry.kind == "records":
            return [*parts, entry.data]
        self.lease = leases.decode(entry.data, self._stream.name)  # any parts were a dying primary's
        return []

    async def claim(self, lease: Lease) -> None:
        """If the answer is lost, the next step reads who has won."""
        self.level = False
        with suppress(Fenced, Unavailable):
            await self._stream.append("lease", leases.encode(lease), self.place)
            self.lease, self.place, self.level, self._parts = lease, self.place + 1, True, []

    async def announce(self, lag_s: float | None) -> None:
        self._announced = time.monotonic()
        presence = msgspec.json.encode(Presence(self.name, lag_s))
        await self._stream.link.tell(self._stream.address.standbys, presence)
