"""QuickFIX's stock dictionaries, which clients validate with. They are not part of this project."""

import os
from functools import cache
from pathlib import Path

import pytest
import quickfix

FOLDER = Path(
    os.environ.get("AUTOX_STOCK_DICTIONARIES")
    or Path(__file__).resolve().parents[3] / "shared" / "fix-standard"
)
PRESENT = (FOLDER / "FIX44.xml").is_file() and (FOLDER / "FIX42.xml").is_file()
REASON = f"no stock FIX dictionaries in {FOLDER} (AUTOX_STOCK_DICTIONARIES names another folder)"

needs_stock = pytest.mark.skipif(not PRESENT, reason=REASON)


def require_stock():
    """Skip the running test if the dictionaries are absent."""
    if not PRESENT:
        pytest.skip(REASON)


def stock_path(version):
    return FOLDER / (version.replace(".", "") + ".xml")


@cache
def load(path):
    return quickfix.DataDictionary(str(path))


def validate(message):
    """Check a message (bytes, text, or anything with `.raw`) as a stock QuickFIX client would.

    Returns True, or False if there is no dictionary to check with. Raises AssertionError if it is invalid.
    """
    if not PRESENT:
        return False
    raw = getattr(message, "raw", message)
    text = raw.decode() if isinstance(raw, bytes) else raw
    dictionary = load(stock_path(text[2 : text.index("\x01")]))
    try:
        dictionary.validate(quickfix.Message(text, dictionary, True))
    except quickfix.FIXException as error:
        tag = f" (tag {error.field})" if hasattr(error, "field") else ""
        shown = text.replace("\x01", "|")
        raise AssertionError(f"the stock dictionary refuses this: {error}{tag}\n{shown}") from None
    return True
