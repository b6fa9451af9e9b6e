from fractions import Fraction
from random import Random
from typing import NamedTuple

import pytest

from engine.model.events import ImbalanceNotice, NotOpening, Opened, QuoteFill, Report
from engine.model.prices import dollars
from tests.engine.harness import Venue, play

# Ten trade at every price from 2.00 to 2.20.
TIED = "SPEC quote 10x1.90 10x2.30 \n buy b1 10 2.20 \n sell s1 10 2.00 \n"


def opens(at, step):
    return f"print => rotation; trade 10@{at} opening; b1 +10; s1 -10; opened 10@{at} by {step}"


def test_price_volume():
    play("""
        SPEC quote 20x2.00 20x2.20
        buy b1 30 mkt
        sell s1 10 2.10
        print  => rotation; trade 30@2.20 opening; b1 +30; s1 -10; SPEC -20; opened 30@2.20 by volume;
                  SPEC restored sell 1@2.20; bbo 20x2.00 1x2.20
    """)


def test_price_priority():
    # Below 2.20 the second buyer would be priced better and yet go unfilled.
    play(f"{TIED} buy b2 5 2.20 \n {opens('2.20', 'priority')}; bbo 5x2.20 10x2.30")


def test_price_range():
    # The market buyer takes 11 at any price from 2.75 to 3.00, and the range ends at 2.75.
    table = """
        SPEC quote 1x2.00 1x2.20
        buy b1 11 mkt
        sell s1 10 2.75
        sell s2 10 3.00
        print  => rotation; trade 11@2.75 opening; b1 +11; SPEC -1; s1 -10; opened 11@2.75 by range;
                  SPEC restored sell 1@2.20; bbo 1x2.00 1x2.20
    """
    play(table, close="3.00")


# At 2.00 one more customer is willing, and at 2.20 one more participant. Neither gets a fill.
CUSTOMER = "buy b2 1 2.00 \n"
PARTICIPANT = "SQT1 quote 1x1.90 1x2.20 \n"


def test_price_customers():
    table = """
        SPEC quote 10x1.80 10x2.00
        buy b1 10 2.20
        sell s1 1 2.20
        print  => rotation; trade 10@2.00 opening; b1 +10; SPEC -10; opened 10@2.00 by close;
                  SPEC restored sell 1@2.00; bbo 10x1.80 1x2.00
    """
    play(table, close="2.00")


def test_tie_breakers_count_no_broker_dealer_as_a_willing_customer():
    table = f"{TIED} buy b2 1 2.00 bd \n {opens('2.10', 'close')}; bbo 1x2.00 10x2.30"
    play(table, tie_breakers=("willing_customers", "close"))


def test_price_participants():
    play(f"{TIED}{PARTICIPANT}{opens('2.20', 'participants')}; bbo 11x1.90 1x2.20")


def test_price_participants_count_once_each():
    orders = "ROT1 buy r1 1 2.00 \n ROT1 buy r2 1 2.00 \n"
    play(f"{TIED}{PARTICIPANT}{orders}{opens('2.20', 'close')}; bbo 2x2.00 1x2.20", close="2.15")


@pytest.mark.parametrize(
    ("close", "at", "step"),
    [
        ("2.15", "2.15", "close"),
        ("2.06", "2.05", "close"),
        ("9.00", "2.20", "close"),
        ("0.50", "2.00", "close"),
        (None, "2.10", "close"),
        ("2.125", "2.10", "lowest"),
    ],
)
def test_price_close(close, at, step):
    play(f"{TIED}{opens(at, step)}; bbo 10x1.90 10x2.30", close=close)


@pytest.mark.parametrize(
    ("order", "at", "step"),
    [
        (("willing_customers", "participants"), "2.00", "willing_customers"),
        (("participants", "willing_customers"), "2.20", "participants"),
        (("close", "customers"), "2.10", "close"),
        ((), "2.00", "lowest"),
    ],
)
def test_tie_breakers(order, at, step):
    play(f"{TIED}{CUSTOMER}{PARTICIPANT}{opens(at, step)}; bbo 1x2.00 1x2.20", tie_breakers=order)


# The rule again, as slowly and plainly as it can be put. Prices are in cents.

INCREMENTS = [*range(5, 300, 5), *range(300, 1000, 10)]


class Entry(NamedTuple):
    name: str
    member: str
    kind: str  # customer, dealer, own or quote
    side: str
    price: int | None
    size: int

    def beats(self, price):
        return self.price is None or (self.price > price if self.side == "buy" else self.price < price)

    def willing(self, price):
        return self.beats(price) or self.price == price


def size_at(book, side, price, test=Entry.willing):
    return sum(entry.size for entry in book if entry.side == side and test(entry, price))


def volume_at(book, price):
    return min(size_at(book, "buy", price), size_at(book, "sell", price))


def quoted(book, side):
    return [entry.price for entry in book if entry.kind == "quote" and entry.side == side]


def in_range(book, price):
    return 75 * min(quoted(book, "buy")) <= 100 * price <= 125 * max(quoted(book, "sell"))


def brute_price(book, close, anticipated):
    limits = [entry.price for entry in book if entry.price]
    prices = [price for price in INCREMENTS if min(limits) <= price <= max(limits)]
    reference = close or Fraction(max(quoted(book, "buy")) + min(quoted(book, "sell")), 2)
    steps = {
        "volume": lambda p: volume_at(book, p),
        "priority": lambda p: all(
            size_at(book, s, p, Entry.beats) <= volume_at(book, p) for s in ("buy", "sell")
        ),
        "range": lambda p: in_range(book, p),
        "customers": lambda p: sum(
            e.kind == "customer" and (e.name, e.side) in brute_fills(book, p) for e in book
        ),
        "participants": lambda p: len(
            {e.member for e in book if e.kind in ("own", "quote") and e.willing(p)}
        ),
        "close": lambda p: -abs(p - reference),
        "lowest": lambda p: -p,
    }
    if anticipated:
        del steps["priority"]
    for step, score in steps.items():
        best = max(map(score, prices))
        assert best or step != "priority", "without an imbalance, some price fills all that ranks as market"
        prices = [price for price in prices if score(price) == best]
        if len(prices) == 1:
            return prices[0], step
    raise AssertionError("the last step leaves one price")


def brute_formula(contracts, entries):
    given = dict.fromkeys(entries, 0)
    while contracts and (hungry := [entry for entry in entries if given[entry] < entry.size]):
        total = sum(entry.size for entry in hungry)
        due = {e: int(contracts * (Fraction(1, len(hungry)) + Fraction(e.size, total)) / 2) for e in hungry}
        excess = any(given[entry] + due[entry] > entry.size for entry in hungry)
        for entry in hungry:
            taken = min(due[entry], entry.size - given[entry])
            given[entry] += taken
            contracts -= taken
        for entry in [] if excess else sorted(hungry, key=lambda entry: -entry.size):
            if contracts and given[entry] < entry.size:
                given[entry] += 1
                contracts -= 1
    return given


def brute_fills(book, price):
    fills = {}
    for side in ("buy", "sell"):
        left, entries = volume_at(book, price), [entry for entry in book if entry.side == side]
        at = [entry for entry in entries if entry.price == price]
        best_first = 1 if side == "sell" else -1
        queue = sorted(
            (entry for entry in entries if entry.beats(price)),
            key=lambda e: (
                e.price is not None,
                best_first * (e.price or 0),
                e.price and e.kind != "customer",
            ),
        )
        queue += [entry for entry in at if entry.kind == "customer"]
        queue += [entry for entry in at if entry.kind in ("dealer", "own")]
        for entry in queue:
            fills[entry] = min(left, entry.size)
            left -= fills[entry]
        fills |= brute_formula(left, [entry for entry in at if entry.kind == "quote"])
    return {(entry.name, entry.side): size for entry, size in fills.items() if size}


def random_book(random):
    """The rows that enter it, and its entries in time order."""
    middle, spread = random.choice([8, 40, 58, 62]), random.choice([2, 5, 25])
    prices = INCREMENTS[max(0, middle - spread) : middle + spread]
    sizes = random.choice([(10,), (1, 10, 20), range(1, 40)])
    rows, book = [], []
    for member in ["SPEC", *random.sample(["SQT1", "SQT2", "RSQT"], random.randrange(4))]:
        near = prices if random.random() < 0.5 else INCREMENTS[middle - 2 : middle + 2]
        bid, offer = sorted(random.sample(near, 2))
        sides = [
            Entry(member, member, "quote", *side, random.choice(sizes))
            for side in (("buy", bid), ("sell", offer))
        ]
        book += sides
        rows.append(f"{member} quote " + " ".join(f"{e.size}x{dollars(e.price * 100)}" for e in sides))
    for number in range(random.randrange(9)):
        kind = random.choice(["customer", "customer", "dealer", "own"])
        member = random.choice(["ROT1", "SQT1"]) if kind == "own" else "BRK"
        price = None if random.random() < 0.25 else random.choice(prices)
        entry = Entry(f"o{number}", member, kind, random.choice(["buy", "sell"]), price, random.choice(sizes))
        book.append(entry)
        limit = dollars(price * 100) if price else "mkt"
        rows.append(f"{member} {entry.side} {entry.name} {entry.size} {limit} {'bd' * (kind == 'dealer')}")
    return rows, book


def expected(book, close):
    for side, other in (("buy", "sell"), ("sell", "buy")):
        at_market = sum(entry.size for entry in book if entry.side == side and entry.price is None)
        if at_market > sum(entry.size for entry in book if entry.side == other):
            price, _ = brute_price(book, close, anticipated=True)
            return "imbalance", side, price * 100, size_at(book, "buy", price), size_at(book, "sell", price)
    if not any(volume_at(book, price) for price in INCREMENTS):
        return ("no trade",)
    price, step = brute_price(book, close, anticipated=False)
    if not in_range(book, price):
        return ("out of range",)
    return step, price * 100, volume_at(book, price), brute_fills(book, price)


def seen(events):
    fills = {}
    for event in events:
        match event:
            case ImbalanceNotice():
                return "imbalance", event.side, event.price, event.buying, event.selling
            case NotOpening(obstacle="range"):
                return ("out of range",)
            case Report(kind="filled"):
                fills[event.order.client_id, event.order.side] = event.size
            case QuoteFill():
                fills[event.member, event.side] = event.size
            case Opened(price=None):
                return ("no trade",)
            case Opened():
                return event.steps[-1][0], event.price, event.size, fills
    return None


def test_the_opening_agrees_with_brute_force():
    outcomes = set()
    for seed in range(2000):
        random = Random(seed)
        rows, book = random_book(random)
        close = random.choice([None, book[0].price + random.randrange(30)])
        venue = Venue(restoring=False, close=close and dollars(close * 100)).play("\n".join(rows))
        wanted = expected(book, close)
        assert seen(venue.do("print")) == wanted, f"seed {seed}: {rows}"
        outcomes.add(wanted[0])
    steps = {"volume", "priority", "range", "participants", "close", "lowest"}
    assert outcomes == steps | {"imbalance", "no trade", "out of range"}
