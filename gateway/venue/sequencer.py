"""The one way to the engine. Commands pass one at a time: journal, engine, then all they cause is sent.

So when a record is written, all that the one before it caused has reached QuickFIX's store. After a crash
only the last record's reports can be missing, and they are sent again, flagged.
"""

import logging
import threading
from collections import deque
from collections.abc import Callable
from typing import Literal, NoReturn, Protocol

from engine import Market
from engine.model.commands import AnyCommand, Command, NextDay, SkipTimer, Tick
from engine.model.events import Event, Refused
from gateway.journal.folder import DataFolder
from gateway.journal.format import JournalError, Record, Void
from gateway.journal.mailboxes import Delivery
from gateway.journal.recovery import Outcome, recover
from gateway.journal.segments import Writer
from gateway.journal.snapshots import Snapshotter
from gateway.settings.model import JournalSettings
from gateway.venue.clock import Clock, wall_ms

log = logging.getLogger("autox")

SessionNote = Literal["", "resumed", "reset", "logout"]
Observer = Callable[[Record, list[Event], list[Delivery]], None]
Publish = Callable[[Record, list[Event], list[Delivery], str], None]  # also given the request's text
_JOURNAL_PER_SNAPSHOT = 2  # a large market is not saved so often that saving is most of the work


class Agenda(Protocol):
    """Something outside the engine that acts at certain market times."""

    def next_due(self, market: Market) -> int | None: ...

    def commands(self, market: Market, time_ms: int) -> list[AnyCommand]:
        """What is due. Afterwards, with those commands carried out, `next_due` must have moved on."""


class Sequencer:
    """Hold `lock` to read the market, and fetch `market` anew each time: a failed command replaces it."""

    def __init__(
        self, folder: DataFolder, settings: JournalSettings, clock: Clock, fatal: Callable[[str], NoReturn]
    ) -> None:
        self.lock = threading.RLock()
        self.clock = clock
        self.publish: Publish = lambda *_: None  # tells the members, before any observer is called
        self.observers: list[Observer] = []  # called under the lock: they may `post`, not `submit`
        self.agendas: list[Agenda] = []
        self.wake: Callable[[], None] = lambda: None  # asks for `catch_up` to be called soon
        self.wake_at = 0  # when it will be called anyway
        self.failures = 0
        self._folder = folder
        self._settings = settings
        self._fatal = fatal
        self._posted: deque[tuple[AnyCommand, SessionNote]] = deque()
        self._singly_until = -1
        self._writer = Writer(folder, settings.fsync)
        self._snapshots = Snapshotter(folder, settings.fsync, fatal)
        self.unconfirmed = self._recover()  # the last record, whose reports may not all have been sent

    def _recover(self) -> Outcome | None:
        self.state, outcome = recover(self._folder, self._void)
        self.market = self.state.market
        self._open_last_file()
        return outcome

    def _open_last_file(self) -> None:
        self._writer.open(max(self._folder.segment_numbers(), default=1))

    def now(self) -> int:
        return max(self.clock.now(), self.market.now)

    def submit(
        self,
        command: AnyCommand,
        member: str = "",
        sequence: int = 0,
        session: SessionNote = "",
        request: str = "",
    ) -> list[Event]:
        """Carry out a command now, after whatever was due.

        `member` and `sequence` name its message. `request` is that message's text, unless it is a U1.
        """
        with self.lock:
            now = self.catch_up()
            events = self.run(command, now, member, sequence, session, request)
            if self._posted:
                self.catch_up()
            elif self.market.timers and self.market.timers[0][0] < self.wake_at:
                self.wake()
            return events

    def post(self, command: AnyCommand, session: SessionNote = "") -> None:
        """Have a command carried out before any that is submitted later. It never waits for the lock."""
        self._posted.append((command, session))
        self.wake()

    def advance(self, delay_ms: int, member: str = "", sequence: int = 0) -> None:
        """Move the manual clock."""
        with self.lock:
            self.clock.manual_ms = self.catch_up() + delay_ms
            self.submit(Tick(), member, sequence)

    def catch_up(self) -> int:
        """Carry out what is posted or due, each at its own time. Returns the time. The lock must be held."""
        now = self.clock.now()
        while True:
            market = self.market
            if self._posted:
                command, session = self._posted.popleft()
                due = self.next_due()
                self.run(command, now if due is None or due > now else market.now, session=session)
            elif (market.timers or self.agendas) and (due := self.next_due()) is not None and due <= now:
                self._act(max(due, market.now))
            else:
                return now if now > market.now else market.now

    def next_due(self) -> int | None:
        market = self.market
        due = market.timers[0][0] if market.timers else None
        for agenda in self.agendas:
            time = agenda.next_due(market)
            if time is not None and (due is None or time < due):
                due = time
        return due

    def _act(self, time: int) -> None:
        timers = self.market.timers
        if timers and timers[0][0] <= time:
            failures, tick = self.failures, Tick(one=time <= self._singly_until)
            self.run(tick, time)
            if self.failures > failures:
                self._get_past(tick)
            return
        for agenda in self.agendas:
            due = agenda.next_due(self.market)
            if due is not None and due <= time:
                try:
                    for command in agenda.commands(self.market, time):
                        self.run(command, time)
                    stuck = agenda.next_due(self.market) == due
                except Exception:
                    log.exception("%s failed", type(agenda).__name__)
                    stuck = True
                if stuck:
                    log.error("%s cannot go on, and is left out from now", type(agenda).__name__)
                    self.agendas.remove(agenda)
                return

    def _get_past(self, failed: Tick) -> None:
        """Skip the timer that failed. If several were due together, fire them singly to find it."""
        due = sum(timer[0] <= failed.time for timer in self.market.timers)
        self._singly_until = failed.time
        if due == 1 or (due and failed.one):
            self.run(SkipTimer(), failed.time)

    def resume_timers(self, failed: Command | None) -> None:
        """The last run may have ended on a timer, or among those of one instant. The lock must be held."""
        if isinstance(failed, Tick):
            self._get_past(failed)
        while self.market.timers and self.market.timers[0][0] <= self.market.now:
            self._singly_until = max(self._singly_until, self.market.now)
            self._act(self.market.now)

    def run(
        self,
        command: AnyCommand,
        time: int,
        member: str = "",
        sequence: int = 0,
        session: SessionNote = "",
        request: str = "",
    ) -> list[Event]:
        """Carry out a command at this time, ahead of anything that is due. The lock must be held."""
        command.time = time
        state = self.state
        record = Record(
            state.number + 1, command, member, sequence, 0 if self.clock.is_real else wall_ms(), session
        )
        try:
            self._writer.append(record)
            try:
                events, deliveries = state.apply(record)
            except Exception:
                events, deliveries = self._undo(record), []
            try:
                self.publish(record, events, deliveries, request)
            except Exception:
                log.exception("failed to pass on record %d", record.number)
            for observer in self.observers:
                try:
                    observer(record, events, deliveries)
                except Exception:
                    log.exception("failed to pass on record %d", record.number)
            if type(command) is NextDay and type(events[-1]) is not Refused:
                self.snapshot(begins_day=True)
            elif self._writer.size > self._settings.snapshot_bytes:
                self._snapshot_if_due()
        except JournalError as error:
            self._fatal(str(error))
        return events

    def _undo(self, record: Record) -> list[Event]:
        """The engine may be half changed, so it is thrown away and rebuilt without the record."""
        log.exception("record %d failed and is void", record.number)
        self.failures += 1
        self._void(record)
        outcome = self._recover()
        assert outcome is not None
        return outcome.events

    def _void(self, record: Record) -> None:
        self._open_last_file()
        self._writer.append(Record(record.number + 1, Void(time=record.command.time)))

    def snapshot(self, begins_day: bool = False) -> None:
        # The next file is started first, so a snapshot without one shows that a file has been lost.
        self._writer.open(self.state.number + 1)
        self._snapshots.take(self.state, self.market.day if begins_day else None)

    def _snapshot_if_due(self) -> None:
        if self._writer.size > _JOURNAL_PER_SNAPSHOT * self._snapshots.size and not self._snapshots.busy:
            self._writer.open(self.state.number + 1)
            self._snapshots.start(self.state)

    def close(self) -> None:
        self._snapshots.wait()
        self._writer.close()
