"""The FIX sessions, and their latest messages with the fields named."""

from functools import lru_cache
from itertools import islice

import msgspec
from starlette.exceptions import HTTPException

import fix_spec
from autox.console.views.scene import Json, Query, Scene
from fix_spec.wire import SECRET_TAGS
from gateway.fix.fields import first
from gateway.venue.control.controller import role_of
from gateway.venue.lines import Logged

_MOST_FIELDS = 120


def sessions(scene: Scene, _: Query) -> Json:
    venue = scene.venue
    with scene.market() as market:
        roles = {member: role_of(market, member) for member in venue.lines}
        # Only the live market logs a member on without a session.
        connected = {name for name, member in market.members.items() if member.connected}
        simulated = {name for name, line in venue.lines.items() if name in connected and not line.logged_on}
        open_orders = {name: member.open_orders for name, member in market.members.items()}
    listed = []
    for member, line in venue.lines.items():
        next_in, next_out = venue.acceptor.sequence_numbers(member)
        listed.append(
            {
                "member": member,
                "role": roles[member],
                "version": line.settings.version,
                "port": venue.ports[member],
                "logged_on": line.logged_on,
                "simulated": member in simulated,
                "next_in": next_in,
                "next_out": next_out,
                "received": line.received,
                "sent": line.sent,
                "rejected": line.rejected,
                "open_orders": open_orders.get(member, 0),
                "last_message": int(line.recent[-1][0] * 1000) if line.recent else None,
            }
        )
    return {"sessions": listed}


def messages(scene: Scene, query: Query) -> Json:
    member, limit, heartbeats = query.text("member"), query.limit(30), query.flag("heartbeats")
    line = scene.venue.lines.get(member)
    if line is None:
        raise HTTPException(404, f"there is no session for {member}")
    with scene.market():
        rejects, recent = line.rejects.copy(), line.recent.copy()
    wanted = (logged for logged in reversed(recent) if heartbeats or not _is_heartbeat(logged[2]))
    return {
        "member": member,
        "rejects": [_message(logged) for logged in islice(reversed(rejects), limit)],
        "recent": [_message(logged) for logged in islice(wanted, limit)],
    }


def _is_heartbeat(text: str) -> bool:
    return first(f"\x01{text}", "35") in ("0", "1")


@lru_cache(maxsize=512)
def _message(logged: Logged) -> msgspec.Raw:
    at, inbound, raw = logged
    text = raw.encode("utf-8", "surrogateescape").decode("utf-8", "backslashreplace")
    pieces = text.removesuffix("\x01").split("\x01")
    fields: list[Json] = []
    for piece in pieces[:_MOST_FIELDS]:
        digits, equals, value = piece.partition("=")
        if equals and digits.isascii() and digits.isdigit() and len(digits) < 10:
            tag = int(digits)
            value = "***" if tag in SECRET_TAGS else value
            name, meaning = fix_spec.tag_name(tag), fix_spec.value_name(tag, value)
            fields.append({"tag": tag, "name": name, "value": value, "meaning": meaning})
        elif fields and fields[-1]["tag"] not in SECRET_TAGS:  # a data field may hold the separator
            fields[-1]["value"] += f"\\x01{piece}"
    msg_type = first(f"\x01{text}", "35")
    message = {
        "time": int(at * 1000),
        "direction": "in" if inbound else "out",
        "type": msg_type,
        "name": fix_spec.message_name(msg_type),
        "fields": fields,
        "cut": len(pieces) > _MOST_FIELDS or not raw.endswith("\x01"),
    }
    return msgspec.Raw(msgspec.json.encode(message))
