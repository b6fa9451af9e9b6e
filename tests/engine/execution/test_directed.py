import pytest

from engine.model.events import QuoteFill
from tests.engine.harness import OPEN, play


@pytest.mark.parametrize(
    ("sizes", "size", "named", "shares"),
    [
        # 40% is more than a third, and the others halve the rest.
        ((50, 50, 50), 50, "SQT1", {"SQT1": 20, "SPEC": 15, "SQT2": 15}),
        # (1/3 + 80/100) / 2 of 30 is 17, which is more than 40%. The odd one goes by time.
        ((10, 80, 10), 30, "SQT1", {"SQT1": 17, "SPEC": 7, "SQT2": 6}),
        # With one other, his share of a half is the larger.
        ((50, 50, 0), 20, "SQT1", {"SQT1": 10, "SPEC": 10}),
        ((50, 3, 50), 23, "SQT1", {"SQT1": 3, "SPEC": 10, "SQT2": 10}),
        ((50, 50, 50), 5, "SQT1", {"SQT1": 5}),
        # He is not at the NBBO, or does not quote.
        ((50, 50, 0), 20, "SQT2", {"SPEC": 12, "SQT1": 8}),
        ((50, 50, 0), 20, "ROT1", {"SPEC": 12, "SQT1": 8}),
        ((50, 50, 0), 20, "SPEC", {"SPEC": 12, "SQT1": 8}),
    ],
)
def test_directed(sizes, size, named, shares):
    quotes = zip(("SPEC", "SQT1", "SQT2"), sizes, strict=True)
    rows = "".join(f"{name} quote 1x2.00 {f'{n}x2.20' if n else '9x2.30'} \n" for name, n in quotes)
    events = play(rows + "print").do(f"buy b1 {size} mkt directed_to={named}")
    assert {event.member: event.size for event in events if isinstance(event, QuoteFill)} == shares


def test_directed_comes_after_customers_and_lasts_through_a_replace():
    play(f"""{OPEN}
        SQT1 quote 20x2.00 20x2.20
        sell c1 2 2.20
        buy b1 5 2.10 directed_to=SQT1
        replace b1 5 2.20  => b1 replaced 5; trade 2@2.20 book_match; c1 -2; b1 +2;
                              trade 3@2.20 auto_x; SQT1 -3; b1 +3; bbo 40x2.00 37x2.20
    """)


@pytest.mark.parametrize(
    ("order", "cause"),
    [
        ("buy x 5 2.20 bd directed_to=SQT1", "customer's"),
        ("ROT1 buy x 5 2.20 directed_to=SQT1", "customer's"),
        ("buy x 5 1.00 legs=+1*C,-100*XYZ directed_to=SQT1", "one series"),
        ("buy x 5 2.20 directed_to=STRANGER", "STRANGER not a participant"),
    ],
)
def test_directed_is_refused(order, cause):
    play(f"{order} => refused not_allowed: 1080(l) {cause}")
