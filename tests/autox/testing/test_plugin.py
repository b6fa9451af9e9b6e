"""The plugin as a user meets it: in a pytest run of their own."""

import os
import shutil
import subprocess
import sys
from importlib.metadata import entry_points
from pathlib import Path

import gateway

ROOT = Path(__file__).parents[3]
EXAMPLE = ROOT / "docs" / "examples" / "test_my_broker.py"
PLUGIN = "autox.testing.plugin"
MARKET = """\
members: {MM: specialist, BOSS: operator}
options:
  NO: {specialist: MM, series_file: series.csv}
"""


def run_pytest(folder):
    installed = any(point.value == PLUGIN for point in entry_points(group="pytest11"))
    environment = {name: value for name, value in os.environ.items() if not name.startswith("PYTEST_")}
    environment["PYTHONPATH"] = str(Path(gateway.__file__).parents[1])
    options = [
        "-q",
        "--strict-markers",
        f"--basetemp={folder / 'tmp'}",
        *([] if installed else ["-p", PLUGIN]),
    ]
    command = [sys.executable, "-m", "pytest", *options]
    return subprocess.run(command, cwd=folder, env=environment, capture_output=True, text=True).stdout


def test_the_example_passes_and_is_the_one_in_the_docs(tmp_path):
    shutil.copy(EXAMPLE, tmp_path)
    assert "2 passed" in (said := run_pytest(tmp_path)), said
    shown = (ROOT / "docs" / "testing.md").read_text().split("```python\n")[1].split("```")[0]
    assert shown in EXAMPLE.read_text()


def test_a_run_that_does_not_use_it_imports_nothing_more(tmp_path):
    (tmp_path / "test_other.py").write_text(f"""
import sys

def test_modules():
    packages = ("autox", "gateway", "engine", "fix_spec", "quickfix")
    ours = {{name for name in sys.modules if name.split(".")[0] in packages}}
    assert ours == {{"autox", "autox.testing", "{PLUGIN}"}}
""")
    assert "1 passed" in (said := run_pytest(tmp_path)), said


def test_the_market_comes_from_a_fixture_or_the_nearest_marker(tmp_path):
    (tmp_path / "sub").mkdir()
    (tmp_path / "sub" / "series.csv").write_text("expiry,type,strike\n2035-01-19,put,7.5\n")
    (tmp_path / "sub" / "mine.yaml").write_text(MARKET.replace("NO:", "ON:"))
    (tmp_path / "sub" / "test_markets.py").write_text(f'''
import pytest

pytestmark = pytest.mark.autox(start="2035-01-02T09:00", versions={{"MM": "4.4"}})

@pytest.fixture
def autox_market():
    return """{MARKET}"""

def test_fixture(autox):
    autox.quote("NO 7.5 put", 1, 1.1)
    assert autox.control("BOSS", "time").startswith("2035-01-02 09:00:00.000")

@pytest.mark.autox(market="mine.yaml", versions={{"MM": "4.2", "MINE": "FIX.4.2"}})
def test_marker(autox):
    autox.quote("ON350119P00007500", 1, 1.1)
    assert autox.client("MM").version == autox.client("MINE").version == "FIX.4.2"
''')
    assert "2 passed" in (said := run_pytest(tmp_path)), said


def test_failures_say_why(tmp_path):
    (tmp_path / "test_faults.py").write_text("""
import pytest

def test_fails(autox):
    autox.client("SQT2")
    assert False

@pytest.mark.autox(market="members: {}\\noptoins: {}")
def test_bad_market(autox): ...

@pytest.mark.autox(clock="wall")
def test_bad_marker(autox): ...

@pytest.mark.autox(start="soon")
def test_bad_start(autox): ...
""")
    said = run_pytest(tmp_path)
    assert "1 failed, 3 errors" in said
    assert "SQT2 logged on" in said.partition("autox venue log")[2]
    assert "market:2: unknown key 'optoins'; did you mean options?" in said
    assert "takes only these keywords: market, versions, start, seed" in said
    assert "'soon' is not a date and time" in said
    assert "Traceback" not in said
