"""An order as the venue has it."""

from typing import NamedTuple


class Order(NamedTuple):
    order_id: str
    client_id: str  # the latest ClOrdID
    series: str
    side: str  # buy or sell
    size: int
    price: str | None  # None at the market
    filled: int
    open: int  # routed contracts included
    status: str  # open, filled, cancelled or expired
    why: str  # what an open order is waiting for
