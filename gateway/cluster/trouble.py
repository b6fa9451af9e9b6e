"""Why the stream cannot be used just now. The log is told when that begins, changes and ends."""

import logging
import time

from gateway.cluster.errors import Unavailable

log = logging.getLogger("autox")


class Trouble:
    def __init__(self, effect: str) -> None:
        self.text = ""
        self._effect = effect
        self._since = 0.0
        self._told: set[str] = set()

    def note(self, error: Unavailable) -> None:
        if not self.text:
            self._since = time.monotonic()
        self.text = f"{self._effect}: {error}"
        if self.text not in self._told:
            self._told.add(self.text)
            log.warning("%s", self.text)

    def clear(self) -> None:
        if self.text:
            log.info("the stream answers again, after %.1f s", time.monotonic() - self._since)
            self.text = ""
            self._told.clear()
