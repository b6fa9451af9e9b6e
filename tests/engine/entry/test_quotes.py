import pytest

from tests.engine.harness import OPEN, play

LOCKED = OPEN + "SQT1 quote 8x2.25 8x2.40 \n"


@pytest.mark.parametrize(
    ("member", "settings", "answer"),
    [
        ("SQT1", {}, "ack"),
        ("RSQT", {}, "ack"),
        ("ROT1", {}, "ack 0=not_allowed"),
        ("ROT1", {"hundred": "ROT1"}, "ack"),
        ("STRANGER", {}, "ack 0=not_allowed"),
        ("SPEC2", {}, "ack 0=not_allowed"),
        ("SPEC", {"streaming": False}, "ack"),
        ("SQT1", {"streaming": False}, "ack 0=not_allowed"),
    ],
)
def test_who_quotes(member, settings, answer):
    play(f"{member} quote 5x2.00 5x2.20 => {answer}", **settings)


def test_quote_entry():
    play(f"""{OPEN}
        SPEC quote 5x2.05 6x2.15  => ack; bbo 5x2.05 6x2.15
        SPEC quote 5x2.15 6x2.15  => ack 0=inverted
        SPEC quote 5x2.01 6x2.15 / 5x2.00 6x3.05 / 5x2.00 6x2.20 in NOPE / 7x2.00 - =>
            ack 0=bad_price 1=bad_price 2=unknown_series; bbo 7x2.00 -
        SPEC quote 5x0.00 6x0.10  => ack; bbo - 6x0.10
        SPEC unquote XYZ          => SPEC unquoted C; ok; bbo - -
        SPEC unquote NOPE         => refused unknown_series
    """)


def test_quote_entry_limits():
    table = """
        SPEC quote 101x2.00 5x2.20 / 5x2.00 5x20000  => ack 0=over_limit 1=bad_price
        SPEC quote - - / - - / - -                   => refused over_limit: 3 entries
    """
    play(OPEN + table, limits={"order_size": 100, "quote_entries": 2})


def test_exhausted_quote():
    play(f"""{OPEN}
        SQT1 quote 5x1.90 5x2.30
        buy b1 20 mkt  => b1 accepted; trade 20@2.20 auto_x; SPEC -20; b1 +20; bbo 20x2.00 5x2.30
        buy b2 5 mkt   => b2 accepted; trade 5@2.30 auto_x; SQT1 -5; b2 +5;
                          SPEC restored sell 1@2.20; bbo 20x2.00 1x2.20
        buy b3 1 mkt   => b3 accepted; trade 1@2.20 auto_x; SPEC -1; b3 +1; SPEC restored sell 1@2.20
    """)


def test_exhausted_quote_comes_back_past_an_all_or_none_order_that_it_cannot_fill():
    play(f"""{OPEN}
        buy a1 100 2.20 aon
        buy b1 20 mkt  => b1 accepted; trade 20@2.20 auto_x; SPEC -20; b1 +20;
                          SPEC restored sell 1@2.20; bbo 20x2.00 1x2.20
    """)


@pytest.mark.parametrize(
    ("limit", "rest"),
    [("2.20", "bbo 5x2.20 -"), ("mkt", "b1 restated: (E); queued b1; bbo 20x2.00 -")],
)
def test_exhausted_quote_waits_for_the_order_that_it_would_meet(limit, rest):
    play(f"""{OPEN}
        buy b1 25 {limit}  => b1 accepted; trade 20@2.20 auto_x; SPEC -20; b1 +20; {rest}
        cancel b1          => b1 cancelled 5; SPEC restored sell 1@2.20; bbo 20x2.00 1x2.20
    """)


@pytest.mark.parametrize("withdrawal", ["SPEC unquote", "SPEC quote - -", "SPEC logoff"])
def test_exhausted_quote_is_not_one_that_was_cancelled(withdrawal):
    play(f"{OPEN} buy b1 25 2.20 \n {withdrawal} \n cancel b1 => b1 cancelled 5; bbo - -")


def test_exhausted_quote_stays_empty_in_a_non_streaming_option():
    table = "buy b1 20 mkt => b1 accepted; trade 20@2.20 auto_x; SPEC -20; b1 +20; bbo 20x2.00 -"
    play(OPEN + table, streaming=False)


def test_quote_lock():
    play(f"""{OPEN}
        SQT1 quote 8x2.25 8x2.40  => ack; SQT1 repriced buy 2.20; bbo 8x2.20 20x2.20
        sell s1 2 mkt             => s1 accepted; trade 2@2.20 auto_x; SQT1 +2; s1 -2; bbo 6x2.20 20x2.20
        buy b1 3 mkt              => b1 accepted; trade 3@2.20 auto_x; SPEC -3; b1 +3; bbo 6x2.20 17x2.20
        wait 999                  => nothing
        wait 1                    => trade 6@2.20 counting_period; SPEC -6; SQT1 +6; bbo 20x2.00 11x2.20
    """)


def test_quote_lock_that_is_undone_in_time():
    play(f"""{LOCKED}
        wait 999
        SPEC quote 20x2.00 20x2.25  => ack; bbo 8x2.20 20x2.25
        wait 1                      => nothing
    """)


def test_quote_lock_made_again_is_counted_again():
    play(f"""{LOCKED}
        wait 600
        SPEC quote 20x2.00 20x2.25
        SPEC quote 20x2.00 20x2.20
        wait 999  => nothing
        wait 1    => trade 8@2.20 counting_period; SQT1 +8; SPEC -8; bbo 20x2.00 12x2.20
    """)


def test_disconnect():
    play(f"""{OPEN}
        BRK logon
        BRK2 logon
        BRK buy b1 5 1.90
        BRK2 buy b2 5 1.95
        SPEC sell s1 5 2.30
        SPEC logoff  => SPEC unquoted C; bbo 5x1.95 5x2.30
        BRK logoff   => nothing
        BRK2 logoff  => b2 cancelled 5: disconnect; bbo 5x1.90 5x2.30
    """)


def test_disconnect_of_everyone_at_a_restart():
    play(f"{OPEN} buy b1 5 1.90 \n restart => SPEC unquoted C: restarted; bbo 5x1.90 -")


@pytest.mark.parametrize("revision", ["SQT1 quote 5x4.00 5x4.20", "SQT1 quote 5x1.90 -", "SQT1 logoff"])
def test_exhausted_quote_never_comes_back_after_a_revision(revision):
    venue = play(f"{OPEN} SQT1 quote 5x1.90 5x2.30 \n buy b1 20 mkt \n {revision} \n SQT1 unquote")
    assert venue.market.series[venue.order("b1").series].disseminated == (20_000, 20, 0, 0)


def test_exhausted_quote_comes_back_after_a_revision_of_the_other_side():
    play(f"""{OPEN}
        buy b1 25 2.20
        SQT1 quote 5x1.90 -
        cancel b1  => b1 cancelled 5; SPEC restored sell 1@2.20; bbo 20x2.00 1x2.20
    """)


def test_exhausted_quote_that_stands_restored_is_not_restored_again_after_a_revision():
    play(f"""{OPEN}
        buy b1 20 mkt
        SQT1 quote 5x1.90 1x2.30
        buy b2 2 mkt  => b2 accepted; trade 1@2.20 auto_x; SPEC -1; b2 +1;
                         trade 1@2.30 auto_x; SQT1 -1; b2 +1; bbo 20x2.00 -
    """)


def test_exhausted_quote_does_not_lock_an_away_quote():
    play(f"""{OPEN}
        away CBOE 5x2.20 -
        buy b1 20 mkt  => b1 accepted; trade 20@2.20 auto_x; SPEC -20; b1 +20; bbo 20x2.00 -
    """)
