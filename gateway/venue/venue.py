"""Puts a venue together, runs its timers, and stops it. A process has one, and ends with it."""

import asyncio
import gc
import logging
import os
import signal
import sys
import threading
import time
from collections.abc import Callable
from contextlib import suppress
from typing import Any, NoReturn

from gateway.journal import watchdog
from gateway.journal.folder import DataFolder
from gateway.journal.format import JournalError
from gateway.session.acceptor import AcceptorError
from gateway.session.sessions import Sessions
from gateway.session.templates import Templates
from gateway.settings.model import ANY
from gateway.system import streams
from gateway.transport import listeners
from gateway.transport.server import Server
from gateway.transport.tls import TlsError
from gateway.venue import startup, version1
from gateway.venue.application import Application
from gateway.venue.clock import Clock
from gateway.venue.control.controller import Controller
from gateway.venue.control.faults import Faults
from gateway.venue.publisher import Publisher
from gateway.venue.router import Router
from gateway.venue.schedule import Calendar
from gateway.venue.sequencer import OUT_OF_MEMORY, Sequencer
from gateway.venue.startup import Launch, StartError
from gateway.venue.turns import Turns

log = logging.getLogger("autox")

_LOGOUT_WAIT_S = 1.0
_LAST_WORDS_BYTES = 2 << 20
_STUCK_S = 10.0

START_ERRORS = (StartError, JournalError, listeners.ListenError, TlsError, AcceptorError)


class Venue:
    """Making one recovers the market. Then add observers and agendas, `open` it, and `run` it.

    A standby follows its primary through the sequencer, and must `take_over` before it opens.
    """

    def __init__(self, launch: Launch, standby: bool = False) -> None:
        self.launch = launch
        self.calendar = Calendar(launch.settings.schedule)
        self.folder = DataFolder(launch.data)
        self.on_stop: list[Callable[[], None]] = []
        self.serving = threading.Event()  # set once it takes logons, or follows a primary
        self.stopping = False
        self._stopped = asyncio.Event()
        self._reserve = bytes(_LAST_WORDS_BYTES)  # given up so that it can say that memory has run out
        startup.check_exposure(launch)
        listeners.allow_descriptors(launch.sessions, launch.settings.edge.template_sessions)
        if signal.getsignal(signal.SIGCHLD) == signal.SIG_IGN:  # our children's ends would go unseen
            signal.signal(signal.SIGCHLD, signal.SIG_DFL)
        self.folder.acquire()
        self._listeners = {
            port: listeners.listen(launch.host, port, later=standby)
            for port in {s.port for s in launch.sessions}
        }
        self._bound = {s.port: self._listeners[s.port].getsockname()[1] for s in launch.sessions}
        gc.disable()  # a market makes millions of objects as it loads, and none of them is garbage
        try:
            self._recover()
        except MemoryError:
            raise StartError(
                f"there is not enough memory to recover {launch.data}, which is unchanged: free some, or "
                "raise `ulimit -v`"
            ) from None
        if standby:
            self.sequencer.standby = True
            self.serving.set()
        else:
            self.take_over()

    def _recover(self) -> None:
        launch = self.launch
        sequencer = Sequencer(
            self.folder, launch.settings.journal, Clock(), self.fatal, False, launch.sessions
        )
        self.sequencer = sequencer
        sequencer.clock = startup.choose_clock(launch, sequencer.market, self.calendar)
        self._turns = turns = Turns(sequencer)
        sequencer.wake = sequencer.journal.wake = turns.wake
        application = Application(sequencer)
        self._sessions = sessions = Sessions(
            launch.sessions,
            launch.settings.terms_of,
            application,
            time,
            turns.wake,
            Templates(launch.sessions, launch.settings),
        )
        self.outbound, self.sessions = sessions.outbound, sessions.by_member
        self.transport = Server(
            turns.loop, sessions, launch.settings.edge, launch.data, sequencer.lock, turns.wake
        )
        application.sessions, turns.sessions, turns.transport = sessions, sessions, self.transport
        faults = Faults(sequencer, application, self.transport)
        self.controller = Controller(sequencer, self.calendar, faults, launch.cluster)
        self.publisher = Publisher(sequencer, sessions)
        sequencer.publish, sequencer.withdraw = self.publisher.publish, self.publisher.withdraw
        router = Router(sequencer, self.publisher, self.controller)
        router.leniency.note = lambda member, number, cause: self.sessions[member].note(number, cause)
        application.route = router.take
        if launch.cluster is None:  # from here on, the folder is no stream's copy
            self.folder.label.unlink(missing_ok=True)
        if sequencer.found.version_1:
            version1.take_in(sequencer, sessions, self.publisher)
        sequencer.begin()
        watchdog.watch(sequencer.running, lambda: sequencer.market, self.fatal)

    @property
    def ports(self) -> dict[str, int]:
        """As they are bound: each session's by its member, and a template's by its TargetCompID."""
        made = (one.settings for one in list(self.outbound.values()))
        return {one.member: self._bound[one.port] for one in (*self.launch.sessions, *made)}

    @property
    def possible_members(self) -> set[str]:
        """Those who have a session, and those of the market whom a template may admit."""
        named = set(self.ports)
        return named - {ANY} | (self.sequencer.market.members.keys() if ANY in named else set())

    @property
    def standby(self) -> bool:
        return self.sequencer.standby

    def take_over(self) -> None:
        """Go on from where the last run, or the primary, ended."""
        launch, sequencer = self.launch, self.sequencer
        with sequencer.lock:
            if sequencer.standby:
                sequencer.standby = False
                sequencer.clock = startup.choose_clock(launch, sequencer.market, self.calendar)
            sequencer.upgrade()
            self._sessions.restore(sequencer.state.outboxes)
            sequencer.finish()
            sequencer.upgrade()
            startup.resume(sequencer)
            startup.configure(launch, sequencer, self.calendar, self.sessions)
            if launch.settings.schedule is not None:
                self.calendar.start_at(sequencer.now())
                sequencer.agendas.append(self.calendar)

    def open(self) -> None:
        """Start to accept logons."""
        with self.sequencer.lock:
            self.sequencer.catch_up_wholly()
        gc.freeze()
        gc.enable()
        for listener in self._listeners.values():
            listeners.start_listening(listener)
        self.transport.accept_from(self._listeners)
        self._turns.start()
        self.serving.set()

    def stalled_s(self) -> float:
        """How long the loop has made no progress. A command has its allowance first. It takes no lock."""
        if not self._turns.ticked_at:
            return 0.0
        return max(0.0, time.monotonic() - max(self._turns.ticked_at, self.sequencer.busy_until))

    def trouble(self) -> str:
        """Why members cannot log on and trade. Empty if they can. It takes no lock."""
        if self.stopping:
            return "the venue is stopping"
        stalled_s = self.stalled_s()
        return f"no message has been read for {stalled_s:.0f} s" if stalled_s > _STUCK_S else ""

    def ready_line(self) -> str:
        host = f"[{self.launch.host}]" if ":" in self.launch.host else self.launch.host
        return "ready " + " ".join(f"fix={host}:{port}" for port in self._bound.values())

    def stop_with_stdin(self) -> None:
        """For a venue that another program starts: it must not outlive that program."""

        def wait() -> None:
            while os.read(0, 4096):
                pass
            self.stop()

        try:
            threading.Thread(target=wait, daemon=True).start()
        except RuntimeError:
            self.fatal(OUT_OF_MEMORY)

    def run(self, status: Callable[[], int] = lambda: 0) -> NoReturn:
        """Serve the members and fire timers until `stop` is called. Then end the process with that status."""
        loop = self._turns.loop
        loop.set_exception_handler(self._on_loop_error)
        try:
            loop.run_until_complete(self._serve())
        except Exception as error:
            self._failed(error)
        exit_status = status()
        with suppress(OSError, ValueError):
            sys.stdout.flush()
        os._exit(exit_status)  # freeing a large market takes seconds, and everything is already on disk

    def stop(self) -> None:
        """Safe from any thread, and from a signal handler."""
        self.stopping = True
        self._turns.loop.call_soon_threadsafe(self._stopped.set)

    async def _serve(self) -> None:
        await self._stopped.wait()
        sequencer = self.sequencer
        if not self.standby:
            with sequencer.lock:
                sequencer.finish()
                self.transport.hurry()
                self._sessions.log_out_all("the venue is stopping")
            deadline = time.monotonic() + _LOGOUT_WAIT_S
            while not self._is_quiet() and time.monotonic() < deadline:
                await asyncio.sleep(0.002)
        for stop in self.on_stop:
            stop()
        sequencer.lock.acquire()  # for good: a message that comes now is neither taken nor counted
        if not self.standby:
            sequencer.catch_up_wholly()
        sequencer.snapshot()
        if sequencer.journal.replica is not None:
            sequencer.journal.replica.close()
            sequencer.journal.release()
        self.transport.close()
        log.info("stopped")

    def _is_quiet(self) -> bool:
        return not self.sequencer.journal.held and not any(one.session for one in self.transport.connections)

    def _on_loop_error(self, _: asyncio.AbstractEventLoop, context: dict[str, Any]) -> None:
        """asyncio would only log it, and leave a member or the whole venue unserved."""
        self._failed(context.get("exception") or RuntimeError(context["message"]))

    def _failed(self, error: BaseException) -> NoReturn:
        """The batch is dropped with the process, and its messages are asked for again."""
        self._reserve = b""
        if isinstance(error, MemoryError | JournalError):
            self.fatal(OUT_OF_MEMORY if isinstance(error, MemoryError) else str(error))
        try:
            log.error("the session layer has failed", exc_info=error)
        finally:
            self.fatal(f"a bug in the session layer: {error!r}")

    def fatal(self, cause: str) -> NoReturn:
        """End at once, as a crash would. The batch that is under way never happened."""
        try:
            self._reserve = b""
            logging.disable()  # or another thread's line could come after the cause
            streams.write_line(f"autox: {cause}; the venue has stopped", wait_s=1)
        finally:
            os._exit(1)
