"""Faults that the simulator, or reading the engine beside it, once found."""

import pytest
from msgspec.structs import replace

from engine import Market, handle
from engine.model import commands as c
from engine.model.events import Disseminated, Switched
from tests.simulation.scene import CALL, Scene, away, configure, fills, order, quote, switch


@pytest.mark.parametrize(
    ("obstacle", "removal"),
    [
        (switch("auto_x", False), switch("auto_x", True)),
        (switch("book_match", False), switch("book_match", True)),
        (away("sell", 195), away("sell", 195, size=0)),
    ],
)
def test_an_undisplayed_order_trades_with_one_booked_while_nothing_could_execute(obstacle, removal):
    scene = Scene()
    scene.play(order("buy", 5, 210, member="FLOOR", undisplayed=True), obstacle)
    assert fills(scene.play(order("sell", 5, 210))) == []
    assert fills(scene.play(removal)) == [("buy", 5, 210), ("sell", 5, 210)]


def test_settings_that_switch_auto_x_on_release_a_pending_market_order():
    """Rule 1080(c)(v). No quote is cancelled by the new settings, so nothing else stirs the series."""
    scene = Scene(auto_x=False)
    scene.play(c.CancelQuotes(member="SPEC"), order("sell", 5, 210), order("buy", 5))
    assert fills(scene.play(configure(auto_x=True))) == [("buy", 5, 210), ("sell", 5, 210)]


def test_a_series_that_is_no_longer_listed_is_not_disseminated():
    answer = Scene().play(configure(series=(replace(CALL, type="put"),)))
    assert not any(isinstance(event, Disseminated) for event in answer)


def test_a_count_that_has_run_out_does_not_reach_a_new_disengagement_size():
    """Rule 1080(c)(iv)(H) counts for 15 seconds."""
    scene = Scene(streaming=False, disengagement_size=50)
    scene.play(order("buy", 8, 220), c.Tick(time=60_000))
    answer = scene.play(configure(streaming=False, disengagement_size=5))
    assert not any(isinstance(event, Switched) for event in answer)
    assert fills(scene.play(quote(200, 220), order("buy", 1, 220))) == [("buy", 1, 220)]


def test_skipping_a_timer_when_there_is_none_does_nothing():
    assert handle(Market(), c.SkipTimer()) == []


def test_an_order_meets_an_exposed_one_once_it_has_taken_the_better_quote_that_stood_between():
    """Rule 1080(c)(vi). At first the market is crossed, and that keeps it from the quote."""
    scene = Scene()
    scene.play(switch("book_sweep", False), away("buy", 215))
    scene.play(order("buy", 2, 210, member="ROT", capacity="broker_dealer"), order("sell", 10, 210))
    scene.play(quote(0, 205, 1), away("buy", 215, size=0))
    told = fills(scene.play(order("buy", 10, 210, member="ROT2")))
    assert told == [("buy", 1, 205), ("buy", 2, 210), ("buy", 8, 210), ("sell", 2, 210), ("sell", 8, 210)]
