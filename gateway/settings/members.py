"""`members:`, and the references to them from the rest of the file."""

from collections.abc import Collection, Mapping
from typing import get_args

from engine.model.settings import MemberSettings
from engine.model.terms import PARTICIPANT_ROLES, TRADING_ROLES, Role
from gateway.settings import values
from gateway.settings.text import suggestion
from gateway.settings.tree import Keys, Node

MEMBER_KEYS = Keys(["role", "hundred_percent", "routing", "cancel_on_disconnect", "copies"])

_ROLE = values.one_of(get_args(Role))
_ONLY_FOR: dict[str, Collection[str]] = {
    "hundred_percent": PARTICIPANT_ROLES,
    "routing": ("specialist",),
    "cancel_on_disconnect": TRADING_ROLES,
    "copies": ("drop_copy",),
}


def read_members(node: Node) -> dict[str, MemberSettings]:
    entries = node.entries(lambda key: key.name(values.comp_id))
    return {name: _member(entry, entries) for name, entry in entries.items()}


def _member(node: Node, names: Collection[str]) -> MemberSettings:
    if not (node.is_mapping or node.is_list or node.empty):
        return MemberSettings(role=node.read(_ROLE))
    given = MEMBER_KEYS.of(node)
    nothing = Node(None, node.source)
    member = MemberSettings(
        role=given["role"].read(_ROLE) if "role" in given else "broker",
        hundred_percent="hundred_percent" in given and given["hundred_percent"].read(values.switch),
        routing=given.get("routing", nothing).distinct(lambda item: item.name(values.ticker)),
        cancel_on_disconnect=(
            "cancel_on_disconnect" in given and given["cancel_on_disconnect"].read(values.switch)
        ),
        # A broker need not be listed, so a drop copy may follow a name that is not here.
        copies=given.get("copies", nothing).distinct(lambda item: _spelling(item, names)),
    )
    for key, roles in _ONLY_FOR.items():
        if getattr(member, key) and member.role not in roles:
            given[key].fail(f"applies only to the role {_either(roles)}, and this member's is {member.role}")
    return member


def member_with_role(node: Node, members: Mapping[str, MemberSettings], roles: Collection[Role]) -> str:
    name = _spelling(node, members)
    if name not in members:
        fitting = [other for other, member in members.items() if member.role in roles]
        node.fail(f"{name} is not listed under members{suggestion(name, fitting)}")
    if members[name].role not in roles:
        node.fail(f"{name} has the role {members[name].role}, and needs {_either(roles)}")
    return name


def _spelling(node: Node, names: Collection[str]) -> str:
    """The CompID as `members:` spells it."""
    name = node.name(values.comp_id)
    if name in names:
        return name
    matches = [other for other in names if other.lower() == name.lower()]
    if len(matches) > 1:
        node.fail(f"{name} is ambiguous: it could be {' or '.join(matches)}")
    return matches[0] if matches else name


def _either(roles: Collection[str]) -> str:
    return " or ".join(role for role in get_args(Role) if role in roles)
