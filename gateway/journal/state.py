"""Everything that the journal determines."""

from zlib import crc32

import msgspec
from msgspec import Struct

from engine import Market, handle, snapshot
from engine.model.commands import Logoff, Logon, Restart
from engine.model.events import Event, Refused
from gateway.journal.format import Record
from gateway.journal.mailboxes import Delivery, Mailboxes, SavedMailboxes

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

    @property
    def day_began(self) -> int:
        """The real time at which this trading day began. 0 on the first."""
        return self.mailboxes.days_began[1]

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
        events: list[Event] = [Refused(-self.market.id_base - record.number, "other", _FAILED)]
        self.digest = crc32(_encode(events), self.digest)
        return events, []

    def capture(self) -> Saved:
        """It shares objects with the state, so encode it before the next record."""
        return Saved(snapshot.capture(self.market), self.mailboxes.save(), self.inbound, self.digest)
