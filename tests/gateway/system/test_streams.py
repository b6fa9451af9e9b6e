import logging

import pytest

from gateway.system.streams import LogHandler, printable

FORGED = "A\x1b[2J\n2035-01-02 INFO forged"


@pytest.mark.parametrize(
    ("text", "shown"),
    [
        ("café 50 call", "café 50 call"),
        ("a\r\n\t\0\x1b\x7f\x9b", r"a\r\n\t\x00\x1b\x7f\x9b"),
        ("\u2028\u202e\udcff", r"\u2028\u202e\udcff"),
    ],
)
def test_only_what_prints_is_printed(text, shown):
    assert printable(text) == shown


def test_a_members_text_makes_no_line_of_its_own(capfd):
    log = logging.Logger("test")
    log.addHandler(LogHandler())
    log.warning("no P/A Order %s, 100%%", FORGED)
    try:
        raise ValueError(FORGED)
    except ValueError:
        log.exception("failed")
    first, second, *traceback = capfd.readouterr().err.splitlines()
    assert (first, second) == (r"no P/A Order A\x1b[2J\n2035-01-02 INFO forged, 100%", "failed")
    assert traceback[-2:] == [r"  ValueError: A\x1b[2J", "  2035-01-02 INFO forged"]
