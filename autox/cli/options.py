"""What several commands share."""

import logging
from pathlib import Path
from typing import Annotated

import typer

from gateway.system.streams import LogHandler

Sessions = Annotated[Path, typer.Option(help="The QuickFIX sessions file.")]
Market = Annotated[Path, typer.Option(help="The market file.")]
Data = Annotated[Path, typer.Option(metavar="DIR", help="The venue's data folder.")]
DATA = Path("autox-data")


def log_to_stderr(level: int = logging.INFO) -> None:
    logging.basicConfig(format="%(asctime)s %(levelname)s %(message)s", handlers=[LogHandler()])
    logging.getLogger("autox").setLevel(level)
