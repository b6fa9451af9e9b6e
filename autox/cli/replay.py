"""`autox replay`."""

from typing import Annotated

import typer

from autox.cli import options
from autox.cli.failure import fail
from autox.cli.zone import ZoneMarket, exchange_zone


def replay(
    data: options.Data = options.DATA,
    market: ZoneMarket = None,
    until: Annotated[int | None, typer.Option(metavar="N", help="Stop after this record.")] = None,
    json: Annotated[bool, typer.Option("--json", help="One JSON object a record, then the summary.")] = False,
    quiet: Annotated[bool, typer.Option("--quiet", help="Print only the summary.")] = False,
) -> None:
    """Rerun the journal, print its events, and check them against the live run."""
    if until is not None and until < 1:
        fail("--until takes a record's number, and the first is 1", 2)

    import msgspec

    from autox.audit.replay import replay as rerun
    from autox.audit.text import brief, printable, summary_lines
    from engine.model.events import Event
    from gateway.journal.format import JournalError, Record
    from gateway.text.words import moment

    zone = exchange_zone(market)

    def show(record: Record, events: list[Event]) -> None:
        if quiet:
            return
        if json:
            entry = {"record": record.number, "command": record.command, "events": events}
            print(msgspec.json.encode(entry).decode())
        else:
            print(
                printable(
                    f"{record.number} {moment(record.command.time, zone)} {brief(record.command, zone)}"
                )
            )
            for event in events:
                print(printable(f"    {brief(event, zone)}"))

    options.log_to_stderr()
    try:
        summary = rerun(data, show, until)
    except JournalError as error:
        fail(error)
    print(msgspec.json.encode({"summary": summary}).decode() if json else "\n".join(summary_lines(summary)))
    if not summary.same:
        fail("the replay differs from the live run: was the journal written by another release?")
