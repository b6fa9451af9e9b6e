"""An option's series, from the rows of a YAML list or of a CSV file."""

from collections.abc import Callable, Sequence
from datetime import date
from functools import cache
from typing import Literal

from engine.model.prices import DOLLAR
from engine.model.settings import SeriesSettings
from gateway.settings import dates, values
from gateway.settings.text import quoted
from gateway.settings.tree import Keys, Node

Row = dict[str, Node]

REQUIRED = ("expiry", "type", "strike")
SERIES_KEYS = Keys([*REQUIRED, "close"], REQUIRED)

_NO_CLOSE = frozenset({"", "-", "--", "\u2013", "\u2014", "n/a", "#n/a", "na", "nan", "none", "null", "\\n"})
_TYPES: tuple[Literal["call", "put"], ...] = ("call", "put")
_TYPE: Callable[[str], Literal["call", "put"]] = values.one_of(
    _TYPES, {"c": "call", "calls": "call", "p": "put", "puts": "put"}
)


def read_series(
    root: str, rows: Sequence[Row], mark_of: Callable[[str], str | None]
) -> tuple[SeriesSettings, ...]:
    """`mark_of` gives a price's decimal mark, or None if the file does not show it."""
    orders = dates.shared_orders(row["expiry"].text for row in rows)

    # A chain repeats a few expiries and strikes many times.
    @cache
    def expiry(text: str) -> date:
        day = dates.day(text, orders)
        if not 2000 <= day.year <= 2099:
            raise ValueError(f"{day} does not fit an OCC symbol, whose years are 2000 to 2099")
        return day

    @cache
    def strike(text: str) -> int:
        price = values.price(text, mark_of(text))
        if price % 10:
            raise ValueError(
                f"{quoted(text)} does not fit an OCC symbol, whose strike has at most 3 decimals"
            )
        if not 0 < price < 100_000 * DOLLAR:
            raise ValueError(f"{quoted(text)} does not fit an OCC symbol, whose strike is 0.001 to 99999.999")
        return price

    @cache
    def close(text: str) -> int | None:
        # Price lists show a series that has never traded as 0.
        return None if text.lower() in _NO_CLOSE else values.price(text, mark_of(text)) or None

    found: dict[tuple[date, str, int], tuple[SeriesSettings, Node]] = {}
    for row in rows:
        series = SeriesSettings(
            expiry=row["expiry"].read(expiry),
            type=row["type"].read(_TYPE),
            strike=row["strike"].read(strike),
            close=row["close"].read(close) if "close" in row and not row["close"].empty else None,
        )
        key = (series.expiry, series.type, series.strike)
        if key in found:
            first = found[key][1]
            at = first.where if first.where != row["strike"].where else first.place
            row["strike"].fail(f"the series {series.symbol(root)} is repeated (first at {at}); keep one")
        found[key] = (series, row["strike"])
    return tuple(series for series, _ in found.values())
