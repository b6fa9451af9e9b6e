"""The quotes of the simulated specialists and SQTs."""

from random import Random

from autox.simulate.model import round_down, round_up
from autox.simulate.seats import Identifiers
from engine.model.book import BookSide
from engine.model.commands import QuoteEntry
from engine.model.market import Series
from engine.model.settings import Limits

_SIZES = (10, 20, 20, 25, 30, 50)


def two_sided(series: Series, value: float, width: float, limits: Limits) -> tuple[int, int]:
    """A bid and an offer around the value. A width of 1 is the tightest that a quoter shows."""
    rules = series.option.rules
    half = width * max(0.8 * rules.increment(int(value)), 0.008 * value)
    offer = min(round_up(rules, value + half), round_down(rules, limits.price))
    return round_down(rules, min(value - half, offer - 1)), offer


class Quoters:
    def __init__(self, random: Random, identifiers: Identifiers, limits: Limits) -> None:
        self._random = random
        self._identifiers = identifiers
        self._limits = limits
        self._widths: dict[tuple[str, str], float] = {}

    def prices(self, member: str, series: Series, value: float) -> tuple[int, int]:
        key = (member, series.option.name)
        if key not in self._widths:
            self._widths[key] = 1 if member == series.option.specialist else self._random.uniform(1, 1.8)
        return two_sided(series, value, self._widths[key], self._limits)

    def entry(self, member: str, series: Series, prices: tuple[int, int], helping: bool) -> QuoteEntry | None:
        """None if his quote can stand. When `helping` a series to open, he covers its whole book."""
        own = (side.quotes.get(member) for side in (series.bids, series.offers))
        quoted = [quote for quote in own if quote is not None and quote.by_operator and quote.size]
        if quoted and not any(quote.exhausted or quote.restored for quote in quoted):
            return None  # the operator's quote in his name stands until a side of it is used up
        bid, offer = prices
        most = self._limits.order_size
        least_bid = min(_shown(series.offers), most) if helping else 0
        least_offer = min(_shown(series.bids), most) if helping else 0
        if _stands(series.bids, member, bid, least_bid) and _stands(
            series.offers, member, offer, least_offer
        ):
            return None
        usual = min(self._random.choice(_SIZES), most)
        return QuoteEntry(
            self._identifiers(), series.symbol, bid, max(usual, least_bid), offer, max(usual, least_offer)
        )


def _stands(side: BookSide, member: str, price: int, least: int) -> bool:
    quote = side.quotes.get(member)
    if quote is None or quote.price != price or quote.size < max(least, 1):
        return False
    return 2 * quote.filled <= quote.size and (quote.open > 1 or not price)


def _shown(side: BookSide) -> int:
    """What participants are shown before the opening (Rule 1017(a))."""
    return side.market_size + sum(level.size + level.undisplayed_size for level in side.levels.values())
