"""The short way with a mass quote's usual entry gives the events and the market of the long one."""

from random import Random

from msgspec import json
from msgspec.structs import replace

from engine import Market, handle, snapshot
from engine.entry import quiet_quotes
from engine.model.commands import MassQuote
from tests.simulation.run import play

SEEDS = range(21, 25)


def with_revisions(seed):
    """A random day, in which each mass quote is revised a few times."""
    sent, random = [], Random(seed)
    list(play(seed, 2000, sent, [], twinned=False))

    def revised(entry):
        low, high = (random.choice((0, 0, 0, -1000, 1000)) for _ in range(2))
        sizes = {"bid_size": random.randint(0, 30), "offer_size": random.randint(0, 30)}
        return replace(entry, bid=entry.bid + low, offer=entry.offer + high, **sizes)

    for command in sent:
        yield command
        for _ in range(4 * (type(command) is MassQuote)):
            yield replace(command, entries=list(map(revised, command.entries)))


def outcome(sent):
    market = Market()
    return [handle(market, command) for command in sent], json.encode(snapshot.capture(market))


def test_random_days_come_out_the_same_without_it(monkeypatch):
    others, quiet = quiet_quotes.others, 0

    def counting(market, command):
        nonlocal quiet
        quiet += len(command.entries)
        for one in others(market, command):
            quiet -= 1
            yield one

    for seed in SEEDS:
        sent = list(with_revisions(seed))
        monkeypatch.setattr(quiet_quotes, "others", lambda _, command: enumerate(command.entries))
        plain = outcome(sent)
        monkeypatch.setattr(quiet_quotes, "others", counting)
        assert outcome(sent) == plain
    assert quiet > 200
