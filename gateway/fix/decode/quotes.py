"""Mass quotes and their cancellation."""

import re
from collections.abc import Iterator

from engine.commands import CancelQuotes, MassQuote, QuoteEntry
from gateway.fix.fields import (
    MISSING,
    PRICES,
    SIZES,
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
from gateway.fix.instruments import NAMED, series_in

# The entry that quoters send by the thousand, in the order that QuickFIX gives its fields.
_PLAIN_ENTRY = re.compile(
    r"\x01299=([^\x01]{1,256})\x01(55=[^\x01]+(?:\x01(?:461|167|20[0125]|541)=[^\x01]+)*?)"
    r"\x01132=([^\x01]+)\x01133=([^\x01]+)\x01134=([^\x01]+)\x01135=([^\x01]+)(?=\x01(?:299|302|10|537|581|660)=|\x01$)"
)
_READ = ("55", "132", "133", "134", "135")


def mass_quote(text: str, member: str) -> MassQuote:
    head, *sets = text.split("\x01302=")
    entries = _plain_entries(head, sets) if text.isascii() else None
    if entries is not None:
        return MassQuote(member, required(fields_of(head + "\x01"), "117"), entries)
    pairs = pairs_of(text)
    entries = [_entry(fields) for _, fields in entries_by_set(pairs)]
    if not entries:
        raise Malformed("295", MISSING, f"{label('295')} is missing: the mass quote has no entries")
    return MassQuote(member, required(dict(pairs), "117"), entries)


def _plain_entries(head: str, sets: list[str]) -> list[QuoteEntry] | None:
    """None unless every entry is plain and sound. The careful reading then says what is wrong."""
    if not sets or not head.endswith(f"\x01296={len(sets)}"):
        return None
    entries: list[QuoteEntry] = []
    for text in sets:
        found = _PLAIN_ENTRY.findall(text + "\x01")
        if not found or f"\x01295={len(found)}\x01299=" not in text or text.count("\x01299=") != len(found):
            return None
        try:
            entries += [
                QuoteEntry(
                    entry_id, NAMED[named][0], PRICES[bid], SIZES[bid_size], PRICES[offer], SIZES[offer_size]
                )
                for entry_id, named, bid, offer, bid_size, offer_size in found
            ]
        except (ValueError, Unreadable, Malformed):
            return None
    return entries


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
