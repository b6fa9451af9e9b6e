"""Tables and lines for a terminal. Members' text cannot move the cursor or be taken for markup."""

import sys
from collections.abc import Iterable, Sequence
from datetime import datetime
from zoneinfo import ZoneInfo

from rich.console import Console
from rich.table import Table
from rich.text import Text


def safe(value: object) -> str:
    text = "" if value is None else str(value)
    return "".join(one if one.isprintable() else one.encode("unicode_escape").decode() for one in text)


def say(*words: object) -> None:
    print(*map(safe, words))


def table(headings: Sequence[str], rows: Iterable[Sequence[object]], empty: str = "") -> None:
    """A heading that starts with ">" is over numbers."""
    drawn = Table(box=None, pad_edge=False, header_style="bold")
    for heading in headings:
        number = heading.startswith(">")
        drawn.add_column(
            Text(heading.removeprefix(">")), justify="right" if number else "left", overflow="fold"
        )
    for row in rows:
        drawn.add_row(*(Text(safe(cell)) for cell in row))
    if not drawn.row_count:
        if empty:
            say(empty)
        return
    # In a pipe, a row is one line however long.
    console = Console(width=None if sys.stdout.isatty() else 10_000)
    with console.capture() as captured:
        console.print(drawn)
    print("\n".join(line.rstrip() for line in captured.get().splitlines()))


def clock(time_ms: int, zone: str) -> str:
    return f"{datetime.fromtimestamp(time_ms // 1000, ZoneInfo(zone)):%H:%M:%S}.{time_ms % 1000:03d}"
