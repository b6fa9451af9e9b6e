"""Takes each message from a member: checks the role, decodes it, and has it carried out or answered."""

from functools import partial

from engine.model.commands import Command
from engine.model.refusal import Refusal
from engine.model.terms import TRADING_ROLES
from gateway.fix import decode, echo
from gateway.fix.decode import DECODERS, bounds, conformance, crosses, orders, requests
from gateway.fix.decode.inbound import Inbound, outline
from gateway.fix.decode.trade_request import Trades
from gateway.fix.decode.usual_order import usual_order
from gateway.fix.encode import acknowledgements
from gateway.fix.encode.values import Message
from gateway.fix.fields import BusinessReject, Fields, SessionReject
from gateway.session.outbound import Outbound
from gateway.venue import answers, repeats, trade_capture
from gateway.venue.clock import wall_ms
from gateway.venue.control.controller import Answer, Controller, role_of
from gateway.venue.leniency import Leniency
from gateway.venue.publisher import Publisher
from gateway.venue.questions import Asker
from gateway.venue.sequencer import Sequencer

_NEW_ORDERS = frozenset({"D", "E", "AB", "s"})
_REFUSED_BY_FAULT = _NEW_ORDERS | {"F", "G", "AC", "q", "i"}
_PASSING = frozenset({"D", "F", "G", "i", "W"})


class Router:
    def __init__(self, sequencer: Sequencer, publisher: Publisher, controller: Controller) -> None:
        self._sequencer = sequencer
        self._publisher = publisher
        self._controller = controller
        controller.new_series.on_listed = publisher.subscriptions.add_series
        self.leniency = Leniency()
        self._now = 0  # of the message in hand
        self._use_201: set[str] = set()  # the members that have sent PutOrCall

    def take(
        self, line: Outbound, msg_type: str, sequence: int, text: str, fault: Exception | None = None
    ) -> bool:
        """Carry out, answer or refuse one application message. The sequencer's lock must be held.

        `fault` is what the member's dialect has against it. False if it must wait for an unfinished command.
        """
        sequencer = self._sequencer
        self._now = now = sequencer.catch_up()
        if sequencer.market.unfinished and (fault or not self._may_pass(line, msg_type, text)):
            return False
        if (
            msg_type == "D"
            and not (fault or line.strict or line.throttle or line.rejecting)
            and (order := usual_order(text, line.member, line.version))
            and order.series in sequencer.market.series
            and role_of(sequencer.market, line.member) in TRADING_ROLES
        ):
            sequencer.run(order, now, line.member, sequence, "", text)
            return True
        fields: Fields = {}
        try:
            message = decode.prepared(msg_type, text, line.member, sequencer.market, line.version)
            fields = message.fields
            bounds.check_lengths(outline(text) if msg_type == "i" else text)
            answer = _not_for_him(line, sequence, message)
            if answer is None:
                try:
                    if fault is not None:
                        raise fault
                    self._take(line, sequence, message)
                except (BusinessReject, Refusal) as refusal:
                    self._refuse(line, sequence, message, refusal)
                return True
        except SessionReject as reject:
            answer = acknowledgements.session_reject(sequence, msg_type, reject, line.version)
        line.reject((answer[0], echo.route(fields) + answer[1]))
        return True

    def _may_pass(self, line: Outbound, msg_type: str, text: str) -> bool:
        if msg_type not in _PASSING:
            return False
        try:
            command = decode.read(text, line.member, self._sequencer.market)
        except (SessionReject, BusinessReject, Refusal):
            return False
        return isinstance(command, Command) and self._sequencer.may_pass(command, self._now)

    def _take(self, line: Outbound, sequence: int, message: Inbound) -> None:
        msg_type, fields = message.type, message.fields
        if line.strict and (
            faults := conformance.wrong_values(line.version.name, msg_type, message.text, fields)
        ):
            raise faults[0]
        shape = conformance.shape_of(line.version.name, msg_type, fields)
        if not conformance.is_usual(shape, fields) and self._look_closer(line, sequence, message, shape):
            return
        if line.throttle is not None and (
            cause := line.throttle.refusal(msg_type, fields, self._sequencer.clock.elapsed_ms(), message.text)
        ):
            raise BusinessReject("throttled", cause)
        if line.rejecting and msg_type in _REFUSED_BY_FAULT:
            line.rejecting -= 1
            raise BusinessReject("other", f"refused on purpose, by the command: fault {line.member} reject")
        decoded = DECODERS[msg_type][0](message)
        if message.market.settings.template is not None:
            self._controller.new_series.list_named(decoded)
        if isinstance(decoded, Command):
            self._sequencer.submit(decoded, line.member, sequence, "", message.text, self._now)
        elif decoded is not None:
            self._sequencer.catch_up()
            self._answer(line, sequence, message, decoded)

    def _look_closer(self, line: Outbound, sequence: int, message: Inbound, shape: conformance.Shape) -> bool:
        """Returns whether the message has been answered."""
        text, fields = message.text, message.fields
        conformance.check_application(shape.version, fields)
        if "201" in fields:
            self._use_201.add(line.member)
        if lapses := conformance.lapses(shape, text, fields):
            self.leniency.allow(line, message.type, sequence, lapses)
        if "Y" in (fields.get("43"), fields.get("97")):
            self._sequencer.catch_up()  # a new day may be due
            if known := repeats.known_orders(message):
                self._asker(line, message).repeat(known, fields["11"])
                return True
            repeats.refuse_if_stale(message, self._sequencer.state.day_began, wall_ms())
        if shape.limits:
            conformance.check_supported(shape, text, fields)
        return False

    def _asker(self, line: Outbound, message: Inbound) -> Asker:
        kept = echo.of_message(message.text, message.fields)
        return Asker(self._sequencer.market, line, kept, self._sequencer.now())

    def _answer(self, line: Outbound, sequence: int, message: Inbound, request: requests.Request) -> None:
        route = echo.route(message.fields)
        if isinstance(request, requests.Control):
            tell = partial(_tell_answer, line, route, request.request_id)
            self._controller.begin(line.member, request.line, sequence, tell)
        elif isinstance(request, requests.MarketData):
            request = self.leniency.entry_types(line, sequence, request)
            self._publisher.subscriptions.request(line, route, request)
        elif isinstance(request, requests.SeriesStatus):
            self._publisher.subscriptions.request(line, route, request)
        elif isinstance(request, requests.Status):
            self._asker(line, message).order_status(request)
        elif isinstance(request, requests.MassStatus):
            self._asker(line, message).mass_status(request)
        elif isinstance(request, Trades):
            trade_capture.answer(self._sequencer.state, line, route, request)
        elif isinstance(request, requests.SecurityList):
            # Not every engine's dictionary of FIX 4.4 has PutOrCall.
            asker, with_201 = self._asker(line, message), not line.strict or line.member in self._use_201
            if (kind := message.fields.get("263")) in (requests.SUBSCRIBE, requests.UNSUBSCRIBE):
                more = (
                    partial(asker.more_securities, request, with_201) if kind == requests.SUBSCRIBE else None
                )
                self._publisher.subscriptions.follow_list(line, request.request_id, more)
            if kind != requests.UNSUBSCRIBE:
                asker.security_list(request, with_201)

    def _refuse(
        self, line: Outbound, sequence: int, message: Inbound, fault: BusinessReject | Refusal
    ) -> None:
        if isinstance(fault, Refusal):
            fault = BusinessReject(fault.reason, fault.text)
        if message.type in _NEW_ORDERS:  # their refusals have ExecIDs, and so go on record
            for order in (crosses if message.type == "s" else orders).refused(message, fault):
                self._sequencer.submit(order, line.member, sequence, request=message.text)
        else:
            self._sequencer.catch_up()
            line.reject(answers.refusal(message, sequence, fault))


def _tell_answer(line: Outbound, route: str, request_id: str, answer: Answer) -> None:
    msg_type, body = acknowledgements.control(request_id, answer.ok, answer.in_one_line())
    (line.send if answer.ok else line.reject)((msg_type, route + body))


def _not_for_him(line: Outbound, sequence: int, message: Inbound) -> Message | None:
    """The refusal of a type that nobody may send, or that his role may not."""
    msg_type, version = message.type, line.version
    if msg_type not in DECODERS:
        return acknowledgements.unsupported_type(
            sequence, msg_type, acknowledgements.id_of(msg_type, message.text)
        )
    roles = DECODERS[msg_type][1]
    if roles is None or (role := role_of(message.market, line.member)) in roles:
        return None
    if line.strict and msg_type == "8":
        return acknowledgements.stray_report(sequence, version)
    text = f"{line.member} is a {role}, and may not send MsgType {msg_type}"
    about = acknowledgements.id_of(msg_type, message.text)
    return acknowledgements.business_reject(sequence, msg_type, "not_allowed", text, version, about)
