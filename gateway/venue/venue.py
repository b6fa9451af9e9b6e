"""Puts a venue together, runs its timers, and stops it. A process has one, and ends with it."""

import gc
import logging
import os
import select
import signal
import socket
import sys
import tempfile
import threading
import time
from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path
from typing import NoReturn

from engine.commands import Close, Command, Configure, NextDay, Restart
from engine.events import Refused
from gateway.control.controller import Controller
from gateway.edge.launch import Guard, GuardError
from gateway.fix.binding import Acceptor, AcceptorError
from gateway.journal import runaway, store
from gateway.journal.folder import DataFolder
from gateway.journal.format import JournalError, Record
from gateway.journal.state import State
from gateway.settings.model import SessionSettings, VenueSettings
from gateway.venue import listeners
from gateway.venue.clock import Clock, wall_ms
from gateway.venue.desk import Desk
from gateway.venue.lines import Line
from gateway.venue.publisher import Publisher
from gateway.venue.schedule import Calendar
from gateway.venue.sequencer import Sequencer

log = logging.getLogger("autox")

_LONGEST_SLEEP_MS = 500
_LOGOUT_WAIT_S = 1.0


class StartError(Exception):
    """One line that says why the venue did not start."""


START_ERRORS = (StartError, JournalError, listeners.ListenError, GuardError, AcceptorError)


@dataclass(frozen=True)
class Launch:
    settings: VenueSettings
    sessions: Sequence[SessionSettings]
    data: Path
    host: str = "127.0.0.1"
    manual_clock: bool = False
    start: int | None = None  # where a new manual clock starts
    seed: int | None = None  # a new market takes 0, and an old one keeps its own


class Venue:
    """Making one recovers the market. Then add observers and agendas, `open` it, and `run` it."""

    def __init__(self, launch: Launch) -> None:
        self.launch = launch
        self.calendar = Calendar(launch.settings.schedule)
        self.folder = DataFolder(launch.data)
        self.on_stop: list[Callable[[], None]] = []
        self._guard: Guard | None = None
        self._stopping = False
        _check_exposure(launch)
        self.folder.acquire()
        self._listeners = {
            port: listeners.listen(launch.host, port) for port in {s.port for s in launch.sessions}
        }
        self.ports = {s.member: self._listeners[s.port].getsockname()[1] for s in launch.sessions}

        gc.disable()  # a market makes millions of objects as it loads, and none of them is garbage
        self.sequencer = Sequencer(self.folder, launch.settings.journal, Clock(), self._fatal)
        if launch.manual_clock:
            start = self.sequencer.market.now or launch.start or self.calendar.manual_start(wall_ms())
            self.sequencer.clock = Clock(start)
        self._wakeups, self._waker = socket.socketpair()
        self._waker.setblocking(False)
        self.sequencer.wake = self._wake
        self.acceptor = Acceptor(launch.sessions, self.folder.store, self._fatal)
        self.lines = {session.member: Line(session, self.acceptor.send) for session in launch.sessions}
        self.controller = Controller(self.sequencer, self.calendar)
        self.publisher = Publisher(self.sequencer, self.lines)
        self.sequencer.observers.append(self.publisher.publish)
        desk = Desk(self.sequencer, self.lines, self.publisher, self.controller)

        # Behind the guard, which knows the real ports, all sessions share one way in.
        guarded = launch.settings.edge.guard
        spare = listeners.spare_ports(1 if guarded else len(self._listeners))
        self._spare = dict(zip(self._listeners, spare * len(self._listeners), strict=False))
        for session in launch.sessions:
            self._tidy_store(session)
        self.acceptor.create(self._spare, desk)
        self.sequencer.observers.append(self._tidy_stores_daily)
        runaway.watch(State.apply.__code__)
        with self.sequencer.lock:
            failed = self._resume()
            self._configure()
        if isinstance(failed, Close | NextDay) and not failed.member:
            log.error("the schedule ended the last run, and is left out of this one")
        elif launch.settings.schedule is not None:
            self.calendar.start_at(self.sequencer.now())
            self.sequencer.agendas.append(self.calendar)

    def _tidy_store(self, session: SessionSettings) -> bool:
        folder = Path(session.quickfix.get("FileStorePath", self.folder.store))
        needed_from = self.sequencer.state.mailboxes.needed_from(session.member)
        return store.tidy(folder / f"{session.version}-{session.venue}-{session.member}", needed_from)

    def _tidy_stores_daily(self, record: Record, *_: object) -> None:
        if type(record.command) is NextDay:
            for session in self.launch.sessions:
                try:
                    if self._tidy_store(session):
                        self.acceptor.refresh(session.member)
                except Exception as error:  # QuickFIX may be left writing to an index that nobody will read
                    self._fatal(str(error))

    def _resume(self) -> Command | None:
        """Returns the last run's last command, if that was voided."""
        sequencer = self.sequencer
        if not sequencer.state.number:
            return None
        for member, sequence in sequencer.state.inbound.items():
            # Under 3, QuickFIX's numbers have been reset since, unless it is the very message.
            expected = self.acceptor.sequence_numbers(member)[0] if member in self.lines else 0
            if expected == sequence or 2 < expected < sequence:
                self.acceptor.expect(member, sequence + 1)
        last, sequencer.unconfirmed = sequencer.unconfirmed, None
        failed = last.record.command if last and last.record.number < sequencer.state.number else None
        if last is not None:
            try:
                self.publisher.repeat(last)
            except Exception:
                log.exception("failed to pass on record %d", last.record.number)
        records = sequencer.state.number
        sequencer.resume_timers(failed)
        # At the old time, so that no overdue timer trades with a quote that nobody stands behind.
        if any(isinstance(event, Refused) for event in sequencer.run(Restart(), sequencer.market.now)):
            raise StartError("a bug keeps the old quotes from being cancelled; the log has the details")
        open_orders = sum(member.open_orders for member in sequencer.market.members.values())
        log.info("recovered %d records: %d orders are open", records, open_orders)
        if not sequencer.clock.manual and sequencer.market.now > sequencer.clock.now() + 1000:
            log.warning("market time is ahead of the wall clock, and stands still until that catches up")
        return failed

    def _configure(self) -> None:
        sequencer, wanted = self.sequencer, self.launch.settings.market
        market = sequencer.market
        seed = market.seed if self.launch.seed is None else self.launch.seed
        if market.options and (market.settings, market.seed) == (wanted, seed):
            return
        if market.options:
            log.info("the settings or the seed have changed; the new ones apply from now on")
        now = market.now or sequencer.clock.now()
        for event in sequencer.run(Configure(wanted, seed, self.calendar.first_day(now)), now):
            if isinstance(event, Refused):
                raise StartError(f"the market file does not fit the data in {self.folder.path}: {event.text}")

    def open(self) -> None:
        """Start to accept logons."""
        for number in (signal.SIGINT, signal.SIGTERM):
            signal.signal(number, lambda *_: self.stop())
        with self.sequencer.lock:
            self.sequencer.catch_up()
        gc.freeze()
        gc.enable()
        edge = self.launch.settings.edge
        if edge.guard:
            upstream = Path(tempfile.mkdtemp(prefix="autox-"), "fix")
            inner = {next(iter(self._spare.values())): listeners.listen_privately(upstream)}
            self._guard = Guard(self._listeners, upstream, self.launch.sessions, edge)
            self._guard.start()
        else:
            inner = {self._spare[port]: listener for port, listener in self._listeners.items()}
        self.acceptor.start()
        for port, listener in inner.items():
            listeners.take_over(port, listener)
        for listener in (*inner.values(), *self._listeners.values()):
            listener.close()

    def ready_line(self) -> str:
        host = f"[{self.launch.host}]" if ":" in self.launch.host else self.launch.host
        return "ready " + " ".join(f"fix={host}:{port}" for port in dict.fromkeys(self.ports.values()))

    def stop_with_stdin(self) -> None:
        """For a venue that another program starts: it must not outlive that program."""

        def wait() -> None:
            while os.read(0, 4096):
                pass
            self.stop()

        threading.Thread(target=wait, daemon=True).start()

    def run(self, status: Callable[[], int] = lambda: 0) -> NoReturn:
        """Fire timers until `stop` is called, then end the process with that exit status."""
        sequencer = self.sequencer
        while not self._stopping:
            with sequencer.lock:
                now = sequencer.catch_up()
                due = None if sequencer.clock.manual else sequencer.next_due()
                sleep_ms = _LONGEST_SLEEP_MS if due is None else min(due - now, _LONGEST_SLEEP_MS)
                sequencer.wake_at = 0 if sequencer.clock.manual else now + sleep_ms
            if select.select([self._wakeups], [], [], sleep_ms / 1000)[0]:
                self._wakeups.recv(4096)
            if self._guard is not None and not self._guard.alive():
                self._fatal("the guard process has ended, so no member can connect")
        self._shut_down()
        _exit(status())

    def stop(self) -> None:
        """Safe from any thread, and from a signal handler."""
        self._stopping = True
        self._wake()

    def _wake(self) -> None:
        self.sequencer.wake_at = 0
        with suppress(BlockingIOError):
            self._waker.send(b"!")

    def _shut_down(self) -> None:
        self.acceptor.log_out("the venue is stopping")
        deadline = time.monotonic() + _LOGOUT_WAIT_S
        while self.acceptor.anyone_logged_on() and time.monotonic() < deadline:
            time.sleep(0.005)
        for stop in self.on_stop:
            stop()
        self.sequencer.lock.acquire()  # for good: a message that comes now is neither taken nor counted
        self.sequencer.catch_up()
        try:
            self.sequencer.snapshot()
        except JournalError as error:
            self._fatal(str(error))
        if self._guard is not None:
            self._guard.stop()
        log.info("stopped")

    def _fatal(self, cause: str) -> NoReturn:
        """End at once, as a crash would: returning would let QuickFIX count the message as taken."""
        with suppress(OSError, ValueError):  # the log may be on the disk that is full
            print(f"autox: {cause}; the venue has stopped", file=sys.stderr)
        _exit(1)


def _exit(status: int) -> NoReturn:
    """QuickFIX's own stop takes seconds, and everything is already on disk."""
    for stream in (sys.stdout, sys.stderr):
        with suppress(OSError, ValueError):
            stream.flush()
    os._exit(status)


def _check_exposure(launch: Launch) -> None:
    edge = launch.settings.edge
    if not listeners.is_loopback(launch.host):
        bare = [session.member for session in launch.sessions if not session.password_hash]
        if bare:
            raise StartError(
                f"{launch.host} is beyond loopback, so every session needs a password, and {', '.join(bare)} "
                "has none; `autox password` prints the line to add"
            )
    if not edge.guard and any(s.password_hash or s.allowed_addresses for s in launch.sessions):
        raise StartError(
            "passwords and allowed addresses are checked by the guard, but the market file turns it off"
        )
