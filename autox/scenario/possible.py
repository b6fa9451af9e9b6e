"""What a message can hold in a FIX version. A check against anything else would pass whatever happened."""

from collections.abc import Iterator
from functools import cache
from xml.etree import ElementTree

import fix_spec
from autox.client.message import label
from autox.scenario import names
from autox.scenario.patterns import NUMBER
from fix_spec.standard import CODES_IN_EITHER
from gateway.settings.text import quoted


def _numbers(last: int, more: str = "") -> list[str]:
    return [*map(str, range(last + 1)), *more.split()]


_BOTH = {279: _numbers(2), 434: ["1", "2"], 442: ["1", "2", "3"]}
# The standard's codes, for the fields whose value the venue chooses and does not merely return.
CODES = {
    "FIX.4.2": _BOTH
    | {
        20: _numbers(3),
        39: _numbers(9, "A B C D E"),
        102: _numbers(3),
        103: _numbers(8),
        150: _numbers(9, "A B C D E"),
        269: _numbers(9),
        281: _numbers(8),
        297: _numbers(5),
        300: _numbers(9)[1:],
        326: _numbers(10, "12 13 14 15 16 17 18 19 20")[1:],
        373: _numbers(11),
        378: _numbers(5),
        380: _numbers(5),
    },
    "FIX.4.4": _BOTH
    | {
        39: _numbers(4, "6 7 8 9 A B C D E"),
        102: _numbers(6, "99"),
        103: _numbers(11, "13 14 15 99"),
        150: _numbers(0, "3 4 5 6 7 8 9 A B C D E F G H I"),
        269: _numbers(9, "A B C"),
        281: _numbers(9, "A B C"),
        297: _numbers(15),
        300: _numbers(9, "99")[1:],
        326: _numbers(10, "12 13 14 15 16 17 18 19 20 21 22 23")[1:],
        373: _numbers(17, "99"),
        378: _numbers(10, "99"),
        380: _numbers(7),
        531: _numbers(7),
        532: _numbers(6, "99"),
        851: ["1", "2", "3"],
    },
}
_SENT = frozenset("0 1 2 3 4 5 A 8 9 B D W X Y b d f j r y U2".split())  # noqa: SIM905
_FILLS = ("1", "2", "F")


def check_message(version: str, msg_type: str) -> None:
    if msg_type != names.DISCONNECT and msg_type not in _SENT.intersection(_tags(version)):
        raise ValueError(f"the venue never sends {names.shown(35, msg_type)} in {version}")


def check_field(version: str, msg_type: str, tag: int) -> None:
    if tag not in _tags(version).get(msg_type, {58}):
        name = fix_spec.message_name(msg_type) or msg_type
        raise ValueError(f"{name} never has {label(tag)} in {version}")


def check_code(version: str, tag: int, text: str) -> None:
    if tag in CODES[version] and text not in CODES[version][tag]:
        known = (names.shown(tag, code) for code in CODES[version][tag] if fix_spec.value_name(tag, code))
        hint = "`expects fill` and `expects no fill` work in both versions"
        if tag != 150 or text not in _FILLS:
            hint = f"it has {', '.join(known)}"
        raise ValueError(f"{version} never sends {names.shown(tag, text)} here; {hint}")
    if (codes := CODES_IN_EITHER.get(str(tag))) and not set(text.split()).issubset(codes):
        raise ValueError(f"{quoted(text)} is not a code of FIX")


def check_number(tag: int, text: str) -> None:
    if tag in names.numeric_tags() and not NUMBER.fullmatch(text):
        raise ValueError(f"{quoted(text)} is not a number")


@cache
def _tags(version: str) -> dict[str, frozenset[int]]:
    """By MsgType, with those of the header, the trailer and the groups."""
    root = ElementTree.parse(fix_spec.dictionary_path(version)).getroot()
    numbers = {node.attrib["name"]: int(node.attrib["number"]) for node in root.iterfind("fields/*")}
    components = {node.attrib["name"]: node for node in root.iterfind("components/*")}

    def within(parent: ElementTree.Element) -> Iterator[int]:
        for node in parent.iterfind(".//*"):
            name = node.attrib["name"]
            yield from within(components[name]) if node.tag == "component" else [numbers[name]]

    around = [tag for part in ("header", "trailer") for node in root.iterfind(part) for tag in within(node)]
    return {
        node.attrib["msgtype"]: frozenset([*around, *within(node)]) for node in root.iterfind("messages/*")
    }
