"""Following one trading day through the journal."""

from collections import Counter, defaultdict
from datetime import date
from pathlib import Path

from autox.statement.answers import Answering
from autox.statement.holdings import Change, Holdings, market_price
from autox.statement.model import Point, Statement, Statements
from autox.statement.refusals import Refusals
from autox.statement.seats import FOLLOWED, Seats, account_name, member_of
from engine import Market
from engine.execution import obligation
from engine.model import day_fills
from engine.model.commands import Close, Continue, NewOrder, OneCancelsOther, UnreadableOrder
from engine.model.events import (
    Event,
    ImbalanceNotice,
    Opened,
    QuoteFill,
    QuotesCancelled,
    QuotesTaken,
    Refused,
    Report,
    RequestRefused,
    Shown,
    StateChanged,
)
from engine.model.orders import Order
from engine.model.prices import dollars
from gateway.fix.instruments import is_series
from gateway.journal.format import Batch, Record
from gateway.journal.history import History
from gateway.journal.recovery import Outcome
from gateway.journal.state import State
from gateway.settings.text import suggestion

_MOST_POINTS = 400
_LATE_START = (
    "The journal here begins during the day. Positions, cash, profit, volume and quoting are the whole "
    "day's, and the other figures count from record {}."
)
_OTHER_RULES = (
    "The rules have changed since this day. Fills are those that were reported, where a record of them is "
    "left. The other figures are from a rerun under today's rules."
)


class _Account(Holdings):
    def __init__(self) -> None:
        super().__init__()
        self.volume = Counter({"added": 0, "removed": 0, "routed": 0})
        self.trips: Counter[str] = Counter()
        self.curve: list[Point] = []


class _Figures:
    """All that starts afresh with a day."""

    def __init__(self, state: State) -> None:
        market = state.market
        self.seats = Seats(market, state.played)
        self.day, self.time, self.note = market.day, market.now, ""
        self.members: dict[str, _Account] = defaultdict(_Account)
        self.away: dict[str, _Account] = defaultdict(_Account)
        self.traded_at: dict[str, int] = {}  # a mark for what has no other price
        self.refusals, self.answering = Refusals(), Answering(self.seats.account)
        self.quoting: dict[str, dict[str, float]] | None = None  # kept from the close
        self.stride = self.until_point = 1  # in records


class Day:
    """The day of this date, or whichever is the latest. Raises JournalError if the folder cannot be read."""

    def __init__(self, data: Path, wanted: date | None = None) -> None:
        self._data, self._wanted = data, wanted
        history = History(data)
        begun = [number for day, number in history.folder.days() if wanted is None or day <= wanted]
        self._state = state = history.state_at(max(begun, default=0))
        self._batch = state.batch
        self._figures = _Figures(state)
        if state.number and state.number not in begun:
            self._take_over(state.market)
            self._figures.note = _LATE_START.format(state.number + 1)

    def catch_up(self) -> "Day":
        """Take in what has been journalled since. Raises ValueError if the market had no such day."""
        state, wanted = self._state, self._wanted
        for outcome in History(self._data).run(state, after_batch=self._end_batch):
            if state.market.day != self._figures.day:
                if wanted is not None and state.market.day > wanted:
                    break
                self._figures = _Figures(state)
            self._follow(state.market, outcome)
        if not state.market.is_configured:
            raise ValueError(f"{self._data} holds no trading day yet")
        if wanted not in (None, self._figures.day):
            known = self._figures.day if self._figures.day != date.min else state.market.day
            which = "the last before it" if wanted and known < wanted else "its first"
            raise ValueError(f"{self._data} has no trading day {wanted}: {which} is {known}")
        return self

    def statement(self, member: str) -> Statement:
        """A member's, or an away exchange's. Raises ValueError if there is no such name."""
        figures, members, quoting = self._figures, self._state.market.members, self._quoting()
        if key := self._accounts(quoting).get(member, member * (member in members)):
            return self._statement(member, key, figures.members, quoting)
        if member in figures.away:
            return self._statement(member, member, figures.away, {})
        raise ValueError(f"the market has no member {member}{suggestion(member, [*members, *figures.away])}")

    def statements(self) -> Statements:
        """Of all who have traded, have had something refused, or are bound to quote."""
        figures, quoting = self._figures, self._quoting()
        accounts = self._accounts(quoting)
        return Statements(
            figures.day,
            figures.time,
            {name: self._statement(name, key, figures.members, quoting) for name, key in accounts.items()},
            {name: self._statement(name, name, figures.away, {}) for name in sorted(figures.away)},
            figures.note,
        )

    def _accounts(self, quoting: dict[str, dict[str, float]]) -> dict[str, str]:
        """By the name that each is shown under. The simulator has a member's own, unless he has used it."""
        figures = self._figures
        keys = {*figures.members, *figures.refusals.counts, *quoting}
        used = keys | figures.seats.real
        return {key if member_of(key) in used else member_of(key): key for key in sorted(keys)}

    def _take_over(self, market: Market) -> None:
        """A snapshot has the fills that came before it."""
        for fill in day_fills.fills_of(market):
            if one := day_fills.standing(market, fill):
                bought = fill.size if one.side == "buy" else -fill.size
                change = Change(one.member, one.deal.symbol, bought, bought * one.deal.price)
                about = fill if isinstance(fill, QuoteFill) else market.orders[fill.order_id]
                self._book(about, change, getattr(fill, "exchange", ""), fill.liquidity, fill.size)
                self._figures.traded_at[one.deal.symbol] = one.deal.price
        if market.closed:
            self._figures.quoting = self._quoting()

    def _follow(self, market: Market, outcome: Outcome) -> None:
        figures, command, events = self._figures, outcome.record.command, outcome.events
        answering = figures.answering
        figures.time = market.now
        if outcome.told is not None or outcome.record.digest is None:
            figures.note = _OTHER_RULES
        if type(command) in FOLLOWED:
            figures.seats.follow(market, self._state.played, outcome.record)
        if answering.is_waiting:
            answering.take_answers(market, command, events)
        for event in events if outcome.told is None else outcome.told:
            if type(event) is QuoteFill or (type(event) is Report and event.size):
                self._fill(market, event)
        for event in events:
            if type(event) in _NOTED:
                self._note(market, outcome.record, event)
        if type(command) in (Close, Continue) and market.closed and not market.unfinished:
            figures.quoting = self._quoting()
        figures.until_point -= 1
        if not figures.until_point:
            self._plot()

    def _note(self, market: Market, record: Record, event: Event) -> None:
        figures, command = self._figures, record.command
        member = figures.seats.account(getattr(command, "member", ""))
        if type(event) is QuotesTaken:
            for entry in event.refused:
                figures.refusals.add(member, entry.reason, entry.text)
        elif type(event) is Refused and member:
            # A refused order's message is an ExecutionReport, and those are not read.
            is_order = isinstance(command, NewOrder | OneCancelsOther | UnreadableOrder)
            add = figures.refusals.add if is_order else figures.refusals.add_once
            add(member, event.reason, event.text)
        elif type(event) is RequestRefused:
            figures.refusals.add_once(event.order.member, "too_late", event.text)
        elif type(event) is QuotesCancelled and event.cause == "protection":
            figures.members[figures.seats.account(event.member)].trips[event.option] += 1
        elif type(event) is ImbalanceNotice:
            figures.answering.notice(market, event)
        elif isinstance(event, Opened | StateChanged):
            figures.answering.end_notice(event.series)
        elif type(event) is Shown and event.exposed:
            figures.answering.expose(market, event)

    def _end_batch(self, batch: Batch) -> None:
        if batch.seal is None or batch.seal.batch > self._batch:
            self._batch = batch.seal.batch if batch.seal else 0
            self._figures.refusals.end_batch(batch.sent)

    def _fill(self, market: Market, event: Report | QuoteFill) -> None:
        if (change := Change.of(event)) is None:
            return
        liquidity, size = event.liquidity, event.size
        if event.refers_to:
            fill = market.ledger.find(str(event.refers_to))
            liquidity, size = fill.liquidity if fill else "", -size * (event.kind == "busted")
        about = event if isinstance(event, QuoteFill) else event.order
        self._book(about, change, getattr(event, "exchange", ""), liquidity, size)
        if event.kind != "busted":
            self._figures.traded_at[change.symbol] = event.price

    def _book(
        self, about: Order | QuoteFill, change: Change, exchange: str, liquidity: str, size: int
    ) -> None:
        account = self._figures.members[account_name(change.member, self._state.played.has(about))]
        account.add(change.symbol, change.bought, change.paid)
        if size and is_series(change.symbol):
            account.volume[liquidity or "unknown"] += size
        if exchange:
            self._figures.away[exchange].add(change.symbol, -change.bought, -change.paid)
            self._figures.away[exchange].volume["routed"] += size

    def _mark(self, symbol: str) -> int:
        return market_price(self._state.market, symbol) or self._figures.traded_at.get(symbol, 0)

    def _point(self, account: _Account) -> Point:
        return Point(self._figures.time, account.contracts(), dollars(account.profit(self._mark)))

    def _plot(self) -> None:
        """Points come further apart as the day and the positions grow, so that they stay cheap."""
        figures = self._figures
        accounts = [*figures.members.values(), *figures.away.values()]
        for account in accounts:
            curve, point = account.curve, self._point(account)
            if len(curve) > 1 and _is_level(curve[-2], curve[-1], point):
                curve.pop()
            curve.append(point)
        if any(len(account.curve) >= _MOST_POINTS for account in accounts):
            figures.stride *= 2
            for account in accounts:
                if len(account.curve) > _MOST_POINTS // 2:
                    del account.curve[1::2]
        work = sum(1 + len(account.positions) for account in accounts)
        figures.until_point = figures.stride = max(figures.stride, work // 8)

    def _quoting(self) -> dict[str, dict[str, float]]:
        """By account, and then by option."""
        if self._figures.quoting is not None:
            return self._figures.quoting
        market, quoting = self._state.market, defaultdict[str, dict[str, float]](dict)
        for option in market.options.values():
            for member, share in obligation.shares(market, option).items():
                for key, part in self._figures.seats.shares(market, member, option, share).items():
                    quoting[key][option.name] = part / 100
        return quoting

    def _statement(
        self, name: str, key: str, accounts: dict[str, _Account], quoting: dict[str, dict[str, float]]
    ) -> Statement:
        figures, account = self._figures, accounts.get(key) or _Account()
        positions, last = dict(sorted(account.positions.items())), self._point(account)
        return Statement(
            member=name,
            day=figures.day,
            time=figures.time,
            positions=positions,
            marks={symbol: dollars(self._mark(symbol)) for symbol in positions},
            cash=dollars(account.cash),
            profit=last.profit,
            volume=dict(account.volume),
            refusals=dict(figures.refusals.counts.get(key, Counter()).most_common()),
            last_refusals=figures.refusals.texts.get(key, {}),
            protection_trips=dict(account.trips),
            quoting=quoting.get(key, {}),
            imbalances=figures.answering.imbalances.of(key),
            exposures=figures.answering.exposures.of(key),
            curve=account.curve if account.curve[-1:] == [last] else [*account.curve, last],
            note=figures.note,
        )


_NOTED = frozenset(
    {QuotesTaken, Refused, RequestRefused, QuotesCancelled, ImbalanceNotice, Opened, StateChanged, Shown}
)


def _is_level(*points: Point) -> bool:
    return len({(point.contracts, point.profit) for point in points}) == 1
