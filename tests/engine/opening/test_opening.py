import pytest

from engine.model.events import Opened
from tests.engine.harness import QUOTE, Venue, play


def test_pre_opening():
    play("""
        SPEC quote 20x2.00 20x2.20    => ack
        buy b1 10 2.30                => b1 accepted: (B) waits; shown b1 10
        sell s1 10 mkt                => s1 accepted: (B) waits; shown s1 10
        replace b1 6 2.30             => shown b1 now 6; b1 replaced 6
        replace b1 6 2.25             => shown b1 gone; b1 replaced 6: (B); shown b1 6
        cancel s1                     => shown s1 gone; s1 cancelled 10
        buy b2 5 mkt stop=2.50        => b2 accepted: 1066(c)(1); shown b2 5
        FLOOR buy b3 5 2.00 hidden    => b3 accepted: (B)
        buy k1 5 1.00 legs=+1*C,+100*XYZ  => k1 accepted: 1066(f); queued k1
    """)


TO_TRADE = "buy b1 5 2.10 \n sell s1 5 2.10 \n"
TRADES = "trade 5@2.10 opening; b1 +5; s1 -5; opened 5@2.10 by volume"


def test_quotes_needed_from_the_specialist():
    play(f"""{TO_TRADE}
        print                       => rotation; shut quotes: 1017(e)(i) specialist two
        RSQT quote 10x1.90 10x2.30  => ack
        SPEC quote 20x2.00 -        => ack
        SPEC quote - 20x2.20        => ack; {TRADES}; bbo 10x1.90 20x2.20
    """)


def test_quotes_needed_from_two_hundred_percent_participants():
    play(f"""{TO_TRADE}
        print
        SQT1 quote 10x2.00 10x2.20  => ack
        RSQT quote 10x2.00 10x2.20  => ack
        SQT2 quote 10x2.00 10x2.20  => ack; {TRADES}; bbo 30x2.00 30x2.20
    """)


def test_quotes_needed_from_one_after_two_minutes():
    play(f"""{TO_TRADE}
        SQT1 quote 10x2.00 10x2.20
        wait 500000
        print
        wait 119999  => alert: 1017(b)
        wait 1       => {TRADES}; bbo 10x2.00 10x2.20
    """)


def test_quotes_needed_are_never_just_any_participants():
    play(f"""{TO_TRADE}
        RSQT quote 10x1.90 10x2.30
        print
        wait 500000                 => alert
        SQT1 quote 10x2.00 10x2.20  => ack; {TRADES}; bbo 10x2.00 10x2.20
    """)


def test_nothing_to_trade():
    play("""
        buy b1 5 2.05
        print                       => rotation; shut quotes: specialist one
        RSQT quote 10x1.90 10x2.30  => ack
        SQT1 quote 10x2.00 10x2.20  => ack; opened; bbo 5x2.05 10x2.20
    """)


@pytest.mark.parametrize(
    "order",
    [
        "buy x 50 mkt stop=2.50",
        "buy x 50 2.60 stop=2.50",
        "buy x 50 mkt aon",
        "buy x 50 mkt moc",
        "oco L buy x 50 2.15 / buy y 50 2.10",
        "buy x 50 mkt legs=+1*C,-100*XYZ",
    ],
)
def test_left_out(order):
    play(f"{QUOTE}{TO_TRADE}{order} \n print => rotation; {TRADES}; bbo 20x2.00 20x2.20")


def test_left_out_orders_come_alive_afterwards():
    play(f"""{QUOTE}{TO_TRADE}
        buy a1 4 2.20 aon
        buy t1 3 mkt stop=2.10
        print  => rotation; {TRADES};
                  trade 4@2.20 auto_x; SPEC -4; a1 +4;
                  t1 restated: elected; trade 3@2.20 auto_x; SPEC -3; t1 +3; bbo 20x2.00 13x2.20
    """)


@pytest.mark.parametrize(
    ("size", "fills", "left"),
    [
        (12, "h1 +2", "65x2.00"),
        (22, "h1 +5; c1 +5; c2 +2", "58x2.00"),
        (32, "h1 +5; c1 +5; c2 +5; d1 +5; r1 +2", "48x2.00"),
        # 20 for the quotes: (1/2 + 10/45) / 2 is 7.2 and (1/2 + 35/45) / 2 is 12.8. One is odd.
        (55, "h1 +5; c1 +5; c2 +5; d1 +5; r1 +5; SPEC +7; SQT1 +13", "25x2.00"),
        (80, "h1 +5; c1 +5; c2 +5; d1 +5; r1 +5; SPEC +10; SQT1 +35", None),
    ],
)
def test_opening_priority(size, fills, left):
    after = f"bbo {left} 20x2.20" if left else "SPEC restored buy 1@2.00; bbo 1x2.00 20x2.20"
    play(f"""
        FLOOR buy h1 5 2.00 hidden
        SPEC quote 10x2.00 10x2.20
        SQT1 quote 35x2.00 10x2.20
        buy d1 5 2.00 bd
        ROT1 buy r1 5 2.00
        buy c1 5 2.00
        buy c2 5 2.00
        buy better 5 2.05 bd
        buy m1 5 mkt bd
        sell s1 {size} 2.00
        print  => rotation; trade {size}@2.00 opening; m1 +5; better +5; {fills}; s1 -{size};
                  opened {size}@2.00 by volume; {after}
    """)


def test_opening_priority_leaves_the_wheel_alone():
    table = """
        buy b1 15 mkt
        print  => rotation; trade 15@2.20 opening; b1 +15; SPEC -15; opened 15@2.20 by volume;
                  bbo 20x2.00 5x2.20
    """
    play(QUOTE + table, streaming=False, wheel=("ROT1",), disengagement_size=10)


# The lowest bid is 2.00 and the highest offer 2.40, so the range is from 1.50 to 3.00.
WIDE = "SPEC quote 1x2.00 1x2.20 \n SQT1 quote 1x2.10 1x2.40 \n"


@pytest.mark.parametrize(("inside", "outside"), [("3.00", "3.10"), ("1.50", "1.45")])
def test_acceptable_range(inside, outside):
    orders = "buy b1 50 {0} \n sell s1 50 {0} \n"
    play(f"{WIDE}{orders.format(outside)} print => rotation; shut range: 1017(e)(ii) {outside} 1.50 3.00")
    venue = play(WIDE + orders.format(inside))
    (opened,) = (event for event in venue.do("print") if isinstance(event, Opened))
    assert (opened.price, opened.size) == (int(inside.replace(".", "")) * 100, 50)


def test_imbalance():
    play(f"""{QUOTE}
        buy b1 31 mkt
        sell s1 10 2.10
        print           => rotation; notice buy 2.20 31/30; shut imbalance: 1017(e)(iii) buy
        buy b2 1 2.00   => b2 accepted: (C); shown b2 1
        sell s2 1 mkt   => s2 accepted: (C); shown s2 1; trade 31@2.20 opening; b1 +31; s2 -1;
                           s1 -10; SPEC -20;
                           opened 31@2.20 by volume; SPEC restored sell 1@2.20; bbo 21x2.00 1x2.20
    """)


def test_imbalance_is_told_when_the_obstacle_changes():
    play("""
        buy b1 30 mkt
        print                       => rotation; shut quotes
        wait 5000                   => nothing
        SPEC quote 20x2.00 20x2.20  => ack; notice buy 2.20 30/20; shut imbalance
        sell s1 10 2.80             => s1 accepted: (C); shown s1 10; shut range: 2.80 1.50 2.75
        wait 5000                   => notice buy 2.80 30/30
        SPEC unquote                => SPEC unquoted C; ok; shut quotes
        SPEC quote 20x2.00 20x2.30  => ack; trade 30@2.80 opening; b1 +30; SPEC -20; s1 -10;
                                       opened 30@2.80 by volume; SPEC restored sell 1@2.30; bbo 20x2.00 1x2.30
    """)


def test_imbalance_notice():
    play(f"""{QUOTE}
        buy b1 40 mkt
        wait 5000                   => nothing
        print                       => rotation; notice buy 2.20 40/20; shut imbalance
        wait 4999                   => nothing
        wait 1                      => notice buy 2.20 40/20
        SQT1 quote 10x2.00 10x2.30  => ack
        wait 4999                   => nothing
        wait 5001                   => notice buy 2.30 40/30; notice buy 2.30 40/30
        cancel b1                   => shown b1 gone; b1 cancelled 40; opened; bbo 30x2.00 20x2.20
        wait 5000                   => nothing
    """)


def test_imbalance_notice_goes_on_past_interest_that_is_too_far_away():
    play(f"""{QUOTE}
        buy b1 30 mkt
        print
        sell s1 10 9.00             => s1 accepted: (C); shown s1 10; shut range
        wait 10000                  => notice buy 9.00 30/30; notice buy 9.00 30/30
        SPEC unquote
        wait 5000                   => nothing
        SPEC quote 20x2.00 20x2.20  => ack; notice buy 9.00 30/30; shut range
    """)


def test_imbalance_notice_is_not_sent_if_there_never_was_one():
    play(f"{QUOTE} buy b1 30 mkt \n sell s1 10 9.00 \n print => rotation; shut range \n wait 5000 => nothing")


@pytest.mark.parametrize(
    ("away", "side", "limit", "at"),
    [("- 10x2.10", "buy", "2.15", "2.10"), ("10x2.10 -", "sell", "2.10", "2.10")],
)
def test_after_opening(away, side, limit, at):
    play(f"""{QUOTE}
        LINK logon
        away CBOE {away}
        {side} c1 5 {limit}
        {side} d1 5 {limit} bd
        print      => rotation; opened; c1 restated: (E) exposed; exposed c1 5; d1 cancelled 5: (E);
                      bbo 20x2.00 20x2.20
        wait 3000  => exposed c1 gone; c1 restated: routed; PA1 {side} 5@{at} CBOE
    """)


def test_after_opening_by_hand():
    play("""
        away CBOE - 10x2.10
        buy c1 5 2.15
        print
        OFF1 approve
        OFF2 approve
        open 2.15  => alert; opened; ok; c1 restated: (E) exposed; exposed c1 5
    """)


def test_imbalance_notice_is_immediate_when_the_side_changes():
    play(f"""{QUOTE}
        buy b1 30 mkt
        print
        wait 2000
        sell s1 60 mkt  => s1 accepted: (C); shown s1 60; notice sell 2.00 50/60
        wait 4999       => nothing
        wait 1          => notice sell 2.00 50/60
    """)


def _opening(seed):
    names = ("C", "P", "C55", "P55")
    venue = Venue(series=" ".join(names), seed=seed, restoring=False)
    for name in names:
        venue.play(f"SPEC quote 20x2.00 20x2.20 in {name} \n buy {name} 5 mkt in {name}")
    kinds = ("Trade", "Opened", "Disseminated")
    return [(type(e).__name__, e.series) for e in venue.do("print") if type(e).__name__ in kinds]


def test_opening_sequence():
    firsts = set()
    for seed in range(40):
        events = _opening(seed)
        order = [series for _, series in events[::3]]
        assert len(set(order)) == 4
        assert events == [(kind, series) for series in order for kind in ("Trade", "Opened", "Disseminated")]
        assert events == _opening(seed)
        firsts.add(order[0])
    assert len(firsts) == 4


def test_opening_zero_bid():
    play("""
        SPEC quote 10x0.00 10x0.10
        sell s1 5 mkt
        print  => rotation; shown s1 gone; s1 restated: (G) 0.05; shown s1 5; opened; bbo - 5x0.05
    """)


def test_opening_zero_bid_is_not_when_an_order_bids():
    play("""
        SPEC quote 10x0.00 10x0.10
        sell s1 5 mkt
        buy b1 2 0.05
        print  => rotation; notice sell 0.05 2/5; shut imbalance: sell
    """)
