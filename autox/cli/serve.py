"""`autox serve`."""

import logging
from enum import StrEnum
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from autox.cli import options
from autox.cli.failure import fail
from gateway.system import streams
from gateway.system.signals import call_on_signals

if TYPE_CHECKING:
    from gateway.settings.model import SessionSettings, VenueSettings

_MARKET, _SESSIONS = Path("market.yaml"), Path("sessions.cfg")


class ClockKind(StrEnum):
    wall = "wall"
    manual = "manual"


def serve(
    sessions: options.Sessions = _SESSIONS,
    market: options.Market = _MARKET,
    data: options.Data = options.DATA,
    host: Annotated[str, typer.Option(help="The address to listen on.")] = "127.0.0.1",
    port: Annotated[
        int | None,
        typer.Option(
            metavar="N", help="One FIX port for every session; 0 is any free one. [default: SocketAcceptPort]"
        ),
    ] = None,
    clock: Annotated[
        ClockKind, typer.Option(help="A manual clock moves only by `advance`.")
    ] = ClockKind.wall,
    start: Annotated[
        str, typer.Option(metavar="TIME", help="Where a new manual clock starts, such as 2035-01-02T08:30.")
    ] = "",
    seed: Annotated[
        int | None, typer.Option(metavar="N", help="Decides all that is random. [default: 0]")
    ] = None,
    console: Annotated[
        str, typer.Option(metavar="PORT|off", help="The web console's port. [default: 9880, or any free one]")
    ] = "",
    simulate: Annotated[
        bool, typer.Option("--simulate", help="Fill the other seats with a live market.")
    ] = False,
    seat: Annotated[
        list[str] | None,
        typer.Option(metavar="MEMBER", help="Leave this seat to a real session. Repeatable."),
    ] = None,
    unit: Annotated[
        int | None, typer.Option(metavar="N", help="Serve only this matching unit's options. [default: all]")
    ] = None,
    child: Annotated[bool, typer.Option("--child", help="Also stop when standard input closes.")] = False,
) -> None:
    """Run the venue until SIGINT or SIGTERM."""
    streams.reopen_closed()
    if start and clock is not ClockKind.manual:
        fail("--start needs --clock manual")
    if seed is not None and not 0 <= seed < 2**63:
        fail("--seed takes a whole number from 0 up, of at most 18 digits")
    if port is not None and not 0 <= port < 2**16:
        fail(f"--port takes a number from 0 to 65535, not {port}")
    if seat and not simulate:
        fail("--seat needs --simulate")
    if unit is not None and unit < 1:
        fail(f"--unit takes a number from 1 up, not {unit}")
    if console not in ("", "off") and not (
        console.isascii() and console.isdecimal() and int(console) < 2**16
    ):
        fail(f"--console takes a port number or off, not {console!r}")

    from msgspec.structs import replace

    from gateway.settings import warnings
    from gateway.venue.schedule import Calendar
    from gateway.venue.startup import Launch
    from gateway.venue.venue import START_ERRORS, Venue

    options.log_to_stderr()
    settings, members = _load(market, sessions, simulate, unit)
    if port is not None:
        members = [replace(member, port=port) for member in members]
    try:
        start_ms = Calendar(settings.schedule).parse_time(start) if start else None
    except ValueError as error:
        fail(f"--start: {error}")
    console_url = ""
    try:
        if simulate:
            from autox.simulate import attach, with_seats

            venue = Venue(
                Launch(with_seats(settings), members, data, host, clock == "manual", start_ms, seed)
            )
            attach(venue, seat or ())
        else:
            venue = Venue(Launch(settings, members, data, host, clock == "manual", start_ms, seed))
        if console != "off":
            from autox.console import start as start_console

            console_url = start_console(venue, int(console) if console else None)
        call_on_signals(venue.stop)
        venue.open()
    except START_ERRORS as error:
        fail(error)
    for warning in warnings(settings, members, venue.sequencer.market.day):
        logging.getLogger("autox").warning(warning)
    if child:
        venue.stop_with_stdin()
    streams.write_line(venue.ready_line() + (f" console={console_url}" if console_url else ""), 1, wait_s=10)
    venue.run()


def _load(
    market: Path, sessions: Path, simulate: bool, unit: int | None
) -> "tuple[VenueSettings, list[SessionSettings]]":
    from gateway.settings import SettingsError, load_market, load_sessions, starter

    untouched = (market, sessions) == (_MARKET, _SESSIONS) and not market.exists() and not sessions.exists()
    if untouched:
        if not simulate:
            fail(f"there is no {market} or {sessions} here: `autox init` writes starter settings")
        market, sessions = (Path(starter.__file__).with_name(path.name) for path in (market, sessions))
    try:
        return load_market(market, unit=unit), load_sessions(sessions)
    except SettingsError as error:
        fail(error)
