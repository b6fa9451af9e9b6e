import csv
import io
from collections import Counter
from datetime import date
from decimal import Decimal
from itertools import pairwise
from pathlib import Path

import pytest
from msgspec.structs import astuple

from autox.cli.report import report
from autox.statement.day import Day
from engine.model.commands import Bust, Close, Correct, NewOrder
from engine.model.settings import QuoteProtection
from tests.autox.statement.days import Journal, standing_fills, sums
from tests.engine.script import SERIES, START
from tests.simulation import run

CALL = SERIES["C"]
OPEN = "configure\nSPEC quote 20x2.00 20x2.20\nprint\n"


def statement(journal, member, day=None):
    return Day(journal.data, day).catch_up().statement(member)


@pytest.mark.parametrize("seed", range(1, 3))
def test_random_days_add_up_to_what_each_member_was_sent(tmp_path, seed):
    commands, journal = [], Journal(tmp_path)
    list(run.play(seed, 900, commands, [], twinned=False))
    for command in [*commands, Close(time=commands[-1].time)]:
        if isinstance(command, Close):
            for number, fill in enumerate(journal.sequencer.market.ledger.fills[::5]):
                exec_id, time = str(fill.report_id), command.time
                journal.run(
                    Correct("", exec_id, 12_300, time=time) if number % 2 else Bust("", exec_id, time=time)
                )
        journal.run(command)
    assert any(one[150] == "H" for day in journal.sent.values() for his in day.values() for one in his)
    for day, sent in journal.sent.items():
        told = Day(tmp_path, day).catch_up().statements()
        for member, reports in sent.items():
            one = told.members.get(member)
            figures = (one.positions, Decimal(one.cash), one.volume) if one else sums([])
            assert figures == sums(standing_fills(reports).values()), (day, member)
        everyone, positions = [*told.members.values(), *told.away.values()], Counter()
        for one in everyone:
            positions.update(one.positions)
        assert not any(positions.values())
        assert sum(Decimal(one.cash) for one in everyone) == sum(Decimal(one.profit) for one in everyone) == 0


def test_profit_is_at_the_middle_of_the_nbbo_or_else_the_last_or_closing_price(tmp_path):
    journal = Journal(tmp_path).play(OPEN + "buy b 5 mkt")
    for change, mark, profit in [
        ("wait 1", "2.10", "-50.00"),
        ("away CBOE 5x2.15 5x2.40", "2.175", "-12.50"),
        ("away CBOE - -\nSPEC unquote", "2.20", "0.00"),
        ("correct b 2.15\nSPEC quote 1x1.00 1x1.10", "1.05", "-550.00"),
        ("away CBOE 5x1.00 5x1.10\nclose", "2.15", "0.00"),
    ]:
        one = statement(journal.play(change), "BRK")
        assert (one.positions, one.marks, one.profit) == ({CALL: 5}, {CALL: mark}, profit), change
    assert [(point.contracts, point.profit) for point in one.curve[:3]] == [(5, "-50.00")] * 2 + [
        (5, "-12.50")
    ]


def test_a_day_starts_flat_and_an_earlier_one_can_be_asked_for(tmp_path):
    journal = Journal(tmp_path).play(OPEN + "buy b 5 mkt\nwait 10\nclose\nnext-day 09-19\nbuy c 0 mkt")
    first, second = statement(journal, "BRK", date(2005, 9, 15)), statement(journal, "BRK")
    assert (first.cash, first.refusals, first.marks) == ("-1100.00", {}, {CALL: "2.20"})
    assert (second.day, second.cash, second.refusals) == (date(2005, 9, 19), "0.00", {"bad_size": 1})
    assert statement(journal, "SPEC", date(2005, 9, 15)).quoting == {"XYZ": 100}
    for day, cause in (
        (14, "its first is 2005-09-15"),
        (16, "before it is 2005-09-15"),
        (20, "is 2005-09-19"),
    ):
        with pytest.raises(ValueError, match=cause):
            statement(journal, "BRK", date(2005, 9, day))
    with pytest.raises(ValueError, match="no member SPEK; did you mean SPEC"):
        statement(journal, "SPEK")


def test_the_time_quoted_goes_on_after_a_refused_close(tmp_path):
    journal = Journal(tmp_path).play(OPEN + "wait 1000\nBRK close\nSPEC quote - -\nwait 3000")
    assert not journal.sequencer.market.closed
    assert statement(journal, "SPEC").quoting == {"XYZ": 25}  # one second of four


def test_a_journal_that_begins_during_the_day_still_has_all_its_fills(tmp_path):
    journal = Journal(tmp_path, series="C P").play(
        OPEN
        + """SPEC quote 20x1.50 20x1.70 in P
        buy b 5 mkt
        sell c 2 mkt
        buy p 3 0.50 legs=+1*C,-1*P
        execute p @2.10 @1.60 with ROT1
        linkage fill
        away CBOE - 10x2.15
        buy r 4 2.15
        wait 3000
        bust c"""
    )
    journal.sequencer.snapshot()
    whole = Day(tmp_path).catch_up()
    journal.play("correct b 2.15\nbust r\nbuy d 4 2.15\nwait 3000")
    (tmp_path / "journal" / "000000000001.journal").rename(tmp_path / "moved")
    late = Day(tmp_path).catch_up()
    for name in ("BRK", "SPEC", "ROT1", "CBOE"):
        one, other = (day.catch_up().statement(name) for day in (whole, late))
        assert astuple(one)[:8] == astuple(other)[:8] and one.quoting == other.quoting
    assert late.statement("BRK").positions == {CALL: 12, SERIES["P"]: -3}
    assert late.statement("CBOE").positions == {CALL: -4}
    assert "begins during the day" in other.note and not one.note


def test_answers_and_protection_trips(tmp_path):
    journal = Journal(tmp_path, SQT1={"quote_protection": QuoteProtection(period_ms=1000, contracts=5)}).play(
        """configure
        SPEC quote 20x2.00 20x2.20
        buy m 30 mkt
        print
        wait 100
        SQT2 quote 5x1.90 -
        RSQT quote 5x1.90 5x2.21
        wait 150
        SQT2 quote 5x1.90 2x2.20
        wait 4750
        wait 1000
        SQT1 quote 5x1.90 8x2.20
        SPEC quote 20x2.00 20x2.30
        LINK logon
        away CBOE - 10x2.15
        buy e 4 2.15
        wait 40
        SQT2 quote 5x1.90 5x2.25
        wait 30
        RSQT quote 5x1.90 5x2.15
        buy f 9 2.15
        wait 3000
        SQT2 quote 5x1.90 5x2.15"""
    )
    told = Day(tmp_path).catch_up().statements().members
    assert {name: (astuple(one.imbalances), astuple(one.exposures)) for name, one in told.items()} == {
        "BRK": ((0, 0, None, None), (0, 0, None, None)),
        "SPEC": ((1, 0, None, None), (2, 0, None, None)),
        "SQT1": ((1, 1, 6000, 6000), (2, 0, None, None)),
        "SQT2": ((1, 1, 250, 250), (2, 0, None, None)),
        "RSQT": ((1, 0, None, None), (2, 1, 70, 70)),
    }
    assert statement(journal, "SQT1").protection_trips == {"XYZ": 1}
    assert told["RSQT"].refusals == {"bad_price": 1}


def test_the_curve_of_a_long_day_is_bounded_and_spans_it(tmp_path):
    journal = Journal(tmp_path).play("configure\nSPEC quote 5000x2.00 5000x2.20\nprint")
    for number in range(1000):
        journal.run(NewOrder("BRK", str(number), CALL, "buy", 1, time=START + number))
    curve = statement(journal, "BRK").curve
    assert 200 <= len(curve) <= 400 and max(b.time - a.time for a, b in pairwise(curve)) <= 8
    assert [astuple(curve[0]), astuple(curve[-1])] == [(START, 1, "-10.00"), (START + 999, 1000, "-10000.00")]


def test_a_members_text_stays_text(tmp_path, capsys):
    journal = Journal(tmp_path).play(OPEN)
    for name in ("=1+1", "007"):
        journal.run(NewOrder(name, "a", CALL, "buy", 1, time=START))
        journal.run(NewOrder(name, "b", 'x;=A1,"\x1b[2J\n@b', "buy", 1, time=START))
    report(data=tmp_path, csv=True)
    rows = list(csv.DictReader(io.StringIO(capsys.readouterr().out)))
    assert {row["member"] for row in rows if row["value"] == "-220.00"} == {"'=1+1", "'007"}
    assert {row["text"] for row in rows} == {"", "unknown series x;'=A1,\"\\x1b[2J\\n@b"}
    report("=1+1", data=tmp_path)
    assert "\\x1b[2J\\n@b\n" in capsys.readouterr().out


@pytest.mark.parametrize("version", ["1", "1-other-rules", "2", "2-other-rules", "3"])
def test_a_stored_folder_has_a_statement(version):
    data = Path(__file__).parents[2] / "recovery" / "stored" / f"version-{version}" / "data"
    told = Day(data).catch_up().statements()
    everyone = [*told.members.values(), *told.away.values()]
    assert any(one.positions for one in everyone) and sum(Decimal(one.cash) for one in everyone) == 0
