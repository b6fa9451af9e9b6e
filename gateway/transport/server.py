"""Accepts connections, keeps them within the limit, and writes their output at the end of each turn."""

import asyncio
import socket
import threading
from collections.abc import Callable, Mapping
from contextlib import AbstractContextManager, suppress
from itertools import count
from pathlib import Path

from gateway.session.sessions import Sessions
from gateway.settings.model import EdgeSettings
from gateway.transport.connection import Connection
from gateway.transport.listeners import ListenError
from gateway.transport.log import Log, SessionLog, make_log_folder_private
from gateway.transport.record.format import FOLDER
from gateway.transport.record.writer import Writer
from gateway.transport.shared import Shared
from gateway.transport.transcript import Transcript

_LEAST_CONNECTIONS = 256
_ACCEPT_PAUSE_S = 0.1
_SETTLE_S = 2.0


class Server(Shared[Connection]):
    """Hold the lock, except to `settle`."""

    def __init__(
        self,
        loop: asyncio.AbstractEventLoop,
        sessions: Sessions,
        settings: EdgeSettings,
        data: Path,
        lock: AbstractContextManager[object],
        wake: Callable[[], None],
    ) -> None:
        super().__init__(loop, sessions, settings, lock, wake)
        self._log = Log()
        self.record = Writer(str((data / FOLDER).absolute()), settings.record_bytes, self._log.write)
        self._numbers = count(1)
        self.session_logs = self._open_session_logs()

    def _open_session_logs(self) -> dict[str, SessionLog]:
        logged = [one.outbound.settings for one in self.sessions.values()]
        logged = list(filter(SessionLog.is_asked_for, logged))
        try:
            logs = {one.member: SessionLog(one, self._log) for one in logged}
            for folder in filter(None, {one.quickfix.get("FileLogPath") for one in logged}):
                make_log_folder_private(Path(folder))
        except OSError as error:
            raise ListenError(f"cannot use FileLogPath {error.filename}: {error.strerror}") from None
        return logs

    def accept_from(self, listeners: Mapping[int, socket.socket]) -> None:
        """They are keyed by the port as configured."""
        bound = {port: listener.getsockname() for port, listener in listeners.items()}
        if all(host.startswith("127.") or host == "::1" for host, *_ in bound.values()):
            self.handshakes.bound_ports = {port: address[1] for port, address in bound.items()}
        for port, listener in listeners.items():
            listener.setblocking(False)
            self.start_task(self._accept(listener, port))

    async def _accept(self, listener: socket.socket, port: int) -> None:
        while True:
            pause_s = 0.0  # one a pass, so that a storm cannot push a member out before his Logon is read
            try:
                sock, (host, *_) = await self.loop.sock_accept(listener)
            except OSError as error:
                self._log.write(f"cannot accept a connection: {error.strerror}")
                with self.lock:
                    pause_s = 0 if self._make_room() else _ACCEPT_PAUSE_S
            else:
                with self.lock:
                    self._admit(sock, host, port)
            await asyncio.sleep(pause_s)

    def _admit(self, sock: socket.socket, host: str, port: int) -> None:
        transcript = Transcript(self.record, self._log, next(self._numbers), host)
        most = self.settings.connections or max(_LEAST_CONNECTIONS, 2 * len(self.sessions))
        if len(self.connections) >= most and not self._make_room():
            cause = f"all {most} connections are in use; raise `connections` under `limits`"
            transcript.log("refused", cause)
            transcript.event(f"refused a connection from {host}: {cause}", "refused")
            self.record.flush()
            sock.close()
            return
        with suppress(OSError):  # it may have been reset already
            sock.setsockopt(socket.SOL_SOCKET, socket.SO_KEEPALIVE, 1)
        self.connections[Connection(self, sock, host, port, transcript)] = None

    def _make_room(self) -> bool:
        """Close the connection that has least claim to its place. One that has logged on never gives way."""
        idle = [one for one in self.connections if one.ending is not None or one.session is None]
        least = min(idle, key=lambda one: (one.ending is None, bool(one.logon)), default=None)
        if least is not None:
            least.turn_away("it had not logged on, and its place was needed")
            least.abort()
        return least is not None

    def fault(self, member: str, kind: str, count: int) -> None:
        """One of those in `faults`, or "clear"."""
        if kind != "clear":
            self.faults[member][kind] = count
            return
        self.faults[member].clear()
        for one in self.connections:
            if one.outlet.faults is self.faults[member]:
                one.outlet.release()
                self.flush_soon(one)

    def hurry(self) -> None:
        """The venue is stopping, and has no time to delay or split its last messages."""
        for member, faults in self.faults.items():
            if "hold" not in faults and faults.slowing():
                self.fault(member, "clear", 1)

    def flush(self) -> bool:
        """On the loop. Returns whether there is more that could be written at once."""
        waiting, self.unflushed = self.unflushed, {}
        outputs = [one.take_output() for one in waiting]
        self.record.flush()  # whatever a client has seen is in the record, even after a kill
        for one, data in zip(waiting, outputs, strict=True):
            if one.write(data):
                self.unflushed[one] = None
        return bool(self.unflushed)

    def close(self) -> None:
        for one in list(self.connections):
            if one.session is None:
                one.turn_away("closed: the venue is stopping", "")
        self.flush()

    def settle(self) -> None:
        """For another thread: wait until what has arrived has had a turn, and its output is written."""
        done = threading.Event()

        async def passes() -> None:
            for _ in range(2):  # the first reads, and the second has the turn
                await asyncio.sleep(0)
            done.set()

        if self.loop.is_running():
            asyncio.run_coroutine_threadsafe(passes(), self.loop)
            done.wait(_SETTLE_S)
