"""Guards against a command that never ends, or that ends the process. Other commands pay nothing."""

import ctypes
import logging
import os
import signal
import sys
import threading
import time
from collections.abc import Callable
from types import CodeType, FrameType

log = logging.getLogger("autox")

LONGEST_COMMAND_S = 30.0
_LOOKS = 30


class Runaway(Exception):
    """A command has run for longer than any sound one does."""


def watch(code: CodeType) -> None:
    """From now on, raise Runaway in any one call of this code that lasts too long."""
    threading.Thread(target=_watch, args=(code,), name="watchdog", daemon=True).start()


def _watch(code: CodeType) -> None:
    # Looks are counted, not seconds, so a machine that has been suspended raises no alarm.
    looks: dict[FrameType, int] = {}
    while True:
        time.sleep(LONGEST_COMMAND_S / _LOOKS)
        calls = _calls(code)
        looks = {frame: looks.get(frame, 0) + 1 for frame in calls}
        for frame, thread in calls.items():
            if looks[frame] == _LOOKS + 1:
                ctypes.pythonapi.PyThreadState_SetAsyncExc(ctypes.c_ulong(thread), ctypes.py_object(Runaway))


def _calls(code: CodeType) -> dict[FrameType, int]:
    calls = {}
    frame: FrameType | None
    for thread, frame in sys._current_frames().items():
        while frame is not None and frame.f_code is not code:
            frame = frame.f_back
        if frame is not None:
            calls[frame] = thread
    return calls


def survives(work: Callable[[], object]) -> bool:
    """Try it in a copy of this process, which it is free to wreck."""
    try:
        child = os.fork()
    except OSError:
        return True  # with no evidence against it
    if child:
        return os.waitpid(child, 0)[1] == 0
    status = 1
    try:
        os.closerange(3, 1024)  # the folder's lock and the ports must go when the venue does
        # Somebody who stops the venue must not be taken for a fault of the command.
        for number in (signal.SIGINT, signal.SIGTERM, signal.SIGHUP):
            signal.signal(number, signal.SIG_IGN)
        signal.signal(signal.SIGALRM, signal.SIG_DFL)
        # Longer than the watchdog allows, so that whatever passed that passes this.
        signal.setitimer(signal.ITIMER_REAL, 2 * LONGEST_COMMAND_S)
        work()
        status = 0
    except Exception:
        log.exception("a trial run failed")
    finally:
        os._exit(status)
