"""The direct answer to a member's command: an acknowledgement or a refusal. It goes out before any report."""

from engine import Market
from engine.model import commands
from engine.model.events import Done, Event, QuoteRepriced, QuotesTaken, Refused
from gateway.fix.encode import acknowledgements, reports
from gateway.fix.encode.values import Message
from gateway.fix.fields import first
from gateway.fix.instruments import is_series
from gateway.journal.format import Record
from gateway.venue.lines import Line
from gateway.venue.questions import pending_request

_FEED_TYPES = {
    commands.UnderlyingOpen: "W",
    commands.AwayQuotes: "W",
    commands.UnderlyingHalt: "f",
    commands.LinkageAnswer: "8",
}


def refusals(market: Market, line: Line, record: Record, refused: Refused) -> list[Message]:
    command, dialect, time = record.command, line.dialect, record.command.time
    reason, text, exec_id = refused.reason, refused.text, str(refused.report_id)
    if isinstance(command, commands.NewOrder | commands.UnreadableOrder):
        return [reports.order_reject(command, exec_id, reason, text, time, dialect)]
    if isinstance(command, commands.OneCancelsOther):
        return [
            reports.order_reject(order, f"{exec_id}.{index}", reason, text, time, dialect)
            for index, order in enumerate(command.orders, 1)
        ]
    if isinstance(command, commands.Cancel | commands.Replace):
        order, pending = refused.order, pending_request(market, refused.order)
        replacing = isinstance(command, commands.Replace)
        client_id = command.order.client_id if isinstance(command, commands.Replace) else command.client_id
        return [
            reports.cancel_reject(
                client_id, command.original_id, replacing, order, pending, reason, text, dialect
            )
        ]
    if isinstance(command, commands.MassCancel):
        return [acknowledgements.mass_cancel_rejected(command.client_id, _scope(command), reason, text)]
    if isinstance(command, commands.MassQuote | commands.CancelQuotes):
        return [acknowledgements.quotes_rejected(command.quote_id, reason, text)]
    if type(command) in _FEED_TYPES:
        about = command.route_id if isinstance(command, commands.LinkageAnswer) else ""
        return [
            acknowledgements.business_reject(
                record.sequence, _FEED_TYPES[type(command)], reason, text, dialect, about
            )
        ]
    return []


def _scope(command: commands.MassCancel) -> str:
    return "7" if not command.target else "1" if is_series(command.target) else "2"


def acknowledge(line: Line, record: Record, events: list[Event], request: str, repeat: bool = False) -> None:
    """For the commands whose success has no execution report. `request` is the message's text."""
    command = record.command
    if isinstance(command, commands.MassCancel):
        count = next(event.count for event in events if isinstance(event, Done))
        scope = first(request, "530") or _scope(command)
        line.send(acknowledgements.mass_cancel(command.client_id, scope, count), repeat)
        return
    level = first(request, "301")  # QuoteResponseLevel: 0 for no answer, 1 for bad news only
    if level == "0":
        return
    if isinstance(command, commands.MassQuote):
        taken = events[0]
        assert isinstance(taken, QuotesTaken)
        repriced = [event for event in events if type(event) is QuoteRepriced]
        message = acknowledgements.mass_quote(
            request, command.quote_id, taken.refused, repriced, line.dialect
        )
        if taken.refused:
            line.reject(message)
        elif level != "1":
            line.flash(message)
    elif isinstance(command, commands.CancelQuotes) and level != "1":
        text = next(event.text for event in events if isinstance(event, Done))
        line.flash(acknowledgements.quotes_cancelled(command.quote_id, first(request, "298"), text))
