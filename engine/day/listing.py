"""Giving a market its settings, the first time and whenever they change, and listing more series."""

from collections.abc import Iterable
from operator import attrgetter

from msgspec.structs import replace

from engine.execution import obligation, protection
from engine.execution.withdrawal import withdraw_quotes
from engine.model.commands import Configure, ListSeries
from engine.model.market import Listed, Market, Option, Series
from engine.model.refusal import Refusal
from engine.model.settings import MarketSettings, MemberSettings, OptionSettings, SeriesSettings
from engine.model.work import finish
from engine.opening import trigger

_CROWD = attrgetter("specialist", "wheel", "participants")


def configure(market: Market, command: Configure) -> None:
    settings = command.settings
    if market.is_configured and settings.unit != market.settings.unit:
        text = f"this market is unit {market.settings.unit}, and cannot become unit {settings.unit}"
        raise Refusal("other", text)
    listed = _options(market, settings).items() if market.orders else ()
    symbols = {series.symbol(name) for name, option in listed for series in option.series}
    for order in market.orders.values():
        for symbol in (order.series, *(leg.symbol for leg in order.legs)) if not order.outcome else ():
            if symbol in market.series and symbol not in symbols:
                raise Refusal("other", f"{symbol} is no longer listed, but order {order.id} is open in it")
    quoters = {name for option in market.options.values() for name in option.quoters}
    for name in filter(quoters.__contains__, market.members):
        withdraw_quotes(market, name, market.series.values(), "the settings changed")
    if not market.is_configured:
        market.day = command.day
    market.seed = command.seed
    known = set(market.series)
    adopt(market, settings)
    obligation.recount(market)
    for counter in ("last_order_id", "last_report_id", "last_route_id", "sequence"):
        setattr(market, counter, max(getattr(market, counter), market.id_base))
    market.routes = {
        key: r for key, r in market.routes.items() if market.orders[r.order_id].series in symbols
    }
    # A switch may have come on, and a series that is no longer listed has no market to disseminate.
    market.unsettled = {symbol: series for symbol, series in market.series.items() if symbol in known}
    for option in market.options.values():
        option.quote_counts.clear()
        _join(market, option, [series for series in option.series.values() if series.symbol not in known])


def _join(market: Market, option: Option, added: list[Series]) -> None:
    """New series take up the day where their option is."""
    for series in added:
        if series.settings.expiry < market.day:
            series.state = "expired"
        elif market.closed or option.underlying_halted:
            series.state = "closed" if market.closed else "halted"
    if option.triggered and (waiting := [series for series in added if series.state == "pre_opening"]):
        finish(trigger.start_rotation(market, option, waiting, "1017(b) listed after the underlying opened"))


def list_series(market: Market, command: ListSeries) -> None:
    by_root: dict[str, list[SeriesSettings]] = {}
    for symbol, close in command.closes.items():
        root, terms = listable(market, symbol, close)
        by_root.setdefault(root, []).append(terms)
    check_room(market, len(command.closes), by_root)
    for root, listed in by_root.items():
        template = market.settings.template if root not in market.settings.options else None
        market.listed.setdefault(root, Listed([], template)).series += listed
        if template is not None and root not in market.options:
            market.listed[root].template = template
            market.options[root] = _option(market, root, template)
            _add_to_underlyings(market, market.options[root])
        option = market.options[root]
        added = {terms.symbol(root): option.new_series(terms) for terms in listed}
        option.series |= added
        market.series |= added
        _join(market, option, list(added.values()))
    count = len(command.closes)
    market.answer(f"listed {next(iter(command.closes)) if count == 1 else f'{count} series'}")


def listable(market: Market, symbol: str, close: int | None = None) -> tuple[str, SeriesSettings]:
    """Its root and its terms. Raises Refusal."""
    try:
        root, terms = SeriesSettings.of_symbol(symbol, close)
    except ValueError:
        text = f"{symbol[:40]} is not an OCC symbol with a real date and strike, such as XYZ350119C00050000"
        raise Refusal("unknown_series", text) from None
    settings = market.settings
    if symbol in market.series:
        raise Refusal("duplicate", f"{symbol} is already listed")
    if terms.expiry < market.day:
        raise Refusal("unknown_series", f"series {symbol} expired on {terms.expiry}")
    if close is not None and not 0 < close <= settings.limits.price:
        raise Refusal("bad_price", "the close must be more than 0, and within the price limit")
    if root not in market.options:
        if settings.template is None or root in settings.elsewhere:
            raise market.unknown(
                root, f'there is no option {root}: add it, or "*", under options in market.yaml'
            )
        # Only one unit may take a new root, or it would have two books.
        if settings.elsewhere and settings.template.unit != settings.unit:
            raise Refusal("unknown_series", f"new options are listed on unit {settings.template.unit}")
    return root, terms


def check_room(market: Market, count: int, roots: Iterable[str]) -> None:
    """For so many more series, of these roots."""
    limits, listed = market.settings.limits, market.listed
    if sum(len(one.series) for one in listed.values()) + count > limits.listed_series:
        text = (
            f"at most {limits.listed_series:,} series may be listed while the venue runs: raise listed_series"
        )
        raise Refusal("over_limit", text)
    if len(listed) + sum(root not in listed for root in roots) > limits.listed_options:
        text = (
            f"at most {limits.listed_options:,} options may gain series while it runs: raise listed_options"
        )
        raise Refusal("over_limit", text)


def _options(market: Market, settings: MarketSettings) -> dict[str, OptionSettings]:
    """Those of the settings, and what was listed while the venue ran."""
    options = dict(settings.options)
    for root, listed in market.listed.items():
        option = options.get(root) or settings.template or listed.template
        specialist = option and settings.members.get(option.specialist)
        if option and specialist and specialist.role == "specialist" and root not in settings.elsewhere:
            known = {series.symbol(root) for series in option.series}
            more = {symbol: one for one in listed.series if (symbol := one.symbol(root)) not in known}
            options[root] = replace(option, series=(*option.series, *more.values()))
    return options


def _add_to_underlyings(market: Market, option: Option) -> None:
    for symbol in dict.fromkeys((option.underlying, *option.settings.components)):
        market.by_underlying.setdefault(symbol, []).append(option)


def adopt(market: Market, settings: MarketSettings) -> None:
    """Make the members, options and series match the settings, keeping the state of those that stay."""
    market.settings = settings
    for name in (*market.members, *settings.members):
        member = market.member(name)
        before, member.settings = member.settings, settings.members.get(name, MemberSettings())
        # One that a command has set stays, unless the setting itself has changed.
        if member.settings.quote_protection != before.quote_protection:
            member.protection = member.settings.quote_protection
        member.role = member.settings.role
    market.options = {name: _option(market, name, one) for name, one in _options(market, settings).items()}
    market.series = {
        symbol: series for option in market.options.values() for symbol, series in option.series.items()
    }
    market.by_underlying = {}
    for option in market.options.values():
        _add_to_underlyings(market, option)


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
    protection.adopt(market, option)
    before, option.series = option.series, {}
    for listed in settings.series:
        series = (before.get(listed.symbol(name)) if before else None) or option.new_series(listed)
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
    if _CROWD(settings) != _CROWD(before):
        option.wheel, option.wheel_next = [settings.specialist, *settings.wheel], 0
