"""`autox password`."""

import sys

from autox.cli.failure import fail

_MAX_BYTES = 1024


def password() -> None:
    """Hash a password for sessions.cfg. It is read from the terminal, or from standard input."""
    from gateway.system.passwords import hash_password

    text = _ask() if sys.stdin.isatty() else _read()
    if not text:
        fail("the password is empty")
    if any(character < " " for character in text):
        fail("a password must be one line, with no control characters")
    if len(text.encode("utf-8", "surrogateescape")) > _MAX_BYTES:
        fail(f"the password is over {_MAX_BYTES} bytes, too long for a Logon")
    print(f"PasswordHash={hash_password(text)}")


def _ask() -> str:
    from getpass import getpass

    try:
        text = getpass("Password: ")
        if text and getpass("Again: ") != text:
            fail("the two passwords differ")
    except EOFError:
        fail("no password was given")
    return text


def _read() -> str:
    return sys.stdin.buffer.read(4 * _MAX_BYTES).decode("utf-8-sig", "surrogateescape").rstrip("\r\n")
