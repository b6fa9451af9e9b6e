"""Making one member's session go wrong on purpose. What happens on the wire is the guard's doing."""

import logging
from collections.abc import Mapping

from gateway.edge.launch import Edge
from gateway.venue.control.grammar import ControlError, Fault, SetSequence
from gateway.venue.lines import Line

log = logging.getLogger("autox")


class Faults:
    """None of them is journalled, so a restart ends them all."""

    def __init__(self, lines: Mapping[str, Line], edge: Edge) -> None:
        self._lines = lines
        self._edge = edge

    def active(self) -> dict[str, dict[str, int]]:
        """By member, each fault that is on, with the messages that it has left. One that lasts has 1."""
        found = self._edge.faults()
        for member, line in self._lines.items():
            if line.rejecting:
                found.setdefault(member, {})["reject"] = line.rejecting
        return found

    def carry_out(self, request: Fault | SetSequence) -> str:
        """Returns what was done, or raises ControlError. The sequencer's lock must be held."""
        line = self._lines.get(request.member)
        if line is None:
            raise ControlError(f"{request.member[:40]} has no session in the sessions file")
        try:
            done = self._fault(line, request) if isinstance(request, Fault) else _renumber(line, request)
        except ValueError as error:
            raise ControlError(str(error)) from None
        log.info("on an operator's command, %s", done)
        return done

    def _fault(self, line: Line, fault: Fault) -> str:
        member, kind, count = line.member, fault.kind, fault.count
        if kind in ("disconnect", "logout", "repeat") and not line.logged_on:
            raise ControlError(f"{member} is not logged on")
        if kind == "logout":
            line.log_out("the operator has logged this session out")
        elif kind == "disconnect":
            line.disconnect()
        elif kind == "repeat":
            count = line.repeat(count)
            if not count:
                raise ControlError(f"{member} has been sent no execution report that can be repeated")
        elif kind == "reject":
            line.rejecting = count
        else:
            self._edge.fault(member, kind, count)
            if kind == "clear":
                line.rejecting = 0
            # Market data is not kept as a rule, but a resend must bring whatever a fault takes.
            left = self._edge.faults().get(member, {})
            line.keeping = left.get("lose", 0) + left.get("garble", 0)
        return _DONE[kind].format(member=member, count=count, s="" if count == 1 else "s")


_DONE = {
    "disconnect": "{member} is disconnected",
    "logout": "{member} is sent a Logout",
    "refuse": "{member}'s Logons are refused until `fault {member} clear`",
    "lose": "the next {count} message{s} to {member} will be lost",
    "garble": "the next {count} message{s} to {member} will have a wrong checksum",
    "ignore": "the next {count} message{s} from {member} will be lost",
    "repeat": "{member} is sent its last {count} execution report{s} again",
    "reject": "the next {count} request{s} from {member} will be refused",
    "hold": "nothing reaches {member} until `fault {member} clear`",
    "clear": "{member} has no fault now",
}


def _renumber(line: Line, request: SetSequence) -> str:
    if request.inbound:
        was = line.next_in
        line.set_next_in(request.number)
    else:
        was = line.next_out
        line.set_next_out(request.number)
    way = "from" if request.inbound else "to"
    return f"the next message {way} {line.member} is number {request.number}, in place of {was}"
