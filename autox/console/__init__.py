"""The web console and its JSON API, served from a thread of the venue's process."""

from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from gateway.venue.venue import Venue


def start(venue: "Venue", port: int | None) -> str:
    """Listen, and return the console's URL. With no port, it takes the usual one or else any that is free."""
    from autox.console.launch import launch

    return launch(venue, port)
