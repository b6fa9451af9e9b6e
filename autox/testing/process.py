"""A real `autox serve` in a process of its own, on a free port."""

import select
import signal
import subprocess
import sys
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Self

from autox.client import Client

_START_TIMEOUT_S = 60
_STOP_TIMEOUT_S = 30
# -P keeps the user's folder off the path: it may well have a `gateway` or an `engine` of its own.
_PROGRAM = "import sys; sys.path.insert(0, sys.argv.pop(1)); from autox.cli.main import main; main()"
AUTOX = (sys.executable, "-P", "-c", _PROGRAM, str(Path(__file__).resolve().parents[2]))


class VenueError(Exception):
    """The venue did not start. The message has what it said."""


def sessions_text(versions: Mapping[str, str], port: int = 0) -> str:
    """A sessions file for members, each with its FIX version."""
    head = f"[DEFAULT]\nConnectionType=acceptor\nSocketAcceptPort={port}\nSenderCompID=PHLX\n"
    return head + "".join(
        f"[SESSION]\nTargetCompID={member}\nBeginString={version}\n" for member, version in versions.items()
    )


class VenueProcess:
    """Settings, data and log are kept in `folder`. It can be started again after a stop or a kill."""

    def __init__(
        self,
        folder: Path,
        market: str | Path,
        versions: Mapping[str, str],
        arguments: Sequence[str] = ("--clock", "manual", "--console", "off"),
    ) -> None:
        """`market` is a market file, or its text."""
        folder.mkdir(parents=True, exist_ok=True)
        self.versions = dict(versions)
        self.arguments = list(arguments)
        self.data = folder / "data"
        self.sessions_file = folder / "sessions.cfg"
        self.sessions_file.write_text(sessions_text(versions))
        self.market_file = market if isinstance(market, Path) else folder / "market.yaml"
        if isinstance(market, str):
            self.market_file.write_text(market, encoding="utf-8")
        self.command: Sequence[str] = AUTOX
        self.host = "127.0.0.1"
        self.port = 0
        self.ready: dict[str, str] = {}  # the ready line's name=value pairs
        self.process: subprocess.Popen[bytes] | None = None
        self._log = folder / "venue.log"

    @property
    def log(self) -> str:
        return self._log.read_text(errors="replace")

    def start(self) -> Self:
        files = {"--sessions": self.sessions_file, "--market": self.market_file, "--data": self.data}
        paths = (str(word) for pair in files.items() for word in pair)
        with self._log.open("ab") as log:
            logged = log.tell()
            self.process = process = subprocess.Popen(
                [*self.command, "serve", "--child", *paths, *self.arguments],
                stdin=subprocess.PIPE,
                stdout=subprocess.PIPE,
                stderr=log,
            )
        assert process.stdout
        try:
            answered = select.select([process.stdout], [], [], _START_TIMEOUT_S)[0]
        except BaseException:  # interrupted: it must not go on writing to a folder that is being removed
            self.stop()
            raise
        words = process.stdout.readline().decode().split() if answered else []
        if words[:1] != ["ready"]:
            status = self.wait() if answered else self.kill()
            said = self._log.read_bytes()[logged:].decode(errors="replace").strip()
            raise VenueError(f"the venue did not start (exit status {status}): {said}")
        self.ready = dict(word.split("=", 1) for word in reversed(words[1:]))
        self.port = int(self.ready["fix"].rpartition(":")[2])
        return self

    def client(self, member: str, timeout: float = 10.0) -> Client:
        """A client that has not logged on yet."""
        return Client(self.host, self.port, member, version=self.versions[member], timeout=timeout)

    def stop(self) -> int | None:
        return self._signal(signal.SIGTERM)

    def kill(self) -> int | None:
        return self._signal(signal.SIGKILL)

    def _signal(self, number: int) -> int | None:
        if self.process is not None:
            self.process.send_signal(number)
        return self.wait()

    def wait(self) -> int | None:
        """The exit status, or None if it was not running."""
        process, self.process = self.process, None
        if process is None:
            return None
        try:
            process.wait(_STOP_TIMEOUT_S)
        finally:
            process.kill()
            process.communicate()
        return process.returncode

    def __enter__(self) -> Self:
        return self.start()

    def __exit__(self, *_: object) -> None:
        self.stop()
