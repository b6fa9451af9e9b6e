"""One venue's part in a cluster: it joins, follows as a standby, and may go on as the primary.

NATS has a thread of its own, so the lease is kept through a long command. `join` comes before the venue is
made, and `stand_by` before it opens. To the journal this is its replica, and to the console its cluster.
"""

import asyncio
import gc
import logging
import secrets
import socket
import threading
import time
from collections.abc import Callable, Coroutine
from contextlib import suppress
from typing import Any, TypeVar

from gateway.cluster import label, terms
from gateway.cluster.address import Address
from gateway.cluster.errors import ClusterError, Unavailable, Unreachable
from gateway.cluster.lease import Lease, Stored
from gateway.cluster.link import Link
from gateway.cluster.primary import Primary
from gateway.cluster.snapshots import Snapshots
from gateway.cluster.standby import Standby
from gateway.cluster.stream import Stream, Tip
from gateway.journal import segments, snapshots
from gateway.journal.folder import DataFolder
from gateway.journal.format import JournalError
from gateway.venue.role import Standing
from gateway.venue.startup import Launch
from gateway.venue.venue import Venue

log = logging.getLogger("autox")

T = TypeVar("T")

_REACH_S = 4  # for a server that is being started beside us
_ELECTION_S = 15
_LAST_SNAPSHOT_S = 60
_HAND_OVER_LAG_S = 2
_ANSWER_S = 0.2


class Node:
    _venue: Venue
    _standby: Standby
    _name: str

    def __init__(self, address: Address, launch: Launch, new_settings: bool = False) -> None:
        """With `new_settings`, ours take the place of the stream's once we are the primary."""
        settings = launch.settings.nats
        self._address = address
        self._folder = DataFolder(launch.data)
        self._terms = terms.of(launch)
        self._new_settings = new_settings
        self._lasts_ms = settings.lease_ms
        self._token = self._market = secrets.token_hex(8)
        self._stream = Stream(address, Link(address.servers, settings, "autox"))
        self._snapshots = Snapshots(Stream(address, Link(address.servers, settings, "autox snapshots")))
        self._joined_at = 0  # the stream's last message then
        self._seeds: tuple[Stored, ...] = ()
        self._primary: Primary | None = None
        self._loop = asyncio.new_event_loop()
        threading.Thread(target=self._loop.run_forever, name="nats", daemon=True).start()

    def join(self) -> None:
        """Make the data folder a copy of the stream up to some batch, from which `follow` goes on."""
        self._folder.acquire()
        try:
            self._insist(self._stream.create)
            lease = self._insist(self._stream.lease)
            tip = self._insist(self._stream.tip)
            if lease is None:  # now, since a store with three replicas cannot be made while a server is down
                self._insist(self._snapshots.create)
            place = 0 if lease is None else self._copy(lease, tip)
        finally:
            self._folder.release()
        self._joined_at = tip.last
        self._standby = Standby(self._stream, lease, place)

    def _copy(self, lease: Lease, tip: Tip) -> int:
        """Returns the last message that the folder then has no need of."""
        folder, found = self._folder, label.read(self._folder)
        self._check_terms(lease)
        if (found is None or found.market != lease.market) and _holds_a_market(folder):
            raise ClusterError(
                f"{folder.path} holds another market than the stream {self._stream.name}: "
                "give an empty --data folder, or another NAME"
            )
        held = found.place if found is not None and found.market == lease.market else 0
        if held > tip.last:
            raise ClusterError(
                f"{folder.path} is ahead of the stream {self._stream.name}, so NATS has lost messages: "
                "begin a new stream with this folder, under another NAME"
            )
        self._market = lease.market
        label.write(folder, lease.market)
        if held and held + 1 >= tip.first:
            return held
        latest = lease.snapshots[-1] if lease.snapshots else None
        snapshots.install(folder, self._insist(lambda: self._snapshots.get(latest)) if latest else None)
        if found is not None:
            log.info("%s starts again from the stream, and its old journal is in replaced/", folder.path)
        return latest.place - 1 if latest else 0

    def _check_terms(self, lease: Lease) -> None:
        if (differing := terms.differing(self._terms, lease.terms)) and not self._new_settings:
            raise ClusterError(
                f"the settings differ from those of the stream {self._stream.name} in "
                f"{', '.join(differing)}: use those of {lease.holder}, or add --new-settings"
            )

    def stand_by(self, venue: Venue, caught_up: Callable[[], None]) -> None:
        """Returns as the primary. `caught_up` is called first, unless there is no other to follow."""
        self._venue = venue
        venue.sequencer.journal.replica = self
        if not self._follow(caught_up):
            venue.run()  # which only ends it, since it has been stopped
        self._take_over()

    def _follow(self, caught_up: Callable[[], None]) -> bool:
        venue, standby, sequencer = self._venue, self._standby, self._venue.sequencer
        self._name = standby.name = f"{socket.gethostname()}:{next(iter(venue.ports.values()))}"
        if standby.lease is None:
            self._begin_stream()
        told = False
        while not venue.stopping:
            if batches := self._call(standby.step()):
                with sequencer.lock:
                    sequencer.follow(batches)
            if standby.vacant:
                self._call(standby.claim(self._our_lease()))
            lease = standby.lease
            if lease is None or standby.place < self._joined_at:
                continue
            self._check_market(lease)
            if lease.token == self._token:
                if standby.level:
                    return True
                continue
            self._check_terms(lease)
            if not told and lease.lasts_ms:
                told = True
                log.info("standing by for %s, at record %d", lease.holder, sequencer.state.number)
                gc.freeze()
                gc.enable()  # it was off for the loading, and a standby may wait for months
                self._call(standby.announce(standby.lag_s()))
                caught_up()
        return False

    def _begin_stream(self) -> None:
        """With the market that the folder holds, if any. It counts only if the first lease is ours."""
        sequencer = self._venue.sequencer
        if sequencer.state.number:
            log.warning("the stream %s is empty, and begins with the market in the folder", self._stream.name)
            with sequencer.lock:
                sequencer.snapshot()
            serial, data = sequencer.state.batch, self._folder.snapshot(sequencer.state.number).read_bytes()
            self._seeds = (self._insist(lambda: self._snapshots.put(data, serial, 1)),)
        label.write(self._folder, self._market)

    def _check_market(self, lease: Lease) -> None:
        """Two venues may have found the stream empty at once."""
        if lease.market != self._market:
            if self._seeds or lease.snapshots:
                raise ClusterError(
                    f"{lease.holder} has just begun the stream {self._stream.name}: start again"
                )
            self._market = lease.market
            label.write(self._folder, lease.market)

    def _our_lease(self) -> Lease:
        before = self._standby.lease
        return Lease(
            market=before.market if before else self._market,
            holder=self._name,
            token=self._token,
            lasts_ms=self._lasts_ms,
            terms=before.terms if before else self._our_terms(),
            snapshots=before.snapshots if before else self._seeds,
        )

    def _our_terms(self) -> dict[str, str]:
        return {terms.SEED: str(self._venue.sequencer.market.seed)} | self._terms

    def _take_over(self) -> None:
        primary = self._call(self._lead())
        log.info("this venue is the primary of %s", self._address)
        self._venue.take_over()
        if self._new_settings:  # only now is it sure that they fit the market
            self._venue.sequencer.settle()
            self._call(primary.change_terms(self._our_terms()))

    async def _lead(self) -> Primary:
        sequencer, standby = self._venue.sequencer, self._standby
        assert standby.lease
        self._primary = primary = Primary(
            self._stream,
            self._snapshots,
            standby.lease,
            standby.place,
            sequencer.state.batch,
            sequencer.journal.acknowledge,
            self._take_snapshot,
        )
        self._leading = asyncio.create_task(self._end_on_error(primary.run()))
        return primary

    async def _end_on_error(self, work: Coroutine[Any, Any, None]) -> None:
        try:
            await work
        except JournalError as error:
            self._venue.fatal(str(error))
        except Exception as error:
            log.exception("failed on the stream")
            self._venue.fatal(f"the replicated journal has failed ({error!r})")

    def _take_snapshot(self) -> None:
        try:
            with self._venue.sequencer.lock:
                self._venue.sequencer.start_snapshot()
        except JournalError as error:
            self._venue.fatal(str(error))

    def append(self, serial: int, data: bytes) -> None:
        if self._primary is None:
            raise ClusterError("a standby has made a batch of its own")
        self._primary.append(serial, data)

    def snapshot(self, serial: int, data: bytes) -> None:
        if self._primary is not None:
            self._primary.snapshot(serial, data)

    def close(self) -> None:
        """A primary gives the lease up, so that a standby need not wait for it to run out."""
        if primary := self._primary:
            # A standby that is waiting has no need of the last snapshot.
            storing_s = 0 if primary.standbys() or primary.trouble.text else _LAST_SNAPSHOT_S
            try:
                place = self._call(asyncio.wait_for(primary.release(storing_s), storing_s + _ELECTION_S))
            except TimeoutError:
                raise ClusterError(
                    primary.trouble.text or "the stream has not taken the last batch"
                ) from None
        else:
            place = self._standby.taken
            self._call(self._standby.announce(None))
        label.write(self._folder, self._market, place)

    def standing(self) -> Standing:
        if primary := self._primary:
            return Standing(
                "primary", str(self._address), primary.lag_s(), primary.standbys(), primary.trouble.text
            )
        return Standing("standby", str(self._address), self._standby.lag_s(), {}, self._standby.trouble.text)

    def hand_over(self) -> str:
        standing = self.standing()
        if standing.role != "primary":
            raise ValueError("this venue is a standby: ask the primary to hand over")
        if standing.trouble:
            raise ValueError(f"cannot hand over while {standing.trouble}")
        if not standing.standbys:
            raise ValueError("no standby follows this venue: start one with the same --journal")
        ready = [name for name, lag_s in standing.standbys.items() if lag_s <= _HAND_OVER_LAG_S]
        if not ready:
            raise ValueError(f"the nearest standby is {min(standing.standbys.values()):.0f} s behind")
        threading.Timer(_ANSWER_S, self._step_down).start()
        return f"handing over to {' or '.join(ready)}"

    def _step_down(self) -> None:
        """With no Logout: the sessions are not over, and some clients do not dial again after one."""
        with self._venue.sequencer.lock:
            for session in self._venue.sessions.values():
                with suppress(ValueError):  # it is not logged on
                    session.disconnect()
            self._venue.stop()

    def _call(self, work: Coroutine[Any, Any, T]) -> T:
        return asyncio.run_coroutine_threadsafe(work, self._loop).result()

    def _insist(self, request: Callable[[], Coroutine[Any, Any, T]]) -> T:
        """At start-up, wait out an election and no more."""
        began = time.monotonic()
        while True:
            try:
                return self._call(request())
            except Unavailable as error:
                if time.monotonic() - began > (_REACH_S if isinstance(error, Unreachable) else _ELECTION_S):
                    raise
            time.sleep(0.1)


def _holds_a_market(folder: DataFolder) -> bool:
    return any(folder.snapshot_numbers()) or next(segments.read(folder), None) is not None
