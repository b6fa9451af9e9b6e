"""`autox init`."""

import shlex
from pathlib import Path
from typing import Annotated

import typer

from autox.cli.failure import fail


def init(
    folder: Annotated[
        Path, typer.Argument(metavar="DIR", help="Where to write them. [default: here]")
    ] = Path(),
    force: Annotated[bool, typer.Option("--force", help="Overwrite files that are already there.")] = False,
) -> None:
    """Write starter settings: market.yaml and sessions.cfg."""
    from gateway.settings import SettingsError
    from gateway.settings.starter import write_starter

    try:
        paths = write_starter(folder, force)
    except SettingsError as error:
        fail(error)
    for path in paths:
        print(f"wrote {path}")
    enter = "" if folder == Path() else f"cd {shlex.quote(str(folder))} && "
    print(f"Start the venue with: {enter}autox serve")
