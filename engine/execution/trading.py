"""One automatic trade between two parties, or between those who must go before them."""

from engine.execution import disengagement, priority, self_trade
from engine.execution.fills import fill, print_trade
from engine.model.market import Market, Series
from engine.model.orders import Interest, Order
from engine.model.terms import Execution

# Whoever steps in changes the size and price that the other side's orders must suit, so both are asked again.
_ROUNDS = 5


def match(
    market: Market, series: Series, first: Interest, second: Interest, size: int, price: int, how: Execution
) -> bool:
    """False if the trade was not the one asked for, so the caller must look at the book again."""
    one, other = (series.bids, series.offers) if first.side == "buy" else (series.offers, series.bids)
    if (
        series.waiting
        or (one.first and first.capacity != "customer" and one.customer_at(price))
        or (other.first and second.capacity != "customer" and other.customer_at(price))
    ) and step_in(market, series, first, second, price):
        return False
    return execute(market, series, first, second, size, price, how)


def step_in(market: Market, series: Series, first: Interest, second: Interest, price: int) -> bool:
    """If another order ranks before either party, it trades in his place, and this is True."""
    parties = [first, second]
    for _ in range(_ROUNDS):
        before = parties.copy()
        for place in (0, 1):
            party, other = parties[place], parties[1 - place]
            parties[place], price = priority.first_in_line(series, party, other, price, first=not place)
        if not any(map(priority.is_whole, parties)):
            parties = [priority.customer_ahead(series, party, price) or party for party in parties]
        if parties[0] is before[0] and parties[1] is before[1]:
            break
    if parties[0] is first and parties[1] is second:
        return False
    size = min(party.open for party in parties)
    execute(market, series, parties[0], parties[1], size, price, _how(parties))
    return True


def _how(parties: list[Interest]) -> Execution:
    places = [party.place for party in parties if isinstance(party, Order)]
    if "market" in places:
        return "pending_market"
    return "exposure" if "exposed" in places else "book_match" if len(places) == 2 else "book_sweep"


def execute(
    market: Market, series: Series, first: Interest, second: Interest, size: int, price: int, how: Execution
) -> bool:
    """False if one of the two was cancelled instead."""
    if first.member == second.member and self_trade.prevent(market, series, first, second):
        return False
    print_trade(market, series, size, price, how)
    fill(market, series, first, size, price, how, "added")
    fill(market, series, second, size, price, how, "removed")
    if series.option.disengagement_size:
        disengagement.count(market, series.option, size)
    return True
