"""Random days keep every invariant, and are varied enough for that to mean something."""

import os
import subprocess
import sys
from pathlib import Path
from typing import get_args

import pytest

from engine.execution import trading
from engine.model import commands, events
from engine.model.terms import Execution, Obstacle
from tests.simulation.run import Failure, Tally, simulate

SEEDS = range(1, 11)


def test_random_days_keep_the_invariants_and_reach_every_corner():
    tally = Tally()
    for seed in SEEDS:
        simulate(seed, tally=tally)
    # SkipTimer leaves something undone on purpose.
    sent = [kind for kind in get_args(commands.AnyCommand) if kind is not commands.SkipTimer]
    wanted = {
        "command": [kind.__name__ for kind in sent],
        "event": [kind.__name__ for kind in events.Event.__subclasses__()],
        "report": get_args(events.ReportKind),
        "how": get_args(Execution),
        "obstacle": get_args(Obstacle),
        "condition": "ABCDEFGH",
    }
    assert [(group, name) for group in wanted for name in wanted[group] if not tally.seen[group, name]] == []


def test_the_events_do_not_depend_on_the_hash_seed():
    def output(hash_seed, seed):
        return subprocess.run(
            [sys.executable, "-m", "tests.simulation", "--commands", "2000", "--seed", seed],
            cwd=Path(__file__).parents[2],
            env={**os.environ, "PYTHONHASHSEED": hash_seed},
            capture_output=True,
            text=True,
            check=True,
        ).stdout.splitlines()[-1]

    assert output("1", "11") == output("2", "11") != output("2", "12")


def test_a_broken_rule_fails_with_its_seed_and_the_last_commands(monkeypatch):
    monkeypatch.setattr(trading, "bounds", lambda *_: (0, 10**9))  # no limits, and no away markets
    with pytest.raises(Failure, match=r'(?s)"do":.*seed 3 failed at command (\d+).*--seed 3 --commands \1'):
        simulate(3)
