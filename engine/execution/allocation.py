"""Who gets what at one price (Rule 1014(g)(vii)). Plain functions of sizes."""

from collections.abc import Iterable, Iterator, Sequence

from engine.execution import directed
from engine.model.book import Level
from engine.model.market import Option
from engine.model.orders import Interest, Order, Quote, Share
from engine.model.settings import Rules


def by_formula(contracts: int, sizes: Sequence[int], rules: Rules) -> list[int]:
    """Share out contracts partly by head and partly by size. `sizes` is in time order."""
    if contracts >= sum(sizes):
        return list(sizes)
    given = [0] * len(sizes)
    hungry = list(range(len(sizes)))
    capped = True
    while capped and contracts:
        pool, heads, total = contracts, len(hungry), sum(sizes[i] for i in hungry)
        capped = False
        for i in hungry:
            share = _share(pool, sizes[i], heads, total, rules)
            if share > sizes[i] - given[i]:
                share, capped = sizes[i] - given[i], True
            given[i] += share
            contracts -= share
        hungry = [i for i in hungry if given[i] < sizes[i]]
    hungry.sort(key=lambda i: -sizes[i])
    while contracts:
        for i in hungry:
            if contracts and given[i] < sizes[i]:
                given[i] += 1
                contracts -= 1
    return given


def _share(contracts: int, size: int, heads: int, total: int, rules: Rules) -> int:
    weight = rules.by_head_percent * total + (100 - rules.by_head_percent) * size * heads
    return contracts * weight // (100 * heads * total)


def with_specialist(
    contracts: int,
    specialist: int,
    others: Sequence[int],
    small_order: bool,
    rules: Rules,
    percents: Sequence[int] = (),
) -> tuple[int, list[int]]:
    """The specialist's entitlement first, then the formula among the others. The arguments are sizes."""
    if small_order or not others:
        entitled = contracts
    else:
        percents = percents or rules.specialist_percents
        percent = percents[min(len(others), len(percents)) - 1]
        share = _share(contracts, specialist, len(others) + 1, specialist + sum(others), rules)
        entitled = max(share, contracts * percent // 100)
    shares = by_formula(contracts - min(entitled, specialist), others, rules)
    return min(specialist, contracts - sum(shares)), shares


def by_time(contracts: int, queue: Iterable[Interest], shares: list[Share]) -> int:
    """Add to `shares`, oldest first, and return the contracts left over."""
    if contracts:
        for interest in queue:
            size = min(contracts, interest.open)
            shares.append((interest, size))
            contracts -= size
            if not contracts:
                break
    return contracts


def among_participants(
    contracts: int,
    present: Sequence[Interest],
    rules: Rules,
    shares: list[Share],
    specialist: str = "",
    small_order: bool = False,
    percents: Sequence[int] = (),
) -> int:
    """As `by_time`. A participant is one head, however many quotes and orders it has there."""
    if not contracts or len(present) < 2:
        return by_time(contracts, present, shares)
    heads: dict[str, list[Interest]] = {}
    for interest in sorted(present, key=lambda interest: interest.sequence):
        heads.setdefault(interest.member, []).append(interest)
    own = heads.pop(specialist, None)
    sizes = [sum(interest.open for interest in head) for head in heads.values()]
    if own:
        taken, given = with_specialist(
            contracts, sum(i.open for i in own), sizes, small_order, rules, percents
        )
        by_time(taken, own, shares)
        contracts -= taken
    else:
        given = by_formula(contracts, sizes, rules)
    for head, size in zip(heads.values(), given, strict=True):
        by_time(size, head, shares)
    return contracts - sum(given)


def at_price(
    option: Option,
    contracts: int,
    level: Level | None,
    quotes: Sequence[Quote],
    incoming: Order | None = None,
) -> list[Share]:
    """The shares of the orders and quotes at one price, in an automatic execution."""
    if level is None and len(quotes) == 1:
        return [(quotes[0], min(contracts, quotes[0].open))]
    shares: list[Share] = []
    professionals: Iterable[Order] = ()
    if level is not None:
        contracts = by_time(contracts, level.customers.values(), shares)
        if not contracts:
            return shares
        professionals = level.professionals.values()
    rules = option.rules
    if not option.streaming:
        contracts = by_time(by_time(contracts, quotes, shares), professionals, shares)
    elif level and professionals and level.price == rules.zero_bid_price and _selling(professionals):
        contracts = _at_zero_bid_price(option, contracts, professionals, quotes, shares, incoming)
    else:
        present: list[Interest] = [
            *quotes,
            *(order for order in professionals if order.capacity == "participant"),
        ]
        contracts = _with_entitlement(option, contracts, present, quotes, shares, incoming)
        if contracts and professionals:
            dealers = [order for order in professionals if order.capacity == "broker_dealer"]
            given = by_formula(contracts, [order.open for order in dealers], rules)
            shares.extend(share for share in zip(dealers, given, strict=True) if share[1])
            contracts -= sum(given)
    if level is not None:
        by_time(contracts, level.undisplayed.values(), shares)
    return shares


def _with_entitlement(
    option: Option,
    contracts: int,
    present: Sequence[Interest],
    quotes: Sequence[Quote],
    shares: list[Share],
    incoming: Order | None,
) -> int:
    if len(present) < 2:
        return by_time(contracts, present, shares)
    small_order = incoming is not None and incoming.size <= option.rules.small_order_size
    first, percents = directed.entitlement(option, incoming.directed_to if incoming else "", quotes)
    return among_participants(contracts, present, option.rules, shares, first, small_order, percents)


def _selling(orders: Iterable[Order]) -> bool:
    return next(iter(orders)).side == "sell"


def _at_zero_bid_price(
    option: Option,
    contracts: int,
    orders: Iterable[Order],
    quotes: Sequence[Quote],
    shares: list[Share],
    incoming: Order | None,
) -> int:
    """Rule 1080(i): sell orders go by time. What falls to the quotes by time, they share as usual."""
    timed: list[Share] = []
    present: list[Interest] = [*orders, *quotes]
    left = by_time(contracts, sorted(present, key=lambda interest: interest.sequence), timed)
    quoted = sum(size for interest, size in timed if isinstance(interest, Quote))
    shares.extend(share for share in timed if isinstance(share[0], Order))
    _with_entitlement(option, quoted, quotes, quotes, shares, incoming)
    return left


def paired(ones: Iterable[Share], others: Iterable[Share]) -> Iterator[tuple[Interest, Interest, int]]:
    """Two sides' shares of the same total, as trades between two parties."""
    remaining = iter(others)
    left = 0
    for one, size in ones:
        while size:
            if not left:
                other, left = next(remaining)
            traded = min(size, left)
            yield one, other, traded
            size -= traded
            left -= traded
