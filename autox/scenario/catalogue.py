"""Finds scenario files: the user's, and those that ship with the package."""

import os
from functools import cache
from pathlib import Path

from autox.scenario.reader import load_scenario
from gateway.settings import SettingsError
from gateway.settings.text import nearest, read_text
from gateway.settings.tree import compose

SHIPPED = Path(__file__).with_name("shipped")
FOR_CLIENTS = Path(__file__).with_name("clients")
ALL_FOR_CLIENTS = "client-all"


def shipped() -> list[Path]:
    return sorted(SHIPPED.glob("*.yaml"))


def for_clients() -> list[Path]:
    """These need someone's own client, so they are run only when asked for."""
    return sorted(FOR_CLIENTS.glob("*.yaml"))


def find(name: str) -> list[Path]:
    """A file, the scenarios in a folder, or a shipped scenario by its name or by the key of a rule."""
    path = Path(name)
    # Not Path's own methods, which raise on a name that is too long.
    if os.path.isfile(path) or (os.path.exists(path) and not os.path.isdir(path)):
        return [path]
    if os.path.isdir(path):
        files = (one for one in sorted(path.rglob("*")) if one.suffix.lower() in (".yaml", ".yml"))
        found = [one for one in files if one.is_file() and not _hidden(one, path) and not _is_market(one)]
        if not found:
            raise SettingsError(f"{path}: there is no scenario (*.yaml) in this folder")
        return found
    if name == ALL_FOR_CLIENTS:
        return for_clients()
    if found := [one for one in (*shipped(), *for_clients()) if one.stem == name] or _by_rule().get(name, []):
        return found
    close = nearest(name, [*(one.stem for one in (*shipped(), *for_clients())), ALL_FOR_CLIENTS, *_by_rule()])
    hint = f"did you mean {close}?" if close else "--list names the shipped ones"
    raise SettingsError(f"{name}: there is no such file, folder or shipped scenario; {hint}")


@cache
def _by_rule() -> dict[str, list[Path]]:
    paths: dict[str, list[Path]] = {}
    for path in shipped():
        for rule in load_scenario(path).rules:
            paths.setdefault(rule, []).append(path)
    return paths


def _hidden(path: Path, folder: Path) -> bool:
    return any(part.startswith(".") for part in path.relative_to(folder).parts)


def _is_market(path: Path) -> bool:
    """A market file may sit beside the scenarios that name it."""
    try:
        keys = compose(read_text(path), str(path)).entries(lambda key: key.text.lower())
    except SettingsError:
        return False  # reading it as a scenario will say what is wrong
    return "options" in keys and "steps" not in keys
