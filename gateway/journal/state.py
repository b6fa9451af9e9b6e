"""Everything that the journal determines."""

from collections.abc import Iterable
from zlib import crc32

import msgspec
from msgspec import Struct

from engine import Market, handle, snapshot
from engine.model.commands import NextDay
from engine.model.events import Event, Refused
from gateway.journal.deliveries import Audience, Delivery
from gateway.journal.format import Record, Seal
from gateway.journal.notices import NOTICED, Notices
from gateway.journal.outbox import Outbox
from gateway.journal.played import Played
from gateway.journal.version2 import Mailboxes

DAYS_FOR_WATCHERS = 5  # the earlier trading days of which a drop copy or surveillance is owed anything
_FAILED = "internal error: the command changed nothing, and the venue's log has the details"
_MOST_AT_ONCE = 1000
_encode = msgspec.json.Encoder().encode


def digest_of(events: list[Event]) -> int:
    return _digests(events, 0)[1]


def _digests(events: list[Event], earlier: int) -> tuple[int, int]:
    """The CRC-32 of their JSON, going on from an earlier one and by itself. Many are taken in parts."""
    if len(events) <= _MOST_AT_ONCE:
        data = _encode(events)
        return crc32(data, earlier), crc32(data)
    own = 0
    for at in range(0, len(events), _MOST_AT_ONCE):
        data = (b"," if at else b"[") + _encode(events[at : at + _MOST_AT_ONCE])[1:-1]
        earlier, own = crc32(data, earlier), crc32(data, own)
    return crc32(b"]", earlier), crc32(b"]", own)


def begins_day(record: Record, events: list[Event]) -> bool:
    return type(record.command) is NextDay and type(events[-1]) is not Refused


class Saved(Struct, omit_defaults=True):
    market: snapshot.Snapshot
    digest: int
    known: list[str] = []  # as in `Audience`
    mailboxes: Mailboxes | None = None  # versions 1 and 2
    inbound: dict[str, int] = {}  # version 1: the last MsgSeqNum journalled on each connection
    notices: Notices = msgspec.field(default_factory=Notices)
    played: Played = msgspec.field(default_factory=Played)


class SavedSessions(Struct):
    """Apart from the rest, since the records alone do not determine it."""

    batch: int
    sessions: dict[str, Outbox]
    days_began: list[int] = []


class State:
    def __init__(
        self, number: int = 0, saved: Saved | None = None, sessions: SavedSessions | None = None
    ) -> None:
        self.number = number  # of the last record
        self.market = snapshot.restore(saved.market) if saved else Market()
        self.digest = saved.digest if saved else 0  # the CRC-32 of every event so far
        self.last_digest = 0  # and of the last record's
        self.inbound = saved.inbound if saved else {}
        self.notices = saved.notices if saved else Notices()
        self.played = saved.played if saved else Played()
        self.batch = sessions.batch if sessions else 0  # the last; version 1 has none
        self.outboxes = sessions.sessions if sessions else {}
        self.days_began = sessions.days_began if sessions else []  # in real time, for the latest few
        self.mailboxes = saved.mailboxes if saved else Mailboxes()  # until the first batch of version 3
        known: Iterable[str] = saved.known if saved else ()
        if self.mailboxes is not None and not self.days_began:
            self.days_began = list(self.mailboxes.days_began)
            known = [member for member, box in self.mailboxes.boxes.items() if box.logged_on_at]
        self.audience = Audience(known)

    @property
    def day_began(self) -> int:
        """The real time at which this trading day began. 0 on the first."""
        return self.days_began[-1]

    def apply(self, record: Record) -> tuple[list[Event], list[Delivery]]:
        events = handle(self.market, record.command, record.step)
        return events, self.note(record, events, events)

    def note(self, record: Record, events: list[Event], told: list[Event]) -> list[Delivery]:
        """All but the market. `told` is not `events` where the rules have changed since."""
        self.number = record.number
        self.digest, self.last_digest = _digests(events, self.digest)
        deliveries = self.audience.address(self.market, record, told)
        if not record.sequence:
            self.played.follow(self.market, record)
        if not NOTICED.isdisjoint(map(type, events)):
            self.notices.follow(record.command, events)
        if self.mailboxes is not None:
            self.mailboxes.follow(self.market, record, events, deliveries, self.outboxes)
        if type(record.command) is NextDay and begins_day(record, events):
            self._begin_day(record.wall or record.command.time)
        return deliveries

    def _begin_day(self, time: int) -> None:
        self.days_began = [*self.days_began[-DAYS_FOR_WATCHERS:], time]
        self.played.begin_day()
        if self.mailboxes is None:
            for member, outbox in self.outboxes.items():
                role = self.market.members[member].role if member in self.market.members else ""
                # Any other member causes no more reports while he is away.
                earliest = self.days_began[0] if role in ("drop_copy", "surveillance") else 0
                outbox.begin_day(time, self.days_began[-2], earliest)

    def pass_over(self, record: Record) -> tuple[list[Event], list[Delivery]]:
        """For a record that is followed by its Void. Its message counts as taken, and is refused."""
        self.number = record.number + 1
        events: list[Event] = [Refused(-self.market.id_base - record.number, "other", _FAILED)]
        self.digest, self.last_digest = _digests(events, self.digest)
        return events, []

    def seal(self, seal: Seal, sent: dict[str, bytes]) -> None:
        """Take in the rest of a batch, after its records."""
        self.batch = seal.batch
        for member, numbers in seal.numbers.items():
            self.outbox(member).note(numbers, sent.get(member, b""), seal.batch, seal.time)

    def leave_version_2(self) -> None:
        """Before the first batch of version 3, on a primary and on whoever reads its journal."""
        if self.mailboxes is not None:
            self.mailboxes.move_into(self.outboxes, self.day_began)
            self.mailboxes = None

    def outbox(self, member: str) -> Outbox:
        if member not in self.outboxes:
            self.outboxes[member] = Outbox()
        return self.outboxes[member]

    def capture(self) -> Saved:
        """It shares objects with the state, so encode it before the next record."""
        market, known = snapshot.capture(self.market), sorted(self.audience.known)
        return Saved(market, self.digest, known, self.mailboxes, notices=self.notices, played=self.played)
