"""One automatic trade between two parties: whether it may happen, at what price, and who goes first."""

from engine.execution import disengagement
from engine.execution.fills import fill, print_trade
from engine.model.market import Market, Series
from engine.model.orders import Interest, Order
from engine.model.terms import Execution, Side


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
    low, high = bounds(series, side, limit, contra_limit)
    return low <= high


def trade_price(series: Series, first: Interest, second: Interest) -> int:
    """The price between one that was there and one that came, or 0 if they cannot trade."""
    low, high = bounds(series, first.side, first.price, second.price)
    if low > high:
        return 0
    price = first.price
    if isinstance(first, Order) and (first.manual or first.place != "book"):
        price = _price_for_waiting(series, first, second)
    if not price:
        return 0
    return low if price < low else high if price > high else price


def _price_for_waiting(series: Series, first: Order, second: Interest) -> int:
    own, contra = series.side(first.side), series.against(first.side)
    price = first.price
    if price is None or first.place == "exposed" or (first.manual and second.price is not None):
        # It takes the other side's price, but that side is still owed the rest of the NBBO.
        price = own.rest_of_national()
        if second.price is not None:
            price = own.best(price, second.price)
        if price == own.none or (first.place == "exposed" and own.better(price, first.price or price)):
            return 0
    if first.place == "standby":
        # It was never displayed, so it has no standing outside the NBBO.
        national = contra.rest_of_national(without=second)
        if second.price is not None and contra.better(national, second.price):
            return 0
        price = contra.best(price, national)
    return price


def customer_ahead(series: Series, interest: Interest, price: int) -> Order | None:
    """The displayed customer order that a professional would trade ahead of at this price."""
    return None if interest.capacity == "customer" else series.side(interest.side).customer_at(price)


def match(
    market: Market, series: Series, first: Interest, second: Interest, size: int, price: int, how: Execution
) -> bool:
    """Trade, unless a customer must go first (Rule 1014(g)). Then the customer trades, and this is False."""
    for one, other in ((first, second), (second, first)):
        if one.capacity != "customer":
            customer = series.side(one.side).customer_at(price)
            if customer is not None:
                how = "book_match" if isinstance(other, Order) else "book_sweep"
                match(market, series, customer, other, min(size, customer.open), price, how)
                return False
    execute(market, series, first, second, size, price, how)
    return True


def execute(
    market: Market, series: Series, first: Interest, second: Interest, size: int, price: int, how: Execution
) -> None:
    print_trade(market, series, size, price, how)
    fill(market, series, first, size, price, how)
    fill(market, series, second, size, price, how)
    if series.option.disengagement_size:
        disengagement.count(market, series.option, size)
