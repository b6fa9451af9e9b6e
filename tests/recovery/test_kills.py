"""A few of the seeded kills. `python -m tests.recovery.kills` runs more."""

import pytest

from autox.client import Message
from tests.recovery import reconcile
from tests.recovery.kills import Trial


@pytest.mark.parametrize(("seed", "days_behind"), [(1, 0), (2, 2)])
def test_nothing_is_lost_or_entered_twice(tmp_path, seed, days_behind):
    tally = Trial(tmp_path, seed).run(kills=3, days_behind=days_behind)
    assert tally["kills under load"] == 3 and tally["fills"] and tally["P/A Orders"]


def report(exec_id, more=""):
    return Message.parse(f"35=8|37=1|17={exec_id}|{more or '150=0|151=5'}")


def test_the_reconciliation_can_fail():
    fill, status = report(2, "150=F|32=2|151=3"), report(0, "14=2|151=3")
    reconcile.check_orders([status], {"1": report(1), "2": fill}, resets=False)
    with pytest.raises(AssertionError, match="a fill is lost"):
        reconcile.check_orders([status], {"1": report(1)}, resets=True)
    with pytest.raises(AssertionError, match="a report is lost"):
        reconcile.check_orders([status], {"2": fill}, resets=False)
    with pytest.raises(AssertionError, match="entered twice"):
        reconcile.check_orders([], {"1": report(1)}, resets=False)
    with pytest.raises(AssertionError, match="unflagged repeat"):
        reconcile.distinct_reports([fill, fill], {})
