"""The engine is the market and nothing else: no gateway, I/O, threads, wall clock or floats."""

import ast
from pathlib import Path

import pytest

import engine

MODULES = sorted(Path(engine.__file__).parent.rglob("*.py"))
IMPORTS = {"engine", "msgspec", "sortedcontainers", "bisect", "collections", "heapq", "itertools", "typing"}
IMPORTS |= {"__future__", "dataclasses", "enum", "functools", "operator"}
NAMES_FROM = {"datetime": {"date", "timedelta"}, "random": {"Random"}, "math": {"gcd", "lcm"}}
NAMES_FROM["types"] = {"GeneratorType"}
BUILTINS = {"open", "print", "input", "float", "eval", "exec", "__import__", "hash"}


def faults(source):
    for node in ast.walk(ast.parse(source)):
        match node:
            case ast.Import(names) if any(alias.name.split(".")[0] not in IMPORTS for alias in names):
                yield node
            case ast.ImportFrom(module, names) if (module or "engine").split(".")[0] not in IMPORTS:
                if {alias.name for alias in names} - NAMES_FROM.get(module, set()):
                    yield node
            case ast.Name(name, ast.Load()) if name in BUILTINS:
                yield node
            case ast.Constant(float()) | ast.BinOp(op=ast.Div()) | ast.AugAssign(op=ast.Div()):
                yield node
            case ast.Attribute(attr="today") | ast.Call(ast.Name("Random"), []):
                yield node


def test_the_engine_is_pure():
    assert MODULES
    found = [f"{path.name}: {ast.unparse(node)}" for path in MODULES for node in faults(path.read_text())]
    assert found == []


@pytest.mark.parametrize(
    "source",
    [
        "from gateway.fix import binding",
        "import threading",
        "from time import time",
        "from datetime import datetime",
        "from random import shuffle",
        "Random()",
        "date.today()",
        "open(path)",
        "price * 0.75",
        "value / size",
    ],
)
def test_an_impurity_is_found(source):
    assert list(faults(source))
