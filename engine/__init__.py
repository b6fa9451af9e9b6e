"""The market: commands in, events out. It is deterministic, and touches nothing outside itself.

market = Market()
events = handle(market, command)
"""

from engine.dispatch import handle
from engine.model.market import Market

__all__ = ["Market", "handle"]
