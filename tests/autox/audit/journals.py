"""Data folders written by a real sequencer, without the FIX around it."""

from itertools import islice

from msgspec.structs import replace

from autox.audit import order_stories
from engine.model import commands as c
from gateway.journal.folder import DataFolder
from gateway.settings.model import JournalSettings
from gateway.venue.clock import Clock
from gateway.venue.sequencer import Sequencer
from tests.simulation.auditor import Auditor
from tests.simulation.crowd import Crowd
from tests.simulation.scene import configure, order

START = 1_126_528_200_000  # 2005-09-12 12:30 UTC
TRIGGER = c.UnderlyingOpen(member="FEED", symbol="XYZ")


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
    """The simulated crowd's commands. It sees by the auditor's picture. Returns the live run's events."""
    sequencer, auditor = open_sequencer(data, snapshot_bytes), Auditor()
    sequencer.observers.append(lambda record, events, _: list(auditor.complaints(record.command, events)))
    for command in islice(Crowd(seed, auditor.picture).commands(), length):
        if command.time > sequencer.now():
            sequencer.advance(command.time - sequencer.now())
        sequencer.submit(command)
    sequencer.snapshot()
    sequencer.close()
    return sequencer.live


class Day:
    def __init__(self, data, *commands, **terms):
        self.data, self.sequencer = data, open_sequencer(data)
        self.play(configure(**terms), c.Logon(member="LINK"), *commands)

    def play(self, *commands):
        """A number is a pause, in milliseconds."""
        for command in commands:
            if isinstance(command, int):
                self.sequencer.advance(command)
            else:
                self.sequencer.submit(replace(command))
        return self

    def steps(self, name):
        (story,) = order_stories(self.data, name)
        return story.steps


def named(name, *terms, **more):
    return replace(order(*terms, **more), client_id=name)


def outline(steps):
    return [(step.kind, step.rule) for step in steps]
