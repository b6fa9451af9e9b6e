"""Rebuilding the state: the latest sound snapshot, then the records after it."""

import logging
from collections.abc import Callable
from functools import partial
from typing import NamedTuple

from engine.model.events import Event
from gateway.journal import segments
from gateway.journal.folder import DataFolder
from gateway.journal.format import JournalError, Record
from gateway.journal.mailboxes import Delivery
from gateway.journal.runaway import survives
from gateway.journal.snapshots import load
from gateway.journal.state import State

log = logging.getLogger("autox")


class Outcome(NamedTuple):
    record: Record
    events: list[Event]
    deliveries: list[Delivery]


def recover(folder: DataFolder, void: Callable[[Record], None]) -> tuple[State, Outcome | None]:
    """Also returns the last record's outcome, unless a snapshot shows that all of it was sent.

    `void` is called for a last record that fails: the venue stopped before it could void that itself.
    """
    numbers = folder.snapshot_numbers()
    if numbers and numbers[-1] >= max(folder.segment_numbers(), default=0):
        raise JournalError(
            f"the journal {folder.segment(numbers[-1] + 1)} is missing: restore it, or put an empty file "
            "there to go on from the snapshot and lose whatever it held"
        )
    state = next(filter(None, (load(folder, number) for number in reversed(numbers))), None) or State()
    outcome = None
    for record, fate in segments.with_fate(segments.read(folder, state.number, repair=True)):
        if fate == "last" and not survives(partial(state.apply, record)):
            log.error("record %d, the last of the journal, fails and is void", record.number)
            void(record)
            fate = "void"
        outcome = rerun(folder, state, record, fate)
    return state, outcome


def rerun(folder: DataFolder, state: State, record: Record, fate: segments.Fate) -> Outcome:
    try:
        return Outcome(record, *(state.pass_over(record) if fate == "void" else state.apply(record)))
    except Exception as error:
        log.exception("record %d of the journal fails", record.number)
        # It was acknowledged, so leaving it out would rewrite history.
        raise JournalError(
            f"record {record.number} in {folder.journal} ran before but fails now ({error!r}). "
            "Start and stop the release that wrote it, which leaves a snapshot to go on from"
        ) from None
