"""What a session gets away with unless it is strict. Each use is noted on the wire, each kind in the log."""

import logging
from collections.abc import Callable

from msgspec.structs import replace

from gateway.fix.decode.requests import MarketData
from gateway.fix.decode.treatment import Unsupported
from gateway.fix.fields import Malformed, label, shown
from gateway.venue.lines import Line
from gateway.venue.subscriptions import BID, OFFER, TRADE

log = logging.getLogger("autox")

_SERVED = frozenset({BID, OFFER, TRADE})


class Leniency:
    def __init__(self) -> None:
        # Puts a cause beside a member's message, by its MsgSeqNum, in the record of the wire.
        self.note: Callable[[str, int, str], None] = lambda *_: None
        self._logged: set[tuple[str, str, str]] = set()

    def allow(self, line: Line, msg_type: str, sequence: int, lapses: list[Malformed]) -> None:
        if line.strict:
            raise lapses[0]
        causes = {f"{lapse.tag} {lapse.reason}": lapse.text for lapse in lapses}
        self._used(line, msg_type, sequence, causes, "a strict session would reject this")

    def entry_types(self, line: Line, sequence: int, request: MarketData) -> MarketData:
        """The request, with the types that it is to be sent."""
        asked = request.types
        served = asked & _SERVED if asked else _SERVED
        if other := sorted(asked - _SERVED):
            if line.strict or not served:
                raise Unsupported("269", other[0], (BID, OFFER, TRADE), optional=False)
            cause = f"{label('269')} {shown(other[0])} is not supported, and only the others are sent"
            self._used(line, "V", sequence, {"other types": cause}, "a strict session would refuse this")
        if served == {BID, OFFER} and request.kind == "1" and not line.strict:
            served = _SERVED
            cause = f"trades are sent too, although no {label('269')} asks for them"
            self._used(line, "V", sequence, {"trades": cause}, "a strict session would get none")
        return replace(request, types=served, last_trade=TRADE in asked)

    def _used(self, line: Line, msg_type: str, sequence: int, causes: dict[str, str], otherwise: str) -> None:
        self.note(line.member, sequence, f"{'; '.join(causes.values())}: {otherwise}")
        for kind, cause in causes.items():
            if (line.member, msg_type, kind) not in self._logged:
                self._logged.add((line.member, msg_type, kind))
                log.info("lenient with %s's MsgType %s: %s: %s", line.member, msg_type, cause, otherwise)
