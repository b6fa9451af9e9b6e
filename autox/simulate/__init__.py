"""The live market: simulated members in the seats that no real session fills.

They send the commands that real members send, through the sequencer and into the journal.
"""

from autox.simulate.floor import attach
from autox.simulate.seats import with_seats

__all__ = ["attach", "with_seats"]
