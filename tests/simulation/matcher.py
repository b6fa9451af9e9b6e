"""A slow, obvious exchange. Given the commands that the engine accepted, it must make the same trades.

It sorts whole lists for every execution, and hears none of the engine's events. It knows one day of
continuous trading, in options of one series that open on their quotes. It has no Linkage, and does nothing by
hand but sweeps.
"""

from collections import Counter
from fractions import Fraction
from itertools import count
from types import SimpleNamespace

from engine.model import commands as c
from tests.simulation.auditor import shares
from tests.simulation.auditor.book import BOOKED, RESTING, SHOWN, WAITING, best
from tests.simulation.auditor.due import can_be_displayed
from tests.simulation.auditor.picture import Picture
from tests.simulation.auditor.rulebook import UNLIMITED, Moment, is_manual, standing_here, zero_bid_quoted


def name(party):
    return party.member if party.kind == "quote" else party.id


def sides(series):
    return series.bids, series.offers


def oldest_first(interests):
    return sorted(interests, key=shares.by_arrival)


class Matcher(Picture):
    def __init__(self):
        super().__init__()
        self.order_ids, self.timers = count(1), []
        self.quote_fills, self.counts = {}, {}  # for quote protection and for disengagement
        self.in_hand, self.sweep_asked = None, set()
        self.exposed = set()  # the orders that have had their exposure

    def handle(self, command, refused_entries=()):
        """Returns the trades: series, price, size, buyer and seller."""
        self.trades = []
        while self.timers and min(self.timers)[0] <= command.time:
            self.timers.sort()
            self.now, _, action = self.timers.pop(0)
            action()
            self.settle_all()
        self.now = max(self.now, command.time)
        match command:
            case c.NewOrder():
                self.enter(command, ())
            case c.OneCancelsOther():
                unit = []
                for terms in command.orders:
                    self.enter(terms, unit)
            case c.Cancel():
                self.end(self.find(command))
            case c.Replace():
                self.replace(self.find(command), command.order)
            case c.MassQuote():
                entries = [one for place, one in enumerate(command.entries) if place not in refused_entries]
                self.mass_quote(command.member, entries)
            case c.CancelQuotes():
                for series in self.within(command.targets[0] if command.targets else ""):
                    if self.unquote(series, command.member) and series.option.disengaged:
                        self.reengage(series)
            case c.MassCancel():
                for series in self.within(command.target):
                    for order in list(series.orders.values()):
                        if order.member == command.member and command.side in (None, order.side.name):
                            self.end(order)
            case c.AwayQuotes():
                self.away_quotes(command, ())
                self.sweep_asked.add(self.series[command.series])
            case c.Switch():
                self.switch(command, ())
                self.sweep_asked.update(self.within(command.option) if command.on else ())
            case c.StartSweep():
                for side in sides(*self.within(command.target)):
                    self.sweep(*self.within(command.target), side, by_hand=True)
            case c.UnderlyingOpen():
                self.within(command.symbol)[0].state = "open"
            case c.Protect() | c.ResetProtection():
                if type(command) is c.Protect:
                    self.limits[command.participant] = command.limits
                for series in self.within(getattr(command, "option", "")):
                    self.quote_fills.pop((series, command.participant), None)
            case c.Configure():
                self.configure(command, ())
            case c.Close():
                self.release_on_close_orders()
                return self.trades
        self.settle_all()
        return self.trades

    def within(self, target):
        return [one for one in self.series.values() if target in ("", one.symbol, one.option.name)]

    def find(self, command):
        wanted = command.member, command.original_id
        return next(order for order in self.orders.values() if (order.member, order.client_id) == wanted)

    def later(self, delay_ms, action):
        self.timers.append((self.now + delay_ms, self.turn(), action))
        return self.now + delay_ms

    # One execution

    def match(self, series, parties, meets, contracts=UNLIMITED, counted=False):
        """Executions, for as long as one of `parties` could trade with someone whom he `meets`."""
        acted = False
        while contracts:
            moment = Moment(series, self.in_hand, series.coming, parties, contracts, counted)
            party = next((one for one in parties if any(map(meets, moment.contras(one)))), None)
            if party is None:
                break
            pairs = self.choose(moment, party)
            if party.kind != "quote":
                parties = [party]
            acted, shown = True, best(moment.shown(party.side.other))
            if not self.prevent_self_trade(series, moment, pairs):
                for one, other, size, price in [(*pair, moment.price(*pair[:2])) for pair in pairs]:
                    self.trade(series, one, other, size, price)
                    contracts -= size
                self.protect(series)
            # The order that trips the disengagement has the whole disseminated size.
            if not party.open or best(moment.shown(party.side.other)) != shown:
                self.disengage(series)
        return acted

    def choose(self, moment, party):
        """Rank decides who trades: two that each have nobody better."""
        one = party
        while True:
            other = moment.contras(one)[0]
            if (ahead := moment.contras(other)[0]) is not one:
                one = ahead
                continue
            wholes = [order for order in (one, other) if order.whole and moment.fill(order)]
            if wholes:
                taker = max(wholes, key=lambda order: order.open)
                sharers = [(giver, taker) for giver in moment.givers(taker)]
            else:
                ones, others = moment.groups(one, other)
                sharers = [(x, one) for x in others] + [(x, other) for x in ones]
            for sharer, contra in sharers:
                if first := moment.rival(sharer, contra):
                    one = sharer if sharer.side is party.side else first
                    break
            else:
                if wholes:
                    return paired(Counter({taker: taker.open}), shared_again(moment, taker))
                size = min(moment.contracts, *(sum(x.open for x in group) for group in (ones, others)))
                return paired(
                    *(shares.allocation(moment, size, *both) for both in ((ones, others), (others, ones)))
                )
            if wholes:
                moment.give_up(taker)

    def prevent_self_trade(self, series, moment, pairs):
        for one, other, _ in pairs:
            choice = self.settings.members[one.member].self_trade
            if one.member == other.member and choice != "allow":
                loser = moment.in_time_order(one, other)[choice == "cancel_incoming"]
                self.unquote(series, loser.member) if loser.kind == "quote" else self.end(loser)
                return True
        return False

    def trade(self, series, one, other, size, price):
        buyer, seller = (one, other) if one.side is series.bids else (other, one)
        self.trades.append((series.symbol, price, size, name(buyer), name(seller)))
        self.reach_stops(series, price)
        series.close = price  # all that it stands for here is the last price
        option = series.option
        if option.engaged:
            contracts, until = self.counts.get(series, (0, 0))
            if self.now >= until:
                contracts, until = 0, self.now + series.rules.disengagement_count_ms
            self.counts[series] = contracts + size, until
        for party in (one, other):
            party.open -= size
            party.filled += size
            if party.kind == "quote":
                self.quote_fills.setdefault((series, party.member), []).append((self.now, size, party.size))
                self.use_up(series, party)
                continue
            for order in party.unit or (party,):
                if order is not party or not order.open:
                    self.end(order)

    def protect(self, series):
        for (where, member), fills in list(self.quote_fills.items()):
            limit = self.limits[member]
            if where is series and limit and fills[-1][0] == self.now:
                recent = [fill for fill in fills if fill[0] > self.now - limit.period_ms]
                percent = sum(Fraction(100 * size, quoted) for _, size, quoted in recent)
                if 0 < limit.contracts <= sum(fill[1] for fill in recent) or 0 < limit.percent <= percent:
                    del self.quote_fills[series, member]
                    self.unquote(series, member)

    def disengage(self, series):
        option = series.option
        size = 0 if option.settings.streaming else option.settings.disengagement_size
        if not option.disengaged and 0 < size <= self.counts.get(series, (0, 0))[0]:
            option.disengaged = self.later(
                series.rules.disengagement_ms, lambda: option.disengaged == self.now and self.reengage(series)
            )

    def reengage(self, series):
        series.option.disengaged, self.counts[series] = 0, (0, 0)
        self.sweep_asked.add(series)

    # What sets executions off

    def take(self, series, orders):
        """AUTO-X and Book Match, for orders on one side."""
        option, contra = series.option, orders[0].side.other

        def moment():
            return Moment(series, self.in_hand, series.coming)

        if not option.engaged or moment().condition_a():
            return False
        if option.on["book_match"]:
            waiting = WAITING if self.in_hand else ()
            return self.match(series, orders, lambda other: option.engaged and other.kind not in waiting)
        acted = False
        while not moment().condition_d(contra) and self.match(
            series,
            orders,
            lambda other: option.engaged and other.kind == "quote",
            moment().disseminated_size(contra),
        ):
            acted = True
        return acted

    def meet_waiting(self, series, incoming):
        waiting = sum(one.open for one in incoming.side.other.of(*WAITING) if one.rank + incoming.rank >= 0)
        return self.match(
            series, [incoming], lambda other: other.kind in WAITING, min(incoming.open, waiting)
        )

    def reaching(self, series, side, kinds=(*BOOKED, "contingent"), manual=True):
        orders = [one for one in side.other.of(*kinds) if one not in series.coming]
        limit = best(one for one in orders if manual or not is_manual(one))
        return [quote for quote in side.of("quote") if quote.rank + limit >= 0]

    def sweep(self, series, side, by_hand=False):
        option, unlimited = series.option, not by_hand and self.reaching(series, side, BOOKED, manual=False)
        return (by_hand or option.on["book_sweep"]) and self.match(
            series,
            sorted(side.of("quote"), key=lambda quote: (-quote.rank, quote.time)),
            lambda other: (by_hand or option.engaged) and other.kind in (*BOOKED, "contingent"),
            UNLIMITED if unlimited else sum(quote.open for quote in self.reaching(series, side)),
        )

    # Orders

    def enter(self, terms, unit):
        told = SimpleNamespace(id=next(self.order_ids), member=terms.member, client_id=terms.client_id)
        told.series = terms.series
        self.sent[terms.member, terms.client_id] = terms, unit
        order = self._accept(told)
        order.open, order.client_id = terms.size, terms.client_id
        self.end(order) if any(other.filled for other in unit) else self.come(order)

    def end(self, order):
        order.open = 0
        self.orders.pop(order.id, None)
        order.series.orders.pop(order.id, None)
        self.place(order)

    def replace(self, order, terms):
        time, stop = order.time, order.terms.stop
        self._replace(order, terms)
        order.open, order.client_id = order.terms.size - order.filled, terms.client_id
        if not order.open:
            self.end(order)
        elif order.time != time:
            order.elected = order.elected and terms.stop == stop
            self.exposed.discard(order)
            self.come(order)

    def come(self, order):
        """The order arrives, for the first time or again."""
        series, terms, contra = order.series, order.terms, order.side.other
        order.manual, order.shown_inside, order.exposed_until = False, False, 0
        self.place(order)
        if order.kind == "stop" or (terms.time_in_force == "on_close" and not order.released):
            return
        self.in_hand = order
        if terms.post_only and (self.marketable(order) or self.could_trade(order)):
            self.end(order)
        elif order.off_increment:
            self.off_increment(order)
        elif not terms.post_only:
            self.execute(order)
            if order.open and order.price is None and contra is series.bids and self.zero_bid(series):
                self._set_limit(order, series.rules.zero_bid_price)
                self.place(order)
                self.execute(order)
            if order.open and terms.time_in_force == "immediate_or_cancel":
                self.end(order)
            elif order.open and self.marketable(order):
                self.hold(order)
        self.in_hand = None

    def could_trade(self, order):
        series, hidden = order.series, best(order.side.other.of("undisplayed"))
        order.shown_inside = order.off_increment
        self.place(order)
        contras = Moment(series, order, series.coming).contras(order)
        order.shown_inside = False
        self.place(order)
        return contras or order.side.sign * order.price + hidden >= 0

    def execute(self, order):
        self.take(order.series, [order])
        while self.meet_waiting(order.series, order) and self.take(order.series, [order]):
            pass

    def marketable(self, order):
        contra = order.side.other
        return (
            order.price is None
            or order.side.sign * order.price + max(best(contra.of(*SHOWN)), contra.away) >= 0
        )

    def letters(self, order):
        moment, contra = Moment(order.series, self.in_hand, order.series.coming), order.side.other
        held = moment.condition_a(), moment.condition_d(contra), contra.away > best(contra.of(*SHOWN))
        return "".join(
            letter
            for letter, holds in zip("ADEH", (*held, not order.series.option.engaged), strict=True)
            if holds
        )

    def hold(self, order):
        """It is marketable, and has executed all that it can."""
        letters, limit = self.letters(order), order.price is not None
        off_nbbo = limit and letters.startswith("E")
        if (limit and "E" in letters and not order.customer) or (off_nbbo and order.released):
            self.end(order)
        elif order.whole and (off_nbbo or not letters):
            pass
        elif off_nbbo and not order.unit and order not in self.exposed:
            self.exposed.add(order)
            order.exposed_until = self.later(
                order.series.rules.exposure_ms,
                lambda: order.exposed_until == self.now and order.open and self.come(order),
            )
            self.place(order)
        else:
            order.manual = True

    def off_increment(self, order):
        professional = not order.customer and self.marketable(order) and "E" in self.letters(order)
        if professional or order.terms.time_in_force == "immediate_or_cancel":
            self.end(order)
            return
        order.manual, self.in_hand = True, None
        self.display(order)

    def display(self, order):
        if not can_be_displayed(order, best(order.side.other.of(*SHOWN))):
            return False
        order.shown_inside = True
        self.place(order)
        self.meet_waiting(order.series, order)
        return True

    def zero_bid(self, series):
        return zero_bid_quoted(series) and not series.bids.of(*RESTING)

    def release_on_close_orders(self):
        for series in self.series.values():
            for order in oldest_first(series.orders.values()):
                if order.open and order.terms.time_in_force == "on_close":
                    order.released, order.time = True, self.turn()
                    self.come(order)
                    self.settle_all()

    # Quotes

    def mass_quote(self, member, entries):
        self.revisions = []
        for entry in entries:
            series = self.series[entry.series]
            self.quote(member, entry)
            quotes = self.quotes_of(series, member)
            for quote in quotes:
                if quote.open and quote.rank + (contra := best(quote.side.other.of("quote"))) > 0:
                    quote.price, quote.rank = abs(contra), -contra
            for quote in quotes if series.state == "open" else ():
                self.take_turn(series, quote)
            self.settle_all()
        for series in self.revisions:
            self.reengage(series)
        for series in self.revisions:
            for quote in self.quotes_of(series, member) if series.state == "open" else ():
                if series.option.on["auto_x"] and quote.side.other.of(*WAITING):
                    self.take_turn(series, quote)

    def take_turn(self, series, quote):
        if quote in self.reaching(series, quote.side):
            self.sweep(series, quote.side)
        self.meet_waiting(series, quote)

    def revised(self, series):
        self.revisions.append(series)

    def quotes_of(self, series, member):
        return [side.quotes[member] for side in sides(series) if member in side.quotes]

    def unquote(self, series, member):
        quotes = self.quotes_of(series, member)
        for quote in quotes:
            self._unquote(series, quote.side, member)
            quote.open = 0
        return quotes

    # What has become due

    def settle_all(self):
        self.arriving.clear()
        rules = (self.pending, self.convert, self.sweeps, self.release, self.contingent, self.undisplayed)
        rules += (self.displayable, self.locked, self.restore, self.stops)
        for series in self.series.values():
            while series.state == "open" and (self.disengage(series) or any(rule(series) for rule in rules)):
                pass

    def resting(self, series, side, kind):
        return oldest_first(one for one in side.of(kind) if one not in series.coming)

    def pending(self, series):
        queues = filter(None, (self.resting(series, side, "market") for side in sides(series)))
        oldest = sorted(queues, key=lambda orders: orders[0].time)
        return any(self.take(series, [order]) for orders in oldest for order in orders)

    def convert(self, series):
        for order in oldest_first(series.offers.of("market", "contingent")):
            if order.price is None and order not in series.coming and self.zero_bid(series):
                self._set_limit(order, series.rules.zero_bid_price)
                self.come(order)
                return True
        return False

    def sweeps(self, series):
        asked = series in self.sweep_asked
        acted = sum(
            self.sweep(series, side) for side in sides(series) if self.reaching(series, side, BOOKED, asked)
        )
        if not acted:
            self.sweep_asked.discard(series)
        return acted

    def release(self, series):
        manual = [one for one in oldest_first(series.orders.values()) if one.manual and one.price]
        order = next((one for one in manual if not one.off_increment and not self.still_held(one)), None)
        if order:
            self.come(order)
        return order

    def still_held(self, order):
        letters = self.letters(order)
        if "A" in letters or "H" in letters:
            return True
        if not self.marketable(order):
            return False
        if letters == "E":
            return order.customer and not order.whole and bool(order.unit or order in self.exposed)
        moment = Moment(order.series, None, order.series.coming)
        return bool(letters) or not moment.uncrossed or order.rank < moment.stands[order.side]

    def contingent(self, series):
        return any(
            self.take(series, orders)
            for side in sides(series)
            if (orders := self.resting(series, side, "contingent"))
        )

    def undisplayed(self, series):
        option = series.option
        return (
            option.on["book_match"]
            and not Moment(series).condition_a()
            and any(
                self.match(
                    series,
                    self.resting(series, side, "undisplayed"),
                    lambda other: option.engaged and other.kind != "quote",
                )
                for side in sides(series)
            )
        )

    def displayable(self, series):
        held = [
            one for one in series.orders.values() if one.kind == "held" and one.off_increment and one.manual
        ]
        clear = [one for one in held if can_be_displayed(one, best(one.side.other.of(*SHOWN)))]
        return sum(self.display(order) for order in oldest_first(clear) if order.open)

    def locked(self, series):
        bid, offer = (best(side.of("quote")) for side in sides(series))
        if bid + offer:
            series.lock = None
        elif series.lock is None or series.lock[0] != bid:
            series.lock = bid, self.later(series.rules.counting_period_ms, lambda: None)
        elif self.now >= series.lock[1]:
            bids = oldest_first(quote for quote in series.bids.of("quote") if quote.rank == bid)
            return self.match(
                series, bids, lambda other: series.option.engaged and other.kind == "quote", counted=True
            )
        return False

    def restore(self, series):
        size = series.rules.exhausted_size
        for side in sides(series) if series.option.settings.streaming else ():
            there = [
                one for one in side.other.of(*RESTING, *WAITING, "contingent") if one not in series.coming
            ]
            contra = max(best(one for one in there if not one.whole or one.open <= size), side.other.away)
            if side.exhausted and not side.of("quote") and side.exhausted.rank + contra < 0:
                self.quote_restored(
                    SimpleNamespace(
                        series=series.symbol, side=side.name, member=side.exhausted.member, size=size
                    )
                )
                return True
        return False

    def stops(self, series):
        stands = standing_here(series, series.coming)
        for order in oldest_first(series.bids.of("stop") + series.offers.of("stop")):
            if order.stop_traded or stands[order.side] >= order.side.sign * order.terms.stop:
                order.elected, order.time, order.kind = True, self.turn(), "held"
                series.coming.append(order)
        if not series.coming:
            return False
        order = series.coming.pop(0)
        if order.open:
            self.come(order)
        return True


def shared_again(moment, taker):
    """Those of an all-or-none order's contras who rank together share what falls to them."""
    due, fill = Counter(), moment.fill(taker)
    for giver in fill:
        group = [one for one in moment.shares_with(giver) if moment.price(taker, one)]
        if giver is group[0]:
            due.update(shares.allocation(moment, sum(fill.get(one, 0) for one in group), group, [taker]))
    return due


def paired(ones, others):
    """Two sides' shares as trades between two parties, contract by contract."""
    pairs = Counter(zip(ones.elements(), others.elements(), strict=True))
    return [(*pair, size) for pair, size in pairs.items()]
