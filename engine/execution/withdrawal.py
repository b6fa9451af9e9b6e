"""Taking a participant's quotes away, at his own request or for a rule."""

from collections.abc import Iterable, Sequence
from typing import Literal

from engine.execution import obligation
from engine.model.book import BookSide
from engine.model.events import QuotesCancelled
from engine.model.market import Market, Series
from engine.model.work import Work


def withdraw_quotes(
    market: Market,
    member: str,
    targets: Iterable[Series],
    text: str,
    cause: Literal["", "protection", "self_trade", "kill"] = "",
    protected: str = "",
) -> list[Series]:
    """Returns the series in which he had a quote. `protected` is the option whose protection has tripped."""
    withdrawn = [one for one in targets if member in one.bids.quotes and _withdraw(market, member, one)]
    if withdrawn or protected:  # he is told of his protection even if a self-trade took his last quote
        symbols = tuple(series.symbol for series in withdrawn)
        market.events.append(QuotesCancelled(member, symbols, text, cause, protected))
    return withdrawn


def withdraw_all_quotes(market: Market, targets: Sequence[Series], text: str) -> Work:
    for member in dict.fromkeys(member for series in targets for member in series.bids.quotes):
        withdrawn = []
        for series in targets:
            if member in series.bids.quotes and _withdraw(market, member, series):
                withdrawn.append(series.symbol)
            yield
        if withdrawn:
            market.events.append(QuotesCancelled(member, tuple(withdrawn), text))


def _withdraw(market: Market, member: str, series: Series) -> bool:
    """Returns whether either side had a size."""
    quoted = False
    for side in (series.bids, series.offers):
        quote = side.quotes.pop(member)
        quote.open = 0  # it may be in the middle of trading
        if quote.size:
            quoted = True
            lapse(series, side)
            side.refresh()
    if quoted:
        market.touch(series)
        obligation.review(market, series)
    return quoted


def lapse(series: Series, side: BookSide) -> None:
    """Rule 1082: a quote on this side is revised or cancelled, so an exhausted price never comes back."""
    quote = side.quotes.get(series.option.specialist)
    if quote is not None and (quote.exhausted or quote.restored):
        quote.lapsed = True
