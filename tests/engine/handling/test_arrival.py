import pytest

from tests.engine.harness import OFF_NBBO, OPEN, QUOTE, play


def test_display():
    play(f"""{OPEN}
        buy b1 5 2.00     => b1 accepted; bbo 25x2.00 20x2.20
        buy b2 7 2.05 bd  => b2 accepted; bbo 7x2.05 20x2.20
        buy b3 9 1.95     => b3 accepted
        sell s1 3 2.10    => s1 accepted; bbo 7x2.05 3x2.10
        cancel b2         => b2 cancelled 7; bbo 25x2.00 3x2.10
    """)


def test_undisplayed():
    play(f"""{OPEN}
        FLOOR buy h1 5 2.05 hidden     => h1 accepted
        buy d1 5 2.05 bd               => d1 accepted; bbo 5x2.05 20x2.20
        sell s1 7 2.05                 => s1 accepted; trade 5@2.05 book_match; d1 +5; s1 -5;
                                          trade 2@2.05 book_match; h1 +2; s1 -2; bbo 20x2.00 20x2.20
        sell s2 4 mkt                  => s2 accepted; trade 3@2.05 book_match; h1 +3; s2 -3;
                                          trade 1@2.00 auto_x; SPEC +1; s2 -1; bbo 19x2.00 20x2.20
        buy h2 5 2.05 hidden           => refused not_allowed: .02(a)(ii)(B)
        FLOOR buy h2 5 2.05 hidden bd  => refused not_allowed: .02(a)(ii)(B)
        FLOOR buy h2 5 mkt hidden      => refused not_allowed: .02(a)(ii)(B)
    """)


def test_undisplayed_order_that_was_booked_against():
    play(f"""{OPEN}
        FLOOR buy h1 5 2.10 hidden
        switch auto_x off
        sell s1 3 2.10    => s1 accepted; bbo 20x2.00 3x2.10
        switch auto_x on  => auto_x on; ok; trade 3@2.10 book_match; s1 -3; h1 +3; bbo 20x2.00 20x2.20
    """)


def test_auto_x():
    venue = play(f"""{OPEN}
        SQT1 quote 10x1.95 10x2.25
        RSQT quote 10x1.90 10x2.35
        buy b1 35 2.30  => b1 accepted; trade 20@2.20 auto_x; SPEC -20; b1 +20;
                           trade 10@2.25 auto_x; SQT1 -10; b1 +10; bbo 5x2.30 10x2.35
    """)
    assert venue.order("b1").value == 20 * 22_000 + 10 * 22_500


def test_auto_x_stops_where_we_leave_the_nbbo():
    play(f"""{OPEN}
        SQT1 quote 10x1.90 10x2.30
        away CBOE 10x2.00 10x2.20
        sell s1 25 1.90  => s1 accepted; trade 20@2.00 auto_x; SPEC +20; s1 -20;
                            s1 restated: (E) exposed; exposed s1 5; bbo 10x1.90 20x2.20
    """)


def test_book_match():
    play(f"""{OPEN}
        sell s1 5 2.15
        sell s2 5 2.10
        sell s3 5 2.10
        buy b1 12 mkt  => b1 accepted; trade 5@2.10 book_match; s2 -5; b1 +5;
                          trade 5@2.10 book_match; s3 -5; b1 +5;
                          trade 2@2.15 book_match; s1 -2; b1 +2; bbo 20x2.00 3x2.15
    """)


def test_trade_price_is_the_earlier_sides():
    play(f"""{OPEN}
        buy b1 5 2.10
        sell s1 2 1.50              => s1 accepted; trade 2@2.10 book_match; b1 +2; s1 -2; bbo 3x2.10 20x2.20
        SQT1 quote 10x1.90 10x2.05  => ack; trade 3@2.10 book_sweep; b1 +3; SQT1 -3; bbo 20x2.00 7x2.05
    """)


@pytest.mark.parametrize(("limit", "at"), [("2.10", "2.10"), ("1.50", "2.00")])
@pytest.mark.parametrize(("buy", "how"), [("2.15", "exposure"), ("mkt", "pending_market")])
def test_trade_price_of_a_waiting_order_is_the_later_sides(buy, how, limit, at):
    gone = "exposed b1 gone;" if how == "exposure" else ""
    play(f"""{OFF_NBBO}
        buy b1 5 {buy}
        sell s1 5 {limit}  => s1 accepted; trade 5@{at} {how}; {gone} b1 +5; s1 -5
    """)


def test_trade_price_of_a_manual_limit_order_is_the_later_sides():
    play(f"""{OPEN}
        switch auto_x off
        buy b1 5 2.20
        SPEC quote 20x2.00 20x2.30
        switch auto_x on
        sell s1 5 2.10  => s1 accepted; trade 5@2.10 book_match; b1 +5; s1 -5; bbo 20x2.00 20x2.30
    """)


def test_trade_price_stays_inside_the_away_market():
    play(f"""{OPEN}
        FLOOR buy h1 5 2.15 hidden
        away CBOE - 10x2.10
        sell s1 5 2.05  => s1 accepted; trade 5@2.10 book_match; h1 +5; s1 -5
    """)


def test_customer_first():
    play(f"""{OFF_NBBO}
        buy d1 5 mkt bd
        buy c1 3 2.05
        sell s1 5 2.05  => s1 accepted; trade 3@2.05 book_match; c1 +3; s1 -3;
                           trade 2@2.05 pending_market; d1 +2; s1 -2; bbo 20x2.00 20x2.20
    """)


def test_customer_first_even_with_book_match_off():
    table = """
        sell c1 1 2.20
        buy b1 5 2.20               => b1 accepted: (D); queued b1; bbo 5x2.20 21x2.20
        SPEC quote 20x2.00 20x2.20  => ack; trade 1@2.20 book_match; c1 -1; b1 +1;
                                       trade 4@2.20 book_sweep; b1 +4; SPEC -4; bbo 20x2.00 16x2.20
    """
    play(OPEN + table, book_match=False)


def test_handling_told():
    venue = play(f"""{OPEN}
        buy b1 25 mkt  => b1 accepted; trade 20@2.20 auto_x; SPEC -20; b1 +20;
                          b1 restated: 1080(c)(iv)(E) manually; queued b1: (E); bbo 20x2.00 -
        buy b2 5 2.01  => b2 accepted: 1080(c)(iv)(F) manually; queued b2: (F)
    """)
    assert [venue.order(name).conditions for name in ("b1", "b2")] == ["E", "F"]


@pytest.mark.parametrize(("away", "side"), [("10x2.25 10x2.40", "buy"), ("10x1.80 10x1.95", "sell")])
def test_condition_a_across_an_away_market(away, side):
    play(f"{OPEN} away CBOE {away} \n {side} o1 5 mkt => o1 accepted: (A) manually; queued o1")


def test_condition_a_in_our_own_market():
    play(f"""{OPEN}
        switch book_sweep off
        sell s1 5 2.05
        SQT1 quote 10x2.10 10x2.30  => ack; bbo 10x2.10 5x2.05
        buy b1 2 2.05               => b1 accepted: (A) manually; queued b1
    """)


def test_condition_a_is_not_a_locked_market():
    play(f"""{OPEN}
        away CBOE 10x2.20 10x2.40
        buy b1 5 mkt  => b1 accepted; trade 5@2.20 auto_x; SPEC -5; b1 +5; bbo 20x2.00 15x2.20
    """)


def test_condition_b():
    venue = play(f"""{QUOTE}
        buy b1 5 2.05  => b1 accepted: 1080(c)(iv)(B); shown b1 5
        print          => rotation; opened; bbo 5x2.05 20x2.20
    """)
    assert venue.order("b1").conditions == "B"


def test_condition_c():
    play("""
        print
        buy b1 5 2.05               => b1 accepted: 1080(c)(iv)(C); shown b1 5
        SPEC quote 20x2.00 20x2.20  => ack; opened; bbo 5x2.05 20x2.20
    """)


def test_condition_d():
    table = """
        buy b1 5 2.20   => b1 accepted; trade 5@2.20 auto_x; SPEC -5; b1 +5; bbo 20x2.00 15x2.20
        sell s1 5 2.20
        buy b2 5 2.20   => b2 accepted: (D) manually; queued b2; bbo 5x2.20 20x2.20
    """
    play(OPEN + table, book_match=False)


def test_condition_e():
    play(f"""{OFF_NBBO}
        buy c1 5 2.15       => c1 accepted: 1080(c)(iv)(E) exposed; exposed c1 5
        buy d1 5 2.20 bd    => d1 accepted; d1 cancelled 5: (E) 1080(c)(vi)(B)
        ROT1 buy r1 5 2.15  => r1 accepted; r1 cancelled 5: (E) 1080(c)(vi)(B)
        buy m1 5 mkt        => m1 accepted: (E) manually; queued m1
        buy m2 5 mkt bd     => m2 accepted: (E) manually; queued m2
        buy d2 5 2.10 bd    => d2 accepted; bbo 5x2.10 20x2.20
    """)


def test_condition_e_with_nothing_offered():
    play(f"{OPEN} SPEC quote 20x2.00 - \n buy b1 5 mkt => b1 accepted: (E) manually; queued b1")


@pytest.mark.parametrize("limit", ["1.01", "2.21", "2.97", "3.05"])
def test_condition_f(limit):
    play(f"""{OPEN}
        buy b1 5 {limit}  => b1 accepted: (F) manually; queued b1
        sell s1 5 mkt     => s1 accepted; trade 5@2.00 auto_x; SPEC +5; s1 -5; bbo 15x2.00 20x2.20
        execute b1 with ROT1  => trade 5@{limit} manual; b1 +5; ROT1 -5; ok
    """)


@pytest.mark.parametrize("limit", ["2.95", "3.00", "3.10"])
def test_condition_f_is_not_a_price_on_the_increment(limit):
    play(f"{OPEN} sell s1 5 {limit} => s1 accepted")


def test_condition_g():
    play("""
        SPEC quote 10x0.00 10x0.10
        print
        sell s1 5 mkt              => s1 accepted; s1 restated: 1080(c)(iv)(G) 0.05; bbo - 5x0.05
        sell s2 5 0.05
        sell s3 5 mkt
        SPEC quote 12x0.05 9x0.15  => ack; trade 5@0.05 book_sweep; s1 -5; SPEC +5;
                                      trade 5@0.05 book_sweep; s2 -5; SPEC +5;
                                      trade 2@0.05 book_sweep; s3 -2; SPEC +2; bbo - 3x0.05
    """)


def test_condition_g_then_goes_as_any_limit_order():
    play("""
        SPEC quote 10x0.05 10x0.15
        print
        away CBOE 10x0.05 -
        sell s1 15 mkt  => s1 accepted; trade 10@0.05 auto_x; SPEC +10; s1 -10; s1 restated: (G) 0.05;
                           s1 restated: (E) exposed; exposed s1 5; bbo - 10x0.15
    """)


def test_condition_h():
    table = """
        buy b1 5 2.05   => b1 accepted; bbo 5x2.05 20x2.20
        buy b2 5 mkt    => b2 accepted: (H) manually; queued b2
    """
    play(OPEN + table, auto_x=False)


def test_several_conditions():
    table = """
        sell s1 5 2.20
        away CBOE 10x1.80 10x1.95
        buy b1 5 mkt   => b1 accepted: (A) (D) (E) (H) manually; queued b1
        buy b2 5 2.21  => b2 accepted: (F); queued b2
        away CBOE - 10x2.15
        cancel s1
        buy b3 5 2.15  => b3 accepted: (E) (H) exposed; exposed b3 5
    """
    venue = play(OPEN + table, auto_x=False, book_match=False)
    assert [venue.order(name).conditions for name in ("b1", "b2", "b3")] == ["ADEH", "F", "EH"]
