"""Running the views. They take turns on one thread, which rests after each, because trading comes first."""

import asyncio
import time
from collections.abc import Callable, Hashable
from concurrent.futures import ThreadPoolExecutor

_SHARED_FOR_S = 0.45
_REST_FOR_EACH_SECOND_WORKED = 19  # so the views take at most a twentieth of the time
_WORK_WITHOUT_REST_S = 0.1
_LONGEST_REST_S = 4  # or the first look at a very large market would stop the page for a while
_ANSWERS_KEPT = 64


class Reader:
    """Its methods are called on the event loop. `prepare` comes before each view, and earns no rest."""

    def __init__(self, prepare: Callable[[], None] = lambda: None) -> None:
        self._prepare = prepare
        self._thread = ThreadPoolExecutor(1, "console-reader")
        self._answers: dict[Hashable, tuple[float, asyncio.Future[bytes]]] = {}
        self._rested_at = 0.0

    async def read(self, key: Hashable, view: Callable[[], bytes], shared: bool) -> bytes:
        """A shared answer may be one that was made a moment ago, or is being made, for another caller."""
        now, kept = time.monotonic(), self._answers.get(key)
        if not shared or kept is None or (kept[1].done() and now - kept[0] > _SHARED_FOR_S):
            if len(self._answers) >= _ANSWERS_KEPT:
                self.forget()
            made = asyncio.get_running_loop().run_in_executor(self._thread, self._make, view)
            kept = self._answers[key] = now, made
        return await asyncio.shield(kept[1])

    def forget(self) -> None:
        """After an action, whoever took it must see what it did."""
        self._answers.clear()

    def _make(self, view: Callable[[], bytes]) -> bytes:
        owed = self._rested_at - time.monotonic() - _WORK_WITHOUT_REST_S * _REST_FOR_EACH_SECOND_WORKED
        if owed > 0:
            time.sleep(owed)
        self._prepare()
        now, started = time.monotonic(), time.thread_time()
        try:
            return view()
        finally:
            worked = time.thread_time() - started
            rest = min(worked * (1 + _REST_FOR_EACH_SECOND_WORKED), worked + _LONGEST_REST_S)
            self._rested_at = max(self._rested_at, now) + rest
