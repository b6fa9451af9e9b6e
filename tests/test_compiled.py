"""What compiled.txt asks of its modules. `.ci/run` runs the gateway's tests on the compiled copy."""

import importlib
from pathlib import Path

from msgspec import Struct

LISTED = [
    line for line in (Path(__file__).parents[1] / "compiled.txt").read_text().splitlines() if line[0] != "#"
]


def test_no_compiled_module_defines_a_struct():
    modules = [importlib.import_module(path.removesuffix(".py").replace("/", ".")) for path in LISTED]
    assert modules
    classes = [one for module in modules for one in vars(module).values() if isinstance(one, type)]
    names = {module.__name__ for module in modules}
    assert [one for one in classes if issubclass(one, Struct) and one.__module__ in names] == []
