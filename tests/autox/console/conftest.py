import pytest

from tests.autox.console.rig import Rig


@pytest.fixture
def rig(tmp_path):
    with Rig(tmp_path) as started:
        yield started


@pytest.fixture(scope="module")
def quiet(tmp_path_factory):
    """One venue for the tests of a module that change nothing."""
    with Rig(tmp_path_factory.mktemp("quiet")) as started:
        yield started
