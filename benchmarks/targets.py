"""What is measured, each in a process of its own, and the messages that all of them get."""

import re
import subprocess
import sys
import tempfile
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from random import Random

from autox.testing.process import VenueProcess
from benchmarks import peer
from benchmarks.driver import Effort, Session, together


def symbols(count: int) -> list[str]:
    return [f"XYZ350119C{strike:05d}000" for strike in range(1, count + 1)]


SERIES = symbols(100)
BROKERS = [f"B{number}" for number in range(1, 6)]
QUOTERS = ["SPEC", "SQT1", "SQT2"]
MEMBERS = [*BROKERS, *QUOTERS, "OPS", "TAPE"]
_MARKET = """
options: {XYZ: {specialist: SPEC, participants: [SQT1, SQT2], series_file: series.csv}%s}
members:
  SPEC: specialist
  SQT1: sqt
  SQT2: sqt
  OPS: operator
"""
_MOST_ENTRIES = 10_000  # in one mass quote
SETTINGS = {"venue": "", "fsync": "journal: {fsync: on}"}
SETTINGS["batched"] = "  TAPE: {market_data: batched}"  # one more of the members
SETTINGS["dialect"] = "  B1: {dialect: dialect.yaml}"
_DIALECT = "rename: {9001: 1, 9002: 204}\nvalues: {9002: {C: '0'}}\n"
OUR_TAGS, HIS_TAGS = "1=ACCOUNT|204=0|", "9001=ACCOUNT|9002=C|"  # the same terms, without it and with it


def order(client_id: str, series: str, side: int, size: int, cents: int, more: str = "") -> str:
    terms = f"54={side}|38={size}|40=2|44={cents / 100:.2f}|{more}"
    return f"35=D|11={client_id}|21=1|55={series}|{terms}60=20350102-14:30:00.000|"


def resting_orders(count: int, prefix: str, more: str = "") -> Iterator[str]:
    """Over 100 series and 20 prices a side, none of which can trade."""
    for number in range(count):
        series, side, step = SERIES[number % 100], 1 + number // 100 % 2, 5 * (number // 200 % 20)
        yield order(f"{prefix}{number}", series, side, 10, 150 - step if side == 1 else 205 + step % 95, more)


def mass_quote(number: int, bid: int, offer: int, size: int = 20, series: Sequence[str] = SERIES) -> str:
    prices = f"132={bid / 100:.2f}|133={offer / 100:.2f}|134={size}|135={size}|"
    entries = "".join(f"299={index}|55={symbol}|{prices}" for index, symbol in enumerate(series))
    return f"35=i|117=q{number}|296=1|302=1|311=XYZ|304={len(series)}|295={len(series)}|{entries}"


def moving_quotes(count: int) -> Iterator[str]:
    """Every entry changes both sides of its series' best price."""
    return (mass_quote(number, 160 + 5 * (number % 4), 185 + 5 * (number % 4)) for number in range(count))


def varied_quotes(count: int) -> Iterator[str]:
    """As `moving_quotes`, but from entry to entry the prices, the sizes and the fields themselves differ."""
    random = Random(1)
    for number in range(count):
        entries = []
        for index, symbol in enumerate(SERIES):
            step = 5 * random.randrange(4)
            bid, offer = f"132={(160 + step) / 100:.2f}|", f"133={(185 + step) / 100:.2f}|"
            bid_size, offer_size = (f"{tag}={random.randint(10, 99)}|" for tag in (134, 135))
            both = bid + offer + bid_size + offer_size
            terms = random.choice((both, bid + bid_size, offer + offer_size, f"167=OPT|{both}15=USD|"))
            entries.append(f"299={index}|55={symbol}|{terms}")
        yield f"35=i|117=v{number}|296=1|302=1|311=XYZ|304={len(SERIES)}|295={len(SERIES)}|{''.join(entries)}"


def prepared(
    folder: Path, rows: Iterable[str], settings: str = "", version: str = "FIX.4.4", more: str = ""
) -> VenueProcess:
    """`autox serve` with its console, and like the baselines with no sync. Each row is a series.

    `version` is B1's, and `more` has other options.
    """
    (folder / "dialect.yaml").write_text(_DIALECT)
    (folder / "series.csv").write_text("expiry,type,strike\n" + "".join(f"{row}\n" for row in rows))
    versions = dict.fromkeys(MEMBERS, "FIX.4.4") | {"B1": version}
    process = VenueProcess(folder, _MARKET % more + settings, versions, ("--console", "0", "--throwaway"))
    process.cold = Effort.cold
    return process


@contextmanager
def venue(
    kind: str = "venue", series: int = len(SERIES), settings: str = "", version: str = "FIX.4.4"
) -> Iterator[VenueProcess]:
    """Running, with every series open."""
    rows, listed = (f"2035-01-19,call,{strike + 1}" for strike in range(series)), symbols(series)
    parts = (listed[at : at + _MOST_ENTRIES] for at in range(0, series, _MOST_ENTRIES))
    with (
        tempfile.TemporaryDirectory(prefix="autox-bench-") as folder,
        prepared(Path(folder), rows, SETTINGS[kind] + settings, version) as process,
    ):
        with Session(process.port, "SPEC") as specialist, Session(process.port, "OPS") as operator:
            specialist.pipeline(specialist.frame(mass_quote(0, 160, 200, series=part) for part in parts))
            together({operator: operator.frame(["35=U1|58=underlying XYZ open|"])}, specialist)
            operator.heard()
        yield process


def resident_bytes(venue: VenueProcess) -> int:
    assert venue.process
    return 1024 * int(subprocess.check_output(["ps", "-o", "rss=", "-p", str(venue.process.pid)]))


def peak_bytes(venue: VenueProcess) -> int:
    """Where the system does not keep the peak, the present size."""
    assert venue.process
    status = Path(f"/proc/{venue.process.pid}/status")
    peak = re.search(r"VmHWM:\s*(\d+) kB", status.read_text()) if status.exists() else None
    return 1024 * int(peak[1]) if peak else resident_bytes(venue)


@contextmanager
def listening(kind: str | Path, version: str = "FIX.4.4") -> Iterator[int]:
    """The port of a baseline ("bare" or "fields"), of a venue, or of the peer at that path."""
    if isinstance(kind, Path):
        with peer.listening(kind) as port:
            yield port
        return
    if kind in SETTINGS:
        with venue(kind, version=version) as process:
            yield process.port
        return
    with (
        tempfile.TemporaryDirectory(prefix="autox-bench-") as folder,
        subprocess.Popen(
            [sys.executable, "-m", "benchmarks.baselines", kind, folder],
            cwd=Path(__file__).parents[1],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
        ) as baseline,
    ):
        assert baseline.stdout
        yield int(baseline.stdout.readline())
