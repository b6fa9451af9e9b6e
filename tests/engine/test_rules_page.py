"""docs/rules.md names only modules, tests and keys that exist."""

import re
from pathlib import Path

ROOT = Path(__file__).parents[2]
PAGE = (ROOT / "docs" / "rules.md").read_text(encoding="utf-8")


def rules():
    """Each rule's key, modules and test, with the file named above it."""
    for line in PAGE.splitlines():
        if line.startswith("Tests: "):
            path = line.split("`")[1]
        elif line.startswith("| `"):
            key, _, _, modules, test = (cell.strip(" `") for cell in line.strip("|").split("|"))
            yield key, modules.split("`, `"), path, test


def test_every_module_and_test_exists():
    assert list(rules())
    for key, modules, path, test in rules():
        assert all(any((ROOT / "engine").rglob(module)) for module in modules), key
        assert re.search(rf"^def {test}\(", (ROOT / path).read_text(encoding="utf-8"), re.MULTILINE), key


def test_keys_are_unique_and_every_reference_is_to_one():
    keys = [key for key, *_ in rules()]
    assert len(keys) == len(set(keys))
    assert set(re.findall(r"`([a-z-]+)`", PAGE)) == set(keys)
