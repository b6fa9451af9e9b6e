"""The market as an outsider can work it out from commands and events. It shares no rule with the engine."""

from dataclasses import dataclass, field
from heapq import heappop, heappush

from msgspec.structs import replace

from engine.model import commands, events

SIGN = {"buy": 1, "sell": -1}  # a higher sign * price is a better price
OTHER = {"buy": "sell", "sell": "buy"}
EMPTY = {"buy": 0, "sell": 10**12}
FEATURES = ("auto_x", "book_sweep", "book_match")


def best(side, prices):
    return (max if side == "buy" else min)(prices, default=EMPTY[side])


def reaches(side, limit, price):
    """Whether interest with this limit is willing to trade at this price."""
    return limit is None or SIGN[side] * limit >= SIGN[side] * price


@dataclass(slots=True)
class Option:
    settings: object
    on: dict
    disengaged_until: int = 0
    underlying_halted: bool = False


@dataclass(slots=True)
class Series:
    symbol: str
    option: Option
    state: str = "pre_opening"
    rotation_at: int = 0
    orders: dict = field(default_factory=dict)  # those that have not ended
    quotes: dict = field(default_factory=dict)  # by member and side
    away: dict = field(default_factory=lambda: {"buy": {}, "sell": {}})
    disseminated: tuple = (0, 0, 0, 0)
    lock: tuple | None = None  # the price at which quotes lock, and when they must trade

    @property
    def rules(self):
        return self.option.settings.rules

    def best_away(self, side):
        return best(side, self.away[side].values())


@dataclass(slots=True)
class Quote:
    member: str
    id: str
    side: str
    price: int
    open: int
    exhausted: bool = False
    kind = "quote"
    customer = manual = False


@dataclass(slots=True)
class Order:
    id: int
    series: Series
    terms: commands.NewOrder  # as the member sent them
    customer: bool
    unit: list  # every order of its one-cancels-the-other unit
    client_id: str = ""
    price: int | None = None
    open: int = 0
    filled: int = 0
    routed: int = 0
    manual: bool = False
    elected: bool = False
    stop_traded: bool = False  # a trade has reached its stop since it came
    exposed_until: int = 0
    pending: bool = False  # a cancel or replace waits for Linkage

    @property
    def side(self):
        return self.terms.side

    @property
    def kind(self):
        terms, price = self.terms, self.price
        if self.pending or not self.open:
            return "away"
        if terms.legs:
            return "held"
        if terms.stop is not None and not self.elected:
            return "stop"
        if terms.time_in_force == "on_close" or (price and price % increment(self.series.rules, price)):
            return "held"
        if terms.all_or_none or self.unit:
            return "standby"
        if self.exposed_until:
            return "exposed"
        return "market" if price is None else "undisplayed" if terms.undisplayed else "displayed"


@dataclass(slots=True)
class Route:
    order: Order
    price: int
    open: int
    due: int
    answers: set = field(default_factory=set)


def increment(rules, price):
    return rules.low_increment if price < rules.increment_break else rules.high_increment


class Picture:
    def __init__(self):
        self.settings = self.day = None
        self.now = self.event_time = self.opens_at = 0
        self.closed = False
        self.options, self.series, self.orders, self.routes = {}, {}, {}, {}
        self.sent = {}  # the terms of orders and replacements that have not been answered
        self.deadlines = []
        self.changed = {}  # the series that need looking at again

    def engaged(self, option):
        return option.on["auto_x"] and self.now >= option.disengaged_until

    def touch(self, series):
        self.changed[series.symbol] = series
        return series

    def touch_all(self):
        self.changed.update(self.series)

    def look_again(self, time):
        heappush(self.deadlines, time)
        return time

    def advance(self, time):
        self.now = self.event_time = max(self.now, time)
        while self.deadlines and self.deadlines[0] <= self.now:
            heappop(self.deadlines)
            self.touch_all()

    def take_command(self, command, answer):
        """What a command that was not refused changes by itself."""
        match command:
            case commands.NewOrder():
                self.sent[command.member, command.client_id] = command, None
            case commands.Replace(order=terms):
                self.sent[command.member, terms.client_id] = terms, None
            case commands.OneCancelsOther():
                unit = []
                self.sent.update({(command.member, t.client_id): (t, unit) for t in command.orders})
            case commands.MassQuote():
                refused = {entry.index for entry in answer[0].refused}
                for index, entry in enumerate(command.entries):
                    if index not in refused:
                        self._quote(command.member, entry)
            case commands.AwayQuotes():
                series = self.touch(self.series[command.series])
                for quote in command.quotes:
                    series.away[quote.side].pop(quote.exchange, None)
                    if quote.size and quote.price:
                        series.away[quote.side][quote.exchange] = quote.price
            case commands.Switch():
                self.options[command.option].on[command.feature] = command.on
                self.touch_all()
            case commands.UnderlyingHalt() if command.symbol in self.options:
                self.options[command.symbol].underlying_halted = command.halted
            case commands.Configure():
                self._configure(command)
            case commands.Close():
                self.closed = True
            case commands.NextDay():
                self.closed, self.day, self.opens_at = False, command.day, command.opens_at
                self.routes = {key: route for key, route in self.routes.items() if route.open}
                for option in self.options.values():
                    option.disengaged_until, option.underlying_halted = 0, False
                for series in self.series.values():
                    series.away = {"buy": {}, "sell": {}}

    def _quote(self, member, entry):
        quotes = self.touch(self.series[entry.series]).quotes
        sides = ("buy", entry.bid, entry.bid_size), ("sell", entry.offer, entry.offer_size)
        for side, price, size in sides:
            quotes.pop((member, side), None)
            if size:
                quotes[member, side] = Quote(member, entry.id, side, price, size if price else 0)

    def _configure(self, command):
        self.settings, self.day = command.settings, self.day or command.day
        before, self.series = self.series, {}
        for name, settings in command.settings.options.items():
            option = self.options.setdefault(name, Option(settings, {}))
            for feature in FEATURES:
                on = getattr(settings, feature)
                if feature not in option.on or on != getattr(option.settings, feature):
                    option.on[feature] = on
            option.settings = settings
            for symbol in (listed.symbol(name) for listed in settings.series):
                self.series[symbol] = before.get(symbol) or Series(symbol, option)
        self.touch_all()

    def take_event(self, event):
        match event:
            case events.Report():
                self._report(event)
            case events.Disseminated():
                top = event.bid, event.bid_size, event.offer, event.offer_size
                self.touch(self.series[event.series]).disseminated = top
            case events.Trade():
                for order in self.touch(self.series[event.series]).orders.values():
                    if order.terms.stop is not None and reaches(order.side, event.price, order.terms.stop):
                        order.stop_traded = True
            case events.QuoteFill():
                self.event_time = event.time
                if quote := self.quote_behind(event):
                    quote.open -= event.size
                    quote.exhausted = not quote.open
            case events.QuoteRepriced():
                self.series[event.series].quotes[event.member, event.side].price = event.price
            case events.QuoteRestored():
                quote = self.touch(self.series[event.series]).quotes[event.member, event.side]
                quote.open, quote.exhausted = event.size, False
            case events.QuotesCancelled():
                for series in filter(None, map(self.series.get, event.series)):
                    for side in SIGN:
                        self.touch(series).quotes.pop((event.member, side), None)
            case events.Opened():
                self.touch(self.series[event.series]).state = "open"
            case events.StateChanged():
                series = self.touch(self.series[event.series])
                series.state, series.lock = event.state, None
                if event.state == "rotation":
                    series.rotation_at = self.now  # no earlier than the truth, if a timer began it
                    self.look_again(self.now + series.rules.single_quote_ms)
            case events.Shown(exposed=True, action="new"):
                order = self.orders[event.order.id]
                order.exposed_until = self.look_again(self.event_time + order.series.rules.exposure_ms)
            case events.Shown(exposed=True, action="delete"):
                self.touch(self.orders[event.order.id].series).orders[event.order.id].exposed_until = 0
            case events.Routed():
                order = self.orders[event.order_id]
                due = self.look_again(event.time + order.series.rules.linkage_timeout_ms)
                self.routes[event.route_id] = Route(order, event.price, event.size, due)
            case events.RequestRefused() if event.order.id in self.orders:
                self.orders[event.order.id].pending = False
            case events.Switched() if event.text.startswith("1080(c)(iv)(H)"):
                option = self.options[event.option]
                until = self.event_time + option.settings.rules.disengagement_ms
                option.disengaged_until = 0 if event.on else self.look_again(until)
                self.touch_all()

    def quote_behind(self, fill):
        """The quote that a fill uses up: on the Wheel, the specialist's."""
        if not fill.entry_id:
            return None
        series = self.series[fill.series]
        settings = series.option.settings
        return series.quotes.get((fill.member if settings.streaming else settings.specialist, fill.side))

    def _report(self, report):
        told, self.event_time = report.order, report.time
        if report.kind == "leg_filled":
            return
        if report.kind == "accepted":
            terms, unit = self.sent.pop((told.member, told.client_id))
            broker = self.settings.members[told.member].role in ("broker", "floor_broker")
            series = self.series[told.series]
            order = Order(told.id, series, terms, broker and terms.capacity == "customer", [])
            self.orders[told.id] = series.orders[told.id] = order
            if unit is not None:
                order.unit = unit
                unit.append(order)
        order = self.orders[told.id]
        if report.kind == "replaced":
            terms, _ = self.sent.pop((told.member, report.request_id))
            order.terms = replace(terms, legs=order.terms.legs)
            order.pending = order.stop_traded = False
        elif report.kind == "filled":
            order.filled += report.size
        elif report.kind in ("pending_cancel", "pending_replace"):
            order.pending = True
        order.price = order.terms.price
        if order.price is None and told.converted:
            order.price = order.series.rules.zero_bid_price
        order.client_id, order.open, order.routed = told.client_id, told.open, told.routed
        order.manual, order.elected = told.manual, told.elected
        self.touch(order.series)
        if report.kind in ("cancelled", "expired") or order.filled >= order.terms.size:
            del self.orders[told.id], order.series.orders[told.id]
