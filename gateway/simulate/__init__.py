"""The live market: simulated members in the seats that no real session fills.

They send the commands that real members send, through the sequencer and into the journal.
"""

from gateway.simulate.floor import attach
from gateway.simulate.seats import with_seats

__all__ = ["attach", "with_seats"]
