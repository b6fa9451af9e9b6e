"""Rebuilding the state: the latest sound snapshot, then the records after it."""

import logging
from typing import NamedTuple

from engine.events import Event
from gateway.journal import segments
from gateway.journal.folder import DataFolder
from gateway.journal.format import JournalError, Record
from gateway.journal.mailboxes import Delivery
from gateway.journal.state import State, load

log = logging.getLogger("autox")


class Outcome(NamedTuple):
    record: Record
    events: list[Event]
    deliveries: list[Delivery]


class LastRecordFails(Exception):
    """The venue stopped before it could void a record that met a bug."""

    def __init__(self, record: Record) -> None:
        self.record = record


def recover(folder: DataFolder) -> tuple[State, Outcome | None]:
    """Also returns the last record's outcome, unless a snapshot shows that all of it was sent."""
    loaded = (load(folder, number) for number in reversed(folder.snapshot_numbers()))
    state = next(filter(None, loaded), None) or State()
    outcome = None
    records = segments.without_voided(segments.read(folder, state.number, repair=True))
    for record in records:
        try:
            outcome = Outcome(record, *state.apply(record))
        except Exception as error:
            log.exception("record %d of the journal fails", record.number)
            if next(records, None) is None:
                raise LastRecordFails(record) from error
            # It was acknowledged, so leaving it out would rewrite history.
            raise JournalError(
                f"record {record.number} in {folder.journal} ran before but fails now ({error!r}). "
                "Start and stop the release that wrote it, which leaves a snapshot to go on from"
            ) from None
    return state, outcome
