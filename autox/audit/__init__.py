"""The audit trail. It runs the journal again and only reads, so a venue may be using the folder."""

from autox.audit.members import member_stories
from autox.audit.openings import opening_stories
from autox.audit.orders import order_stories
from autox.audit.story import BookLine, Step, Story

__all__ = ["BookLine", "Step", "Story", "member_stories", "opening_stories", "order_stories"]
