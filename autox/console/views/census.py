"""Every series by its state and its strike. It is made and kept up on the views' thread, without the lock,
so a large market pays nothing for it until someone looks."""

from collections import Counter, defaultdict
from functools import cached_property
from operator import attrgetter
from typing import NamedTuple

from engine.model.market import Series
from engine.model.terms import SeriesState

_OCC_SUFFIX = 15  # what follows the option's name in a symbol


class Strike(NamedTuple):
    """A row of the chain."""

    option: str
    expiry: str
    strike: int
    call: str  # a symbol, or empty
    put: str


class Census:
    def __init__(self, listed: list[Series]) -> None:
        self._listed = listed
        self.states = {one.symbol: one.state for one in listed}
        self.by_option: defaultdict[str, Counter[SeriesState]] = defaultdict(Counter)
        for symbol, state in self.states.items():
            self.by_option[symbol[:-_OCC_SUFFIX]][state] += 1
        self.total = Counter(self.states.values())
        shut = (one for one in listed if self.states[one.symbol] == "rotation")
        self.in_rotation = {one.symbol: None for one in sorted(shut, key=attrgetter("rotation_at", "turn"))}

    def move(self, symbol: str, state: SeriesState) -> None:
        for counts in (self.total, self.by_option[symbol[:-_OCC_SUFFIX]]):
            counts[self.states[symbol]] -= 1
            counts[state] += 1
        self.states[symbol] = state
        if state == "rotation":
            self.in_rotation[symbol] = None
        else:
            self.in_rotation.pop(symbol, None)

    @cached_property
    def strikes(self) -> dict[str, list[Strike]]:
        """Each option's rows, in order."""
        found: dict[str, dict[tuple[str, int], dict[str, str]]] = {}
        for one in self._listed:
            rows = found.setdefault(one.option.name, {})
            terms = one.settings
            rows.setdefault((str(terms.expiry), terms.strike), {})[terms.type] = one.symbol
        return {
            name: [
                Strike(name, *key, rows[key].get("call", ""), rows[key].get("put", ""))
                for key in sorted(rows)
            ]
            for name, rows in found.items()
        }
