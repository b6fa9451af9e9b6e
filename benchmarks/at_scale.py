"""Large things: a request that must not hold up the others, and a whole market's series."""

import select
import tempfile
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from datetime import date, timedelta
from pathlib import Path

from autox.testing.process import VenueProcess
from benchmarks import targets
from benchmarks.driver import STALL_S, BenchmarkError, Session, together

_PAUSE_S = 0.005  # between the other member's orders, so that they hardly lengthen the request
_STRIKES = 10_000
_TEST_REQUEST = "35=1|112=probe|"
_OTHER_OPTION = ", ABC: {specialist: SPEC, series: [{expiry: 2035-01-19, type: call, strike: 1}]}"
_OTHER_SERIES = "ABC350119C00001000"
PAUSES = ("the opening", "a mass cancel", "the close")
Waits = tuple[float, float]  # the other member's longest, and the whole request's, in seconds


def subscription(series: int) -> Waits:
    return _listing(series, "35=V|262=m|263=1|264=1|146=1|55=XYZ|", b"\x0135=W\x01")


def security_list(series: int) -> Waits:
    return _listing(series, "35=x|320=m|559=0|55=XYZ|", b"\x0155=XYZ35")


def _listing(series: int, request: str, mark: bytes) -> Waits:
    with (
        targets.venue(series=series) as venue,
        Session(venue.port, "B2") as other,
        Session(venue.port, "TAPE") as asker,
    ):
        return _waits(other, asker, request, mark, series)


def resend(reports: int) -> Waits:
    """By NextExpectedMsgSeqNum (789) in a Logon."""
    with targets.venue() as venue, Session(venue.port, "B2") as other:
        with Session(venue.port, "B1") as asker:
            asker.pipeline(asker.frame(targets.resting_orders(reports, "p")))
        with asker.connect():
            return _waits(other, asker, "35=A|98=0|108=600|789=2|", b"\x0135=8\x01", reports)


def reset_logon(reports: int) -> Waits:
    """The member's orders expired while it was away."""
    with targets.venue() as venue, Session(venue.port, "B2") as other:
        with Session(venue.port, "B1") as asker:
            asker.pipeline(asker.frame(targets.resting_orders(reports, "p")))
        with Session(venue.port, "OPS") as operator:
            operator.pipeline(operator.frame(["35=U1|58=close|", "35=U1|58=next-day|"]))
        with asker.connect():
            asker.sequence = 0
            return _waits(other, asker, "35=A|98=0|108=600|141=Y|", b"\x01150=C\x01", reports)


def _waits(
    other: Session, asker: Session, request: str, mark: bytes, owed: int, probed: str = targets.SERIES[0]
) -> Waits:
    """A TestRequest follows the request, and all that is owed must come before its answer.

    The other member sends orders in the series `probed`, or with none TestRequests.
    """
    longest, sent_at, wanted, due = 0.0, 0.0, other.replies, 0.0
    asker.socket.sendall(b"".join(asker.frame([request, "35=1|112=the-end|"])))
    start = end = time.perf_counter()
    while not asker.is_answered() or sent_at:
        if not sent_at and time.perf_counter() >= due:
            wanted, order = wanted + 1, targets.order(f"w{wanted}", probed, 1, 1, 5, "59=1|")
            other.socket.sendall(other.frame([order if probed else _TEST_REQUEST])[0])
            sent_at = time.perf_counter()
        readable = select.select([asker.socket, other.socket], [], [], _PAUSE_S)[0]
        if other.socket in readable:
            other.read()
            if other.replies >= wanted:
                now = time.perf_counter()
                longest, sent_at, due = max(longest, now - sent_at), 0.0, now + _PAUSE_S
        if asker.socket in readable:
            asker.read()
            end = time.perf_counter()
        if time.perf_counter() > end + STALL_S:
            raise BenchmarkError(f"{asker.member} got no answer to {request}")
    other.heard()
    if (came := asker.heard().count(mark)) != owed:
        raise BenchmarkError(f"{came} of {owed} came before the barrier, in answer to {request}")
    return longest, end - start


REQUESTS: dict[str, tuple[Callable[[int], Waits], int]] = {
    "a subscription to {:,} series": (subscription, 20_000),
    "a security list of {:,} series": (security_list, 20_000),
    "a resend of {:,} reports by 789": (resend, 100_000),
    "a reset Logon with {:,} reports owed": (reset_logon, 100_000),
}


def pauses(series: int) -> tuple[float, ...]:
    """For each of `PAUSES`, the longest that another member waits. Each series has an order.

    He sends orders in another option, or at the close TestRequests.
    """
    with _listed(series, _OTHER_OPTION) as (venue, symbols):
        venue.start()
        with (
            Session(venue.port, "SPEC") as specialist,
            Session(venue.port, "OPS") as operator,
            Session(venue.port, "B1") as broker,
            Session(venue.port, "B2") as other,
        ):

            def rest(prefix: str) -> None:
                orders = (targets.order(f"{prefix}{at}", one, 1, 10, 150) for at, one in enumerate(symbols))
                broker.pipeline(broker.frame(orders))

            def pause(asker: Session, request: str, hearer: Session, mark: bytes) -> float:
                probed = "" if "close" in request else _OTHER_SERIES
                longest = _waits(other, asker, request, mark, series * (asker is hearer), probed)[0]
                together({specialist: [], broker: []})
                if hearer is not asker and (came := hearer.heard().count(mark)) != series:
                    raise BenchmarkError(f"{came} of {series} came in answer to {request}")
                return longest

            specialist.pipeline(specialist.frame(_quotes(symbols)))
            opening = pause(operator, "35=U1|58=underlying XYZ open|", specialist, b"\x01326=17\x01")
            rest("a")
            mass_cancel = pause(broker, "35=q|11=q|530=7|60=20350102-14:30:00|", broker, b"\x01150=4\x01")
            rest("b")
            return opening, mass_cancel, pause(operator, "35=U1|58=close|", broker, b"\x01150=C\x01")


@contextmanager
def _listed(count: int, more: str = "") -> Iterator[tuple[VenueProcess, list[str]]]:
    """A venue that is yet to be started, and its series."""
    days = (date(2035, 1, 19) + timedelta(weeks=number // _STRIKES) for number in range(count))
    listed = [(day, 1 + number % _STRIKES) for number, day in enumerate(days)]
    with tempfile.TemporaryDirectory(prefix="autox-bench-") as folder:
        venue = targets.prepared(Path(folder), (f"{day},call,{strike}" for day, strike in listed), more=more)
        try:
            yield venue, [f"XYZ{day:%y%m%d}C{strike:05d}000" for day, strike in listed]
        finally:
            venue.kill()


def _quotes(symbols: list[str]) -> Iterator[str]:
    for at in range(0, len(symbols), 100):
        yield targets.mass_quote(at, 160, 200, series=symbols[at : at + 100])


def whole_market(count: int) -> tuple[float, float]:
    """The seconds to start, quote every series and open, and the venue's peak memory in bytes."""
    with _listed(count) as (venue, symbols):
        start = time.perf_counter()
        venue.start()
        seconds = time.perf_counter() - start
        with Session(venue.port, "SPEC") as specialist, Session(venue.port, "OPS") as operator:
            seconds += specialist.pipeline(specialist.frame(_quotes(symbols)))
            seconds += together({operator: operator.frame(["35=U1|58=underlying XYZ open|"])}, specialist)
            if (opened := specialist.heard().count(b"\x01326=17\x01")) != count:
                raise BenchmarkError(f"{opened} of {count} series opened")
            return seconds, targets.peak_bytes(venue)
