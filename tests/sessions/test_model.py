"""The session layer against a model of the standard: seeded walks, and the short ways to faults once found.

AUTOX_CHECKOUT names another release's folder to try instead.
"""

import os
import sys
from pathlib import Path

import pytest

from tests.sessions.site import ROOT
from tests.sessions.walk import walk
from tests.sessions.world import World

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="the date is changed through LD_PRELOAD")


@pytest.fixture
def world(tmp_path):
    with World(tmp_path, Path(os.environ.get("AUTOX_CHECKOUT", ROOT))) as world:
        yield world


@pytest.mark.parametrize("seed", range(6))
def test_a_seeded_walk(world, seed):
    orders, fills = walk(world, seed, steps=80)
    assert orders > 10 and fills > 0


def trade(world, *names):
    for name in names:
        world.order(name)
        world.settle(name)
        world.sell(1)
        world.settle(name)


def test_numbers_outlast_a_restart_on_a_later_date(world):
    trade(world, "PLAIN42", "PLAIN44")
    world.night(24, stop=True)
    world.sell(2)
    assert world.reckon()[1] == 2


@pytest.mark.parametrize("name", ["HOURS42", "HOURS44"])
def test_a_fill_from_while_away_outlasts_a_new_period(world, name):
    for _ in range(2):
        world.order(name, lasting=True)
    world.settle(name)
    world.log_out(name)
    world.sell(1)
    world.night(12, stop=True)
    world.sell(1)  # its report is the new period's number 1
    assert world.reckon()[1] == 2


def test_an_order_lost_before_a_logout_is_asked_for(world):
    for name in ("PLAIN42", "PLAIN44"):
        world.log_on(name)
        world.order(name, lost=True)
        world.log_out(name)
    assert world.reckon()[0] == 2


def test_a_first_logon_beyond_a_gap_with_789(world):
    world.order("NEXT44")
    assert world.reckon()[0] == 1


def test_789_after_a_resend_and_a_reset(world):
    trade(world, *["PLAIN44"] * 4)
    world.ask_again("PLAIN44", 1)
    world.log_on("PLAIN44", reset=True)
    world.drop("PLAIN44")
    world.log_on("PLAIN44", with_789=True)
    world.members["PLAIN44"].send("1", {112: "its answer is lost"})
    world.drop("PLAIN44")
    world.log_on("PLAIN44", with_789=True)
    assert world.reckon()[1] == 4


def test_a_resend_from_zero(world):
    for name in ("PLAIN42", "PLAIN44"):
        trade(world, name)
        world.ask_again(name, 0)
    assert world.reckon()[1] == 2


def test_a_nul_ends_no_resend(world):
    for name in ("PLAIN42", "PLAIN44"):
        world.order(name, odd=True)
        world.order(name)
        world.ask_again(name, 1)
    world.ask_again("COPY", 1)
    assert world.reckon()[0] >= 2
