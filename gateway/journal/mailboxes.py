"""Who gets which report, and the reports that a sequence reset would otherwise lose.

QuickFIX's store serves ordinary resends, but a Logon that resets sequence numbers empties it. So a mailbox
keeps what was sent while its member was away, and the latest fills, which may have been in flight when the
connection broke. Mailboxes follow from the journal alone, and so survive a restart.
"""

from collections import deque

from msgspec import Struct

from engine.commands import Configure, Logoff, Logon, Restart
from engine.events import Alert, Event, QuoteFill, Report, RequestRefused
from engine.market import Market
from gateway.journal.format import Record

Letter = Report | QuoteFill | RequestRefused | Alert
Delivery = tuple[str, Letter, bool]  # to whom, what, and whether it may be a repeat

MOST_HELD = 100_000
# A fill counts as received once its member has sent a command this long after it.
IN_FLIGHT_MS = 10_000
_LETTERS = frozenset({Report, QuoteFill, RequestRefused, Alert})


class SavedMailbox(Struct):
    held: list[Letter]
    fills: list[tuple[int, Letter]]


class Mailbox:
    __slots__ = ("fills", "held")

    def __init__(self, saved: SavedMailbox | None = None) -> None:
        self.held: deque[Letter] = deque(saved.held if saved else (), MOST_HELD)
        self.fills: deque[tuple[int, Letter]] = deque(saved.fills if saved else (), MOST_HELD)


class Mailboxes:
    def __init__(self, saved: dict[str, SavedMailbox]) -> None:
        self._boxes = {member: Mailbox(box) for member, box in saved.items()}
        self._copies: list[tuple[str, tuple[str, ...]]] | None = None
        self._last: list[Delivery] = []

    def save(self) -> dict[str, SavedMailbox]:
        return {member: SavedMailbox(list(box.held), list(box.fills)) for member, box in self._boxes.items()}

    def address(self, market: Market, record: Record, events: list[Event]) -> list[Delivery]:
        """The reports that a record causes, in order."""
        deliveries: list[Delivery] = []
        time = record.wall or record.command.time
        if record.sequence:
            box = self._boxes.get(record.member)
            while box and box.fills and box.fills[0][0] < time - IN_FLIGHT_MS:
                box.fills.popleft()
        else:
            self._note_session(record, deliveries)
        for event in events:
            if type(event) in _LETTERS:
                self._post(market, event, time, deliveries)  # type: ignore[arg-type]
        self._last = deliveries
        return deliveries

    def followers(self, market: Market, member: str) -> list[str]:
        """The drop copies of a member. One follows nobody until it has first logged on."""
        if self._copies is None:
            copies = (
                one for one in market.members.values() if one.role == "drop_copy" and one.name in self._boxes
            )
            self._copies = [(copy.name, copy.settings.copies) for copy in copies]
        return [name for name, followed in self._copies if not followed or member in followed]

    def _post(self, market: Market, letter: Letter, time: int, deliveries: list[Delivery]) -> None:
        if isinstance(letter, Alert):
            members = [member.name for member in market.members.values() if member.role == "surveillance"]
        else:
            members = [letter.member if isinstance(letter, QuoteFill) else letter.order.member]
            if self._copies != [] and not isinstance(letter, RequestRefused):
                members += self.followers(market, members[0])
        for member in members:
            deliveries.append((member, letter, False))
            if not market.members[member].connected:
                self._box(member).held.append(letter)
            elif getattr(letter, "size", 0) and member in self._boxes:
                self._boxes[member].fills.append((time, letter))

    def _box(self, member: str) -> Mailbox:
        if member not in self._boxes:
            self._boxes[member] = Mailbox()
        return self._boxes[member]

    def _note_session(self, record: Record, deliveries: list[Delivery]) -> None:
        command = record.command
        if isinstance(command, Restart):
            # The venue may have stopped while it was sending these.
            for member, letter, _ in self._last:
                self._box(member).held.append(letter)
        elif isinstance(command, Configure):
            self._copies = None
        elif isinstance(command, Logoff) and record.session == "logout":
            self._box(command.member).fills.clear()
        elif isinstance(command, Logon) and record.session:
            self._copies = None
            box, time = self._box(command.member), record.wall or command.time
            letters = {_identity(letter): letter for letter in (*(fill for _, fill in box.fills), *box.held)}
            if record.session == "reset":
                deliveries += [(command.member, letter, True) for letter in letters.values()]
            # Whether by resend or by repeat, these fills are now in flight again.
            box.fills = deque(((time, one) for one in letters.values() if getattr(one, "size", 0)), MOST_HELD)
            box.held.clear()


def _identity(letter: Letter) -> object:
    return letter.report_id if isinstance(letter, Report | QuoteFill) else repr(letter)
