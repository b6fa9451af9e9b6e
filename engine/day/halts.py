"""Delays, halts and reopenings (Rule 1047)."""

from collections.abc import Sequence

from engine.execution import obligation
from engine.execution.withdrawal import withdraw_all_quotes
from engine.handling import auction
from engine.model.commands import UnderlyingHalt, Vote
from engine.model.events import Disseminated, StateChanged
from engine.model.market import Market, Motion, Option, Series
from engine.model.refusal import Refusal
from engine.model.reports import tell
from engine.model.resting import lift, orders_of, place_before_opening, rest, show
from engine.model.terms import Ruling, SeriesState
from engine.model.work import Work
from engine.opening import opening, trigger

OFFICIALS_NEEDED = 2
_PAST = {"delay": "opening delayed", "halt": "halted", "reopen": "reopened", "force_open": "opened"}


def stop_trading(market: Market, targets: Sequence[Series], state: SeriesState, text: str) -> Work:
    """Cancel the quotes, and leave every order waiting for the next opening."""
    auction.conclude_all(market, targets, "trading is being halted")
    yield from withdraw_all_quotes(market, targets, text)
    for series in targets:
        was_open = series.state == "open"
        orders = orders_of(series) if was_open else []
        for order in orders:
            if order.place == "exposed" or (
                order.manual and order.place != "specialist" and not order.booked_at
            ):
                lift(market, series, order)
                tell(market, order, f"{text}: waits for the opening")
                rest(market, series, order, place_before_opening(order))
        opening.leave_rotation(series)
        series.bids.last_quoted = series.offers.last_quoted = None
        series.state, series.lock_price, series.lock_due = state, 0, 0
        obligation.review(market, series)
        market.events.append(
            StateChanged(series.symbol, state, text, series.close if state != "halted" else None)
        )
        if any(series.disseminated):
            series.disseminated = (0, 0, 0, 0)
            market.events.append(Disseminated(series.symbol, 0, 0, 0, 0))
        for order in orders:
            show(market, series, order, "new")
        yield


def underlying_halt(market: Market, command: UnderlyingHalt) -> Work:
    options = trigger.options_on(market, command.symbol)
    market.require_day()
    market.busy = {option.name for option in options}
    for option in options:
        if command.symbol != option.underlying:
            # One component does not halt an index. It only stops counting towards its opening.
            if command.halted and not option.triggered and command.symbol in option.printed:
                option.printed.remove(command.symbol)
        elif command.halted:
            option.underlying_halted, option.triggered = True, False
            if not option.settings.components:
                option.printed.clear()
            trading = [
                s for s in option.series.values() if s.state != "expired" and (s.state != "halted" or s.held)
            ]
            yield from stop_trading(market, trading, "halted", f"1047 trading in {command.symbol} is halted")
        elif option.underlying_halted:
            option.underlying_halted = False
            halted = [
                series for series in option.series.values() if series.state == "halted" and not series.held
            ]
            text = f"1047 {command.symbol} has resumed: waiting for its quote or trade"
            _wait(market, halted, "pre_opening", text)


def _wait(market: Market, targets: Sequence[Series], state: SeriesState, text: str) -> None:
    """For series that are not open."""
    for series in targets:
        opening.leave_rotation(series)
        series.state = state
        market.events.append(StateChanged(series.symbol, state, text))


def vote(market: Market, command: Vote) -> Work:
    market.require_day()
    ruling, target, member = command.ruling, command.target, market.members[command.member]
    if target in market.series:
        option, targets = market.series[target].option, [market.find_series(target)]
    else:
        option = market.find_option(target)
        targets = list(option.series.values())
    if ruling == "force_open" and market.now < market.opens_at:
        raise Refusal("not_allowed", f"1017(a) {option.name} is in pre-opening until the scheduled open")
    targets = _subject_to(ruling, option, targets, target)
    motion = next((m for m in option.motions if (m.ruling, m.target) == (ruling, target)), None)
    if motion is None:
        motion = Motion(ruling, target)
        option.motions.append(motion)
    if member.name in motion.officials or member.name == motion.surveillance:
        raise Refusal(
            "duplicate", f"{member.name} has already voted: it takes two officials and surveillance"
        )
    if member.role == "official":
        motion.officials.append(member.name)
    else:
        motion.surveillance = member.name
    if len(motion.officials) < OFFICIALS_NEEDED or not motion.surveillance:
        concurs = "concurs" if motion.surveillance else "has yet to concur"
        count = f"{len(motion.officials)} of {OFFICIALS_NEEDED} officials"
        market.answer(f"{ruling.replace('_', '-')} {target}: {count}, and surveillance {concurs}")
        return
    # Voices for another ruling on the same target were given in circumstances that have now changed.
    option.motions = [other for other in option.motions if other.target != target]
    text = f"1047(c) {_PAST[ruling]} by {' and '.join(motion.officials)}, {motion.surveillance} concurring"
    market.busy = {option.name}
    yield from _rule(market, option, ruling, targets, text)
    if ruling == "reopen" and option.underlying_halted:
        text += f", but {option.underlying} is still halted"
    market.answer(f"{target}: {text}", len(targets))


def _subject_to(ruling: Ruling, option: Option, targets: list[Series], name: str) -> list[Series]:
    if ruling == "delay":
        chosen = [s for s in targets if s.state in ("pre_opening", "rotation")]
        cause = "is not waiting to open"
    elif ruling == "halt":
        chosen, cause = [s for s in targets if s.state != "expired" and not s.held], "is already halted"
    elif ruling == "reopen":
        chosen, cause = [s for s in targets if s.held], "has not been delayed or halted by the officials"
    else:
        chosen = [s for s in targets if not option.triggered and s.state in ("pre_opening", "halted")]
        cause = "is not waiting for its underlying"
    if not chosen:
        raise Refusal("not_allowed", f"{name} {cause}")
    return chosen


def _rule(market: Market, option: Option, ruling: Ruling, targets: list[Series], text: str) -> Work:
    for series in targets:
        series.held = ruling in ("delay", "halt")
    if ruling == "halt":
        yield from stop_trading(market, targets, "halted", text)
    elif ruling == "delay":
        _wait(market, targets, "halted", text)
    elif ruling == "force_open" or option.triggered:
        yield from trigger.start_rotation(market, option, targets, text)
    elif not option.underlying_halted:
        _wait(market, targets, "pre_opening", f"{text}: waiting for the underlying")
