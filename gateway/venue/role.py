"""What the console and the control commands know of a venue whose journal is replicated."""

from typing import Literal, Protocol

from msgspec import Struct


class Standing(Struct, frozen=True):
    role: Literal["primary", "standby"]
    journal: str  # its address, which holds no secret
    # A primary's: how long its oldest batch has waited for the stream. A standby's: how far it is behind.
    lag_s: float
    standbys: dict[str, float]  # on a primary, each standby that it hears from, with that one's lag
    trouble: str  # why the stream cannot be used just now


class Cluster(Protocol):
    """Neither call waits, and both are safe from any thread."""

    def standing(self) -> Standing: ...

    def hand_over(self) -> str:
        """Have the venue stop and a standby take its place. Returns the answer, or raises ValueError."""
