"""Look-ups in the XML dictionaries. Each file is parsed on first use, and once."""

from collections.abc import Iterator, Mapping
from functools import cache, lru_cache
from pathlib import Path
from types import MappingProxyType
from xml.etree import ElementTree
from xml.etree.ElementTree import Element

# Where the versions name a thing differently, the first one's name is shown.
VERSIONS = ("FIX.4.4", "FIX.4.2")


def dictionary_path(version: str) -> Path:
    """The dictionary file for a BeginString."""
    if version not in VERSIONS:
        raise ValueError(f"{version!r} is not a supported FIX version: use {' or '.join(VERSIONS)}")
    return Path(__file__).with_name(version.replace(".", "") + ".xml")


def tag_name(tag: int) -> str | None:
    return _tag_names().get(tag)


def tag_number(name: str) -> int | None:
    """The tag that has this name in either version, in any letter case."""
    return _tag_numbers().get(name.lower())


def message_name(msg_type: str) -> str | None:
    return _message_names().get(msg_type)


def message_type(name: str) -> str | None:
    """The MsgType that has this name in either version, in any letter case."""
    return _message_types().get(name.lower())


@lru_cache(maxsize=256)  # bounded, because the type may come off the wire
def groups(version: str, msg_type: str) -> Mapping[int, tuple[int, ...]]:
    """A message's repeating groups: each count tag with its members, in order.

    A nested group's count tag is a member of its parent, and is also a key.
    """
    found: dict[int, tuple[int, ...]] = {}
    for message in _section(version, "messages"):
        if message.get("msgtype") == msg_type:
            _members(version, message, found)
    return MappingProxyType(found)


@cache
def header_tags() -> frozenset[int]:
    """The tags of the standard header, in either version."""
    return frozenset(
        _tags(version)[node.attrib["name"]]
        for version in VERSIONS
        for node in _section(version, "header").iterfind(".//*")
    )


@cache
def data_tags() -> Mapping[int, int]:
    """Each field that may hold any byte, with the tag that gives its length."""
    tags = [int(field.attrib["number"]) for field in _all("fields") if field.get("type") == "DATA"]
    # The length's tag is one less, for all but Signature.
    return MappingProxyType({tag: 93 if tag == 89 else tag - 1 for tag in tags})


def _members(version: str, parent: Element, found: dict[int, tuple[int, ...]]) -> tuple[int, ...]:
    """The tags directly in `parent`. Groups met on the way are added to `found`."""
    members: list[int] = []
    for node in parent:
        name = node.attrib["name"]
        if node.tag == "component":
            members += _members(version, _components(version)[name], found)
            continue
        members.append(_tags(version)[name])
        if node.tag == "group":
            found[members[-1]] = _members(version, node, found)
    return tuple(members)


@cache
def _root(version: str) -> Element:
    return ElementTree.parse(dictionary_path(version)).getroot()


def _section(version: str, name: str) -> Element:
    return next(node for node in _root(version) if node.tag == name)


def _all(section: str) -> Iterator[Element]:
    """A section of every version, the preferred one last so that it wins in a dict."""
    for version in reversed(VERSIONS):
        yield from _section(version, section)


@cache
def _components(version: str) -> dict[str, Element]:
    return {node.attrib["name"]: node for node in _section(version, "components")}


@cache
def _tags(version: str) -> dict[str, int]:
    return {node.attrib["name"]: int(node.attrib["number"]) for node in _section(version, "fields")}


@cache
def _tag_names() -> dict[int, str]:
    return {int(node.attrib["number"]): node.attrib["name"] for node in _all("fields")}


@cache
def _tag_numbers() -> dict[str, int]:
    return {node.attrib["name"].lower(): int(node.attrib["number"]) for node in _all("fields")}


@cache
def _message_names() -> dict[str, str]:
    return {node.attrib["msgtype"]: node.attrib["name"] for node in _all("messages")}


@cache
def _message_types() -> dict[str, str]:
    return {node.attrib["name"].lower(): node.attrib["msgtype"] for node in _all("messages")}
