"""A client's connection. Until its Logon is accepted one small message is read, and then all that comes."""

import asyncio
import socket
from collections.abc import Callable, Sequence
from contextlib import suppress
from functools import partial
from pathlib import Path
from typing import Any

from fix_spec import wire
from gateway.session.link import Fate, Output
from gateway.session.logon import LOGON_BYTES, Logon, Refusal
from gateway.session.session import Session
from gateway.system.passwords import is_slow, verify_password
from gateway.text.garbling import why_garbled
from gateway.text.masking import masked
from gateway.transport import tls
from gateway.transport.faults import Faults
from gateway.transport.framing import Framer, repaired
from gateway.transport.log import Log, SessionLog, make_log_folder_private
from gateway.transport.protocol import Protocol
from gateway.transport.screening import screened
from gateway.transport.shared import Shared
from gateway.transport.stream import Stream
from gateway.transport.transcript import Transcript

_UNTAKEN_BYTES = 128 << 10  # beyond this it is not read, which slows a flood to the venue's pace
_MOST_RUNS = 1000
_SOCKET_KEYS = {"SocketSendBufferSize": socket.SO_SNDBUF, "SocketReceiveBufferSize": socket.SO_RCVBUF}


class Connection(Stream):
    """To the session layer it is a `Link`."""

    def __init__(
        self, server: Shared[Any], sock: socket.socket, host: str, port: int, transcript: Transcript
    ) -> None:
        super().__init__(server, sock, transcript)
        self.host, self.port = host, port
        self.logon = b""  # its first message, until that is accepted
        self.session: Session | None = None
        self._framer = Framer(min(LOGON_BYTES, server.settings.message_bytes))
        self._untaken_bytes, self._is_paused = 0, False
        self._set_deadline(self._on_logon_time_out)
        self._opening = server.start_task(self._open())
        self._checking: asyncio.Task[None] | None = None  # its password

    async def _open(self) -> None:
        try:
            server = self._server
            await server.loop.connect_accepted_socket(partial(Protocol, self), self._socket, ssl=server.tls)
        except OSError as error:
            with self._server.lock:
                self.broken = True
                self.turn_away(f"TLS failed: {tls.in_words(error) or 'the client closed'}")

    def buffer_updated(self, size: int) -> None:
        data = bytes(self._server.buffer[:size])
        with self._server.lock:
            if self.ending is not None:  # closing a socket with unread input could lose our Logout
                return
            self._untaken_bytes += size
            if self.session is not None:
                self._pass_on(self.session, data)
            elif self.logon:
                self._framer.feed(data, most=0)
            else:
                self._look_for_logon(data)
            self._server.flush_soon(self)

    def _on_news(self) -> None:
        if self.ending is None and self.session is not None:
            self.session.receive([])  # a TestRequest would only wait behind what he is reading
        elif self.broken or not self.logon:
            self.turn_away("the client closed before it had logged on", "")
        super()._on_news()

    # Until its Logon is accepted

    def _look_for_logon(self, data: bytes) -> None:
        framer, server = self._framer, self._server
        whole = framer.feed(data, most=1)
        garbage, framer.garbage = [run for _, run in framer.garbage], []
        for run in garbage:
            if not whole and not server.checks_framing(_claimed(run)) and repaired(run):
                whole = [run]
            else:
                self._drop(run)
                if server.handshakes.is_strict(self._transcript.member.decode(errors="replace")):
                    self.turn_away("its first message was garbled")
                    return
        if whole:
            self.logon, member = whole[0], _claimed(whole[0])
            self._transcript.introduce(member)
            server.handshakes.begin(
                self, self.logon if server.checks_framing(member) else repaired(self.logon)
            )
        elif framer.oversize:
            self.turn_away(f"the Logon is over {framer.message_bytes} bytes")
        elif framer.garbled_bytes > LOGON_BYTES:
            self.turn_away("what it sent is not FIX")

    def _drop(self, garbage: bytes) -> None:
        self._transcript.introduce(_claimed(garbage))
        self._transcript.garbled(garbage, why_garbled(masked(garbage)))

    def _on_logon_time_out(self) -> None:
        if self.logon:
            cause = Refusal("the venue is busy checking passwords; try again")
            self._server.handshakes.refuse(self, Logon(self.logon), cause)
        else:
            self.turn_away(f"no well-formed Logon within {self._server.settings.logon_timeout_ms / 1000:g} s")

    def check_password(self, password: str, hashed: str, then: Callable[[bool], None]) -> None:
        async def check() -> None:
            correct = await self._server.verifier.verify(self.host, password, hashed)
            self._locked(lambda: then(correct))
            self._server.wake()

        if is_slow(hashed):
            self._checking = self._server.start_task(check())
        else:
            then(verify_password(password, hashed))

    def is_refused(self, member: str) -> bool:
        return "refuse" in self._server.faults[member]

    def wait_for_turn(self) -> None:
        self._set_deadline(None)

    def turn_away(self, cause: str, fate: Fate = "refused") -> None:
        """With no message."""
        if self.ending is None:
            self.refuse(cause, fate, b"", "")

    def refuse(self, cause: str, fate: Fate, answer: bytes, leniency: str) -> None:
        transcript, rest = self._transcript, self._framer.rest()
        self._server.handshakes.waiting.pop(self, None)
        if self._transport is None:
            self._opening.cancel()
        if self._checking is not None:
            self._checking.cancel()
        if self.logon:
            transcript.received(self.logon, fate or "dropped", cause)
            for message in wire.messages(rest):
                transcript.received(message, "dropped", "it followed a Logon that was refused")
        elif rest:
            self._drop(rest)
        transcript.introduce()
        if fate:
            transcript.log("refused", cause)
        self.outlet.add([answer], "lenient" if leniency else "", leniency)
        self.broken = self.broken or self._transport is None
        if self.logon:
            self._end("closed by the venue" if fate else cause, "")
        else:
            self._end(f"closed by the venue: {cause}" if fate else cause, fate)

    def attach(self, member: str) -> None:
        session = self._server.sessions[member]
        server, transcript, settings = self._server, self._transcript, session.outbound.settings
        self.session, self._framer.message_bytes = session, server.settings.message_bytes
        self.outlet.faults, self.outlet.on_lost = server.faults[settings.member], session.lose
        if member not in server.session_logs and SessionLog.is_asked_for(settings):  # a template has made it
            try:
                server.session_logs[member] = SessionLog(settings, Log())
                if folder := settings.quickfix.get("FileLogPath"):
                    make_log_folder_private(Path(folder))
            except OSError as error:
                transcript.log("cannot use the FileLogPath of", str(error.strerror))
        transcript.session_log = server.session_logs.get(member)
        transcript.received(self.logon)
        self.logon = b""
        with suppress(OSError):  # it may have been reset already
            keys = settings.quickfix
            self._socket.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, keys.get("SocketNodelay") != "N")
            for key, option in _SOCKET_KEYS.items():
                if size := int(keys.get(key, 0)):
                    self._socket.setsockopt(socket.SOL_SOCKET, option, size)
        self._pass_on(session, b"")

    # While it is a session's

    def _pass_on(self, session: Session, data: bytes) -> None:
        framer = self._framer
        session.receive(screened(framer, data, session, self.outlet.faults, self._transcript))
        if framer.oversize and (rest := framer.rest()):
            limit = f"the limit of {framer.message_bytes} bytes"
            cause = f"BodyLength {framer.oversize} makes a message over {limit}; raise `message_size`"
            self._transcript.received(rest, "refused", cause)
            session.fail(cause)

    @property
    def is_catching_up(self) -> bool:
        return bool(self.outlet.runs and self.outlet.queue) and not self._is_congested and not self.broken

    def note(self, number: int, fate: Fate, cause: str) -> None:
        self._transcript.note(number, fate, cause)

    def send(self, outputs: Sequence[Output]) -> None:
        self.outlet.add(outputs)
        self._server.flush_soon(self)

    def close(self, cause: str, fate: Fate, on_read: Callable[[], None] | None) -> None:
        if rest := self._framer.rest():
            self._transcript.received(
                rest, "dropped", f"the connection ended first: {why_garbled(masked(rest))}"
            )
        if fate == "fault" and self.outlet.is_slowed:
            self.outlet.discard("the connection had closed")
        who = "venue" if cause or on_read else "client"
        self._end(f"closed by the {who}: {cause}" if cause else f"closed by the {who}", fate, on_read)

    def take_output(self) -> bytes:
        if (self._is_congested or self.outlet.held) and not self.broken:
            self._check_backlog()
        if self.ending is not None or not (self.logon or (self.session and self.session.queue)):
            self._untaken_bytes = 0
        is_ahead = self._untaken_bytes > _UNTAKEN_BYTES
        if is_ahead is not self._is_paused and self._transport is not None and not self.broken:
            self._is_paused = is_ahead
            (self._transport.pause_reading if is_ahead else self._transport.resume_reading)()
        return super().take_output()

    def _check_backlog(self) -> None:
        outlet, backlog = self.outlet, self._server.settings.backlog_bytes
        if outlet.waiting_bytes > backlog or outlet.runs > _MOST_RUNS:
            why = "it is not reading" if self._is_congested else "a fault slows it"
            cause = f"{why}, and its backlog passed {backlog} bytes"
            outlet.discard(cause, is_last=False)
            self._on_read, outlet.faults = None, Faults()
            if self.session is not None and self.session.link is self:
                self.session.cut_off(cause)


def _claimed(data: bytes) -> bytes:
    """The SenderCompID in bytes that may be no message."""
    data = masked(data)
    return wire.first(data, 49) or wire.first(data.replace(b"|", b"\x01"), 49)
