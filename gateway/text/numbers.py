"""Prices and sizes from text, exactly. No float is ever made."""

import re

from engine.model.prices import DOLLAR

_NUMBER = re.compile(r"([-+]?)0*([0-9]*)(?:\.([0-9]*))?")
_MOST_DIGITS = 12
_DECIMALS = 4


def _parts(text: str) -> tuple[int, int, str]:
    match = _NUMBER.fullmatch(text) if len(text) < 100 else None
    if match is None or not text.strip("+-."):
        raise ValueError("is not a number")
    sign, whole, fraction = match.groups("")
    if len(whole) > _MOST_DIGITS:
        raise ValueError("is absurdly large")
    return -1 if sign == "-" else 1, int(whole or 0), fraction.rstrip("0")


def parse_price(text: str) -> int:
    """A ValueError's words follow on from the text: "1.2.3 is not a number"."""
    sign, whole, fraction = _parts(text)
    if len(fraction) > _DECIMALS:
        raise ValueError(f"has more than {_DECIMALS} decimals")
    return sign * (whole * DOLLAR + int(fraction.ljust(_DECIMALS, "0")))


def parse_size(text: str) -> int:
    sign, whole, fraction = _parts(text)
    if fraction:
        raise ValueError("is not a whole number")
    return sign * whole
