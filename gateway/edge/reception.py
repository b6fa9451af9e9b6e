"""A connection from its first byte until its Logon is refused, or handed to QuickFIX."""

import time

from gateway.edge.framing import Framer
from gateway.edge.lobby import Lobby
from gateway.edge.logon import LOGON_BYTES, Logon, Refusal
from gateway.edge.policy import Session
from gateway.edge.relay import Relay
from gateway.edge.wire import Wire, dial

# How long a second connection waits for news that the first has closed.
_GRACE_S = 0.1


class Caller:
    _logon: Logon
    _session: Session

    def __init__(self, lobby: Lobby, wire: Wire, host: str, port: int) -> None:
        self.has_spoken = False  # it has sent a whole message
        self._lobby = lobby
        self._wire = wire
        self._host = host
        self._port = port
        self._name = host
        self._framer = Framer(min(LOGON_BYTES, lobby.policy.message_bytes))
        self._give_up_at = lobby.loop.now + lobby.policy.logon_timeout_s
        lobby.callers[self] = None
        lobby.loop.set_deadline(self, lobby.policy.logon_timeout_s, self._on_timeout)
        wire.on_readable = self._on_readable
        wire.listen(True)

    def evict(self) -> None:
        self._lobby.log.write(f"closed {self._name}: it had not logged on, and its place was needed")
        self.close()

    def close(self) -> None:
        self._leave()
        self._wire.close()

    def _on_readable(self) -> None:
        data = self._wire.receive(LOGON_BYTES)
        if data is None:
            if self._wire.fault:
                self._refuse(self._wire.fault)
            else:
                self.close()
        elif messages := self._framer.feed(data, most=1):
            self._wire.listen(False)  # what follows the Logon waits until QuickFIX has answered it
            self._on_logon(Logon(messages[0]))
        elif self._framer.oversize:
            self._refuse(f"the Logon is over {self._framer.message_bytes} bytes")
        elif self._framer.garbled_bytes > LOGON_BYTES:
            self._refuse("what it sent is not FIX")

    def _on_logon(self, logon: Logon) -> None:
        self._logon, self.has_spoken = logon, True
        if member := logon.identity[1]:
            self._name = f"{member[:64].decode(errors='replace')} at {self._host}"
        try:
            logon.check_form()
            self._session = self._find_session()
            logon.check_terms(self._session, time.time())
        except Refusal as refusal:
            self._refuse(str(refusal))
            return
        if not self._session.password_hash:
            self._claim_session()
        elif logon.password:
            self._lobby.verifier.submit(
                self._host, logon.password, self._session.password_hash, self._on_verdict
            )
        else:
            self._refuse("a password is needed, in Password (554) or RawData (96)")

    def _find_session(self) -> Session:
        session = self._lobby.policy.sessions.get(self._logon.identity)
        if session is None or session.port != self._port:
            version, member, venue = (part[:64].decode(errors="replace") for part in self._logon.identity)
            raise Refusal(f"unknown session: this port has no {version} session from {member} to {venue}")
        if not session.allows(self._host):
            raise Refusal(f"address {self._host} is not allowed for this session")
        return session

    def _on_verdict(self, correct: bool) -> None:
        if correct:
            self._claim_session()
        else:
            self._refuse("wrong password")

    def _claim_session(self) -> None:
        """QuickFIX must be done with the session's last connection before it sees the next."""
        holder = self._lobby.relays.get(self._session)
        if holder is None:
            self._connect()
        else:
            holder.successors[self] = self._claim_session
            self._lobby.loop.set_deadline(self, _GRACE_S, self._on_grace_over)

    def _on_grace_over(self) -> None:
        if self._lobby.loop.now < self._give_up_at and self._lobby.relays[self._session].may_be_ending():
            self._claim_session()
        else:
            self._refuse("this session is already logged on")

    def _connect(self) -> None:
        try:
            self._logon.check_terms(self._session, time.time())  # again, for it has aged while it waited
            upstream = dial(self._lobby.policy.upstream)
        except Refusal as refusal:
            self._refuse(str(refusal))
        except OSError:
            self._refuse("the venue is not accepting logons")
        else:
            self._leave()
            Relay(self._lobby, self._session, self._name, self._wire, upstream, self._framer, self._logon)

    def _on_timeout(self) -> None:
        if self.has_spoken:
            self._refuse("the venue is busy checking passwords; try again")
        else:
            self._refuse(f"no well-formed Logon within {self._lobby.policy.logon_timeout_s:g} s")

    def _refuse(self, cause: str) -> None:
        self._lobby.log.write(f"refused {self._name}: {cause}")
        self._leave()
        if self.has_spoken:
            self._wire.send(self._logon.answer(cause, time.time()))
        self._lobby.farewells.add(self._wire)

    def _leave(self) -> None:
        del self._lobby.callers[self]
        self._lobby.loop.clear_deadline(self)
        self._lobby.verifier.cancel(self._host, self._on_verdict)
        for relay in self._lobby.relays.values():
            relay.successors.pop(self, None)
