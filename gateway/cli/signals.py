"""For commands that have venues to stop and folders to remove when they are told to end."""

import signal
from typing import NoReturn

_ENDINGS = (signal.SIGINT, signal.SIGTERM, signal.SIGHUP)


def unwind_on_signals() -> None:
    """Each signal raises SystemExit, with the shell's status for it. One that is ignored stays so."""
    numbers = [number for number in _ENDINGS if signal.getsignal(number) != signal.SIG_IGN]

    def unwind(received: int, _: object) -> NoReturn:
        for number in numbers:  # a second one must not cut the cleaning short
            signal.signal(number, lambda *_: None)
        raise SystemExit(128 + received)

    for number in numbers:
        signal.signal(number, unwind)
