"""Facts about FIX's bytes, shared with the guard. So this imports nothing."""

# Each data field of FIX 4.2 and 4.4, which may hold any byte, and the field that gives its length.
LENGTH_TAGS = {89: 93} | {
    tag: tag - 1 for tag in (91, 96, 213, 349, 351, 353, 355, 357, 359, 361, 363, 365, 446, 619, 622)
}
SECRET_TAGS = frozenset({96, 554, 925})  # RawData, Password and NewPassword
TRAILER_BYTES = len(b"10=000\x01")


def trailer(start: bytes) -> bytes:
    """The CheckSum field for all that comes before it."""
    return b"10=%03d\x01" % (sum(start) % 256)
