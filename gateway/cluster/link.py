"""A connection to whichever NATS server answers, and what each kind of failure means.

The library's own reconnection is off. It would stay with a server that is up but paused or cut off from the
others, and it keeps the cause of a refusal to itself.
"""

import asyncio
import logging
import ssl
from collections import deque
from collections.abc import Awaitable, Callable, Sequence
from contextlib import suppress
from os import strerror
from typing import TypeVar

from nats import errors
from nats.aio.client import Client
from nats.aio.msg import Msg
from nats.js import JetStreamContext
from nats.js.errors import APIError, NoStreamResponseError

from gateway.cluster.errors import ClusterError, Unavailable, Unreachable
from gateway.settings.model import NatsSettings

T = TypeVar("T")

_NO_QUORUM = "JetStream does not answer: it is electing a leader, or has no quorum"
_NO_JETSTREAM = "nothing serves the stream: JetStream is electing a leader, has no quorum, or is not enabled"


class Link:
    def __init__(self, servers: Sequence[str], settings: NatsSettings, name: str) -> None:
        # A primary must get past a silent server, and reach another, well within its lease.
        self.timeout_s = min(max(settings.lease_ms / 4000, 0.5), 5)
        self._subscriptions: dict[str, Callable[[Msg], Awaitable[None]]] = {}
        self._listed = servers
        self._servers = deque(servers)
        self._settings = settings
        self._name = name
        self._tls = _tls(settings)
        self._client: Client | None = None
        self._denied = ""
        self._refused = OSError()
        self._connecting = asyncio.Lock()
        self._closing: set[asyncio.Task[None]] = set()
        logging.getLogger("asyncio").setLevel(logging.ERROR)  # it warns of each TLS connection that is closed

    async def client(self) -> Client:
        async with self._connecting:
            if self._client is None or not self._client.is_connected:
                self._client = None
                self._client = await self._connect_to_any()
            return self._client

    async def ask(self, request: Callable[[JetStreamContext], Awaitable[T]], timeout_s: float = 0) -> T:
        """Try once. JetStream's refusals are left to the caller as APIError, unless it is unavailable."""
        client, timeout_s = await self.client(), timeout_s or self.timeout_s
        try:
            async with asyncio.timeout(timeout_s):
                return await request(client.jetstream(timeout=timeout_s))
        except APIError as error:
            if error.code not in (None, 503):
                raise
            cause = f"JetStream says: {error.description}" if error.description else _NO_JETSTREAM
        except (NoStreamResponseError, errors.NoRespondersError):
            cause = _NO_JETSTREAM
        except TimeoutError:
            cause = self._denied or _NO_QUORUM
        except (OSError, errors.Error) as error:
            cause = f"the connection to NATS failed: {_cause(error)}"
        self._leave(client)
        raise Unavailable(cause)

    async def listen(self, subject: str, handler: Callable[[Msg], Awaitable[None]]) -> None:
        """On this connection and every later one."""
        self._subscriptions[subject] = handler
        if self._client is not None:
            with suppress(OSError, errors.Error):
                await self._client.subscribe(subject, cb=handler)

    async def tell(self, subject: str, data: bytes) -> None:
        """It may be lost."""
        with suppress(Unavailable, OSError, errors.Error):
            client = await self.client()
            async with asyncio.timeout(self.timeout_s):
                await client.publish(subject, data)
                await client.flush()

    def close(self) -> None:
        if self._client is not None:
            self._leave(self._client)

    def _leave(self, client: Client) -> None:
        """The next request goes to the next server."""
        if client is self._client:
            self._client = None
            self._servers.rotate(-1)
        task = asyncio.create_task(_close(client))
        self._closing.add(task)
        task.add_done_callback(self._closing.discard)

    async def _connect_to_any(self) -> Client:
        causes: dict[str, list[str]] = {}
        for server in list(self._servers):
            client = Client()
            try:
                await self._connect(client, server)
            except (OSError, errors.Error, UnicodeError) as error:
                self._leave(client)
                self._servers.rotate(-1)
                if server in self._listed:
                    cause = _cause(self._refused if isinstance(error, errors.NoServersError) else error)
                    causes.setdefault(cause, []).append(server)
            else:
                others = (url.netloc for url in client.discovered_servers)
                self._servers.extend([other for other in others if other not in self._servers])
                return client
        told = "; ".join(f"{', '.join(servers)}: {cause}" for cause, servers in causes.items())
        raise Unreachable(f"cannot reach NATS at {told}")

    async def _connect(self, client: Client, server: str) -> None:
        settings = self._settings
        async with asyncio.timeout(self.timeout_s * (2 if self._tls else 1)):
            await client.connect(
                f"nats://{server}",
                name=self._name,
                allow_reconnect=False,
                max_reconnect_attempts=1,
                reconnect_time_wait=0,
                error_cb=self._note,
                user=settings.user or None,
                password=settings.password or None,
                token=settings.token or None,
                tls=self._tls,
            )
            for subject, handler in self._subscriptions.items():
                await client.subscribe(subject, cb=handler)

    async def _note(self, error: Exception) -> None:
        if "permissions violation" in str(error):  # the request itself only times out
            self._denied = f"NATS says: {_cause(error)}"
        elif isinstance(error, OSError):
            self._refused = error


async def _close(client: Client) -> None:
    with suppress(Exception):
        async with asyncio.timeout(5):
            await client.close()


def _cause(error: BaseException) -> str:
    """A server's words never hold our credentials, and the addresses that we give the library have none."""
    if isinstance(error, ssl.SSLCertVerificationError):
        return f"its certificate is not trusted ({error.verify_message}); see nats.tls_ca"
    if isinstance(error, ssl.SSLError):
        return f"TLS failed ({error.reason}); see nats.tls_certificate"
    if isinstance(error, TimeoutError):
        return "it does not answer"
    if isinstance(error, OSError):
        known = error.errno is not None and error.errno > 0
        return strerror(error.errno or 0) if known else error.strerror or "the connection was closed"
    if "authorization violation" in str(error).lower():
        return "it refuses our credentials; see nats.user, nats.password and nats.token"
    if isinstance(error, errors.SecureConnWantedError):
        return "it does not offer TLS, which the settings ask for"
    return str(error).removeprefix("nats: ")


def _tls(settings: NatsSettings) -> ssl.SSLContext | None:
    if not (settings.tls or settings.tls_ca or settings.tls_certificate):
        return None
    path = settings.tls_ca
    try:
        context = ssl.create_default_context(cafile=path)
        if path := settings.tls_certificate:
            context.load_cert_chain(path, settings.tls_key, password="")
    except OSError as error:
        raise ClusterError(f"cannot use {path} for TLS to NATS: {error.strerror}") from None
    return context
