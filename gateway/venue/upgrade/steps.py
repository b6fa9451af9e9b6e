"""The steps of an upgrade."""

import logging
from collections.abc import Mapping, Sequence
from pathlib import Path

from msgspec.structs import replace

from engine.model.commands import Logoff, Logon, Restart
from gateway.journal import recovery, segments, store
from gateway.journal.folder import DataFolder
from gateway.journal.format import JournalError, Seal
from gateway.journal.recovery import Outcome
from gateway.journal.snapshots import load
from gateway.journal.state import State
from gateway.settings.model import SessionSettings
from gateway.venue.clock import wall_ms
from gateway.venue.lines import Line
from gateway.venue.publisher import Publisher
from gateway.venue.sequencer import Sequencer
from gateway.venue.sessions import Session
from gateway.venue.upgrade.adoption import Impossible, adopt
from gateway.venue.upgrade.evidence import gather

log = logging.getLogger("autox")


def upgrade(
    folder: DataFolder, sequencer: Sequencer, sessions: Mapping[str, Session], publisher: Publisher
) -> None:
    """Raises JournalError if it cannot be done."""
    state, found = sequencer.state, sequencer.found
    lines = {member: session.line for member, session in sessions.items()}
    outcomes = list(
        recovery.run(folder, _at(folder, found.snapshot), segments.batches(folder, found.snapshot))
    )
    if found.version_1:
        _read_stores(folder, state, [line.settings for line in lines.values()], outcomes)
    for session in sessions.values():
        session.restore()
    differed = bool(outcomes) and _keep_what_was_told(folder, state, found.snapshot, outcomes, lines)
    sequencer.market = state.market
    if found.version_1:
        if outcomes and not differed:
            # Version 1 journalled a command first, and may have stopped while it was sending the reports.
            publisher.repeat(outcomes[-1])
        numbers, sent, _ = sequencer.collect()
        state.seal(Seal(1, wall_ms(), [], numbers), sent)
        log.info("upgraded %s from version 1: QuickFIX's message store is no longer used", folder.path)


def _at(folder: DataFolder, snapshot: int) -> State:
    return (load(folder, snapshot) if snapshot else None) or State()


def _keep_what_was_told(
    folder: DataFolder, state: State, snapshot: int, outcomes: Sequence[Outcome], lines: Mapping[str, Line]
) -> bool:
    """True if the rerun differed from it."""
    before = _at(folder, snapshot).market
    found = gather(before, state, outcomes, lines)
    if not found.first_difference:
        untraced = {
            one.member for key, one in found.rerun.items() if key not in found.told and not one.traceable
        }
        if names := ", ".join(sorted(untraced.intersection(lines))):
            log.warning(
                "the records after %d are rerun under this release's rules, and a reset has removed some of "
                "the reports to check them against: have %s ask for the status of their orders",
                snapshot,
                names,
            )
        return False
    cause = f"record {found.first_difference} in {folder.journal} comes out differently under today's rules"
    try:
        changed = adopt(before, state, found, lines)
    except Impossible as error:
        raise JournalError(
            f"{cause}, and what members were told cannot be kept: {error}. Nothing has been changed. "
            + recovery.EARLIER_RELEASE
        ) from None
    log.warning("%s; what members were told is kept, which changes %d orders from the rerun", cause, changed)
    return True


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
