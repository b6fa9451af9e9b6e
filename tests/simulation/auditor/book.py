"""What the picture is made of.

Prices on a side are held as ranks: a bid's price, or minus an offer's. So on either side a higher rank is
better, and two sides reach each other when their ranks add up to 0 or more.
"""

from dataclasses import dataclass, field

ANY = 10**11  # the rank of a market order
NONE = -(10**12)  # the rank of an empty side

SHOWN = ("quote", "displayed")
BOOKED = ("displayed", "undisplayed")
RESTING = ("quote", *BOOKED)
WAITING = ("market", "exposed")
LIVE = (*RESTING, *WAITING, "standby")  # the other kinds are "stop", "held" and "away"


def increment(rules, price):
    return rules.low_increment if price < rules.increment_break else rules.high_increment


@dataclass(slots=True, eq=False)
class Option:
    name: str
    settings: object
    on: dict = field(default_factory=dict)
    disengaged: int = 0  # until when
    underlying_halted: bool = False
    wheel: list = field(default_factory=list)  # whoever has the next turn comes first

    @property
    def engaged(self):
        return self.on["auto_x"] and not self.disengaged


@dataclass(slots=True, eq=False)
class Side:
    name: str
    sign: int
    other: "Side" = None
    quotes: dict = field(default_factory=dict)  # by member
    displayed: dict = field(default_factory=dict)  # orders, by id
    unseen: dict = field(default_factory=dict)  # every other order that has not ended
    away_quotes: dict = field(default_factory=dict)  # ranks, by exchange
    away: int = NONE
    last_quoted: int | None = None  # the price of the last quote to go since the opening; 0 for a zero bid
    exhausted: object = None  # the specialist's quote, while its price may yet come back
    # As of the last `look`
    shown: int = NONE
    size: int = 0
    quoted: int = NONE
    manual: bool = False

    def look(self):
        shown, size, manual = NONE, 0, False
        for quote in self.quotes.values():
            if quote.open and quote.rank >= shown:
                size = size + quote.open if quote.rank == shown else quote.open
                shown = quote.rank
        self.quoted = shown
        for order in self.displayed.values():
            if order.rank >= shown:
                size = size + order.open if order.rank == shown else order.open
                shown = order.rank
            if order.manual:
                manual = True
        self.shown, self.size, self.manual = shown, size, manual

    def of(self, *kinds):
        """The interest of these kinds that has contracts here."""
        found = [quote for quote in self.quotes.values() if quote.open] if "quote" in kinds else []
        if "displayed" in kinds:
            found += self.displayed.values()
        for order in self.unseen.values():
            if order.kind in kinds:
                found.append(order)
        return found


def best(interests):
    rank = NONE
    for interest in interests:
        if interest.rank > rank:
            rank = interest.rank
    return rank


def can_trade(one, other):
    """Whether some price is within both limits and through no away market."""
    return min(one.rank, -other.side.away) + min(other.rank, -one.side.away) >= 0


def crossed(side, own, contra):
    """Condition (A), given our best rank on this side and on the other."""
    return own + contra > 0 or own + side.other.away > 0 or contra + side.away > 0


@dataclass(slots=True, eq=False)
class Series:
    symbol: str
    option: Option
    rules: object = None
    listed: object = None
    bids: Side = field(default_factory=lambda: Side("buy", 1))
    offers: Side = field(default_factory=lambda: Side("sell", -1))
    orders: dict = field(default_factory=dict)  # those that have not ended
    state: str = "pre_opening"
    rotation_at: int = 0
    notice_due: int = 0
    close: int | None = None
    previous_close: int | None = None
    deals: list = field(default_factory=list)  # today's that were printed
    disseminated: tuple = (0, 0, 0, 0)
    lock: tuple | None = None  # the price at which quotes lock, and when they must trade

    def __post_init__(self):
        self.bids.other, self.offers.other = self.offers, self.bids

    def side(self, name):
        return self.bids if name == "buy" else self.offers

    @property
    def last(self):
        for deal in reversed(self.deals):
            if deal.fills and not deal.package:
                return deal.prices[deal.trades[0].id]
        return None

    @property
    def crossed(self):
        """As of the last `look`."""
        return crossed(self.bids, self.bids.shown, self.offers.shown)


@dataclass(slots=True, eq=False)
class Quote:
    member: str
    id: str
    side: Side
    price: int  # 0 for a zero bid
    rank: int
    open: int
    size: int
    time: int  # its place in time priority
    arriving: bool = True  # it came with this command
    restored: bool = False
    lapsed: bool = False  # restored, and followed by another quote
    kind = "quote"
    capacity = "participant"
    customer = manual = whole = False
    unit = ()

    def __str__(self):
        return f"{self.member}'s quote"


@dataclass(slots=True, eq=False)
class Order:
    id: int
    member: str
    series: Series
    side: Side
    terms: object  # as the member sent them
    capacity: str
    customer: bool
    unit: list | tuple  # every order of its one-cancels-the-other unit
    time: int = 0  # its place in time priority
    day: object = None  # when it came, or was last replaced
    client_id: str = ""
    kind: str = "away"
    price: int | None = None  # its limit
    rank: int = NONE  # of the price that it works at: off the increment, that is inside its limit
    whole: bool = False  # all-or-none
    open: int = 0
    filled: int = 0
    value: int = 0
    routed: int = 0
    lost: int = 0  # busted, or cancelled to prevent a self-trade
    executed: bool = False
    arriving: bool = False  # it is being dealt with, so events have yet to say where it will rest
    followed: bool = False  # another has been queued since it began to arrive, so it has come to rest
    manual: bool = False
    elected: bool = False
    released: bool = False  # at the close, as far as a report has shown
    stop_traded: bool = False  # a trade has reached its stop since it came
    off_increment: bool = False
    shown_inside: bool = False  # displayed although it is off the increment
    exposed_until: int = 0
    pending: bool = False  # a cancel or replace waits for Linkage
    routes: list | tuple = ()
    tried: frozenset = frozenset()  # the exchanges that it has been sent to

    def __str__(self):
        return f"{self.kind} order {self.id}"


@dataclass(slots=True, eq=False)
class Route:
    order: Order
    price: int
    open: int
    due: int
    answers: set = field(default_factory=set)


@dataclass(slots=True, eq=False)
class Deal:
    """What one bust voids: a trade, an away fill, or a package with its legs."""

    package: bool = False
    trades: list = field(default_factory=list)  # as printed
    fills: list = field(default_factory=list)  # none once it is busted
    prices: dict = field(default_factory=dict)  # by each fill's report id, as last corrected
    corrections: dict = field(default_factory=dict)  # the fill that each refers to
