"""The steps in an order's handling, each against the market as it stood just before (Rule 1080(c))."""

from tests.simulation.auditor.book import NONE, RESTING, SHOWN, best, crossed
from tests.simulation.auditor.due import within_reach
from tests.simulation.auditor.trades import zero_bid_quoted


def _shown(side, without=None):
    return best(one for one in side.of(*SHOWN) if one is not without)


def _settled(series, order):
    """Whether no other order is being dealt with, so that the book is known."""
    return not any(other.arriving and other is not order for other in series.orders.values())


def report(picture, report, order):
    """For one that restates, cancels or expires an order."""
    told, series = report.order, order.series
    if told.converted and order.price is None:
        yield from _converted(series, order)
    elected = told.elected and not order.elected and not picture.closing
    if elected and not order.stop_traded and _shown(order.side) < order.side.sign * order.terms.stop:
        yield "stop", f"nothing has reached the stop of {order}"
    if report.kind == "expired" and not expires(picture, order):
        yield "expiry", f"order {order.id} expired before its time"
    if report.text.startswith("self-trade"):
        if picture.settings.members[order.member].self_trade == "allow":
            yield "self-trade", f"{order.member} allows self-trades, and his order was cancelled"
    elif order.terms.time_in_force == "immediate_or_cancel" and report.kind == "cancelled" and order.arriving:
        yield from _immediate(series, order)


def _immediate(series, order):
    if order.kind not in ("market", *RESTING) or order.terms.post_only:
        return
    if series.state == "open" and series.option.engaged and _settled(series, order):
        own, contra = _shown(order.side, order), _shown(order.side.other)
        if not crossed(order.side, own, contra) and within_reach(series, order, contra):
            yield 7, f"{order} was cancelled, and could have executed"


def expires(picture, order):
    """Whether the order's time is up."""
    terms = order.terms
    listed = [picture.series[leg.symbol] for leg in terms.legs if leg.symbol in picture.series]
    last = min(series.listed.expiry for series in (order.series, *listed))
    if terms.time_in_force == "good_till_date":
        last = min(last, terms.expires)
    elif terms.time_in_force != "good_till_cancelled":
        last = min(last, order.day)
    return last < picture.day or (last == picture.day and picture.closed)


def _converted(series, order):
    if series.state != "open":
        if series.bids.of(*RESTING):
            yield 8, f"{order} was converted with a bid in the book"
        return
    if not zero_bid_quoted(series) or any(not one.arriving for one in series.bids.of(*RESTING)):
        yield 8, f"{order} was converted, and no bid of zero is quoted"


def queued(picture, event):
    order = picture.orders[event.order.id]
    series, side = order.series, order.side
    if order.price is None or order.terms.legs or series.state != "open" or not _settled(series, order):
        return
    shown = _shown(side.other)
    off_nbbo = side.other.away > shown and order.rank + side.other.away >= 0
    if order.off_increment:
        plain = (
            not (order.whole or order.unit or order.terms.undisplayed or picture.closing) and order.rank != 0
        )
        due = order.rank + max(shown, side.other.away) < 0
        if plain and due != (event.order.place == "book"):
            yield "display", f"order {order.id} is off the increment, and should{' not' * (not due)} be shown"
    elif off_nbbo and not order.customer:
        yield "handling", f"a professional's {order} found us off the NBBO, and was not cancelled"
    elif off_nbbo and order.tried and picture.can_route() and not picture.closed:
        untried = _untried(side.other, order.tried)
        free = (
            series.option.engaged
            and series.option.on["book_match"]
            and not crossed(side, _shown(side, order), shown)
        )
        if free and order.rank + untried >= 0 and untried > shown:
            yield 5, f"order {order.id} came back, and could have gone on to another exchange"


def _untried(side, tried):
    return max((rank for name, rank in side.away_quotes.items() if name not in tried), default=NONE)


def routed(picture, event, tried):
    """`tried` is as it was before this round of P/A Orders."""
    order = picture.orders[event.order_id]
    away = order.side.other.away_quotes
    if order.rank < order.side.sign * event.price:
        yield 2, "routed outside its limit"
    untried = _untried(order.side.other, tried)
    if event.exchange in tried or not away.get(event.exchange) == untried == -order.side.sign * event.price:
        yield 3, "routed to an exchange that is not the best of those left"
    if not order.customer or order.whole or order.price is None:
        yield "handling", f"order {order.id} may not be routed"


def restored(picture, event):
    side = picture.series[event.series].side(event.side)
    if side.exhausted is None or side.exhausted.price != event.price or side.of("quote"):
        yield "handling", f"the specialist's price of {event.price} came back after a quote had followed it"
        return
    contra = max(best(side.other.of(*RESTING, "market")), side.other.away)
    if side.exhausted.rank + contra >= 0 and _settled(picture.series[event.series], None):
        yield "handling", f"the specialist's price of {event.price} came back against other interest"


def after_opening(series):
    for side in (series.bids, series.offers):
        for order in side.displayed.values():
            if order.rank + side.other.away >= 0 and side.other.away > side.other.shown and not order.manual:
                yield 5, f"the opening left {order} marketable against an away price"
