"""The demo: the members' side of an opening, and what the venue tells them, in words."""

from autox.demo.story import tell_story

__all__ = ["tell_story"]
