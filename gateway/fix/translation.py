"""Turns a member's messages into ours, and ours into his, by his dialect.

Only the fields that the dialect names are looked at, and what becomes of each is worked out once.
"""

import re
from collections.abc import Iterable
from itertools import chain, repeat
from typing import Any, NamedTuple

import fix_spec
from fix_spec import wire
from fix_spec.codes import MANY_VALUED
from gateway.fix import own_fields
from gateway.fix.decode.bounds import is_user_defined
from gateway.fix.echo import RETURNED
from gateway.fix.fields import LONGEST_ID, MISSING, SOH, BusinessReject, SessionReject, first, label
from gateway.fix.memo import Memo
from gateway.fix.own_fields import OwnField
from gateway.settings.model import Dialect
from gateway.text.tags import any_of

_LISTS = frozenset({"E", "s"})  # each ClOrdID starts an order
_ORDERS = _LISTS | {"D", "F", "G", "AB", "AC"}
_SHORT = 1000  # nothing is kept of a longer message
_CLIENT_ID = "\x0111="
_DATA = re.compile(SOH + any_of({f"{tag}=": "" for tag in wire.LENGTH_TAGS}))
_IN_DATA = chr(0xD800)  # stands for a separator inside a data field. No decoded byte becomes it.


class Reading:
    """A member's message, as we read it."""

    def __init__(
        self, version: str, body: str, late: list[str], fault: SessionReject | BusinessReject | None
    ) -> None:
        self.version = version  # its BeginString
        self.body = body  # from MsgType to the separator before the CheckSum
        self.late = late  # fields to add after validation: the message's, and then each listed order's
        self.fault = fault

    def framed(self) -> bytes:
        return wire.frame_text(self.version, self.body)

    def completed(self, text: str) -> str:
        """The message once it has been validated, with the fields that were kept from the dictionary."""
        if len(self.late) < 2:
            end = text.rindex("\x0110=")
            return text[:end] + "".join(self.late) + text[end:]
        head, *orders = text.split(_CLIENT_ID)
        lates = chain(self.late[1:], repeat(self.late[0]))
        return _CLIENT_ID.join([head, *[_inserted(one, next(lates)) for one in orders]])


class _Change(NamedTuple):
    """What becomes of one field. At most one of the first three is the field, led by its separator."""

    in_place: str = ""
    moved: str = ""  # between the header and the body
    late: str = ""  # our dictionary has no place for it in this message
    own: str = ""  # packed


class _Plan(NamedTuple):
    """What becomes of all the fields of a message that the dialect names."""

    in_place: list[str]
    header: str  # those that move
    end: str
    changes: list[list[_Change]]  # the message's, and then each listed order's
    late: list[str]  # as in `Reading`
    refusal: str
    route: dict[str, str]


def _late_fields(changes: tuple[_Change, ...]) -> str:
    own = own_fields.joined([change.own for change in changes if change.own])
    return "".join(dict.fromkeys([change.late for change in changes])) + (own and own_fields.START + own)


def _finder(tags: Iterable[str]) -> re.Pattern[str]:
    return re.compile(f"\x010*+((?:{'|'.join(sorted(tags)) or '(?!)'})=[^\x01]*+)")


class Translator:
    """One session's. `version` is that of our dictionary."""

    def __init__(self, dialect: Dialect, version: str) -> None:
        self.dialect = dialect
        self._version = version
        self._header = frozenset(map(str, fix_spec.dictionary(version).header))
        self._his_tags = {ours: his for his, ours in dialect.rename.items() if his != ours}
        self._his_codes = {
            tag: {ours: his for his, ours in reversed(codes.items())} for tag, codes in dialect.values.items()
        }
        # A field that was both renamed and recoded would otherwise be in no reply.
        self._returned = (dialect.echo | (dialect.rename.keys() & dialect.values.keys())) - self._header
        self._route: dict[str, str] = {}  # the header fields for whatever he is sent
        changed = dialect.ignore.union(dialect.echo, dialect.refuse, dialect.rename, dialect.values)
        self._his = _finder({*changed, own_fields.TAG})
        self._ours = _finder({*self._his_tags, *(dialect.values.keys() - dialect.rename.keys()), "371"})
        self._changes = Memo(self._change, most=2000)
        self._readings = Memo(self._reading, most=2000)
        self._writings = Memo(self._writing, most=2000)
        self._late = Memo(_late_fields, most=2000)
        self._defaults = {
            kind: [self._default(kind, *field) for field in fields.items()]
            for kind, fields in dialect.defaults.items()
        }

    # His into ours

    def read(self, text: str) -> Reading:
        """A whole message."""
        text = text[: text.rindex("\x0110=") + 1]
        masked = _masked(text) if _DATA.search(text) else text
        version, _, body = masked[:-1].split(SOH, 2)
        kind = first(masked, "35")
        parts = self._his.split(body)
        orders = tuple(part.count(_CLIENT_ID) for part in parts[:-1:2]) if kind in _LISTS else ()
        key = (kind, orders, *parts[1::2])
        plan = self._readings[key] if len(text) < _SHORT else self._reading(key)
        parts[1::2], header, end, changes, late, refusal, route = plan
        body = "".join(parts) + end
        if route:
            self._route |= route
        fault: SessionReject | BusinessReject | None = None
        if refusal:
            fault = BusinessReject("unsupported", refusal)
        for tag in self.dialect.require.get(kind, ()):
            if f"\x01{tag}=" not in masked:
                fault = SessionReject(tag, MISSING, f"{label(tag)} is missing, and your dialect requires it")
                break
        if kind in self._defaults:
            shared = list(changes[0])
            for ours, entry_start, change in self._defaults[kind]:
                start = f"\x01{ours}="
                if entry_start:
                    body = _in_each_entry(body, entry_start, start, change.in_place)
                elif start not in body and not any(start in one.late + one.moved for one in shared):
                    shared.append(change)
                    if ours in self._header:
                        header += change.in_place + change.moved
                    else:
                        body += change.in_place + change.moved
            late = self._all_late([shared, *changes[1:]])
        body = (_inserted(body, header) if header else body) + SOH
        return Reading(version[2:], body if masked is text else body.replace(_IN_DATA, SOH), late, fault)

    def _reading(self, key: tuple[Any, ...]) -> _Plan:
        """By the MsgType, how many of a list's orders start before each of his fields, and those fields."""
        kind, orders, *fields = key
        in_place, header, end, refusal, route = [], "", "", "", dict[str, str]()
        changes: list[list[_Change]] = [[]]
        for field, started in zip(fields, orders or repeat(0), strict=False):
            tag, _, value = field.partition("=")
            changes += [[] for _ in range(started)]
            if tag in self.dialect.refuse:
                remedy = self.dialect.refuse[tag] or "leave it out"
                refusal = refusal or f"{label(tag)} is not supported: {remedy}"
            elif tag in RETURNED and kind != "A":  # a Logon is read before its password is checked
                route |= self._routed(tag, value)
            changes[-1].append(change := self._changes[kind, tag, value])
            in_place.append(change.in_place)
            if tag in self._header:
                end += change.moved
            else:
                header += change.moved
        return _Plan(in_place, header, end, changes, self._all_late(changes), refusal, route)

    def _all_late(self, changes: list[list[_Change]]) -> list[str]:
        shared, *listed = changes
        return [self._late[(*own, *shared)] for own in ([], *listed)]

    def remember(self, tag: str, value: str) -> None:
        """One of his header's routing fields, if it is to be on all that he is sent."""
        self._route |= self._routed(tag, value)

    def _routed(self, tag: str, value: str) -> dict[str, str]:
        return {RETURNED[tag]: value} if tag in self.dialect.echo and 0 < len(value) <= LONGEST_ID else {}

    def _change(self, field: tuple[str, str, str]) -> _Change:
        kind, tag, value = field
        dialect = self.dialect
        if tag == own_fields.TAG or tag in dialect.refuse:
            return _Change()
        if not value:  # for the dictionary to reject
            return _Change("" if tag in dialect.ignore else f"\x01{tag}=")
        ours, code = dialect.rename.get(tag, tag), _recoded(tag, value, dialect.values.get(tag, {}))
        has_place = ours in self._header or int(ours) in fix_spec.message_tags(self._version, kind)
        own = OwnField(tag, value, ours, code)
        if tag in dialect.ignore or is_user_defined(ours):
            own = OwnField(tag, value if tag in dialect.echo else "", "", "")
        packed = own_fields.packed(own) if kind in _ORDERS and not (tag == ours in RETURNED) else ""
        text = f"\x01{ours}={code}" if own.our_tag else ""
        if not has_place:
            return _Change(late=text, own=packed)
        if (ours in self._header) != (tag in self._header):
            return _Change(moved=text, own=packed)
        return _Change(text, own=packed)

    def _default(self, kind: str, tag: str, value: str) -> tuple[str, str, _Change]:
        """Our tag, how each entry starts if it is of a group, and the field."""
        ours, change = self.dialect.rename.get(tag, tag), self._change((kind, tag, value))
        groups = fix_spec.groups(self._version, kind).values()
        entry_start = next((f"\x01{members[0]}=" for members in groups if int(ours) in members[1:]), "")
        own = [own_fields.packed(one._replace(value="")) for one in own_fields.UNPACKED[change.own]]
        return ours, entry_start, change._replace(own="".join(own))

    # Ours into his

    def written(self, message: bytes) -> bytes:
        """A whole message of ours, whose fields up to TargetCompID are the session's."""
        begin_string, _, text = (
            message[2 : -wire.TRAILER_BYTES].decode(errors="surrogateescape").split(SOH, 2)
        )
        at = text.index(SOH, text.index("\x0156=") + 1) + 1
        body = self.write(text[3 : text.index(SOH)], ours := text[at:-1])
        return message if body == ours else wire.frame_text(begin_string, text[:at] + (body and body + SOH))

    def write(self, kind: str, body: str) -> str:
        """The body of a message to him, which starts with any header fields that it has."""
        text, packed = own_fields.cut(SOH + body if body else "")
        parts = self._ours.split(text)
        key = (packed, *parts[1::2])
        parts[1::2], header, end, returned = self._writings[key] if len(body) < _SHORT else self._writing(key)
        text = header + "".join(parts) + end
        for start, value in returned:
            if start not in text:
                text += start + value
        if self._route or kind in self.dialect.add:
            for tag, value in chain(self._route.items(), self.dialect.add.get(kind, {}).items()):
                if f"\x01{tag}=" not in text:
                    text = f"\x01{tag}={value}{text}" if tag in self._header else f"{text}\x01{tag}={value}"
        return text[1:]

    def _writing(self, key: tuple[str, ...]) -> tuple[list[str], str, str, list[tuple[str, str]]]:
        """By his packed fields and ours: those that stay in place, move either way, and are handed back."""
        packed, *fields = key
        own, in_place, header, end = own_fields.UNPACKED[packed], [], "", ""
        for ours, _, value in [field.partition("=") for field in fields]:
            tag = self._his_tags.get(ours, ours)
            if ours == "371":  # RefTagID
                value = self._his_tags.get(value, value)
            elif tag in self._his_codes:
                sent = [one.value for one in own if one.tag == tag and one.our_value == value]
                value = (sent[0] if sent else "") or _recoded(ours, value, self._his_codes[tag])
            text, moves = f"\x01{tag}={value}", (tag in self._header) != (ours in self._header)
            in_place.append("" if moves else text)
            if moves and tag in self._header:
                header += text
            elif moves:
                end += text
        returned = [(f"\x01{one.tag}=", one.value) for one in own if one.value and one.tag in self._returned]
        return in_place, header, end, returned


def _recoded(tag: str, value: str, codes: dict[str, str]) -> str:
    if value in codes or tag not in MANY_VALUED:
        return codes.get(value, value)
    return " ".join(codes.get(one, one) for one in value.split(" "))


def _inserted(text: str, fields: str) -> str:
    """After the text's first field."""
    head, separator, rest = text.partition(SOH)
    return head + fields + separator + rest


def _in_each_entry(body: str, entry_start: str, field_start: str, field: str) -> str:
    head, *entries = body.split(entry_start)
    filled = [one if field_start in one else _inserted(one, field) for one in entries]
    return entry_start.join((head, *filled))


def _masked(text: str) -> str:
    """So that nothing inside a data field is taken for a field."""
    try:
        fields = list(wire.split(text.encode(errors="surrogateescape")))
    except wire.BrokenField:
        return text
    return "".join(
        f"{tag}={value.decode(errors='surrogateescape').replace(SOH, _IN_DATA)}{SOH}" for tag, value in fields
    )
