"""Everything that the journal determines, and saving it as a snapshot."""

import logging
import os
from contextlib import suppress
from datetime import date
from zlib import crc32

import msgspec
from msgspec import Struct

from engine import Market, handle, snapshot
from engine.commands import Logoff, Logon, Restart
from engine.events import Event, Refused
from gateway.journal.folder import DataFolder, sync_folder
from gateway.journal.format import VERSION, Header, JournalError, Record, check_header, checked, line
from gateway.journal.mailboxes import Delivery, Mailboxes, SavedMailboxes

log = logging.getLogger("autox")

_SNAPSHOTS_KEPT = 2  # besides those that begin a day
_FAILED = "internal error: the command changed nothing, and the venue's log has the details"
_encode = msgspec.json.Encoder().encode


class Saved(Struct):
    market: snapshot.Snapshot
    mailboxes: SavedMailboxes
    inbound: dict[str, int]
    digest: int


class State:
    def __init__(self, number: int = 0, saved: Saved | None = None) -> None:
        self.number = number  # of the last record
        self.market = snapshot.restore(saved.market) if saved else Market()
        self.mailboxes = Mailboxes(saved.mailboxes if saved else SavedMailboxes())
        # The last MsgSeqNum journalled on each connection. QuickFIX stores it only afterwards.
        self.inbound = saved.inbound if saved else {}
        self.digest = saved.digest if saved else 0  # the CRC-32 of every event so far

    def apply(self, record: Record) -> tuple[list[Event], list[Delivery]]:
        command = record.command
        self.number = record.number
        if record.sequence:
            self.inbound[record.member] = record.sequence
        elif isinstance(command, Logon | Logoff):
            self.inbound.pop(command.member, None)
        elif isinstance(command, Restart):
            self.inbound.clear()
        events = handle(self.market, command)
        self.digest = crc32(_encode(events), self.digest)
        return events, self.mailboxes.address(self.market, record, events)

    def pass_over(self, record: Record) -> tuple[list[Event], list[Delivery]]:
        """For a record that is followed by its Void. Its message counts as taken, and is refused."""
        self.number = record.number + 1
        if record.sequence:
            self.inbound[record.member] = record.sequence
        events: list[Event] = [Refused(-record.number, "other", _FAILED)]
        self.digest = crc32(_encode(events), self.digest)
        return events, []

    def capture(self) -> Saved:
        """It shares objects with the state, so encode it before the next record."""
        return Saved(snapshot.capture(self.market), self.mailboxes.save(), self.inbound, self.digest)


def save(folder: DataFolder, state: State, fsync: bool, day: date | None = None) -> int:
    """Returns the snapshot's size. It appears whole or not at all. `day` is the one that it begins."""
    data = line(state.capture())
    partial = folder.snapshots / "partial"
    try:
        with partial.open("wb") as file:
            file.write(line(Header("autox-snapshot", VERSION, state.number)))
            file.write(data)
            if fsync:
                file.flush()
                os.fsync(file.fileno())
        partial.replace(folder.snapshot(state.number, day))
        if fsync:
            sync_folder(folder.snapshots)
        for number in set(folder.snapshot_numbers()[:-_SNAPSHOTS_KEPT]).difference(folder.day_numbers()):
            folder.snapshot(number).unlink(missing_ok=True)
    except OSError as error:
        with suppress(OSError):
            partial.unlink()
        raise JournalError(f"cannot write a snapshot in {folder.snapshots}: {error.strerror}") from None
    return len(data)


def load(folder: DataFolder, number: int) -> State | None:
    """None if the snapshot is damaged, or a running venue has just removed it: the journal can stand in."""
    path = folder.snapshot(number)
    try:
        with path.open("rb") as file:
            header, data = checked(file.readline()), checked(file.readline())
    except FileNotFoundError:
        return None
    except OSError as error:
        raise JournalError(f"cannot read the snapshot {path}: {error.strerror}") from None
    cause = "its checksum is wrong"
    if header is not None:
        check_header(header, "snapshot", number, path)
    if header is not None and data is not None:
        try:
            return State(number, msgspec.json.decode(data, type=Saved))
        except Exception as error:
            cause = repr(error)
    log.warning("the snapshot %s is damaged (%s), so the journal is replayed from before it", path, cause)
    return None
