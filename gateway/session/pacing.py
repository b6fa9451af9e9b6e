"""Keeps a session's requests, the small messages that can cost the venue a lot, to a share of its time."""

SHARE = 0.25
CREDIT_S = 2.0
# A resend, market data, the security list in both versions, the mass cancels, mass status and trades.
REQUESTS = frozenset({b"2", b"V", b"x", b"c", b"q", b"Z", b"AF", b"AD"})


def is_request(msg_type: bytes, message: bytes) -> bool:
    """A QuoteCancel that names its series (298=1) is none."""
    return msg_type in REQUESTS and (msg_type != b"Z" or b"\x01298=1\x01" not in message)


class Allowance:
    """The venue's time that a session may still take. It outlasts a connection."""

    def __init__(self) -> None:
        self._full_at = float("-inf")

    def charge(self, start: float, cost_s: float) -> None:
        self._full_at = max(self._full_at, start) + cost_s / SHARE

    def is_spent(self, now: float) -> bool:
        return now < self._full_at - CREDIT_S / SHARE
