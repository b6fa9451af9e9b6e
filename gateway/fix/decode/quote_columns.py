"""The quick reading of a mass quote: all its entries are cut into columns.

It gives up unless every entry is sound, with its prices and sizes in the standard's order, as QuickFIX hands
them over. The careful reading then says what is wrong.
"""

import re
from collections.abc import Callable, Iterator
from itertools import repeat

from engine.model.commands import QuoteEntry
from engine.model.market import Market
from gateway.fix.decode.treatment import QUOTE_ENTRY_REFUSED
from gateway.fix.fields import DATA_TAGS, LONGEST_ID, SOH, BusinessReject, SessionReject
from gateway.fix.instruments import ANY_DAY, TAGS, is_series, naming_fields, series_in
from gateway.fix.listing import with_day
from gateway.fix.memo import Memo
from gateway.text.numbers import parse_price, parse_size
from gateway.text.tags import any_of

_Cut = tuple[list[str], list[str]]  # six cells for each entry, and the fields that are in no cell
_COUNT = re.compile("[1-9][0-9]{0,8}")
_WIDTH = 6  # an entry's id, its instrument, two prices and two sizes
_ANY = "[^\x01]++"
# A side with no price has no size, or a size of 0.
_ENTRY = re.compile(
    f"\x01(299={_ANY})\x01(55={_ANY}(?:\x01(?!13[2-5]=|299=){_ANY})*?)"
    f"(?:\x01(132={_ANY})|(?=\x0113[3-5]=))(?:\x01(133={_ANY})|)"
    f"(?(3)\x01(134={_ANY})|(?:\x01134=0(?=\x01)|))(?(4)\x01(135={_ANY})|(?:\x01135=0(?=\x01)|))"
)
_REFUSED = {
    f"{tag}=": f"(?!(?:{'|'.join(map(re.escape, values)) or '(?!)'})(?:\x01|\\Z))"
    for tag, values in QUOTE_ENTRY_REFUSED.items()
}


def _finder(*tags: str) -> re.Pattern[str]:
    """For these tags, data, a value that is refused, and a field that may be too long."""
    named = any_of(_REFUSED | {f"{tag}=": "" for tag in (*tags, *DATA_TAGS)})
    return re.compile(f"\x01(?:{named}|[^\x01]{{{LONGEST_ID}}})")


_ODD_IN_NAME = _finder("295", "302")
_ODD_IN_HEAD = _finder("295", "299", "302", *QUOTE_ENTRY_REFUSED)
_ODD_AFTER = _finder("295", "299", "302", "132", "133", "134", "135", *TAGS)


def sound_entries(text: str, sets: str, market: Market) -> list[QuoteEntry] | None:
    """`sets` is the message's NoQuoteSets."""
    start, _, rest = text.partition(f"\x01296={sets}\x01302=")
    quote_sets = (
        [rest] if sets == "1" else rest.split("\x01302=")
    )  # the last runs on to the end of the message
    if str(len(quote_sets)) == sets and rest and "\x01302=" not in start and text.isascii():
        for cut in (_by_counting, _by_pattern):
            try:
                return _entries(quote_sets, cut, market)
            except (ValueError, BusinessReject, SessionReject):
                pass
    return None


def _by_counting(entries: str, count: int) -> _Cut:
    """For the usual entry, which has just the six fields. Their tags are checked as they are read."""
    cells = entries.split(SOH, count * _WIDTH)
    return cells, [SOH + cells.pop()]


def _by_pattern(entries: str, count: int) -> _Cut:
    cells = _ENTRY.split(SOH + entries)
    others = cells[:: _WIDTH + 1]
    del cells[:: _WIDTH + 1]
    return cells, others


def _entries(quote_sets: list[str], cut: Callable[[str, int], _Cut], market: Market) -> list[QuoteEntry]:
    cells, others = list[str](), set[str]()
    for quote_set in quote_sets:
        head, _, rest = (quote_set + SOH).partition("\x01295=")
        count, _, entries = rest.partition(SOH)
        if (
            not (_COUNT.fullmatch(count) and entries.startswith("299="))
            or len(head) > LONGEST_ID
            or _ODD_IN_HEAD.search(head)
        ):
            raise ValueError
        its_cells, its_others = cut(entries, int(count))
        if len(its_cells) != int(count) * _WIDTH:
            raise ValueError
        if cells:
            cells += its_cells
        else:
            cells = its_cells
        others.update(its_others)
    column = SOH.join(cells[::_WIDTH])
    ids = _IDS[column] if len(column) < _LONGEST_KEPT else _ids(column)
    if len(ids) * _WIDTH != len(cells) or _ODD_AFTER.search("".join(others)):
        raise ValueError
    series = list(map(_SERIES.__getitem__, cells[1::_WIDTH]))
    if ANY_DAY in "".join(series):
        series = [with_day(symbol, market) for symbol in series]
    return list(map(QuoteEntry, ids, series, *[_column(values, cells[at::_WIDTH]) for at, values in _TERMS]))


def _ids(column: str) -> list[str]:
    _, *ids = (SOH + column).split("\x01299=")
    if not (ids and all(ids)) or max(map(len, ids)) > LONGEST_ID:
        raise ValueError
    return ids


def _column(values: Memo[str | None, int], column: list[str]) -> Iterator[int]:
    """Sizes, above all, are often the same throughout."""
    if column[0] == column[-1] and column.count(column[0]) == len(column):
        return repeat(values[column[0]])
    return map(values.__getitem__, column)


def _series(named: str) -> str:
    if not named.startswith("55="):
        raise ValueError
    if " " not in named and is_series(named[3:]):
        return named[3:]
    fields = naming_fields(named)
    if len(fields) <= named.count(SOH) or not all(fields.values()) or _ODD_IN_NAME.search(SOH + named):
        raise ValueError
    return series_in(fields)[0]


def _values(tag: str, parse: Callable[[str], int]) -> Memo[str | None, int]:
    """By the whole field, so that one look-up both checks the tag and reads the value."""
    return Memo(lambda field: 0 if field is None else parse(f"\x01{field}".partition(f"\x01{tag}=")[2]))


_SERIES = Memo(_series)
_IDS, _LONGEST_KEPT = Memo(_ids, most=100), 10_000  # most quoters give the same ids each time
# In the order of a QuoteEntry, each with its place among the six.
_TERMS = [
    (2, _values("132", parse_price)),
    (4, _values("134", parse_size)),
    (3, _values("133", parse_price)),
    (5, _values("135", parse_size)),
]
