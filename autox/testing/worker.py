"""The line to a tool's venue, whose process may import what a user's may not. See `autox.harness.worker`."""

import json
import signal
import subprocess
from collections.abc import Mapping
from contextlib import suppress
from pathlib import Path
from typing import Any

from autox import secret
from autox.testing.children import Forked, VenueError, is_readable
from autox.testing.ports import lasting_port

SECRET, TRACE = "secret", "trace"

_TIMEOUT_S = 60


def reachable(host: str) -> str:
    """Where to call, on this machine, a venue that listens there."""
    return {"0.0.0.0": "127.0.0.1", "::": "::1"}.get(host, host)


class Worker:
    """It answers what needs no venue at any time. It can be started again after a stop or a kill."""

    def __init__(self, folder: Path, name: str = "venue") -> None:
        """`folder` is private. Those in one folder share a secret and a trace."""
        (folder / name).mkdir(0o700, parents=True, exist_ok=True)
        secret.make(folder / SECRET, sync=False)
        self.folder = folder.absolute()
        self.data = self.folder / name / "data"
        self.plan: object = None  # a `Plan`, as JSON has it
        self.environment: Mapping[str, str] = {}  # besides ours
        self.port = 0
        self._log = self.data.with_name("venue.log")
        self._log.touch(0o600)
        self._process: Forked | None = None
        self._is_serving = False
        self._asked = 0

    @property
    def log(self) -> str:
        return self._log.read_text(errors="replace")

    def password(self, member: str) -> str:
        """It opens any seat of this venue's."""
        return secret.password(self.folder / SECRET, member)

    def __call__(self, question: str, *arguments: object) -> Any:
        """A refusal is a ValueError. VenueError says that the process has ended."""
        process = self._process or self._fork()
        self._asked += 1
        with suppress(BrokenPipeError):
            process.stdin.write(json.dumps([self._asked, question, *arguments]).encode() + b"\n")
            process.stdin.flush()
        number = 0
        while number != self._asked:  # an earlier question may have been interrupted
            if not (number or is_readable(process.stdout, _TIMEOUT_S)):
                raise VenueError(f"the venue has not answered for {_TIMEOUT_S} s")
            if not (line := process.stdout.readline()):
                raise VenueError(f"the venue has ended: {self.log.strip().rpartition(chr(10))[2]}")
            number, answer, error = json.loads(line)
        if error:
            raise ValueError(error)
        return answer

    def _fork(self) -> Forked:
        with self._log.open("ab") as log:
            self._process = process = Forked(
                ["worker", str(self.folder), str(self.data)], log, self.environment
            )
        if self.plan is not None:
            self("load", self.plan)
        return process

    def start(self, setup: Mapping[str, object]) -> None:
        """`setup` has the fields of a `Setup`. Later starts are on the first one's port."""
        port = self.port or setup.get("port") or lasting_port(self)
        try:
            self.port = self("start", {**setup, "port": port})
        except ValueError as error:
            self.kill()
            raise VenueError(f"the venue did not start: {error}") from None
        self._is_serving = True

    def stop(self) -> None:
        """Members are logged out."""
        if self._process is not None and self._is_serving:
            self._process.terminate()
            with suppress(subprocess.TimeoutExpired):
                self._process.wait(_TIMEOUT_S)
        self.discard()

    def kill(self) -> None:
        """With no Logout, between two commands."""
        if self._is_serving:
            with suppress(VenueError):
                self("freeze")
        self.discard()

    def discard(self) -> None:
        """At once, when its data is of no more use."""
        process, self._process, self._is_serving = self._process, None, False
        if process is not None:
            process.send_signal(signal.SIGKILL)
            process.communicate()
