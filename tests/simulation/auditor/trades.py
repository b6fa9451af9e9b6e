"""One trade, against the market as it stood just before: invariants 3, 4, 7 and 8."""

from tests.simulation.auditor.book import (
    ANY,
    LIVE,
    NONE,
    SHOWN,
    WAITING,
    best,
    crossed,
    increment,
)


def automatic(series, trade, one, other):
    """`one` and `other` are the two parties."""
    price = trade.price
    if price < series.bids.away or -price < series.offers.away:
        yield 3, f"a trade at {price} goes through an away market"
    for party, contra in ((one, other), (other, one)):
        if party.kind != "quote" and party.terms.post_only and party.arriving and party is other:
            yield "handling", f"{party} is post-only, and took liquidity"
        rivals = [
            rival
            for rival in party.side.of(*LIVE)
            if not (rival is party or rival in party.unit or (rival.arriving and rival.kind != "quote"))
        ]
        for rival in rivals:
            why = _ranks_before(rival, party, contra, price)
            if why and _could_have(series, trade, rival, party, contra):
                able = [one for one in rivals if _could_have(series, trade, one, party, contra)]
                if not _circle(party, rival, able, contra, price):
                    yield 4, f"{party} traded at {price} ahead of {rival}, {why}"
        if party.price is None and not within_collar(series, contra.side, price):
            yield 8, f"{party} traded at {price}, and the last quote was {contra.side.last_quoted}"
    yield from _price(series, price, one, other)


def _ranks_before(rival, party, contra, price):
    """Why the rival comes first, or nothing."""
    if rival.rank < party.side.sign * price:
        return ""
    earlier = rival.time < party.time or (party.kind == "held" and not party.released)  # it is arriving
    if _is_displayed_customer(rival) and not party.customer and rival.rank >= party.rank:
        return "a customer's"
    if rival.kind in WAITING and earlier:
        return "which came earlier"
    if party.kind in WAITING and not earlier:
        return ""
    if rival.rank > party.rank:
        return "which has a better price"
    behind = earlier or (party.kind in ("undisplayed", "standby") and not party.arriving)
    return (
        "a customer's at its price"
        if _is_displayed_customer(rival) and rival.rank == party.rank and behind
        else ""
    )


def _circle(party, rival, others, contra, price):
    """A waiting order ranks by time and the rest by price, so each of three can be ahead of the next.

    Then none is first, and any of them may trade.
    """
    behind = [party]
    for one in behind:
        behind += [o for o in others if o not in behind and _ranks_before(one, o, contra, price)]
    return rival in behind and any(one.kind in WAITING for one in behind)


def _is_displayed_customer(interest):
    return interest.customer and interest.kind == "displayed"


def _yields(professional, contra, price):
    """One who is not on the book may not pass a customer at a price that he might trade at."""
    side = professional.side
    worst = best(side.of(*SHOWN)) if contra.price is None else -contra.rank
    return customer_at(side, min(side.sign * price, worst))


def customer_at(side, rank):
    return any(order.customer and order.rank >= rank for order in side.displayed.values())


def _could_have(series, trade, rival, party, contra):
    """Whether the rival could have had the contra's contracts."""
    option = series.option
    if _is_displayed_customer(rival) and not party.customer:
        return True  # whatever is switched off
    if not rival.customer and rival.kind not in SHOWN and _yields(rival, contra, trade.price):
        return False
    if not _suit(series, trade, rival, contra):
        return False
    if rival.price is None and party.whole and party.filled and not contra.side.last_quoted:
        return False  # its collar may have moved with the first part of what is one execution
    if not option.engaged or (contra.kind in (*WAITING, "held") and _crossed(series)):
        return rival.kind in WAITING and party.kind in WAITING
    quotes = (rival.kind == "quote") + (contra.kind == "quote")
    if not quotes and not option.on["book_match"]:
        return rival.kind in WAITING and contra.arriving
    if rival.kind in WAITING or contra.kind in WAITING or not quotes:
        return True
    if quotes == 2:  # they wait for the counting period
        return False
    taking = rival.kind == "quote" and (party.kind == "quote" or contra.arriving or contra.kind == "standby")
    return taking or option.on["book_sweep"] or trade.how == "book_sweep"


def _crossed(series):
    return crossed(series.bids, best(series.bids.of(*SHOWN)), best(series.offers.of(*SHOWN)))


def _suit(series, trade, rival, contra):
    if any(other.side is rival.side and other.open and other.rank > rival.rank for other in rival.unit):
        return False  # an order of its own unit ranks before it, and its execution would cancel this one
    if rival.whole and rival.open > contra.open:
        return False
    if (contra.whole and (contra.filled or rival.open < contra.open)) or contra in rival.unit:
        return False
    if rival.price is None and contra.price is None:  # they have no price between them
        return False
    if rival.price is None and not all(
        within_collar(series, contra.side, p) for p in (trade.price, contra.price)
    ):
        return False
    # A professional's part in an all-or-none trade cannot be split with a customer who is ahead of him.
    rank = min(rival.rank, rival.side.sign * trade.price) if rival.price is None else rival.rank
    return not (rival.whole or contra.whole) or not any(
        not one.customer and customer_at(one.side, at) for one, at in ((rival, rank), (contra, -rank))
    )


def zero_bid_quoted(series):
    bids = series.bids.quotes
    quoting = series.offers.quotes.keys() | bids.keys()
    return series.bids.last_quoted == 0 and any(name not in bids or not bids[name].price for name in quoting)


def within_collar(series, side, price):
    """Whether a market order may execute against this side at this price."""
    quotes = side.of("quote")
    if side.away != NONE or any(not one.restored and one.rank + side.other.away <= 0 for one in quotes):
        return True
    rules, last = series.rules, side.last_quoted
    if quotes:  # restored, or across an away market
        last = abs(best(quotes))
    elif last is None:
        last = series.last or series.close
    if last is None or (not last and zero_bid_quoted(series)):
        return True
    if last * rules.range_low_percent <= 100 * price <= last * rules.range_high_percent:
        return True
    reached = last
    for _ in range(rules.collar_increments):
        reached += increment(rules, reached) if price > last else -increment(rules, reached - 1)
    return min(last, reached) <= price <= max(last, reached)


def _displayed(side):
    return [interest for interest in side.of(*SHOWN) if not interest.arriving]


def _price(series, price, one, other):
    shown = {side: best(_displayed(side)) for side in (one.side, other.side)}
    bid, _, offer, _ = series.disseminated
    if shown[one.side] + shown[other.side] > 0 or 0 < offer < bid:  # a crossed market is not firm
        return
    for party, contra in ((one, other), (other, one)):  # nor is one that this command has crossed
        there = (o for o in party.side.of(*SHOWN) if o is not party and (o.kind == "quote" or o.followed))
        if best(there) + shown[contra.side] > 0:
            return
    for party, contra in ((one, other), (other, one)):
        side = party.side
        firm = shown[side]
        if contra.kind in ("undisplayed", "standby") and contra.time < party.time:  # it sets the price
            firm = best(one for one in _displayed(side) if one is not party)
        if contra.kind == "quote" and party is other and not series.option.on["book_sweep"]:
            firm = NONE  # the quote took nothing: an order came to it
        if side.sign * price < min(firm, -contra.side.away):
            yield 7, f"{contra} traded at {price}, and {abs(shown[side])} was displayed"
        # Whoever came later gets no more than the earlier side's price, or the NBBO if that side has none.
        if contra.arriving and not party.arriving and party.kind in WAITING and contra.rank != ANY:
            due = max(-contra.rank, best(side.of(*SHOWN)), side.away)
            kept_from_it = (not party.customer and customer_at(side, due)) or (
                party.price is None and not within_collar(series, contra.side, abs(due))
            )
            if side.sign * price > due and not kept_from_it:
                yield "price", f"{party} traded at {price}, and should have had {abs(due)}"
        if party.kind in SHOWN and party.time < contra.time and not party.arriving:
            inside = side.away <= party.rank <= -contra.side.away
            if inside and contra.arriving and not party.manual and side.sign * price != party.rank:
                yield "price", f"{party} was there first, and traded at {price}"


def by_hand(series, trade, parties):
    """The specialist's executions keep the book's priority."""
    bids, offers = (
        [one for one in side.of(*SHOWN) if one not in parties] for side in (series.bids, series.offers)
    )
    rest_crossed = best(bids) + best(offers) > 0
    for side, rivals, contra in ((series.bids, bids, offers), (series.offers, offers, bids)):
        national = max(best(contra), side.other.away)
        rivals = [rival for rival in rivals if not rival.manual or rival.rank + national <= 0]
        rank = side.sign * trade.price
        party = next((party for party in parties if party.side is side), None)  # or he is of the crowd
        for rival in rivals:
            if rival.rank > rank and not rest_crossed:
                yield 4, f"a manual trade at {trade.price} passed {rival}"
            elif rival.rank == rank and rival.customer and not (party and _first(party, rival)):
                yield 4, f"a manual trade at {trade.price} passed a customer's {rival}"


def _first(party, customer):
    return party.rank > customer.rank or (party.customer and party.time < customer.time)
