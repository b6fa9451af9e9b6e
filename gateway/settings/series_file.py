"""A series list as a spreadsheet saves it."""

import csv
import io
import re
from collections.abc import Iterator
from difflib import get_close_matches
from pathlib import Path

from engine.model.settings import SeriesSettings
from gateway.settings import values
from gateway.settings.model import SettingsError
from gateway.settings.series import REQUIRED, Row, read_series
from gateway.settings.text import quoted, read_text
from gateway.settings.tree import Node

HEADINGS = {
    "expiry": ("expiry", "expiry date", "expiration", "expiration date", "maturity", "maturity date"),
    "type": ("type", "option type", "put/call", "call/put", "put or call", "right"),
    "strike": ("strike", "strike price", "exercise price"),
    "close": ("close", "closing price", "close price", "previous close", "prev close"),
    "option": ("option", "root"),
}
_MAY_BE_OPTION = ("symbol", "ticker", "underlying", "class")
_DELIMITERS = ",;\t|"
_SPREADSHEET_ERROR = re.compile(r"#N/A|#[A-Z/0]+[!?]|##+")


def _letters(heading: str) -> str:
    return re.sub(r"\(.*\)|[^a-z0-9]", "", heading.lower())


_COLUMNS = {_letters(heading): column for column, headings in HEADINGS.items() for heading in headings}


def load_series(path: Path, root: str) -> tuple[SeriesSettings, ...]:
    text = read_text(path)
    delimiter, header_line, header = _find_header(text, path)
    columns = _columns(header, f"{path}:{header_line}")
    records = {
        line: cells + [""] * (len(header) - len(cells))
        for line, cells in _records(text, delimiter, path)
        if line > header_line and any(cells) and cells != header and not _is_comment(cells)
    }
    for n, heading in enumerate(header):
        # These headings may be over OCC symbols or stocks, so they count only where they name this option.
        if _letters(heading) in _MAY_BE_OPTION and any(row[n].upper() == root for row in records.values()):
            columns.setdefault("option", n)
    rows: list[Row] = []
    for line, cells in records.items():
        where = f"{path}:{line}"
        if _overflows(cells, header, columns["strike"], delimiter):
            raise SettingsError(
                f"{where}: more cells than the header has; put quotes around a value with {delimiter!r} in it"
            )
        row = {column: Node(cells[n] or None, where, column) for column, n in columns.items()}
        if "option" not in row or row["option"].read(values.root) == root:
            rows.append(row)
    if not rows:
        raise SettingsError(f"{path}: no series of {root} below the header on line {header_line}")
    mark = _decimal_mark(rows, delimiter)
    return read_series(root, rows, lambda _: mark)


def _is_comment(cells: list[str]) -> bool:
    return cells[0].startswith("#") and not (_SPREADSHEET_ERROR.fullmatch(cells[0]) and any(cells[1:]))


def _overflows(cells: list[str], header: list[str], strike: int, delimiter: str) -> bool:
    """An unquoted decimal comma would turn 22,5 into a strike of 22 and a close of 5."""
    last = max(n for n, heading in enumerate(header) if heading)
    split = delimiter == "," and all(cell.isdigit() for cell in cells[strike : strike + 2])
    return any(cells[last + 1 :]) or (split and len(cells) > len(header))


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
    for column in HEADINGS:
        if column in columns:
            continue
        for heading in others:
            if _resembles(heading, column):
                raise SettingsError(f"{where}: unknown column {quoted(heading)}; did you mean {column}?")
        if column in REQUIRED:
            raise SettingsError(f"{where}: the header has no {column} column")
    return columns


def _resembles(heading: str, column: str) -> bool:
    letters = _letters(heading)
    if column == "close" and "clos" in letters:
        return True
    alike = [other for other in map(_letters, HEADINGS[column]) if abs(len(other) - len(letters)) <= 1]
    return bool(get_close_matches(letters, alike, cutoff=0.75))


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
