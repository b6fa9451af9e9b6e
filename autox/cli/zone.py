"""The exchange's time zone, for the commands that read a journal. The journal does not record it."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from autox.cli.failure import fail

if TYPE_CHECKING:
    from zoneinfo import ZoneInfo

ZoneMarket = Annotated[
    Path | None,
    typer.Option(metavar="FILE", help="Show times in this market file's zone. [default: America/New_York]"),
]


def exchange_zone(market: Path | None) -> "ZoneInfo":
    from gateway.settings import SettingsError, load_market
    from gateway.venue.schedule import Calendar

    try:
        return Calendar(load_market(market).schedule if market else None).zone
    except SettingsError as error:
        fail(error)
