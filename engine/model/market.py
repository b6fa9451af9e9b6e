"""The state that the rules work on. It knows none of them.

A snapshot stores each field of a class of facts as it is, so a new one needs a default.
"""

from collections import deque
from collections.abc import Callable, Collection
from dataclasses import dataclass, field
from datetime import date
from heapq import heappush
from typing import Literal

from msgspec import Struct
from sortedcontainers import SortedDict

from engine.model.book import NO_ORDERS, BookSide, Queue
from engine.model.commands import NewOrder
from engine.model.events import Alert, Done, Event
from engine.model.ledger import Ledger
from engine.model.orders import Order
from engine.model.refusal import Refusal
from engine.model.settings import (
    MarketSettings,
    MemberSettings,
    OptionSettings,
    QuoteProtection,
    SeriesSettings,
)
from engine.model.stopwatch import Stopwatch
from engine.model.strategies import Awaited, Shape, Strategy, Watcher, Woken
from engine.model.terms import Ending, LinkageMode, Obstacle, Role, Ruling, Scope, SeriesState, Side, Steps
from engine.model.work import Unfinished

# Each matching unit numbers its orders, reports and P/A Orders in a range of its own.
IDS_IN_A_UNIT = 10**12
_OCC_SUFFIX = len("051022C00050000")
_UNNAMED = MemberSettings()  # of one whom the settings do not name

TimerKind = Literal[
    "day_opens",
    "specialist_quote",
    "single_quote",
    "imbalance_notice",
    "approval",
    "exposure",
    "linkage",
    "counting_period",
    "disengagement",
    "auction",
]

# When it is due, its place among those due then, its kind, and what it is about. A timer is never
# withdrawn: its handler checks that it is still wanted.
Timer = tuple[int, int, TimerKind, str]


class Route(Struct):
    """A P/A Order."""

    id: str
    order_id: int
    exchange: str
    price: int
    open: int
    timed_out: bool = False
    answers: list[str] = []
    fills: dict[str, int] = {}  # our report for each of Linkage's fills and corrections
    linkage: str | None = None  # as in `Routed`; None where an older snapshot does not say


class Request(Struct):
    """A cancel or replace that waits: for Linkage to answer, or for `fault pending` to end."""

    id: str  # empty when the venue itself wants the order ended
    text: str = ""
    outcome: Ending = "cancelled"
    replacement: NewOrder | None = None
    day: date | None = None  # of a replace, which does not outlast it


class Motion(Struct):
    """The voices so far for a ruling under Rule 1047."""

    ruling: Ruling
    target: str
    officials: list[str] = []
    surveillance: str = ""


class QuoteCount(Struct):
    """A participant's quotes' recent fills in one option (Rule 1093)."""

    fills: list[tuple[int, int, int]] = []  # time, contracts and share
    contracts: int = 0
    share: int = 0


class StockTrade(Struct, array_like=True, frozen=True, gc=False):
    """The last on the primary market."""

    price: int
    size: int = 0  # if it is known


class Listed(Struct):
    """One root's series that were listed while the venue ran."""

    series: list[SeriesSettings]
    template: OptionSettings | None  # that made the option, if one did. The option outlasts it.


@dataclass(slots=True, eq=False, repr=False)
class Member:
    name: str
    settings: MemberSettings = _UNNAMED
    role: Role = _UNNAMED.role
    connected: bool = False
    killed: bool = False
    protection: QuoteProtection | None = None  # that of his settings, unless a command has changed it
    orders: dict[str, Order] = field(default_factory=dict)  # by every client id that is taken
    earlier_ids: set[str] = field(default_factory=set)  # the client ids that were last set free
    open: dict[int, Order] = field(default_factory=dict)  # by order id, oldest first
    lists: dict[str, None] = field(default_factory=dict)  # the ListIDs that are taken

    @property
    def open_orders(self) -> int:
        return len(self.open)


@dataclass(slots=True, eq=False, repr=False)
class OptionFacts:
    auto_x: bool
    book_sweep: bool
    book_match: bool
    engaged: bool  # switched on, and not disengaged
    wheel: list[str]
    wheel_next: int = 0
    count: int = 0
    count_until: int = 0
    disengaged_until: int = 0
    printed: list[str] = field(default_factory=list)  # the underlying, or the components, that have opened
    triggered: bool = False
    underlying_halted: bool = False
    rotations: int = 0
    requests: dict[int, Request] = field(default_factory=dict)  # by order id
    motions: list[Motion] = field(default_factory=list)
    quote_counts: dict[str, QuoteCount] = field(default_factory=dict)
    time_open: Stopwatch = field(default_factory=Stopwatch)
    time_met: dict[str, Stopwatch] = field(default_factory=dict)  # each quoter's, of his obligation
    latched: list[str] = field(default_factory=list)  # the quoters whose protection waits to be reset


class Option(OptionFacts):
    def __init__(self, name: str, settings: OptionSettings) -> None:
        wheel = [settings.specialist, *settings.wheel]
        super().__init__(settings.auto_x, settings.book_sweep, settings.book_match, settings.auto_x, wheel)
        self.name = name
        self.series: dict[str, Series] = {}
        self.quoters: frozenset[str] = frozenset()
        self.hundred_percent: frozenset[str] = frozenset()
        self.protected: dict[str, QuoteProtection] = {}  # by quoter
        self.open_series = 0
        self.series_quoted: dict[str, int] = {}  # in how many of those each quoter's quote counts
        self.closing = False
        self.manual: dict[int, Order] = {}  # the specialist's queue
        self.strategies: dict[Shape, Strategy] = {}  # those with a resting package
        self.adopt(settings)

    def adopt(self, settings: OptionSettings) -> None:
        self.settings = settings
        self.rules = settings.rules
        self.valid_prices: set[int] = set()  # those that quotes have been checked at
        self.specialist = settings.specialist
        self.streaming = settings.streaming
        self.underlying = settings.underlying or self.name
        self.participants = tuple(dict.fromkeys((settings.specialist, *settings.participants)))
        self.disengagement_size = 0 if settings.streaming else settings.disengagement_size

    def new_series(self, terms: SeriesSettings) -> "Series":
        symbol, bids, offers = terms.symbol(self.name), BookSide("buy"), BookSide("sell")
        return Series(self, terms, symbol, bids, offers, NO_ORDERS, NO_ORDERS, NO_ORDERS, close=terms.close)


@dataclass(slots=True, eq=False, repr=False, kw_only=True)
class SeriesFacts:
    close: int | None
    state: SeriesState = "pre_opening"
    disseminated: tuple[int, int, int, int] = (0, 0, 0, 0)
    last: int | None = None
    volume: int = 0
    rotation_at: int = 0
    turn: int = 0  # its place in the rotation
    obstacle: Obstacle | None = None
    notice_side: Side | None = None  # of the last imbalance in this rotation
    notice_due: int = 0
    opening: tuple[int | None, int, Steps] | None = None  # as in `Opened`
    opening_id: int = 0  # that of a reopening's trade. The day's first opening has its first trade.
    approvals: list[str] = field(default_factory=list)
    approval_due: int = 0
    held: bool = False  # delayed or halted by the officials
    exhausted: bool = False  # the specialist's quote may be, or may stand restored
    lock_price: int = 0
    lock_due: int = 0


@dataclass(slots=True, eq=False, repr=False)
class Series(SeriesFacts):
    option: Option
    settings: SeriesSettings
    symbol: str
    bids: BookSide
    offers: BookSide
    manual_limits: Queue  # those of the specialist's queue that may arrive again
    manual_new: Queue  # those that have not been looked at yet
    auction: Queue  # the agency order, the contra order, and then the responses
    watchers: dict[tuple[Side, Awaited], list[Watcher]] | None = None  # the strategies that wait on it
    manual_seen: object = None  # the circumstances in which the others were found to be held
    waiting: int = 0  # orders that are not simply displayed; none means less to look at after a change
    high: int = 0  # these three are worked out from the ledger
    low: int = 0
    last_size: int = 0
    counted_open: bool = False  # in the option's `open_series`
    counted: tuple[str, ...] = ()  # and for whom in its `series_quoted`

    def count_print(self, price: int, size: int) -> None:
        self.high, self.low, self.last_size = max(self.high, price), min(self.low or price, price), size

    def side(self, side: Side) -> BookSide:
        return self.bids if side == "buy" else self.offers

    def against(self, side: Side) -> BookSide:
        return self.offers if side == "buy" else self.bids


@dataclass(slots=True, eq=False, repr=False)
class MarketFacts:
    seed: int = 0
    now: int = 0
    day: date = date.min
    opens_at: int = 0
    closed: bool = False
    routes: dict[str, Route] = field(default_factory=dict)
    timers: list[Timer] = field(default_factory=list)
    last_order_id: int = 0
    last_report_id: int = 0
    last_route_id: int = 0
    sequence: int = 0
    linkage_mode: LinkageMode = "off"
    ledger: Ledger = field(default_factory=Ledger)
    # Each member who is under `fault pending`, with his requests by order id
    held: dict[str, dict[int, Request]] = field(default_factory=dict)
    stocks: dict[str, StockTrade] = field(default_factory=dict)  # by ticker, an index's too


class Market(MarketFacts):
    def __init__(self) -> None:
        super().__init__()
        self.settings = MarketSettings(members={}, options={})
        self.members: dict[str, Member] = {}
        self.options: dict[str, Option] = {}
        self.series: dict[str, Series] = {}
        self.by_underlying: dict[str, list[Option]] = {}  # by index component too
        self.listed: dict[str, Listed] = {}  # by root
        self.orders: dict[int, Order] = {}
        self.before_opening: Callable[[Series], None] | None = None  # for one who wants to see the book
        self.unfinished: Unfinished | None = None
        # Only within one command
        self.busy: Collection[str] | None = None  # the options that its work is in. None for all.
        self.events: list[Event] = []
        self.unsettled: dict[str, Series] = {}
        self.woken: Woken = SortedDict()  # a restored market's wait for its first command
        self.sweeps: set[Series] = set()  # where Book Sweep is to resume
        self.elected: deque[Order] = deque()  # stop orders that have yet to arrive
        self.unanswered: list[Route] = []  # for the venue to answer in Linkage's place
        self.tripping: list[tuple[str, Option]] = []  # quote protection that is about to act
        self.tripped: list[tuple[str, Option]] = []  # and that has, during the mass quote in hand

    @property
    def is_configured(self) -> bool:
        return bool(self.settings.options or self.settings.template)

    @property
    def id_base(self) -> int:
        """The ids here count up from this."""
        return (self.settings.unit - 1) * IDS_IN_A_UNIT

    def member(self, name: str) -> Member:
        member = self.members.get(name)
        if member is None:
            member = self.members[name] = Member(name)
        return member

    def linkage(self) -> str | None:
        """Who carries P/A Orders now. Empty for the venue itself, and None for nobody."""
        played = None if self.linkage_mode == "off" else ""
        return next((m.name for m in self.members.values() if m.role == "linkage" and m.connected), played)

    def next_sequence(self) -> int:
        self.sequence += 1
        return self.sequence

    def next_report_id(self) -> int:
        self.last_report_id += 1
        return self.last_report_id

    def set_timer(self, delay_ms: int, kind: TimerKind, subject: str) -> int:
        due = self.now + delay_ms
        heappush(self.timers, (due, self.next_sequence(), kind, subject))
        return due

    def touch(self, series: Series) -> None:
        """Have the series settled before the command ends."""
        self.unsettled[series.symbol] = series

    def answer(self, text: str, count: int = 0) -> None:
        self.events.append(Done(text, count))

    def alert(self, subject: str, text: str) -> None:
        self.events.append(Alert(self.now, subject, text))

    def unknown(self, name: str, text: str) -> Refusal:
        """For a series, an option or an underlying that is not here. It may be on another unit."""
        elsewhere = self.settings.elsewhere
        unit = elsewhere.get(name) or elsewhere.get(name[:-_OCC_SUFFIX])
        if unit:
            text = f"{name} is traded on unit {unit}, not on this one"
        return Refusal("unknown_series", text)

    def find_series(self, symbol: str) -> Series:
        series = self.series.get(symbol)
        if series is None:
            raise self.unknown(symbol, f"unknown series {symbol}")
        if series.state == "expired":
            raise Refusal("unknown_series", f"series {symbol} expired on {series.settings.expiry}")
        return series

    def find_option(self, name: str) -> Option:
        option = self.options.get(name)
        if option is None:
            raise self.unknown(name, f"unknown option {name}")
        return option

    def find_target(self, target: str, scope: Scope = "any") -> list[Series]:
        """The series that a series symbol, an option or an underlying stands for."""
        if target in self.series:
            return [self.find_series(target)]
        options = [option for option in self.by_underlying.get(target, ()) if option.underlying == target]
        named = self.options.get(target)
        if named is not None and scope == "named":
            options = [named]
        elif named is not None and scope == "any" and named not in options:
            options.insert(0, named)
        if not options:
            raise self.unknown(target, f"unknown series or option {target}")
        return [
            series for option in options for series in option.series.values() if series.state != "expired"
        ]

    def require_day(self) -> None:
        if self.closed:
            raise Refusal("closed", "the market has closed for the day")


def require_specialist(option: Option, member: str) -> None:
    if member != option.specialist:
        raise Refusal("not_allowed", f"{member} is not the specialist in {option.name}")


def require_alive(member: Member) -> None:
    if member.killed:
        raise Refusal("not_allowed", f"the kill switch is on for {member.name}")
