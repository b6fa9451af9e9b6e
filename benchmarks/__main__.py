"""Runs the measures and prints the report."""

import argparse
import os
import platform
import subprocess
import sys
from collections.abc import Callable, Iterator, Mapping
from contextlib import suppress
from functools import cached_property, partial
from importlib import metadata
from pathlib import Path
from statistics import median
from typing import NamedTuple

from benchmarks import at_scale, cluster, engine_alone, fixture, over_fix, packages, peer, statement, targets
from benchmarks.driver import BenchmarkError, Effort
from gateway.venue import turns


class Row(NamedTuple):
    measure: str
    figures: str
    ratio: float
    least: float | None = None
    most: float | None = None
    unit: str = "x"

    def __str__(self) -> str:
        target = verdict = ""
        if self.least is not None:
            target, verdict = (
                f"at least {self.least:g}{self.unit}",
                "met" if self.ratio >= self.least else "missed",
            )
        elif self.most is not None:
            target, verdict = (
                f"at most {self.most:g}{self.unit}",
                "met" if self.ratio <= self.most else "missed",
            )
        return f"| {self.measure} | {self.figures} | {self.ratio:.2f}{self.unit} | {target} | {verdict} |"


class _Case(NamedTuple):
    kind: str | Path  # as for `targets.listening`
    version: str = "FIX.4.4"
    more: str = ""  # in each order
    orders: int = 3000  # in each round


class Bench:
    def __init__(self, runs: int, scale: float, peer: Path | None) -> None:
        self._runs = runs
        self._scale = scale
        self._peer = peer

    def _size(self, full: int) -> int:
        return max(10, int(full * self._scale))

    def _medians(
        self, cases: Mapping[str, Callable[[], float | tuple[float, ...]]]
    ) -> dict[str, list[float]]:
        """The cases take turns, so that a slow minute on the machine falls on all of them."""
        results: dict[str, list[tuple[float, ...]]] = {name: [] for name in cases}
        for _ in range(self._runs):
            for name, case in cases.items():
                result = case()
                results[name].append(result if isinstance(result, tuple) else (result,))
        return {
            name: [median(column) for column in zip(*runs, strict=True)] for name, runs in results.items()
        }

    def _orders(self, **cases: _Case) -> dict[str, list[float]]:
        """Each case's rate and round trip. All are up at once, and take turns."""

        def run() -> tuple[float, ...]:
            flows = [
                over_fix.orders(kind, self._size(count), self._size(300), version, more)
                for kind, version, more, count in cases.values()
            ]
            rounds = [sum(figures, ()) for figures in zip(*flows, strict=True)]
            return tuple(map(median, zip(*rounds, strict=True)))

        figures = self._medians({"all": run})["all"]
        return {name: figures[2 * at : 2 * at + 2] for at, name in enumerate(cases)}

    @cached_property
    def _bare_rate(self) -> float:
        return self._orders(bare=_Case("bare"))["bare"][0]

    def orders(self) -> Iterator[Row]:
        got = self._orders(
            bare=_Case("bare"), venue=_Case("venue"), fields=_Case("fields", orders=600), fsync=_Case("fsync")
        )
        self._bare_rate, bare_trip = got["bare"]
        for kind, least in (("venue", 1.75), ("fields", None)):
            yield _rates(
                f"Resting orders a second{_NAMES[kind]}", got[kind][0], "bare", self._bare_rate, least
            )
        yield _rates("Resting orders a second, fsync on", got["fsync"][0], "off", got["venue"][0], 0.85)
        for kind, most in (("venue", 1.6), ("fsync", None), ("fields", None)):
            yield _trips(f"Order to acknowledgement{_NAMES[kind]}", got[kind][1], "bare", bare_trip, most)

    def peer(self) -> Iterator[Row]:
        if self._peer is not None:
            got = self._orders(venue=_Case("venue", peer.VERSION), peer=_Case(self._peer, peer.VERSION))
            (rate, trip), (its_rate, its_trip) = got.values()
            yield _rates("Resting orders a second, FIX 4.2", rate, "ordermatch", its_rate, 1)
            yield _trips("Order to acknowledgement, FIX 4.2", trip, "ordermatch", its_trip, 2)

    def dialects(self) -> Iterator[Row]:
        got = self._orders(
            plain=_Case("venue", more=targets.OUR_TAGS),
            dialect=_Case("dialect", more=targets.HIS_TAGS),
            FIXT=_Case("venue", "FIX.5.0SP2", targets.OUR_TAGS),
        )
        for case, name in (("dialect", "with a dialect"), ("FIXT", "on FIXT")):
            yield _rates(f"Resting orders a second {name}", got[case][0], "plain", got["plain"][0], 0.85)

    def quotes(self) -> Iterator[Row]:
        counts = {"bare": 200, "venue": 200, "fields": 10}

        def run() -> tuple[float, ...]:
            uniform = (over_fix.quote_entries(kind, self._size(n)) for kind, n in counts.items())
            return _in_turns(
                *uniform, over_fix.quote_entries("venue", self._size(200), targets.varied_quotes)
            )

        bare, venue, fields, varied = self._medians({"all": run})["all"]
        for kind, rate, least in (("venue", venue, 0.55), ("fields", fields, None)):
            yield _rates(f"Quote entries a second{_NAMES[kind]}", rate, "bare", bare, least)
        yield _rates("Quote entries a second, with fields that vary", varied, "uniform", venue, 0.5)

    def subscriber(self) -> Iterator[Row]:
        messages = 4 * self._size(50)  # the prices go round in four

        def run() -> tuple[float, ...]:
            watched = (over_fix.watched_quote_entries(kind, messages) for kind in ("venue", "batched"))
            return _in_turns(over_fix.quote_entries("venue", messages), *watched)

        alone, single, batched = self._medians({"all": run})["all"]
        for name, rate, least in (("", single, 0.6), (", batched", batched, 0.6)):
            yield _rates(f"Quote entries a second with a subscriber{name}", rate, "with none", alone, least)

    def latency(self) -> Iterator[Row]:
        rate, count = 3000, max(300, self._size(15_000))
        settings = "" if self._scale == 1 else f"journal: {{snapshot_size: {count * 32 // 15}KB}}"
        resting = over_fix.orders_until_snapshot(count * 20 // 3, count // 10, settings) - count // 3
        (p50, p99), (bare_p50, bare_p99) = self._medians(
            {
                "venue": partial(over_fix.tail_with_snapshot, resting, rate, count, settings),
                "bare": partial(over_fix.bare_tail, resting, rate, count),
            }
        ).values()
        yield Row(
            f"p99 at {rate:,} orders a second, with a snapshot of {resting:,} orders",
            f"{_us(p99)} (p50 {_us(p50)}); bare {_us(bare_p99)} (p50 {_us(bare_p50)})",
            p99 / bare_p99,
            most=2,
        )

    def stalls(self) -> Iterator[Row]:
        for name, (request, full) in at_scale.REQUESTS.items():
            size = self._size(full)
            wait, whole = self._medians({name: partial(request, size)})[name]
            figures = f"{wait * 1000:,.0f} ms of {whole * 1000:,.0f} ms"
            yield Row(
                f"Another member's longest wait in {name.format(size)}", figures, wait / whole, most=0.1
            )

    def pauses(self) -> Iterator[Row]:
        count = self._size(100_000)
        waits = self._medians({"all": partial(at_scale.pauses, count)})["all"]
        for name, wait in zip(at_scale.PAUSES, waits, strict=True):
            figures = f"{wait * 1000:,.0f} ms"
            yield Row(
                f"Another member's longest wait in {name}, at {count:,} series", figures, wait, unit=" s"
            )

    def fixture(self) -> Iterator[Row]:
        [test], [cold] = self._medians(
            {
                "test": partial(fixture.one_more_test_seconds, self._size(20)),
                "cold": fixture.cold_start_seconds,
            }
        ).values()
        figures = f"{test:.3f} s; {cold:.3f} s"
        yield Row("One more test with the fixture, over a cold start", figures, test / cold, most=0.3)

    def series(self) -> Iterator[Row]:
        count = self._size(100_000)
        (small, _), (big, peak) = self._medians(
            {str(n): partial(at_scale.whole_market, n) for n in (count, 10 * count)}
        ).values()
        name = f"Start, quote and open {10 * count:,} series"
        yield Row(f"{name}, over a tenth", f"{big:.1f} s; {small:.1f} s", big / small, most=12)
        yield Row(f"{name}: peak memory", f"{peak / 1e6:,.0f} MB", peak / 1e9, most=2.5, unit=" GB")

    def replicas(self) -> Iterator[Row]:
        run = partial(cluster.orders, self._size(30_000), self._size(3000))
        cases = {", three replicas": (True, False), ", three replicas and a standby": (True, True)}
        got = self._medians({name: partial(run, *case) for name, case in {"": (False,), **cases}.items()})
        local_rate, local_trip = got.pop("")
        for name, (rate, trip) in got.items():
            yield _rates(f"Resting orders a second{name}", rate, "local", local_rate, 0.3)
            yield _trips(f"Order to acknowledgement{name}", trip, "local", local_trip, None)

    def units(self) -> Iterator[Row]:
        run = partial(cluster.cpu_an_order, self._size(1000), self._size(5000))
        whole, *units = self._medians({"all": run})["all"]
        for unit, cost in enumerate(units, 1):
            figures = f"{cost * 1e6:.1f} µs; one venue {whole * 1e6:.1f} µs"
            yield Row(f"CPU for an order in unit {unit} of 2", figures, cost / whole, most=1.1)
        series = {1: self._size(25_000), 2: self._size(75_000)}
        whole, *units = cluster.bytes_for_series(series)
        for count, size in zip(series.values(), units, strict=True):
            name = f"Memory for a unit's {count:,} of {sum(series.values()):,} series"
            yield Row(name, f"{size / 1e6:,.0f} MB; one venue {whole / 1e6:,.0f} MB", size / max(whole, 1))

    def engine(self) -> Iterator[Row]:
        bare = self._bare_rate
        rate, trades = self._medians({"mix": partial(engine_alone.mix, self._size(100_000))})["mix"]
        yield Row(
            "The engine alone, commands a second", f"{rate:,.0f}, with {trades:,.0f} trades", rate / bare, 5
        )

    def opening(self) -> Iterator[Row]:
        count = self._size(1000)
        got = self._medians({str(n): partial(engine_alone.opening_seconds, n) for n in (count, 10 * count)})
        [small], [large] = got.values()
        yield Row(
            f"Opening {10 * count:,} series, over a tenth",
            f"{large:.2f} s; {small:.2f} s",
            large / small,
            most=12,
        )

    def depth(self) -> Iterator[Row]:
        resting, count = self._size(10_000), self._size(1000)
        for name, small, large in (
            ("10x the resting orders", (resting, 100, 10), (10 * resting, 100, 10)),
            ("10x the orders at one price", (resting, 1, 1), (10 * resting, 1, 1)),
            ("10x the series", (10 * resting, resting // 10 or 1, 1), (10 * resting, resting, 1)),
        ):
            for where, cost, most in (
                ("", over_fix.order_and_cancel_seconds, 1.3),
                (", in the engine alone", engine_alone.order_and_cancel_seconds, None),
            ):
                # Both books exist at once and take turns, round by round.
                rounds = list(zip(cost(*small, count), cost(*large, count), strict=True))
                for index, what in enumerate(("An order", "A cancel")):
                    before, after = (median(turn[case][index] for turn in rounds) for case in (0, 1))
                    figures = f"{after * 1e6:.1f} µs; {before * 1e6:.1f} µs"
                    yield Row(f"{what} with {name}{where}", figures, after / before, most=most)

    def memory(self) -> Iterator[Row]:
        size = over_fix.bytes_an_order(self._size(100_000))
        yield Row("Memory for a resting order", f"{size:,.0f} bytes", size / 1000, most=1, unit=" KB")
        messages = self._size(6000)
        growth = over_fix.growth_under_quotes(messages)
        yield Row("Memory after 5x the quotes", f"{500 * messages:,} entries", growth, most=1.05)

    def restart(self) -> Iterator[Row]:
        resting, history = self._size(10_000), self._size(20_000)
        restarts = self._runs * max(1, Effort.rounds // 5)
        short, long = _in_turns(
            *(over_fix.restart_seconds(resting, size, restarts) for size in (history, 10 * history))
        )
        yield Row("Restart after 10x the history", f"{long:.2f} s; {short:.2f} s", long / short, most=1.5)

    def statement(self) -> Iterator[Row]:
        count = max(100, self._size(10_000))
        cases = {str(n): partial(statement.report_seconds, n) for n in (count, 10 * count)}
        [short], [long] = self._medians(cases).values()
        name = f"A report on a day of {10 * count:,} orders and as many quote entries"
        yield Row(f"{name}, over a tenth", f"{long:.2f} s; {short:.2f} s", long / short, most=12)
        wait, whole = self._medians({"wait": partial(statement.longest_wait, 10 * count)})["wait"]
        figures = f"{wait * 1000:,.0f} ms of {whole * 1000:,.0f} ms"
        yield Row("A member's longest wait during that report", figures, wait / whole, most=0.1)

        # Two processes differ by more than the cost, so that is timed in the engine alone.
        def run() -> tuple[float, ...]:
            engines = (statement.entry_seconds(on, self._size(100)) for on in (True, False))
            return _in_turns(*engines, over_fix.quote_entries("venue", self._size(50)))

        tracked, untracked, rate = self._medians({"all": run})["all"]
        figures = f"{(tracked - untracked) * 1e9:,.0f} ns of {1e9 / rate:,.0f} ns"
        share = 100 * (tracked - untracked) * rate
        yield Row("The quoting obligation's share of a quote entry", figures, share, most=5, unit="%")

    def packages(self) -> Iterator[Row]:
        resting = self._size(10_000)
        for name, alone, crowded in packages.measure(resting, self._size(5000), min(7, Effort.rounds)):
            figures = f"{crowded * 1e6:.1f} µs; with none {alone * 1e6:.1f} µs"
            yield Row(f"{name} ({resting:,} packages)", figures, crowded / alone)

    def day(self) -> Iterator[Row]:
        inbound, outbound, trades = self._medians({"day": partial(over_fix.mixed_day, self._size(30_000))})[
            "day"
        ]
        figures = f"{inbound:,.0f} in, {outbound:,.0f} out, {trades:,.0f} trades"
        yield Row("A mixed day with ten sessions, messages a second", figures, inbound / self._bare_rate)


MEASURES: tuple[str, ...] = ("orders", "peer", "dialects", "quotes", "subscriber", "latency", "stalls")
MEASURES += ("pauses", "fixture", "series", "engine", "opening", "depth", "memory", "restart", "day")
MEASURES += ("replicas", "units", "statement", "packages")
_NAMES = {
    "venue": "",
    "fsync": ", fsync on",
    "fields": ", field-object acceptor",
}


def _rates(measure: str, rate: float, other: str, its_rate: float, least: float | None) -> Row:
    return Row(measure, f"{rate:,.0f}; {other} {its_rate:,.0f}", rate / its_rate, least)


def _trips(measure: str, trip: float, other: str, its_trip: float, most: float | None) -> Row:
    return Row(measure, f"{_us(trip)}; {other} {_us(its_trip)}", trip / its_trip, most=most)


def _in_turns(*cases: Iterator[float]) -> tuple[float, ...]:
    """Each case's median. They go round by round, since the machine's speed changes within seconds."""
    return tuple(median(rounds) for rounds in zip(*zip(*cases, strict=True), strict=True))


def _us(seconds: float) -> str:
    return f"{seconds * 1e6:,.0f} µs"


def _hardware() -> str:
    processor = platform.machine()
    with suppress(OSError, StopIteration, subprocess.CalledProcessError):
        if sys.platform == "darwin":
            processor = subprocess.check_output(
                ["sysctl", "-n", "machdep.cpu.brand_string"], text=True
            ).strip()
        else:
            lines = Path("/proc/cpuinfo").read_text().splitlines()
            processor = next(line for line in lines if line.startswith("model name")).partition(": ")[2]
    [build] = metadata.packages_distributions()["quickfix"][:1]
    software = f"{platform.system()}, Python {platform.python_version()}, {build} {metadata.version(build)}"
    kind = "plain Python" if turns.__file__.endswith(".py") else "compiled"
    return f"{processor}, {os.cpu_count()} cores; {software}; {kind}"


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m benchmarks", description=__doc__)
    parser.add_argument("measures", nargs="*", metavar="MEASURE", help=f"any of: {', '.join(MEASURES)}")
    parser.add_argument("--runs", type=int, default=5, help="each figure is the median of this many")
    parser.add_argument("--scale", type=float, default=1, help="shrinks every count, for a quick look")
    parser.add_argument("--peer", type=Path, metavar="PATH", help="QuickFIX's C++ example ordermatch, built")
    arguments = parser.parse_args()
    if unknown := set(arguments.measures) - set(MEASURES):
        parser.error(f"unknown measure {unknown.pop()}: use {', '.join(MEASURES)}")
    if arguments.runs < 1 or not 0 < arguments.scale <= 1:
        parser.error("--runs is at least 1, and --scale is above 0 and at most 1")
    if arguments.peer is not None:
        if not (arguments.peer.is_file() and os.access(arguments.peer, os.X_OK)):
            parser.error(f"--peer: {arguments.peer} is not a program")
        try:
            peer.keep_to_loopback()
        except BenchmarkError as error:
            parser.error(str(error))
    elif "peer" in arguments.measures:
        parser.error("the measure peer needs --peer PATH")
    if arguments.scale < 0.01:
        Effort.rounds, Effort.cold = 2, False
    bench = Bench(arguments.runs, arguments.scale, arguments.peer and arguments.peer.absolute())
    print(f"{_hardware()}. Medians of {arguments.runs} runs.\n")
    print("| Measure | Figures | Ratio | Target | |\n| --- | --- | --- | --- | --- |")
    for name in arguments.measures or MEASURES:
        for row in getattr(bench, name)():
            print(row, flush=True)


if __name__ == "__main__":
    main()
