import pytest

from tests.e2e.floor import NEW, OLD, Floor, venue_in


def _floor(folder, version):
    with venue_in(folder, version) as venue:
        floor = Floor(venue)
        yield floor
        floor.close()
    assert "Traceback" not in venue.log


@pytest.fixture(params=[NEW, OLD])
def floor(request, tmp_path):
    yield from _floor(tmp_path, request.param)


@pytest.fixture
def floor44(tmp_path):
    yield from _floor(tmp_path, NEW)


@pytest.fixture(params=[NEW, OLD], scope="module")
def shared_floor(request, tmp_path_factory):
    """An open market with one booked order, for tests that must leave it as it is."""
    for floor in _floor(tmp_path_factory.mktemp("venue"), request.param):
        floor.open()
        floor.send("B1", "D", {11: "rests", 55: "XYZ350119C00050000", 54: 1, 38: 7, 40: 2, 44: "2.05"})
        floor.send("B1", "D", {11: "filled", 55: "XYZ350119C00050000", 54: 1, 38: 1, 40: 1})
        floor.join("B2")
        yield floor
