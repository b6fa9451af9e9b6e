"""From a message's text to a command, or to a question that changes nothing."""

from collections.abc import Callable

from engine.model.commands import Command
from engine.model.terms import FEED_ROLES, PARTICIPANT_ROLES, TRADING_ROLES, Role
from gateway.fix.decode import feeds, orders, quotes, requests
from gateway.fix.decode.requests import Request

Decoder = Callable[[str, str], Command | Request | None]  # from the text and the member; None is ignored


# Each MsgType's decoder, and the roles that may send it. None stands for any.
DECODERS: dict[str, tuple[Decoder, frozenset[Role] | None]] = {
    "D": (orders.new_order, TRADING_ROLES),
    "E": (orders.order_list, TRADING_ROLES),
    "AB": (orders.multileg_order, TRADING_ROLES),
    "F": (orders.cancel, TRADING_ROLES),
    "G": (orders.replace, TRADING_ROLES),
    "q": (orders.mass_cancel, TRADING_ROLES),
    "H": (requests.status, TRADING_ROLES),
    "i": (quotes.mass_quote, PARTICIPANT_ROLES),
    "Z": (quotes.quote_cancel, PARTICIPANT_ROLES),
    "V": (requests.market_data, None),
    "x": (requests.security_list, None),
    "c": (requests.security_list, None),
    "W": (feeds.snapshot, FEED_ROLES),
    "f": (feeds.security_status, FEED_ROLES),
    "8": (feeds.linkage_report, frozenset({"linkage"})),
    "j": (feeds.business_reject, None),
    "U1": (requests.control, None),
}
