"""The JetStream stream that holds the journal's lines and the lease, as one row of messages.

It is read by asking its leader for each message. A consumer would be quicker, but lives on one server, and
its silence could not be told from the primary's.
"""

import asyncio
from collections.abc import Awaitable, Callable
from typing import Literal, NamedTuple, TypeVar

from nats.js import JetStreamContext, api
from nats.js.errors import APIError

from gateway.cluster import lease
from gateway.cluster.address import Address
from gateway.cluster.errors import ClusterError, Fenced, Unavailable
from gateway.cluster.lease import Lease
from gateway.cluster.link import Link

T = TypeVar("T")
# A batch that is too large for one message goes as parts, and counts only once `records` has ended it.
Kind = Literal["records", "part", "lease"]

_REPLICAS = 3
_LARGEST_MESSAGE = 512 << 10
_HEADER_ROOM = 256
# JetStream's error codes
_NO_MESSAGE, _NO_STREAM, _NO_CLUSTER, _WRONG_PLACE = 10037, 10059, 10074, (10071, 10164)


class Entry(NamedTuple):
    kind: str
    data: bytes


class Tip(NamedTuple):
    first: int
    last: int
    leader: str


class Stream:
    def __init__(self, address: Address, link: Link) -> None:
        self.address = address
        self.name = address.stream
        self.link = link
        self.replicas = _REPLICAS
        self.largest = _LARGEST_MESSAGE

    async def create(self) -> None:
        """Make the stream, or check the one that is there."""
        client = await self.link.client()
        self.largest = min(_LARGEST_MESSAGE, client.max_payload - _HEADER_ROOM)
        try:
            config = (await self.link.ask(lambda js: js.stream_info(self.name))).config
        except APIError as error:
            if error.err_code != _NO_STREAM:
                raise self._refusal(error) from None
            config = await self._add()
        self.replicas = config.num_replicas or 1
        limits = (config.max_age, config.max_msgs, config.max_bytes, config.max_msgs_per_subject)
        if config.subjects != self._subjects():
            raise ClusterError(f"the stream {self.name} has other subjects than autox's: choose another NAME")
        if config.storage != "file" or config.retention != "limits" or any((n or 0) > 0 for n in limits):
            raise ClusterError(
                f"the stream {self.name} could drop records: it needs file storage, and no limit of age, "
                "size or count"
            )

    async def _add(self) -> api.StreamConfig:
        config = api.StreamConfig(
            name=self.name,
            description="The journal of an autox venue",
            subjects=self._subjects(),
            storage=api.StorageType.FILE,
            num_replicas=self.replicas,
        )
        try:
            return (await self.link.ask(lambda js: js.add_stream(config), 5)).config
        except APIError as error:
            if error.err_code != _NO_CLUSTER or self.replicas == 1:
                raise self._refusal(error) from None
        self.replicas = 1
        return await self._add()

    def _subjects(self) -> list[str]:
        return [f"{self.address.subject}.journal.*"]

    def _subject(self, kind: Kind) -> str:
        return f"{self.address.subject}.journal.{kind}"

    async def append(self, kind: Kind, data: bytes, after: int) -> None:
        """Make this the message after that one. It is safe to try again, whatever became of the last try."""
        headers = {api.Header.EXPECTED_LAST_SEQUENCE.value: str(after)}
        try:
            await self.link.ask(lambda js: js.publish(self._subject(kind), data, headers=headers))
            return
        except APIError as error:
            if error.err_code not in _WRONG_PLACE:
                raise self._refusal(error) from None
        there = await self._get(after + 1)
        if there == (kind, data):
            return
        if there is None:
            tip = await self.tip()
            if tip.last < after:
                raise Unavailable(f"the stream {self.name} has lost messages {tip.last + 1} to {after}")
            if tip.first <= after + 1:
                raise Unavailable("JetStream has not settled our last append: it may have no quorum")
        newer = await self.lease()
        raise Fenced(f"{newer.holder if newer else 'another writer'} has taken over the journal {self.name}")

    async def tip(self) -> Tip:
        info = await self.ask(lambda js: js.stream_info(self.name))
        leader = info.cluster.leader if info.cluster else None
        if self.replicas > 1 and not leader:  # a replica answers for a stream that has long had none
            raise Unavailable(f"the stream {self.name} has no leader: JetStream has no quorum")
        return Tip(info.state.first_seq, info.state.last_seq, leader or "")

    async def lease(self) -> Lease | None:
        entry = await self._get(subject=self._subject("lease"))
        return None if entry is None else lease.decode(entry.data, self.name)

    async def read(self, first: int, last: int) -> list[Entry]:
        """Those messages, or the first few of them."""
        asked = (self._get(place) for place in range(first, last + 1))
        entries: list[Entry] = []
        for answer in await asyncio.gather(*asked, return_exceptions=True):
            if isinstance(answer, Entry):
                entries.append(answer)
            elif entries:
                break
            else:
                raise answer or Unavailable(f"message {first} is missing from the stream {self.name}")
        return entries

    async def trim(self, before: int) -> None:
        await self.ask(lambda js: js.purge_stream(self.name, seq=before), 10)

    async def _get(self, place: int | None = None, subject: str | None = None) -> Entry | None:
        try:
            message = await self.link.ask(lambda js: js.get_msg(self.name, place, subject))
        except APIError as error:
            if error.err_code == _NO_MESSAGE:
                return None
            raise self._refusal(error) from None
        return Entry((message.subject or "").rpartition(".")[2], message.data or b"")

    async def ask(self, request: Callable[[JetStreamContext], Awaitable[T]], timeout_s: float = 0) -> T:
        try:
            return await self.link.ask(request, timeout_s)
        except APIError as error:
            raise self._refusal(error) from None

    def _refusal(self, error: APIError) -> Unavailable:
        return Unavailable(f"JetStream says of {self.name}: {error.description}")
