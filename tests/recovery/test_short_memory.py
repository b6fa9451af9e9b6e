"""Running out of memory is no bug of a command's: nothing is voided, and nothing is answered twice."""

import signal

import pytest

from autox.client import ClientError
from autox.testing.process import VenueError
from tests.recovery.rig import BUY, contents, order, reports
from tests.recovery.test_bugs import BOOM, book_an_offer
from tests.recovery.test_windows import assert_traded_once


@pytest.mark.parametrize("fault", ["order_runs_short", "publisher_runs_short"])
def test_the_venue_stops_and_the_order_is_asked_for_again(rig, fault):
    book_an_offer(rig, fault)
    rig.send_last("BROKER1", "D", BOOM)
    assert rig.died() == 1
    assert "autox: out of memory; the venue has stopped" in rig.venue.log
    assert_traded_once(rig.start())


def test_a_trial_that_the_system_kills_voids_nothing(rig):
    book_an_offer(rig, "order_is_killed_for_memory")
    rig.send_last("BROKER1", "D", BOOM)
    assert rig.died() == -signal.SIGKILL
    rig.start("order_is_killed_for_memory").send_last("BROKER1", "0", {})
    with pytest.raises(ClientError):
        rig.clients["BROKER1"].sync()
    assert rig.died() == 1
    assert_traded_once(rig.start())


@pytest.mark.parametrize(("ending", "fault"), [("kill", "order_runs_short"), ("stop", "loading_runs_short")])
def test_a_start_without_enough_changes_nothing(rig, ending, fault):
    book_an_offer(rig)
    rig.send("BROKER1", "D", BOOM)
    getattr(rig, ending)()
    before = contents(rig.data)
    with pytest.raises(VenueError, match="not enough memory"):
        rig.start(fault)
    assert contents(rig.data) == before
    assert rig.start().top() == {"1": (2.10, 2)}


def test_a_snapshot_without_enough_is_left_out(rig):
    book_an_offer(rig, "snapshot_runs_short")
    assert [message.get(150) for message in rig.send("BROKER1", "D", BOOM)] == ["0", "F"]
    assert reports(rig.send("BROKER1", "D", order("NEXT", BUY, 1, "1.00")), 150) == [("0",)]
    rig.stop()
    assert "the journal stands in" in rig.venue.log
    assert rig.start().top() == {"0": (1.00, 1), "1": (2.10, 2)}
