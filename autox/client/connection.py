"""A socket that keeps reading while it waits to write, so that neither side can block the other."""

import selectors
import socket
import ssl
import time
from contextlib import suppress

_WOULD_BLOCK = (BlockingIOError, ssl.SSLWantReadError, ssl.SSLWantWriteError)
_CHUNK_BYTES = 65536
# A peer that never pauses must not keep a caller past its deadline.
_CHUNKS_PER_READ = 64


class Connection:
    def __init__(self, host: str, port: int, timeout: float, tls: ssl.SSLContext | None) -> None:
        self.socket = socket.create_connection((host, port), timeout)
        self.socket.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
        if tls:
            self.socket = tls.wrap_socket(self.socket, server_hostname=host)
        self.socket.setblocking(False)
        self.buffer = bytearray()
        self.at_end = False

    def read(self, timeout: float = 0) -> None:
        """Add what has arrived to `buffer`, waiting up to `timeout` seconds if nothing has."""
        if not self._read_now() and not self.at_end and timeout > 0:
            self._wait(selectors.EVENT_READ, timeout)
            self._read_now()

    def write(self, data: bytes, timeout: float) -> None:
        """Raises TimeoutError if the peer takes nothing for `timeout` seconds, or OSError if it has gone."""
        rest = memoryview(data)
        deadline = time.monotonic() + timeout
        while rest:
            try:
                rest = rest[self.socket.send(rest[:_CHUNK_BYTES]) :]
                deadline = time.monotonic() + timeout
            except _WOULD_BLOCK:
                self._read_now()
                left = deadline - time.monotonic()
                if left <= 0:
                    raise TimeoutError from None
                self._wait(selectors.EVENT_WRITE | (0 if self.at_end else selectors.EVENT_READ), left)

    def close(self, linger: float = 0) -> None:
        """Close, after waiting up to `linger` seconds for the peer to notice and close its end."""
        deadline = time.monotonic() + linger
        with suppress(OSError):
            self.socket.shutdown(socket.SHUT_WR)
        while not self.at_end and (left := deadline - time.monotonic()) > 0:
            self.read(left)
            self.buffer.clear()
        self.socket.close()

    def _read_now(self) -> bool:
        before = len(self.buffer)
        for _ in range(_CHUNKS_PER_READ):
            try:
                chunk = self.socket.recv(_CHUNK_BYTES)
            except _WOULD_BLOCK:
                break
            except OSError:
                chunk = b""
            if not chunk:
                self.at_end = True
                break
            self.buffer += chunk
        return len(self.buffer) > before

    def _wait(self, events: int, timeout: float) -> None:
        with selectors.DefaultSelector() as selector:
            selector.register(self.socket, events)
            selector.select(timeout)
