"""The file in the data folder by which `autox ctl` finds a running venue."""

import json
import os
import tempfile
from pathlib import Path
from typing import NamedTuple

FILE_NAME = "console.json"
FOLDER_HEADER = "autox-folder"


class Address(NamedTuple):
    url: str
    token: str
    certificate: str = ""  # the file, where the console uses TLS

    @property
    def link(self) -> str:
        """A browser sends no fragment, so the token reaches no log."""
        return f"{self.url}/#token={self.token}"


def identity(data: Path) -> str:
    """What tells a folder from a copy of it, whose file would lead to the original's venue."""
    found = data.stat()
    return f"{found.st_dev}:{found.st_ino}"


def write(data: Path, address: Address) -> None:
    write_privately(data / FILE_NAME, json.dumps(address._asdict()).encode())


def write_privately(path: Path, content: bytes) -> None:
    descriptor, partial = tempfile.mkstemp(dir=path.parent, prefix=path.name)  # readable by its owner alone
    with os.fdopen(descriptor, "wb") as file:
        file.write(content)
    os.replace(partial, path)


def read(data: Path) -> Address:
    """Raises OSError, or ValueError if the file is not ours."""
    saved = json.loads((data / FILE_NAME).read_bytes())
    if not isinstance(saved, dict) or not all(isinstance(saved.get(key), str) for key in ("url", "token")):
        raise ValueError("it lacks the url or the token")
    return Address(saved["url"], saved["token"], str(saved.get("certificate", "")))
