"""`autox demo`."""

from autox.cli.failure import fail
from gateway.system.signals import unwind_on_signals


def demo() -> None:
    """Start a venue, play its members over FIX, and tell the story of an opening."""
    from autox.client import ClientError
    from autox.demo import tell_story
    from autox.testing.process import VenueError

    unwind_on_signals()
    try:
        tell_story()
    except (ClientError, VenueError) as error:
        fail(error)
