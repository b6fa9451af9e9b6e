"""What waits for the specialist and for the officials."""

import heapq
from itertools import islice
from operator import attrgetter

from autox.console.views.chain import top
from autox.console.views.orders import describe, route
from autox.console.views.scene import Json, Query, Scene, check_option
from engine.model.market import Series
from gateway.text import words

_ROUTES_SEARCHED = 5000


def queue(scene: Scene, query: Query) -> Json:
    name, limit = query.text("option").upper(), query.limit(50)
    check_option(scene, name)
    with scene.market() as market:
        queues = [one.manual for one in market.options.values() if one.manual and name in ("", one.name)]
        oldest = heapq.merge(*(queue.values() for queue in queues), key=attrgetter("sequence"))
        orders = [
            {**describe(order), "market": top(market.series[order.series])} for order in islice(oldest, limit)
        ]
        return {"total": sum(map(len, queues)), "orders": orders}


def routes(scene: Scene, query: Query) -> Json:
    """The latest P/A Orders that still await an answer."""
    limit = query.limit(50)
    with scene.market() as market:
        latest = islice(reversed(market.routes.values()), _ROUTES_SEARCHED)
        waiting = islice((one for one in latest if one.open), limit)
        return {"linkage": market.linkage_mode, "routes": [route(market, one) for one in waiting]}


def approvals(scene: Scene, query: Query) -> Json:
    limit, watcher = query.limit(20), scene.watcher
    with scene.market() as market:
        watcher.opened_by_hand = {s: None for s in watcher.opened_by_hand if market.series[s].approval_due}
        motions = (motion for option in market.options.values() for motion in option.motions)
        return {
            "motions": [
                {
                    "ruling": motion.ruling.replace("_", "-"),
                    "target": motion.target,
                    "officials": list(motion.officials),
                    "surveillance": motion.surveillance or None,
                }
                for motion in islice(motions, limit)
            ],
            "opened_by_hand": [_opening(market.series[s]) for s in islice(watcher.opened_by_hand, limit)],
            "not_opening": [_opening(market.series[s]) for s in islice(scene.census.in_rotation, limit)],
            "not_opening_total": len(scene.census.in_rotation),
        }


def _opening(series: Series) -> Json:
    return {
        "symbol": series.symbol,
        "specialist": series.option.specialist,
        "why": words.OBSTACLES[series.obstacle] if series.obstacle else None,
        "approvals": list(series.approvals),
        "approval_due": series.approval_due or None,
    }
