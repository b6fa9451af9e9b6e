import pytest

from tests.engine.harness import HALT, OFF_NBBO, OPEN, QUOTE, play

LEGS = "legs=+1*C,-100*XYZ"

# How an order x to buy 10 gets into each state, and the terms that a replace repeats.
TYPES = {
    "limit": ("buy x 10 {}", "1.90"),
    "good-till-cancelled": ("buy x 10 {}", "1.90 gtc"),
    "undisplayed": ("FLOOR buy x 10 {}", "1.90 hidden"),
    "off the increment": ("buy x 10 {}", "1.91"),
    "all-or-none": ("buy x 10 {}", "1.90 aon"),
    "stop": ("buy x 10 {}", "mkt stop=2.50"),
    "stop-limit": ("buy x 10 {}", "2.60 stop=2.50"),
    "market-on-close": ("buy x 10 {}", "mkt moc"),
    "one-cancels-the-other": ("oco L buy x 10 {} / buy y 10 1.80", "1.90"),
    "package": ("buy x 10 {} " + LEGS, "1.90"),
    "market": ("buy x 10 {}", "mkt"),  # pending once the series is open
}
# What comes before and after the order, and whether participants then see it.
STATES = {
    "pre-opening": (QUOTE, "", True),
    "rotation": ("print", "", True),
    "open": (OFF_NBBO, "", False),
    "halted": (OFF_NBBO, HALT, True),
}


def entered(kind, state):
    (row, terms), (before, after, shown) = TYPES[kind], STATES[state]
    venue = play(f"{before} \n {row.format(terms)} \n {after}")
    return venue, terms, shown and kind not in ("undisplayed", "package")


def each(test):
    return pytest.mark.parametrize("kind", TYPES)(pytest.mark.parametrize("state", STATES)(test))


@each
def test_cancel(kind, state):
    venue, terms, shown = entered(kind, state)
    venue.play(f"""
        cancel x             => {"shown x gone;" * shown} x cancelled 10
        cancel x             => refused too_late: cancelled
        replace x 5 {terms}  => refused too_late
    """)
    series = venue.market.series[venue.order("x").series]
    assert [order.client_id for order in series.bids.orders()] == ["y"] * (kind == "one-cancels-the-other")


@each
def test_replace_with_a_smaller_size(kind, state):
    venue, terms, shown = entered(kind, state)
    place, sequence = venue.order("x").place, venue.order("x").sequence
    venue.play(f"replace x 6 {terms} => {'shown x now 6;' * shown} x replaced 6")
    assert (venue.order("x").place, venue.order("x").sequence) == (place, sequence)


@each
def test_replace_with_a_larger_size(kind, state):
    venue, terms, shown = entered(kind, state)
    place, sequence = venue.order("x").place, venue.order("x").sequence
    waiting = {"pre-opening": "(B)", "rotation": "(C)", "halted": "(B)"}.get(state)
    why = {
        "off the increment": "(F)",
        "all-or-none": waiting or "1066(c)(4)",
        "stop": "1066(c)(1)",
        "stop-limit": "1066(c)(1)",
        "market-on-close": "1066(c)(6)",
        "one-cancels-the-other": waiting or "1066(e)",
        "package": "1066(f)",
        "market": waiting or "(E)",
    }.get(kind, waiting or "")
    queued = why in ("(E)", "(F)", "1066(f)")
    events = (
        f"{'shown x gone;' * shown} x replaced 15: {why} {'; shown x 15' * shown} {'; queued x' * queued}"
    )
    venue.play(f"replace x 15 {terms} => {events}")
    assert venue.order("x").place == place
    assert venue.order("x").sequence > sequence


def test_cancel_and_replace_a_manual_limit_order():
    play(f"""{OPEN}
        switch auto_x off
        buy x 10 2.20
        replace x 6 2.20  => x replaced 6; bbo 6x2.20 20x2.20
        replace x 6 2.25  => x replaced 6: (H); queued x; bbo 6x2.25 20x2.20
        replace x 6 2.10  => x replaced 6; bbo 6x2.10 20x2.20
        pull x            => refused not_allowed: manual queue
        replace x 6 2.20
        cancel x          => x cancelled 6; bbo 20x2.00 20x2.20
    """)


def test_cancel_and_replace_an_elected_stop():
    play(f"""{OPEN}
        buy x 10 2.10 stop=2.00
        replace x 8 2.15 stop=2.00  => x replaced 8; bbo 8x2.15 20x2.20
        replace x 8 2.15 stop=2.50  => x replaced 8: held 2.50; bbo 20x2.00 20x2.20
        replace x 8 2.15            => x replaced 8; bbo 8x2.15 20x2.20
        cancel x                    => x cancelled 8; bbo 20x2.00 20x2.20
    """)


def test_cancel_and_replace_a_converted_order():
    play("""
        SPEC quote - 10x0.20
        print
        sell x 10 mkt
        replace x 8 mkt   => x replaced 8; bbo - 8x0.05
        replace x 9 mkt   => x replaced 9; x restated: (G); bbo - 9x0.05
        replace x 9 0.10  => x replaced 9; bbo - 9x0.10
        cancel x          => x cancelled 9; bbo - 10x0.20
    """)


def test_cancel_after_the_close():
    play(f"""{OPEN}
        buy x 10 1.90 gtc
        close
        replace x 5 1.90 gtc  => refused closed
        cancel x              => x cancelled 10
    """)


def test_cancel_a_filled_order():
    play(f"{OPEN} buy x 1 mkt \n cancel x => refused too_late: filled \n replace x 2 mkt => refused too_late")


PART_FILLED = OPEN + "buy x 10 2.10 \n sell s0 4 2.10 \n"


@pytest.mark.parametrize(
    ("terms", "events"),
    [
        ("7 2.10", "x replaced 3; bbo 3x2.10 20x2.20"),
        ("12 2.05", "x replaced 8; bbo 8x2.05 20x2.20"),
        ("10 mkt", "x replaced 6; trade 6@2.20 auto_x; SPEC -6; x +6; bbo 20x2.00 14x2.20"),
        ("10 2.10 ioc", "x replaced 6; x cancelled 6: immediate-or-cancel; bbo 20x2.00 20x2.20"),
        ("4 2.10", "x replaced 0: 1066(c)(7); bbo 20x2.00 20x2.20"),
        ("3 2.15", "x replaced 0: 1066(c)(7); bbo 20x2.00 20x2.20"),
        ("10 2.10 side=sell", "refused other: side"),
        ("10 2.10 series=P", "refused other: series"),
        ("10 2.10 aon", "refused unsupported: all-or-none"),
        ("0 2.10", "refused bad_size"),
        ("10 -1", "refused bad_price"),
    ],
)
def test_replace(terms, events):
    play(f"{PART_FILLED} replace x {terms} => {events}")


@pytest.mark.parametrize(
    ("replaces", "first"),
    [
        (["9 2.10"], "x"),
        (["10 2.10"], "x"),
        (["11 2.10"], "y"),
        (["10 2.10 gtc"], "y"),
        (["10 2.05", "10 2.10"], "y"),
    ],
)
def test_replace_priority(replaces, first):
    rows = "\n".join(f"replace x {terms}" for terms in replaces)
    left = int(replaces[-1].split()[0]) + 9
    play(f"""{OPEN}
        buy x 10 2.10
        buy y 10 2.10
        {rows}
        sell s1 1 2.10  => s1 accepted; trade 1@2.10 book_match; {first} +1; s1 -1; bbo {left}x2.10 20x2.20
    """)


def test_order_ids():
    play(f"""{OPEN}
        buy x 10 1.90
        replace x 9 1.90 id=x.new
        cancel x was=x        => refused unknown_order: x.new
        cancel x was=nope     => refused unknown_order: nope
        cancel x id=x         => refused duplicate
        BRK2 cancel x         => refused unknown_order
        BRK2 replace x 1 1.90 => refused unknown_order
        cancel x id=x.end     => x cancelled 9
        buy x.end 1 1.90      => refused duplicate
        buy g 1 1.90 gtc
        BRK2 buy g 1 1.90     => g accepted
        close
        next-day 09-16
        buy x 1 1.90          => x accepted: (B); shown x 1
        buy g 1 1.90          => refused duplicate
    """)


@pytest.mark.parametrize(
    ("what", "names"),
    [("", "c1 c2 p1 a1"), ("XYZ", "c1 c2 p1"), ("C", "c1 c2"), ("C sell", "c2"), ("buy", "c1 p1 a1")],
)
def test_mass_cancel(what, names):
    events = "; ".join(f"shown {name} gone; {name} cancelled 1: mass cancel" for name in names.split())
    table = f"""
        buy c1 1 1.90
        sell c2 1 2.30
        buy p1 1 1.90 in P
        buy a1 1 1.90 in ABC
        BRK2 buy other 1 1.90
        mass-cancel NOPE    => refused unknown_series
        mass-cancel {what}  => ok: {len(names.split())}; {events}
    """
    play(table, series="C P", abc=True)


def test_replace_keeps_the_echo_unless_it_brings_its_own():
    venue = play("buy x 5 2.00 echo=first \n replace x 4 2.00")
    assert venue.order("x").echo == "first"
    assert venue.play("replace x 3 2.00 echo=second").order("x").echo == "second"
