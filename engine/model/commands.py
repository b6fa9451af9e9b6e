"""What can be asked of the market. The journal stores these, so a new field needs a default.

A series is its unpadded OCC symbol. `named` is how the sender wrote it, and `echo` is whatever else he
wants to see again: the engine only hands them back.
"""

from datetime import date
from functools import reduce
from operator import or_
from typing import TYPE_CHECKING

from msgspec import Struct

from engine.model.events import Reason
from engine.model.orders import Leg
from engine.model.settings import MarketSettings, QuoteProtection
from engine.model.terms import Capacity, Feature, LinkageMode, Ruling, Scope, Side, TimeInForce


class Command(Struct, tag=True, tag_field="do", omit_defaults=True, kw_only=True, gc=False):
    time: int = 0  # milliseconds since 1970, UTC


class MemberCommand(Command):
    member: str


# The venue's own


class Configure(Command):
    """The first command of every market, and again whenever its settings change."""

    settings: MarketSettings
    seed: int
    day: date


class Tick(Command):
    """Time has passed."""

    one: bool = False  # fire only the next timer, to find the one among several that fails


class SkipTimer(Command):
    """Drop the next timer unfired. The way past a timer that the engine failed on."""


class Continue(Command):
    """The next step of the command that is unfinished. No time passes, and no timer fires."""

    done: int = 0  # how many series and orders have been dealt with
    give_up: bool = False  # the way past a step that the engine failed on


class Restart(Command):
    """The venue has started again, so every session has dropped."""

    back_at: int = 0  # the market time at which it goes on. `time` is when it stopped.


class Logon(MemberCommand):
    pass


class Logoff(MemberCommand):
    pass


# Orders


class NewOrder(MemberCommand):
    client_id: str
    series: str
    side: Side
    size: int
    price: int | None = None  # None for a market order; the net price for a package
    time_in_force: TimeInForce = "day"
    capacity: Capacity = "customer"
    stop: int | None = None
    all_or_none: bool = False
    undisplayed: bool = False
    account: str = ""
    position: str = ""  # opening or closing; only handed back
    named: str = ""
    legs: tuple[Leg, ...] = ()  # a hedge or synthetic order; `series` is then ignored
    echo: str = ""
    expires: date | None = None  # the last day of a good-till-date order
    directed_to: str = ""  # a participant
    post_only: bool = False  # cancelled rather than take liquidity
    sweep: bool = False  # an intermarket sweep, which has no regard to away quotes
    do_not_route: bool = False
    cross_id: str = ""  # on both sides of a cross
    auction: int = 0  # the one that this responds to, which goes by its agency order's id


class OneCancelsOther(MemberCommand):
    list_id: str
    orders: tuple[NewOrder, ...]


class NewCross(MemberCommand):
    """From the orders' member, or from the operator for him."""

    orders: tuple[NewOrder, NewOrder]  # the agency order and the contra order


class UnreadableOrder(MemberCommand):
    """An order whose terms made no sense. It is refused here so that the refusal is on record."""

    client_id: str
    side: Side
    reason: Reason
    text: str
    named: str = ""
    size: int = 0
    echo: str = ""


class Cancel(MemberCommand):
    client_id: str
    original_id: str
    series: str = ""
    side: Side | None = None
    named: str = ""
    echo: str = ""


class Replace(MemberCommand):
    """A package's legs may be left out. They cannot change."""

    original_id: str
    order: NewOrder


class MassCancel(MemberCommand):
    client_id: str
    target: str = ""  # a series, an option or its underlying; everything if empty
    side: Side | None = None
    scope: Scope = "any"


class DontKnow(MemberCommand):
    """The member does not recognise a fill."""

    exec_id: str
    reason: str = ""


# Quotes


class QuoteEntry(Struct, array_like=True, gc=False):
    id: str
    series: str
    bid: int
    bid_size: int  # 0 withdraws the side
    offer: int
    offer_size: int
    fault: Reason | None = None  # why the entry could not be read
    fault_text: str = ""


class MassQuote(MemberCommand):
    quote_id: str
    entries: list[QuoteEntry]


class CancelQuotes(MemberCommand):
    quote_id: str = ""
    targets: tuple[str, ...] = ()  # series, options or underlyings; everything if empty
    scope: Scope = "any"


class Protect(MemberCommand):
    """A participant's quote protection, in place of that in the settings."""

    participant: str
    limits: QuoteProtection | None  # None switches it off


class ResetProtection(MemberCommand):
    """Lift the latch, and start a new count."""

    participant: str
    option: str = ""  # all if empty


# The feed and Linkage


class UnderlyingOpen(MemberCommand):
    """A quote or trade on the primary market."""

    symbol: str
    price: int | None = None  # of a trade, or an index's value
    size: int = 0  # if it is known


class UnderlyingHalt(MemberCommand):
    symbol: str
    halted: bool


class AwayQuote(Struct, array_like=True, gc=False):
    exchange: str
    side: Side
    price: int
    size: int  # 0 withdraws it


class AwayQuotes(MemberCommand):
    series: str
    quotes: tuple[AwayQuote, ...]


class LinkageAnswer(MemberCommand):
    route_id: str
    size: int = 0  # filled by this answer
    price: int = 0
    done: bool = False  # whatever is unfilled comes back
    answer_id: str = ""  # a repeat of a fill is ignored


class LinkageAmendment(MemberCommand):
    """The other exchange busts a fill, or with a price corrects it."""

    route_id: str
    answer_id: str
    price: int | None = None
    size: int = 0  # if it is given, it must be the fill's
    new_id: str = ""  # a correction's own


# The specialist, the officials and the operator


class Execute(MemberCommand):
    """Execute an order by hand, against a member of the crowd or against another order."""

    order_id: int
    size: int | None = None  # as much as can trade if None
    prices: tuple[int, ...] = ()  # one, or one for each leg; a limit price stands in if none
    contra_member: str = ""
    contra_order_id: int | None = None


class CancelByHand(MemberCommand):
    """The specialist cancels an order in his queue, or the operator any order."""

    order_id: int


class StartSweep(MemberCommand):
    target: str
    scope: Scope = "any"


class Switch(MemberCommand):
    option: str
    feature: Feature
    on: bool


class WheelSign(MemberCommand):
    option: str
    on: bool


class OpenManually(MemberCommand):
    series: str
    price: int


class ApproveOpening(MemberCommand):
    series: str


class Vote(MemberCommand):
    """One voice for a ruling under Rule 1047."""

    ruling: Ruling
    target: str


class Engage(MemberCommand):
    option: str


class Bust(MemberCommand):
    """Void the trade that a fill was part of."""

    exec_id: str  # a fill's report id, as it was typed


class Correct(MemberCommand):
    exec_id: str
    price: int


class Kill(MemberCommand):
    target: str  # a member
    on: bool


class HoldRequests(MemberCommand):
    """While it is on, a member's cancels and replaces are answered only as pending."""

    target: str  # a member
    on: bool


class OrderFor(MemberCommand):
    """The operator enters an order for `order.member`. If it has no client id, it is given one."""

    order: NewOrder


class QuoteFor(MemberCommand):
    participant: str
    entry: QuoteEntry


class PlayLinkage(MemberCommand):
    mode: LinkageMode


class AnswerByHand(MemberCommand):
    """Fill some of a P/A Order, and cancel the rest."""

    route_id: str
    size: int | None = None  # all of it if None
    price: int | None = None  # its limit if None


class ListSeries(MemberCommand):
    """With no member, the venue lists them because somebody has named them."""

    closes: dict[str, int | None]  # by symbol


class Close(Command):
    member: str = ""  # empty when the schedule closes the day


class NextDay(Command):
    day: date
    opens_at: int = 0  # no trigger takes effect before this time
    member: str = ""


if TYPE_CHECKING:
    AnyCommand = Command
else:  # a decoder must be told of each
    AnyCommand = reduce(or_, {*Command.__subclasses__(), *MemberCommand.__subclasses__()} - {MemberCommand})
