"""Another name for `autox.testing`."""

from autox.testing import Refused, Venue

__all__ = ["Refused", "Venue"]
