"""Starts a venue for one candidate, takes it through its checklist, and reports."""

import logging
import shutil
import tempfile
import textwrap
import threading
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import UTC, datetime
from pathlib import Path
from typing import NoReturn

from autox.certify import broker, quoter, report
from autox.certify.exam import Exam, Failure, Inbox, Step
from autox.certify.house import market_for
from autox.certify.report import Result
from autox.certify.tap import Tap
from gateway.settings.model import FixVersion, SessionSettings
from gateway.system.signals import call_on_signals
from gateway.venue import listeners
from gateway.venue.startup import Launch
from gateway.venue.venue import Venue

log = logging.getLogger("autox")

HOST, VENUE = "127.0.0.1", "PHLX"
PASSED, FAILED, BROKEN = 0, 1, 2


@dataclass(frozen=True)
class Candidate:
    kind: str  # broker or quoter
    member: str
    version: FixVersion


def run(candidate: Candidate, port: int, timeout_s: float, copy: Path | None) -> NoReturn:
    """Ends the process. Raises one of the venue's START_ERRORS if it cannot begin."""
    inbox = Inbox()
    call_on_signals(lambda: inbox.put(Failure("the run was interrupted")))
    listener = listeners.listen(HOST, port)
    folder = Path(tempfile.mkdtemp(prefix="autox-certify-"))
    quoting = candidate.kind == "quoter"
    try:
        session = SessionSettings(version=candidate.version, venue=VENUE, member=candidate.member, port=0)
        venue = Venue(
            Launch(market_for(candidate.member, quoting), [session], folder, HOST, manual_clock=True)
        )
        exam = Exam(venue, candidate.member, inbox, timeout_s, _say)
        steps = (quoter if quoting else broker).Checklist(exam).steps
        exam.tap = Tap(listener, (HOST, venue.ports[candidate.member]), inbox.put)
        venue.open()
    except BaseException:
        shutil.rmtree(folder, ignore_errors=True)
        raise
    exam.tap.start()
    status = BROKEN

    def examine() -> None:
        nonlocal status
        try:
            _welcome(candidate, listener.getsockname()[1])
            status = _report(candidate, _take(exam, steps), copy)
        except OSError as error:
            log.error("cannot write the report: %s", error.strerror)
        except Exception:
            log.exception("certification failed on a fault of its own")
        finally:
            venue.stop()

    def finish() -> int:
        shutil.rmtree(folder, ignore_errors=True)
        return status

    threading.Thread(target=examine, daemon=True).start()
    venue.run(finish)


def _welcome(candidate: Candidate, port: int) -> None:
    print(
        f"ready fix={HOST}:{port}\n\n"
        f"Connect your {candidate.kind} to {HOST} port {port}, with\n"
        f"  BeginString={candidate.version}  SenderCompID={candidate.member}  TargetCompID={VENUE}\n"
        "This venue is new, so start from sequence number 1, or log on with ResetSeqNumFlag (141=Y).\n",
        flush=True,
    )


def _take(exam: Exam, steps: Sequence[Step]) -> list[Result]:
    results: list[Result] = []
    for number, step in enumerate(steps, 1):
        if not report.passed(results):
            results.append(Result(step.name, "not run"))
            continue
        print(f"[{number}/{len(steps)}] {step.name}", flush=True)
        exam.step, exam.evidence = step.name, []
        try:
            results.append(Result(step.name, "pass", step.run(exam), exam.evidence))
        except Failure as failure:
            results.append(Result(step.name, "FAIL", str(failure), exam.evidence))
        _say(f"{results[-1].outcome}: {results[-1].words}")
    return results


def _say(words: str) -> None:
    print(
        textwrap.fill(report.printable(words), 110, initial_indent="    ", subsequent_indent="    "),
        flush=True,
    )


def _report(candidate: Candidate, results: Sequence[Result], copy: Path | None) -> int:
    when = f"{datetime.now(UTC):%Y-%m-%d %H:%M} UTC"
    text = report.render(
        f"Certification of {candidate.member} as a {candidate.kind}, {candidate.version}, {when}", results
    )
    print(f"\n{text}", end="", flush=True)
    if copy is not None:
        copy.write_text(text, encoding="utf-8")
    return PASSED if report.passed(results) else FAILED
