"""Takes each event to its checks, and then into the picture."""

from collections import Counter

from engine.model import commands, events
from tests.simulation.auditor import amendments, due, handling, opening, protections, shares, trades
from tests.simulation.auditor.book import BOOKED, RESTING
from tests.simulation.auditor.picture import COMMANDS, EVENTS, Picture
from tests.simulation.auditor.sums import Sums


class Violation(AssertionError):
    def __init__(self, invariant, text):
        super().__init__(f"invariant {invariant}: {text}")
        self.invariant = invariant


def same_events(first, again):
    if first != again:
        for place, (one, other) in enumerate(zip([*first, None], [*again, None], strict=False)):
            if one != other:
                raise Violation(6, f"event {place} was {one}, and the second time {other}")


class Auditor:
    def __init__(self):
        self.picture = Picture()
        self._sums = Sums(self.picture)
        self._protections = protections.Protections(self.picture)
        self._report_ids = set()
        self._levels = {}  # by side: the price that is being shared out, and with whom

    def check(self, command, answer):
        for complaint in self.complaints(command, answer):
            raise Violation(*complaint)

    def complaints(self, command, answer):
        picture = self.picture
        picture.advance(command.time)
        kinds = list(map(type, answer))
        if type(command) in _AMENDMENTS:
            yield from amendments.amendment(picture, command, answer)
        if events.Refused in kinds:
            if others := [event for event in answer if not isinstance(event, events.Refused | events.Alert)]:
                yield "refusal", f"a refused command caused {others}"
                return
            command = None
        elif take := COMMANDS.get(type(command)):
            take(picture, command, answer)
        elif type(command) in (commands.LinkageAnswer, commands.AnswerByHand):
            yield from self._sums.linkage_answer(command, answer)
        self._command, self._answer, self._moved = command, answer, False
        for self._place, kind in enumerate(kinds):
            event = answer[self._place]
            if check := _CHECKS.get(kind):
                yield from check(self, event)
            if take := EVENTS.get(kind):
                take(picture, event)
            if kind is events.Report and event.order.size != picture.reported[-1].terms.size:
                yield 1, f"order {event.order.id} was sent for {picture.reported[-1].terms.size}"
        if events.Trade in kinds or self._sums.ledger:
            yield from self._sums.balance()
            yield from self._close_levels()
            yield from self._protections.after()
        if picture.away:
            yield from self._sums.contracts_away()
        if type(command) in (commands.Configure, commands.Close):
            self._protections.fills.clear()
        if type(command) is commands.UnderlyingOpen:
            yield from self._triggered(command)
        if picture.changed:
            yield from self._after(command, kinds)
        picture.settle()

    # Each event, against the picture as it was just before

    def _numbered(self, event):
        if event.report_id in self._report_ids:
            yield "report id", f"{event.report_id} is used twice"
        self._report_ids.add(event.report_id)

    def _report(self, report):
        yield from self._numbered(report)
        yield from self._sums.report(report)
        if report.kind == "accepted" and report.order.member in self.picture.killed:
            yield "kill", f"order {report.order.id} was accepted with the kill switch on"
        if report.kind in ("restated", "cancelled", "expired"):
            order = self.picture.orders[report.order.id]
            self._moved |= report.order.elected
            self._tried = order.tried
            if report.text.startswith("self-trade"):
                self._levels.clear()  # it may have cut an allocation short
            elif report.kind == "restated":  # whatever it trades next is shared out afresh
                yield from self._close_levels()
            yield from handling.report(self.picture, report, order)

    def _quote_fill(self, fill):
        yield from self._numbered(fill)
        yield from self._sums.quote_fill(fill)

    def _trade(self, trade):
        picture, command = self.picture, self._command
        series = picture.touch(picture.series[trade.series])
        self._moved = True
        self._sums.enter(trade.series, trade.price, "printed", trade.size)
        if series.state != ("rotation" if trade.how == "opening" else "open"):
            yield "state", f"a trade while {series.state}"
        fills = self._fills_of(trade)
        parties = Counter()
        for fill in fills:
            party = picture.orders.get(fill.order.id) if type(fill) is events.Report else None
            parties[party or (type(fill) is events.QuoteFill and picture.quote_behind(fill))] += fill.size
        for crowd in (None, False):
            del parties[crowd]
        if trade.leg != any(type(fill) is events.Report and fill.leg for fill in fills):
            yield "handling", "a trade is marked as a package's leg only if it is one"
        if trade.leg:
            return
        if trade.how == "opening":
            by_hand = type(command) is commands.OpenManually and command.series == trade.series
            yield from opening.opening_trade(picture, series, trade, parties, by_hand)
        elif trade.how == "manual":
            yield from trades.by_hand(series, trade, parties)
        elif len(parties) == 2:
            yield from trades.automatic(series, trade, *parties)
            yield from self._share(series, trade, *parties)
            turns = [fill for fill in fills if type(fill) is events.QuoteFill]
            if turns and not series.option.settings.streaming:
                yield from shares.wheel(series.option, trade, turns)
        booked = (party.rank for party in parties if party.kind in BOOKED and not party.arriving)
        in_hand = {(series, price) for price in (trade.price, *map(abs, booked))}
        yield from self._protections.trade(series, trade, parties, in_hand, fills[0].time if fills else 0)

    def _fills_of(self, trade):
        """A trade is printed first, and its fills follow."""
        fills, left = [], 2 * trade.size
        for event in self._answer[self._place + 1 :]:
            if left <= 0 or type(event) is events.Trade:
                break
            if type(event) is events.QuoteFill or (type(event) is events.Report and event.size):
                fills.append(event)
                left -= event.size
        return fills

    def _share(self, series, trade, first, second):
        """The side that was there first is reported first. In a sweep, both sides are shared out."""
        many = trade.how in ("book_sweep", "counting_period")
        bid, _, offer, _ = series.disseminated
        by_hand = type(self._command) is commands.StartSweep
        # While a locked or crossed book is undone, others step in for parts, and no one price is shared out.
        if self.picture.closing or (
            0 < offer <= bid
            and not (by_hand or (second.arriving and not many))
            and trade.how != "counting_period"
        ):
            self._levels.clear()
            return
        if trade.how == "book_sweep" and not (series.option.on["book_sweep"] or by_hand):
            self._levels.clear()
            return
        for party, contra in ((first, second), (second, first)):
            shared = party.kind in RESTING and (contra.kind in RESTING if many else party is first)
            key = (party.rank, contra.rank if many else contra, party.kind == "quote" and many)
            before, level = self._levels.pop(party.side, (None, None))
            if level and (before != key or not shared):
                yield from level.check()
            if shared:
                level = level if before == key else shares.level_for(series, trade, party, contra)
                self._levels[party.side] = key, level
                if level:
                    level.got[party] += trade.size

    def _close_levels(self, _=None):
        for _, level in self._levels.values():
            if level:
                yield from level.check()
        self._levels.clear()

    def _opened(self, event):
        self._moved, command = True, self._command
        if event.price is None:
            by_hand = type(command) is commands.OpenManually and command.series == event.series
            yield from opening.opening_without_trade(self.picture, self.picture.series[event.series], by_hand)

    def _state_changed(self, event):
        series = self.picture.series[event.series]
        if event.state == "closed" and event.close != (series.last or series.close):
            yield "close", f"{series.symbol} closed at {series.last or series.close}"

    def _quotes_cancelled(self, event):
        if event.cause == "self_trade":
            self._levels.clear()
        yield from self._close_levels()
        yield from self._protections.quotes_cancelled(event)

    def _restored(self, event):
        yield from self._close_levels()
        yield from handling.restored(self.picture, event)

    # The command as a whole

    def _triggered(self, command):
        picture = self.picture
        option = picture.options.get(command.symbol)
        if option is None or option.settings.components or option.underlying_halted:
            return
        if picture.closed or picture.now < picture.opens_at:
            return
        for series in picture.series.values():
            if series.option is option and series.state == "pre_opening":
                yield 5, f"{series.symbol} has not begun to open"

    def _after(self, command, kinds):
        picture = self.picture
        changed, picture.changed = picture.changed, {}
        # After a trade or an election, the picture is no longer the one that the command met.
        fresh = () if self._moved else picture.arriving if type(command) in _ENTRIES else ()
        swept = not self._moved and type(command) is commands.AwayQuotes
        opened = (
            [e.series for e in self._answer if type(e) is events.Opened] if events.Opened in kinds else ()
        )
        for order in picture.orders.values() if type(command) in _DAYS else picture.reported:
            if order.unit or picture.closed or order.day != picture.day or order.terms.time_in_force != "day":
                yield from _outlived(picture, order)
        for series in changed.values():
            option, bids, offers, top = series.option, series.bids, series.offers, (0, 0, 0, 0)
            if option.disengaged and (option.disengaged <= picture.now or picture.closed):
                option.disengaged = 0
                picture.touch_option(option)
            if series.state == "open":
                bids.look()
                offers.look()
                top = bids.size and bids.shown, bids.size, offers.size and -offers.shown, offers.size
            if series.disseminated != top:
                yield "display", f"{series.symbol} should show {top}"
            if picture.killed:
                yield from protections.killed(picture, series)
            if series.state == "open":
                yield from due.overdue(picture, series, fresh, swept and command.series == series.symbol)
                if series.symbol in opened:
                    yield from handling.after_opening(series)
            elif series.state == "rotation":
                yield from opening.in_rotation(picture, series)


def _outlived(picture, order):
    for other in order.unit if order.executed else ():
        if other is not order and other.id in picture.orders:
            yield 5, f"order {other.id} outlived an execution in its unit"
    if order.id not in picture.orders:
        return
    lasting = order.terms.time_in_force
    if lasting == "immediate_or_cancel" and order.kind != "stop":
        yield 5, f"order {order.id} is immediate-or-cancel and still here"
    if not order.pending and handling.expires(picture, order):
        yield 5, f"order {order.id} has not expired"


_ENTRIES = (commands.NewOrder, commands.MassQuote, commands.OrderFor, commands.QuoteFor)
_AMENDMENTS = (commands.Bust, commands.Correct)
_DAYS = (commands.Close, commands.NextDay)
_CHECKS = {
    events.Report: Auditor._report,
    events.QuoteFill: Auditor._quote_fill,
    events.Refused: Auditor._numbered,
    events.Trade: Auditor._trade,
    events.Opened: Auditor._opened,
    events.StateChanged: Auditor._state_changed,
    events.QuoteRestored: Auditor._restored,
    events.QuotesCancelled: Auditor._quotes_cancelled,
    events.Queued: lambda auditor, event: handling.queued(auditor.picture, event),
    events.Routed: lambda auditor, event: handling.routed(auditor.picture, event, auditor._tried),
}
