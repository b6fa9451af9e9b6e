"""Snapshots in the stream's object store. One counts only once a lease names it."""

import io
import secrets

from nats.js import JetStreamContext, api
from nats.js.errors import NotFoundError

from gateway.cluster.lease import Stored
from gateway.cluster.stream import Stream

_SLOWEST_BYTES_PER_S = 1 << 20
_CHUNK_BYTES = 128 << 10


class Snapshots:
    def __init__(self, stream: Stream) -> None:
        """Give it a stream with a link of its own, so that no append waits behind a snapshot."""
        self._stream = stream
        self._bucket = stream.name
        self._backing = f"OBJ_{stream.name}"

    async def create(self) -> None:
        await self._stream.create()

        async def make(js: JetStreamContext) -> None:
            try:
                await js.object_store(self._bucket)
            except NotFoundError:
                await js.create_object_store(self._bucket, replicas=self._stream.replicas)

        await self._stream.ask(make, _time_for(0))

    async def put(self, data: bytes, serial: int, place: int) -> Stored:
        await self.create()
        name = f"{serial:012d}-{secrets.token_hex(4)}.snapshot"
        options = api.ObjectMetaOptions(max_chunk_size=min(_CHUNK_BYTES, self._stream.largest))

        async def upload(js: JetStreamContext) -> Stored:
            store = await js.object_store(self._bucket)
            floor = (await js.stream_info(self._backing)).state.last_seq + 1
            await store.put(name, data, api.ObjectMeta(name=name, options=options))
            return Stored(name, serial, place, len(data), floor)

        return await self._stream.ask(upload, _time_for(len(data)))

    async def get(self, stored: Stored) -> bytes:
        async def download(js: JetStreamContext) -> bytes:
            buffer = io.BytesIO()
            await (await js.object_store(self._bucket)).get(stored.name, buffer)
            return buffer.getvalue()

        return await self._stream.ask(download, _time_for(stored.size))

    async def trim_to(self, stored: Stored) -> None:
        """Drop the messages and snapshots before it, with any upload that a dying primary left unfinished."""
        await self._stream.trim(stored.place)
        await self._stream.ask(lambda js: js.purge_stream(self._backing, seq=stored.floor), 10)


def _time_for(size: int) -> float:
    return 5 + size / _SLOWEST_BYTES_PER_S
