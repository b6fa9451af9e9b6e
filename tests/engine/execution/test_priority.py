"""Books in which the order that ranks first is not the one that the usual road comes to."""

import pytest

from tests.engine.harness import OFF_NBBO, OPEN, play

OFF = OPEN + "switch auto_x off \n"
ON = "\n switch auto_x on"


@pytest.mark.parametrize(
    ("book", "first", "price"),
    [
        # The quote would sweep the manual bid.
        (f"{OFF} buy x 5 2.25 \n sell s1 5 mkt {ON}", "s1", 22_000),
        (f"{OFF} sell s1 5 2.10 bd \n buy x 5 2.25 {ON}", "s1", 21_000),
        (f"{OFF} FLOOR sell s1 5 2.10 hidden \n buy x 5 2.25 {ON}", "s1", 21_000),
        (f"{OFF} sell s1 5 2.10 aon \n buy x 5 2.25 {ON}", "s1", 21_000),
        # The exposed order would meet the seller.
        (f"{OFF_NBBO} oco L buy b1 5 mkt / buy y 5 1.00 \n buy b2 5 2.15 \n sell x 5 2.10", "b1", 21_000),
        (
            f"{OFF_NBBO} LINK logoff \n buy b1 5 2.15 \n wait 3000 \n buy b2 5 2.15 \n sell x 5 2.15",
            "b1",
            21_500,
        ),
    ],
)
def test_rank_first(book, first, price):
    venue = play(book)
    assert (venue.order(first).filled, venue.order("x").value) == (5, 5 * price)


@pytest.mark.parametrize("order", ["FLOOR buy b1 5 2.15 hidden", "buy b1 5 2.15 aon"])
def test_rank_first_an_undisplayed_order_gets_the_price_that_was_disseminated(order):
    assert play(f"{OFF}{order} \n SPEC quote 20x2.00 20x2.10 {ON}").order("b1").value == 5 * 21_000


def test_rank_first_is_asked_again_of_whoever_steps_in():
    """The dealer's market order gives way to the customer at 2.10, and he to the other's market order."""
    venue = play(f"""{OFF_NBBO}
        buy d1 5 mkt bd
        buy c1 5 2.10
        oco L buy c2 5 mkt / buy y 5 1.00
        SQT1 quote - 5x2.10
    """)
    assert [venue.order(name).filled for name in ("d1", "c1", "c2")] == [0, 0, 5]
