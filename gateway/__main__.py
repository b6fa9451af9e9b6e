"""Another name for `python -m autox`."""

from autox.cli.main import main

main()
