from tests.engine.harness import HALT, OFF_NBBO, OPEN, play

OFF = OPEN + "switch auto_x off \n"
PENDING = OFF_NBBO + "buy m1 5 mkt \n buy m2 5 mkt \n"


def test_manual_display():
    venue = play(f"""{OFF}
        buy b1 10 2.25                => b1 accepted: (H); queued b1; bbo 10x2.25 20x2.20
        execute b1 4 @2.20 with SPEC  => trade 4@2.20 manual; b1 +4; SPEC -4; ok; bbo 6x2.25 20x2.20
    """)
    assert list(venue.market.options["XYZ"].manual) == [venue.order("b1").id]
    venue.play("""
        switch auto_x on  => auto_x on; trade 6@2.20 book_sweep; b1 +6; SPEC -6; ok; bbo 20x2.00 14x2.20
    """)
    assert not venue.market.options["XYZ"].manual


def test_manual_execution_against_the_crowd():
    play(f"""{OPEN}
        buy b1 10 2.05
        execute b1 3 with ROT1         => trade 3@2.05 manual; b1 +3; ROT1 -3; ok; bbo 7x2.05 20x2.20
        execute b1 @2.10 with ROT1     => refused bad_price: limit
        execute b1 8 with ROT1         => refused bad_size: 7 open
        execute b1 0 with ROT1         => refused bad_size
        execute b1 @0 with ROT1        => refused bad_price
        execute b1 @2 @2.05 with ROT1  => refused bad_price: one price
        execute b1 with BRK2           => refused not_allowed: BRK2
        execute b1 with STRANGER       => refused not_allowed: STRANGER
        execute b1 with NOBODY         => refused not_allowed: NOBODY
        execute 99 with ROT1           => refused unknown_order
        execute b1 @2.00 with FLOOR    => trade 7@2.00 manual; b1 +7; FLOOR -7; ok; bbo 20x2.00 20x2.20
        execute b1 with ROT1           => refused too_late: filled
    """)


def test_manual_execution_against_an_order():
    table = """
        sell s1 4 2.15
        sell s2 4 2.15 in P
        buy b2 4 2.00
        buy b1 10 mkt
        execute b1 with ROT1      => refused bad_price: one price
        execute b1 with b2        => refused other: sell
        execute b1 with s2        => refused other: sell
        execute b1 @2.10 with s1  => refused bad_price: limit
        execute b2 with s1        => refused bad_price: limit
        execute b1 with s1        => trade 4@2.15 manual; b1 +4; s1 -4; ok; bbo 24x2.00 20x2.20
    """
    play(OFF + table, series="C P")


def test_manual_execution_through_an_away_market():
    play(f"""{PENDING}
        execute m1 @2.15 with SPEC  => trade 5@2.15 manual; m1 +5; SPEC -5; ok
        execute m2 @2.20 with SPEC  => alert: away market; trade 5@2.20 manual; m2 +5; SPEC -5; ok
    """)


def test_manual_execution_needs_an_order_that_is_here_and_live():
    play(f"""{OFF_NBBO}
        buy t1 5 2.50 stop=2.50
        buy c1 5 2.20 moc
        buy a1 5 2.05 aon
        buy r1 5 2.15
        wait 3000
        execute t1 with ROT1    => refused not_allowed: elected
        execute c1 with ROT1    => refused not_allowed: close
        execute r1 with ROT1    => refused not_allowed: routed
        execute a1 4 with ROT1  => refused bad_size: all-or-none
        {HALT}
        execute a1 with ROT1    => refused not_allowed: not open
    """)


def test_manual_cancel():
    play(f"""{PENDING}
        buy b1 5 2.00
        pull b1  => refused not_allowed: manual queue
        pull m1  => m1 cancelled 5: specialist; ok
        pull m1  => refused too_late
        pull 99  => refused unknown_order
    """)


def test_pending_market():
    play(f"""{PENDING}
        execute m1 2 @2.15 with SPEC
        away CBOE - 10x2.10  => nothing
        away CBOE - 10x2.20  => trade 3@2.20 pending_market; SPEC -3; m1 +3;
                                trade 5@2.20 pending_market; SPEC -5; m2 +5; bbo 20x2.00 12x2.20
    """)


def test_pending_market_waits_while_the_market_is_crossed():
    play(f"""{PENDING}
        away CBOE 10x2.25 10x2.40  => nothing
        cancel m2
        away CBOE 10x2.20 10x2.40  => trade 5@2.20 pending_market; SPEC -5; m1 +5; bbo 20x2.00 15x2.20
    """)


def test_pending_market_waits_for_book_match():
    table = """
        sell s1 5 2.15
        buy m1 5 mkt
        away CBOE - 10x2.30     => nothing
        switch book_match on    => book_match on; ok; trade 5@2.15 pending_market; s1 -5; m1 +5;
                                   bbo 20x2.00 20x2.20
    """
    play(OPEN + table, book_match=False)


def test_pending_market_incoming():
    play(f"""{PENDING}
        sell s1 2 2.20             => s1 accepted; bbo 20x2.00 22x2.20
        sell s2 2 2.15             => s2 accepted; trade 2@2.15 pending_market; m1 +2; s2 -2
        SQT1 quote 9x1.90 9x2.10   => ack; trade 3@2.10 pending_market; m1 +3; SQT1 -3;
                                      trade 5@2.10 pending_market; m2 +5; SQT1 -5; bbo 20x2.00 1x2.10
    """)


def test_pending_market_incoming_while_disengaged():
    play(f"""{OFF}
        buy m1 5 mkt
        away CBOE - 10x2.30  => nothing
        sell m2 5 mkt        => m2 accepted: (H); queued m2
        sell s1 2 2.20       => s1 accepted; trade 2@2.20 pending_market; m1 +2; s1 -2
    """)


def test_pending_market_incoming_is_never_another_market_order():
    play(f"{PENDING} sell s1 5 mkt => s1 accepted; trade 5@2.00 auto_x; SPEC +5; s1 -5; bbo 15x2.00 20x2.20")
