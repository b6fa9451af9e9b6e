"""How a command ends when it cannot do its job."""

import sys
from typing import NoReturn


def fail(cause: object, status: int = 1) -> NoReturn:
    print(f"autox: {cause}", file=sys.stderr)
    raise SystemExit(status)
