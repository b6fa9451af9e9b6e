"""The settings that `autox init` writes."""

from collections.abc import Mapping
from importlib.resources import files
from pathlib import Path

from gateway.settings.model import SettingsError

NAMES = ("market.yaml", "sessions.cfg")


def starter_market_text() -> str:
    return _text("market.yaml")


def write_starter(folder: Path, force: bool = False, texts: Mapping[str, str] | None = None) -> list[Path]:
    """Writes all the files, or none if one is already there. `texts` replace or add to the starter's."""
    texts = {name: _text(name) for name in NAMES} | dict(texts or {})
    paths = [folder / name for name in texts]
    try:
        for path in paths:
            if path.exists() and not force:
                raise SettingsError(f"{path} already exists; --force overwrites it")
        folder.mkdir(parents=True, exist_ok=True)
        for path in paths:
            path.write_text(texts[path.name], encoding="utf-8")
    except OSError as error:
        cause = "it is not a folder" if isinstance(error, FileExistsError) else error.strerror
        raise SettingsError(f"{error.filename or folder}: cannot be written: {cause}") from None
    return paths


def _text(name: str) -> str:
    return files(__name__).joinpath(name).read_text(encoding="utf-8")
