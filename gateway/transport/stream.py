"""A socket's output, and its close. What is sent waits in the outlet until the end of the loop's turn."""

import asyncio
import fcntl
import select
import socket
import sys
import termios
from collections.abc import Callable
from contextlib import suppress
from functools import partial
from typing import Any

from gateway.session.link import Fate
from gateway.transport.outlet import Outlet
from gateway.transport.shared import Shared
from gateway.transport.transcript import Transcript

_PROMPT_S = 1.0  # a client that takes longer to close may have given up on what it had read
_TLS_CLOSE_S = 0.2


class Stream:
    _opening: asyncio.Task[None]  # the TLS handshake. It may still be pending when the Logon is judged.

    def __init__(self, server: Shared[Any], sock: socket.socket, transcript: Transcript) -> None:
        self.ended = self.broken = False
        self.outlet = Outlet(transcript)
        self.ending: tuple[str, Fate] | None = None  # set once nothing more is to be sent
        self._server = server
        self._socket = sock
        self._transcript = transcript
        self._transport: asyncio.Transport | None = None
        self._is_congested = self._is_shut = self._is_aborted = False
        self._on_read: Callable[[], None] | None = None
        self._shut_at = 0.0
        self._deadline: asyncio.TimerHandle | None = None
        self._next_flush: asyncio.TimerHandle | None = None  # for what a fault has slowed

    def _on_news(self) -> None:
        """The client has taken some of what was waiting for it, or its input has ended."""
        self._server.flush_soon(self)

    def _set_deadline(self, action: Callable[[], None] | None) -> None:
        if self._deadline is not None:
            self._deadline.cancel()
        delay_s = self._server.settings.logon_timeout_ms / 1000
        self._deadline = action and self._server.loop.call_later(delay_s, self._locked, action)

    def _locked(self, action: Callable[[], None]) -> None:
        with self._server.lock:
            action()

    # From asyncio

    def connection_made(self, transport: asyncio.BaseTransport) -> None:
        self._transport = transport  # type: ignore[assignment]

    def get_buffer(self, _: int) -> memoryview:
        return self._server.buffer

    def eof_received(self) -> bool:
        """A client that has only stopped sending still gets its replies."""
        with self._server.lock:
            if self._on_read is not None and self._has_read_everything():
                self._on_read()
            self._on_read, self.ended = None, True
            self._on_news()
        return self._server.tls is None

    def connection_lost(self, _: Exception | None) -> None:
        with self._server.lock:
            self.ended = self.broken = True
            self._on_news()

    def pause_writing(self) -> None:
        self._is_congested = True

    def resume_writing(self) -> None:
        self._is_congested = False
        with self._server.lock:
            if self.ending is not None:
                self._set_deadline(self.abort)
            self._on_news()

    # At the end of a turn

    def take_output(self) -> bytes:
        """It goes into the record, which is flushed before `write` is given it."""
        outlet = self.outlet
        if self.broken or (self.ended and outlet.is_slowed):
            outlet.discard("the connection had closed")
        data = b"" if self._is_congested else outlet.take()
        if self.ending is not None and not self._is_shut and not (outlet.queue or outlet.is_slowed):
            self._transcript.event(*self.ending)
        return data

    def write(self, data: bytes) -> bool:
        """Returns whether it is to be flushed again at the next turn."""
        if data and self._transport is not None:
            self._transport.write(memoryview(data))  # or what cannot go at once would be copied twice
        outlet = self.outlet
        if outlet.held or outlet.rest:
            self._flush_when_due()
        if self.ending is not None:
            self._linger()
        return bool(outlet.queue) and not self._is_congested

    def _flush_when_due(self) -> None:
        """A congested one is flushed when the client reads."""
        if self._next_flush is not None:
            self._next_flush.cancel()
        if (due := self.outlet.due_at()) is not None and not self._is_congested:
            self._next_flush = self._server.loop.call_at(
                due, self._locked, partial(self._server.flush_soon, self)
            )

    def _end(self, cause: str, fate: Fate, on_read: Callable[[], None] | None = None) -> None:
        self.ending = cause, fate
        self._on_read = on_read and (None if self._has_hung_up() else on_read)
        self._server.flush_soon(self)

    def _linger(self) -> None:
        """It is read until the client closes too, or has taken nothing for the time limit."""
        transport, outlet = self._transport, self.outlet
        if outlet.is_slowed and not self._is_congested:  # its Logout waits for the fault
            self._set_deadline(None)
        elif outlet.queue or outlet.is_slowed:
            if self._deadline is None:
                self._set_deadline(self.abort)
        elif transport is None or self.broken:
            self._is_shut = True
            self.abort()
        elif not self._is_shut:
            self._is_shut, self._shut_at = True, self._server.loop.time()
            self._set_deadline(self.abort)
            if transport.can_write_eof():
                with suppress(OSError):
                    transport.write_eof()
            else:  # a client that has not read our close_notify resets the connection, which proves nothing
                self._server.loop.call_later(_TLS_CLOSE_S if self._on_read else 0, self._close_transport)
        if self._is_shut and self.ended:
            self._close_transport()

    def _close_transport(self) -> None:
        """A TLS transport that is closed twice raises at any later use, and the client's close counts."""
        if self._transport is not None and not self._transport.is_closing():
            self._transport.close()

    def abort(self) -> None:
        """It must have an ending."""
        self.broken = True
        self._set_deadline(None)
        self._server.connections.pop(self, None)
        if self._transport is None:
            self._opening.add_done_callback(lambda _: self._socket.close())
        elif not self._is_aborted:
            self._transport.abort()
        self._is_aborted = True
        if not self._is_shut:
            self._server.flush_soon(self)

    def _has_hung_up(self) -> bool:
        if self.ended or self.broken:
            return True
        poll = select.poll()
        poll.register(self._socket, select.POLLHUP | getattr(select, "POLLRDHUP", 0))
        return bool(poll.poll(0))

    def _has_read_everything(self) -> bool:
        """At his close. With input unread, it would have been a reset. Only Linux tells what he has had."""
        if not self._is_shut or self._server.loop.time() > self._shut_at + _PROMPT_S:
            return False
        try:
            unacknowledged = int.from_bytes(
                fcntl.ioctl(self._socket, termios.TIOCOUTQ, bytes(4)), sys.byteorder
            )
            error = self._socket.getsockopt(socket.SOL_SOCKET, socket.SO_ERROR)
        except OSError:
            return False
        return unacknowledged <= 1 and not error  # our own close counts as a byte
