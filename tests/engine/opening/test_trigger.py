from tests.engine.harness import HALT, OPEN, QUOTE, REOPEN, play

INDEX = {"components": {"AAA": 49, "BBB": 1, "CCC": 49, "DDD": 1}}


def test_trigger():
    play("""
        SPEC quote 20x2.00 20x2.20  => ack
        wait 3600000                => nothing
        print NOPE                  => refused unknown_series: NOPE
        print                       => rotation: 1017(b); opened; bbo 20x2.00 20x2.20
        print                       => nothing
    """)


def test_trigger_is_the_options_own_underlying():
    table = """
        print ABC    => ABC rotation; ABC shut quotes
        print XYZ    => refused unknown_series
        print STOCK  => rotation; opened; bbo 20x2.00 20x2.20
    """
    play(QUOTE + table, abc=True, underlying="STOCK")


def test_scheduled_open():
    play("""
        close
        next-day 09-16 3600000
        SPEC quote 20x2.00 20x2.20
        OFF1 vote force_open XYZ  => refused not_allowed: scheduled open
        print                     => nothing
        wait 3599999              => nothing
        wait 1                    => rotation; opened; bbo 20x2.00 20x2.20
    """)


def test_scheduled_open_still_needs_the_trigger():
    table = """
        close
        next-day 09-16 3600000
        print AAA
        print CCC
        engage XYZ    => refused not_allowed: pre-opening
        wait 3600000  => nothing
        engage XYZ    => rotation; ok; shut quotes
    """
    play(table, **INDEX)


def test_late_specialist():
    play("""
        SQT1 quote 10x2.00 10x2.20
        print       => rotation; opened; bbo 10x2.00 10x2.20
        wait 59999  => nothing
        wait 1      => alert: 1017(b) SPEC
        wait 600000 => nothing
    """)


def test_late_specialist_just_in_time():
    play("""
        print
        wait 59999
        SPEC quote 20x2.00 20x2.20
        wait 1  => nothing
    """)


def test_late_specialist_in_one_series_of_two():
    play(OPEN + "wait 60000 => alert: SPEC XYZ051022P00050000", series="C P")


def test_late_specialist_is_not_one_whose_quote_has_traded():
    play(OPEN + "buy b1 25 2.20 \n wait 60000 => nothing")


def test_late_specialist_alerts_once_after_an_immediate_reopening():
    play("print\n" + HALT + REOPEN + "wait 60000 => alert: 1017(b)")


def test_late_specialist_clock_restarts_with_a_reopening():
    play("print \n wait 10000 \n" + HALT + REOPEN + "wait 59999 => nothing \n wait 1 => alert: 1017(b)")


def test_index_open():
    table = """
        print AAA  => nothing
        print AAA  => nothing
        print BBB  => nothing
        print CCC  => nothing
        print XYZ  => nothing
        print DDD  => rotation; opened; bbo 20x2.00 20x2.20
    """
    play(QUOTE + table, **INDEX)


def test_index_engage():
    table = """
        print AAA
        engage XYZ  => refused not_allowed: 1047A 49% 50%
        print BBB   => nothing
        engage XYZ  => rotation: 1047A; ok; opened; bbo 20x2.00 20x2.20
        engage XYZ  => refused too_late
        print CCC   => nothing
        print DDD   => nothing
    """
    play(QUOTE + table, **INDEX)


def test_index_engage_is_for_an_index_only():
    play("engage XYZ => refused not_allowed: not an index")
