from datetime import date

import pytest

from autox.simulate.model import black_scholes, implied_spot, round_down, round_up
from engine.model.settings import Rules, SeriesSettings


def listed(kind, strike, close=None):
    return SeriesSettings(expiry=date(2035, 1, 19), type=kind, strike=strike, close=close)


@pytest.mark.parametrize(
    ("price", "down", "up"),
    [
        (21_000, 21_000, 21_000),
        (21_000.5, 21_000, 21_500),
        (29_900, 29_500, 30_000),
        (30_400, 30_000, 31_000),
    ],
)
def test_prices_are_rounded_to_the_increments_of_rule_1034(price, down, up):
    assert (round_down(Rules(), price), round_up(Rules(), price)) == (down, up)


def test_a_bid_may_be_zero_and_an_offer_may_not():
    assert (round_down(Rules(), -300), round_up(Rules(), -300)) == (0, 500)


def test_at_the_money_a_call_and_a_put_are_worth_the_same():
    # 100 * (2 N(0.1) - 1), with N(0.1) = 0.539828
    for kind in ("call", "put"):
        assert black_scholes(listed(kind, 100), 100, 0.2) == pytest.approx(7.9656, abs=1e-4)


def test_the_spot_comes_from_parity_or_a_close_or_the_strikes():
    assert implied_spot((listed("call", 500_000, 21_000), listed("put", 500_000, 18_500))) == 502_500
    assert implied_spot((listed("call", 500_000, 200_000),)) == pytest.approx(700_000, rel=0.02)
    assert implied_spot(tuple(listed("put", strike) for strike in (10, 20, 60))) == 20
