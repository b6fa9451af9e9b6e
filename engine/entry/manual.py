"""The specialist executes and cancels orders by hand (Rule 1080(c)(iv) and Commentary .02)."""

from msgspec.structs import replace

from engine.entry import cancels
from engine.execution.fills import fill, fill_member, print_trade
from engine.model.commands import CancelByHand, Execute
from engine.model.events import Done, Report
from engine.model.market import Market, Series
from engine.model.orders import Order
from engine.model.prices import dollars
from engine.model.refusal import Refusal
from engine.model.terms import Side

SHARES_A_CONTRACT = 100
_EXECUTABLE = ("book", "market", "exposed", "standby", "specialist")
_CROWD = "1080(c)(iv) executed manually by the specialist"


def _opposite(side: Side) -> Side:
    return "sell" if side == "buy" else "buy"


def _find(market: Market, specialist: str, order_id: int) -> tuple[Order, Series]:
    order = market.orders.get(order_id)
    series = None if order is None else market.series.get(order.series)
    if order is None or series is None or series.option.specialist != specialist:
        raise Refusal("unknown_order", f"no order {order_id} in an option of {specialist}'s")
    if order.outcome:
        raise Refusal("too_late", f"order {order_id} is already {order.outcome}")
    return order, series


def cancel_by_hand(market: Market, command: CancelByHand) -> None:
    order, _ = _find(market, command.member, command.order_id)
    if not order.manual:
        raise Refusal("not_allowed", f"order {order.id} is not in the manual queue")
    cancels.withdraw(market, order, "1080(c)(iv) cancelled by the specialist")
    market.events.append(Done(f"order {order.id} {'is pending cancel' if order.routed else 'cancelled'}"))


def execute(market: Market, command: Execute) -> None:
    order, series = _find(market, command.member, command.order_id)
    contra = _contra(market, command, order, series)
    orders = [order] if contra is None else [order, contra]
    size = min(one.open for one in orders) if command.size is None else command.size
    for one in orders:
        _check_size(one, size)
    if any(not 0 < price <= market.settings.limits.price for price in command.prices):
        raise Refusal("bad_price", f"a price must be between 0 and {dollars(market.settings.limits.price)}")
    if order.legs:
        price = _execute_package(market, series, order, size, command)
    else:
        price = _price(command, orders)
        _require_open(series)
        _print(market, series, size, price)
        for one in orders:
            fill(market, series, one, size, price, "manual")
        if contra is None:
            side = _opposite(order.side)
            fill_member(market, command.contra_member, series.symbol, side, size, price, "manual", _CROWD)
    market.events.append(Done(f"order {order.id}: {size} executed at {dollars(price)}", size))


def _contra(market: Market, command: Execute, order: Order, series: Series) -> Order | None:
    if command.contra_order_id is None:
        member = market.members.get(command.contra_member)
        if member is None or (
            member.name not in series.option.participants and member.role != "floor_broker"
        ):
            text = (
                f"{command.contra_member} is neither a participant in {series.option.name} nor a floor broker"
            )
            raise Refusal("not_allowed", text)
        return None
    contra, _ = _find(market, command.member, command.contra_order_id)
    if order.legs or contra.legs:
        raise Refusal("unsupported", "a hedge or synthetic order is executed against a member of the crowd")
    if contra.series != order.series or contra.side == order.side:
        raise Refusal("other", f"order {contra.id} is not an order to {_opposite(order.side)} {order.series}")
    if contra.id in order.linked:
        raise Refusal("not_allowed", f"1066(e) orders {order.id} and {contra.id} cancel each other")
    return contra


def _check_size(order: Order, size: int) -> None:
    if order.place not in _EXECUTABLE:
        cause = {"stop": "has not been elected", "on_close": "is held for the close"}.get(
            order.place, "is routed"
        )
        raise Refusal("not_allowed", f"order {order.id} {cause}")
    if not 0 < size <= order.open:
        raise Refusal("bad_size", f"cannot execute {size}: order {order.id} has {order.open} open")
    if order.all_or_none and size != order.open:
        raise Refusal("bad_size", f"1066(c)(4) order {order.id} is all-or-none, for {order.open}")


def _price(command: Execute, orders: list[Order]) -> int:
    limits = [order.price for order in reversed(orders) if order.price is not None]
    if len(command.prices) > 1 or not (command.prices or limits):
        raise Refusal("bad_price", "name one price")
    price = (command.prices or limits)[0]
    for order in orders:
        _check_limit(order, price)
    return price


def _check_limit(order: Order, price: int) -> None:
    if order.price is not None and (price > order.price if order.side == "buy" else price < order.price):
        raise Refusal(
            "bad_price", f"{dollars(price)} is outside order {order.id}'s limit of {dollars(order.price)}"
        )


def _require_open(series: Series) -> None:
    if series.state != "open":
        raise Refusal("not_allowed", f"{series.symbol} is not open")


def _print(market: Market, series: Series, size: int, price: int) -> None:
    if not series.bids.away <= price <= series.offers.away:
        text = (
            f"1080(c)(iv) a manual trade in {series.symbol} at {dollars(price)} went through an away market"
        )
        market.alert(series.symbol, text)
    print_trade(market, series, size, price, "manual")
    market.touch(series)


def _execute_package(market: Market, series: Series, order: Order, size: int, command: Execute) -> int:
    """All legs together, within the net price. Returns that price."""
    if len(command.prices) != len(order.legs):
        raise Refusal("bad_price", f"order {order.id} has {len(order.legs)} legs: name a price for each")
    hundredths = 0
    for leg, price in zip(order.legs, command.prices, strict=True):
        shares = leg.ratio
        if leg.symbol in market.series:
            _require_open(market.series[leg.symbol])
            shares *= SHARES_A_CONTRACT
        hundredths += shares * price * (1 if leg.side == "buy" else -1)
    # Rounded against the order, so that rounding never brings a price within the limit.
    net = -(-hundredths // SHARES_A_CONTRACT) if order.side == "buy" else hundredths // SHARES_A_CONTRACT
    _check_limit(order, net)
    fill(market, series, order, size, net, "manual")
    for leg, price in zip(order.legs, command.prices, strict=True):
        traded = leg if order.side == "buy" else replace(leg, side=_opposite(leg.side))
        quantity = size * leg.ratio
        if leg.symbol in market.series:
            _print(market, market.series[leg.symbol], quantity, price)
        report_id = market.next_report_id()
        market.events.append(
            Report(
                "leg_filled", report_id, market.now, replace(order), "", quantity, price, "manual", leg=traded
            )
        )
        side = _opposite(traded.side)
        fill_member(market, command.contra_member, leg.symbol, side, quantity, price, "manual", _CROWD)
    return net
