"""The series of every option in one file."""

from collections import defaultdict
from collections.abc import Callable, Collection, Iterator
from datetime import date
from functools import cache
from operator import itemgetter
from pathlib import Path
from typing import Any, NoReturn, TypeVar

from engine.model.settings import SeriesSettings
from gateway.settings import dates, series, values
from gateway.settings.chains.layout import Layout
from gateway.settings.chains.symbols import is_opra_code, name_in, split_symbol
from gateway.settings.chains.table import Table, plain
from gateway.settings.model import SettingsError
from gateway.settings.text import few, quoted

T = TypeVar("T")
Written = tuple[str, str]  # a cell, and the same part of the row's symbol. Either may be empty.

_WIDTH = 5  # a row is kept as its line, expiry, type, strike and close, end to end with its option's others


class Chain:
    """Cells are read only once the whole file has shown its order of dates and its decimal mark.

    A chain repeats a few expiries and strikes many times, so each distinct cell is kept, and read, once.
    """

    def __init__(self, path: Path, roots: Collection[str] = (), skip: Collection[str] = ()) -> None:
        """`roots` are the market's options. The rows of those in `skip` will not be asked for."""
        self._path = path
        self._table = Table(path)
        self._layout = Layout(self._table, roots)
        self._notes: dict[str, str] = {}
        self._rows: dict[str, list[Any]] = defaultdict(list)
        expiries, prices = self._gather(skip)
        self._untaken = set(self._rows) - {"", *skip}
        self._names: dict[str, list[str]] = defaultdict(list)
        for name in filter(None, self._rows):
            for spelling in {name, name.replace(".", ""), name.partition(".")[0]}:
                self._names[spelling].append(name)

        orders = dates.shared_orders(expiries)
        self._mark = _decimal_mark(prices, self._table.delimiter)
        self._expiry = self._reader("expiry", lambda text: series.expiry(text, orders), _symbol_expiry)
        self._type = self._reader("type", series.TYPE, series.TYPE)
        self._strike = self._reader("strike", lambda text: series.strike(text, self._mark), _symbol_strike)
        self._close = cache(self._read_close)

    def roots(self) -> list[str]:
        """Empty if the file does not say whose series these are."""
        names = () if self._layout.naming == "doubtful" else filter(None, self._rows)
        return list(dict.fromkeys(name.replace(".", "") for name in names))

    def series(self, root: str, underlying: str = "") -> tuple[SeriesSettings, ...]:
        names = self._names_of(root, underlying)
        if not names:
            listed = f", which lists {few(self.roots())}" if self.roots() else ""
            raise SettingsError(f"{self._path}: no series of {root} in this file{listed}")
        self._untaken.difference_update(names)
        if "" in self._rows and "" not in names:
            if len(self._rows) > 2:
                self._fail(self._rows[""][0], "the file lists several options, and this row names none")
            names = [*names, ""]
        rows = self._rows[names[0]]
        if len(names) > 1:
            rows = [
                part
                for row in sorted(row for name in names for row in _each(self._rows[name]))
                for part in row
            ]
        found = self._read(rows)
        if repeat := series.first_repeat(found):
            first, again = (rows[n * _WIDTH] for n in repeat)
            self._fail(again, f"strike: {series.repeated(found[repeat[0]], root, f'line {first}')}")
        return found

    def notes(self) -> Iterator[str]:
        """What was passed over, or read one way of two, in the series that have been asked for."""
        if remarks := self._table.remarks:
            yield f"{self._path}: passed over as text, not series: line {few(list(map(str, remarks)))}"
        if self._untaken:
            yield f"{self._path}: the rows of {few(sorted(self._untaken))} are left out"
        yield from (f"{self._path}: {note}" for note in self._notes.values())

    def _fail(self, line: int, cause: str) -> NoReturn:
        raise SettingsError(f"{self._path}:{line}: {cause}") from None

    def _gather(self, skip: Collection[str]) -> tuple[set[str], set[str]]:
        """Files each row under its option's name. Returns the distinct dates and prices."""
        expiries: dict[Written, Written] = {}
        types: dict[Written, Written] = {}
        strikes: dict[Written, Written] = {}
        closes: dict[str, str] = {}
        wanted = ("symbol", "option", *series.REQUIRED, "close")
        sides = [
            (side, itemgetter(*(side.columns.get(one, -1) for one in wanted))) for side in self._layout.sides
        ]
        columns = self._layout.sides[0].columns
        for line, cells in self._table.rows(columns.get("strike", columns.get("symbol", 0))):
            cells.append("")  # stands in for each column that the file lacks
            for side, pick in sides:
                symbol, name, expiry, kind, strike, close = pick(cells)
                if symbol and (parts := split_symbol(symbol)):
                    name, day, letter, thousandths = parts
                else:
                    if "symbol" in side.columns:
                        if side.type and series.is_blank(plain(symbol)):
                            continue  # only the other side is listed at this strike
                        if not (expiry and strike and (kind or side.type)):
                            self._fail(
                                line, f"{quoted(symbol)} is not an OCC symbol, such as XYZ350119C00050000"
                            )
                    name, kind, day, letter, thousandths = (
                        name_in(name or symbol),
                        kind or side.type,
                        "",
                        "",
                        "",
                    )
                expiry, kind, strike = (expiry, day), (kind, letter), (strike, thousandths)
                row = (
                    line,
                    expiries.setdefault(expiry, expiry),
                    types.setdefault(kind, kind),
                    strikes.setdefault(strike, strike),
                    closes.setdefault(close, close),
                )
                rows = self._rows[name]
                if name not in skip:
                    rows += row
        prices = {*(plain(cell) for cell, _ in strikes), *map(plain, closes)}
        return {series.without_time(plain(cell)) for cell, _ in expiries}, prices

    def _names_of(self, root: str, underlying: str) -> list[str]:
        naming = self._layout.naming
        if root in self._rows:
            return [root]
        if root in self._names:
            return self._names[root]
        if naming != "root" and name_in(underlying) in self._names:
            return self._names[name_in(underlying)]
        if naming == "doubtful" or not self._names:
            return list(self._rows)
        codes = [name for name in self._rows if name[:-2] == root and naming == "stock"]
        if all(
            len(found := self._read(self._rows[name])) == 1 and is_opra_code(name, found[0]) for name in codes
        ):
            return codes
        return []

    def _read(self, rows: list[Any]) -> tuple[SeriesSettings, ...]:
        found = []
        for line, expiry, kind, strike, close in _each(rows):
            try:
                found.append(
                    SeriesSettings(
                        expiry=self._expiry(expiry),
                        type=self._type(kind),
                        strike=self._strike(strike),
                        close=self._close(close),
                    )
                )
            except ValueError as error:
                self._fail(line, str(error))
        return tuple(found)

    def _reader(
        self, column: str, of_cell: Callable[[str], T], of_symbol: Callable[[str], T]
    ) -> Callable[[Written], T]:
        """A cell goes before the symbol, since it is the cell that people edit."""

        @cache
        def read(written: Written) -> T:
            cell, part = plain(written[0]), written[1]
            try:
                if column == "strike" and part and cell.lstrip("0") == part.lstrip("0"):
                    return of_symbol(part)  # the cell is in thousandths too
                try:
                    value = of_cell(cell)
                except ValueError:
                    if part:
                        return of_symbol(part)
                    raise
                if part and value != of_symbol(part):
                    note = f"the {column} {quoted(cell)} is used, although its row's symbol has {part}"
                    self._notes.setdefault(column, note)
                return value
            except ValueError as error:
                raise ValueError(f"{column}: {error if cell or part else 'has no value'}") from None

        return read

    def _read_close(self, cell: str) -> int | None:
        try:
            return series.close(plain(cell), self._mark)
        except ValueError as error:
            if not self._layout.close_is_loose:
                raise ValueError(f"close: {error}") from None
            self._notes.setdefault("close", f"a last price gives no close: {error}")
            return None


def _each(rows: list[Any]) -> Iterator[tuple[Any, ...]]:
    return zip(*[iter(rows)] * _WIDTH, strict=True)


def _symbol_expiry(digits: str) -> date:
    return series.expiry(f"20{digits}", dates.ORDERS)


def _symbol_strike(thousandths: str) -> int:
    return int(thousandths) * 10 or series.strike("0", ".")


def _decimal_mark(prices: Collection[str], delimiter: str) -> str | None:
    """The mark that the prices show, which tells whether 1.250 or 1,250 is a thousand and more."""
    # Where a decimal comma is the custom, commas do not separate cells.
    if delimiter == "," and not any("," in price for price in prices):
        return "."
    shown = set()
    for price in prices:
        if not price.isdigit() and len(found := values.readings(values.bare_price(price))) == 1:
            shown |= set(found)
    return shown.pop() if len(shown) == 1 else None
