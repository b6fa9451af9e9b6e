"""The venue's loop. Each turn takes what has arrived, journals it as one batch, and writes the output."""

import asyncio
import threading
import time

from gateway.session.sessions import TICK_S, Sessions
from gateway.system.waiting import Waiter
from gateway.transport.server import Server
from gateway.venue.sequencer import Sequencer

_BUSY_S = 0.001  # after so long a turn more is likely to be waiting, and the next goes on during the sync


class Turns:
    sessions: Sessions
    transport: Server

    def __init__(self, sequencer: Sequencer) -> None:
        self._waiter = Waiter()
        self.loop = asyncio.SelectorEventLoop(self._waiter)
        self.ticked_at = 0.0  # 0 until it starts
        self._sequencer = sequencer
        self._thread = threading.get_ident()
        self._is_wanted = True  # a turn is on its way, or the first is yet to be
        self._is_turning = False
        self._timer: tuple[int, asyncio.TimerHandle] | None = None  # for what is next due in the market

    def start(self) -> None:
        self.ticked_at = time.monotonic()
        self.loop.call_soon(self._tick)
        # As a callback, a turn would come only after the loop had polled once more.
        self._waiter.work = self._turn

    def wake(self) -> None:
        """Ask for a turn. Safe from any thread."""
        if self._is_wanted:
            return
        if threading.get_ident() != self._thread:
            self._is_wanted = True
            self.loop.call_soon_threadsafe(lambda: None)
        elif not self._is_turning:  # which sees for itself what is left
            self._is_wanted = True

    def _turn(self) -> bool:
        """Returns whether one was wanted."""
        if not self._is_wanted:
            return False
        sequencer, journal = self._sequencer, self._sequencer.journal
        with sequencer.lock:
            self._is_wanted, self._is_turning = False, True
            if journal.held:
                journal.release()
            more = not journal.is_backed_up and self._make_batch()
            more |= self.transport.flush()
            if not journal.is_backed_up:
                self._set_timer()
                more |= self.sessions.has_work
            self._is_turning = False
            if more:
                self._is_wanted = True
        return True

    def _make_batch(self) -> bool:
        """Returns whether another turn is needed."""
        sequencer, journal, began = self._sequencer, self._sequencer.journal, time.monotonic()
        sequencer.batching = True
        more = self.sessions.work()
        if sequencer.market.unfinished:
            sequencer.go_on()
        sequencer.catch_up()
        more |= sequencer.market.unfinished is not None
        is_busy = time.monotonic() > began + _BUSY_S
        if journal.syncing is not None:  # only the last batch may be on disk and yet unsent
            journal.finish_sync()
            self.transport.flush()
        sequencer.commit(later=is_busy)
        sequencer.batching = False
        return more or journal.syncing is not None

    def _set_timer(self) -> None:
        sequencer = self._sequencer
        due = None if sequencer.clock.manual else sequencer.next_due()
        if due is not None and (self._timer is None or due < self._timer[0]):
            if self._timer is not None:
                self._timer[1].cancel()
            # The loop's clock is not the wall clock, so a long wait is taken in steps.
            delay_s = min((due - sequencer.now()) / 1000, TICK_S)
            self._timer = due, self.loop.call_later(delay_s, self._on_timer)

    def _on_timer(self) -> None:
        self._timer = None
        self.wake()

    def _tick(self) -> None:
        sequencer = self._sequencer
        with sequencer.lock:
            if not sequencer.journal.is_backed_up:
                self.sessions.tick()
        self._waiter.spare_core = not sequencer.journal.snapshots.busy  # the copy that encodes one takes it
        self.ticked_at = time.monotonic()
        self.loop.call_later(TICK_S, self._tick)
        self.wake()
