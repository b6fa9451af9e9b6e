"""One seed's days, put through two markets and the auditor."""

from collections import Counter
from hashlib import sha256
from itertools import islice
from random import Random

from msgspec import json
from msgspec.structs import replace

from engine import Market, handle, snapshot
from engine.model import commands, events
from tests.simulation.auditor import Auditor, Violation, same_events
from tests.simulation.crowd import Crowd
from tests.simulation.shrink import kind_of, shrink, story

COMMANDS_A_SEED = 2_000
RESTORE_CHANCE = 0.02

_read_command = json.Decoder(commands.AnyCommand).decode
_read_snapshot = json.Decoder(snapshot.Snapshot).decode


class Failure(AssertionError):
    pass


class Tally:
    """How many commands and events of each type there have been, and a digest of every event."""

    def __init__(self):
        self.seen = Counter()
        self.digest = sha256()

    def add(self, sent, heard):
        self.digest.update(json.encode(heard))
        self.seen.update(map(type, sent))
        self.seen.update(map(type, heard))


class Twin:
    """A second market. It gets each command by way of JSON, and is now and then rebuilt from a snapshot."""

    def __init__(self, seed):
        self.market, self.random = Market(), Random(seed)

    def handle(self, command):
        saved = None
        if self.market.options and self.random.random() < RESTORE_CHANCE:
            saved = json.encode(snapshot.capture(self.market))
            self.market = snapshot.restore(_read_snapshot(saved))
        now = self.market.now
        answer = handle(self.market, _read_command(json.encode(command)))
        if saved and command.time == now and answer and type(answer[-1]) is events.Refused:
            after = snapshot.capture(self.market)
            after.market = replace(after.market, last_report_id=after.market.last_report_id - 1)
            if json.encode(after) != saved:
                raise Violation("refusal", "a refused command changed the snapshot")
        return answer


def play(seed, length, sent, heard, twinned=True):
    """Yields the auditor's complaints. The commands and the events are added to `sent` and `heard`."""
    market, twin, auditor = Market(), twinned and Twin(seed), Auditor()
    for command in islice(Crowd(seed, auditor.picture).commands(), length):
        sent.append(command)
        start = len(heard)
        # Only the first market is told of the time separately, so the two also show that it is all one.
        for step in (commands.Tick(time=command.time), command) if command.time > market.now else (command,):
            answer = handle(market, step)
            heard += answer
            yield from auditor.complaints(step, answer)
        if twin:
            same_events(heard[start:], twin.handle(command))


def simulate(seed, length=COMMANDS_A_SEED, tally=None, twinned=True):
    """Returns every event. A failure is told with the fewest commands that bring it about."""
    sent, heard, told = [], [], ""
    try:
        for complaint in play(seed, length, sent, heard, twinned):
            told = story(shrink(sent, kind_of(complaint)))
            raise Violation(*complaint)
    except Exception as error:
        raise Failure(
            f"{told or sent[-1]}\nseed {seed} failed at command {len(sent)}: {error!r}\n"
            f"To repeat it: python -m tests.simulation --seed {seed} --commands {len(sent)}"
        ) from error
    if tally:
        tally.add(sent, heard)
    return heard


def survey(seeds, length=COMMANDS_A_SEED):
    """Goes on after a complaint. For each kind: in how many seeds it came, and the shortest script for it."""
    found = {}
    for seed in seeds:
        sent, first = [], {}
        try:
            for complaint in play(seed, length, sent, [], twinned=False):
                first.setdefault(kind_of(complaint), len(sent))
        except Exception as error:
            first[kind_of(("error", repr(error)))] = len(sent)
        for kind, count in first.items():
            times, script = found.get(kind, (0, sent))
            found[kind] = times + 1, min(script, sent[:count], key=len)
    return found
