"""Sequence numbers in each direction: gaps, duplicates and resends. There is no I/O here."""

from collections.abc import Iterator
from heapq import heappop, heappush

from autox.client.message import Message, to_bytes
from autox.client.wire import Fields, timestamp

# Never sent again. A Reject is the one session message that is.
SESSION_TYPES = frozenset("01245A")


class Inbound:
    """Puts the venue's messages in order."""

    def __init__(self, first: int = 1) -> None:
        self.next = first
        self._early: dict[int, Message] = {}
        self._numbers: list[int] = []  # the keys of _early, as a heap

    @property
    def has_gap(self) -> bool:
        return bool(self._early)

    def accept(self, message: Message) -> list[Message]:
        """The messages that are now in order. One that follows a gap is held back."""
        number = int(message[34])
        if message.type == "4" and message.get(123) != "Y":
            self.next = max(self.next, int(message[36]))
        elif number >= self.next:
            if number not in self._early:
                self._early[number] = message
                heappush(self._numbers, number)
        elif message.type == "4":
            # A gap fill can start at a message that we already had, and reach beyond it.
            self.next = max(self.next, int(message[36]))
        elif message.get(43) != "Y":
            raise ValueError(f"MsgSeqNum too low: expected {self.next}, received {message!r}")
        ready = []
        # A gap fill may pass over a message that came early, such as a Heartbeat. It still counts.
        while self._numbers and self._numbers[0] <= self.next:
            number = heappop(self._numbers)
            message = self._early.pop(number)
            self.next = max(self.next, int(message[36]) if message.type == "4" else number + 1)
            ready.append(message)
        return ready


class Outbound:
    """Numbers our messages, and keeps them in case the venue asks again."""

    def __init__(self) -> None:
        self.next = 1
        self._kept: dict[int, Message] = {}

    def record(self, message: Message) -> None:
        """A message with an old number, or with none, changes nothing."""
        if message[34].isdecimal() and (number := int(message[34])) >= self.next:
            self._kept[number] = message
            self.next = number + 1

    def again(self, begin: int, end: int) -> Iterator[tuple[str, Fields]]:
        """The type and fields of each message that answers a ResendRequest. An `end` of 0 means all."""
        stop = min(end + 1, self.next) if end else self.next
        for number in sorted(number for number in self._kept if begin <= number < stop):
            message = self._kept[number]
            if message.type in SESSION_TYPES:
                continue
            if begin < number:
                yield _gap_fill(begin, number)
            fields = [(tag, to_bytes(value)) for tag, value in message if tag not in (43, 52, 122)]
            yield message.type, [(43, "Y"), (122, message[52]), *fields]
            begin = number + 1
        if begin < stop:
            yield _gap_fill(begin, stop)


def _gap_fill(begin: int, stop: int) -> tuple[str, Fields]:
    now = timestamp()
    return "4", [(34, str(begin)), (43, "Y"), (52, now), (122, now), (123, "Y"), (36, str(stop))]
