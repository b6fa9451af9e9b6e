"""The settings that `autox init` writes."""

from importlib.resources import files
from pathlib import Path

from gateway.settings.model import SettingsError

NAMES = ("market.yaml", "sessions.cfg")


def starter_market_text() -> str:
    return _text("market.yaml")


def write_starter(folder: Path, force: bool = False) -> list[Path]:
    """Writes both files, or neither if one is already there."""
    paths = [folder / name for name in NAMES]
    try:
        for path in paths:
            if path.exists() and not force:
                raise SettingsError(f"{path} already exists; --force overwrites it")
        folder.mkdir(parents=True, exist_ok=True)
        for path in paths:
            path.write_text(_text(path.name), encoding="utf-8")
    except OSError as error:
        cause = "it is not a folder" if isinstance(error, FileExistsError) else error.strerror
        raise SettingsError(f"{error.filename or folder}: cannot be written: {cause}") from None
    return paths


def _text(name: str) -> str:
    return files(__name__).joinpath(name).read_text(encoding="utf-8")
