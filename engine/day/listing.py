"""Giving a market its settings, the first time and whenever they change."""

from engine.execution.withdrawal import withdraw_quotes
from engine.model.commands import Configure
from engine.model.market import Market, Member, Option, Series
from engine.model.refusal import Refusal
from engine.model.settings import MarketSettings, MemberSettings, OptionSettings
from engine.opening import trigger


def configure(market: Market, command: Configure) -> None:
    settings = command.settings
    if market.options and settings.unit != market.settings.unit:
        text = f"this market is unit {market.settings.unit}, and cannot become unit {settings.unit}"
        raise Refusal("other", text)
    listed = settings.options.items() if market.orders else ()
    symbols = {series.symbol(name) for name, option in listed for series in option.series}
    for order in market.orders.values():
        for symbol in (order.series, *(leg.symbol for leg in order.legs)) if not order.outcome else ():
            if symbol in market.series and symbol not in symbols:
                raise Refusal("other", f"{symbol} is no longer listed, but order {order.id} is open in it")
    quoters = {name for option in market.options.values() for name in option.quoters}
    for name in filter(quoters.__contains__, market.members):
        withdraw_quotes(market, name, market.series.values(), "the settings changed")
    if not market.options:
        market.day = command.day
    market.seed = command.seed
    known = set(market.series)
    adopt(market, settings)
    for counter in ("last_order_id", "last_report_id", "last_route_id", "sequence"):
        setattr(market, counter, max(getattr(market, counter), market.id_base))
    market.routes = {
        key: r for key, r in market.routes.items() if market.orders[r.order_id].series in symbols
    }
    # A switch may have come on, and a series that is no longer listed has no market to disseminate.
    market.unsettled = {symbol: series for symbol, series in market.series.items() if symbol in known}
    for option in market.options.values():
        option.quote_counts.clear()
        added = [series for series in option.series.values() if series.symbol not in known]
        for series in added:
            if series.settings.expiry < market.day:
                series.state = "expired"
            elif market.closed or option.underlying_halted:
                series.state = "closed" if market.closed else "halted"
        if option.triggered and (waiting := [series for series in added if series.state == "pre_opening"]):
            trigger.start_rotation(market, option, waiting, "1017(b) listed after the underlying opened")


def adopt(market: Market, settings: MarketSettings) -> None:
    """Make the members, options and series match the settings, keeping the state of those that stay."""
    market.settings = settings
    for name in settings.members:
        market.members.setdefault(name, Member(name, MemberSettings()))
    for member in market.members.values():
        member.settings = settings.members.get(member.name, MemberSettings())
        member.role = member.settings.role
    market.options = {name: _option(market, name, listed) for name, listed in settings.options.items()}
    market.series = {
        symbol: series for option in market.options.values() for symbol, series in option.series.items()
    }
    market.by_underlying = {}
    for option in market.options.values():
        for symbol in dict.fromkeys((option.underlying, *option.settings.components)):
            market.by_underlying.setdefault(symbol, []).append(option)


def _option(market: Market, name: str, settings: OptionSettings) -> Option:
    option = market.options.get(name)
    if option is None:
        option = Option(name, settings)
    else:
        _revise(option, settings)
    members = [market.member(member) for member in option.participants]
    option.hundred_percent = frozenset(member.name for member in members if member.settings.hundred_percent)
    # A ROT who is neither an SQT nor an RSQT sends orders, unless he is bound to quote (Rule 1014(b)(ii)(E)).
    streamers = {member.name for member in members if member.role in ("sqt", "rsqt")} | option.hundred_percent
    option.quoters = frozenset({option.specialist} | (streamers if option.streaming else set()))
    option.protected = {m.name: m.settings.quote_protection for m in members if m.settings.quote_protection}
    before, option.series = option.series, {}
    for listed in settings.series:
        series = (before.get(listed.symbol(name)) if before else None) or Series(option, listed)
        if listed.close != series.settings.close:
            series.close = listed.close
        series.settings = listed
        option.series[series.symbol] = series
    return option


def _revise(option: Option, settings: OptionSettings) -> None:
    """A switch or a Wheel that was changed during the day stays so, unless its own setting has changed."""
    before = option.settings
    option.adopt(settings)
    for feature in ("auto_x", "book_sweep", "book_match"):
        if getattr(settings, feature) != getattr(before, feature):
            setattr(option, feature, getattr(settings, feature))
    option.engaged = option.auto_x and not option.disengaged_until
    if settings.disengagement_size != before.disengagement_size:
        option.count = option.count_until = 0  # or a count that has long run out could reach the new size
    if (settings.specialist, settings.wheel, settings.participants) != (
        before.specialist,
        before.wheel,
        before.participants,
    ):
        option.wheel, option.wheel_next = [settings.specialist, *settings.wheel], 0
