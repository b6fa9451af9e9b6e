"""What a primary and its standbys must agree on, so that a failover changes nothing for members.

Ports, passwords, limits on connections and the like belong to each machine, and may differ.
"""

from hashlib import sha256

import msgspec

from gateway.venue.startup import Launch

SEED = "--seed"


def of(launch: Launch) -> dict[str, str]:
    """Each is named as a person would look for it. The seed is left out if it is to be the market's own."""
    market = launch.settings.market
    series = {name: option.series for name, option in market.options.items()}
    rest = {name: msgspec.structs.replace(option, series=()) for name, option in market.options.items()}
    parts = {
        "the members": market.members,
        "the options or their rules": rest,
        "the series": series,
        "the limits": market.limits,
        "the other units' options": market.elsewhere,
        "the schedule": launch.settings.schedule,
        "the sessions": sorted((one.member, one.venue, one.version) for one in launch.sessions),
    }
    terms = {name: _digest(part) for name, part in parts.items()}
    terms["--clock"] = "manual" if launch.manual_clock else "wall"
    return terms if launch.seed is None else terms | {SEED: str(launch.seed)}


def differing(ours: dict[str, str], theirs: dict[str, str]) -> list[str]:
    return [name for name, value in ours.items() if theirs.get(name, value) != value]


def _digest(part: object) -> str:
    return sha256(msgspec.json.encode(part, order="deterministic")).hexdigest()[:16]
