"""The one way to the engine. Commands pass one at a time, and are journalled in batches.

A batch holds its commands, all that they caused to be sent, and the sessions' sequence numbers. Nothing
leaves before its batch is safe. So after a crash a command either happened, with its reports ready for a
resend, or did not, and its message is asked for again.
"""

import logging
import threading
from collections import deque
from collections.abc import Callable, Iterable, Sequence
from datetime import date
from functools import partial
from time import monotonic
from typing import Literal, NoReturn, Protocol

from engine import Market, steps
from engine.model.commands import AnyCommand, Continue, NextDay, SkipTimer, Tick
from engine.model.events import Done, Event, Refused
from gateway.journal import recovery, watchdog
from gateway.journal.batches import Journal
from gateway.journal.deliveries import Delivery
from gateway.journal.folder import UPGRADE, DataFolder
from gateway.journal.format import VERSION, JournalError, Numbers, Record, Seal, Void, line
from gateway.journal.state import State, begins_day
from gateway.settings.model import JournalSettings, SessionSettings
from gateway.venue.clock import Clock, wall_ms

log = logging.getLogger("autox")

SessionNote = Literal["", "resumed", "reset", "logout"]
Observer = Callable[[Record, list[Event], list[Delivery]], None]
Publish = Callable[[Record, list[Event], list[Delivery], str], None]  # also given the request's text
# The sessions' part of a batch: their numbers, the messages to keep, and what lets the messages leave.
Collect = Callable[[], tuple[dict[str, Numbers], dict[str, bytes], Callable[[], None]]]
OUT_OF_MEMORY = "out of memory"
# In series and orders. Most commands end within the first, and each later one takes a few milliseconds.
FIRST_STEP, STEP = 2000, 200


class Agenda(Protocol):
    """Something outside the engine that acts at certain market times."""

    def next_due(self, market: Market) -> int | None: ...

    def commands(self, market: Market, time_ms: int) -> list[AnyCommand]:
        """What is due. Afterwards, with those commands carried out, `next_due` must have moved on."""


class Sequencer:
    """Hold `lock` to read the market, and fetch `market` anew each time: a failed command replaces it."""

    __deletable__ = ("found",)  # for mypyc

    def __init__(
        self,
        folder: DataFolder,
        settings: JournalSettings,
        clock: Clock,
        fatal: Callable[[str], NoReturn],
        begin: bool = True,
        sessions: Sequence[SessionSettings] = (),
    ) -> None:
        self.lock = threading.RLock()
        self.clock = clock
        self.publish: Publish = lambda *_: None  # tells the members, before any observer is called
        self.withdraw: Callable[[], None] = lambda: None  # takes back what the last `publish` sent
        self.collect: Collect = lambda: ({}, {}, lambda: None)
        self.observers: list[Observer] = []  # called under the lock: they may `post`, not `submit`
        self.on_reload: list[Callable[[Market], None]] = []  # observers have missed the records between
        self.agendas: list[Agenda] = []
        self.wake: Callable[[], None] = lambda: None  # asks for `catch_up` to be called soon
        self.waiting: Callable[[], Iterable[str]] = tuple  # the members who wait for an unfinished command
        self.batching = False  # whoever sets this will `commit`; otherwise each command is a batch
        self.standby = False
        self.last_taken: Record | None = None  # the last that came as a message
        self.failures = 0
        self.journal = Journal(folder, settings, fatal)
        self._folder = folder
        self._fatal = fatal
        self._posted: deque[tuple[AnyCommand, SessionNote]] = deque()
        self._after: list[Callable[[], None]] = []  # what waits for the unfinished command
        self._its_events: list[Event] = []
        self._singly_until = self._deadly_until = -1
        self._busy = 0.0, 0  # since when, and for how many of the watchdog's allowances
        self.found = recovery.recover(folder, sessions)
        self._adopt(self.found.state)
        if begin:
            self.begin()
            self.upgrade()

    def begin(self) -> None:
        """The folder has not changed until now. What is outdated in it must have been upgraded."""
        self.journal.begin(self.found)
        self.running = watchdog.Running(self._folder.running)
        del self.found

    def upgrade(self) -> None:
        """Before the first batch of our own. The snapshot keeps an earlier release from going on with it."""
        if self.market.unfinished:  # then it is called again
            return
        keeper, self.journal.keeper = self.journal.keeper, None
        if keeper is not None:
            keeper.finish()
            self._reloaded()
        if keeper is not None or self.state.mailboxes is not None:
            self.state.leave_version_2()
            if self.state.number:
                self.snapshot(UPGRADE)

    def _adopt(self, state: State) -> None:
        self.state = state
        self.market = state.market

    @property
    def busy_until(self) -> float:
        """Until then it is known to be at work, by the monotonic clock."""
        since, allowances = self._busy
        return since + allowances * watchdog.allowance_s(self.market)

    def now(self) -> int:
        return max(self.clock.now(), self.market.now)

    def submit(
        self,
        command: AnyCommand,
        member: str = "",
        sequence: int = 0,
        session: SessionNote = "",
        request: str = "",
        now: int = 0,
    ) -> list[Event]:
        """Carry out a command now, after whatever was due. An unfinished one's answer is added at its end.

        `member` and `sequence` name its message. `request` is that message's text, unless it is a U1.
        """
        with self.lock:
            now = self.catch_up(now)
            if self.market.unfinished and not self.may_pass(command, now):
                now = self.catch_up_wholly()
            events = self.run(command, now, member, sequence, session, request)
            if self._posted:
                self.catch_up()
            elif not self.batching:  # it may have set a timer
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

    def catch_up(self, now: int = 0) -> int:
        """Carry out what is posted or due, each at its own time. Returns the time. The lock must be held.

        What cannot pass an unfinished command is left. `now` keeps to the time of an earlier call.
        """
        now = max(now, self.market.now) if now else self.clock.now()
        while True:
            market = self.market
            if market.unfinished:
                if not self._fire_passing_timer(now):
                    return max(now, self.market.now)
            elif self._posted:
                command, session = self._posted.popleft()
                due = self.next_due()
                self.run(command, now if due is None or due > now else market.now, session=session)
            elif (
                (self.agendas or (market.timers and market.timers[0][0] <= now))
                and (due := self.next_due()) is not None
                and due <= now
            ):
                self._act(max(due, market.now))
            else:
                return now if now > market.now else market.now

    def catch_up_wholly(self) -> int:
        """As `catch_up`, but nothing is left unfinished."""
        now = self.catch_up()
        while self.market.unfinished:
            self.finish()
            now = self.catch_up()
        return now

    def _fire_passing_timer(self, now: int) -> bool:
        market, tick, failures = self.market, Tick(one=True), self.failures
        if self._posted or not market.timers or not self.next_due() == market.timers[0][0] <= now:
            return False
        if not steps.may_pass(market, tick, self.waiting()):
            return False
        self.run(tick, max(market.timers[0][0], market.now))
        if self.failures > failures:
            self.finish()
        return True

    def may_pass(self, command: AnyCommand, now: int) -> bool:
        """Whether it may go ahead of the unfinished command. Nothing that is due may be behind that."""
        due = self.next_due()
        is_next = not self._posted and (due is None or due > now)
        return is_next and steps.may_pass(self.market, command, self.waiting())

    def go_on(self) -> None:
        """One more step of the unfinished command. The lock must be held."""
        assert self.market.unfinished
        failures, done = self.failures, self.market.unfinished.done
        events = self.run(Continue(done), self.market.now)
        if self.failures > failures:
            self.run(Continue(done, give_up=True), self.market.now)
            events = [Refused(0, "other", "internal error: it was left half done; see the venue's log")]
        self._its_events += [event for event in events if type(event) in (Done, Refused)]
        if not self.market.unfinished:
            after, self._after, self._its_events = self._after, [], []
            for action in after:
                action()

    def finish(self) -> None:
        """All its steps, with nothing in between. The lock must be held."""
        while self.market.unfinished and not self.standby:
            self.go_on()

    def when_finished(self, action: Callable[[], None]) -> None:
        """At once, if no command is unfinished. The lock must be held."""
        if self.market.unfinished and not self.standby:
            self._after.append(action)
        else:
            action()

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
                    stuck = not self.market.unfinished and agenda.next_due(self.market) == due
                except MemoryError:
                    raise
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

    def resume_timers(self) -> None:
        """The last run may have ended among the timers of one instant. The lock must be held."""
        while self.market.timers and self.market.timers[0][0] <= self.market.now:
            self._singly_until = max(self._singly_until, self.market.now)
            self._act(self.market.now)
            self.finish()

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
        if self.standby:
            raise ValueError("this venue is a standby, and takes no commands")
        step = 0
        if self.market.unfinished:
            if type(command) is Continue:
                step = STEP
            elif not steps.may_pass(self.market, command, ()):
                self.finish()
        elif type(command) in steps.LONG and not self.clock.manual:  # whose runs must come out the same
            step = FIRST_STEP
        command.time = time
        wall = 0 if self.clock.is_real else wall_ms()
        record = Record(self.state.number + 1, command, member, sequence, wall, session, step)
        try:
            events, deliveries = self._carry_out(record, request)
            self._busy = monotonic(), 0
            if sequence:
                self.last_taken = record
            self._observe(record, events, deliveries)
            if type(command) is NextDay and begins_day(record, events):
                self.snapshot(self.market.day)
            elif not self.batching:
                self.commit()
        except JournalError as error:
            self._fatal(str(error))
        except MemoryError:
            self._fatal(OUT_OF_MEMORY)
        if step and type(command) is not Continue and self.market.unfinished:
            events = self._its_events = events.copy()
            self.wake()
        return events

    def _carry_out(self, record: Record, request: str) -> tuple[list[Event], list[Delivery]]:
        """A command that its members cannot be told of has failed too."""
        running, data = self.running, line(record)
        if running.suspect and self._would_crash(record, data, request):
            return self._void(record, data, request)
        # In real time, since the watchdog never sees a command that is blocked.
        self._busy = monotonic(), 1
        running.begin(data)
        try:
            outcome = self._apply(record, request)
        except MemoryError:
            running.end()
            raise
        except Exception:
            running.end()
            log.exception("record %d failed", record.number)
        else:
            running.end()
            self.journal.lines.append(data)
            self.journal.digests.append(self.state.last_digest)
            return outcome
        # The engine may be half changed, so it is thrown away and rebuilt without the record.
        self._busy = monotonic(), 1
        self._write_batch()
        self.journal.snapshots.wait()
        self._adopt(recovery.recover(self._folder).state)
        self.state.leave_version_2()  # if no batch has been written yet
        return self._void(record, data, request)

    def _apply(self, record: Record, request: str) -> tuple[list[Event], list[Delivery]]:
        events, deliveries = self.state.apply(record)
        try:
            self.publish(record, events, deliveries, request)
        except Exception:
            self.withdraw()
            raise
        return events, deliveries

    def _would_crash(self, record: Record, data: bytes, request: str) -> bool:
        """Only a command like the one that the last run died in is tried."""
        command = record.command
        timer = type(command) is Tick and command.time <= self._deadly_until
        if not (timer or self.running.is_suspect(data)):
            return False
        self._busy = monotonic(), 2
        if failed := watchdog.has_a_bug(partial(self._apply, record, request), self.market):
            self._deadly_until = command.time
        return failed

    def _void(self, record: Record, data: bytes, request: str) -> tuple[list[Event], list[Delivery]]:
        log.error("record %d meets a bug and is void", record.number)
        self.failures += 1
        events, deliveries = self.state.pass_over(record)
        self.journal.lines += [data, line(Record(record.number + 1, Void(time=record.command.time)))]
        self.journal.digests += [self.state.last_digest, 0]
        try:
            self.publish(record, events, deliveries, request)
        except Exception as error:  # the batch is dropped, and its messages are asked for again
            self._fatal(f"a bug keeps record {record.number} from being answered ({error!r})")
        return events, deliveries

    def _observe(self, record: Record, events: list[Event], deliveries: list[Delivery]) -> None:
        for observer in self.observers:
            try:
                observer(record, events, deliveries)
            except Exception:
                log.exception("failed to pass on record %d", record.number)

    def commit(self, later: bool = False) -> None:
        """End the batch, if there is anything in it. The lock must be held.

        Whoever sets `later` will see to `journal.finish_sync`.
        """
        try:
            self._write_batch(later)
            self.journal.snapshot_if_due(self.state)
        except JournalError as error:
            self._fatal(str(error))
        except MemoryError:
            self._fatal(OUT_OF_MEMORY)

    def _write_batch(self, later: bool = False) -> None:
        numbers, sent, deliver = self.collect()
        if numbers or self.journal.lines:
            seal = Seal(self.state.batch + 1, wall_ms(), self.journal.digests, numbers, VERSION)
            self.journal.write(seal, sent, deliver, later)
            self.state.seal(seal, sent)

    def settle(self, timeout_s: float | None = None) -> bool:
        """Wait, without the lock, until all that has been carried out is safe. False if the time ran out."""
        return self.journal.settle(timeout_s)

    def follow(self, data: bytes) -> None:
        """A standby takes in the primary's batches. The lock must be held."""
        try:
            self.journal.follow(self.state, data, self._followed)
        except recovery.Differs as record:
            log.warning("record %s comes out differently here than on the primary, whose word stands", record)
            self.reload(lambda: None)

    def _followed(self, outcome: recovery.Outcome) -> None:
        if outcome.told is None:
            self._observe(outcome.record, outcome.events, outcome.deliveries)
        else:
            self._reloaded()

    def reload(self, replace_files: Callable[[], None]) -> None:
        """A standby goes on from other files. The lock must be held."""
        self.journal.close()
        replace_files()
        found = recovery.recover(self._folder)
        self._adopt(found.state)
        self.journal.begin(found)
        self._reloaded()

    def _reloaded(self) -> None:
        for tell in self.on_reload:
            tell(self.market)

    def snapshot(self, label: date | str | None = None) -> None:
        """A date is the day that it begins."""
        self._busy = monotonic(), 1
        self._write_batch()
        self.journal.snapshot(self.state, label)
        self._busy = monotonic(), 0

    def start_snapshot(self) -> None:
        """As `snapshot`, but the market goes on meanwhile."""
        self._write_batch()
        self.journal.start_snapshot(self.state)

    def close(self) -> None:
        self.journal.close()
