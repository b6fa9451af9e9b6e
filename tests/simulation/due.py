"""Invariant 5: what the rules say should have happened in a series by now. Slow and plain on purpose."""

from collections import defaultdict

from tests.simulation.picture import EMPTY, OTHER, SIGN, best, increment, reaches

SHOWN = ("quote", "displayed")
BOOKED = ("displayed", "undisplayed")
RESTING = ("quote", *BOOKED)


class View:
    """A series' live interest, by side and kind."""

    def __init__(self, series):
        self.series = series
        self._kinds = defaultdict(list)
        for interest in (*series.orders.values(), *series.quotes.values()):
            if interest.open:
                self._kinds[interest.side, interest.kind].append(interest)
        self.away = {side: series.best_away(side) for side in SIGN}
        self.shown = {side: self.best(side, *SHOWN) for side in SIGN}
        bid, offer = self.shown["buy"], self.shown["sell"]
        self.crossed = bid > offer or bid > self.away["sell"] or self.away["buy"] > offer

    def of(self, side, *kinds):
        return [interest for kind in kinds for interest in self._kinds.get((side, kind), ())]

    def best(self, side, *kinds):
        return best(side, [interest.price for interest in self.of(side, *kinds)])

    def national(self, side):
        return best(side, (self.shown[side], self.away[side]))

    def top(self):
        """What should be disseminated."""
        top = ()
        for side, price in self.shown.items():
            size = sum(interest.open for interest in self.of(side, *SHOWN) if interest.price == price)
            top += (price, size) if size else (0, 0)
        return top

    def can_trade(self, one, other):
        """Whether some price is within both limits and through no away market."""
        buy, sell = (one, other) if one.side == "buy" else (other, one)
        return max(sell.price or 0, self.away["buy"]) <= min(buy.price or EMPTY["sell"], self.away["sell"])

    def customer_waits(self, side, price):
        return any(
            order.customer and reaches(side, order.price, price) for order in self.of(side, "displayed")
        )


def overdue(picture, view, fresh, swept):
    """Each thing left undone. `fresh` has just come in, and the `swept` sides have had cause to sweep."""
    series = view.series
    yield from _unfinished_orders(picture, series)
    if series.state == "rotation" and _can_open(picture, view):
        yield "the series could open"
    if series.state != "open":
        return
    engaged = picture.engaged(series.option)
    yield from _locked_quotes(picture, view, engaged)
    for side in SIGN:
        yield from _stops(view, side)
        yield from _exhausted_quote(view, side)
        if not view.crossed:
            yield from _waiting_orders(view, side, fresh)
        if engaged:
            yield from _sweepable(view, side, side in swept)
        if engaged and not view.crossed:
            yield from _executable(view, side)
            if series.option.on["book_match"]:
                yield from _matchable(view, side)


def _unfinished_orders(picture, series):
    for order in series.orders.values():
        lasting = order.terms.time_in_force
        if 0 < order.exposed_until <= picture.now:
            yield f"order {order.id} is still exposed"
        if lasting == "immediate_or_cancel" and order.kind != "stop":
            yield f"order {order.id} is immediate-or-cancel and still here"
        if order.unit and any(other.filled for other in order.unit if other is not order):
            yield f"order {order.id} outlived an execution in its unit"
        if not order.pending and (series.state == "expired" or (picture.closed and lasting == "day")):
            yield f"order {order.id} has not expired"


def _stops(view, side):
    for order in view.of(side, "stop"):
        if order.stop_traded or reaches(side, view.shown[side], order.terms.stop):
            yield f"stop order {order.id} is not elected"


def _locked_quotes(picture, view, engaged):
    series, bid, offer = view.series, view.best("buy", "quote"), view.best("sell", "quote")
    if bid > offer:
        yield "quotes cross each other"
    if bid != offer:
        series.lock = None
    elif series.lock is None or series.lock[0] != bid:
        series.lock = bid, picture.look_again(picture.now + series.rules.counting_period_ms)
    elif picture.now >= series.lock[1] and engaged and view.away["buy"] <= bid <= view.away["sell"]:
        yield "quotes are locked after the counting period"


def _exhausted_quote(view, side):
    settings = view.series.option.settings
    quote = view.series.quotes.get((settings.specialist, side))
    if settings.streaming and quote and quote.exhausted and not view.of(side, "quote"):
        contra = view.of(OTHER[side], *RESTING, "market", "exposed", "standby")
        size = view.series.rules.exhausted_size
        contra = [o for o in contra if o.kind != "standby" or not o.terms.all_or_none or o.open <= size]
        if not any(reaches(other.side, other.price, quote.price) for other in contra):
            yield "the specialist's exhausted quote has not come back"


def _waiting_orders(view, side, fresh):
    """Rule 1080(c)(v) and (vi): they trade with what comes in at the NBBO or better, engaged or not."""
    for order in view.of(side, "market", "exposed"):
        for other in view.of(OTHER[side], *RESTING):
            if (
                any(other is interest for interest in fresh)
                and reaches(other.side, other.price, view.national(other.side))
                and view.can_trade(order, other)
                and reaches(side, order.price, view.national(side))
                and (order.customer or not view.customer_waits(side, other.price))
                and (other.customer or not view.customer_waits(other.side, other.price))
                and view.away["buy"] <= other.price
                and not view.customer_waits(other.side, view.national(side))
            ):
                yield f"order {order.id} did not meet what came in at {other.price}"


def _sweepable(view, side, swept):
    if view.series.option.on["book_sweep"]:
        for order in view.of(OTHER[side], *BOOKED):
            if (swept or not order.manual) and any(view.can_trade(q, order) for q in view.of(side, "quote")):
                yield f"a quote could sweep order {order.id}"


def _within_reach(view, order):
    """The contracts that an order could take from the book now."""
    contra = OTHER[order.side]
    if view.series.option.on["book_match"]:
        found = view.of(contra, *RESTING)
    else:  # (D) holds from the first booked order on
        booked = view.best(contra, "displayed")
        found = [quote for quote in view.of(contra, "quote") if not reaches(contra, booked, quote.price)]
    if order.terms.all_or_none:  # whole at the NBBO
        found = [other for other in found if reaches(contra, other.price, view.shown[contra])]
    return sum(other.open for other in found if view.can_trade(order, other))


def _executable(view, side):
    for order in view.of(side, "market", "standby"):
        whole = order.terms.all_or_none
        if whole and not order.customer and view.customer_waits(side, view.best(OTHER[side], *RESTING)):
            continue
        if _within_reach(view, order) >= (order.open if whole else 1):
            yield f"{order.kind} order {order.id} could execute"


def _matchable(view, side):
    """Two orders that could trade with each other, neither of them in the specialist's hands."""
    contra = OTHER[side]
    inside = view.best(contra, *BOOKED)
    for order in view.of(side, *BOOKED):
        first = order.kind == "displayed" or not reaches(side, view.shown[side], order.price)
        if first and not order.manual and reaches(side, order.price, inside):
            for other in view.of(contra, *BOOKED):
                if other.kind == "displayed" and not other.manual and view.can_trade(order, other):
                    yield f"orders {order.id} and {other.id} could trade"
    for order in view.of(side, "standby") if side == "buy" else ():
        for other in view.of(contra, "standby"):
            if _standby_pair(view, order, other):
                yield f"standby orders {order.id} and {other.id} could trade"


def _standby_pair(view, buy, sell):
    """Both limits are strictly inside everything else, and the sizes suit."""
    if buy.price is None or sell.price is None or any(order is sell for order in buy.unit or ()):
        return False
    bid = max(view.best("buy", *RESTING), view.away["buy"])
    offer = min(view.best("sell", *RESTING), view.away["sell"])
    size = min(buy.open, sell.open)
    suits = all(order.open == size or not order.terms.all_or_none for order in (buy, sell))
    return suits and bid < sell.price <= buy.price < offer


def _can_open(picture, view):
    """Rule 1017(e), trying every increment."""
    series, rules = view.series, view.series.rules
    buys, sells = (view.of(side, "market", *RESTING) for side in SIGN)
    trades = view.of("buy", "market") or view.of("sell", "market")
    trades = trades or view.best("buy", *RESTING) >= view.best("sell", *RESTING)
    quoting = [quote.member for quote in view.of("sell", "quote")]
    needed = 2 if trades and picture.now < series.rotation_at + rules.single_quote_ms else 1
    bound = sum(picture.settings.members[member].hundred_percent for member in quoting)
    if series.option.settings.specialist not in quoting and bound < needed:
        return False
    if not trades:
        return True
    limits = [interest.price for interest in buys + sells if interest.price]
    volumes, clearing = {}, []
    price = min(limits)
    while price <= max(limits):
        willing = [[i for i in side if reaches(i.side, i.price, price)] for side in (buys, sells)]
        volumes[price] = min(sum(i.open for i in side) for side in willing)
        if all(sum(i.open for i in side if i.price != price) <= volumes[price] for side in willing):
            clearing.append(price)
        price += increment(rules, price)
    low = min((quote.price for quote in series.quotes.values() if quote.side == "buy"), default=0)
    high = max(quote.price for quote in view.of("sell", "quote"))
    return any(
        volumes[price] == max(volumes.values())
        and low * rules.range_low_percent <= 100 * price <= high * rules.range_high_percent
        for price in clearing
    )
