from datetime import date
from pathlib import Path

import pytest

from engine.model import commands
from gateway.fix.decode import DECODERS
from gateway.venue.control.grammar import VERBS, Advance, Ask, BeginDay, ControlError, parse, usage

PAGE = (Path(__file__).parents[3] / "docs" / "fix.md").read_text()


@pytest.mark.parametrize(
    ("line", "expected"),
    [
        ("  Advance   2999ms ", Advance(2999)),
        ("close", commands.Close("M")),
        ("next-day", BeginDay(None)),
        ("next-day 2035-01-22", BeginDay(date(2035, 1, 22))),
        ("engage idx", commands.Engage("M", "IDX")),
        ("queue", Ask("queue")),
        ("execute 7 with Rot1", commands.Execute("M", 7, contra_member="Rot1")),
        ("execute 7 5 at 2.1 against 9", commands.Execute("M", 7, 5, (21000,), contra_order_id=9)),
        ("execute 7 at 2.10, 50 with R", commands.Execute("M", 7, None, (21000, 500000), "R")),
        ("book-match XYZ OFF", commands.Switch("M", "XYZ", "book_match", False)),
        ("open S at 2.10", commands.OpenManually("M", "S", 21000)),
        ("force-open XYZ", commands.Vote("M", "force_open", "XYZ")),
        ("underlying xyz resume", commands.UnderlyingHalt("M", "XYZ", False)),
        (
            "away S CBOE offer 2.1 0",
            commands.AwayQuotes("M", "S", (commands.AwayQuote("CBOE", "sell", 21000, 0),)),
        ),
    ],
)
def test_a_command(line, expected):
    assert parse(line, "M") == expected


@pytest.mark.parametrize(
    ("line", "words"),
    [
        ("", "empty"),
        ("close now", "usage: close"),
        ("execute 7", "usage: execute ORDER"),
        ("execute seven with R", "the OrderID 'seven' is not a number"),
        ("open S at 2.12345", "more than 4 decimals"),
        ("advance 32d", "at most 31 days"),
        ("next-day tomorrow", "not a date"),
        ("engage A\x0158=B", "printable"),
        ("engage " + "A" * 1000, "at most 1000"),
    ],
)
def test_not_a_command(line, words):
    with pytest.raises(ControlError, match=words):
        parse(line, "M")


def test_the_manual_has_every_command_and_message():
    assert [name for name in VERBS if f"`{usage(name)}`".replace("|", "\\|") not in PAGE] == []
    assert [msg_type for msg_type in DECODERS if f"(`{msg_type}`)" not in PAGE] == []
