"""The standard streams of a server, which may be closed or never read. Neither may stop the market."""

import logging
import os
import select
import sys
from contextlib import suppress

_STDERR = 2


def reopen_closed() -> None:
    """Or the next file opened, perhaps the journal, would take the closed descriptor's place."""
    for descriptor, name in enumerate(("stdin", "stdout", "stderr")):
        if getattr(sys, name) is None:
            os.dup2(os.open(os.devnull, os.O_RDWR), descriptor)
            os.set_inheritable(descriptor, True)
            setattr(sys, name, os.fdopen(descriptor, "w" if descriptor else "r", closefd=False))


def printable(text: str) -> str:
    """Members' text stays text: a newline, an escape code or the like is spelt out, as in `\\x1b`."""
    if text.isprintable():
        return text
    return "".join(each if each.isprintable() else ascii(each)[1:-1] for each in text)


def write_line(text: str, descriptor: int = _STDERR, wait_s: float = 0) -> bool:
    """False if the reader has gone, or is too far behind to take all of it."""
    data = printable(text).encode() + b"\n"
    with suppress(OSError):
        # A pipe that says it has room has at least this much.
        while data and select.select([], [descriptor], [], wait_s)[1]:
            data = data[os.write(descriptor, data[: select.PIPE_BUF]) :]
    return not data


class LogHandler(logging.Handler):
    """Drops lines, and says so later, when nobody reads standard error.

    A record is one line. A traceback's lines are indented, so that none can pass for a record.
    """

    _dropped = 0

    def emit(self, record: logging.LogRecord) -> None:
        record.msg, record.args = printable(record.getMessage()), None
        line, *traceback = self.format(record).split("\n")
        note = f" ({self._dropped} earlier lines left out)" if self._dropped else ""
        written = write_line(line + note) and all(write_line(f"  {each}") for each in traceback)
        self._dropped = 0 if written else self._dropped + 1
