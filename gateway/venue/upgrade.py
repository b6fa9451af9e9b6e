"""Taking over a data folder from an earlier release. Nothing is written until all of it has worked."""

import logging
from collections.abc import Mapping, Sequence
from pathlib import Path

from msgspec.structs import replace

from engine.model.commands import Logoff, Logon, Restart
from gateway.journal import recovery, segments, store
from gateway.journal.folder import DataFolder
from gateway.journal.format import Seal
from gateway.journal.recovery import Outcome
from gateway.journal.snapshots import load
from gateway.journal.state import State
from gateway.settings.model import SessionSettings
from gateway.venue.clock import wall_ms
from gateway.venue.publisher import Publisher
from gateway.venue.sequencer import Sequencer
from gateway.venue.sessions import Session

log = logging.getLogger("autox")


def upgrade(
    folder: DataFolder, sequencer: Sequencer, sessions: Mapping[str, Session], publisher: Publisher
) -> None:
    state, start = sequencer.state, sequencer.found.snapshot
    rerun = (start and load(folder, start)) or State()
    outcomes = list(recovery.run(folder, rerun, segments.batches(folder, start)))
    if state.batch:
        return
    _read_stores(folder, state, [session.line.settings for session in sessions.values()], outcomes)
    for session in sessions.values():
        session.restore()
    if outcomes:
        # Version 1 journalled a command first, and may have stopped while it was sending the reports.
        publisher.repeat(outcomes[-1])
    numbers, sent, _ = sequencer.collect()
    state.seal(Seal(1, wall_ms(), [], numbers), sent)
    log.info("upgraded %s from version 1: QuickFIX's message store is no longer used", folder.path)


def _read_stores(
    folder: DataFolder, state: State, sessions: Sequence[SessionSettings], outcomes: Sequence[Outcome]
) -> None:
    inbound = dict(state.inbound)
    for record, _, _ in outcomes:
        if record.sequence:
            inbound[record.member] = record.sequence
        elif isinstance(record.command, Logon | Logoff):
            inbound.pop(record.command.member, None)
        elif isinstance(record.command, Restart):
            inbound.clear()
    state.sessions = {}
    for one in sessions:
        place = Path(one.quickfix.get("FileStorePath", folder.store))
        if session := store.read(place / f"{one.version}-{one.venue}-{one.member}"):
            # QuickFIX counted a message only after its command. Under 3, its numbers have been reset since.
            expected, journalled = session.numbers.next_in, inbound.get(one.member, 0)
            if expected == journalled or 2 < expected < journalled:
                session.numbers = replace(session.numbers, next_in=journalled + 1)
            state.sessions[one.member] = session
