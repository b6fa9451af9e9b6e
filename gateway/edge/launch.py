"""The venue's handle on the guard process."""

import json
import select
import socket
import subprocess
import sys
from collections.abc import Mapping, Sequence
from contextlib import suppress
from pathlib import Path

import fix_spec
from gateway.edge.dictionary import logon_fields
from gateway.edge.policy import READY, STOP, Orders, SessionOrders
from gateway.settings.model import EdgeSettings, SessionSettings

_START_TIMEOUT_S = 30
_STOP_TIMEOUT_S = 5
# With -I -S the guard sees the standard library and this copy of the package, and not the current folder.
_PROGRAM = "import sys; sys.path.append(sys.argv[1]); from gateway.edge.process import main; main()"


class GuardError(Exception):
    """One line that says why the guard did not start."""


class Guard:
    """`listeners` are keyed by the port as configured. The guard removes `upstream`, and its folder if that
    leaves it empty, when it exits."""

    def __init__(
        self,
        listeners: Mapping[int, socket.socket],
        upstream: Path,
        sessions: Sequence[SessionSettings],
        settings: EdgeSettings,
    ) -> None:
        self._process: subprocess.Popen[bytes] | None = None
        self._orders = Orders(
            listeners=[(port, listener.fileno()) for port, listener in listeners.items()],
            upstream=str(upstream),
            sessions=[_session_orders(session) for session in sessions],
            message_bytes=settings.message_bytes,
            connections=settings.connections,
            backlog_bytes=settings.backlog_bytes,
            logon_timeout_ms=settings.logon_timeout_ms,
            tls_certificate=str(settings.tls_certificate or ""),
            tls_key=str(settings.tls_key or ""),
        )

    def start(self) -> None:
        """Return once the guard is accepting."""
        try:
            self._process = process = subprocess.Popen(
                [sys.executable, "-I", "-S", "-c", _PROGRAM, str(Path(__file__).resolve().parents[2])],
                stdin=subprocess.PIPE,
                stdout=subprocess.PIPE,
                pass_fds=[descriptor for _, descriptor in self._orders["listeners"]],
                start_new_session=True,  # Ctrl-C must leave it running, to carry the venue's Logouts
            )
        except OSError as error:
            raise GuardError(f"cannot start the guard: {error}") from None
        assert process.stdin and process.stdout
        with suppress(BrokenPipeError):
            process.stdin.write(json.dumps(self._orders).encode() + b"\n")
            process.stdin.flush()
        with process.stdout:
            answered = select.select([process.stdout], [], [], _START_TIMEOUT_S)[0]
            answer = process.stdout.readline() if answered else b""
        if answer != READY:
            self.stop()
            raise GuardError(answer.decode(errors="replace").strip() or "the guard did not start")

    def alive(self) -> bool:
        return self._process is not None and self._process.poll() is None

    def stop(self) -> None:
        """Give clients a moment to take what is queued for them, and wait for the guard to end."""
        process, self._process = self._process, None
        if process is None:
            return
        assert process.stdin
        with suppress(BrokenPipeError), process.stdin:
            process.stdin.write(STOP)
        try:
            process.wait(_STOP_TIMEOUT_S)
        except subprocess.TimeoutExpired:
            process.kill()
            process.wait()


def _session_orders(session: SessionSettings) -> SessionOrders:
    dictionary = session.quickfix.get("DataDictionary") or fix_spec.dictionary_path(session.version)
    return SessionOrders(
        version=session.version,
        venue=session.venue,
        member=session.member,
        port=session.port,
        password_hash=session.password_hash,
        allowed_addresses=list(session.allowed_addresses),
        quickfix=session.quickfix,
        logon_fields=logon_fields(str(dictionary)),
    )
