"""Data folders written by a real sequencer, without the FIX around it."""

from itertools import islice

from gateway.journal.folder import DataFolder
from gateway.settings.model import JournalSettings
from gateway.venue.clock import Clock
from gateway.venue.sequencer import Sequencer
from tests.simulation.auditor import Auditor
from tests.simulation.crowd import Crowd

START = 1_126_528_200_000  # 2005-09-12 12:30 UTC


class Fatal(Exception):
    pass


def _fatal(cause):
    raise Fatal(cause)


def open_sequencer(data, snapshot_bytes=1 << 30):
    """`sequencer.live` gets every record's number with its events."""
    folder = DataFolder(data)
    folder.acquire()
    folder.release()
    sequencer = Sequencer(folder, JournalSettings(snapshot_bytes=snapshot_bytes), Clock(START), _fatal)
    sequencer.live = []
    sequencer.observers.append(lambda record, events, _: sequencer.live.append((record.number, events)))
    return sequencer


def random_days(data, seed, length, snapshot_bytes=1 << 30):
    """The simulated crowd's commands. Returns the live run's events."""
    sequencer, auditor = open_sequencer(data, snapshot_bytes), Auditor()
    sequencer.observers.append(lambda record, events, _: auditor.check(record.command, events))
    for command in islice(Crowd(seed, auditor.picture).commands(), length):
        if command.time > sequencer.now():
            sequencer.advance(command.time - sequencer.now())
        sequencer.submit(command)
    sequencer.snapshot()
    sequencer.close()
    return sequencer.live
