"""Puts a venue together, runs its timers, and stops it. A process has one, and ends with it."""

import gc
import logging
import os
import select
import socket
import sys
import threading
import time
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from typing import NoReturn

from engine.model.commands import Close, NextDay
from gateway.edge.launch import Edge, GuardError
from gateway.fix.binding import Acceptor, AcceptorError
from gateway.journal import runaway, store
from gateway.journal.folder import DataFolder
from gateway.journal.format import JournalError, Record
from gateway.journal.state import State
from gateway.settings.model import SessionSettings
from gateway.system import streams
from gateway.venue import listeners, startup
from gateway.venue.clock import Clock
from gateway.venue.control.controller import Controller
from gateway.venue.desk import Desk
from gateway.venue.lines import Line
from gateway.venue.publisher import Publisher
from gateway.venue.schedule import Calendar
from gateway.venue.sequencer import Sequencer
from gateway.venue.startup import Launch, StartError

log = logging.getLogger("autox")

_LONGEST_SLEEP_MS = 500
_LOGOUT_WAIT_S = 1.0


START_ERRORS = (StartError, JournalError, listeners.ListenError, GuardError, AcceptorError)


class Venue:
    """Making one recovers the market. Then add observers and agendas, `open` it, and `run` it."""

    def __init__(self, launch: Launch) -> None:
        self.launch = launch
        self.calendar = Calendar(launch.settings.schedule)
        self.folder = DataFolder(launch.data)
        self.on_stop: list[Callable[[], None]] = []
        self.edge = Edge(launch.data, launch.sessions, launch.settings)
        self._stopping = False
        startup.check_exposure(launch)
        self.folder.acquire()
        self._listeners = {
            port: listeners.listen(launch.host, port) for port in {s.port for s in launch.sessions}
        }
        self.ports = {s.member: self._listeners[s.port].getsockname()[1] for s in launch.sessions}

        gc.disable()  # a market makes millions of objects as it loads, and none of them is garbage
        self.sequencer = Sequencer(self.folder, launch.settings.journal, Clock(), self._fatal)
        self.sequencer.clock = startup.choose_clock(launch, self.sequencer.market, self.calendar)
        self._wakeups, self._waker = socket.socketpair()
        self._waker.setblocking(False)
        self.sequencer.wake = self._wake
        self.acceptor = Acceptor(launch.sessions, self.folder.store, self._fatal)
        self.lines = {session.member: Line(session, self.acceptor.send) for session in launch.sessions}
        self.controller = Controller(self.sequencer, self.calendar)
        self.publisher = Publisher(self.sequencer, self.lines)
        self.sequencer.publish = self.publisher.publish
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
            failed = startup.resume(self.sequencer, self.acceptor, self.publisher, self.lines)
            startup.configure(launch, self.sequencer, self.calendar)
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

    def open(self) -> None:
        """Start to accept logons."""
        with self.sequencer.lock:
            self.sequencer.catch_up()
        gc.freeze()
        gc.enable()
        if private := self.edge.start(self._listeners):
            inner = {next(iter(self._spare.values())): private}
        else:
            inner = {self._spare[port]: listener for port, listener in self._listeners.items()}
        self.acceptor.start()
        descriptors = [listeners.take_over(port, listener) for port, listener in inner.items()]
        for listener in (*inner.values(), *self._listeners.values()):
            listener.close()
        listeners.fill_gaps(max(descriptors))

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
            if not self.edge.alive():
                self._fatal("the guard process has ended, so no member can connect")
        self._shut_down()
        exit_status = status()
        with suppress(OSError, ValueError):
            sys.stdout.flush()
        os._exit(exit_status)  # QuickFIX's own stop takes seconds, and everything is already on disk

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
        self.edge.stop()
        log.info("stopped")

    def _fatal(self, cause: str) -> NoReturn:
        """End at once, as a crash would: returning would let QuickFIX count the message as taken."""
        streams.write_line(f"autox: {cause}; the venue has stopped", wait_s=1)
        self.edge.abandon()
        os._exit(1)
