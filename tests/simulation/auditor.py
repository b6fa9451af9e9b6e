"""Checks the invariants after each command, from commands and events alone.

1. Purchases and sales balance, and so do each order's sizes.
2. Limits are respected, and all-or-none orders fill whole.
3. Only the opening and manual trades may go through an away market.
4. No professional trades automatically ahead of a displayed customer order.
5. Nothing is left that should have happened by now.
6. A rerun is identical.

Events do not say where the timers' part ends and the command's begins, so time may pass only in a `Tick`.
For the same reason a mass quote may name a series only once.
"""

from collections import Counter, defaultdict

from engine.model import commands, events
from tests.simulation.due import View, overdue
from tests.simulation.picture import OTHER, SIGN, Picture, reaches

BY_HAND_OR_ELSEWHERE = ("opening", "manual", "away")


class Violation(AssertionError):
    def __init__(self, invariant, text):
        super().__init__(f"invariant {invariant}: {text}")
        self.invariant = invariant


def require(holds, invariant, text):
    if not holds:
        raise Violation(invariant, text)


def same_events(first, again):
    for place, (one, other) in enumerate(zip([*first, None], [*again, None], strict=False)):
        if one != other:
            raise Violation(6, f"event {place} was {one}, and the second time {other}")


class Auditor:
    def __init__(self):
        self.picture = Picture()
        self._report_ids = set()

    def check(self, command, answer):
        picture = self.picture
        picture.advance(command.time)
        self._ledger = defaultdict(Counter)
        self._arriving = set()  # elected, and perhaps waiting for their turn to arrive
        refused = any(type(event) is events.Refused for event in answer)
        if refused:
            others = [event for event in answer if not isinstance(event, events.Refused | events.Alert)]
            require(not others, "refusal", f"a refused command caused {others}")
        else:
            picture.take_command(command, answer)
        for event in answer:
            self._before(event)
            picture.take_event(event)
            if type(event) is events.Report and event.order.id in picture.orders:
                size = picture.orders[event.order.id].terms.size
                require(event.order.size == size, 1, f"order {event.order.id} was sent for {size}")
        self._balance()
        if not refused and type(command) is commands.LinkageAnswer:
            self._linkage_answer(command, answer)
        if not refused and type(command) is commands.UnderlyingOpen:
            self._triggered(command)
        self._audit_series(None if refused else command, answer)

    # Each event, against the picture as it was just before

    def _before(self, event):
        report_id = getattr(event, "report_id", None)
        if report_id is not None:
            require(report_id not in self._report_ids, "report id", f"{report_id} is used twice")
            self._report_ids.add(report_id)
        match event:
            case events.Report():
                self._report(event)
            case events.QuoteFill():
                self._ledger[event.series, event.price][event.side] += event.size
                if event.entry_id:
                    quote = self.picture.quote_behind(event)
                    require(quote and quote.id == event.entry_id, 1, f"no quote {event.entry_id} is live")
                    self._fill(self.picture.series[event.series], quote, event)
            case events.Trade():
                series = self.picture.series[event.series]
                self._ledger[event.series, event.price]["printed"] += event.size
                state = "rotation" if event.how == "opening" else "open"
                require(series.state == state, "state", f"a trade while {series.state}")
                if event.how not in BY_HAND_OR_ELSEWHERE:
                    inside = series.best_away("buy") <= event.price <= series.best_away("sell")
                    require(inside, 3, f"a trade at {event.price} goes through {series.away}")
            case events.Routed():
                order = self.picture.orders[event.order_id]
                require(reaches(order.side, order.price, event.price), 2, "routed outside its limit")
                require(event.price == order.series.best_away(OTHER[order.side]), 3, "routed off the NBBO")
            case events.Disseminated():
                self._arriving -= self.picture.series[event.series].orders.keys()

    def _report(self, report):
        told = report.order
        sizes = told.filled, told.open, told.routed, told.cancelled
        require(min(sizes) >= 0 and sum(sizes) == told.size, 1, f"order {told.id}'s sizes do not add up")
        if report.kind == "leg_filled":
            self._ledger[report.leg.symbol, report.price][report.leg.side] += report.size
            return
        order = self.picture.orders.get(told.id)
        require((order is None) == (report.kind == "accepted"), 1, f"order {told.id} is not live")
        filled = order.filled if order else 0
        if report.kind == "filled":
            filled += report.size
            self._fill(order.series, order, report)
            if report.how != "away" and not order.terms.legs:
                self._ledger[order.series.symbol, report.price][order.side] += report.size
            if order.terms.all_or_none:
                self._ledger[order.id]["unfilled"] = order.terms.size - filled
        require(told.filled == filled, 1, f"order {told.id} has had fills for {filled}")
        if report.kind in ("cancelled", "expired"):
            require(not told.open and not told.routed, 1, f"order {told.id} ended with contracts live")
        else:
            require(not told.cancelled, 1, f"order {told.id} lost contracts")
        if told.elected and not order.elected:
            self._arriving.add(told.id)

    def _fill(self, series, interest, fill):
        available = interest.routed if fill.how == "away" else interest.open
        require(0 < fill.size <= available, 1, f"a fill of {fill.size} with {available} to fill")
        side, price = interest.side, fill.price
        require(reaches(side, interest.price, price), 2, f"{price} is outside the limit {interest.price}")
        if fill.how in BY_HAND_OR_ELSEWHERE or interest.customer:
            return
        for order in series.orders.values():
            if order.customer and order.side == side and order.kind == "displayed":
                waits = reaches(side, order.price, price) and order.id not in self._arriving
                require(not waits, 4, f"a professional traded at {price} ahead of order {order.id}")

    # The command as a whole

    def _balance(self):
        for key, sizes in self._ledger.items():
            if isinstance(key, int):
                require(not sizes["unfilled"], 2, f"all-or-none order {key} is part filled")
            else:
                printed = sizes["printed"] if key[0] in self.picture.series else sizes["buy"]  # or stock
                require(sizes["buy"] == sizes["sell"] == printed, 1, f"{key} has {dict(sizes)}")

    def _linkage_answer(self, command, answer):
        route = self.picture.routes.get(command.route_id)
        require(route is not None, "refusal", f"{command.route_id} was never sent")
        repeat = command.size and command.answer_id in route.answers
        due = 0 if repeat else command.size
        filled = sum(event.size for event in answer if type(event) is events.Report and event.how == "away")
        require(filled == due <= route.open, 1, f"{filled} reported of {due}, with {route.open} away")
        if due and command.answer_id:
            route.answers.add(command.answer_id)
        route.open = 0 if command.done and not repeat else route.open - due
        self.picture.touch(route.order.series)

    def _triggered(self, command):
        picture = self.picture
        option = picture.options.get(command.symbol)
        if option is None or option.settings.components or option.underlying_halted:
            return
        for series in picture.series.values():
            if series.option is option and not picture.closed and picture.now >= picture.opens_at:
                require(series.state != "pre_opening", 5, f"{series.symbol} has not begun to open")

    def _audit_series(self, command, answer):
        picture = self.picture
        if not picture.changed:
            return
        away = Counter()
        for route in picture.routes.values():
            if route.open and route.due <= picture.now:
                route.open = 0
            if route.open:
                away[route.order.id] += route.open
        quiet = not any(map(_moves_the_market, answer))
        for series in picture.changed.values():
            for order in series.orders.values():
                # While a request is pending, contracts come back without a report.
                agrees = (
                    0 < away[order.id] <= order.routed if order.pending else away[order.id] == order.routed
                )
                if not agrees:
                    raise Violation(1, f"order {order.id} shows {order.routed} routed of {away[order.id]}")
            view = View(series)
            top = view.top() if series.state == "open" else (0, 0, 0, 0)
            require(series.disseminated == top, "display", f"{series.symbol} should show {top}")
            fresh = _fresh(series, command) if quiet else ()
            swept = SIGN if type(command) is commands.AwayQuotes and command.series == series.symbol else ()
            for text in overdue(picture, view, fresh, swept if quiet else ()):
                raise Violation(5, f"{series.symbol}: {text}")
        picture.changed = {}


def _moves_the_market(event):
    """After such an event the picture is no longer the one that the command met."""
    return type(event) in (events.Trade, events.Opened) or (
        type(event) is events.Report and event.order.elected
    )


def _fresh(series, command):
    """The interest that this command brought in."""
    if type(command) is commands.NewOrder:
        return [order for order in series.orders.values() if order.terms is command]
    if type(command) is commands.MassQuote:
        ids = [entry.id for entry in command.entries]
        return [quote for quote in series.quotes.values() if quote.id in ids]
    return ()
