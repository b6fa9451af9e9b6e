"""What the session layer needs of the venue."""

from typing import Protocol

from gateway.journal.outbox import Outbox
from gateway.session.outbound import Outbound


class Application(Protocol):
    """The market and the journal."""

    @property
    def is_busy(self) -> bool:
        """With a long command. Logons wait for its end."""

    def outbox(self, member: str) -> Outbox:
        """As of the last batch."""

    def commit(self) -> None:
        """End the batch."""

    def catch_up(self) -> object:
        """Carry out whatever is due."""

    def logged_on(self, member: str, reset: bool) -> None: ...

    def logged_off(self, member: str, with_logout: bool) -> None: ...

    def take(
        self, outbound: Outbound, msg_type: str, number: int, text: str, fault: Exception | None
    ) -> bool:
        """An application message that is valid and in sequence, and what his dialect has against it.

        False if it is to be given again once `outbound.waits` is over.
        """
