"""`autox demo`."""

from gateway.cli.failure import fail
from gateway.signals import unwind_on_signals


def demo() -> None:
    """Start a venue, play its members over FIX, and tell the story of an opening."""
    from gateway.client import ClientError
    from gateway.demo import tell_story
    from gateway.testing.process import VenueError

    unwind_on_signals()
    try:
        tell_story()
    except (ClientError, VenueError) as error:
        fail(error)
