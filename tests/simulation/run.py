"""One seed's days, put through two markets and the auditor."""

from collections import Counter, deque
from hashlib import sha256
from itertools import islice
from random import Random

from msgspec import json
from msgspec.structs import replace

from engine import Market, handle, snapshot
from engine.model import commands, events
from tests.simulation.auditor import Auditor, require, same_events
from tests.simulation.crowd import Crowd

COMMANDS_A_SEED = 2_000
RESTORE_CHANCE = 0.02

_read_command = json.Decoder(commands.AnyCommand).decode
_read_snapshot = json.Decoder(snapshot.Snapshot).decode


class Failure(AssertionError):
    pass


class Tally:
    """What has happened over all the seeds, and a digest of every event."""

    def __init__(self):
        self.seen = Counter()
        self.digest = sha256()

    def add(self, command, answer):
        self.digest.update(json.encode(answer))
        seen = self.seen
        seen["command", type(command).__name__] += 1
        for event in answer:
            seen["event", type(event).__name__] += 1
            if type(event) is events.Report:
                seen["report", event.kind] += 1
                if event.how:
                    seen["how", event.how] += 1
                for letter in event.order.conditions:
                    seen["condition", letter] += 1
            elif type(event) is events.QuoteFill:
                seen["how", event.how] += 1
            elif type(event) is events.NotOpening:
                seen["obstacle", event.obstacle] += 1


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
            require(json.encode(after) == saved, "refusal", "a refused command changed the snapshot")
        return answer


def simulate(seed, length=COMMANDS_A_SEED, tally=None, shown=8):
    market, twin, auditor = Market(), Twin(seed), Auditor()
    recent = deque(maxlen=shown)

    def audited(command):
        recent.append([command])
        answer = handle(market, command)
        recent[-1] += answer
        auditor.check(command, answer)
        return answer

    number = 0
    try:
        for command in islice(Crowd(seed, auditor.picture).commands(), length):
            number += 1
            # Only the first market is told of the time separately, so the two also show that it is all one.
            answer = audited(commands.Tick(time=command.time)) if command.time > market.now else []
            answer = answer + audited(command)
            same_events(answer, twin.handle(command))
            if tally:
                tally.add(command, answer)
    except Exception as error:
        story = "\n".join("\n    ".join(json.encode(item).decode()[:600] for item in step) for step in recent)
        raise Failure(
            f"{story}\nseed {seed} failed at command {number}: {error!r}\n"
            f"To repeat it: python -m tests.simulation --seed {seed} --commands {number}"
        ) from error
