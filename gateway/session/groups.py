"""The order of the fields in a repeating group, which FIX fixes and QuickFIX does not check."""

from collections.abc import Iterable, Mapping
from contextlib import suppress

import fix_spec
from fix_spec import wire
from gateway.fix.decode.bounds import is_user_defined


def out_of_order(message: bytes, msg_type: bytes, dictionary: str) -> tuple[str, int] | None:
    """The first field that is out of its place in a group, by the dictionary at that path, if any.

    It comes after the cause, in the words of QuickFIX/J's scripts.
    """
    if dictionary and (layout := fix_spec.dictionary_at(dictionary).messages.get(msg_type.decode("latin-1"))):
        with suppress(wire.BrokenField):
            return _first_misplaced((tag for tag, _ in wire.split(message)), layout.groups)
    return None


def _first_misplaced(tags: Iterable[int], groups: Mapping[int, tuple[int, ...]]) -> tuple[str, int] | None:
    """`groups` has each count tag with its members, in order."""
    entered: list[tuple[int, int]] = []  # each open group, and the place of its latest member
    for tag in tags:
        if is_user_defined(str(tag)) and not any(tag in groups[count] for count, _ in entered):
            continue
        while entered and tag not in groups[entered[-1][0]]:
            entered.pop()
        if entered:
            count, latest = entered.pop()
            place = groups[count].index(tag)
            if place and latest < 0:
                return f"The group {count} must set the delimiter field {groups[count][0]}", tag
            if place and latest >= place:
                return "Out of order repeating group members", tag
            entered.append((count, place))
        if tag in groups:
            entered.append((tag, -1))
    return None
