"""A primary and a standby on one replicated journal."""

import shutil
import time
from collections.abc import Callable, Mapping

from autox.testing.ports import lasting_port
from autox.testing.process import VenueProcess


class Pair:
    """Each of the two keeps its port for good, so that a client can be given both beforehand."""

    def __init__(
        self, journal: str, make: Callable[[str], VenueProcess], environment: Mapping[str, str] | None = None
    ) -> None:
        """`make` is given a name for the venue's folder, and returns a venue that has not started."""
        self.primary, self.standby = venues = make("first"), make("second")
        for venue in venues:
            venue.arguments += ["--journal", journal, "--port", str(lasting_port(venue))]
            venue.environment |= environment or {}

    def start(self) -> None:
        try:
            self.primary.start()
            self.standby.start()
        except BaseException:
            self.stop()
            raise

    def fail_over(self) -> float:
        """Kill the primary and remove its data. Returns the seconds until the standby was ready."""
        killed = time.monotonic()
        self.primary.kill()
        shutil.rmtree(self.primary.data)
        self.swap()
        return time.monotonic() - killed

    def swap(self) -> None:
        """Wait for the standby to take over. The old primary can then be started as the standby."""
        self.standby.wait_until_ready()
        self.primary, self.standby = self.standby, self.primary

    def stop(self) -> None:
        self.standby.stop()  # first, or it would take over
        self.primary.stop()
