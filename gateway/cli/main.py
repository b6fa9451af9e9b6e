"""The entry point. Only the command that is asked for is imported."""

import sys
from importlib import import_module

import typer

# Each is a module of this package with a function of the same name.
COMMANDS = ("serve", "demo", "init", "check", "password", "ctl", "scenario", "certify", "replay", "explain")


def main() -> None:
    app = typer.Typer(
        add_completion=False, no_args_is_help=True, pretty_exceptions_enable=False, rich_markup_mode=None
    )

    @app.callback()
    def autox() -> None:
        """An options exchange behind a FIX gateway, running the Phlx rules of 2005."""

    asked = [name for name in COMMANDS if name in sys.argv[1:2]]
    for name in asked or COMMANDS:
        app.command(name)(getattr(import_module(f"gateway.cli.{name}"), name))
    app(prog_name="autox")
