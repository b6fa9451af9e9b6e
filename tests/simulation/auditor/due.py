"""Invariants 5 and 9: what the rules say should have happened in an open series by now."""

from tests.simulation.auditor.book import BOOKED, NONE, RESTING, SHOWN, WAITING, best, can_trade, crossed
from tests.simulation.auditor.trades import customer_at, within_collar, zero_bid_quoted


def overdue(picture, series, fresh, swept):
    """`fresh` has just come in. `swept` says that the quotes have had cause to sweep."""
    option, bids, offers = series.option, series.bids, series.offers
    engaged, is_crossed = option.engaged, series.crossed
    touching = bids.shown + offers.shown >= 0
    if touching or series.lock:
        yield from _locked_quotes(picture, series)
    if engaged and (bids.manual or offers.manual):
        yield from _stuck(series)
    hidden = False
    for side in (bids, offers):
        if side.exhausted and side.quoted == NONE and option.settings.streaming:
            yield from _exhausted_quote(series, side)
        for order in side.unseen.values():
            kind = order.kind
            if kind == "stop":
                if order.stop_traded or side.shown >= side.sign * order.terms.stop:
                    yield 5, f"{order} is not elected"
            elif kind == "undisplayed":
                hidden = True
            elif kind != "held" and not is_crossed:
                if fresh and kind in WAITING:
                    yield from _waiting_order(series, order, fresh)
                if engaged and kind != "exposed":
                    yield from _executable(series, order)
            convertible = order.price is None and side is offers and kind in ("market", "standby")
            if convertible and zero_bid_quoted(series) and not bids.of(*RESTING):
                yield 5, f"{order} has not been converted"
            if kind == "exposed" and order.exposed_until <= picture.now:
                yield 5, f"order {order.id} is still exposed"
    if engaged and (touching or hidden):
        for side in (bids, offers):
            if option.on["book_sweep"]:
                yield from _sweepable(side, swept)
            if option.on["book_match"] and not is_crossed:
                yield from _matchable(side)


def _locked_quotes(picture, series):
    bids, offers = series.bids, series.offers
    bid = bids.quoted
    if bid + offers.quoted > 0:
        yield 5, "quotes cross each other"
    if bid + offers.quoted:
        series.lock = None
    elif series.lock is None or series.lock[0] != bid:
        series.lock = bid, picture.look_again(picture.now + series.rules.counting_period_ms, series)
    elif picture.now >= series.lock[1] and series.option.engaged and bids.away <= bid <= -offers.away:
        yield 5, "quotes are locked after the counting period"


def _exhausted_quote(series, side):
    quote, size = side.exhausted, series.rules.exhausted_size
    contra = [o for o in side.other.of(*RESTING, *WAITING, "standby") if not o.whole or o.open <= size]
    if quote.rank + max(best(contra), side.other.away) < 0:
        yield 5, "the specialist's exhausted quote has not come back"


def _waiting_order(series, order, fresh):
    """Rule 1080(c)(v) and (vi): it trades with what comes in at the NBBO or better, engaged or not."""
    side, contra = order.side, order.side.other
    national = max(side.shown, side.away)
    for other in fresh:
        if (
            other.side is contra
            and other.open
            and other.kind in RESTING
            and (other in contra.quotes.values() if other.kind == "quote" else not other.terms.post_only)
            and other.rank >= max(contra.shown, contra.away)
            and can_trade(order, other)
            and order.rank >= national
            and (order.customer or not customer_at(side, -other.rank))
            and (other.customer or not customer_at(contra, other.rank))
            and other.rank + side.away <= 0
            and not customer_at(contra, -national)
            and (order.price or within_collar(series, contra, abs(max(-other.rank, national))))
        ):
            yield 5, f"{order} did not meet what came in at {other.price}"


def _sweepable(side, swept):
    for order in side.other.of(*BOOKED):
        due = order.rank + side.quoted >= 0 and (swept or not order.manual)
        if due and any(can_trade(quote, order) for quote in side.of("quote")):
            yield 5, f"a quote could sweep {order}"


def _price(order, other):
    """The other's price, as far as that is inside the away market."""
    return abs(min(other.rank, -order.side.away))


def within_reach(series, order, shown):
    """The contracts that an order could take from the book now. `shown` is the other side's best rank."""
    contra = order.side.other
    if series.option.on["book_match"]:
        found = contra.of(*RESTING)
    else:  # (D) holds from the first booked order on
        booked = best(contra.displayed.values())
        found = [quote for quote in contra.of("quote") if quote.rank > booked]
    if order.whole:  # whole at the NBBO
        found = [other for other in found if other.rank >= shown]
    if order.price is None:  # it goes no further than the first price outside its collar
        stray = best(other for other in found if not within_collar(series, contra, _price(order, other)))
        found = [other for other in found if other.rank > stray]
    return sum(other.open for other in found if can_trade(order, other))


def _executable(series, order):
    side, contra = order.side, order.side.other
    reach = contra.shown
    for other in contra.unseen.values():
        if other.kind == "undisplayed":
            reach = max(reach, other.rank)
        elif other.kind == "standby" == order.kind and side.sign > 0 and _standby_pair(series, order, other):
            yield 5, f"standby orders {order.id} and {other.id} could trade"
    if order.rank + reach < 0 or (order.whole and not order.customer and customer_at(side, -reach)):
        return
    if within_reach(series, order, contra.shown) >= (order.open if order.whole else 1):
        yield 5, f"{order} could execute"


def _standby_pair(series, buy, sell):
    """Both limits are strictly inside everything else, and the sizes suit."""
    if buy.price is None or sell.price is None or buy.price < sell.price:
        return False
    if sell in buy.unit or not series.option.on["book_match"]:
        return False
    size = min(buy.open, sell.open)
    return all(
        (order.open == size or not order.whole)
        and max(best(order.side.of(*RESTING, *WAITING)), order.side.away) < -other.rank
        for order, other in ((buy, sell), (sell, buy))
    )


def _matchable(side):
    """Two orders that could trade with each other, neither of them in the specialist's hands."""
    contra = [other for other in side.other.displayed.values() if not other.manual]
    inside = best(contra)
    for order in side.of(*BOOKED):
        first = order.kind == "displayed" or order.rank > side.shown
        if first and not order.manual and order.rank + inside >= 0:
            for other in contra:
                if can_trade(order, other):
                    yield 5, f"orders {order.id} and {other.id} could trade"


def _stuck(series):
    """Invariant 9. Nobody may be watching the queue, so a manual order must not outlast its condition."""
    bids, offers = series.bids, series.offers
    if not series.option.on["book_match"]:
        return
    if crossed(
        bids,
        *(
            best(one for one in side.of(*SHOWN) if not one.manual or one.off_increment)
            for side in (bids, offers)
        ),
    ):
        return
    for side in (bids, offers):
        for order in side.displayed.values():
            reaches = order.manual and not order.off_increment and order.rank + side.other.shown >= 0
            if reaches and any(can_trade(order, other) for other in side.other.of(*SHOWN)):
                yield 9, f"manual {order} could execute, and no condition holds it"
