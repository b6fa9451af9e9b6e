"""A few of `failovers`. A long run is made by hand."""

import pytest

from tests.gateway.cluster.failovers import Trial


@pytest.mark.timeout(400)
def test_stock_initiators_lose_nothing_and_repeat_nothing(tmp_path):
    with Trial(tmp_path, seed=1) as trial:
        for fault in ("kill", "pause", "kill_leader", "hand_over"):
            trial.suffer(fault)
        trial.reconcile()
    assert trial.tally["failovers"] >= 3
