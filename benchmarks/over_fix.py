"""Measures of a running process. Each makes one run, on a fresh process."""

import time
from collections.abc import Callable, Iterator
from itertools import islice
from pathlib import Path
from random import Random
from statistics import median

from autox.testing.process import VenueProcess
from benchmarks import targets
from benchmarks.driver import BenchmarkError, Effort, Session, together
from benchmarks.targets import BROKERS, MEMBERS, QUOTERS, SERIES

_WARM_UP = 500
_ORDER_ROUNDS = 10
_MOST_RUNS = 100


def orders(
    kind: str | Path, count: int, trips: int, version: str = "FIX.4.4", more: str = ""
) -> Iterator[tuple[float, float]]:
    """For each round, pipelined resting orders a second, and the median seconds of a round trip."""
    with targets.listening(kind, version) as port, Session(port, "B1", version) as broker:
        broker.pipeline(broker.frame(targets.resting_orders(min(count, _WARM_UP), "w", more)))
        for turn in range(min(_ORDER_ROUNDS, Effort.rounds)):
            trip = median(broker.round_trips(broker.frame(targets.resting_orders(trips, f"t{turn}-", more))))
            yield (
                count / broker.pipeline(broker.frame(targets.resting_orders(count, f"p{turn}-", more))),
                trip,
            )


def quote_entries(
    kind: str, messages: int, quotes: Callable[[int], Iterator[str]] = targets.moving_quotes
) -> Iterator[float]:
    """Entries a second, for each round."""
    bodies = list(quotes(messages))
    with targets.listening(kind) as port, Session(port, "SPEC") as specialist:
        specialist.pipeline(specialist.frame(quotes(4)))
        for _ in range(Effort.rounds):
            yield messages * len(SERIES) / specialist.pipeline(specialist.frame(bodies))


def watched_quote_entries(kind: str, messages: int) -> Iterator[float]:
    """As `quote_entries`, until a subscriber to the option has had every change."""
    with (
        targets.venue(kind) as venue,
        Session(venue.port, "SPEC") as specialist,
        Session(venue.port, "TAPE") as tape,
    ):
        together({tape: tape.frame(["35=V|262=m|263=1|264=1|146=1|55=XYZ|"])})
        together({specialist: specialist.frame(targets.moving_quotes(4))}, tape)
        tape.heard()
        for _ in range(Effort.rounds):
            specialist.heard()
            seconds = together({specialist: specialist.frame(targets.moving_quotes(messages))}, tape)
            if tape.heard().count(b"\x01279=") != 2 * messages * len(SERIES):
                raise BenchmarkError("the subscriber did not get both sides of every entry")
            yield messages * len(SERIES) / seconds


def orders_until_snapshot(at_least: int, step: int, settings: str) -> int:
    """How many orders are resting, to within a step, when the first snapshot past this many is begun."""
    with targets.venue(settings=settings) as venue, Session(venue.port, "B1") as broker:
        flow = targets.resting_orders(10 * at_least, "p")
        for sent in range(step, 10 * at_least, step):
            before = _last_journal_file(venue)
            broker.pipeline(broker.frame(islice(flow, step)))
            if sent >= at_least and _last_journal_file(venue) != before:
                return sent
    raise BenchmarkError("no snapshot was taken")


def _last_journal_file(venue: VenueProcess) -> Path:
    """A snapshot begins by starting a new one."""
    return max((venue.data / "journal").glob("*.journal"))


def bare_tail(resting: int, rate: float, count: int) -> tuple[float, float]:
    with targets.listening("bare") as port, Session(port, "B1") as broker:
        broker.pipeline(broker.frame(targets.resting_orders(resting, "p")))
        return _tail(broker, rate, count)


def tail_with_snapshot(resting: int, rate: float, count: int, settings: str) -> tuple[float, float]:
    with targets.venue(settings=settings) as venue, Session(venue.port, "B1") as broker:
        flow = targets.resting_orders(resting, "p")
        while step := broker.frame(islice(flow, count // 10)):  # as in `orders_until_snapshot`
            broker.pipeline(step)
        # The journal's size also depends on how the orders were batched, so the first run may miss it.
        for run in range(_MOST_RUNS):
            before, tail = _last_journal_file(venue), _tail(broker, rate, count, f"t{run}-")
            if _last_journal_file(venue) != before:
                return tail
    raise BenchmarkError("no snapshot fell in any run")


def _tail(broker: Session, rate: float, count: int, prefix: str = "t") -> tuple[float, float]:
    """p50 and p99, in seconds."""
    times = sorted(broker.at_rate(broker.frame(targets.resting_orders(count, prefix)), rate))
    return times[count // 2], times[count * 99 // 100]


def order_and_cancel_seconds(
    resting: int, series_count: int, prices: int, count: int
) -> Iterator[tuple[float, float]]:
    """For each round, the cost of a pipelined order and of a cancel, in a book kept at this depth."""
    random, symbols = Random(1), targets.symbols(series_count)
    live: list[str] = []

    def new_orders(how_many: int, prefix: str) -> Iterator[str]:
        for number in range(how_many):
            live.append(f"{prefix}-{number}")
            yield targets.order(live[-1], random.choice(symbols), 1, 10, 150 - 5 * random.randrange(prices))

    with targets.venue(series=series_count) as venue, Session(venue.port, "B1") as broker:
        broker.pipeline(broker.frame(new_orders(resting, "r")))
        for turn in range(Effort.rounds):
            order_seconds = broker.pipeline(broker.frame(new_orders(count, str(turn))))
            chosen = [live.pop(random.randrange(len(live))) for _ in range(count)]
            cancel_seconds = broker.pipeline(broker.frame(f"35=F|11=c{one}|41={one}|" for one in chosen))
            yield order_seconds / count, cancel_seconds / count


def bytes_an_order(count: int) -> float:
    """The whole process's growth."""
    with targets.venue() as venue, Session(venue.port, "B1") as broker:
        broker.pipeline(broker.frame(targets.resting_orders(count // 20, "w")))
        before = targets.resident_bytes(venue)
        broker.pipeline(broker.frame(targets.resting_orders(count, "p")))
        return (targets.resident_bytes(venue) - before) / count


def growth_under_quotes(messages: int) -> float:
    """Memory after five batches of quotes, over memory after the first."""
    sizes = []
    with targets.venue() as venue, Session(venue.port, "SPEC") as specialist:
        for _ in range(5):
            specialist.pipeline(specialist.frame(targets.moving_quotes(messages)))
            sizes.append(targets.resident_bytes(venue))
    return sizes[-1] / sizes[0]


def restart_seconds(resting: int, history: int, restarts: int) -> Iterator[float]:
    """For each restart, from exec to the ready line. The history is a day's cancelled orders and quotes."""
    with targets.venue() as venue:
        with Session(venue.port, "B1") as broker, Session(venue.port, "SPEC") as specialist:
            broker.pipeline(broker.frame(targets.resting_orders(resting, "p")))
            broker.pipeline(broker.frame(targets.resting_orders(history // 2, "h")))
            broker.pipeline(
                broker.frame(f"35=F|11=c{number}|41=h{number}|" for number in range(history // 2))
            )
            specialist.pipeline(specialist.frame(targets.moving_quotes(history // 100)))
        for _ in range(restarts):
            venue.stop()
            start = time.perf_counter()
            venue.start()
            yield time.perf_counter() - start


def mixed_day(count: int) -> tuple[float, float, float]:
    """Ten sessions at full speed. Returns messages in, messages out and trades, each a second."""
    random = Random(1)
    with targets.venue() as venue:
        sessions = {member: Session(venue.port, member) for member in MEMBERS}
        tape = sessions["TAPE"]
        tape.pipeline(
            tape.frame([f"35=V|262=m|263=1|264=1|146=10|{''.join(f'55={s}|' for s in SERIES[:10])}"])
        )
        tape.sync()
        bodies: dict[str, list[str]] = {member: [] for member in MEMBERS}
        for member in BROKERS:
            bodies[member] = _broker_flow(random, count // len(BROKERS))
        for member in QUOTERS:
            sessions[member].pipeline(sessions[member].frame([targets.mass_quote(count, 170, 190, 50)]))
            bids = (random.choice((165, 170, 175)) for _ in range(count // 100))
            bodies[member] = [
                targets.mass_quote(number, bid, bid + 20, 50) for number, bid in enumerate(bids)
            ]
        bodies["OPS"] = [
            f"35=W|55={random.choice(SERIES)}|268=2|269=0|270=1.55|271=50|275=ISE|269=1|270=2.05|271=50|275=ISE|"
            for _ in range(count // 10)
        ]
        before = sum(session.replies for session in sessions.values())
        seconds = together({sessions[member]: sessions[member].frame(bodies[member]) for member in MEMBERS})
        replies = sum(session.replies for session in sessions.values()) - before
        fills = sum(
            session.heard(cancels_may_be_late=True).count(b"\x01150=F\x01") for session in sessions.values()
        )
        for session in sessions.values():
            session.socket.close()
    if not fills:
        raise BenchmarkError("nothing traded in the mixed day")
    return sum(map(len, bodies.values())) / seconds, replies / seconds, fills / 2 / seconds


def _broker_flow(random: Random, count: int) -> list[str]:
    """Half resting orders, three in ten cancels, and one in five marketable."""
    bodies: list[str] = []
    resting: list[str] = []
    for number in range(count):
        draw, side, series = random.random(), random.choice((1, 2)), random.choice(SERIES)
        if draw < 0.3 and resting:
            bodies.append(f"35=F|11=c{number}|41={resting.pop(random.randrange(len(resting)))}|")
        elif draw < 0.5:
            bodies.append(
                targets.order(
                    f"o{number}", series, side, random.randint(1, 20), (200, 160)[side - 1], "59=3|"
                )
            )
        else:
            step = 5 * random.randrange(8)
            resting.append(f"o{number}")
            bodies.append(
                targets.order(f"o{number}", series, side, 10, 175 - step if side == 1 else 185 + step)
            )
    return bodies
