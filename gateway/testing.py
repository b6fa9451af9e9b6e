"""Another name for `autox.testing`."""

from autox.testing import Order, Refused, Venue

__all__ = ["Order", "Refused", "Venue"]
