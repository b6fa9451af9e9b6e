"""`autox demo`."""

from gateway.cli.failure import fail


def demo() -> None:
    """Start a venue, play its members over FIX, and tell the story of an opening."""
    from gateway.client import ClientError
    from gateway.demo import tell_story
    from gateway.testing.process import VenueError

    try:
        tell_story()
    except (ClientError, VenueError) as error:
        fail(error)
