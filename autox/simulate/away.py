"""The other exchanges: their quotes, which come through the feed, and their answers to P/A Orders."""

from collections.abc import Collection
from random import Random

from autox.simulate.model import round_down, round_up
from autox.simulate.quoters import two_sided
from engine import Market
from engine.model.book import BookSide
from engine.model.commands import AwayQuote, AwayQuotes, LinkageAnswer
from engine.model.events import Routed
from engine.model.market import Series
from engine.model.terms import Side

_EXCHANGES = ("CBOE", "ISE", "AMEX")
_SIZES = (10, 20, 30, 50)
_KEEN_SHARE = 0.15  # of the time, one exchange betters our quoters on one side
_MOOD_MS = (8_000, 25_000)


class Away:
    def __init__(self, random: Random) -> None:
        self._random = random
        self._moods: dict[str, tuple[int, tuple[str, Side] | None]] = {}  # until when, and who is keen

    def quotes(
        self, market: Market, series: Series, value: float, time: int, simulated: Collection[str]
    ) -> tuple[AwayQuote, ...]:
        """Those that have changed. None locks our market."""
        rules, limits = series.option.rules, market.settings.limits
        exchanges = _exchanges(market, series)
        keen = self._keen(series, exchanges, time)
        tight_bid, tight_offer = two_sided(series, value, 1, limits)
        highest_bid = round_down(rules, min(_firm(series.offers, simulated), tight_offer) - 1)
        lowest_offer = round_up(rules, max(_firm(series.bids, simulated), tight_bid) + 1)
        changed = []
        for rank, exchange in enumerate(exchanges):
            bid, offer = two_sided(series, value, 1.2 + 0.4 * rank, limits)
            if keen == (exchange, "buy"):
                bid = round_up(rules, tight_bid + 1)
            elif keen == (exchange, "sell"):
                offer = round_down(rules, tight_offer - 1)
            for side, price in (
                (series.bids, min(bid, highest_bid)),
                (series.offers, max(offer, lowest_offer)),
            ):
                shown = price if price <= limits.price else 0
                if side.away_quotes.get(exchange, (0, 0))[0] != shown:
                    size = self._random.choice(_SIZES) if shown else 0
                    changed.append(AwayQuote(exchange, side.side, shown, size))
        return tuple(changed)

    def _keen(self, series: Series, exchanges: tuple[str, ...], time: int) -> tuple[str, Side] | None:
        random = self._random
        until, keen = self._moods.get(series.symbol, (0, None))
        if time >= until:
            # Never at first: a newcomer's first order should simply trade.
            sides: tuple[Side, Side] = ("buy", "sell")
            chosen = until and random.random() < _KEEN_SHARE
            keen = (random.choice(exchanges), random.choice(sides)) if chosen else None
            self._moods[series.symbol] = (time + random.randint(*_MOOD_MS), keen)
        return keen

    def answer(self, market: Market, order: Routed) -> LinkageAnswer:
        """Filled up to the size shown, unless the price has gone or, now and then, someone was quicker."""
        if market.linkage_mode in ("fill", "cancel"):  # the operator has said what becomes of them all
            size = order.size if market.linkage_mode == "fill" else 0
            return LinkageAnswer(order.linkage, order.route_id, size, order.price if size else 0, done=True)
        price, shown = market.series[order.series].against(order.side).away_quotes.get(order.exchange, (0, 0))
        if price > order.price if order.side == "buy" else price < order.price:
            shown = 0
        size = min(order.size, shown)
        size = self._random.choices((size, size // 2, 0), (8, 1, 1))[0]
        return LinkageAnswer(order.linkage, order.route_id, size, price if size else 0, done=True)


def withdrawals(market: Market, feed: str) -> list[AwayQuotes]:
    """What takes every away quote out of the market."""
    return [
        AwayQuotes(feed, series.symbol, quotes)
        for series in market.series.values()
        if series.state != "expired"
        and (
            quotes := tuple(
                AwayQuote(exchange, side.side, 0, 0)
                for side in (series.bids, series.offers)
                for exchange in side.away_quotes
            )
        )
    ]


def _exchanges(market: Market, series: Series) -> tuple[str, ...]:
    routing = market.members[series.option.specialist].settings.routing
    return tuple(dict.fromkeys((*routing, *_EXCHANGES)))


def _firm(side: BookSide, simulated: Collection[str]) -> int:
    """Our best price, leaving out the simulated quotes, which are about to move."""
    price = next((level.price for level in side.levels.values() if level.size), side.none)
    for quote in side.quotes.values():
        if quote.open and (quote.by_operator or quote.member not in simulated):
            price = side.best(price, quote.price)
    return price
