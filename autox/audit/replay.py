"""Rerunning the journal, and checking it against what the live run left in its snapshots."""

from collections.abc import Callable
from pathlib import Path

import msgspec
from msgspec import Struct

from engine.model.events import Event
from gateway.journal.format import JournalError, Record
from gateway.journal.history import History
from gateway.journal.snapshots import load
from gateway.journal.state import State


class Check(Struct):
    """One snapshot beside the replay."""

    record: int
    same_events: bool
    same_state: bool


class Summary(Struct):
    after: int  # the snapshot that it started from; 0 for the very beginning
    last: int
    events: int
    digest: str  # the CRC-32 of every event since the market began
    checks: list[Check]
    damaged: list[int]  # snapshots that could not be read

    @property
    def same(self) -> bool:
        return all(check.same_events and check.same_state for check in self.checks)


def replay(data: Path, show: Callable[[Record, list[Event]], None], until: int | None = None) -> Summary:
    history = History(data)
    state = history.state_at(0)
    summary = Summary(state.number, state.number, 0, "", [], [])
    if until is not None and until < state.number:
        raise JournalError(f"the journal up to record {state.number} has been moved out of {data}")
    snapshots = set(history.starts)
    for record, events, _ in history.run(state, until):
        show(record, events)
        summary.events += len(events)
        if state.number in snapshots:
            if live := load(history.folder, state.number):
                summary.checks.append(Check(state.number, live.digest == state.digest, _same(live, state)))
            elif history.folder.snapshot(state.number).exists():
                summary.damaged.append(state.number)
    summary.last, summary.digest = state.number, f"{state.digest:08x}"
    return summary


def _same(live: State, replayed: State) -> bool:
    one, other = (msgspec.to_builtins(state.capture()) | {"digest": 0} for state in (live, replayed))
    return bool(one == other)
