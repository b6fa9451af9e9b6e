"""`autox serve`."""

from enum import StrEnum
from pathlib import Path
from typing import Annotated

import typer

from gateway.cli import options
from gateway.cli.failure import fail


class ClockKind(StrEnum):
    wall = "wall"
    manual = "manual"


def serve(
    sessions: options.Sessions = Path("sessions.cfg"),
    market: options.Market = Path("market.yaml"),
    data: options.Data = options.DATA,
    host: Annotated[str, typer.Option(help="The address to listen on.")] = "127.0.0.1",
    clock: Annotated[
        ClockKind, typer.Option(help="A manual clock moves only by `advance`.")
    ] = ClockKind.wall,
    start: Annotated[
        str, typer.Option(metavar="TIME", help="Where a new manual clock starts, such as 2035-01-02T08:30.")
    ] = "",
    seed: Annotated[
        int | None, typer.Option(min=0, max=2**63 - 1, help="Decides all that is random. [default: 0]")
    ] = None,
    console: Annotated[str, typer.Option(metavar="PORT|off", help="The web console's port.")] = "",
    child: Annotated[bool, typer.Option("--child", help="Also stop when standard input closes.")] = False,
) -> None:
    """Run the venue until SIGINT or SIGTERM."""
    import logging

    from gateway.settings import SettingsError, load_market, load_sessions, warnings
    from gateway.venue.schedule import Calendar
    from gateway.venue.venue import START_ERRORS, Launch, Venue

    options.log_to_stderr()
    if start and clock is not ClockKind.manual:
        fail("--start needs --clock manual")
    try:
        settings, members = load_market(market), load_sessions(sessions)
        start_ms = Calendar(settings.schedule).parse_time(start) if start else None
    except (SettingsError, ValueError) as error:
        fail(error)
    try:
        venue = Venue(Launch(settings, members, data, host, clock is ClockKind.manual, start_ms, seed))
        venue.open()
    except START_ERRORS as error:
        fail(error)
    for warning in warnings(settings, members, venue.sequencer.market.day):
        logging.getLogger("autox").warning(warning)
    if child:
        venue.stop_with_stdin()
    print(venue.ready_line(), flush=True)
    venue.run()
