"""Who should get what at one price (Rules 1014(g)(vii) and 1080(g))."""

from collections import Counter
from fractions import Fraction
from operator import attrgetter

from tests.simulation.auditor.book import RESTING, WAITING

by_arrival = attrgetter("time")


class Level:
    """The interest at one price, as it stood when an order or a sweep reached it, and what each then got."""

    def __init__(self, series, side, rank, kinds, incoming):
        self.series, self.side, self.rank, self.incoming = series, side, rank, incoming
        there = sorted((one for one in side.of(*kinds) if one.rank == rank), key=by_arrival)
        self.sizes = {one: one.open for one in there}
        self.got = Counter()

    def check(self):
        if len(self.sizes) > 1:
            due = allocation(self)
            for one in self.sizes:
                if self.got[one] != due[one]:
                    yield "shares", f"{one} got {self.got[one]} at {abs(self.rank)}, and was due {due[one]}"
                    return


def level_for(series, trade, party, contra):
    """None if an order there may have yet to arrive, or one that waits may step in for the contra."""
    if (contra.whole or contra.kind == "exposed") and not contra.arriving:
        return None
    if any(one.rank >= contra.rank and one is not contra for one in contra.side.of(*WAITING, "standby")):
        return None
    option, kinds = series.option, RESTING
    if trade.how in ("book_sweep", "counting_period"):
        kinds = ("quote",) if party.kind == "quote" else ("displayed", "undisplayed")
    elif not option.on["book_match"]:
        kinds = ("quote", "displayed")
    incoming = None if contra.kind == "quote" or trade.how == "book_sweep" else contra.terms
    level = Level(series, party.side, party.rank, kinds, incoming)
    return None if any(one.arriving and one.kind != "quote" for one in level.sizes) else level


def allocation(level):
    series, sizes, due = level.series, level.sizes, Counter()
    settings, rules = series.option.settings, series.rules
    left = level.got.total()
    shown = [one for one in sizes if one.kind != "undisplayed"]
    left = by_time(left, [one for one in shown if one.customer], sizes, due)
    quotes = [one for one in shown if one.kind == "quote"]
    orders = [one for one in shown if one.kind != "quote" and not one.customer]
    if not settings.streaming:
        left = by_time(left, quotes + orders, sizes, due)
    elif level.rank == -rules.zero_bid_price:  # by time, and then the quotes' part is shared out again
        left = by_time(left, shown, sizes, due)
        among_members(sum(due.pop(quote) for quote in quotes), quotes, sizes, due, rules, *_first(level))
    else:
        participants = [one for one in shown if one.capacity == "participant"]
        left = among_members(left, participants, sizes, due, rules, *_first(level))
        dealers = {one: sizes[one] for one in orders if one.capacity == "broker_dealer"}
        shares = formula(left, dealers, rules)
        due.update(shares)
        left -= shares.total()
    by_time(left, [one for one in sizes if one.kind == "undisplayed"], sizes, due)
    return due


def _first(level):
    """Who goes first among the participants, and his percentages with one, two, or more others."""
    rules, terms = level.series.rules, level.incoming
    member, percents = level.series.option.settings.specialist, rules.specialist_percents
    if terms and any(one.kind == "quote" and one.member == terms.directed_to for one in level.sizes):
        percents = [
            max(rules.directed_percent, p) for p in (percents if terms.directed_to == member else [0])
        ]
        member = terms.directed_to
    return member, (100,) if terms and terms.size <= rules.small_order_size else percents


def by_time(contracts, queue, sizes, due):
    """Adds to `due`, and returns what is left."""
    for one in queue:
        share = min(contracts, sizes[one] - due[one])
        due[one] += share
        contracts -= share
    return contracts


def among_members(contracts, interests, sizes, due, rules, specialist="", percents=()):
    """As `by_time`. A member is one head, however much he has there."""
    heads = Counter()
    for one in interests:
        heads[one.member] += sizes[one]
    contracts, left = min(contracts, heads.total()), max(0, contracts - heads.total())
    others = {member: size for member, size in heads.items() if member != specialist}
    first = 0
    if specialist in heads:
        first = contracts
        if others:
            percent = percents[: len(others)][-1]
            first = max(_share(contracts, specialist, heads, rules), contracts * percent // 100)
        first = min(first, heads[specialist])
    shares = formula(contracts - first, others, rules)
    shares[specialist] = contracts - shares.total()
    for member, share in shares.items():
        by_time(share, [one for one in interests if one.member == member], sizes, due)
    return left


def _share(contracts, head, sizes, rules):
    by_head = Fraction(rules.by_head_percent, 100)
    return int(contracts * (by_head / len(sizes) + (1 - by_head) * sizes[head] / sum(sizes.values())))


def formula(contracts, sizes, rules):
    """Half by head and half by size. `sizes` is in time order."""
    if contracts >= sum(sizes.values()):
        return Counter(sizes)
    shares, excess = Counter(), contracts and len(sizes) > 1
    while excess:
        wanting = {head: size for head, size in sizes.items() if shares[head] < size}
        left, excess = contracts - shares.total(), False
        for head in wanting:
            share = shares[head] + _share(left, head, wanting, rules)
            shares[head], excess = min(share, sizes[head]), excess or share > sizes[head]
    while shares.total() < contracts:
        for head in sorted(sizes, key=lambda head: -sizes[head]):
            if shares[head] < sizes[head] and shares.total() < contracts:
                shares[head] += 1
    return shares


def wheel(option, trade, fills):
    """Moves the Wheel on. A short turn is a whole turn."""
    due, left = Counter(), trade.size
    while left:
        turn = min(left, option.settings.rules.wheel_turn)
        due[option.wheel[0]] += turn
        option.wheel.append(option.wheel.pop(0))
        left -= turn
    got = {fill.member: fill.size for fill in fills}
    if got != dict(due):
        yield "shares", f"the Wheel gave {got}, and should have given {dict(due)}"
