"""The audit trail. It runs the journal again and only reads, so a venue may be using the folder."""

from gateway.audit.openings import opening_stories
from gateway.audit.orders import order_stories
from gateway.audit.story import BookLine, Step, Story

__all__ = ["BookLine", "Step", "Story", "opening_stories", "order_stories"]
