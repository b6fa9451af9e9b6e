"""Random days keep every invariant, and are varied enough for that to mean something."""

import os
import subprocess
import sys
from itertools import chain
from pathlib import Path
from typing import get_args

import pytest

from engine.execution import disengagement, wheel
from engine.model import commands, events
from engine.model.terms import Execution, Obstacle
from tests.simulation.auditor import auctions, packages
from tests.simulation.run import COMMANDS_A_SEED, MATCHED_SEEDS, Failure, Tally, play, simulate

SEEDS = range(1, 13)
DIGEST = """
import hashlib, sys, msgspec
from tests.simulation.run import simulate
print(hashlib.sha256(msgspec.json.encode(simulate(int(sys.argv[1]), 1_000, twinned=False))).hexdigest())
"""
WORDS = (
    "outside the collar",
    "no longer manual",
    "self-trade",
    "good till",
    "kill switch",
    "by the operator",
)


def test_random_days_keep_the_invariants_and_reach_every_corner():
    tally, seen = Tally(), set()
    for seed in SEEDS:
        for event in simulate(seed, tally=tally):
            seen.update((name, getattr(event, name, None)) for name in ("kind", "how", "obstacle", "cause"))
            if type(event) is events.Report:
                seen.update(("condition", letter) for letter in event.order.conditions)
                seen.update(("words", words) for words in WORDS if words in event.text)
    # SkipTimer leaves something undone on purpose, and test_steps.py has Continue.
    kinds = {*get_args(commands.AnyCommand), *events.Event.__subclasses__()}
    kinds -= {commands.SkipTimer, commands.Continue}
    assert kinds - tally.seen.keys() == set()
    assert all(tally.counts[words] for words in (packages.LEGGED, packages.MET, auctions.CHECKED))
    wanted = {
        "kind": get_args(events.ReportKind),
        "how": get_args(Execution),
        "obstacle": get_args(Obstacle),
        "cause": ("protection", "self_trade", "kill"),
        "condition": "ABCDEFGH",
        "words": WORDS,
    }
    assert {(group, name) for group in wanted for name in wanted[group]} - seen == set()


@pytest.mark.parametrize("seed", [MATCHED_SEEDS, 2 * MATCHED_SEEDS])
def test_the_slow_matcher_makes_the_same_trades(seed):
    tally = Tally()
    simulate(seed, tally=tally, twinned=False)
    assert tally.counts["trades that the slow matcher also made"] > 200


def test_the_slow_matcher_alone_finds_a_broken_rule(monkeypatch):
    """The auditor does not know how many contracts AUTO-X must count before it disengages."""
    monkeypatch.setattr(disengagement, "count", lambda *_: None)
    days = (play(MATCHED_SEEDS * day, COMMANDS_A_SEED, [], [], twinned=False) for day in range(1, 20))
    invariant, words = next(chain.from_iterable(days))
    assert (invariant, "the trades differ" in words) == ("matcher", True)


def test_the_events_do_not_depend_on_the_hash_seed():
    def output(hash_seed, seed):
        return subprocess.run(
            [sys.executable, "-c", DIGEST, seed],
            cwd=Path(__file__).parents[2],
            env={**os.environ, "PYTHONHASHSEED": hash_seed},
            capture_output=True,
            text=True,
            check=True,
        ).stdout

    assert output("1", "10") == output("2", "10") != output("2", "12")


def test_a_broken_rule_fails_with_its_seed_and_the_few_commands_that_matter(monkeypatch):
    monkeypatch.setattr(
        wheel, "turns", lambda market, option, contracts, contra: {option.specialist: contracts}
    )
    with pytest.raises(
        Failure, match=r"(?s)!! invariant shares.*at command (\d+).*--seed 4 --commands \1"
    ) as failure:
        simulate(4)
    assert len(str(failure.value).splitlines()) < 25
