"""What any member has sent and been sent, from the venue's record of the wire."""

import time
from collections import defaultdict
from contextlib import suppress

import fix_spec
from autox.client import Fields, Message, Timeout, wire
from autox.testing.questions import Questions

_LOOK_AGAIN_S = 0.01


class Traffic:
    def __init__(self, question: Questions, data: str) -> None:
        self._question = question
        self._data = data
        self._after = 0
        self._messages: dict[tuple[str, str], list[Message]] = defaultdict(list)
        self._awaited: set[Message] = set()

    def read(self) -> None:
        for number, member, direction, text in self._question("messages", self._data, self._after):
            self._after = number
            with suppress(ValueError):  # garbled bytes are no message
                self._messages[member, direction].append(Message.parse(text.encode("latin-1")))

    def go_on_in(self, data: str) -> None:
        """Another venue has taken over."""
        self._data, self._after = data, 0

    def matching(self, member: str, direction: str, msg_type: str | None, fields: Fields) -> list[Message]:
        self.read()
        wanted, code = wire.flatten(fields), msg_type and (fix_spec.message_type(msg_type) or msg_type)
        return [
            message
            for message in self._messages[member, direction]
            if code in (None, message.type) and all(field in message.fields for field in wanted)
        ]

    def wait(self, member: str, direction: str, msg_type: str, fields: Fields, timeout: float) -> Message:
        """The first that matches and that no earlier wait has returned."""
        deadline, fields = time.monotonic() + timeout, wire.flatten(fields)
        while True:
            for message in self.matching(member, direction, msg_type, fields):
                if message not in self._awaited:
                    self._awaited.add(message)
                    return message
            if time.monotonic() >= deadline:
                verb = "sent" if direction == "in" else "was sent"
                terms = " with " + "|".join(f"{tag}={value}" for tag, value in fields) if fields else ""
                last = self._messages[member, direction][-1:]
                seen = f"; the last that it {verb} is {last[0]!r}" if last else ""
                raise Timeout(f"{member} {verb} no new {msg_type}{terms} in {timeout:g} s{seen}")
            time.sleep(_LOOK_AGAIN_S)
