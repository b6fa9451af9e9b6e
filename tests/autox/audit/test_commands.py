"""`autox explain` and `autox replay`, on the folder of a venue that is running."""

import json
import subprocess

import pytest

from autox.testing.process import AUTOX
from gateway.settings.starter import starter_market_text
from tests.recovery.rig import BUY, CALL, Rig, order


@pytest.fixture(scope="module")
def autox(tmp_path_factory):
    rig = Rig(tmp_path_factory.mktemp("running"))

    def run(*arguments, data=rig.data):
        return subprocess.run(
            [*AUTOX, *arguments, "--data", data], capture_output=True, text=True, timeout=60
        )

    try:
        rig.start().send("BROKER1", "D", order("A\x1b[2J", BUY, 4))
        rig.stop()
        rig.start().open()
        yield run
    finally:
        rig.kill()


def test_explain_an_order(autox):
    text = " ".join(autox("explain", "1").stdout.split())
    assert "09:30:00.000 1017(c) Bought 4 at 2.20 in the opening, against the specialist's quote." in text
    assert "ClOrdID: A\\x1b[2J" in text
    (story,) = json.loads(autox("explain", "A\x1b[2J", "--json", "--member", "BROKER1").stdout)
    assert story["steps"][-1]["order"]["outcome"] == "filled"


def test_explain_an_opening(autox):
    text = " ".join(autox("explain", CALL).stdout.split())
    assert "sell 10 at 2.20 4 filled the specialist's quote (SPEC)" in text
    assert "1017(c)(i) The most contracts, 4, can trade: that decides it, at 2.20." in text


def test_a_series_by_name(autox):
    assert autox("explain", "xyz", "50", "call").stdout == autox("explain", CALL).stdout != ""
    assert "does not list XYZ 51 call" in autox("explain", "XYZ 51 call").stderr


def test_times_are_the_exchanges(autox, tmp_path):
    assert "  2035-01-02 (America/New_York)\n  09:30:00.000" in autox("explain", "1").stdout
    assert autox("replay").stdout.startswith("1 2035-01-02 09:30:00.000 EST Configure")
    market = tmp_path / "market.yaml"
    market.write_text(starter_market_text() + "\nschedule: {time_zone: Pacific/Auckland}\n")
    assert (
        "  2035-01-03 (Pacific/Auckland)\n  03:30:00.000" in autox("explain", "1", "--market", market).stdout
    )
    assert autox("replay", "--market", market).stdout.startswith("1 2035-01-03 03:30:00.000 NZDT Configure")


def test_replay(autox):
    done = autox("replay")
    assert done.returncode == 0
    assert f"    Trade series={CALL} price=2.20 size=4 how=opening\n" in done.stdout
    assert "events the same, state the same" in done.stdout and "no later snapshot" in done.stdout
    *records, last = map(json.loads, autox("replay", "--json", "--until", "3").stdout.splitlines())
    assert [record["command"]["do"] for record in records] == ["Configure", "Logon", "NewOrder"]
    assert last["summary"]["last"] == 3


def test_errors_are_one_line(autox, tmp_path):
    for done, cause in (
        (autox("explain", "NONE"), "has no order with the ClOrdID or OrderID NONE"),
        (autox("replay", "--market", "nowhere.yaml"), "nowhere.yaml"),
        (autox("replay", data=tmp_path), "is not a venue's data folder"),
    ):
        assert (done.returncode, done.stdout, done.stderr.count("\n")) == (1, "", 1) and cause in done.stderr
