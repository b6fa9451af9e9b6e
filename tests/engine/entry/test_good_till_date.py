import pytest

from engine import handle
from engine.model.commands import NewOrder
from tests.engine.harness import OPEN, play
from tests.engine.script import SERIES


def test_good_till_date():
    venue = play(f"""{OPEN}
        buy g1 5 1.90 till=09-15
        buy g2 5 1.90 till=09-16
        buy g3 5 1.90 till=09-18
        buy g4 5 1.90 till=09-19
        close           => g1 expired 5: good till 2005-09-15; SPEC unquoted C; closed 2.10; bbo - -; ok
        next-day 09-16
        close           => shown g2 gone; g2 expired 5: 2005-09-16; closed 2.10; ok
        next-day 09-19  => day 09-19; g3 expired 5: 2005-09-18; pre_opening 2.10; shown g4 5; ok
        {OPEN}
        SPEC unquote
        buy b1 5 1.90
        sell s1 5 1.90
    """)
    assert venue.order("g4").filled == 5


def test_good_till_date_ends_with_its_series():
    venue = play("buy g1 5 1.90 till=12-01 in LAST \n close", series="LAST")
    assert venue.order("g1").outcome == "expired"


def test_good_till_date_is_changed_by_a_replace():
    venue = play("buy g1 5 1.90 till=09-15 \n replace g1 5 1.90 till=09-16 \n close")
    assert venue.order("g1").open == 5


@pytest.mark.parametrize(
    ("terms", "refusal"), [("till=09-14", "too_late: 09-14 today"), ("gtc till=09-16", "unsupported: date")]
)
def test_good_till_date_is_refused(terms, refusal):
    play(f"buy g1 5 1.90 {terms} => refused {refusal}")


def test_good_till_date_needs_its_date():
    (refused,) = handle(play("").market, NewOrder("BRK", "g1", SERIES["C"], "buy", 5, 500, "good_till_date"))
    assert "needs its date" in refused.text
