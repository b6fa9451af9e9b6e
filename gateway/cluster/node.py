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
from collections.abc import Callable, Coroutine, Mapping
from contextlib import suppress
from typing import Any, TypeVar

from gateway.cluster import terms
from gateway.cluster.address import Address
from gateway.cluster.copy import Copy, Label
from gateway.cluster.errors import ClusterError, Diverged, Lost, Refused, Unavailable, Unreachable
from gateway.cluster.lease import Lease, Stored
from gateway.cluster.link import Link
from gateway.cluster.peers import Peers
from gateway.cluster.primary import Primary
from gateway.cluster.snapshots import Snapshots, Start
from gateway.cluster.standby import Standby
from gateway.cluster.stream import Mark, Stream, Tip
from gateway.cluster.trouble import ELECTION_S
from gateway.journal.format import JournalError
from gateway.venue.role import Standing
from gateway.venue.startup import Launch
from gateway.venue.venue import Venue

log = logging.getLogger("autox")

T = TypeVar("T")

_REACH_S = 4  # for a server that is being started beside us
_REFUSAL_S = 1  # it may have come from a leader that was being deposed
_LAST_SNAPSHOT_S = 60
_HAND_OVER_LAG_S = 2
_ANSWER_S = 0.2
_SYNC_S = 0.25
# The stream holds the journal since the snapshot before last, and goes on while the next is stored.
_SNAPSHOTS_PER_STREAM = 4


class Node:
    _venue: Venue
    _standby: Standby

    def __init__(
        self,
        address: Address,
        launch: Launch,
        new_settings: bool = False,
        flags: Mapping[str, object] | None = None,
    ) -> None:
        """With `new_settings`, ours take the place of the stream's once we are the primary.

        `flags` change how members are treated, and are not in the launch.
        """
        settings = launch.settings.nats
        self._address = address
        self._copy = Copy(launch.data)
        self._journal_settings = launch.settings.journal
        self._terms = terms.of(launch, flags or {})
        self._new_settings = new_settings
        self._stream = Stream(address, Link(address.servers, settings, "autox"))
        self._beside = Stream(address, Link(address.servers, settings, "autox snapshots"))
        self._snapshots = Snapshots(self._beside)
        self._peers = Peers(self._stream)
        self._new_market = secrets.token_hex(8)  # in case we begin the stream
        self._joined_at = 0  # the stream's last message then
        self._seeds: tuple[Stored, ...] = ()
        self._primary: Primary | None = None
        self._loop = asyncio.new_event_loop()
        threading.Thread(target=self._loop.run_forever, name="nats", daemon=True).start()

    def join(self) -> None:
        """Make the data folder a copy of the stream up to some batch, from which `follow` goes on."""
        self._copy.folder.acquire()
        try:
            self._insist(self._check_nats)
            tip, lease = self._insist(self._stream.tip), self._insist(self._stream.lease)
            label, mark = self._copy.label(), Mark()
            if lease is not None:
                mark = self._make_copy(label, lease)
            elif tip.last:
                raise ClusterError(f"the stream {self._stream.name} has been purged: choose another NAME")
            else:  # now, since a store with three replicas cannot be made while a server is down
                self._insist(self._snapshots.create)
        finally:
            self._copy.folder.release()
        self._joined_at = tip.last
        self._standby = Standby(self._stream, self._snapshots, self._peers, lease, mark)
        self._standby.market = self._stream.market or (label.market if label else "")
        self._call(self._peers.listen())

    async def _check_nats(self) -> None:
        link, least = self._stream.link, _SNAPSHOTS_PER_STREAM * self._journal_settings.snapshot_bytes

        def check_size(max_bytes: int, whose: str) -> None:
            if 0 < max_bytes < least:
                raise ClusterError(
                    f"{whose} is {max_bytes:,} bytes, and would be full before it could be trimmed: "
                    f"it must be at least {_SNAPSHOTS_PER_STREAM} times journal.snapshot_size"
                )

        check_size(link.settings.max_bytes, "nats.max_bytes")
        if not link.connections:
            await link.check_servers()
        config = await self._stream.create()
        check_size(config.max_bytes or 0, f"the max_bytes of the stream {config.name}")
        await self._snapshots.check()

    def _make_copy(self, label: Label | None, lease: Lease) -> Mark:
        """Returns the last message that the folder then has no need of. A refusal changes nothing."""
        copy, stream = self._copy, self._stream
        if lease.version > 1:
            self._check_terms(lease)
        if label is None or label.market != lease.market:
            if copy.holds_a_market():
                raise ClusterError(
                    f"{copy.folder.path} holds another market than the stream {stream.name}, or has run "
                    "without it: give another NAME to go on with the folder's, or an empty --data folder to "
                    "join the stream's"
                )
            label = Label(lease.market)
        stream.market = self._beside.market = lease.market

        async def confirm() -> tuple[Mark, Tip]:
            tip = await stream.tip()
            return await stream.confirm(label.mark, tip), tip

        try:
            held, tip = self._insist(confirm)
        except (Lost, Diverged) as error:
            raise ClusterError(
                f"{copy.folder.path} is ahead of the stream, since {error}: "
                "begin a new stream with this folder, under another NAME"
            ) from None
        if label.files is not None and held.place and held.place + 1 >= tip.first:
            copy.open(lease.market, held)
            return held
        start = self._insist(self._snapshots.start)
        copy.open(lease.market, held)
        copy.replace(start.snapshot)
        return start.after

    def _terms_of(self, lease: Lease) -> terms.Terms:
        if lease.version > 1:
            return lease.terms
        market = self._venue.sequencer.market
        return terms.of_format_1(lease.terms, market.settings if market.options else None, self._terms)

    def _check_terms(self, lease: Lease) -> None:
        if not self._new_settings and (differing := terms.differing(self._terms, self._terms_of(lease))):
            raise ClusterError(
                f"the settings differ from those of the stream {self._stream.name} in "
                f"{', '.join(differing)}: use those of {lease.holder}, or add --new-settings"
            )

    def stand_by(self, venue: Venue, caught_up: Callable[[], None]) -> None:
        """Returns as the primary. `caught_up` is called first, unless there is no other to follow."""
        self._venue = venue
        venue.sequencer.journal.replica = self
        if self._journal_settings.fsync:
            self._syncing = asyncio.run_coroutine_threadsafe(self._end_on_error(self._sync()), self._loop)
        if not self._follow(caught_up):
            venue.run()  # which only ends it, since it has been stopped
        self._take_over()

    def _follow(self, caught_up: Callable[[], None]) -> bool:
        venue, standby = self._venue, self._standby
        self._peers.name = f"{socket.gethostname()}:{next(iter(venue.ports.values()))}"
        if standby.lease is None:
            self._begin_stream()
        self._stream.link.keep_pace()
        told, checked, sound_at = False, None, time.monotonic()
        while not venue.stopping:
            standby.batch = venue.sequencer.state.batch
            self._take(self._call(standby.step()))
            lease, refusal = standby.lease, standby.trouble.refusal or standby.barred.refusal
            if told or not refusal:
                sound_at = time.monotonic()
            elif time.monotonic() > sound_at + _REFUSAL_S:
                raise refusal
            if lease is not None and standby.mark.place < self._joined_at:
                continue
            if lease is not None and lease.token != self._stream.writer and lease != checked:
                self._check_terms(checked := lease)
            if standby.vacant and not self._holds_lease():
                standby.batch = venue.sequencer.state.batch
                self._call(standby.claim(self._our_lease()))
                self._take(b"")
            if self._holds_lease():
                if standby.level:
                    return True
            elif not told and lease is not None and lease.lasts_ms:
                told = True
                log.info("standing by for %s, at record %d", lease.holder, venue.sequencer.state.number)
                gc.freeze()
                gc.enable()  # it was off for the loading, and a standby may wait for months
                self._call(self._peers.announce(standby.lag_s()))
                caught_up()
        return False

    def _holds_lease(self) -> bool:
        return self._standby.lease is not None and self._standby.lease.token == self._stream.writer

    def _take(self, news: bytes | Start) -> None:
        sequencer, standby = self._venue.sequencer, self._standby
        if standby.lease is not None and not self._stream.market:
            self._adopt_market(standby.lease)
        if not news:
            return
        with sequencer.lock:
            if isinstance(news, Start):
                log.warning(
                    "the stream no longer has the next batch, so this standby goes on from a snapshot"
                )
                sequencer.reload(lambda: self._copy.replace(news.snapshot))
                gc.unfreeze()  # or the old market would never be freed
                gc.collect()
                gc.freeze()
            else:
                sequencer.follow(news)
        self._copy.note(standby.taken)

    def _begin_stream(self) -> None:
        """With the market that the folder holds, if any. It counts only if the first lease is ours."""
        sequencer = self._venue.sequencer
        if sequencer.market.unfinished:
            raise ClusterError("the folder ends within a long command: start it once without --journal")
        if sequencer.state.number:
            log.warning("the stream %s is empty, and begins with the market in the folder", self._stream.name)
            with sequencer.lock:
                sequencer.snapshot()
            serial = sequencer.state.batch
            data = self._copy.folder.snapshot(sequencer.state.number).read_bytes()
            self._seeds = (self._insist(lambda: self._snapshots.put(data, serial, Mark())),)

    def _adopt_market(self, lease: Lease) -> None:
        """The first lease of a stream that was empty. Two venues may have found it so at once."""
        if lease.market != self._new_market and (self._seeds or lease.snapshots):
            raise ClusterError(f"{lease.holder} has just begun the stream {self._stream.name}: start again")
        self._stream.market = self._beside.market = self._standby.market = lease.market
        self._copy.open(lease.market, Mark())

    def _our_lease(self) -> Lease:
        before = self._standby.lease
        return Lease(
            market=before.market if before else self._new_market,
            holder=self._peers.name,
            token=self._stream.writer,
            lasts_ms=self._stream.link.settings.lease_ms,
            terms=self._terms_of(before) if before else self._our_terms(),
            snapshots=before.snapshots if before else self._seeds,
        )

    def _our_terms(self) -> terms.Terms:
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
            self._peers,
            self,
            standby.lease,
            standby.mark.place,
            sequencer.state.batch,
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

    async def _sync(self) -> None:
        while True:
            await asyncio.sleep(_SYNC_S)
            await asyncio.to_thread(self._copy.sync)

    def acknowledge(self, serial: int, mark: Mark) -> None:
        self._copy.note(mark)
        self._venue.sequencer.journal.acknowledge(serial)

    def stalled_s(self) -> float:
        return self._venue.stalled_s()

    def ask_for_snapshot(self) -> None:
        self._loop.run_in_executor(None, self._take_snapshot)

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
            storing_s = 0 if self._peers.standbys() or primary.trouble.text else _LAST_SNAPSHOT_S
            try:
                mark = self._call(asyncio.wait_for(primary.release(storing_s), storing_s + ELECTION_S))
            except TimeoutError:
                raise ClusterError(
                    primary.trouble.text or "the stream has not taken the last batch"
                ) from None
        else:
            mark = self._standby.taken
            self._call(self._peers.announce(None))
        self._copy.close(mark)

    def standing(self) -> Standing:
        address, standby = str(self._address), self._standby
        if primary := self._primary:
            trouble = primary.trouble.text or primary.upkeep.lasting
            return Standing("primary", address, primary.lag_s(), self._peers.standbys(), trouble)
        return Standing("standby", address, standby.lag_s(), {}, standby.trouble.text or standby.barred.text)

    def hand_over(self) -> str:
        standing = self.standing()
        if self._primary is None:
            raise ValueError("this venue is a standby: ask the primary to hand over")
        if self._primary.trouble.text:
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
                patience_s = _REACH_S if isinstance(error, Unreachable) else ELECTION_S
                if time.monotonic() - began > (_REFUSAL_S if isinstance(error, Refused) else patience_s):
                    raise
            time.sleep(0.1)
