"""`autox serve --unit`."""

import pytest

from autox.testing.process import VenueError, VenueProcess

MARKET = """
members: {SPEC: specialist, OPS: operator}
options:
  XYZ: {specialist: SPEC, series: [{expiry: 2035-01-19, type: call, strike: 50}]}
  ABC: {specialist: SPEC, unit: 2, series: [{expiry: 2035-01-19, type: call, strike: 50}]}
"""
SERIES = {1: "XYZ350119C00050000", 2: "ABC350119C00050000"}
VERSIONS = {"SPEC": "FIX.4.4", "B44": "FIX.4.4", "B42": "FIX.4.2"}


def unit(folder, number, *more):
    return VenueProcess(folder, MARKET, VERSIONS, ["--console", "off", "--unit", str(number), *more])


def order(venue, member, series):
    with venue.client(member, 30) as client:
        client.logon(reset=True)
        client.send("D", {11: series, 55: series, 54: 1, 38: 1, 40: 2, 44: "1.00"})
        return client.receive()


def quote(venue, series):
    with venue.client("SPEC", 30) as client:
        client.logon(reset=True)
        entry = {299: "e", 55: series, 132: "2.00", 133: "2.20", 134: 10, 135: 10}
        client.send("i", {117: "q", 296: [{302: 1, 304: 1, 295: [entry]}]})
        return next(message for message in client.sync() if message.type == "b")


def test_each_unit_serves_its_own_options_and_names_the_other(tmp_path):
    reports = []
    for own, other in ((1, 2), (2, 1)):
        with unit(tmp_path / str(own), own) as venue:
            for member in ("B44", "B42"):
                taken, refused = (order(venue, member, SERIES[number]) for number in (own, other))
                assert (taken[150], refused[150]) == ("0", "8")
                assert f"unit {other}" in refused[58]
                reports += [taken, refused]
            assert 368 not in quote(venue, SERIES[own])
            assert f"unit {other}" in quote(venue, SERIES[other])[58]
    assert len({report[17] for report in reports}) == 8
    assert len({report[37] for report in reports if report[150] == "0"}) == 4


@pytest.mark.parametrize(
    ("number", "said"), [(3, "the units are 1, 2"), (0, "--unit takes a number from 1 up")]
)
def test_a_unit_that_the_market_lacks_is_refused(tmp_path, number, said):
    with pytest.raises(VenueError, match=said):
        unit(tmp_path, number).start()


def test_a_folder_keeps_its_unit(tmp_path):
    with unit(tmp_path, 2):
        pass
    with pytest.raises(VenueError, match="unit 2"):
        unit(tmp_path, 1).start()
