"""A command that is taken in steps comes to the same as a whole one, whatever has passed it."""

from collections import Counter
from random import Random

from msgspec import json
from msgspec.structs import replace

from autox.incident.excerpt import series_in
from engine import Market, handle, snapshot, steps
from engine.model import commands
from tests.simulation.run import play

SEEDS = range(1, 7)
FACTS = ("kind", "text", "size", "price", "state", "bid", "bid_size", "offer", "offer_size", "member")


def days(seed):
    """The commands, with time passing by Ticks as it does in the venue."""
    sent, now = [], 0
    assert not list(play(seed, 2000, sent, [], twinned=False))
    for command in sent:
        if command.time > now:
            yield commands.Tick(time=(now := command.time))
        yield command


def saved(market):
    return json.encode(snapshot.capture(market))


def restored(data):
    return snapshot.restore(json.decode(data, type=snapshot.Snapshot))


def rest_of(market, step):
    heard = []
    while market.unfinished:
        heard += handle(market, commands.Continue(time=market.now), step)
    return heard


def test_the_steps_have_the_events_of_the_whole_and_leave_the_same_market():
    paused = set()
    for seed in SEEDS:
        whole, stepped, random = Market(), Market(), Random(seed)
        for command in days(seed):
            step = random.randint(1, 3) * (type(command) in steps.LONG)
            heard = handle(stepped, command, step)
            paused |= {type(command)} if stepped.unfinished else set()
            assert heard + rest_of(stepped, step) == handle(whole, command)
        assert saved(stepped) == saved(whole)
    assert paused == steps.LONG


def by_option(market, heard):
    """Without the ids, which all options share."""
    told = {name: [] for name in market.options}
    for event in heard:
        names = {market.series[one].option.name for one in series_in(event) if one in market.series}
        facts = {name: getattr(event, name, None) for name in FACTS}
        facts["text"] = facts["text"] and "".join(one for one in facts["text"] if not one.isdigit())
        for name in names:
            told[name].append((type(event), getattr(getattr(event, "order", None), "client_id", ""), facts))
    return told


def test_a_command_that_passes_changes_nothing_for_either():
    passed = Counter()
    for seed in SEEDS:
        market, random, sent = Market(), Random(seed), list(days(seed))
        for at, command in enumerate(sent):
            is_tried = type(command) in steps.LONG and (type(command) is not commands.Tick or at % 8 == 0)
            if is_tried and market.options:
                before = saved(market)
                passed.update(try_passing(before, command, sent[at + 1 : at + 12], random))
            handle(market, command)
    assert passed.keys() >= {commands.NewOrder, commands.MassQuote, commands.AwayQuotes}
    assert passed.total() > 100


def try_passing(before, command, following, random):
    stepped, passers = restored(before), []
    heard = handle(stepped, command, random.randint(1, 3))
    for other in following if stepped.unfinished and stepped.now == command.time else ():
        other = replace(other, time=command.time)
        is_due = stepped.timers and stepped.timers[0][0] <= command.time
        # As in the venue, he who began it waits.
        is_his = getattr(other, "member", None) == getattr(command, "member", "")
        if not is_due and not is_his and steps.may_pass(stepped, other, ()):
            passers.append(other)
            heard += handle(stepped, other) + handle(stepped, commands.Continue(time=command.time), 1)
    if passers:
        heard += rest_of(stepped, 2)
        whole = restored(before)
        expected = [event for one in (command, *passers) for event in handle(whole, one)]
        # A member's limit on open orders is for all options, and he may reach it before the rest have filled.
        if not any(getattr(event, "reason", "") == "over_limit" for event in heard):
            assert by_option(stepped, heard) == by_option(whole, expected)
    return map(type, passers)
