"""What a data folder remembers of its console, so that a page that is open goes on after a restart.

The token is new at each start, so a page trades it for a pass. Only a pass's digest is kept.
"""

import hashlib
import secrets
from contextlib import suppress
from pathlib import Path

import msgspec

from autox.console import address

FILE_NAME = "console-pages.json"
_VERSION = 1
_PASSES_KEPT = 20


class _Kept(msgspec.Struct):
    version: int
    folder: str
    port: int
    digests: list[str]


class Continuity:
    """A token that was chosen lasts by itself, and no pass may outlive a change of it."""

    def __init__(self, data: Path, token: str, is_chosen: bool) -> None:
        self._path = data / FILE_NAME
        self._token = token
        self._is_chosen = is_chosen
        self._kept = _Kept(_VERSION, address.identity(data), 0, [])
        # A copy of a folder inherits nothing, and a file that cannot be read only costs a page its pass.
        with suppress(OSError, ValueError, msgspec.DecodeError):
            kept = msgspec.json.decode(self._path.read_bytes(), type=_Kept)
            if (kept.version, kept.folder) == (_VERSION, self._kept.folder) and 0 < kept.port < 2**16:
                self._kept = kept
        if is_chosen:
            self._kept.digests.clear()
        self.last_port = self._kept.port

    def listens_on(self, port: int) -> None:
        """Raises OSError."""
        self._kept.port = port
        address.write_privately(self._path, msgspec.json.encode(self._kept))

    def admits(self, offered: str) -> bool:
        return _digest(offered) in (_digest(self._token), *self._kept.digests)

    def issue_pass(self) -> str:
        if self._is_chosen:
            return self._token
        issued = f"page-{secrets.token_hex(20)}"
        self._kept.digests = [*self._kept.digests, _digest(issued)][-_PASSES_KEPT:]
        with suppress(OSError):  # it is good for this run all the same
            self.listens_on(self._kept.port)
        return issued


def _digest(token: str) -> str:
    return hashlib.sha256(token.encode()).hexdigest()
