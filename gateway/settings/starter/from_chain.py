"""The starter's members, trading the options in someone's own chain."""

from collections.abc import Sequence
from datetime import date
from os.path import exists, samefile
from pathlib import Path

from engine.model.prices import dollars
from gateway.settings import values
from gateway.settings.chains import Chain
from gateway.settings.model import SettingsError
from gateway.settings.starter import starter_market_text
from gateway.settings.text import few

_UNNAMED = "XYZ"


def market_from_chain(path: Path, roots: Sequence[str], folder: Path) -> tuple[dict[str, str], list[str]]:
    """The files to write in `folder` by their names, and what their reader should be told.

    The series are copied in the plain layout, so that the folder stands alone and is easy to edit.
    """
    if not exists(path):
        raise SettingsError(f"{path}: there is no such file")
    roots = list(dict.fromkeys(_root(root, "--root") for root in roots))
    chain = Chain(path, roots)
    remarks = []
    if len(roots) > 1 and not chain.roots():
        raise SettingsError(f"{path}: it does not say whose series these are, so give only one --root")
    if not roots and not (roots := [_root(root, str(path)) for root in chain.roots()]):
        roots, remarks = (
            [_UNNAMED],
            [f"{path} names no option, so it is listed as {_UNNAMED}; --root names it"],
        )
    options = {root: chain.series(root) for root in roots}
    listed = [(root, series) for root, its in options.items() for series in its]
    remarks.append(f"listed {len(listed):,} series of {few(roots)}")
    remarks += [f"warning: {note}" for note in chain.notes()]
    if expired := [series.expiry for _, series in listed if series.expiry < date.today()]:
        remarks.append(
            f"warning: {len(expired):,} of them have expired; to trade those, "
            f"add --clock manual --start {min(expired)}T08:30"
        )

    name = (
        "series-listed.csv"
        if exists(folder / "series.csv") and samefile(folder / "series.csv", path)
        else "series.csv"
    )
    rows = [
        f"{root},{one.expiry},{one.type},{dollars(one.strike)},{dollars(one.close) if one.close else ''}\n"
        for root, one in listed
    ]
    entries = [
        f"  {root}: {{specialist: SPEC, participants: [SQT1, SQT2, ROT1], series_file: {name}}}\n"
        for root in roots
    ]
    starter = starter_market_text()
    head, tail = (
        starter[: starter.index("\noptions:\n")],
        starter[starter.index("\n# The rest is optional") :],
    )
    return {
        "market.yaml": f"{head}\noptions:\n{''.join(entries)}{tail}",
        name: "".join(["option,expiry,type,strike,close\n", *rows]),
    }, remarks


def _root(text: str, where: str) -> str:
    try:
        return values.root(text)
    except ValueError as error:
        raise SettingsError(f"{where}: {error}") from None
