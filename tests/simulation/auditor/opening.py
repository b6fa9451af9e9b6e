"""Rule 1017 by brute force: whether a series can open, at what price, and who trades."""

from collections import Counter

from tests.simulation.auditor.book import RESTING, best, increment
from tests.simulation.auditor.shares import among_members, by_arrival, by_time


class Auction:
    def __init__(self, picture, series):
        self.picture, self.series = picture, series
        self.buys, self.sells = series.bids.of("market", *RESTING), series.offers.of("market", *RESTING)
        self.market_orders = any(one.price is None for one in self.buys + self.sells)
        self.trades = self.market_orders or best(self.buys) + best(self.sells) >= 0

    def has_quotes(self):
        picture, series = self.picture, self.series
        quoting = [quote.member for quote in self.sells if quote.kind == "quote"]
        needed = 2 if self.trades and picture.now < series.rotation_at + series.rules.single_quote_ms else 1
        bound = sum(picture.settings.members[member].hundred_percent for member in quoting)
        return series.option.settings.specialist in quoting or bound >= needed

    def imbalance(self):
        return any(
            sum(one.open for one in side if one.price is None) > sum(one.open for one in other)
            for side, other in ((self.buys, self.sells), (self.sells, self.buys))
        )

    def willing(self, price):
        return [one for one in self.buys if one.rank >= price], [
            one for one in self.sells if one.rank >= -price
        ]

    def volume(self, price):
        return min(sum(one.open for one in side) for side in self.willing(price))

    def clears(self, price):
        """Every market order, and everything priced better, is filled in full."""
        volume = self.volume(price)
        return all(
            sum(one.open for one in side if abs(one.rank) != price) <= volume for side in self.willing(price)
        )

    def in_range(self, price):
        series = self.series
        low = min((quote.price for quote in series.bids.quotes.values()), default=0)
        high = max(quote.price for quote in series.offers.of("quote"))
        return low * series.rules.range_low_percent <= 100 * price <= high * series.rules.range_high_percent

    def fills(self, price, contracts):
        due = Counter()
        for side in self.willing(price):
            left, sizes = contracts, {one: one.open for one in side}
            for rank in sorted({one.rank for one in side}, reverse=True):
                there = sorted((one for one in side if one.rank == rank), key=by_arrival)
                orders = [one for one in there if one.kind != "quote"]
                if orders and orders[0].price is not None:
                    orders.sort(key=lambda order: not order.customer)
                left = by_time(left, orders, sizes, due)
                quotes = [one for one in there if one.kind == "quote"]
                left = among_members(left, quotes, sizes, due, self.series.rules)
        return +due

    def price(self):
        """None if the series must stay shut."""
        if self.imbalance():
            return None
        series = self.series
        limits = [abs(one.rank) for one in self.buys + self.sells if one.price]
        prices, highest = [min(limits)], max(limits)
        while prices[-1] < highest:
            prices.append(prices[-1] + increment(series.rules, prices[-1]))
        reference = series.last or series.close
        if reference is None:
            bid = max((quote.price for quote in series.bids.of("quote")), default=0)
            reference = (bid - best(series.offers.of("quote"))) / 2
        scores = {
            "customers": lambda p: sum(one.customer for one in self.fills(p, self.volume(p))),
            "willing_customers": lambda p: sum(one.customer for side in self.willing(p) for one in side),
            "participants": lambda p: len(
                {one.member for side in self.willing(p) for one in side if one.capacity == "participant"}
            ),
            "close": lambda p: -abs(p - reference),
        }
        for score in (self.volume, self.clears, self.in_range, *map(scores.get, series.rules.tie_breakers)):
            if len(prices) > 1:
                scored = list(map(score, prices))
                top = max(scored)
                prices = [price for price, got in zip(prices, scored, strict=True) if got == top]
        return prices[0] if self.in_range(prices[0]) else None


def opening_trade(picture, series, trade, got, by_hand):
    """`got` is each order's and quote's part in it."""
    auction = Auction(picture, series)
    if not by_hand:
        price = auction.price() if auction.has_quotes() and auction.trades else None
        if price is None:
            yield "opening", "the series should have stayed shut"
            return
        if (trade.price, trade.size) != (price, auction.volume(price)):
            yield "opening", f"{auction.volume(price)} should have opened at {price}"
            return
    due = auction.fills(trade.price, trade.size)
    for one in (*due, *got):
        if due[one] != got[one]:
            yield "opening", f"{one} got {got[one]}, and was due {due[one]}"
            return
    if any(one.price is None and got[one] < one.open for one in auction.buys + auction.sells):
        yield "opening", "a market order was left"


def opening_without_trade(picture, series, by_hand):
    auction = Auction(picture, series)
    if auction.market_orders or not (by_hand or (auction.has_quotes() and not auction.trades)):
        yield "opening", "the series could not open without a trade"


def in_rotation(picture, series):
    auction = Auction(picture, series)
    if not auction.has_quotes():
        series.notice_due = 0
    elif not auction.trades or auction.price() is not None:
        yield 5, "the series could open"
    elif series.notice_due <= picture.now and (series.notice_due or auction.imbalance()):
        series.notice_due = 0
        yield 5, "an Imbalance Notice is due"
