from tests.engine.harness import HALT, QUOTE, REOPEN, play

IMBALANCE = QUOTE + "buy b1 30 mkt \n print \n"
OPENED = IMBALANCE + "open 2.30 \n"


def test_manual_opening_authorised_without_quotes():
    play("""
        buy b1 5 mkt
        sell s1 5 2.10
        OFF1 approve  => refused not_allowed: no manual opening
        open 2.10     => refused not_allowed: pre-opening
        print
        open 2.10     => refused not_allowed: 1017(f) quotes
        OFF1 approve  => ok: 1 of 2
        OFF1 approve  => refused duplicate: different
        open 2.10     => refused not_allowed: 1017(f)
        OFF2 approve  => ok: 2 of 2
        OFF3 approve  => refused too_late
        open 2.10     => alert: 1017(f) SPEC 2.10; trade 5@2.10 opening; b1 +5; s1 -5;
                         opened 5@2.10 by manual; ok
        open 2.10     => refused not_allowed: open
        wait 300000   => alert: 1017(b)
    """)


def test_manual_opening_authorised_out_of_range():
    play("""
        SPEC quote 1x2.00 1x2.20
        buy b1 11 3.00
        sell s1 10 3.00
        print      => rotation; shut range
        open 2.50  => refused not_allowed: 1017(f) range
        OFF1 approve
        OFF2 approve
        open 3.00  => alert: 1017(f); trade 11@3.00 opening; b1 +11; SPEC -1; s1 -10;
                      opened 11@3.00 by manual; ok;
                      SPEC restored sell 1@2.20; bbo 1x2.00 1x2.20
    """)


def test_manual_opening_authorised_for_one_rotation_only():
    play(f"print \n OFF1 approve \n OFF2 approve \n {HALT}{REOPEN} open 2.10 => refused not_allowed: 1017(f)")


def test_manual_opening_notified_and_approved_in_time():
    play(f"""{OPENED}
        OFF1 approve  => ok: 1 of 2
        wait 299999   => nothing
        OFF2 approve  => ok: 2 of 2
        wait 1        => nothing
    """)


def test_manual_opening_notified_and_not_approved():
    play(f"""{OPENED}
        OFF1 approve
        wait 299999   => nothing
        wait 1        => alert: 1017(g) 1 of 2
        OFF2 approve  => refused not_allowed
    """)


def test_manual_opening_notified_must_be_in_range():
    play(f"{IMBALANCE} open 2.80 => refused not_allowed: 1017(f) range \n open 2.75")


def test_manual_opening_notified_cannot_put_off_its_deadline():
    play(f"""{OPENED}{HALT}
        wait 1000
        buy b2 30 mkt
        {QUOTE}{REOPEN}
        open 2.30    => refused not_allowed: awaits approval
        cancel b2
        wait 298999  => nothing
        wait 1       => alert: 1017(g) 0 of 2
    """)


def test_manual_opening_price():
    play(f"""{IMBALANCE}
        buy b2 4 2.35
        buy b3 3 2.30
        sell s1 2 2.30
        open 2.32  => refused bad_price: 1034
        open 0     => refused bad_price
        open 2.30  => alert: 1017(g) SPEC 2.30; trade 34@2.30 opening; b1 +30; b2 +4; SPEC -20;
                      s1 -2; SPEC -12;
                      opened 34@2.30 by manual; ok: approve; bbo 3x2.30 -
    """)


def test_manual_opening_price_never_has_the_specialist_trade_with_himself():
    play(f"{IMBALANCE} open 1.95 => refused bad_price: own quote")


def test_manual_opening_price_with_nothing_to_trade():
    play("""
        buy b1 5 2.00
        print
        OFF1 approve
        OFF2 approve
        open 2.10  => alert; opened; ok; bbo 5x2.00 -
    """)
