"""Market data requests. A subscription lasts until it is ended or its session drops."""

from engine import Market
from engine.model.events import Disseminated, Opened, StateChanged, Trade
from engine.model.market import Series
from engine.model.refusal import Refusal
from gateway.fix.decode.requests import MarketData
from gateway.fix.encode import market_data
from gateway.fix.encode.market_data import Top
from gateway.venue.lines import Line

MOST_A_SERIES = 8  # for each session: every subscription is one more message for every update
# MDReqRejReason(281)
_UNKNOWN_SYMBOL, _DUPLICATE, _TOO_MANY, _UNSUPPORTED = 0, 1, 2, 4


class Subscriptions:
    def __init__(self) -> None:
        self.by_series: dict[str, dict[tuple[Line, str], None]] = {}  # with the MDReqID, oldest first
        self._by_line: dict[Line, dict[str, list[str]]] = {}
        self._tops: dict[str, Top] = {}

    def request(self, market: Market, line: Line, request: MarketData, time: int) -> None:
        request_id, mine = request.request_id, self._by_line.setdefault(line, {})

        def refuse(code: int | None, text: str) -> None:
            line.reject(market_data.request_rejected(request_id, code, text))

        if request.kind == "2":
            if request_id not in mine:
                return refuse(None, f"there is no subscription {request_id} to end")
            return self._end(line, request_id)
        if request.kind not in ("0", "1"):
            return refuse(_UNSUPPORTED, "SubscriptionRequestType(263) must be 0, 1 or 2")
        if request.fault:
            return refuse(_UNKNOWN_SYMBOL, request.fault)
        try:
            chosen = _named_series(market, request)
        except Refusal as refusal:
            return refuse(_UNKNOWN_SYMBOL, refusal.text)
        if request.kind == "1":
            if request_id in mine:
                return refuse(_DUPLICATE, f"duplicate MDReqID {request_id}")
            if any(self._count(line, series.symbol) >= MOST_A_SERIES for series in chosen):
                return refuse(_TOO_MANY, f"a session may subscribe to a series {MOST_A_SERIES} times at most")
            mine[request_id] = [series.symbol for series in chosen]
        for series, named in chosen.items():
            line.flash(market_data.snapshot(request_id, named, series.disseminated, line.dialect))
            if request.kind == "1":
                self.by_series.setdefault(series.symbol, {})[line, request_id] = None
                self._tops[series.symbol] = series.disseminated
                if (status := current_status(series)) is not None:
                    line.flash(market_data.status(status, time, line.dialect))
        return None

    def _count(self, line: Line, symbol: str) -> int:
        return sum(subscriber is line for subscriber, _ in self.by_series.get(symbol, ()))

    def drop(self, line: Line) -> None:
        for request_id in list(self._by_line.get(line, ())):
            self._end(line, request_id)

    def _end(self, line: Line, request_id: str) -> None:
        for symbol in self._by_line[line].pop(request_id):
            del self.by_series[symbol][line, request_id]
            if not self.by_series[symbol]:
                del self.by_series[symbol], self._tops[symbol]

    def publish(self, event: Disseminated | Trade) -> None:
        subscribers = self.by_series[event.series]
        if isinstance(event, Trade):
            for line, request_id in subscribers:
                line.flash(market_data.trade(request_id, event))
            return
        before, after = self._tops[event.series], (event.bid, event.bid_size, event.offer, event.offer_size)
        self._tops[event.series] = after
        for line, request_id in subscribers:
            line.flash(market_data.top_of_book(request_id, event.series, before, after))


def _named_series(market: Market, request: MarketData) -> dict[Series, str]:
    chosen = {}
    for target, named in request.targets:
        for series in market.find_target(target):
            chosen[series] = named if target == series.symbol else f"55={series.symbol}"
    return chosen


def current_status(series: Series) -> Opened | StateChanged | None:
    """For a member that has missed the change. A series that is yet to open needs no word."""
    if series.state == "open":
        return Opened(series.symbol, series.opening[0] if series.opening else None, 0)
    if series.state in ("halted", "closed"):
        return StateChanged(
            series.symbol, series.state, "1047 halted" if series.state == "halted" else "closed"
        )
    return None
