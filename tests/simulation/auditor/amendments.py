"""Busts and corrections (Rule 1092): every party to the trade is told, and nobody else."""

from engine.model import commands, events


def amendment(picture, command, answer):
    """Checks a bust or a correction, refused or not, and changes the picture's trade."""
    deal = picture.deals.get(command.exec_id)
    price = command.price if type(command) is commands.Correct else None
    told = [event for event in answer if getattr(event, "refers_to", 0)]
    if any(type(event) is events.Refused for event in answer):
        if deal and deal.fills and price is None and _listed(picture, deal):
            yield "bust", f"fill {command.exec_id} is today's, and its bust was refused"
        return
    if deal is None or not deal.fills:
        yield "bust", f"fill {command.exec_id} is not part of a trade that stands"
        return
    yield from _parties(deal, command, price, told)
    amended = [event for event in answer if type(event) is events.TradeAmended]
    changed = {event.refers_to for event in told}
    trades = [trade for trade in deal.trades if trade.id in changed]
    if [(one.series, one.id, one.size, one.price) for one in amended] != [
        (trade.series, trade.id, trade.size, price) for trade in trades
    ]:
        yield "bust", f"subscribers were told of {len(amended)} trades, and not of the {len(trades)}"
    for event in told:
        if price is not None:
            picture.deals[str(event.report_id)] = deal
            deal.prices[event.refers_to] = event.price
            deal.corrections[event.report_id] = event.refers_to
    if price is None:
        deal.fills = []
    for event in amended:
        series = picture.series[event.series]
        standing = (trade for one in series.deals if one.fills for trade in one.trades)
        volume = sum(trade.size for trade in standing if trade.series == event.series)
        if (event.last, event.volume) != (series.last, volume):
            yield "bust", f"the last price is now {series.last}, and the volume {volume}"
        if picture.closed:
            series.close = series.last or series.previous_close


def _listed(picture, deal):
    """A fill done away has no print to name its series."""
    symbols = [trade.series for trade in deal.trades] or [deal.fills[0].order.series]
    return all(symbol in picture.series for symbol in symbols)


def _parties(deal, command, price, told):
    fills, due = deal.fills, {}
    if deal.package and price is not None:  # one leg changes, and the net price with it
        named = deal.corrections.get(int(command.exec_id), int(command.exec_id))
        leg = next(_symbol(fill) for fill in fills if fill.report_id == named)
        net = next((event.price for event in told if event.refers_to == fills[0].report_id), None)
        due[fills[0].report_id] = (
            "corrected",
            _owner(fills[0]),
            fills[0].size,
            deal.prices[fills[0].report_id],
            net,
        )
        fills = [fill for fill in fills if _symbol(fill) == leg]
    for fill in fills:
        was = deal.prices[fill.report_id]
        due[fill.report_id] = (
            "busted" if price is None else "corrected",
            _owner(fill),
            fill.size,
            was,
            price or was,
        )
    got = {one.refers_to: (one.kind, _owner(one), one.size, one.was, one.price) for one in told}
    if got != due or len(told) != len(due):
        yield "bust", f"the parties were told {got}, and should have been told {due}"


def _symbol(fill):
    return fill.series if type(fill) is events.QuoteFill else fill.leg and fill.leg.symbol


def _owner(fill):
    return fill.member if type(fill) is events.QuoteFill else fill.order.id
