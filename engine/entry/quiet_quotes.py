"""The usual entry of a mass quote, which moves a two-sided quote and sets nothing off.

It comes to what `quoting` and `settle` would make of it, with far less to ask.
"""

from collections.abc import Iterator

from engine.execution import obligation
from engine.handling import strategy_books
from engine.model.commands import MassQuote, QuoteEntry
from engine.model.events import Disseminated
from engine.model.market import Market, Option
from engine.model.orders import Quote


def others(market: Market, command: MassQuote) -> Iterator[tuple[int, QuoteEntry]]:
    """Takes each quiet entry in its turn, and yields the rest with their places."""
    member, listed, tell = command.member, market.series, market.events.append
    most, option = market.settings.limits.order_size, None
    for index, entry in enumerate(command.entries):
        series = listed.get(entry.series)
        if series is None or series.option is not option:
            if series is None or not _is_calm(market, series.option, member):
                yield index, entry
                option = None
                continue
            option, width, valid = series.option, series.option.rules.quote_width, series.option.valid_prices
        bid, bid_size = entry.bid, entry.bid_size
        offer, offer_size = entry.offer, entry.offer_size
        bids, offers = series.bids, series.offers
        quotes = bids.quotes
        is_alone = bids.first is None and offers.first is None and len(quotes) == 1 and member in quotes
        if (
            series.state != "open"
            or (series.waiting or series.exhausted or series.lock_due or entry.fault)
            or not (bid in valid and offer in valid and bid and bid < offer and offer - bid <= width)
            or not (bid_size > 0 and offer_size > 0 and bid_size <= most and offer_size <= most)
            or not (is_alone or (bid < offers.price and bids.price < offer and bids.price < offers.price))
        ):
            yield index, entry
            option = None
            continue
        market.sequence = sequence = market.sequence + 1
        quotes[member] = Quote(member, "buy", entry.id, bid, bid_size, bid_size, sequence)
        offers.quotes[member] = Quote(member, "sell", entry.id, offer, offer_size, offer_size, sequence)
        if is_alone:
            bids.price = bids.last_quoted = bid
            offers.price = offers.last_quoted = offer
            bids.size, offers.size = bid_size, offer_size
        else:
            bids.refresh()
            offers.refresh()
            bid, bid_size, offer, offer_size = bids.price, bids.size, offers.price, offers.size
        if member not in series.counted:
            obligation.review(market, series)
        if series.watchers:
            strategy_books.notice(market, series)
        if (top := (bid, bid_size, offer, offer_size)) != series.disseminated:
            series.disseminated = top
            tell(Disseminated(series.symbol, bid, bid_size, offer, offer_size))


def _is_calm(market: Market, option: Option, member: str) -> bool:
    return member in option.quoters and not (
        option.latched or option.disengaged_until or option.count or market.tripped
    )
