"""The market and the journal, as the session layer sees them."""

import logging
from collections.abc import Callable

from engine.model.commands import Logoff, Logon
from gateway.fix.encode import acknowledgements
from gateway.journal.format import Numbers
from gateway.journal.outbox import Outbox
from gateway.session.outbound import Outbound
from gateway.session.sessions import Sessions
from gateway.venue.sequencer import Sequencer

log = logging.getLogger("autox")


class Application:
    sessions: Sessions
    route: Callable[[Outbound, str, int, str, Exception | None], bool]  # as `take`

    def __init__(self, sequencer: Sequencer) -> None:
        self.commit, self.catch_up = sequencer.commit, sequencer.catch_up
        self.taking: Outbound | None = None  # whose message is being carried out
        self._sequencer = sequencer
        self._last_before = sequencer.last_taken
        self._waiting: list[Outbound] = []
        sequencer.collect, sequencer.waiting = self._collect, self._held_up

    @property
    def is_busy(self) -> bool:
        return self._sequencer.market.unfinished is not None

    def outbox(self, member: str) -> Outbox:
        return self._sequencer.state.outbox(member)

    def logged_on(self, member: str, reset: bool) -> None:
        self._sequencer.submit(Logon(member), session="reset" if reset else "resumed")

    def logged_off(self, member: str, with_logout: bool) -> None:
        self._sequencer.post(Logoff(member), "logout" if with_logout else "")

    def take(
        self, outbound: Outbound, msg_type: str, number: int, text: str, fault: Exception | None
    ) -> bool:
        sequencer, is_taken = self._sequencer, True
        self.taking, self._last_before = outbound, sequencer.last_taken
        was_busy = sequencer.market.unfinished
        try:
            is_taken = self.route(outbound, msg_type, number, text, fault)
        except MemoryError:
            raise
        except Exception:
            log.exception("failed on message %d from %s", number, outbound.member)
            if not self._is_carried_out():
                failure = "internal error: the venue's log has the details"
                outbound.reject(
                    acknowledgements.business_reject(number, msg_type, "other", failure, outbound.version)
                )
        self.taking = None
        outbound.received += is_taken
        # He who began it waits too, or his replies would be out of order.
        if sequencer.market.unfinished and not (is_taken and was_busy):
            outbound.waits = True
            self._waiting.append(outbound)
            sequencer.when_finished(self._release)
        return is_taken

    def _release(self) -> None:
        while self._waiting:
            self._waiting.pop().waits = False

    def _held_up(self) -> list[str]:
        return [one.member for one in self._waiting if self.sessions.by_member[one.member].queue]

    def _is_carried_out(self) -> bool:
        return self._sequencer.last_taken is not self._last_before

    def _collect(self) -> tuple[dict[str, Numbers], dict[str, bytes], Callable[[], None]]:
        """A batch may end between a command and the return of `take`. Its message must count with it."""
        if self.taking is not None and self._is_carried_out() and (record := self._sequencer.last_taken):
            self.taking.next_in = record.sequence + 1
            self.taking.touch()
        return self.sessions.collect()
