"""`autox check`."""

from pathlib import Path
from typing import Annotated

import typer

from autox.cli import options
from autox.cli.failure import fail


def check(
    sessions: options.Sessions = Path("sessions.cfg"),
    market: options.Market = Path("market.yaml"),
    verbose: Annotated[bool, typer.Option("--verbose", "-v", help="List every series and rule.")] = False,
) -> None:
    """Check the settings and show how they are understood, without starting the venue."""
    from gateway.settings import SettingsError, load_market, load_sessions, warnings
    from gateway.settings.summary import summary

    try:
        venue = load_market(market)
        members = load_sessions(sessions)
    except SettingsError as error:
        fail(error)
    print(*summary(venue, members, verbose), "", sep="\n")
    for warning in warnings(venue, members):
        print(f"warning: {warning}")
    print("ok: the settings are valid")
