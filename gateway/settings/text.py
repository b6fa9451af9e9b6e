"""The one place where a settings file becomes text, and the words that its errors share."""

import codecs
import re
from collections.abc import Iterable
from difflib import get_close_matches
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

# Stands for a byte of an unknown code page. That is harmless in a comment or a title, and refused in a value.
UNREADABLE = "\ufffd"


def read_text(path: Path) -> str:
    try:
        data = path.read_bytes()
    except FileNotFoundError:
        raise SettingsError(f"{path}: there is no such file; `autox init` writes starter settings") from None
    except OSError as error:
        raise SettingsError(f"{path}: cannot be read: {error.strerror}") from None
    if data.startswith(_WORKBOOKS):
        raise SettingsError(f"{path}: this is a workbook or a document; save it as CSV or plain text")
    return tidy(data.decode(_encoding(data), errors="replace"), str(path))


def tidy(text: str, source: str) -> str:
    """Gives plain line ends and spaces, without moving anything to another line."""
    text = text.rstrip("\x1a").replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")
    text = _ODD_SPACE.sub(" ", _INVISIBLE.sub("", text))
    if found := _CONTROL.search(text):
        line = text.count("\n", 0, found.start()) + 1
        raise SettingsError(
            f"{source}:{line}: control character 0x{ord(found[0]):02X}; save the file as plain UTF-8 text"
        )
    return text


def _encoding(data: bytes) -> str:
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return encoding
    # Without a mark, UTF-16 shows as a zero in every other byte.
    start = data[:400]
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
