"""Which column holds what, judged by the headings and by the first cells under them."""

from collections import Counter
from collections.abc import Callable, Collection
from typing import Literal, NamedTuple, NoReturn

from gateway.settings import dates, series, values
from gateway.settings.chains import headings
from gateway.settings.chains.symbols import is_ticker, name_in, split_symbol
from gateway.settings.chains.table import Table
from gateway.settings.model import SettingsError
from gateway.settings.text import quoted

# What the names of the rows are: options' roots, stocks' tickers, or perhaps neither.
Naming = Literal["root", "stock", "doubtful"]


def _is_price(cell: str) -> bool:
    return bool(values.readings(values.bare_price(cell)))


_FITS: dict[str, Callable[[str], object]] = {
    "expiry": lambda cell: dates.readings(series.without_time(cell)),
    "type": series.is_type,
    "strike": _is_price,
    "close": _is_price,
    "option": is_ticker,
    "symbol": split_symbol,
}


class Side(NamedTuple):
    """One series in each row. A chain with calls beside puts has two."""

    type: str  # empty if the cells say
    columns: dict[str, int]


class Layout:
    def __init__(self, table: Table, roots: Collection[str]) -> None:
        """`roots` are those that are looked for, which helps to choose among columns of tickers."""
        self._table = table
        self._roots = roots
        self._symbols = [n for n in range(len(table.header)) if self._holds_symbols(n)]
        self.naming: Naming = "root"
        self.close_is_loose = False
        self.sides = [Side(kind, self._columns(names, kind)) for kind, names in self._sides().items()]

    def _fail(self, cause: str) -> NoReturn:
        raise SettingsError(f"{self._table.path}:{self._table.line}: {cause}")

    def _cells(self, n: int) -> list[str]:
        return [cell for cell in self._table.sample(n) if not series.is_blank(cell)]

    def _fits(self, n: int, column: str) -> bool:
        cells = self._cells(n)
        return 2 * sum(bool(_FITS[column](cell)) for cell in cells) >= len(cells) > 0

    def _holds_symbols(self, n: int) -> bool:
        """One symbol all the way down is some other series, such as a hedge."""
        cells = self._cells(n)
        is_constant = (
            len(cells) > 1 and len(set(cells)) == 1 and len(self._table.header) > len(series.REQUIRED)
        )
        return self._fits(n, "symbol") and not is_constant

    def _sides(self) -> dict[str, dict[int, str]]:
        """Each side's columns, with their headings."""
        header = dict(enumerate(self._table.header))
        types = [n for n, name in header.items() if headings.rank(name, "type") is not None]
        shown = {n: kind for n in (*self._symbols, *types) if (kind := self._only_type(n))}
        if len(set(shown.values())) < 2:
            if any(self._fits(n, "type") for n in types) or self._symbols:
                return {"": header}
            shown = {}
        named = {n: headings.side_of(name) for n, name in header.items()}
        marks = {n: kind for n, (kind, _) in named.items() if kind} | shown
        counts = Counter(headings.letters(name) for name in header.values())
        twice = [n for n, name in header.items() if name and counts[headings.letters(name)] == 2]
        if len(set(marks.values())) == 2:
            first = marks[min(marks)]
        elif self._is_mirrored(twice) and not any(headings.rank(header[n], "type") == 0 for n in types):
            above = self._table.above.lower()
            first = "put" if -1 < above.find("put") < above.find("call") else "call"
        else:
            return {"": header}
        second = "put" if first == "call" else "call"
        boundary = min((n for n, kind in marks.items() if kind == second), default=len(header))
        sides: dict[str, dict[int, str]] = {"call": {}, "put": {}}
        seen = set()
        for n, (_, name) in named.items():
            owner = marks.get(n)
            if not owner and n in twice:
                owner = second if headings.letters(name) in seen else first
            elif not owner and headings.rank(name, "close") is not None:
                owner = (second if n > boundary else first) if shown else "neither"
            seen.add(headings.letters(name))
            for kind, columns in sides.items():
                if owner in (None, kind):
                    columns[n] = name
        return sides

    def _is_mirrored(self, twice: list[int]) -> bool:
        """Whether the headings that come twice lie on both sides of the strike."""
        strikes = [n for n, name in enumerate(self._table.header) if headings.rank(name, "strike") == 0]
        return bool(twice) and any(twice[0] < n < twice[-1] for n in strikes)

    def _only_type(self, n: int) -> str | None:
        cells = [parts[2] if (parts := split_symbol(cell)) else cell for cell in self._cells(n)]
        kinds = {series.TYPE(cell) if series.is_type(cell) else None for cell in cells}
        return kinds.pop() if len(kinds) == 1 else None

    def _columns(self, names: dict[int, str], side: str) -> dict[str, int]:
        columns = {"symbol": own[0]} if (own := [n for n in self._symbols if n in names]) else {}
        given = ({*series.REQUIRED, "option"} if columns else set()) | ({"type"} if side else set())
        names = {n: name for n, name in names.items() if n not in self._symbols}
        for column in headings.HEADINGS:
            ranks = {
                n: rank for n, name in names.items() if (rank := headings.rank(name, column)) is not None
            }
            found = (
                self._name(ranks, bool(given & {column}))
                if column == "option"
                else self._best(column, ranks, column in given)
            )
            if found is not None:
                columns[column] = found
                del names[found]
        # Other columns are the user's own, unless one looks like a column that is missing.
        for column in headings.HEADINGS:
            if column in columns or column in given:
                continue
            for n, name in names.items():
                known = any(headings.rank(name, other) is not None for other in headings.HEADINGS)
                if (
                    not known
                    and headings.resembles(name, column)
                    and (self._fits(n, column) or not self._cells(n))
                ):
                    self._fail(f"unknown column {quoted(name)}; did you mean {column}?")
            if column in series.REQUIRED:
                self._fail(f"the header has no {column} column, and no column holds OCC symbols")
        return columns

    def _best(self, column: str, ranks: dict[int, int], given: bool) -> int | None:
        """`given` says that the symbol or the side would do in place of this column."""
        # An export with both is of a finished day, whose own close is the one that the next day needs.
        merit = {n: (rank, "prev" in self._table.header[n].lower()) for n, rank in ranks.items()}
        candidates = (
            [n for n in ranks if self._fits(n, column)]
            or [n for n in ranks if not ranks[n] and not given]  # reading it will say what is wrong
            or [n for n in ranks if column == "close"]  # and so will this, in a note
        )
        if not candidates:
            return None
        best = min(candidates, key=merit.__getitem__)
        rivals = [n for n in candidates if merit[n] == merit[best] and self._cells(n) != self._cells(best)]
        if column == "close" and ranks[best]:
            self.close_is_loose = True
            return None if rivals else best
        if rivals and not given:
            self._fail(f"columns {best + 1} and {rivals[0] + 1} are both {column}")
        return None if rivals else best

    def _name(self, ranks: dict[int, int], by_symbol: bool) -> int | None:
        """The column that says whose row it is, where its symbol does not."""
        stocks = headings.rank("class", "option") or 0  # from here on, a heading may be over stocks

        def doubt(n: int) -> tuple[int, ...]:
            ours = any(name_in(cell) in self._roots for cell in self._cells(n))
            return ranks[n] > 0, not (ours or self._fits(n, "option")), ranks[n] >= stocks, not ours, ranks[n]

        best = min((n for n in ranks if not ranks[n] or self._cells(n)), key=doubt, default=None)
        if best is not None and ranks[best] and not by_symbol:
            kind: Naming = "stock" if ranks[best] >= stocks else "root"
            # Under these two headings, single letters are flags.
            flags = (
                headings.letters(self._table.header[best]) in ("class", "stock")
                and max(map(len, self._cells(best))) == 1
            )
            self.naming = kind if self._fits(best, "option") and not flags else "doubtful"
        return best
