"""A long command is taken in steps. Between them, only commands that cannot meet it are carried out."""

from collections.abc import Iterable
from itertools import islice

from engine.model import commands
from engine.model.commands import Command
from engine.model.market import Market, Option, Timer
from engine.model.work import Unfinished, Work, finish

# The commands whose work may be long. A Tick's is that of its timers.
LONG = frozenset(
    {
        commands.Tick,
        commands.UnderlyingOpen,
        commands.UnderlyingHalt,
        commands.Engage,
        commands.Vote,
        commands.MassCancel,
        commands.Close,
    }
)
_WITHIN_A_COMMAND = ("unsettled", "woken", "sweeps", "elected", "unanswered", "tripping")


def begin(market: Market, work: Work, most: int) -> None:
    """Deal with `most` series and orders, or with all if that is 0."""
    if not most:
        finish(work)
        return
    market.busy = None
    if _take(work, most):
        market.unfinished = Unfinished(work, most, _set_aside(market), market.busy, _linked_options(market))


def go_on(market: Market, command: commands.Continue, most: int) -> None:
    if (unfinished := market.unfinished) is None:
        return
    market.unfinished = None
    if command.give_up:
        market.alert("", f"a long command failed after {unfinished.done} series and orders, and is left so")
        return
    vars(market).update(unfinished.aside)
    market.busy = unfinished.busy
    if _take(unfinished.work, most):
        unfinished.done += most
        unfinished.aside, unfinished.busy = _set_aside(market), market.busy
        market.unfinished = unfinished


def _take(work: Work, most: int) -> bool:
    """Returns whether there may be more."""
    return len(list(islice(work, most))) == most


def _set_aside(market: Market) -> dict[str, object]:
    aside = {name: getattr(market, name) for name in _WITHIN_A_COMMAND}
    vars(market).update({name: type(value)() for name, value in aside.items()})
    return aside


def _linked_options(market: Market) -> frozenset[str]:
    linked: set[str] = set()
    for member in market.members.values():
        for order in member.open.values() if member.lists else ():
            if order.linked:
                unit = filter(None, map(market.orders.get, order.linked))
                names = {market.series[one.series].option.name for one in unit if not one.outcome}
                linked |= names if len(names) > 1 else set()
    return frozenset(linked)


def may_pass(market: Market, command: Command, waiting: Iterable[str]) -> bool:
    """Whether it may be carried out before the unfinished command goes on.

    `waiting` are the members whose messages are held up. Nothing trades on prices that they cannot revise.
    """
    unfinished, options = market.unfinished, _options_of(market, command)
    if unfinished is None or unfinished.busy is None or options is None:
        return False
    if any(one.name in unfinished.busy or one.name in unfinished.linked for one in options):
        return False
    if isinstance(command, commands.Cancel):
        return True
    members = (market.members[name] for name in waiting if name in market.members)
    return not any(
        member.role == "feed" or any(member.name in one.quoters for one in options) for member in members
    )


def _options_of(market: Market, command: Command) -> set[Option] | None:
    """All that it can reach. None if that is not known."""
    match command:
        case commands.NewOrder(legs=()) | commands.AwayQuotes():
            return _holding(market, [command.series])
        case commands.UnreadableOrder():
            return set()
        case commands.MassQuote():
            return _holding(market, (entry.series for entry in command.entries))
        case commands.Cancel() | commands.Replace():
            member = market.members.get(command.member)
            order = member.orders.get(command.original_id) if member else None
            return _holding(market, [order.series]) if order else None
        case commands.UnderlyingOpen():
            options = market.by_underlying.get(command.symbol, [])
            return set(options) if all(one.triggered for one in options) else None
        case commands.Tick(one=True) if market.timers:
            option = option_of_timer(market, market.timers[0])
            return {option} if option else None
    return None


def _holding(market: Market, symbols: Iterable[str]) -> set[Option] | None:
    try:
        return {market.series[symbol].option for symbol in symbols}
    except KeyError:  # it may be about to be listed
        return None


def option_of_timer(market: Market, timer: Timer) -> Option | None:
    """None for one that is about the whole market, or about something that has gone."""
    _, _, kind, subject = timer
    if kind in ("specialist_quote", "single_quote", "disengagement"):
        return market.options.get(subject.partition("@")[0])
    if kind == "linkage":
        subject = str(market.routes[subject].order_id) if subject in market.routes else ""
    if subject.isdecimal():
        subject = order.series if (order := market.orders.get(int(subject))) else ""
    return market.series[subject].option if subject in market.series else None
