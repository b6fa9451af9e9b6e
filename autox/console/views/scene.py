"""What every view starts from: the venue, the request's parameters, and the way that values are written."""

import re
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from functools import cached_property, lru_cache
from typing import Any, NamedTuple

from starlette.exceptions import HTTPException

from autox.console.watcher import Watcher
from engine.model.market import Market
from engine.model.prices import NO_BID, NO_OFFER, dollars
from gateway.text import series_names
from gateway.venue.venue import Venue

Json = dict[str, Any]

_LONGEST_TEXT = 200
_LOCK_WAIT_S = 5


class Strike(NamedTuple):
    """A row of the chain."""

    option: str
    expiry: str
    strike: int
    call: str  # a symbol, or empty
    put: str


class Scene:
    def __init__(self, venue: Venue, watcher: Watcher) -> None:
        self.venue = venue
        self.watcher = watcher

    @contextmanager
    def market(self) -> Iterator[Market]:
        sequencer = self.venue.sequencer
        if not sequencer.lock.acquire(timeout=_LOCK_WAIT_S):
            raise HTTPException(503, "the venue is busy with one long command: try again")
        try:
            yield sequencer.market
        finally:
            sequencer.lock.release()

    def symbol(self, name: str) -> str:
        """The OCC symbol of a listed series, from that symbol or from a name such as XYZ 50 call."""
        try:
            symbol = series_names.with_symbol(name, self._symbols).replace(" ", "").upper()
        except ValueError as error:
            raise HTTPException(404, str(error)) from None
        if symbol not in self._symbols:
            raise HTTPException(
                404, f"unknown series {name}: give an OCC symbol, or a name such as XYZ 50 call"
            )
        return symbol

    @cached_property
    def _symbols(self) -> frozenset[str]:
        return frozenset(self.watcher.states)

    @cached_property
    def strikes(self) -> dict[str, list[Strike]]:
        """Each option's rows, in order. What is listed does not change while the venue runs."""
        with self.market() as market:
            listed = list(market.series.values())
        found: dict[str, dict[tuple[str, int], dict[str, str]]] = {}
        for one in listed:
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


class Query:
    def __init__(self, values: Mapping[str, str]) -> None:
        self.values = values

    def text(self, name: str) -> str:
        value = self.values.get(name, "")
        if len(value) > _LONGEST_TEXT or "\0" in value:
            raise HTTPException(400, f"{name} must be text of at most {_LONGEST_TEXT} characters")
        return value

    def needed(self, name: str) -> str:
        if not self.text(name):
            raise HTTPException(400, f"the parameter {name} is missing")
        return self.text(name)

    def number(self, name: str, default: int, least: int = 0, most: int = 10**12) -> int:
        value = self.text(name) or str(default)
        if not re.fullmatch(r"[0-9]{1,13}", value) or not least <= int(value) <= most:
            raise HTTPException(400, f"{name} must be a whole number from {least} to {most}, not {value!r}")
        return int(value)

    def limit(self, default: int, most: int = 200) -> int:
        return self.number("limit", default, 1, most)

    def flag(self, name: str) -> bool:
        return bool(self.number(name, 0, 0, 1))


@lru_cache(maxsize=4096)
def price(value: int | None) -> str | None:
    """Prices go out as text, so that they stay exact."""
    return None if value is None else dollars(value)


def best(value: int) -> str | None:
    """The price of a side that may be empty."""
    return None if value in (NO_BID, NO_OFFER) else price(value)


def check_option(scene: Scene, name: str) -> None:
    if name and name not in scene.watcher.census_by_option:
        raise HTTPException(404, f"unknown option {name}")
