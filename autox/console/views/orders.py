"""Orders as they stand now."""

from itertools import islice

from starlette.exceptions import HTTPException

from autox.console.views.scene import Json, Query, Scene, price
from engine.model.market import Market, Route
from engine.model.orders import Order
from gateway.text import words

_LATEST_SEARCHED = 5000


def describe(order: Order) -> Json:
    return {
        "id": order.id,
        "member": order.member,
        "client_id": order.client_id,
        "series": order.series,
        "side": order.side,
        "capacity": order.capacity,
        "price": price(order.price),
        "stop": price(order.stop),
        "time_in_force": order.time_in_force,
        "expires": order.expires,
        "directed_to": order.directed_to or None,
        "all_or_none": order.all_or_none,
        "undisplayed": order.undisplayed,
        "legs": order.legs,
        "size": order.size,
        "open": order.open,
        "filled": order.filled,
        "routed": order.routed,
        "cancelled": order.cancelled,
        "average_price": price((2 * order.value + order.filled) // (2 * order.filled))
        if order.filled
        else None,
        "place": order.place,
        "outcome": order.outcome or None,
        "manual": order.manual,
        "conditions": order.conditions,
        "exposed_until": order.exposed_until if order.place == "exposed" else None,
        "words": words.order(order, order.size),
        "why_held": words.why_held(order),
    }


def route(market: Market, routed: Route) -> Json:
    return {
        "id": routed.id,
        "exchange": routed.exchange,
        "price": price(routed.price),
        "size": routed.open,
        "order": describe(market.orders[routed.order_id]),
    }


def one(scene: Scene, query: Query) -> Json:
    order_id = query.number("id", 0)
    with scene.market() as market:
        if order_id not in market.orders:
            raise HTTPException(404, f"there is no order {order_id} today")
        return describe(market.orders[order_id])


def search(scene: Scene, query: Query) -> Json:
    """A whole ClOrdID or OrderID finds any order of the day. Part of a ClOrdID finds one of the latest."""
    text, member, limit = query.text("q"), query.text("member"), query.limit(50)
    with scene.market() as market:
        exact = [owner.orders.get(text) for owner in market.members.values()]
        if text.isascii() and text.isdigit():
            exact.append(market.orders.get(int(text)))
        latest = list(islice(reversed(market.orders.values()), _LATEST_SEARCHED if text or member else limit))
    part = text.lower()
    found = [*filter(None, exact), *(order for order in latest if part in order.client_id.lower())]
    ids = list(dict.fromkeys(order.id for order in found if member in ("", order.member)))[:limit]
    with scene.market() as market:
        return {"orders": [describe(market.orders[one]) for one in ids if one in market.orders]}
