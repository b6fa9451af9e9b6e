"""A session's traffic, from the Logon that QuickFIX is given until QuickFIX closes.

The client is read only while nothing is waiting to go upstream, which slows a flood to the venue's pace.
Upstream is always read, so the backlog of a slow client is here, where it is counted.
"""

import socket
import time
from collections.abc import Callable
from math import inf

from gateway.edge.framing import Framer, has_sound_data_fields, is_request, needs_a_look, without_user_fields
from gateway.edge.lobby import Lobby
from gateway.edge.logon import Logon, Refusal
from gateway.edge.policy import Session
from gateway.edge.turns import Turns
from gateway.edge.wire import READ_BYTES, Wire, dial

_WINDOW_BYTES = 32 << 10  # asked of the kernel for the way upstream
_UPSTREAM_READ_BYTES = 96 << 10
_REDIALS = 3
_BURST_MESSAGES = 8
_SETTLE_S = 0.05  # a silence this long means that no more replies are coming
_MAX_SETTLE_S = 1.0


class Relay:
    def __init__(
        self,
        lobby: Lobby,
        session: Session,
        name: str,
        client: Wire,
        upstream: socket.socket,
        framer: Framer,
        logon: Logon,
    ) -> None:
        self.successors: dict[object, Callable[[], None]] = {}  # called when the session is free
        self._lobby = lobby
        self._loop = lobby.loop
        self._session = session
        self._name = name
        self._client = client
        self._framer = framer
        self._unanswered_logon: Logon | None = logon
        self._early_bytes = 0  # read while the Logon is unanswered
        self._input_ended = False
        self._in_flight = 0  # an estimate, since not every message has exactly one reply
        self._held_logout = b""
        self._last_traffic = self._last_burst = self._settle_by = -inf
        framer.message_bytes, framer.garbled_bytes = lobby.policy.message_bytes, 0
        self._redials = 0
        self._allowance = lobby.allowances[session]
        client.on_readable = self._on_client
        lobby.relays[session] = self
        timeout_s = lobby.policy.logon_timeout_s + self._allowance.rest_s(self._loop.now)
        self._loop.set_deadline(self, timeout_s, self._on_logon_ignored)
        client.listen(True)
        self._present(logon, upstream)

    def _present(self, logon: Logon, upstream: socket.socket) -> None:
        upstream.setsockopt(socket.SOL_SOCKET, socket.SO_SNDBUF, _WINDOW_BYTES)
        self._upstream = wire = Wire(self._loop, upstream)
        self._turns = Turns(self._loop, self._session, self._allowance, self._client, wire, self._move_on)
        wire.on_readable, wire.on_flushed = self._on_upstream, self._move_on
        wire.listen(True)
        self._turns.add([logon.without_password()])

    def _redial(self) -> bool:
        """QuickFIX closes a new connection, unread, if it gets the descriptor of one just ended."""
        logon = self._unanswered_logon
        if logon is None or self._input_ended or self._redials == _REDIALS:
            return False
        try:
            upstream = dial(self._lobby.policy.upstream)
        except OSError:
            return False
        self._redials += 1
        self._upstream.close()
        self._loop.clear_deadline(self._turns)
        self._present(logon, upstream)
        return True

    def may_be_ending(self) -> bool:
        """Whether the client has closed, or its close could be queued behind a burst."""
        return self._input_ended or self._is_backed_up() or self._client.has_hung_up()

    def _is_backed_up(self) -> bool:
        return bool(self._upstream.unsent or self._turns.waiting)

    def stop(self) -> None:
        """Take what QuickFIX has already written, and end."""
        self._upstream.shut()
        while data := self._upstream.receive():
            self._unanswered_logon = None
            self._client.send(data)
        self._end()

    # From the client

    def _on_client(self) -> None:
        data = self._client.receive()
        if data is None:
            if self._unanswered_logon:  # no answer may ever come, so the rest goes without waiting for one
                self._turns.hold()
                self._turns.add([])
                self._forward(b"")
            self._end_input(self._client.fault)
        elif self._unanswered_logon:
            self._framer.feed(data, most=0)
            self._early_bytes += len(data)
            self._client.listen(self._early_bytes < READ_BYTES)
        else:
            self._forward(data)

    def _forward(self, data: bytes) -> None:
        framer = self._framer
        messages = framer.feed(data)
        cause = ""
        if messages:
            now = self._last_traffic = self._loop.now
            self._in_flight += len(messages)
            if self._in_flight >= _BURST_MESSAGES:
                self._last_burst = now
            if now - self._last_burst < _MAX_SETTLE_S and _is_plain_logout(messages[-1]):
                self._held_logout = messages.pop()
            batch = b"".join(messages)
            in_turns = self._turns.busy
            if needs_a_look(batch):
                messages, cause = self._inspect(messages)
                batch = b"".join(messages)
                in_turns = in_turns or any(map(is_request, messages))
            if in_turns:
                self._turns.add(messages)
            else:
                self._upstream.send(batch)
            if self._upstream.unsent or self._held_logout or self._turns.waiting:
                self._client.listen(False)
                self._move_on()
        if framer.garbled_bytes:
            self._lobby.log.write(f"dropped {framer.garbled_bytes} garbled bytes from {self._name}")
            framer.garbled_bytes = 0
        if framer.oversize:
            cause = (
                f"BodyLength {framer.oversize} makes a message over the limit of {framer.message_bytes} bytes"
            )
        if cause:
            self._end_input(cause)

    def _inspect(self, messages: list[bytes]) -> tuple[list[bytes], str]:
        """Return what may go on, and the cause if the connection must then end."""
        passed: list[bytes] = []
        for message in messages:
            logon = Logon(message) if b"35=A\x01" in message and needs_a_look(message) else None
            if logon and logon.is_logon and not logon.is_garbled:
                try:
                    logon.check_form()
                    if logon.identity != self._session.identity:
                        raise Refusal("it names another session")
                    logon.check_terms(self._session, time.time())
                except Refusal as refusal:
                    return passed, f"a later Logon was refused: {refusal}"
                passed.append(logon.without_password())
            elif (logon and logon.is_garbled) or not has_sound_data_fields(message):
                self._framer.garbled_bytes += len(message)
            else:
                passed.append(message if self._session.checks_user_fields else without_user_fields(message))
        return passed, ""

    def _end_input(self, cause: str) -> None:
        if cause:
            self._lobby.log.write(f"disconnected {self._name}: {cause}")
        self._input_ended = True
        self._client.listen(False)
        self._move_on()

    def _move_on(self) -> None:
        """Take the next step, once nothing is waiting to go upstream."""
        if self._is_backed_up():
            return
        if self._input_ended or self._held_logout:
            if not self._turns.busy:
                self._settle_by = self._loop.now + _MAX_SETTLE_S
                self._part_when_settled()
        elif self._unanswered_logon is None:
            self._client.listen(True)

    def _part_when_settled(self) -> None:
        """At a Logout or the end of its input, QuickFIX forgets the replies that it has not yet written."""
        now = self._loop.now
        owed = self._in_flight > 0 or now - self._last_burst < _MAX_SETTLE_S
        if owed and now - self._last_traffic < _SETTLE_S and now < self._settle_by and not self._client.deaf:
            self._loop.set_deadline(self, _SETTLE_S / 10, self._part_when_settled)
        elif self._held_logout:
            self._upstream.send(self._held_logout)
            self._held_logout = b""
            self._move_on()
        elif self._input_ended and not self._upstream.unsent:
            self._upstream.shut()

    # From QuickFIX

    def _on_upstream(self) -> None:
        data = self._upstream.receive(_UPSTREAM_READ_BYTES)
        if data is None:
            if not self._redial():
                self._end()
            return
        if not data:
            return
        client = self._client
        client.send(data)
        self._pace(data.count(b"\x0110="))
        if len(client.unsent) > self._lobby.policy.backlog_bytes:
            client.shut()
            self._end_input(
                f"it is not reading, and its backlog passed {self._lobby.policy.backlog_bytes} bytes"
            )
        if client.deaf and self._turns.waiting and self._allowance.rest_s(self._loop.now):
            # Working through them would keep the member from logging on again. The venue will ask for them.
            self._turns.waiting.clear()
            self._held_logout = b""
            self._end_input("" if self._input_ended else "it left while its requests were being paced")
        self._turns.on_output(data)
        if self._unanswered_logon:
            self._on_logon_answered()

    def _pace(self, replies: int) -> None:
        """QuickFIX writes each reply by itself, and waking for each costs both processes, so nap in a burst.

        Replies that come singly even after a nap show that there is no burst, and wear the estimate down.
        """
        singly = replies <= 1 and self._loop.has_napped
        self._in_flight = self._in_flight // 2 if singly else max(0, self._in_flight - replies)
        self._last_traffic = self._loop.now
        if self._in_flight >= _BURST_MESSAGES:
            self._last_burst = self._loop.now
            self._loop.nap = True

    def _on_logon_answered(self) -> None:
        # Not sooner: QuickFIX leaves unread whatever arrives together with a Logon.
        self._unanswered_logon = None
        if not self._input_ended:
            self._loop.clear_deadline(self)
            self._client.listen(True)
            self._forward(b"")

    def _on_logon_ignored(self) -> None:
        # QuickFIX keeps the connection, and says nothing, when it finds a fault that the guard did not.
        self._end_input("")

    def _end(self) -> None:
        if self._unanswered_logon:
            cause = "the venue did not accept it; check its fields and the session's hours"
            self._lobby.log.write(f"refused the Logon of {self._name}: {cause}")
            self._client.send(self._unanswered_logon.answer(cause, time.time()))
        self._upstream.close()
        self._loop.clear_deadline(self)
        self._loop.clear_deadline(self._turns)
        del self._lobby.relays[self._session]
        self._lobby.farewells.add(self._client)
        for claim in list(self.successors.values()):
            claim()


def _is_plain_logout(message: bytes) -> bool:
    return b"\x0135=5\x01" in message and not needs_a_look(message)
