"""Running each record, and setting the result beside what was sent."""

import logging
from collections import Counter, deque
from collections.abc import Callable, Iterable, Sequence
from functools import partial
from itertools import islice, takewhile

from engine import handle
from engine.model.commands import AnswerByHand, LinkageAnswer
from engine.model.events import (
    Alert,
    Event,
    QuoteFill,
    Refused,
    Report,
    RequestRefused,
    RouteAnswered,
    Routed,
)
from fix_spec import wire
from gateway.fix.fields import fields_of
from gateway.fix.version import FIX44
from gateway.journal.deliveries import PLAYED_PREFIX, encoded
from gateway.journal.format import Batch, Record, Seal
from gateway.journal.state import State, digest_of
from gateway.journal.told import sent
from gateway.journal.told.orders import Names, Orders, names_in
from gateway.journal.told.sent import Sent
from gateway.journal.told.trades import Filled, Trades, part

log = logging.getLogger("autox")

_MOST_NAMED = 100


class Keeper:
    """Where a report would have left no trace, as a simulated member's does, the rerun stands for it."""

    def __init__(self, state: State) -> None:
        self.first_difference = 0  # the first record whose reports are not the ones that were sent
        self.untraced: set[str] = set()  # the members for whom the rerun has had to stand
        self.orders, self.trades = Orders(state.market), Trades(state.market)
        # Whether what a member was sent because of a record can still be read
        self.has_trace: Callable[[str, Record], bool] = self._was_journalled
        self.cut_short = 0  # in version 1, a last record whose reports may not all have been sent
        self._market, self._followers = state.market, partial(state.audience.followers, state.market)
        self._numbers = {name: one.numbers for name, one in state.outboxes.items()}
        self._seal = Seal(0, 0)
        self._messages: Iterable[tuple[str, bytes]] = ()
        self._told: sent.Told | None = None  # they are read only if a digest differs
        self._left: deque[Sent] = deque()
        self._last_id = state.market.last_report_id  # of the reports that are accounted for

    def begin(self, batch: Batch) -> None:
        self._numbers |= self._seal.numbers
        self._seal = batch.seal or Seal(0, 0)
        self._messages = ((name, one) for name, data in batch.sent.items() for one in wire.messages(data))
        self._told = None

    def _was_journalled(self, member: str, _: Record) -> bool:
        """Version 2 journalled nothing for a member while his next Logon was bound to reset."""
        known = [numbers[member] for numbers in (self._numbers, self._seal.numbers) if member in numbers]
        return bool(known) and (self._seal.version > 2 or all(one.began for one in known))

    def run(self, record: Record, following: Record | None) -> tuple[list[Event], list[Event] | None]:
        """Returns the rerun's events and, if they have been taken back, what was reported instead.

        `following` is the batch's next record.
        """
        market, told = self._market, None
        before, last_order_id = market.last_report_id, market.last_order_id
        try:
            events, failed = handle(market, record.command, record.step), False
        except MemoryError:
            raise
        except Exception:
            log.exception("record %d of the journal ran before, and fails now", record.number)
            events, failed = [*market.events, Refused(0, "other", "it fails under today's rules")], True
            market.last_order_id = last_order_id
            self.orders.rebuild(as_before=True)
        reported = [event for event in events if isinstance(event, Filled)]
        if self._told is None and record.digest == digest_of(events):
            self._last_id = reported[-1].report_id if reported else self._last_id
        else:
            names = names_in(record.command)
            mine = self._may_be_from(record, following, names, before)
            traced = events if failed else self._traced(record, events, mine)
            if failed or not self._agrees(record, following, names, traced, mine):
                self.first_difference = self.first_difference or record.number
                told = self._keep(mine, events, traced, names, before)
            if following is None and self._told:
                market.last_report_id = max(market.last_report_id, self._told.last_report_id)
                market.last_route_id = max(market.last_route_id, self._told.last_route_id)
        self.orders.remember(event.order.id for event in events if isinstance(event, Report | RequestRefused))
        # While a request is pending, contracts come back from Linkage with no report.
        answered = (market.routes.get(one.route_id) for one in events if isinstance(one, RouteAnswered))
        self.orders.remember(route.order_id for route in answered if route)
        return events, told

    def finish(self) -> None:
        """Leave the market just as a snapshot of it will, and say what has been done."""
        if names := ", ".join(sorted(self.untraced)):
            log.warning(
                "the journal's last records are rerun under today's rules, and some of the reports to check "
                "them against are gone: have %s ask for the status of their orders",
                names,
            )
        if not self.first_difference:
            return
        self.orders.rebuild()
        log.warning(
            "record %d of the journal comes out differently under today's rules; "
            "what members were told is kept, which changes %d orders from the rerun",
            *(self.first_difference, len(self.orders.changed)),
        )
        if ids := ", ".join(map(str, self.trades.one_sided[:_MOST_NAMED])):
            log.warning("these ExecIDs are of trades with no report of all of the other side: %s", ids)

    def _may_be_from(self, record: Record, following: Record | None, names: Names, before: int) -> list[Sent]:
        """A batch does not say which record a report is from. A wrong guess only books it early."""
        market = self._market
        if self._told is None:
            copies = {name for name, member in market.members.items() if member.role == "drop_copy"}
            self._told = sent.read(self._messages, copies, self._last_id)
            self._left = deque(self._told.reports)

        if following and names and before + 1 in self._told.rejected:  # its ClOrdID may be used again
            return []

        # An operator's order may have had no ClOrdID. If it was refused, the next report is another's.
        for one in islice(self._left, 1):
            terms, is_his = names.get((one.member, "")), one.client_id.startswith(f"OP{one.order_id}")
            if terms and is_his and (terms.side, terms.size) == (one.side, one.number("38")):
                names[one.name] = terms

        # An away fill must not be early, or its own record would take it from the P/A Order again.
        answers = int(isinstance(record.command, LinkageAnswer | AnswerByHand))

        def is_due(one: Sent) -> bool:
            nonlocal answers
            answers += sum(not route.id for route in one.routes) - (one.kind == "filled" and one.is_away)
            is_known = one.name in names or one.client_id in market.member(one.member).orders
            could_be = one.time <= market.now and answers >= 0 and (is_known or not one.is_answer)
            return following is None or could_be

        return list(takewhile(is_due, self._left))

    def _traced(self, record: Record, events: list[Event], mine: list[Sent]) -> list[Event]:
        """The rerun's reports that could be read back if they had been sent, with their P/A Orders."""
        traced: list[Event] = []
        told, orders = {(one.id, one.member) for one in mine}, set()
        for event in events:
            if isinstance(event, Filled):
                member = _owner(event)
                name = event.entry_id if isinstance(event, QuoteFill) else event.order.client_id
                readers = () if name.startswith(PLAYED_PREFIX) else (member, *self._followers(member))
                if (event.report_id, member) in told or any(self.has_trace(one, record) for one in readers):
                    traced.append(event)
                    orders.add(event.order.id if isinstance(event, Report) else 0)
                else:
                    self.untraced.update(readers[:1])
            elif isinstance(event, Routed) and event.order_id in orders:
                traced.append(event)
        return traced

    def _agrees(
        self, record: Record, following: Record | None, names: Names, traced: list[Event], mine: list[Sent]
    ) -> bool:
        again = [_as_sent(event) for event in traced if isinstance(event, Filled)]
        routed = (one for one in traced if isinstance(one, Routed))
        routes = [one.route_id for one in routed if self.has_trace(one.linkage, record)]
        same, rest = mine[: len(again)], mine[len(again) :]
        told_routes = [route.id for one in same for route in one.routes if route.id]
        if self._told and record.number == self.cut_short:
            again = [one for one in again if one.id <= self._told.last_report_id]
            routes = routes[: len(told_routes)]
        after = following.command if following else None
        # A request's answer comes first, unless it is a refusal that took an ExecID and is no report.
        skips = rest and rest[0].id > self._market.last_report_id + 1
        may_wait = after and after.time == record.command.time and (skips or not names_in(after))
        if rest and (not may_wait or any(one.is_answer and one.name in names for one in rest)):
            return False  # they cannot be the next record's
        if routes != told_routes or [one.facts for one in same] != [one.facts for one in again]:
            return False
        self._take(same)
        return True

    def _take(self, told: Sequence[Sent]) -> None:
        for one in told:
            self._last_id = self._left.popleft().id
            if not one.order_id:
                self._market.sequence = max(self._market.sequence, one.quote)
                self.trades.renumber(one.id, one.quote)

    def _keep(
        self, mine: list[Sent], events: list[Event], traced: list[Event], names: Names, before: int
    ) -> list[Event]:
        market, trades = self._market, self.trades
        market.events = []
        trades.take_back(events, min([before + 1, *(one.id for one in mine)]))
        orders = self.orders.restate(mine, traced, names)
        told: list[Filled] = []
        for one in mine:
            was = trades.price_of(one.number("19"))
            if one.id in orders or not one.order_id:
                told.append(one.as_report(orders[one.id], was) if one.order_id else one.as_quote_fill(was))
        net: Counter[tuple[str, int]] = Counter()
        for where, bought in (part(one) for one in told if not one.refers_to):
            net[where] += bought
        taken, ids, restated = {one.id for one in mine}, {*_ids(traced)}, {one.order_id for one in mine}
        untraced = [one for one in events if isinstance(one, Filled) and one.report_id not in ids]
        for fill in (one for one in untraced if one.size and not one.refers_to):
            where, bought = part(fill)
            if net[where] * bought < 0:  # it stands as the other side of a fill that was reported
                net[where] += bought
                told += [fill] * (fill.report_id not in taken)
            elif isinstance(fill, Report) and not fill.exchange and fill.order.id not in restated:
                self.orders.unfill(fill)
        told.sort(key=lambda one: one.report_id)
        trades.book(told, events)
        self._take(mine)
        market.last_report_id = max([*_ids(untraced), mine[-1].id if mine else before])
        refused = (one for one in events if isinstance(one, RequestRefused))
        alerts = (one for one in events if isinstance(one, Alert))
        return [*told, *(one for one in refused if one.order.id not in self.orders.changed), *alerts]


def _owner(event: Filled) -> str:
    return event.member if isinstance(event, QuoteFill) else event.order.member


def _as_sent(event: Filled) -> Sent:
    return Sent(_owner(event), fields_of(encoded(_owner(event), event, FIX44)[1] + "\x01"))


def _ids(events: Iterable[Event]) -> list[int]:
    return [event.report_id for event in events if isinstance(event, Filled)]
