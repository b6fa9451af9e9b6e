"""The primary's and the standby's use of the stream, on a real server and with no venue."""

import asyncio

import pytest
from msgspec.structs import replace

from gateway.cluster import lease as leases
from gateway.cluster.address import Address
from gateway.cluster.errors import ClusterError, Fenced
from gateway.cluster.lease import Lease
from gateway.cluster.link import Link
from gateway.cluster.primary import Primary
from gateway.cluster.snapshots import Snapshots
from gateway.cluster.standby import Standby
from gateway.cluster.stream import Stream
from gateway.settings.model import NatsSettings

FIRST = Lease(market="m", holder="first", token="1", lasts_ms=60_000, terms={})
SECOND = replace(FIRST, holder="second", token="2")


@pytest.fixture
def play(journal):
    """Runs a coroutine function, which is given a new stream."""

    async def whole(steps):
        address = Address.parse(journal)
        stream = Stream(address, Link(address.servers, NatsSettings(lease_ms=60_000), "test"))
        await stream.create()
        try:
            await asyncio.wait_for(steps(stream), 60)
        finally:
            await (await stream.link.client()).close()

    return lambda steps: asyncio.run(whole(steps))


async def lead(stream):
    """A running primary, and the serials that it acknowledges."""
    await stream.append("lease", leases.encode(FIRST), 0)
    acknowledged = asyncio.Queue()
    primary = Primary(stream, Snapshots(stream), FIRST, 1, 0, acknowledged.put_nowait, lambda: None)
    return primary, asyncio.create_task(primary.run()), acknowledged


async def read_all(standby):
    data = await standby.step()
    while not standby.level:
        data += await standby.step()
    return data


def test_an_append_that_is_tried_again_is_stored_once(play):
    async def steps(stream):
        for _ in range(2):
            await stream.append("records", b"a", 0)
        assert (await stream.tip()).last == 1
        assert stream.replicas == 1

    play(steps)


def test_batches_that_wait_share_a_message(play):
    async def steps(stream):
        primary, _, acknowledged = await lead(stream)
        for serial in (1, 2, 3):
            primary.append(serial, b"%d\n" % serial)
        assert await acknowledged.get() == 3
        assert await stream.read(2, 2) == [("records", b"1\n2\n3\n")]

    play(steps)


def test_a_batch_beyond_the_servers_limit_arrives_whole(play):
    async def steps(stream):
        primary, _, acknowledged = await lead(stream)
        large = bytes(range(256)) * 6000
        primary.append(1, large)
        primary.append(2, b"small")
        assert [await acknowledged.get(), await acknowledged.get()] == [1, 2]
        assert await read_all(Standby(stream, None, 0)) == large + b"small"

    play(steps)


def test_the_part_of_a_batch_that_a_primary_died_in_is_dropped(play):
    async def steps(stream):
        await stream.append("part", b"torn", 0)
        await stream.append("lease", leases.encode(SECOND), 1)
        await stream.append("records", b"whole", 2)
        assert await read_all(Standby(stream, None, 0)) == b"whole"

    play(steps)


def test_a_primary_is_fenced_by_a_claim_and_acknowledges_no_more(play):
    async def steps(stream):
        primary, running, acknowledged = await lead(stream)
        await Standby(stream, FIRST, 1).claim(SECOND)
        primary.append(1, b"late")
        with pytest.raises(Fenced, match="second has taken over"):
            await running
        assert acknowledged.empty()
        assert (await stream.tip()).last == 2

    play(steps)


def test_a_claim_loses_to_a_message_that_it_has_not_read(play):
    async def steps(stream):
        primary, _, acknowledged = await lead(stream)
        standby = Standby(stream, None, 0)
        await read_all(standby)
        primary.append(1, b"unread")
        await acknowledged.get()
        await standby.claim(SECOND)
        assert await read_all(standby) == b"unread"
        assert standby.lease == FIRST
        assert not standby.vacant

    play(steps)


def test_a_lease_that_is_given_up_is_vacant_at_once(play):
    async def steps(stream):
        primary, _, _ = await lead(stream)
        primary.append(1, b"last")
        await primary.release(0)
        standby = Standby(stream, None, 0)
        assert await read_all(standby) == b"last"
        assert standby.vacant

    play(steps)


def test_the_stream_is_trimmed_to_the_snapshot_before_the_last(play):
    async def steps(stream):
        primary, _, acknowledged = await lead(stream)
        for serial in (1, 2, 3):
            primary.append(serial, b"batch%d " % serial)
            primary.snapshot(serial, b"state%d" % serial)
            await acknowledged.get()
            while [stored.serial for stored in (await stream.lease()).snapshots[-1:]] != [serial]:
                pass
        primary.append(4, b"batch4")
        await primary.release(60)
        older, newer = (await stream.lease()).snapshots
        assert [await Snapshots(stream).get(stored) for stored in (older, newer)] == [b"state2", b"state3"]
        assert await read_all(Standby(stream, None, older.place - 1)) == b"batch3 batch4"
        assert await read_all(Standby(stream, None, newer.place - 1)) == b"batch4"
        assert (await stream.tip()).first == older.place
        objects = await stream.ask(lambda js: js.stream_info(f"OBJ_{stream.name}"))
        assert objects.state.messages == 4  # a piece and a description for each
        with pytest.raises(ClusterError, match="trimmed past it"):
            await Standby(stream, None, 0).step()

    play(steps)


def test_a_stream_that_could_drop_records_is_refused(play):
    async def steps(stream):
        config = (await stream.ask(lambda js: js.stream_info(stream.name))).config
        await stream.ask(lambda js: js.update_stream(config, max_msgs=1000))
        with pytest.raises(ClusterError, match="could drop records"):
            await stream.create()

    play(steps)


def test_a_later_format_is_refused_by_its_number():
    with pytest.raises(ClusterError, match="has format version 2, and this autox reads up to 1"):
        leases.decode(b'{"version": 2}', "s")
