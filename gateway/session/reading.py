"""A member's message on its way to the dictionary: his dialect, and the user-defined tags that it lacks."""

import logging
import re
from collections.abc import Callable
from contextlib import suppress
from functools import cache

import fix_spec
from fix_spec import wire
from gateway.fix.decode.bounds import is_user_defined
from gateway.fix.encode import market_data
from gateway.fix.fields import BusinessReject, SessionReject
from gateway.session.link import Output
from gateway.session.logon import Logon, Refusal
from gateway.session.session import Session
from gateway.settings.dictionaries import CONTROL_COMMAND
from gateway.text import frames

log = logging.getLogger("autox")

_USER_FIELD = re.compile(rb"\x010*+([5-9]\d{3}|[1-9]\d{4,8})=[^\x01]*")
_DATA_FIELD = re.compile(rb"\x010*+(?:%b)=" % b"|".join([b"%d" % tag for tag in wire.LENGTH_TAGS]))
_TEXT = re.compile(rb"\x0158=[^\x01]*")
_WITH_TEXT = frozenset({b"8", b"9", b"b", b"r", b"j"})
_MOST_TOLD = 100  # tags, for each member


def translated_logon(session: Session, message: bytes) -> Logon:
    """One whose form has been checked. Raises Refusal."""
    assert session.translator is not None
    reading = session.translator.read(message.decode(errors="surrogateescape"))
    if reading.fault is not None:
        raise Refusal(reading.fault.text)
    return Logon(message if "DataDictionary" in session.outbound.settings.quickfix else reading.framed())


@cache
def _user_tags_in(dictionary: str) -> frozenset[bytes]:
    tags = fix_spec.dictionary_at(dictionary).fields if dictionary else ()
    return frozenset(b"%d" % tag for tag in tags if is_user_defined(str(tag)))


class Reader:
    """For a session with a dialect, a dictionary of its own, user-defined tags or groups out of order."""

    def __init__(self, session: Session) -> None:
        self._session = session
        self._translator = translator = session.translator
        self._own_dictionary = session.outbound.settings.own_dictionary
        self._takes_unknown = not session.is_set("ValidateUserDefinedFields")
        self._named = {tag.encode() for tag in translator.dialect.named} if translator else set()
        self._told: set[bytes] = set()
        self._untold: list[bytes] = []  # in the latest message
        self._replies: tuple[list[Output], int] = [], 0  # where its replies will start
        session.needs_reader |= bool(translator or self._own_dictionary)

    def feed(
        self, msg_type: bytes, message: bytes, regrouped: Callable[[bytes], bytes]
    ) -> tuple[str, tuple[str, ...], SessionReject | BusinessReject | None]:
        """As `Acceptor.feed`, with what his dialect has against the message."""
        translator, acceptor = self._translator, self._session.acceptor
        if self._own_dictionary and msg_type != CONTROL_COMMAND.encode():
            # It describes his messages as he sends them, so they are translated afterwards.
            kept = self._named | _user_tags_in(self._own_dictionary)
            text, composed = acceptor.feed(self._without_unknown(message, kept))
            if not text or translator is None:
                return text, composed, None
            reading = translator.read(text)
            return (
                reading.completed(reading.framed().decode(errors="surrogateescape")),
                composed,
                reading.fault,
            )
        feed = acceptor.feed_by_ours if self._own_dictionary else acceptor.feed
        if translator is None:
            return *feed(regrouped(self._without_unknown(message, set()))), None
        reading = translator.read(message.decode(errors="surrogateescape"))
        text, composed = feed(regrouped(self._without_unknown(reading.framed(), set())))
        return text and reading.completed(text), composed, reading.fault

    def _without_unknown(self, message: bytes, kept: set[bytes]) -> bytes:
        """QuickFIX takes a tag that it does not know for the end of a group, and refuses the rest."""
        self._untold = []
        if not (self._takes_unknown and (tags := _USER_FIELD.findall(message))):
            return message
        fields = None
        if _DATA_FIELD.search(message):  # which may hold what looks like one
            with suppress(wire.BrokenField):
                fields = list(wire.split(message[: -wire.TRAILER_BYTES]))[2:]
            tags = [b"%d" % tag for tag, _ in fields or () if is_user_defined(str(tag))]
        self._untold = [
            tag for tag in dict.fromkeys(tags) if tag not in self._told and tag not in self._named
        ]
        self._replies = self._session.outbound.unsent, len(self._session.outbound.unsent)
        if not (unknown := set(tags) - kept):
            return message
        begin_string, _, body = message[2 : -wire.TRAILER_BYTES].split(b"\x01", 2)
        if fields is not None:
            return wire.build(begin_string, [field for field in fields if b"%d" % field[0] not in unknown])
        return wire.frame(
            begin_string, _USER_FIELD.sub(lambda one: b"" if one[1] in unknown else one[0], body)
        )

    def tell(self, number: int) -> None:
        """After the message has been answered: say once of each such tag that it means nothing."""
        if not self._untold or not (tags := self._untold[: _MOST_TOLD - len(self._told)]):
            return
        self._told.update(tags)
        session, outbound = self._session, self._session.outbound
        listed = b", ".join([tag[:10] for tag in tags]).decode()
        headline = f"tags {listed} mean nothing here" if len(tags) > 1 else f"tag {listed} means nothing here"
        remedy = "such a tag is passed over; a dialect can rename, echo, refuse or ignore it"
        session.note(number, f"{headline}: {remedy}")
        log.info("%s's %s", outbound.member, headline)
        if outbound.strict:  # a conformance script expects only the standard's replies
            return
        # In the reply if there is one with room, since a client may expect nothing else.
        unsent, before = self._replies
        for at, reply in enumerate(unsent[before:] if unsent is outbound.unsent else (), before):
            if isinstance(reply, bytes) and frames.type_of(reply) in _WITH_TEXT:
                unsent[at] = _with_text(reply, headline.encode())
                return
        outbound.send_unstored(market_data.news(headline, "", [remedy], session.now_ms(), outbound.version))


def _with_text(message: bytes, words: bytes) -> bytes:
    begin_string, _, body = message[2 : -wire.TRAILER_BYTES].split(b"\x01", 2)
    body, found = _TEXT.subn(lambda text: b"%b; %b" % (text[0], words), body, 1)
    return wire.frame(begin_string, body if found else b"%b58=%b\x01" % (body, words))
