"""What starts an option's opening, and the clocks that run from then (Rules 1017(b) and 1047A)."""

from collections.abc import Iterable
from random import Random

from engine.model.commands import Engage, UnderlyingOpen
from engine.model.events import StateChanged
from engine.model.market import Market, Option, Series, StockTrade, require_specialist
from engine.model.refusal import Refusal
from engine.model.work import Work


def options_on(market: Market, symbol: str) -> list[Option]:
    options = market.by_underlying.get(symbol)
    if options is None:
        raise market.unknown(symbol, f"no option here has {symbol} as its underlying or a component")
    return options


def underlying_open(market: Market, command: UnderlyingOpen) -> Work:
    options = options_on(market, command.symbol)
    market.busy = {option.name for option in options}
    if command.price is not None:
        if command.price <= 0:
            raise Refusal("bad_price", f"the price of {command.symbol} must be more than 0")
        # Also in a halt and after the close, which is when a stock gaps.
        market.stocks[command.symbol] = StockTrade(command.price, command.size)
    for option in options:
        if market.closed or (option.underlying_halted and command.symbol == option.underlying):
            continue
        if command.symbol not in option.printed:
            option.printed.append(command.symbol)
        yield from _trigger_if_ready(market, option)


def day_opens(market: Market, _: str) -> Work:
    market.busy = {option.name for option in market.options.values() if not option.triggered}
    for option in market.options.values():
        yield from _trigger_if_ready(market, option)


def percent_open(option: Option) -> int:
    """How much of the underlying's value has opened, rounded down."""
    weights = option.settings.components or {option.underlying: 1}
    return 100 * sum(weights.get(symbol, 0) for symbol in option.printed) // sum(weights.values())


def _trigger_if_ready(market: Market, option: Option) -> Work:
    needed = option.rules.index_open_percent if option.settings.components else 100
    held = option.triggered or option.underlying_halted or market.closed
    if not held and market.now >= market.opens_at and percent_open(option) >= needed:
        yield from _trigger(market, option, "1017(b) the underlying has opened")


def _trigger(market: Market, option: Option, text: str) -> Work:
    option.triggered = True
    waiting = (series for series in option.series.values() if series.state == "pre_opening")
    return start_rotation(market, option, waiting, text)


def engage(market: Market, command: Engage) -> Work:
    option = market.find_option(command.option)
    require_specialist(option, command.member)
    market.require_day()
    if not option.settings.components:
        raise Refusal("not_allowed", f"1047A {option.name} is not an index option")
    if option.triggered:
        raise Refusal("too_late", f"the opening of {option.name} has already begun")
    if option.underlying_halted or market.now < market.opens_at:
        raise Refusal(
            "not_allowed", f"{option.name} is {'halted' if option.underlying_halted else 'in pre-opening'}"
        )
    percent, needed = percent_open(option), option.rules.index_engage_percent
    if percent < needed:
        raise Refusal("not_allowed", f"1047A {percent}% of {option.name} has opened, and {needed}% is needed")
    market.busy = {option.name}
    text = f"1047A engaged by the specialist with {percent}% of the index open"
    yield from _trigger(market, option, text)
    market.answer(f"{option.name} engaged")


def start_rotation(market: Market, option: Option, chosen: Iterable[Series], text: str) -> Work:
    order = list(chosen)
    if not order:
        return
    # Rotations that start in the same millisecond share their timers, or one delay would alert twice.
    timed = option.rotations and any(series.rotation_at == market.now for series in option.series.values())
    option.rotations += 1
    # Seeded for this rotation alone, so that one option's draw never depends on another's.
    Random(f"{market.seed}/{option.name}/{option.rotations}").shuffle(order)
    if not timed:
        market.set_timer(option.rules.specialist_quote_ms, "specialist_quote", f"{option.name}@{market.now}")
        market.set_timer(option.rules.single_quote_ms, "single_quote", option.name)
    began = market.now
    for turn, series in enumerate(order):
        series.state, series.rotation_at, series.turn = "rotation", began, turn
        market.events.append(StateChanged(series.symbol, "rotation", text))
        market.touch(series)
        yield


def check_specialist_quote(market: Market, subject: str) -> None:
    """The subject has the time of the rotation, since the setting may have changed after it."""
    name, _, started = subject.rpartition("@")
    option, rotation_at = market.options.get(name), int(started)
    if option is None:
        return
    unquoted = [
        series.symbol
        for series in option.series.values()
        if series.state in ("rotation", "open")
        and series.rotation_at == rotation_at
        and not ((own := series.offers.quotes.get(option.specialist)) and own.size)
    ]
    if unquoted:
        more = f" and {len(unquoted) - 1} more series" if len(unquoted) > 1 else ""
        late = f"{market.now - rotation_at} ms after the trigger"
        market.alert(name, f"1017(b) {option.specialist} has no quote in {unquoted[0]}{more} {late}")


def allow_single_quote(market: Market, name: str) -> None:
    option = market.options.get(name)
    if option is None:
        return
    waiting = [series for series in option.series.values() if series.state == "rotation"]
    for series in waiting:
        market.touch(series)
    # The setting may have grown since this timer was set.
    wait_ms = option.rules.single_quote_ms
    for due in sorted({series.rotation_at + wait_ms for series in waiting}):
        timers = ((timer[0], *timer[2:]) for timer in market.timers)
        if due > market.now and (due, "single_quote", name) not in timers:
            market.set_timer(due - market.now, "single_quote", name)
