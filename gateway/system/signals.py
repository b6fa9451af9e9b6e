"""What a command does when it is told to end."""

import signal
from collections.abc import Callable
from typing import NoReturn

_ENDINGS = (signal.SIGINT, signal.SIGTERM, signal.SIGHUP)


def call_on_signals(action: Callable[[], None]) -> None:
    """For a process that runs QuickFIX. Call it after that import, which resets SIGINT.

    `action` must not raise: it may run inside a callback, where an exception ends the process at once.
    """
    for number in _ENDINGS:
        if number != signal.SIGHUP or signal.getsignal(number) != signal.SIG_IGN:  # as under nohup
            signal.signal(number, lambda *_: action())


def unwind_on_signals() -> None:
    """Each signal raises SystemExit, with the shell's status for it. One that is ignored stays so."""
    numbers = [number for number in _ENDINGS if signal.getsignal(number) != signal.SIG_IGN]

    def unwind(received: int, _: object) -> NoReturn:
        for number in numbers:  # a second one must not cut the cleaning short
            signal.signal(number, lambda *_: None)
        raise SystemExit(128 + received)

    for number in numbers:
        signal.signal(number, unwind)
