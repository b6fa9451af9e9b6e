"""The way in: one command, and the events that follow from it."""

from collections.abc import Callable
from heapq import heappop
from types import GeneratorType
from typing import Any

from msgspec.structs import replace

from engine import steps
from engine.day import day, halts, listing, sessions
from engine.entry import (
    busts,
    cancels,
    crosses,
    held_requests,
    kill_switch,
    linkage,
    manual,
    on_behalf,
    order_entry,
    own_protection,
    played_linkage,
    quoting,
)
from engine.execution import wheel
from engine.handling import auction, firm_quotes, switches
from engine.handling.settle import settle, settle_all, settling
from engine.model import commands
from engine.model.commands import Command
from engine.model.events import Event, Refused
from engine.model.market import Market, TimerKind
from engine.model.refusal import Refusal
from engine.model.terms import CROSS_ROLES, FEED_ROLES, ORDER_ROLES, PARTICIPANT_ROLES, TRADING_ROLES, Role
from engine.model.work import Work, finish
from engine.opening import manual_opening, opening, trigger

_SPECIALIST: frozenset[Role] = frozenset({"specialist"})
_OPERATOR: frozenset[Role] = frozenset({"operator"})
_OVERSEERS: frozenset[Role] = frozenset({"official", "operator"})


def _nothing(market: Market, command: Command) -> None:
    pass


# Each command's handler, and the roles that may send it. None stands for any. A handler may return a
# function that words its answer, or its `Work`.
HANDLERS: dict[type[Command], tuple[Callable[[Market, Any], Any], frozenset[Role] | None]] = {
    commands.Configure: (listing.configure, None),
    commands.Tick: (_nothing, None),
    commands.Restart: (sessions.restart, None),
    commands.Logon: (sessions.logon, None),
    commands.Logoff: (sessions.logoff, None),
    commands.NewOrder: (order_entry.new_order, ORDER_ROLES),
    commands.OneCancelsOther: (order_entry.one_cancels_other, TRADING_ROLES),
    commands.NewCross: (crosses.new_cross, CROSS_ROLES | _OPERATOR),
    commands.UnreadableOrder: (order_entry.unreadable_order, ORDER_ROLES),
    commands.Cancel: (cancels.cancel, TRADING_ROLES),
    commands.Replace: (cancels.replace_order, TRADING_ROLES),
    commands.MassCancel: (cancels.mass_cancel, TRADING_ROLES),
    commands.DontKnow: (busts.dont_know, ORDER_ROLES | {"drop_copy"}),
    commands.MassQuote: (quoting.mass_quote, PARTICIPANT_ROLES),
    commands.CancelQuotes: (quoting.cancel_quotes, PARTICIPANT_ROLES),
    commands.Protect: (own_protection.protect, PARTICIPANT_ROLES | _OVERSEERS),
    commands.ResetProtection: (own_protection.reset, PARTICIPANT_ROLES | _OVERSEERS),
    commands.UnderlyingOpen: (trigger.underlying_open, FEED_ROLES),
    commands.UnderlyingHalt: (halts.underlying_halt, FEED_ROLES),
    commands.AwayQuotes: (linkage.away_quotes, FEED_ROLES),
    commands.LinkageAnswer: (linkage.answer, frozenset({"linkage"})),
    commands.LinkageAmendment: (busts.from_linkage, frozenset({"linkage"})),
    commands.Execute: (manual.execute, _SPECIALIST),
    commands.CancelByHand: (manual.cancel_by_hand, _SPECIALIST | _OPERATOR),
    commands.StartSweep: (switches.start_sweep, frozenset({"specialist", "sqt"})),
    commands.Switch: (switches.switch, frozenset({"specialist", "official"})),
    commands.WheelSign: (wheel.sign, frozenset({"rot"})),
    commands.OpenManually: (manual.open_series, _SPECIALIST),
    commands.ApproveOpening: (manual_opening.approve, frozenset({"official"})),
    commands.Vote: (halts.vote, frozenset({"official", "surveillance"})),
    commands.Engage: (trigger.engage, _SPECIALIST),
    commands.Bust: (busts.bust, _OVERSEERS),
    commands.Correct: (busts.correct, _OVERSEERS),
    commands.Kill: (kill_switch.kill, _OVERSEERS | TRADING_ROLES),
    commands.HoldRequests: (held_requests.switch, _OPERATOR),
    commands.OrderFor: (on_behalf.order, _OPERATOR),
    commands.QuoteFor: (on_behalf.quote, _OPERATOR),
    commands.PlayLinkage: (played_linkage.play, _OPERATOR),
    commands.AnswerByHand: (played_linkage.answer_by_hand, _OPERATOR),
    commands.ListSeries: (listing.list_series, _OPERATOR),
    commands.Close: (day.close, _OPERATOR),
    commands.NextDay: (day.next_day, _OPERATOR),
}

_TIMERS: dict[TimerKind, Callable[[Market, str], Work | None]] = {
    "day_opens": trigger.day_opens,
    "specialist_quote": trigger.check_specialist_quote,
    "single_quote": trigger.allow_single_quote,
    "imbalance_notice": opening.repeat_notice,
    "approval": manual_opening.check_approval,
    "exposure": linkage.end_exposure,
    "linkage": linkage.time_out,
    "counting_period": firm_quotes.end_counting_period,
    "disengagement": switches.end_disengagement,
    "auction": auction.time_is_up,
}


def _skip_timer(market: Market, *_: object) -> None:
    if market.timers:
        _due, _place, kind, subject = heappop(market.timers)
        market.alert(subject, f"the {kind.replace('_', ' ')} timer for {subject} failed and was skipped")


# No time passes with these.
_OUT_OF_TIME: dict[type[Command], Callable[[Market, Any, int], None]] = {
    commands.SkipTimer: _skip_timer,
    commands.Continue: steps.go_on,
}


def handle(market: Market, command: Command, step: int = 0) -> list[Event]:
    """Fire the timers that are due by the command's time, then carry it out.

    With `step`, a long command stops after that many series and orders, and is `market.unfinished`.
    """
    events = market.events = []
    if (kind := type(command)) in _OUT_OF_TIME:
        _OUT_OF_TIME[kind](market, command, step)
        return events
    if step and market.woken:  # a restored market's packages, which must not be set aside with this work
        settle_all(market)
    if market.timers and market.timers[0][0] <= command.time:
        if type(command) is commands.Tick:
            steps.begin(market, _firing(market, command), step)
            return events
        finish(_firing(market, commands.Tick(time=command.time)))
    if command.time > market.now:
        market.now = command.time
    handler, roles = HANDLERS[kind]
    answer = None
    try:
        name = getattr(command, "member", "")
        if name:
            member = market.members.get(name) or market.member(name)
            if roles is not None and member.role not in roles:
                raise Refusal(
                    "not_allowed", f"{name} is a {member.role}: only {' or '.join(sorted(roles))} may do that"
                )
        answer = handler(market, command)
        if answer and type(answer) is GeneratorType:
            work, answer = answer, None
            steps.begin(market, _and_settling(market, work), step)
            return events
    except Refusal as refusal:
        order = refusal.order and replace(refusal.order)
        events.append(Refused(market.next_report_id(), refusal.reason, refusal.text, order))
    if len(market.unsettled) == 1:  # nearly always
        settle(market, market.unsettled.popitem()[1])
    if market.unsettled or market.woken or market.sweeps:
        settle_all(market)
    if market.unanswered:
        played_linkage.answer_all(market)
    if answer:
        events.append(answer())
    return events


def _and_settling(market: Market, work: Work) -> Work:
    yield from work
    if len(market.unsettled) == 1:
        settle(market, market.unsettled.popitem()[1])
    yield from settling(market)
    played_linkage.answer_all(market)


def _firing(market: Market, tick: commands.Tick) -> Work:
    while market.timers and market.timers[0][0] <= tick.time:
        option = steps.option_of_timer(market, market.timers[0])
        market.busy = {option.name} if option else None
        market.now, _, kind, subject = heappop(market.timers)
        yield from _TIMERS[kind](market, subject) or ()
        yield from settling(market)
        played_linkage.answer_all(market)
        if tick.one:
            return
    market.now = max(market.now, tick.time)
