"""The one place where a settings file becomes text, and the words that its errors share."""

import codecs
import io
import re
from collections.abc import Iterable, Iterator, Sequence
from difflib import get_close_matches
from itertools import chain
from os.path import isfile
from pathlib import Path

from gateway.settings.model import SettingsError

# UTF-32 comes first because its little-endian mark starts with UTF-16's.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_WORKBOOKS = (b"PK\x03\x04", b"\xd0\xcf\x11\xe0")
_CONTROL = re.compile("[\x00-\x08\x0b\x0e-\x1f\x7f]")
_INVISIBLE = re.compile("[\ufeff\u200b\x0c]")
_ODD_SPACE = re.compile("[\xa0\u2007\u2009\u202f]")
# Another code page, read as Windows-1252, gives rare signs, runs of accents, or a capital within a word.
_NOT_WESTERN = re.compile(
    "[^\x00-\x7f\xc0-\xff\u0153\xa1\xa3\xa7\xa9\xab\xae\xb0\xbb\xbf\u20ac\u2013\u2014\u2018\u2019\u201c\u201d\u2026]"
    "|[\xc0-\xff]{4}|[a-z][\xc0-\xde]"
)
_PIECE = 1 << 18

# Stands for a byte of an unknown code page. That is harmless in a comment, and refused in a value.
UNREADABLE = "\ufffd"


def read_text(path: Path, western: bool = False) -> str:
    """With `western`, a file that is not Unicode is read as Windows-1252, if that gives likely words."""
    text = "".join(_pieces(path))
    if western and UNREADABLE in text and isfile(path):
        guess = "".join(_pieces(path, "cp1252"))
        if not _NOT_WESTERN.search(guess):
            return guess
    return text


def read_lines(path: Path) -> Iterator[str]:
    """For a file that may be too large to hold."""
    return chain.from_iterable(map(io.StringIO, _pieces(path)))


def _pieces(path: Path, encoding: str = "") -> Iterator[str]:
    """Each is whole lines."""
    try:
        with path.open("rb") as binary:
            start = binary.peek(400)[:400]
            if start.startswith(_WORKBOOKS):
                raise SettingsError(f"{path}: this is a workbook or a document; save it as CSV or plain text")
            line = 1
            with io.TextIOWrapper(binary, encoding or _encoding(start), "replace", newline="") as file:
                while piece := file.read(_PIECE) + file.readline():
                    yield (piece := tidy(piece, str(path), line))
                    line += piece.count("\n")
    except FileNotFoundError:
        raise SettingsError(f"{path}: there is no such file; `autox init` writes starter settings") from None
    except OSError as error:
        raise SettingsError(f"{path}: cannot be read: {error.strerror}") from None


def tidy(text: str, source: str, first_line: int = 1) -> str:
    """Gives plain line ends and spaces, without moving anything to another line."""
    text = text.rstrip("\x1a").replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")
    text = _ODD_SPACE.sub(" ", _INVISIBLE.sub("", text))
    if found := _CONTROL.search(text):
        line = text.count("\n", 0, found.start()) + first_line
        raise SettingsError(
            f"{source}:{line}: control character 0x{ord(found[0]):02X}; save the file as plain UTF-8 text"
        )
    return text


def _encoding(start: bytes) -> str:
    for mark, encoding in _MARKS:
        if start.startswith(mark):
            return encoding
    # Without a mark, UTF-16 shows as a zero in every other byte.
    if start[1::2].count(0) > len(start) // 4:
        return "utf-16-le"
    if start[::2].count(0) > len(start) // 4:
        return "utf-16-be"
    return "utf-8"


def folded(word: str) -> str:
    """A key or a fixed word, without the case and separators that people vary."""
    return word.casefold().replace("_", "").replace("-", "").replace(" ", "")


def quoted(value: str) -> str:
    return repr(value if len(value) <= 60 else value[:57] + "...")


def few(words: Sequence[str], most: int = 5) -> str:
    more = f" and {len(words) - most:,} more" if len(words) > most else ""
    return ", ".join(words[:most]) + more


def nearest(word: str, known: Iterable[str]) -> str | None:
    spellings = {folded(name): name for name in known}
    close = get_close_matches(folded(word), spellings, n=1, cutoff=0.7)
    return spellings[close[0]] if close else None


def suggestion(word: str, known: Iterable[str]) -> str:
    """The end of an error: the nearest known word, or else all of them if they are few."""
    known = list(known)
    if close := nearest(word, known):
        return f"; did you mean {close}?"
    return f"; expected one of {', '.join(known)}" if 0 < len(known) <= 30 else ""
