"""`autox explain`."""

from typing import Annotated

import typer

from gateway.cli import options
from gateway.cli.failure import fail


def explain(
    name: Annotated[
        str, typer.Argument(metavar="CLORDID|SERIES", help="A ClOrdID, an OrderID or an OCC symbol.")
    ],
    data: options.Data = options.DATA,
    member: Annotated[str, typer.Option(metavar="COMPID", help="Only this member's orders.")] = "",
    json: Annotated[bool, typer.Option("--json", help="Print the stories as JSON.")] = False,
) -> None:
    """Tell an order's life, or how a series opened, with the rule behind each step."""
    import re
    import shutil

    import msgspec

    from gateway.audit import opening_stories, order_stories
    from gateway.audit.text import printable, story_lines
    from gateway.journal.format import JournalError
    from gateway.journal.history import History

    options.log_to_stderr()
    is_series = re.fullmatch(r"\S{1,6} *\d{6}[CP]\d{8}", name, re.IGNORECASE)
    try:
        stories = [*(opening_stories(data, name) if is_series else ()), *order_stories(data, name, member)]
        archived = History(data).archived
    except JournalError as error:
        fail(error)
    if not stories:
        whose = f" of {member}" if member else ""
        missing = (
            f"no rotation of {name}" if is_series else f"no order{whose} with the ClOrdID or OrderID {name}"
        )
        fail(printable(f"{data} has {missing}{'; its oldest journal files have been moved away' * archived}"))
    if json:
        print(msgspec.json.encode(stories).decode())
        return
    width = shutil.get_terminal_size((120, 0)).columns
    print("\n\n".join("\n".join(map(printable, story_lines(story, width))) for story in stories))
