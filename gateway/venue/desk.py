"""Takes each message from a member: checks the role, decodes it, and has it carried out or answered."""

import logging

from engine.model import commands
from engine.model.commands import Command
from gateway.fix.decode import DECODERS, requests
from gateway.fix.encode import acknowledgements
from gateway.fix.encode.values import Message
from gateway.fix.fields import Malformed, Unreadable, fields_of, first, header
from gateway.venue import questions
from gateway.venue.control.controller import Controller, role_of
from gateway.venue.lines import Line
from gateway.venue.publisher import Publisher
from gateway.venue.sequencer import Sequencer

log = logging.getLogger("autox")


class Desk:
    """The acceptor's listener."""

    def __init__(
        self, sequencer: Sequencer, lines: dict[str, Line], publisher: Publisher, controller: Controller
    ) -> None:
        self._sequencer = sequencer
        self._lines = lines
        self._publisher = publisher
        self._controller = controller

    def logged_on(self, member: str, reset: bool) -> None:
        log.info("%s logged on%s", member, " from sequence number 1" if reset else "")
        with self._sequencer.lock:
            self._sequencer.catch_up()
            self._lines[member].logged_on = True
            self._sequencer.submit(commands.Logon(member), session="reset" if reset else "resumed")

    def logged_off(self, member: str, clean: bool) -> None:
        line = self._lines[member]
        if line.logged_on:
            log.info("%s %s", member, "logged out" if clean else "disconnected")
            line.logged_on = False
            self._sequencer.post(commands.Logoff(member), "logout" if clean else "")

    def session_message(self, member: str, inbound: bool, text: str) -> None:
        line, msg_type = self._lines[member], first(text, "35")
        line.note_session_message(inbound, text)
        if msg_type == "5" and not inbound and (first(text, "58") or not line.logged_on):
            log.info("sent %s a Logout: %s", member, first(text, "58") or "are its session hours over?")
        elif inbound and msg_type == "1":
            # Clients use a TestRequest as a barrier, so a dropped session's consequences go out first.
            with self._sequencer.lock:
                self._sequencer.catch_up()

    def received(self, text: str) -> None:
        msg_type, number, member = header(text)
        line, sequence = self._lines[member], int(number)
        with self._sequencer.lock:
            line.note_received(text)
            try:
                self.take(line, msg_type, sequence, text)
            except Exception:
                log.exception("failed on message %d from %s", sequence, line.member)
                failure = "internal error: the venue's log has the details"
                line.reject(
                    acknowledgements.business_reject(sequence, msg_type, "other", failure, line.dialect)
                )

    def take(self, line: Line, msg_type: str, sequence: int, text: str) -> None:
        """Carry out, answer or refuse one application message. The sequencer's lock must be held."""
        try:
            self._take(line, msg_type, sequence, text)
        except Malformed as fault:
            line.reject(acknowledgements.session_reject(sequence, msg_type, fault, line.dialect))
        except Unreadable as fault:
            line.reject(_refusal(line, msg_type, sequence, text, fault))

    def _take(self, line: Line, msg_type: str, sequence: int, text: str) -> None:
        member = line.member
        if msg_type not in DECODERS or (msg_type == "c" and not line.dialect.old):
            line.reject(acknowledgements.unsupported_type(sequence, msg_type))
            return
        decode, roles = DECODERS[msg_type]
        if roles is not None and (role := role_of(self._sequencer.market, member)) not in roles:
            refusal = f"{member} is a {role}, and may not send MsgType {msg_type}"
            about = fields_of(text).get("11", "")
            line.reject(
                acknowledgements.business_reject(
                    sequence, msg_type, "not_allowed", refusal, line.dialect, about
                )
            )
            return
        decoded = decode(text, member)
        if isinstance(decoded, Command):
            flagged = msg_type != "i" and ("\x0143=Y\x01" in text or "\x0197=Y\x01" in text)
            if flagged and questions.answer_repeat(
                self._sequencer.market, line, decoded, self._sequencer.now()
            ):
                return
            self._sequencer.submit(decoded, member, sequence, request=text)  # type: ignore[arg-type]
        elif decoded is not None:
            self._sequencer.catch_up()
            self._answer(line, decoded, sequence, text)

    def _answer(self, line: Line, request: requests.Request, sequence: int, text: str) -> None:
        market, now = self._sequencer.market, self._sequencer.now()
        if isinstance(request, requests.Control):
            answer = self._controller.run(line.member, request.line, sequence)
            reply = acknowledgements.control(request.request_id, answer.ok, answer.in_one_line())
            (line.send if answer.ok else line.reject)(reply)
        elif isinstance(request, requests.MarketData):
            self._publisher.subscriptions.request(market, line, request, now)
        elif isinstance(request, requests.Status):
            questions.order_status(market, line, request, now)
        elif isinstance(request, requests.SecurityList):
            questions.security_list(market, line, request)
        elif isinstance(request, requests.UnreadableRequest):
            questions.refuse_request(market, line, request)
        elif isinstance(request, requests.UnreadableList):
            for order in request.orders:
                self._sequencer.submit(order, line.member, sequence, request=text)


def _refusal(line: Line, msg_type: str, sequence: int, text: str, fault: Unreadable) -> Message:
    """For a message whose terms make no sense, other than an order, a cancel or a replace."""
    fields = fields_of(text)
    if msg_type == "Z":
        return acknowledgements.quotes_rejected(fields.get("117", ""), fault.reason, fault.text)
    if msg_type == "q" and fields["530"] in tuple("1234567"):
        return acknowledgements.mass_cancel_rejected(fields["11"], fields["530"], fault.reason, fault.text)
    return acknowledgements.business_reject(sequence, msg_type, fault.reason, fault.text, line.dialect)
