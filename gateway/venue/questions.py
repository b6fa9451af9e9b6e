"""Messages that are answered from the market as it stands. They change nothing, and are not journalled."""

from msgspec.structs import replace

from engine import Market
from engine.model import commands
from engine.model.market import Request
from engine.model.orders import Order
from engine.model.refusal import Refusal
from gateway.fix.decode import requests
from gateway.fix.encode import market_data, reports
from gateway.fix.instruments import NAMED
from gateway.text import words
from gateway.venue.lines import Line


def pending_request(market: Market, order: Order | None) -> Request | None:
    return market.series[order.series].option.requests.get(order.id) if order and order.routed else None


def _own_order(market: Market, line: Line, client_id: str) -> Order | None:
    member = market.members.get(line.member)
    return member.orders.get(client_id) if member else None


def _send_status(market: Market, line: Line, order: Order, request_id: str, time: int) -> None:
    pending = pending_request(market, order)
    line.send(reports.status(order, pending, request_id, words.why_held(order), time, line.dialect))


def order_status(market: Market, line: Line, request: requests.Status, time: int) -> None:
    order = _own_order(market, line, request.client_id)
    if not request.client_id and request.order_id.isascii() and request.order_id.isdecimal():
        order = market.orders.get(int(request.order_id[:20]))
    if order is None or order.member != line.member:
        line.reject(reports.unknown_status(request, time, line.dialect))
        return
    if request.named and not order.legs and NAMED[request.named][0] == order.series:
        order = replace(order, named=request.named)
    _send_status(market, line, order, request.request_id, time)


def answer_repeat(market: Market, line: Line, command: commands.Command, time: int) -> bool:
    """A flagged repeat of a request that we already have gets the order's status, not a refusal."""
    if isinstance(command, commands.OneCancelsOther):
        client_ids = [order.client_id for order in command.orders]
    elif isinstance(command, commands.Replace):
        client_ids = [command.order.client_id]
    elif isinstance(command, commands.NewOrder | commands.Cancel):
        client_ids = [command.client_id]
    else:
        return False
    orders = [order for client_id in client_ids if (order := _own_order(market, line, client_id))]
    if len(orders) < len(client_ids):
        return False
    for order in orders:
        _send_status(market, line, order, "", time)
    return True


def refuse_request(market: Market, line: Line, request: requests.UnreadableRequest) -> None:
    order = _own_order(market, line, request.original_id)
    if order is None:
        request = replace(request, reason="unknown_order", text=f"unknown order {request.original_id}")
    line.reject(
        reports.cancel_reject(
            request.client_id,
            request.original_id,
            request.replace,
            order,
            pending_request(market, order),
            request.reason,
            request.text,
            line.dialect,
        )
    )


def security_list(market: Market, line: Line, request: requests.SecurityList) -> None:
    try:
        listed = market.find_target(request.target) if request.target else list(market.series.values())
    except Refusal:
        listed = []
    listed = [series for series in listed if series.state != "expired"]
    for message in market_data.security_list(request.request_id, listed, line.dialect):
        line.flash(message)
    if not listed:
        line.reject(market_data.no_securities(request.request_id, line.dialect))
