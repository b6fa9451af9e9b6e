from tests.engine.harness import HALT, OFF_NBBO, OPEN, QUOTE, REOPEN, play

DELAY = HALT.replace("halt", "delay")


def test_official_halt():
    play(f"""{OPEN}
        buy b1 5 2.05
        OFF1 vote halt XYZ  => ok: 1 of 2
        OFF1 vote halt XYZ  => refused duplicate
        OFF2 vote halt XYZ  => ok: 2 of 2 yet to concur
        OFF3 vote halt XYZ  => ok: yet to concur
        SURV vote halt XYZ  => SPEC unquoted C; halted: 1047(c); bbo - -; shown b1 5; ok
        OFF1 vote halt XYZ  => refused not_allowed: already halted
        sell s1 5 2.05      => s1 accepted: (B); shown s1 5
        {QUOTE}
        print               => nothing
    """)


def test_official_halt_of_one_series():
    table = """
        SPEC quote 20x2.00 20x2.20 in P
        SURV vote halt P  => ok: 0 of 2 concurs
        OFF1 vote halt P  => ok: 1 of 2
        OFF2 vote halt P  => SPEC unquoted P; P halted; P bbo - -; ok
        buy b1 1 mkt      => b1 accepted; trade 1@2.20 auto_x; SPEC -1; b1 +1; bbo 20x2.00 19x2.20
    """
    play(OPEN + table, series="C P")


def test_official_halt_takes_back_exposed_and_manual_orders():
    venue = play(f"""{OFF_NBBO}
        buy e1 5 2.15
        buy m1 5 mkt
        OFF1 vote halt XYZ
        OFF2 vote halt XYZ
        SURV vote halt XYZ  => SPEC unquoted C; exposed e1 gone; e1 restated: 1047(c) waits;
                               m1 restated: 1047(c) waits; halted; bbo - -; shown e1 5; shown m1 5; ok
        wait 3000           => nothing
    """)
    assert not venue.market.options["XYZ"].manual


def test_official_halt_ends_at_the_close():
    play(f"{OPEN}{HALT} close \n next-day 09-16 \n {QUOTE} print => rotation; opened; bbo 20x2.00 20x2.20")


def test_delay():
    play(f"""{QUOTE}
        OFF1 vote delay XYZ
        OFF2 vote delay XYZ
        SURV vote delay XYZ   => halted: 1047(c) delayed; ok
        print                 => nothing
        wait 120000           => nothing
        OFF1 vote reopen XYZ
        OFF2 vote reopen XYZ
        SURV vote reopen XYZ  => rotation; ok; opened; bbo 20x2.00 20x2.20
        OFF1 vote delay XYZ   => refused not_allowed: not waiting to open
    """)


def test_delay_stops_the_notices():
    play(f"{QUOTE} buy b1 30 mkt \n print \n {DELAY} wait 5000 => nothing")


def test_delay_lifted_before_the_trigger():
    play(f"""{QUOTE}{DELAY}
        OFF1 vote reopen XYZ
        OFF2 vote reopen XYZ
        SURV vote reopen XYZ  => pre_opening; ok
        print                 => rotation; opened; bbo 20x2.00 20x2.20
    """)


def test_reopen_near_the_last_trade():
    play(f"""{OPEN}
        OFF1 vote reopen XYZ        => refused not_allowed: has not been
        buy b0 1 mkt
        {HALT}
        buy b1 10 2.25
        sell s1 10 2.00
        OFF1 vote reopen XYZ
        OFF2 vote reopen XYZ
        SURV vote reopen XYZ        => rotation: 1047(c) reopened; ok; shut quotes
        SPEC quote 10x1.90 10x2.30  => ack; trade 10@2.20 opening; b1 +10; s1 -10; opened 10@2.20 by close;
                                       bbo 10x1.90 10x2.30
    """)


def test_force_open():
    play(f"""{QUOTE}
        OFF1 vote force_open XYZ
        OFF2 vote force_open XYZ
        SURV vote force_open XYZ  => rotation: 1047(c); ok; opened; bbo 20x2.00 20x2.20
        print                     => nothing
        OFF1 vote force_open XYZ  => refused not_allowed
    """)


def test_underlying_halt():
    play(f"""{OPEN}
        stock XYZ resumed  => nothing
        stock XYZ halted   => SPEC unquoted C; halted: 1047; bbo - -
        {QUOTE}
        stock XYZ halted   => nothing
        print              => nothing
        stock XYZ resumed  => pre_opening: 1047 resumed
        print              => rotation; opened; bbo 20x2.00 20x2.20
    """)


def test_underlying_halt_and_the_officials_halt_are_lifted_separately():
    play(f"""{OPEN}{HALT}
        stock XYZ halted
        stock XYZ resumed     => nothing
        print                 => nothing
        stock XYZ halted
        OFF1 vote reopen XYZ
        OFF2 vote reopen XYZ
        SURV vote reopen XYZ  => ok: still halted
        stock XYZ resumed     => pre_opening
        print                 => rotation; shut quotes
        {HALT}{REOPEN}
        {QUOTE.strip()}       => ack; opened; bbo 20x2.00 20x2.20
    """)


def test_underlying_halt_of_an_index_remembers_its_components():
    table = """
        print AAA
        stock XYZ halted   => halted
        print BBB          => nothing
        stock XYZ resumed  => pre_opening
        print AAA          => rotation; shut quotes
    """
    play(table, components={"AAA": 1, "BBB": 1})


def test_component_halt():
    table = """
        print AAA
        stock AAA halted   => nothing
        print BBB          => nothing
        stock AAA resumed  => nothing
        print AAA          => rotation; opened; bbo 20x2.00 20x2.20
        stock AAA halted   => nothing
    """
    play(QUOTE + table, components={"AAA": 1, "BBB": 1})
