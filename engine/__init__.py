"""The market: commands in, events out. No I/O, threads, wall clock or floats.

market = Market()
events = handle(market, command)
"""

from engine.dispatch import handle
from engine.market import Market

__all__ = ["Market", "handle"]
