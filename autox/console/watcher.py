"""What the console keeps from the events, so that it never has to search the market for it."""

from collections import Counter, defaultdict, deque
from collections.abc import Callable
from functools import partial
from operator import attrgetter
from typing import Any

from engine.model.events import Alert, Event, Opened, Refused, Routed, StateChanged, Trade
from engine.model.market import Market
from engine.model.terms import SeriesState
from gateway.journal.format import Record

_ALERTS_KEPT = 200
_TRADES_KEPT = 500
_ROUTES_KEPT = 100  # for each series


class Watcher:
    """It is written and read under the sequencer's lock. Counts run from the start of the process."""

    def __init__(self, market: Market) -> None:
        self.refusals = self.alert_count = 0
        self.trade_count = self.contracts = 0
        self.alerts: deque[Alert] = deque(maxlen=_ALERTS_KEPT)
        self.trades: deque[tuple[int, Trade]] = deque(maxlen=_TRADES_KEPT)  # each with its time
        self.routes: defaultdict[str, deque[str]] = defaultdict(partial(deque, maxlen=_ROUTES_KEPT))
        self.states = {symbol: series.state for symbol, series in market.series.items()}
        self.census = Counter(self.states.values())
        self.census_by_option = {
            name: Counter(series.state for series in option.series.values())
            for name, option in market.options.items()
        }
        # Dicts stand for sets that keep their order.
        shut = [series for series in market.series.values() if series.state == "rotation"]
        self.in_rotation = {one.symbol: None for one in sorted(shut, key=attrgetter("rotation_at", "turn"))}
        self.opened_by_hand = {symbol: None for symbol, one in market.series.items() if one.approval_due}
        self._option_of = {symbol: series.option.name for symbol, series in market.series.items()}
        for route in market.routes.values():
            if route.open:
                self.routes[market.orders[route.order_id].series].append(route.id)
        self._handlers: dict[type[Event], Callable[[int, Any], None]] = {
            Trade: self._traded,
            Alert: self._alerted,
            Refused: self._refused,
            Routed: self._routed,
            Opened: self._opened,
            StateChanged: self._changed,
        }

    def observe(self, record: Record, events: list[Event], _: object) -> None:
        handlers = self._handlers
        for event in events:
            if type(event) in handlers:
                handlers[type(event)](record.command.time, event)

    def _traded(self, time: int, trade: Trade) -> None:
        self.trade_count += 1
        self.contracts += trade.size
        self.trades.append((time, trade))

    def _alerted(self, _: int, alert: Alert) -> None:
        self.alert_count += 1
        self.alerts.append(alert)

    def _refused(self, *_: object) -> None:
        self.refusals += 1

    def _routed(self, _: int, routed: Routed) -> None:
        self.routes[routed.series].append(routed.route_id)

    def _opened(self, _: int, opened: Opened) -> None:
        self._move(opened.series, "open")
        if opened.steps and opened.steps[0][0] == "manual":
            self.opened_by_hand[opened.series] = None

    def _changed(self, _: int, change: StateChanged) -> None:
        self._move(change.series, change.state)

    def _move(self, symbol: str, state: SeriesState) -> None:
        for census in (self.census, self.census_by_option[self._option_of[symbol]]):
            census[self.states[symbol]] -= 1
            census[state] += 1
        self.states[symbol] = state
        if state == "rotation":
            self.in_rotation[symbol] = None
        else:
            self.in_rotation.pop(symbol, None)
