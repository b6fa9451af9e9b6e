"""Recording an execution on an order or a quote, and printing the trade."""

from msgspec.structs import replace

from engine.execution import protection, wheel
from engine.model.events import QuoteFill, Report, Trade
from engine.model.ledger import Deal, Fill
from engine.model.market import Market, Series
from engine.model.orders import Interest, Order, Quote
from engine.model.reports import pending
from engine.model.resting import end, finish, reduce
from engine.model.terms import Execution, Liquidity, Side


def fill(
    market: Market,
    series: Series,
    interest: Interest,
    size: int,
    price: int,
    how: Execution,
    liquidity: Liquidity,
) -> None:
    if isinstance(interest, Order):
        if interest.place == "arriving":
            interest.open -= size
        else:
            reduce(market, series, interest, size)
        credit(market, interest, size, price, how, liquidity)
    else:
        _fill_quote(market, series, interest, size, price, how, liquidity)


def credit(
    market: Market,
    order: Order,
    size: int,
    price: int,
    how: Execution,
    liquidity: Liquidity,
    exchange: str = "",
) -> None:
    """Report contracts as filled that have already left the order's open or routed size."""
    order.filled += size
    order.value += size * price
    if not order.open and not order.routed:
        finish(market, order, "filled")
    market.last_report_id = report_id = market.last_report_id + 1
    event = Report(
        "filled",
        report_id,
        market.now,
        replace(order),
        "",
        size,
        price,
        how,
        exchange,
        "",
        "",
        None,
        liquidity,
    )
    market.events.append(replace(event, pending=pending(market, order)) if exchange else event)
    market.ledger.fills.append(Fill(report_id, order.id, size, exchange))
    for other_id in order.linked:
        other = market.orders.get(other_id)
        if other is not None and other is not order and not other.outcome:
            end(market, other, f"1066(e) one-cancels-the-other: {order.client_id} executed")


def _fill_quote(
    market: Market, series: Series, quote: Quote, size: int, price: int, how: Execution, liquidity: Liquidity
) -> None:
    option = series.option
    quote.open -= size
    quote.filled += size
    quote.value += size * price
    side = series.bids if quote.side == "buy" else series.offers
    if not quote.open:
        side.refresh()
    elif quote.price == side.price:
        side.size -= size
    if quote.member in option.protected:
        protection.count(market, option, quote, size)
    if not option.streaming and how != "opening":
        for member, turn in wheel.turns(option, size).items():
            fill_member(
                market,
                member,
                series.symbol,
                quote.side,
                turn,
                price,
                how,
                liquidity,
                "1080(g) Wheel",
                quote.id,
            )
        return
    if not quote.open and option.streaming and quote.member == option.specialist:
        series.exhausted = True
    _tell(
        market,
        QuoteFill(
            market.next_report_id(),
            market.now,
            quote.member,
            quote.id,
            quote.sequence,
            series.symbol,
            quote.side,
            size,
            price,
            how,
            quote.price,
            quote.filled,
            quote.open,
            quote.value,
            "",
            liquidity,
        ),
    )


def fill_member(
    market: Market,
    member: str,
    symbol: str,
    side: Side,
    size: int,
    price: int,
    how: Execution,
    liquidity: Liquidity,
    text: str,
    entry_id: str = "",
) -> None:
    """A fill that stands alone, with no order or quote of the member's to count it against."""
    _tell(
        market,
        QuoteFill(
            report_id=market.next_report_id(),
            time=market.now,
            member=member,
            entry_id=entry_id,
            sequence=market.next_sequence(),
            series=symbol,
            side=side,
            size=size,
            price=price,
            how=how,
            quoted_price=price,
            filled=size,
            open=0,
            value=size * price,
            text=text,
            liquidity=liquidity,
        ),
    )


def _tell(market: Market, event: QuoteFill) -> None:
    market.events.append(event)
    market.ledger.quote_fills.append(event)


def print_trade(market: Market, series: Series, size: int, price: int, how: Execution) -> None:
    series.last = price
    series.volume += size
    if series.waiting:
        for side in (series.bids, series.offers):
            if side.stops:
                side.traded = side.best(side.traded, price)
    trade_id = market.last_report_id + 1
    market.events.append(Trade(series.symbol, price, size, how, trade_id))
    market.ledger.deals.append(Deal(trade_id, series.symbol, size, price))
