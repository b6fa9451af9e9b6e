"""Work that may be long. It yields after each series or order, and can be left there for a while."""

from collections import deque
from collections.abc import Collection, Iterator
from dataclasses import dataclass

Work = Iterator[None]


def finish(work: Work) -> None:
    deque(work, 0)


@dataclass(slots=True)
class Unfinished:
    """A command between two of its steps. No snapshot can hold it: the journal brings it back."""

    work: Work
    done: int  # how many series and orders
    aside: dict[str, object]  # the market's fields that last only for a command
    busy: Collection[str] | None  # as in `Market`
    linked: frozenset[str]  # the options that a one-cancels-the-other unit ties to another
