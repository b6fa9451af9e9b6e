import pytest

from tests.recovery.rig import Rig


@pytest.fixture
def make_rig(tmp_path):
    rigs = []

    def make(*arguments, **terms):
        rigs.append(Rig(tmp_path, *arguments, **terms))
        return rigs[-1]

    yield make
    for rig in rigs:
        rig.kill()


@pytest.fixture
def rig(make_rig):
    return make_rig()
