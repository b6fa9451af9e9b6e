"""Printing people's own words where the locale cannot spell them."""

import codecs
import io
import sys
import unicodedata


def print_any_text() -> None:
    """From now on, a letter that the output's encoding lacks loses its accent, or is escaped."""
    codecs.register_error("autox-plain", _plainly)
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="autox-plain")


def _plainly(error: UnicodeError) -> tuple[str, int]:
    assert isinstance(error, UnicodeEncodeError)
    letter = error.object[error.start]
    bare = "".join(part for part in unicodedata.normalize("NFKD", letter) if not unicodedata.combining(part))
    return bare if bare.isascii() else ascii(letter)[1:-1], error.start + 1
