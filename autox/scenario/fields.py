"""A step's fields, as a mapping or as a pasted FIX line: those to send, and those to expect."""

import re
from collections.abc import Container, Iterator, Mapping
from typing import Any

import fix_spec
from autox.client import Message, wire
from autox.client.message import label
from autox.scenario import names, possible
from autox.scenario.patterns import Check, Group, Pattern
from autox.scenario.variables import Variables, variable_name
from gateway.settings import values
from gateway.settings.text import quoted
from gateway.settings.tree import Keys, Node

Pairs = list[tuple[int, Any]]
Groups = Mapping[int, tuple[int, ...]]

MATCHERS = Keys(["starts", "contains", "matches", "not", "absent", "capture"])
_DEEPEST_GROUP = 8
# What belongs to the session that a line was copied from.
_REDONE = frozenset({8, 9, 10, 34, 35, 43, 49, 52, 56, 97, 122, 369})


class FieldReader:
    def __init__(self, variables: Variables, version: str, symbols: Container[str] | None = None) -> None:
        """`symbols` are those that the venue may send. Without them, the messages are a client's."""
        self._symbols = symbols
        self._variables = variables
        self._version = version

    def to_send(self, msg_type: str, node: Node) -> Pairs:
        pairs = self._pairs(node, fix_spec.groups(self._version, msg_type), 0)
        try:
            wire.flatten(pairs)
        except ValueError as error:
            node.fail(str(error).partition(":")[0])
        return pairs

    def to_expect(self, msg_type: str, node: Node, negative: bool = False) -> Pattern:
        """`negative` is for a message that must not come."""
        if negative and self._symbols is not None:
            possible.check_message(self._version, msg_type)
        return Pattern(msg_type, self._parts(node, msg_type, negative, 0))

    def pasted_to_send(self, node: Node) -> tuple[str, Pairs]:
        message = self._pasted(node)
        return message.type, [(tag, text.encode()) for tag, text in message if tag not in _REDONE]

    def pasted_to_expect(self, node: Node, negative: bool = False) -> Pattern:
        message = self._pasted(node)
        for tag, text in message if negative and self._variables.is_known(node.text) else ():
            if tag not in _REDONE:
                self._refuse_impossible(
                    Node(node.value, node.source, label(tag)), message.type, Check(tag, "is", text), negative
                )
        message = Message([(8, self._version), *(one for one in message if one[0] != 8)])
        return Pattern(message.type, _exactly(message, fix_spec.groups(self._version, message.type)))

    def _pasted(self, node: Node) -> Message:
        text = self._variables.text(node)
        if "=" not in text:
            node.fail("expected a FIX line, such as 35=D|11=B1|..., or a message's name before the colon")
        start = re.search(r"(?<![0-9])8=FIX", text)  # a log puts its own time first
        try:
            message = Message.parse(text[start.start() if start else 0 :])
        except ValueError as error:
            node.fail(str(error))
        if not message.type:
            node.fail(f"the FIX line has no {label(35)}")
        return message

    def _pairs(self, node: Node, groups: Groups, depth: int) -> Pairs:
        pairs: Pairs = []
        for tag, value in _by_tag(node, depth):
            if value.is_list:
                entries = [self._pairs(entry, groups, depth + 1) for entry in value.items()]
                pairs.append((tag, [_in_order(entry, groups.get(tag, ())) for entry in entries]))
            else:
                pairs.append((tag, self._value(tag, value)))
        return pairs

    def _parts(self, node: Node, msg_type: str, negative: bool, depth: int) -> tuple[Check | Group, ...]:
        groups = fix_spec.groups(self._version, msg_type)
        parts: list[Check | Group] = []
        for tag, value in _by_tag(node, depth):
            if value.is_list:
                if tag not in groups:
                    value.fail(f"{label(tag)} does not count a repeating group of this message")
                entries = (
                    Pattern("", self._parts(entry, msg_type, negative, depth + 1)) for entry in value.items()
                )
                parts.append(Group(tag, tuple(entries)))
                continue
            given = MATCHERS.of(value) if value.is_mapping else {"is": value}
            if not given:
                value.fail(f"expected a value, or one of {', '.join(MATCHERS.names)}")
            for kind, one in given.items():
                parts.append(check := self._check(tag, kind, one))
                if self._variables.is_known(one.text):
                    self._refuse_impossible(one, msg_type, check, negative)
        return tuple(parts)

    def _refuse_impossible(self, node: Node, msg_type: str, check: Check, negative: bool) -> None:
        """Most of all where a check that nothing can meet would let the step pass."""
        try:
            if check.kind != "not" and not (negative and check.kind != "absent"):
                if check.kind == "is" and self._symbols is not None:
                    possible.check_code(self._version, check.tag, check.text)
                return
            if self._symbols is not None:
                possible.check_field(self._version, msg_type, check.tag)
            if check.kind in ("is", "not"):
                possible.check_code(self._version, check.tag, check.text)
                possible.check_number(check.tag, check.text)
                if check.tag == 55 and self._symbols is not None and check.text not in self._symbols:
                    raise ValueError(f"{quoted(check.text)} is not in the market, and no step has sent it")
        except ValueError as error:
            node.fail(str(error))

    def _check(self, tag: int, kind: str, node: Node) -> Check:
        if kind == "absent":
            return Check(tag, "absent" if node.read(values.switch) else "present")
        if kind == "capture":
            return Check(tag, kind, node.read(variable_name))
        if kind == "matches":
            return Check(tag, kind, node.read(lambda text: _regex(self._variables.fill(text, re.escape))))
        return Check(
            tag, kind, self._value(tag, node) if kind in ("is", "not") else self._variables.text(node)
        )

    def _value(self, tag: int, node: Node) -> str:
        return node.read(lambda text: names.value(tag, self._variables.fill(text)))


def _by_tag(node: Node, depth: int) -> Iterator[tuple[int, Node]]:
    if depth > _DEEPEST_GROUP:
        node.fail("groups are nested too deep")
    tags: dict[str, int] = {}

    def name(key: Node) -> str:
        tag = key.read(names.tag)
        if tag == 35:
            key.fail("name the message before the colon, as in: BROKER1 sends NewOrderSingle")
        tags[label(tag)] = tag
        return label(tag)

    return ((tags[key], value) for key, value in node.entries(name).items())


def _in_order(entry: Pairs, order: tuple[int, ...]) -> Pairs:
    """FIX fixes the order of an entry's fields, and a scenario's author need not know it."""
    return sorted(entry, key=lambda pair: order.index(pair[0]) if pair[0] in order else len(order))


def _regex(text: str) -> str:
    try:
        re.compile(text)
    except (re.error, OverflowError, RecursionError) as error:
        raise ValueError(f"not a regular expression: {error}") from None
    return text


def _exactly(message: Message, groups: Groups) -> tuple[Check | Group, ...]:
    """A check for each field of a pasted message, with those of its groups under their entries."""
    parts: list[Check | Group] = []
    inside: list[tuple[int, str]] = []
    for tag, text in message:
        if (tag, text) in inside:
            inside.remove((tag, text))
        elif tag in groups and (entries := message.entries(tag)):
            parts.append(Group(tag, tuple(Pattern("", _exactly(entry, groups)) for entry in entries)))
            inside = [field for entry in entries for field in entry]
        elif tag not in _REDONE:
            parts.append(Check(tag, "is", text))
    return tuple(parts)
