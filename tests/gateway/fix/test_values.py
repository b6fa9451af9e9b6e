import pytest
from hypothesis import given, seed, settings
from hypothesis import strategies as st

from engine.model.prices import dollars
from gateway.fix.encode.values import TIMESTAMP, average
from gateway.text.numbers import parse_price, parse_size
from gateway.venue.control.grammar import ControlError, parse_duration


@pytest.mark.parametrize(
    ("text", "price"),
    [
        ("1.1", 11000),
        ("1.10", 11000),
        ("001.100000", 11000),
        (".05", 500),
        ("2.", 20000),
        ("-0.5", -5000),
        ("0", 0),
    ],
)
def test_a_price(text, price):
    assert parse_price(text) == price


@pytest.mark.parametrize(
    "text", ["", ".", "-", "1,5", "1e2", "inf", " 1", "1_0", "\u0661", "1.00001", "1" * 13]
)
def test_not_a_price(text):
    with pytest.raises(ValueError, match=r"not a number|decimals|large"):
        parse_price(text)


def test_a_size_is_whole():
    assert parse_size("10.00") == 10
    with pytest.raises(ValueError, match="whole"):
        parse_size("10.01")


@seed(1)
@settings(database=None, deadline=None)
@given(st.integers(-(10**12), 10**12))
def test_a_price_survives_the_wire(price):
    assert parse_price(dollars(price)) == price


@pytest.mark.parametrize(
    ("fills", "expected"),
    [
        ([], "0"),
        ([(10, 21000), (30, 22000)], "2.175"),
        ([(1, 10000), (2, 20000)], "1.66666667"),
        ([(1, -10000), (2, -20000)], "-1.66666667"),
        ([(999_999_999, 10000), (1, 10001)], "1.00"),
    ],
)
def test_the_average_price(fills, expected):
    assert average(sum(size * price for size, price in fills), sum(size for size, _ in fills)) == expected


def test_a_timestamp():
    assert TIMESTAMP[1_126_792_800_007] == "20050915-14:00:00.007"


@pytest.mark.parametrize(
    ("text", "ms"),
    [("2999ms", 2999), ("3s", 3000), ("0s", 0), ("2.5S", 2500), ("1h 30m", 5_400_000), ("5 min", 300_000)],
)
def test_a_duration(text, ms):
    assert parse_duration(text) == ms


@pytest.mark.parametrize("text", ["3", "0.5ms", "-1s", "s", "1x"])
def test_not_a_duration(text):
    with pytest.raises(ControlError):
        parse_duration(text)
