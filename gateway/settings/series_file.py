"""A series list as a spreadsheet saves it."""

import csv
import io
import re
from collections.abc import Iterator
from pathlib import Path

from engine.settings import SeriesSettings
from gateway.settings import values
from gateway.settings.model import SettingsError
from gateway.settings.series import REQUIRED, Row, read_series
from gateway.settings.text import nearest, quoted, read_text
from gateway.settings.tree import Node

HEADINGS = {
    "expiry": ("expiry", "expiry date", "expiration", "expiration date", "maturity", "maturity date"),
    "type": ("type", "option type", "put/call", "call/put", "put or call", "right"),
    "strike": ("strike", "strike price", "exercise price"),
    "close": ("close", "closing price", "close price", "previous close", "prev close"),
    "option": ("option", "root"),
}
_DELIMITERS = ",;\t|"


def _letters(heading: str) -> str:
    return re.sub(r"\(.*\)|[^a-z0-9]", "", heading.lower())


_COLUMNS = {_letters(heading): column for column, headings in HEADINGS.items() for heading in headings}


def load_series(path: Path, root: str) -> tuple[SeriesSettings, ...]:
    text = read_text(path)
    delimiter, header_line, header = _find_header(text, path)
    columns = _columns(header, f"{path}:{header_line}")
    width = max(n for n, heading in enumerate(header, 1) if heading)
    rows: list[Row] = []
    for line, cells in _records(text, delimiter, path):
        if line <= header_line or not any(cells) or cells[0].startswith("#") or cells == header:
            continue
        where = f"{path}:{line}"
        # An unquoted decimal comma would otherwise turn 22,5 into a strike of 22 and a close of 5.
        if any(cells[width:]):
            raise SettingsError(
                f"{where}: more cells than the header has; put quotes around a value with {delimiter!r} in it"
            )
        cells += [""] * (len(header) - len(cells))
        row = {column: Node(cells[n] or None, where, column) for column, n in columns.items()}
        if "option" not in row or row["option"].read(values.root) == root:
            rows.append(row)
    if not rows:
        raise SettingsError(f"{path}: no series of {root} below the header on line {header_line}")
    mark = _decimal_mark(rows, delimiter)
    return read_series(root, rows, lambda _: mark)


def _records(text: str, delimiter: str, path: Path) -> Iterator[tuple[int, list[str]]]:
    reader = csv.reader(io.StringIO(text), delimiter=delimiter, skipinitialspace=True)
    line = 1
    try:
        for cells in reader:
            yield line, [_plain(cell) for cell in cells]
            line = reader.line_num + 1
    except csv.Error as error:
        raise SettingsError(f"{path}:{line}: not valid CSV: {error}") from None


def _plain(cell: str) -> str:
    """Without the marks that make a spreadsheet keep a cell as text."""
    cell = cell.strip()
    return cell[2:-1] if cell.startswith('="') and cell.endswith('"') else cell.strip("'")


def _find_header(text: str, path: Path) -> tuple[str, int, list[str]]:
    """The delimiter and the row that name the most columns. What lies above that row is a title."""
    best: tuple[str, int, list[str]] | None = None
    most = 1
    start = "\n".join(text.split("\n", 100)[:100])
    for delimiter in _DELIMITERS:
        for line, cells in _records(start, delimiter, path):
            if (named := len({_COLUMNS.get(_letters(cell)) for cell in cells} & set(REQUIRED))) > most:
                best, most = (delimiter, line, cells), named
    if best is None:
        raise SettingsError(f"{path}: no header row; it needs the columns expiry, type and strike")
    return best


def _columns(header: list[str], where: str) -> dict[str, int]:
    columns: dict[str, int] = {}
    others = []
    for n, heading in enumerate(header):
        column = _COLUMNS.get(_letters(heading))
        if column in columns:
            raise SettingsError(f"{where}: columns {columns[column] + 1} and {n + 1} are both {column}")
        if column:
            columns[column] = n
        else:
            others.append(heading)
    # Other columns are the user's own, unless one looks like a column that is missing.
    absent = [heading for column in HEADINGS if column not in columns for heading in HEADINGS[column]]
    for heading in others:
        if close := nearest(heading, absent):
            raise SettingsError(f"{where}: unknown column {quoted(heading)}; did you mean {close}?")
    for column in REQUIRED:
        if column not in columns:
            raise SettingsError(f"{where}: the header has no {column} column")
    return columns


def _decimal_mark(rows: list[Row], delimiter: str) -> str | None:
    """The mark that the prices show, which tells whether 1.250 or 1,250 is a thousand and more."""
    prices = {row[column].value or "" for row in rows for column in ("strike", "close") if column in row}
    shown = set()
    for price in prices:
        if len(found := values.readings(values.bare_price(price))) == 1:
            shown |= set(found)
    if len(shown) == 1:
        return shown.pop()
    # Where a decimal comma is the custom, commas do not separate cells.
    return "." if delimiter == "," and not any("," in price for price in prices) else None
