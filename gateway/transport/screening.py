"""Records what a logged-on member has sent, and picks out the messages that his session is to have."""

import re
from collections.abc import Iterator

from fix_spec import wire
from gateway.session.session import Session
from gateway.text.garbling import why_garbled, wrong_sum
from gateway.text.masking import masked
from gateway.transport.faults import Faults
from gateway.transport.framing import Framer, are_plain, has_sound_data_fields, needs_a_look, repaired
from gateway.transport.transcript import Transcript

_NUMBERED = re.compile(rb"\x010*+34=")


def screened(
    framer: Framer, data: bytes, session: Session, faults: Faults, transcript: Transcript
) -> list[bytes]:
    messages = framer.feed(data)
    joined = b"".join(messages)
    if (
        not (framer.garbage or faults)
        and are_plain(joined, len(messages), not session.needs_reader)
        and all(map(wire.has_right_sum, messages))
    ):
        transcript.passed(joined)
        return messages
    passed = [_screen(*each, session, faults, transcript) for each in _in_order(framer, messages)]
    return list(filter(None, passed))


def _in_order(framer: Framer, messages: list[bytes]) -> Iterator[tuple[bytes, str]]:
    """Each message and each run of garbled bytes, with what is wrong with its framing."""
    runs, framer.garbage = framer.garbage[::-1], []
    for index in range(len(messages) + 1):
        while runs and runs[-1][0] == index:
            run = runs.pop()[1]
            yield run, why_garbled(masked(run))
        if index < len(messages):
            yield messages[index], "" if wire.has_right_sum(messages[index]) else wrong_sum(messages[index])


def _screen(raw: bytes, fault: str, session: Session, faults: Faults, transcript: Transcript) -> bytes:
    """Record it, and return what goes on, if anything."""
    message = raw
    if fault:
        message = b"" if session.checks_framing else repaired(raw)
    if message and needs_a_look(message):
        session.needs_reader = True  # it may have user-defined tags, or a group to put in order
        # A session has no use for a password but its first Logon's, and could echo one.
        message = masked(message)
        if not has_sound_data_fields(message) and wire.first(message, 35) != b"A":
            message, fault = b"", "a field is malformed, or a data field does not follow its true length"
    if not message:
        transcript.garbled(raw, fault)
    elif not _NUMBERED.search(message) and wire.first(message, 35):
        transcript.log("dropped a message from", "MsgSeqNum (34) is missing")
        transcript.received(raw, "dropped", "MsgSeqNum (34) is missing")
    elif faults.take(message, "ignore"):
        transcript.received(raw, "fault", "lost on purpose, by `fault ignore`")
        return b""
    else:
        transcript.received(raw, "lenient" if fault else "", fault)
    return message
