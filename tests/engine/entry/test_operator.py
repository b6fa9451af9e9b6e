import pytest

from engine import handle
from engine.model.commands import NewOrder, OrderFor
from tests.engine.harness import OPEN, play
from tests.engine.script import SERIES

AWAY = OPEN + "away CBOE - 4x2.10 \n away ISE - 50x2.15 \n"
ROUTED = "exposed b1 gone; b1 restated: routed; PA1 buy 10@2.10 CBOE"


def test_operator_order():
    venue = play(f"""{OPEN}
        for BRK buy b1 5 2.20  => b1 accepted; trade 5@2.20 auto_x; SPEC -5; b1 +5; bbo 20x2.00 15x2.20;
                                  ok: order 1 BRK filled
        for ROT1 buy r1 5 2.10
        for FEED buy x 5 2.10  => refused not_allowed: feed
        for BRK buy x 0 2.10   => refused bad_size
    """)
    assert (venue.order("r1").member, venue.order("r1").capacity) == ("ROT1", "participant")


def test_operator_order_is_given_a_client_id_that_is_free():
    market = play("buy OP2 1 2.00").market
    accepted, *_, done = handle(market, OrderFor("OPS", NewOrder("BRK", "", SERIES["C"], "buy", 5, 20_000)))
    assert (accepted.order.client_id, accepted.order.id, done.count) == ("OP2X", 2, 2)


def test_operator_quote():
    play("""
        for SPEC quote 20x2.00 20x2.20      => ok: SPEC
        print
        SPEC logon
        SPEC logoff                         => nothing
        for SPEC quote 20x2.20 20x2.00      => refused inverted
        for STRANGER quote 20x2.00 20x2.20  => refused not_allowed: not assigned
        for BRK quote 20x2.00 20x2.20       => refused not_allowed: participant
        restart                             => SPEC unquoted C; bbo - -
        for SPEC quote 20x2.00 20x2.20
        SPEC quote 10x2.00 10x2.20
        SPEC logoff                         => SPEC unquoted C; bbo - -
    """)


def test_operator_cancel():
    play(f"""{AWAY}
        buy b0 5 1.90
        OPS pull b0  => b0 cancelled 5: operator; ok
        OPS pull b0  => refused too_late
        OPS pull 99  => refused unknown_order
        LINK logon
        buy b1 10 2.15
        wait 3000
        OPS pull b1  => b1 pending_cancel: operator; ok: pending
    """)


@pytest.mark.parametrize(
    ("mode", "events"),
    [
        ("fill", "b1 +10@2.10 CBOE"),
        (
            "cancel",
            "b1 restated: back; b1 restated: routed; PA2 buy 10@2.15 ISE; b1 restated: back;"
            "b1 restated: no exchange; queued b1; bbo 10x2.15 20x2.20",
        ),
    ],
)
def test_played_linkage(mode, events):
    play(f"{AWAY} linkage {mode} => ok \n buy b1 10 2.15 \n wait 3000 => {ROUTED}; {events}")


def test_played_linkage_gives_way_to_a_session_and_can_be_switched_off():
    play(f"{AWAY} LINK logon \n linkage fill => ok: LINK \n buy b1 10 2.15 \n wait 3000 => {ROUTED}")
    assert play(f"{AWAY} linkage fill \n linkage off \n buy b1 10 2.15 \n wait 3000").order("b1").manual


def test_played_linkage_by_hand():
    play(f"""{AWAY}
        linkage manual
        buy b1 10 2.15
        wait 3000           => {ROUTED}
        settle PA1 11       => refused bad_size: 10 open
        settle PA1 @2.15    => refused bad_price: 2.10
        settle PA9          => refused unknown_order: PA1
        settle PA1 4 @2.05  => b1 +4@2.05 CBOE; b1 restated: back; b1 restated: routed; PA2 buy 6@2.15 ISE;
                               ok: 4 filled 6 cancelled
        settle PA1          => refused too_late: answered
        settle PA2          => b1 +6@2.15 ISE; ok
    """)
