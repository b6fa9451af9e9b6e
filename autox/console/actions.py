"""Carrying out a control command for the page or for `autox ctl`."""

import asyncio
import threading
from concurrent.futures import Future, ThreadPoolExecutor

import msgspec
from starlette.exceptions import HTTPException

from autox.console.views.overview import RUN
from autox.console.views.scene import Json
from engine.dispatch import HANDLERS
from engine.model import commands
from engine.model.market import Market, Option
from engine.model.terms import Role
from gateway.venue.control.controller import Answer
from gateway.venue.control.grammar import Advance, Ask, ControlError, Parsed
from gateway.venue.venue import Venue

_LONGEST_SETTLING_S = 10
_IDS_KEPT = 1000


class Action(msgspec.Struct, forbid_unknown_fields=True):
    command: str
    member: str = ""
    id: str = ""  # a repeat of it gets the first answer, and does nothing
    run: int | None = None  # as in the status. Ids are forgotten at a restart, so another run refuses it.


class Actor:
    """It has a thread, so that no action waits behind a view. `take` is called on the event loop."""

    def __init__(self, venue: Venue) -> None:
        self._venue = venue
        self._thread = ThreadPoolExecutor(1, "console-actor")
        self._taken: dict[str, tuple[Action, asyncio.Future[Json]]] = {}

    async def take(self, action: Action) -> Json:
        if action.run not in (None, RUN):
            raise HTTPException(
                412, "the venue has started again, and this run has not carried the command out: look first"
            )
        if action.id in self._taken:
            first, answer = self._taken[action.id]
            if (first.command, first.member) != (action.command, action.member):
                raise HTTPException(400, f"the id {action.id[:40]!r} was given to another command")
        else:
            loop = asyncio.get_running_loop()
            answer = loop.run_in_executor(self._thread, act, self._venue, action.member, action.command)
            if action.id:
                self._taken[action.id] = action, answer
                if len(self._taken) > _IDS_KEPT:
                    del self._taken[next(iter(self._taken))]
        return await asyncio.shield(answer)


def act(venue: Venue, member: str, line: str) -> Json:
    venue.transport.settle()  # what a client has already sent comes first
    free, answered = threading.Event(), Future[Answer]()
    with venue.sequencer.lock:
        venue.sequencer.when_finished(free.set)
    free.wait()
    with venue.sequencer.lock:
        market = venue.sequencer.market
        try:
            parsed = venue.controller.read(member, line)
        except ControlError as error:
            raise HTTPException(400, str(error)) from None
        if member and not venue.controller.is_member(member):
            raise HTTPException(400, f"{member[:40]!r} is not a member of this venue")
        member = member or _whose(market, parsed)
        venue.controller.begin(member, line, 0, answered.set_result)
    answer = answered.result()
    if not venue.sequencer.settle(_LONGEST_SETTLING_S) and answer.ok:
        raise HTTPException(
            503,
            "the command is carried out, but NATS has not stored it yet: do not send it again. "
            "It is lost only if this venue ends first",
        )
    venue.transport.settle()
    if not answer.ok:
        return {"ok": False, "member": member, "error": answer.text}
    return {"ok": True, "member": member, "text": answer.text, "rows": answer.rows}


def _whose(market: Market, parsed: Parsed) -> str:
    """The one member whose job the command is. The first role that anyone holds decides."""
    if parsed == Advance(0) or (isinstance(parsed, Ask) and parsed.verb in ("time", "help")):
        return ""
    option = _option_named(market, parsed)
    for roles in _roles(market, parsed):
        if roles == ["specialist"] and option is not None:
            return option.specialist
        fitting = [name for name, member in market.members.items() if member.role in roles]
        if roles == ["rot"] and option is not None:
            fitting = [name for name in fitting if name in option.participants] or fitting
        if len(fitting) == 1 or (fitting and isinstance(parsed, Ask) and roles != ["specialist"]):
            return fitting[0]
        if fitting:
            raise HTTPException(400, f"say who is acting: {' or '.join(fitting[:10])}")
    wanted = " or ".join(role for roles in _roles(market, parsed) for role in roles)
    raise HTTPException(400, f"that takes the role {wanted}, and the market file gives it to no member")


def _roles(market: Market, parsed: Parsed) -> list[list[Role]]:
    if isinstance(parsed, Ask):
        return [["operator"], ["official", "surveillance"], ["specialist"]]
    if not isinstance(parsed, commands.Command):
        return [["operator"]]
    if isinstance(parsed, commands.CancelByHand):
        return [["specialist" if market.orders[parsed.order_id].manual else "operator"]]
    if isinstance(parsed, commands.Kill | commands.Protect | commands.ResetProtection):
        return [["operator"], ["official"]]
    allowed = sorted(HANDLERS[type(parsed)][1] or ())
    first: list[Role] = [role for role in allowed if role in ("specialist", "operator")]
    return [roles for roles in (first, [role for role in allowed if role not in first]) if roles]


def _option_named(market: Market, parsed: Parsed) -> Option | None:
    """What is unknown is said here, or the caller would first be asked to choose among the specialists."""
    if isinstance(parsed, commands.Kill):
        return None
    if isinstance(parsed, commands.Execute | commands.CancelByHand):
        if parsed.order_id not in market.orders:
            raise HTTPException(404, f"there is no order {parsed.order_id} today")
        name = market.orders[parsed.order_id].series
    else:
        fields = ("option", "series", "target", "about")
        name = next((getattr(parsed, field) for field in fields if hasattr(parsed, field)), "")
    if name in market.series:
        return market.series[name].option
    if name and name not in market.options and name not in market.by_underlying:
        raise HTTPException(404, market.unknown(name, f"unknown series or option {name}").text)
    return market.options.get(name)
