"""Whether two parties may trade automatically, and at what price."""

from engine.execution import collar
from engine.model.book import BookSide
from engine.model.market import Series
from engine.model.orders import Interest, Order
from engine.model.prices import NO_BID, NO_OFFER
from engine.model.terms import Side


def bounds(series: Series, side: Side, limit: int | None, contra_limit: int | None) -> tuple[int, int]:
    """The lowest and highest price within both limits that trades through no away market."""
    buy, sell = (limit, contra_limit) if side == "buy" else (contra_limit, limit)
    low, high = series.bids.away, series.offers.away
    if sell is not None and sell > low:
        low = sell
    if buy is not None and buy < high:
        high = buy
    return low, high


def can_trade(series: Series, side: Side, limit: int | None, contra_limit: int) -> bool:
    buy, sell = (limit or NO_OFFER, contra_limit) if side == "buy" else (contra_limit, limit or NO_BID)
    low, high = series.bids.away, series.offers.away
    return sell <= buy and sell <= high and low <= buy and low <= high


def trade_price(series: Series, first: Interest, second: Interest) -> int:
    """The price between one that was there and one that came, or 0 if they cannot trade."""
    price, other = first.booked_at or first.price, second.booked_at or second.price
    low, high = bounds(series, first.side, price, other)
    if low > high:
        return 0
    if (
        isinstance(first, Order)
        and (first.manual or first.undisplayed or first.place != "book")
        and not first.booked_at
    ):
        price = _price_for_waiting(series, first, second)
    if not price:
        return 0
    price = low if price < low else high if price > high else price
    if first.price is None and not collar.allows(series, first.side, price):
        return 0
    return price if other is not None or collar.allows(series, second.side, price) else 0


def _price_for_waiting(series: Series, first: Order, second: Interest) -> int:
    own, contra = series.side(first.side), series.against(first.side)
    price, other = first.price, second.booked_at or second.price
    facing = _facing(series, own)
    if first.place == "book":
        assert price is not None
        if not own.better(price, facing):
            return price
        if other is None or not first.manual:
            return facing
    if price is None or first.place == "exposed" or (first.manual and other is not None):
        # It takes the other side's price, but that side is still owed the rest of the NBBO.
        price = own.rest_of_national(facing)
        if other is not None:
            price = own.best(price, other)
        if price == own.none:  # there is no price but its own
            if first.price is None:
                return 0
            price = contra.best(first.price, contra.price)
        price = contra.best(price, contra.away)
        if first.place == "exposed" and own.better(price, first.price or price):
            return 0
    if first.place == "standby":
        # It was never displayed, so it has no standing outside the NBBO.
        national = contra.rest_of_national(_facing(series, contra), without=second)
        if other is not None and contra.better(national, other):
            return 0
        price = contra.best(price, contra.best(national, facing))
    return price


def _facing(series: Series, side: BookSide) -> int:
    """What we last disseminated against this side. An order that is better crosses our own market."""
    bid, _, offer, _ = series.disseminated
    return (offer or NO_OFFER) if side is series.bids else bid
