"""Everything that the journal determines, and saving it as a snapshot."""

import logging
import os
from contextlib import suppress

import msgspec
from msgspec import Struct

from engine import Market, handle, snapshot
from engine.commands import Logoff, Restart
from engine.events import Event
from gateway.journal.folder import DataFolder, sync_folder
from gateway.journal.format import VERSION, Header, JournalError, Record, Void, check_header, checked, line
from gateway.journal.mailboxes import Delivery, Mailboxes, SavedMailbox

log = logging.getLogger("autox")

_SNAPSHOTS_KEPT = 2


class _Saved(Struct):
    market: snapshot.Snapshot
    mailboxes: dict[str, SavedMailbox]
    inbound: dict[str, int]


class State:
    def __init__(self, number: int = 0, saved: _Saved | None = None) -> None:
        self.number = number  # of the last record
        self.market = snapshot.restore(saved.market) if saved else Market()
        self.mailboxes = Mailboxes(saved.mailboxes if saved else {})
        # The last MsgSeqNum journalled on each connection. QuickFIX stores it only afterwards.
        self.inbound = saved.inbound if saved else {}

    def apply(self, record: Record) -> tuple[list[Event], list[Delivery]]:
        command = record.command
        self.number = record.number
        if record.sequence:
            self.inbound[record.member] = record.sequence
        elif isinstance(command, Logoff):
            self.inbound.pop(command.member, None)
        elif isinstance(command, Restart):
            self.inbound.clear()
        events = [] if type(command) is Void else handle(self.market, command)
        return events, self.mailboxes.address(self.market, record, events)


def save(folder: DataFolder, state: State, fsync: bool) -> int:
    """Returns the snapshot's size. It appears whole or not at all."""
    data = line(_Saved(snapshot.capture(state.market), state.mailboxes.save(), state.inbound))
    partial = folder.snapshots / "partial"
    try:
        with partial.open("wb") as file:
            file.write(line(Header("autox-snapshot", VERSION, state.number)))
            file.write(data)
            if fsync:
                file.flush()
                os.fsync(file.fileno())
        partial.replace(folder.snapshot(state.number))
        if fsync:
            sync_folder(folder.snapshots)
        for number in folder.snapshot_numbers()[:-_SNAPSHOTS_KEPT]:
            folder.snapshot(number).unlink()
    except OSError as error:
        with suppress(OSError):
            partial.unlink()
        raise JournalError(f"cannot write a snapshot in {folder.snapshots}: {error.strerror}") from None
    return len(data)


def load(folder: DataFolder, number: int) -> State | None:
    """None if the snapshot is damaged: the journal can stand in for it."""
    path = folder.snapshot(number)
    try:
        with path.open("rb") as file:
            header, data = checked(file.readline()), checked(file.readline())
    except OSError as error:
        raise JournalError(f"cannot read the snapshot {path}: {error.strerror}") from None
    if header is None or data is None:
        log.warning("the snapshot %s is damaged, so the journal is replayed from before it", path)
        return None
    check_header(header, "snapshot", number, path)
    return State(number, msgspec.json.decode(data, type=_Saved))
