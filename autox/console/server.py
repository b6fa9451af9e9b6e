"""Running uvicorn on the console's thread, with a bound on its connections."""

import asyncio
import logging
import os
import socket
from typing import ClassVar

import uvicorn
from uvicorn.protocols.http.h11_impl import H11Protocol

from autox.console.access import Access
from autox.console.address import Address, identity
from autox.console.api import application
from autox.console.continuity import Continuity
from autox.console.watcher import Watcher
from gateway.venue.venue import Venue

MOST_CONNECTIONS = 128


class _Connection(H11Protocol):
    """The longest silent makes way for a new one, so stalled callers cannot use up the descriptors."""

    _by_silence: ClassVar[dict["_Connection", None]] = {}

    def connection_made(self, transport: asyncio.Transport) -> None:  # type: ignore[override]
        super().connection_made(transport)
        self._by_silence[self] = None
        if len(self._by_silence) > MOST_CONNECTIONS:
            longest = next(iter(self._by_silence))
            del self._by_silence[longest]
            longest.transport.abort()

    def data_received(self, data: bytes) -> None:
        self._by_silence[self] = self._by_silence.pop(self, None)
        super().data_received(data)

    def connection_lost(self, exc: Exception | None) -> None:
        self._by_silence.pop(self, None)
        super().connection_lost(exc)


def serve(
    venue: Venue,
    watcher: Watcher,
    listener: socket.socket,
    address: Address,
    loopback: bool,
    pages: Continuity,
) -> None:
    names = [venue.launch.host, *os.environ.get("AUTOX_CONSOLE_HOSTS", "").replace(",", " ").split()]
    if not loopback:
        names.append(socket.gethostname())
    key = venue.launch.settings.edge.tls_key
    # Accepted sockets inherit it. Without it, an answer's body waits for its headers to be acknowledged.
    listener.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
    config = uvicorn.Config(
        Access(
            application(venue, watcher, pages), pages.admits, names, loopback, identity(venue.folder.path)
        ),
        http=_Connection,
        loop="asyncio",
        ws="none",
        lifespan="off",
        backlog=MOST_CONNECTIONS,
        proxy_headers=False,
        server_header=False,
        log_config=None,
        log_level=logging.ERROR,  # or any caller could fill the venue's log
        access_log=False,
        ssl_certfile=address.certificate or None,
        ssl_keyfile=key if address.certificate else None,
    )
    uvicorn.Server(config).run([listener])
