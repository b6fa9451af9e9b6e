"""The data folder as a copy of the stream: whose copy it is, and whether it can be gone on from.

A primary writes to its folder before the stream has answered, so one that died may have left batches that
never counted. A folder is trusted only as a clean stop left it. Any other starts again from the stream.
"""

import msgspec
from msgspec import Struct

from gateway.cluster.errors import ClusterError
from gateway.journal.folder import DataFolder

_FILE_NAME = "cluster.json"


class Label(Struct):
    market: str  # as in the lease
    place: int = 0  # the stream's last message that the folder held at a clean stop
    files: dict[str, int] | None = None  # the journal's sizes then, which a run without --journal changes
    version: int = 1


def read(folder: DataFolder) -> Label | None:
    """`place` is 0 unless the folder is still as a clean stop left it."""
    try:
        label = msgspec.json.decode((folder.path / _FILE_NAME).read_bytes(), type=Label)
        return label if label.files == _files(folder) else Label(label.market)
    except (OSError, msgspec.DecodeError):
        return None


def write(folder: DataFolder, market: str, stopped_at: int | None = None) -> None:
    path, partial = folder.path / _FILE_NAME, folder.path / f"{_FILE_NAME}.partial"
    try:
        label = Label(market) if stopped_at is None else Label(market, stopped_at, _files(folder))
        partial.write_bytes(msgspec.json.encode(label))
        partial.replace(path)
    except OSError as error:
        raise ClusterError(f"cannot write {path}: {error.strerror}") from None


def _files(folder: DataFolder) -> dict[str, int]:
    return {path.name: path.stat().st_size for path in map(folder.segment, folder.segment_numbers()[-2:])}
