"""Members coming and going."""

from engine.entry import cancels, quoting
from engine.model.commands import Logoff, Logon, Restart
from engine.model.market import Market, Member
from engine.model.terms import PARTICIPANT_ROLES


def logon(market: Market, command: Logon) -> None:
    market.members[command.member].connected = True


def logoff(market: Market, command: Logoff) -> None:
    _drop(market, market.members[command.member], "the session dropped")


def restart(market: Market, _: Restart) -> None:
    for member in market.members.values():
        if member.connected or member.role in PARTICIPANT_ROLES:
            _drop(market, member, "the venue restarted")


def _drop(market: Market, member: Member, why: str) -> None:
    if member.role in PARTICIPANT_ROLES:
        quoting.withdraw(market, member.name, market.series.values(), why)
    if member.connected and member.settings.cancel_on_disconnect:
        for order in cancels.open_orders(member):
            cancels.withdraw(market, order, f"cancel on disconnect: {why}")
    member.connected = False
