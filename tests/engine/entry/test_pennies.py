import pytest

from tests.engine.harness import play

PENNIES = {"low_increment": 100, "high_increment": 500, "zero_bid_price": 100}


def test_penny_increments():
    table = """
        SPEC quote 20x2.01 20x2.04 / 20x2.99 20x3.01  => ack 1=bad_price
        buy b0 5 2.03
        sell s0 5 2.02
        print            => rotation; trade 5@2.03 opening; b0 +5; s0 -5; opened 5@2.03 by close;
                            bbo 20x2.01 20x2.04
        buy b1 5 2.02    => b1 accepted; bbo 5x2.02 20x2.04
        buy f1 5 2.035   => f1 accepted: (F) 2.03; queued f1; bbo 5x2.03 20x2.04
        sell f2 5 3.01   => f2 accepted: (F) 3.05; queued f2
        sell s1 7 2.02   => s1 accepted; trade 5@2.03 book_match; f1 +5; s1 -5;
                            trade 2@2.02 book_match; b1 +2; s1 -2; bbo 3x2.02 20x2.04
    """
    play(table, **PENNIES)


def test_penny_increments_at_a_zero_bid():
    table = (
        "SPEC quote - 9x0.03 \n print \n sell s1 5 mkt => s1 accepted; s1 restated: (G) 0.01; bbo - 5x0.01"
    )
    play(table, **PENNIES)


@pytest.mark.parametrize(("offer", "filled"), [("0.15", 2), ("0.16", 1)])
def test_penny_increments_narrow_the_collar(offer, filled):
    table = f"SPEC quote 1x0.08 1x0.10 \n print \n sell s1 1 {offer} \n buy b1 2 mkt"
    assert play(table, **PENNIES).order("b1").filled == filled
