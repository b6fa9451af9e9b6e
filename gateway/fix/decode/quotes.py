"""Mass quotes and their cancellation."""

from collections.abc import Iterator

from engine.model.commands import CancelQuotes, MassQuote, QuoteEntry
from gateway.fix.decode.quote_columns import alike_entries
from gateway.fix.fields import (
    MISSING,
    Fields,
    Malformed,
    Pairs,
    Unreadable,
    chunks,
    entry_fields,
    fields_of,
    label,
    pairs_of,
    price_in,
    required,
    size_in,
    unsupported,
)
from gateway.fix.instruments import series_in

_READ = ("55", "132", "133", "134", "135")


def mass_quote(text: str, member: str) -> MassQuote:
    head, *sets = text.split("\x01302=")
    if sets and text.isascii() and head.endswith(f"\x01296={len(sets)}") and (entries := alike_entries(sets)):
        return MassQuote(member, required(fields_of(head + "\x01"), "117"), entries)
    pairs = pairs_of(text)
    entries = [_entry(fields) for _, fields in entries_by_set(pairs)]
    if not entries:
        raise Malformed("295", MISSING, f"{label('295')} is missing: the mass quote has no entries")
    return MassQuote(member, required(dict(pairs), "117"), entries)


def entries_by_set(pairs: Pairs) -> Iterator[tuple[Fields, Fields]]:
    """Each entry with its quote set."""
    for quote_set in chunks(pairs, "296", "302"):
        entries = chunks(quote_set, "295", "299")
        set_fields = dict(quote_set[: len(quote_set) - sum(map(len, entries))])
        if "295" not in set_fields and any(tag == "299" for tag, _ in quote_set):
            raise Malformed("295", MISSING, f"{label('295')} is missing")
        for entry in entries:
            fields = entry_fields(entry, _READ)
            if "55" not in fields and "311" in set_fields:
                fields["55"] = set_fields["311"]
            yield set_fields, fields


def _entry(fields: Fields) -> QuoteEntry:
    entry_id = required(fields, "299")
    try:
        return QuoteEntry(
            entry_id, series_in(fields)[0], *_side(fields, "132", "134"), *_side(fields, "133", "135")
        )
    except Unreadable as error:
        return QuoteEntry(entry_id, "", 0, 0, 0, 0, error.reason, error.text)
    except Malformed as error:
        return QuoteEntry(entry_id, "", 0, 0, 0, 0, "unknown_series", error.text)


def _side(fields: Fields, price_tag: str, size_tag: str) -> tuple[int, int]:
    size = size_in(fields, size_tag) if size_tag in fields else 0
    try:
        return price_in(fields, price_tag), size
    except Unreadable:
        if size:
            raise
        return 0, 0  # a side that is withdrawn needs no price


def quote_cancel(text: str, member: str) -> CancelQuotes:
    pairs = pairs_of(text)
    fields = dict(pairs)
    quote_id, scope = fields.get("117", ""), required(fields, "298")
    if scope in ("2", "4"):  # every series is of the one security type
        return CancelQuotes(member, quote_id)
    if scope not in ("1", "3"):
        raise unsupported(fields, "298", ["1", "3", "4"])
    underlyings = tuple(value for tag, value in pairs if tag == "311" and value)
    if scope == "3" and underlyings:
        return CancelQuotes(member, quote_id, underlyings)
    targets = tuple(series_in(dict(reversed(entry)))[0] for entry in chunks(pairs, "295", "55"))
    if not targets:
        raise Malformed("295", MISSING, f"{label('295')} is missing: name what to cancel")
    return CancelQuotes(member, quote_id, targets)
