"""What a statement costs: the report, and tracking the quoting obligation."""

import gc
import inspect
import subprocess
import sys
import time
from collections.abc import Iterator
from contextlib import nullcontext
from typing import Any
from unittest.mock import patch

from autox.statement.day import Day
from benchmarks import targets
from benchmarks.driver import BenchmarkError, Effort, Session, together
from benchmarks.engine_alone import quoted_market
from engine import handle
from engine.entry import quiet_quotes
from engine.model.commands import MassQuote, QuoteEntry, UnderlyingOpen

_ORDERS_A_TURN = 100


def _trade(specialist: Session, broker: Session, turns: int) -> None:
    """In each turn, a mass quote of 100 entries, and an order that trades in each series."""
    for turn, quote in enumerate(targets.moving_quotes(turns)):
        together({specialist: specialist.frame([quote])})
        side, cents = (1, 250) if turn % 3 else (2, 100)
        orders = (targets.order(f"{turn}-{one}", one, side, 1, cents) for one in targets.SERIES)
        together({broker: broker.frame(orders)}, specialist)
        broker.heard()


def report_seconds(orders: int) -> float:
    """The processor's time for the statements of a day, without Python's start."""
    turns = max(1, orders // _ORDERS_A_TURN)
    with (
        targets.venue() as venue,
        Session(venue.port, "SPEC") as specialist,
        Session(venue.port, "B1") as broker,
    ):
        _trade(specialist, broker, turns)
        gc.collect()
        start = time.process_time()
        told = Day(venue.data).catch_up().statements()
        seconds = time.process_time() - start
    if told.members["B1"].volume["removed"] != turns * _ORDERS_A_TURN:
        raise BenchmarkError("the statement does not have every fill")
    return seconds


def longest_wait(orders: int) -> tuple[float, float]:
    """A member's slowest round trip while `autox report` runs, and how long that runs."""
    with (
        targets.venue() as venue,
        Session(venue.port, "SPEC") as specialist,
        Session(venue.port, "B1") as broker,
    ):
        _trade(specialist, broker, max(1, orders // _ORDERS_A_TURN))
        command = [sys.executable, "-m", "autox", "report", "--data", str(venue.data)]
        flow, waits, start = targets.resting_orders(1_000_000, "w"), [], time.perf_counter()
        with subprocess.Popen(command, stdout=subprocess.DEVNULL) as report:
            while report.poll() is None:
                waits += broker.round_trips(broker.frame([next(flow)]))
                time.sleep(0.002)
        if report.returncode:
            raise BenchmarkError("autox report failed")
        return max(waits), time.perf_counter() - start


def _quote_untracked() -> Any:
    """The function that takes the usual quote, without the tests that serve the obligation."""
    source, made = inspect.getsource(quiet_quotes.others), dict[str, Any]()
    for test, instead in ((" and offer - bid <= width", ""), ("member not in series.counted", "False")):
        if test not in source:
            raise BenchmarkError("the obligation is no longer tracked where the benchmark takes it out")
        source = source.replace(test, instead)
    exec(source, vars(quiet_quotes), made)
    return made["others"]


def entry_seconds(tracked: bool, messages: int) -> Iterator[float]:
    """A quote entry in the engine alone, for each round."""
    market, symbols = quoted_market(100)
    handle(market, UnderlyingOpen("OPS", "XYZ"))
    untracked = _quote_untracked()
    quotes = [
        MassQuote("SPEC", "q", [QuoteEntry("e", one, bid, 20, bid + 2500, 20) for one in symbols])
        for bid in (16_000 + 500 * (number % 4) for number in range(messages))
    ]
    for _ in range(Effort.rounds):
        with nullcontext() if tracked else patch.object(quiet_quotes, "others", untracked):
            start = time.process_time()
            for quote in quotes:
                handle(market, quote)
            seconds = time.process_time() - start
        yield seconds / (messages * len(symbols))
