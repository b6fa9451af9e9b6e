"""The operator enters an order or a quote in a member's name."""

from msgspec.structs import replace

from engine.entry import order_entry, quoting
from engine.handling.settle import settle_all
from engine.model.commands import OrderFor, QuoteFor
from engine.model.events import Done
from engine.model.market import Market, Member
from engine.model.refusal import Refusal
from engine.model.terms import ORDER_ROLES, PARTICIPANT_ROLES


def order(market: Market, command: OrderFor) -> None:
    terms, order_id = command.order, market.last_order_id + 1
    is_new = terms.member not in market.members
    member = market.member(terms.member)
    try:
        if member.role not in ORDER_ROLES:
            raise Refusal("not_allowed", f"{member.name} is a {member.role}, and enters no orders")
        order_entry.new_order(
            market, replace(terms, client_id=terms.client_id or _unused_id(member, order_id))
        )
    except Refusal:
        if is_new:
            del market.members[member.name]
        raise
    settle_all(market)  # it may be what lets the series open
    entered = market.orders[order_id]
    state = entered.outcome or f"{entered.filled} filled, {entered.open} open"
    market.events.append(Done(f"order {order_id} entered for {member.name}: {state}", order_id))


def _unused_id(member: Member, order_id: int) -> str:
    client_id = f"OP{order_id}"
    while client_id in member.orders:
        client_id += "X"
    return client_id


def quote(market: Market, command: QuoteFor) -> None:
    member = market.members.get(command.participant)
    if member is None or member.role not in PARTICIPANT_ROLES:
        raise Refusal("not_allowed", f"{command.participant} is not a participant, and may not quote")
    quoting.quote_for(market, member, command.entry)
    market.events.append(Done(f"{member.name} is quoting {command.entry.series}"))
