"""What is allowed but probably not meant."""

from collections.abc import Iterator, Sequence
from datetime import date

from engine.model.prices import dollars
from gateway.settings.model import SessionSettings, VenueSettings
from gateway.settings.text import nearest


def warnings(
    venue: VenueSettings, sessions: Sequence[SessionSettings], today: date | None = None
) -> list[str]:
    return [*_series(venue, today or date.today()), *_members(venue, sessions), *_sessions(venue, sessions)]


def _series(venue: VenueSettings, today: date) -> Iterator[str]:
    limit = venue.market.limits.price
    for root, option in venue.market.options.items():
        if expired := [series for series in option.series if series.expiry < today]:
            yield f"{root} has {len(expired)} expired series, such as {expired[0].symbol(root)}"
        if dear := [series for series in option.series if (series.close or 0) > limit]:
            yield f"{dear[0].symbol(root)} has a close above the price limit of {dollars(limit)}"


def _members(venue: VenueSettings, sessions: Sequence[SessionSettings]) -> Iterator[str]:
    members = venue.market.members
    connected = {session.member for session in sessions}
    unlisted = sorted(connected - members.keys())
    linked = any(member.role == "linkage" for member in members.values())
    for name, member in members.items():
        if name not in connected:
            close = nearest(name, unlisted)
            hint = f"; the session {close} is not listed, so it is a broker" if close else ""
            yield f"{name} ({member.role}) has no session, so it cannot log on{hint}"
        for other in member.copies:
            if other not in members and other not in connected:
                yield f"{name} copies {other}, which is neither a member nor a session"
        if member.routing and not linked:
            yield f"{name} has routing instructions, but no member has the role linkage"


def _sessions(venue: VenueSettings, sessions: Sequence[SessionSettings]) -> Iterator[str]:
    for key in ("ResetOnLogout", "ResetOnDisconnect"):
        if names := [session.member for session in sessions if session.quickfix.get(key) == "Y"]:
            yield f"{key}=Y discards the reports that {', '.join(names)} could have had resent"
    if len(sessions) > venue.edge.connections > 0:
        yield f"there are {len(sessions)} sessions, but limits.connections is {venue.edge.connections}"
