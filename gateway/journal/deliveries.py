"""Who gets each report, and in what words."""

from collections.abc import Iterable
from datetime import date

from engine.model.commands import Configure, Logon
from engine.model.events import Alert, Event, QuoteFill, Report, RequestRefused
from engine.model.market import Market
from gateway.fix.encode import market_data, reports
from gateway.fix.encode.values import Message
from gateway.fix.version import Version
from gateway.journal.format import Record

Reportable = Report | QuoteFill | RequestRefused | Alert
Delivery = tuple[str, Reportable]  # to whom, and what

PLAYED_PREFIX = "SIM-"  # starts the ids that the venue uses for a member whom it plays itself
_REPORTABLE = frozenset({Report, QuoteFill, RequestRefused, Alert})


class Audience:
    def __init__(self, known: Iterable[str]) -> None:
        self.known = set(known)  # the members that have ever logged on by FIX
        self._copies: list[tuple[str, tuple[str, ...]]] | None = None

    def address(self, market: Market, record: Record, events: list[Event]) -> list[Delivery]:
        """The reports that a record causes, in order."""
        if not record.sequence and isinstance(record.command, Logon | Configure):
            self._copies = None
            if record.session and isinstance(record.command, Logon):
                self.known.add(record.command.member)
        deliveries: list[Delivery] = []
        for event in events:
            if type(event) not in _REPORTABLE:
                continue
            if type(event) is Report and self._copies == []:
                deliveries.append((event.order.member, event))
            else:
                self._post(market, event, deliveries)  # type: ignore[arg-type]
        return deliveries

    def followers(self, market: Market, member: str) -> list[str]:
        """The drop copies of a member. One follows nobody until it has first logged on."""
        if self._copies is None:
            copies = [one for one in market.members.values() if one.role == "drop_copy"]
            self._copies = [(copy.name, copy.settings.copies) for copy in copies if copy.name in self.known]
        return [name for name, followed in self._copies if not followed or member in followed]

    def _post(self, market: Market, event: Reportable, deliveries: list[Delivery]) -> None:
        if isinstance(event, Alert):
            deliveries += [(one.name, event) for one in market.members.values() if one.role == "surveillance"]
            return
        owner = event.member if isinstance(event, QuoteFill) else event.order.member
        deliveries.append((owner, event))
        if self._copies != [] and not isinstance(event, RequestRefused):
            deliveries += [(name, event) for name in self.followers(market, owner)]


def encoded(member: str, event: Reportable, version: Version, day: date | None = None) -> Message:
    """`day` is a fill's TradeDate."""
    if isinstance(event, Report):
        if event.order.member != member:
            return reports.copy(event, version, day)
        return reports.plain_acknowledgement(event, version) or reports.report(event, version, day)
    if isinstance(event, QuoteFill):
        own = event.member == member
        return reports.quote_fill(event, version, "", day) if own else reports.copy(event, version, day)
    if isinstance(event, Alert):
        return market_data.news(f"alert: {event.text}", event.subject, [event.text], event.time, version)
    order = event.order
    return reports.cancel_reject(
        event.request_id,
        order.client_id,
        event.replace,
        order,
        None,
        "too_late",
        event.text,
        order.echo,
        version,
    )
