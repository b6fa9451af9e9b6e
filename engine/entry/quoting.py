"""Participants' quotes coming in and being withdrawn."""

from collections.abc import Collection

from engine.entry import quiet_quotes
from engine.execution import obligation, protection, zero_bid
from engine.execution.withdrawal import lapse, withdraw_quotes
from engine.handling import auction, book_sweep, firm_quotes, switches, waiting
from engine.handling.settle import settle
from engine.model.commands import CancelQuotes, MassQuote, QuoteEntry
from engine.model.events import EntryRefused, QuotesTaken
from engine.model.market import Market, Member, Option, Series, require_alive
from engine.model.orders import Quote
from engine.model.prices import dollars
from engine.model.refusal import Refusal
from engine.model.settings import Limits

_ALL_TAKEN = QuotesTaken()


def mass_quote(market: Market, command: MassQuote) -> None:
    member, limits, events = command.member, market.settings.limits, market.events
    if market.closed or market.members[member].killed:
        market.require_day()
        require_alive(market.members[member])
    if len(command.entries) > limits.quote_entries:
        text = f"{len(command.entries)} entries, and the limit is {limits.quote_entries}"
        raise Refusal("over_limit", text)
    acknowledgement = len(events)
    refused = []
    revised: dict[Series, None] = {}
    tripped = market.tripped = []
    for index, entry in quiet_quotes.others(market, command):
        try:
            series = _admitted(market, member, entry)
            option = series.option
            if option.latched:
                _check_latch(option, member, entry)
            _check_figures(option, entry, limits)
        except Refusal as refusal:
            refused.append(EntryRefused(index, refusal.reason, refusal.text))
            continue
        if series.auction:
            auction.before_quote(market, series, entry)
        if tripped and (member, option) in tripped:  # he sent this before he knew
            refused.append(
                EntryRefused(index, "other", "1093 quote protection tripped earlier in this message")
            )
            continue
        if option.disengaged_until and _differs(series, member, entry):
            revised[series] = None
        _quote(market, series, member, entry)
    events.insert(acknowledgement, QuotesTaken(tuple(refused)) if refused else _ALL_TAKEN)
    if revised:  # only now, or the quotes that this message replaces would be swept first
        _reengage(market, member, revised)


def quote_for(market: Market, member: Member, entry: QuoteEntry) -> None:
    """One entry, from the operator."""
    market.require_day()
    require_alive(member)
    series = _admitted(market, member.name, entry)
    _check_latch(series.option, member.name, entry)
    _check_figures(series.option, entry, market.settings.limits)
    if series.auction:
        auction.before_quote(market, series, entry)
    revised = series.option.disengaged_until and _differs(series, member.name, entry)
    _quote(market, series, member.name, entry)
    for side in (series.bids, series.offers):
        if member.name in side.quotes:
            side.quotes[member.name].by_operator = True
    if revised:
        _reengage(market, member.name, (series,))


def _reengage(market: Market, member: str, revised: Collection[Series]) -> None:
    """The sweep may clear what kept a new quote from the orders that wait."""
    for option in dict.fromkeys(series.option for series in revised):
        switches.reengage(market, option, "the specialist revised a quote")
    for series in revised:
        for side in (series.bids, series.offers) if series.state == "open" and series.option.auto_x else ():
            contra = series.against(side.side)
            if member in side.quotes and (contra.market or contra.exposed):
                _take_turn(market, series, side.quotes[member])


def _admitted(market: Market, member: str, entry: QuoteEntry) -> Series:
    if entry.fault:
        raise Refusal(entry.fault, entry.fault_text)
    series = market.find_series(entry.series)
    option = series.option
    if member not in option.quoters:
        cause = "may not quote in" if member in option.participants else "is not assigned to"
        raise Refusal("not_allowed", f"{member} {cause} {option.name}")
    return series


def _check_latch(option: Option, member: str, entry: QuoteEntry) -> None:
    if member in option.latched and (entry.bid_size or entry.offer_size):
        raise Refusal("not_allowed", f"1093 quote protection in {option.name} is {protection.latch(member)}")


def _check_figures(option: Option, entry: QuoteEntry, limits: Limits) -> None:
    bid, bid_size, offer, offer_size = entry.bid, entry.bid_size, entry.offer, entry.offer_size
    if not (0 <= bid_size <= limits.order_size and 0 <= offer_size <= limits.order_size):
        raise Refusal("over_limit", f"a size must be from 0 to {limits.order_size}")
    if bid_size and bid not in option.valid_prices:
        _check_price(option, "bid", bid, 0, limits)
    if offer_size and not (offer and offer in option.valid_prices):
        _check_price(option, "offer", offer, 1, limits)
    if bid >= offer and bid_size and offer_size:
        raise Refusal("inverted", f"the bid {dollars(bid)} is not below the offer {dollars(offer)}")


def _check_price(option: Option, name: str, price: int, lowest: int, limits: Limits) -> None:
    if not lowest <= price <= limits.price:
        text = f"the {name} {dollars(price)} is not between 0 and {dollars(limits.price)}"
        raise Refusal("bad_price", text)
    if price % option.rules.increment(price):
        raise Refusal("bad_price", f"1034 the {name} {dollars(price)} is off the increment")
    option.valid_prices.add(price)


def _differs(series: Series, member: str, entry: QuoteEntry) -> bool:
    for side, price, size in (
        (series.bids, entry.bid, entry.bid_size),
        (series.offers, entry.offer, entry.offer_size),
    ):
        quote = side.quotes.get(member)
        before = (quote.price, quote.open) if quote is not None and quote.open else None
        if before != ((price, size) if price and size else None) or (quote is not None and quote.filled):
            return True
    return False


def _quote(market: Market, series: Series, member: str, entry: QuoteEntry) -> None:
    bids, offers = series.bids, series.offers
    if series.exhausted:
        for side, size in ((bids, entry.bid_size), (offers, entry.offer_size)):
            if size or (member in side.quotes and side.quotes[member].size):
                lapse(series, side)
    market.sequence = sequence = market.sequence + 1
    low, high, size = entry.bid, entry.offer, entry.offer_size
    bid_open = entry.bid_size if low else 0
    bids.quotes[member] = bid = Quote(member, "buy", entry.id, low, entry.bid_size, bid_open, sequence)
    offers.quotes[member] = offer = Quote(member, "sell", entry.id, high, size, size, sequence)
    bids.refresh()
    offers.refresh()
    if not bid_open and (bid.size or size):
        zero_bid.note(series)
    if series.state != "open":
        market.unsettled[series.symbol] = series
        return
    # Most quotes leave the obligation as it was, and this is the quickest way to tell.
    if size and (high - low if bid_open else high) <= series.option.rules.quote_width:
        if member not in series.counted and series.option.streaming:
            obligation.review(market, series)
    elif member in series.counted:
        obligation.review(market, series)
    if series.waiting or bids.price >= offers.price:
        _interact(market, series, (bid, offer))
    settle(market, series)


def _interact(market: Market, series: Series, sides: tuple[Quote, Quote]) -> None:
    for quote in sides:
        firm_quotes.reprice(market, series, quote)
    for quote in sides:
        _take_turn(market, series, quote)


def _take_turn(market: Market, series: Series, quote: Quote) -> None:
    if book_sweep.reaches(series, quote):
        book_sweep.sweep(market, series, series.side(quote.side))
    waiting.meet(market, series, quote)


def cancel_quotes(market: Market, command: CancelQuotes) -> None:
    named = dict.fromkeys(command.targets)
    targets = [series for target in named for series in market.find_target(target, command.scope)]
    withdrawn = withdraw_quotes(
        market, command.member, targets if command.targets else market.series.values(), ""
    )
    for option in dict.fromkeys(series.option for series in withdrawn):
        if option.disengaged_until:
            switches.reengage(market, option, "the specialist withdrew a quote")
    market.answer(f"{len(withdrawn)} quotes cancelled", len(withdrawn))
