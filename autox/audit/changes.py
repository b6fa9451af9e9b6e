"""A story is a rerun under today's rules. This says so where they are not the rules of the live run."""

from collections.abc import Iterator

from autox.audit.story import Step, Story
from fix_spec import wire
from gateway.journal import segments
from gateway.journal.history import History
from gateway.journal.recovery import Outcome

_EARLIER = (
    "An earlier release wrote record {}, and the rules have changed since. "
    "This is a rerun under today's rules, and may not be what members were told."
)
_DIFFERS = (
    "The rules have changed since record {}, which no longer comes out as it did. "
    "From there this is a rerun under today's rules, and may not be what members were told."
)


class Changes:
    def __init__(self, history: History) -> None:
        self._history = history
        self._upgrades = history.folder.upgrade_numbers()
        self._number = 0
        self._warning = ""  # while the rerun may have left the live run
        self._warned: dict[int, Story] = {}
        self.resumed = False  # this record is the first that goes on from the live run's state again

    def follow(self, outcome: Outcome) -> None:
        record = outcome.record
        self.resumed = bool(self._warning) and self._number in self._upgrades
        if self.resumed:
            self._warning = ""
        if not self._warning and (record.digest is None or outcome.differs):
            self._warning = (_EARLIER if record.digest is None else _DIFFERS).format(record.number)
        self._number = record.number

    @property
    def will_resume(self) -> bool:
        return bool(self._warning) and any(number >= self._number for number in self._upgrades)

    def warn(self, story: Story) -> None:
        """For a story that has a step in the latest record."""
        if self._warning and id(story) not in self._warned:
            self._warned[id(story)] = story
            story.note = f"{story.note} {self._warning}".strip()

    def add_what_was_sent(self) -> None:
        """End each doubtful story of an order with the reports that really left, if the journal has them."""
        stories = [story for story in self._warned.values() if story.order_id]
        for batch in segments.batches(self._history.folder) if stories else ():
            for story in stories if batch.records else ():
                record = batch.records[-1]
                for text in _reports(batch.sent.get(story.member, b""), story.order_id):
                    story.steps.append(
                        Step(record.command.time, record.number, "sent", "", f"Really sent: {text}")
                    )


def _reports(messages: bytes, order_id: int | None) -> Iterator[str]:
    for message in wire.messages(messages):
        if f"\x0137={order_id}\x01".encode() in message:
            yield message.decode(errors="backslashreplace").replace("\x01", "|")
