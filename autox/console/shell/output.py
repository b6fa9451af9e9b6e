"""Tables and lines for a terminal. Members' text cannot move the cursor or be taken for markup."""

import sys
from collections.abc import Iterable, Sequence
from datetime import datetime
from zoneinfo import ZoneInfo

from gateway.system.streams import printable

_MOST_WRAPPED = 300  # rows; fitting thousands to the terminal takes seconds


def safe(value: object) -> str:
    return "" if value is None else printable(str(value))


def say(*words: object) -> None:
    print(*map(safe, words))


def table(headings: Sequence[str], rows: Iterable[Sequence[object]], empty: str = "") -> None:
    """A heading that starts with ">" is over numbers. In a pipe, a row is one line however long."""
    numbers = [heading.startswith(">") for heading in headings]
    lines = [[heading.removeprefix(">") for heading in headings], *([*map(safe, row)] for row in rows)]
    if len(lines) == 1:
        if empty:
            say(empty)
    elif sys.stdout.isatty() and len(lines) <= _MOST_WRAPPED:
        from rich.console import Console
        from rich.table import Table
        from rich.text import Text

        drawn = Table(box=None, pad_edge=False, header_style="bold")
        for heading, number in zip(lines[0], numbers, strict=True):
            drawn.add_column(Text(heading), justify="right" if number else "left", overflow="fold")
        for line in lines[1:]:
            drawn.add_row(*map(Text, line))
        Console().print(drawn)
    else:
        widths = [max(map(len, column)) for column in zip(*lines, strict=True)]
        form = "  ".join(f"{{:{'>' * number}{width}}}" for number, width in zip(numbers, widths, strict=True))
        print("\n".join(form.format(*line).rstrip() for line in lines))


def clock(time_ms: int, zone: str) -> str:
    return f"{datetime.fromtimestamp(time_ms // 1000, ZoneInfo(zone)):%H:%M:%S}.{time_ms % 1000:03d}"
