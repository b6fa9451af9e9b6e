"""What a mass quote wanted to see again, for the fills of its entries. Quotes do not outlast the process."""

from engine.model.commands import MassQuote
from engine.model.events import QuoteFill, QuotesTaken
from gateway.fix import echo


class QuoteEchoes:
    def __init__(self) -> None:
        self._by_member: dict[str, dict[str, str]] = {}  # and by series; most members have none

    def note(self, command: MassQuote, taken: QuotesTaken, kept: str) -> None:
        if kept or command.member in self._by_member:
            refused = {one.index for one in taken.refused}
            quoted = [entry.series for index, entry in enumerate(command.entries) if index not in refused]
            self._by_member.setdefault(command.member, {}).update(dict.fromkeys(quoted, kept))

    def header(self, member: str, series: str) -> str:
        """Only whom the quote was from."""
        return echo.header_of(self._by_member.get(member, {}).get(series, ""))

    def of_fill(self, fill: QuoteFill) -> str:
        """By the time of a bust or a correction, the quote may be another, for another account."""
        if fill.member not in self._by_member:
            return ""
        if fill.kind != "filled" or not fill.entry_id:
            return self.header(fill.member, fill.series)
        return self._by_member[fill.member].get(fill.series, "")
