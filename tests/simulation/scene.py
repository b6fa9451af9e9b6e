"""A one-series market under audit, for tests that set a scene by hand. Prices here are in cents."""

from datetime import date
from itertools import count

from msgspec.structs import replace

from engine import Market, handle
from engine.model import commands as c
from engine.model.events import Report
from engine.model.settings import MarketSettings, OptionSettings, SeriesSettings
from tests.simulation.auditor import Auditor
from tests.simulation.listings import FIRST_DAY, MEMBERS

CENT = 100
CALL = SeriesSettings(expiry=date(2005, 10, 22), type="call", strike=250_000, close=210 * CENT)
SERIES = CALL.symbol("XYZ")
_ids = map(str, count(1))


def configure(series=(CALL,), members=MEMBERS, **terms):
    option = OptionSettings(specialist="SPEC", series=series, participants=("SQT", "RSQT", "ROT"), **terms)
    return c.Configure(
        settings=MarketSettings(members=members, options={"XYZ": option}), seed=1, day=FIRST_DAY
    )


def members_with(name, **settings):
    return MEMBERS | {name: replace(MEMBERS[name], **settings)}


def order(side, size, cents=None, member="BROKER", **terms):
    price = cents and cents * CENT
    return c.NewOrder(
        member=member, client_id=next(_ids), series=SERIES, side=side, size=size, price=price, **terms
    )


def quote(bid, offer, size=10, member="SPEC"):
    entry = c.QuoteEntry(next(_ids), SERIES, bid * CENT, size, offer * CENT, size)
    return c.MassQuote(member=member, quote_id=entry.id, entries=[entry])


def away(side, cents, size=10, exchange="ISE"):
    return c.AwayQuotes(
        member="FEED", series=SERIES, quotes=(c.AwayQuote(exchange, side, cents * CENT, size),)
    )


def switch(feature, on):
    return c.Switch(member="SPEC", option="XYZ", feature=feature, on=on)


def fills(answer):
    """The side, size and price of each order's fill."""
    reports = (event for event in answer if isinstance(event, Report) and event.kind == "filled")
    return sorted((report.order.side, report.size, report.price // CENT) for report in reports)


class Scene:
    """Unless it is left shut, the series is open and the specialist quotes 2.00 to 2.20, 10 up."""

    def __init__(self, shut=False, engine_has=None, **terms):
        """`engine_has` is settings that the auditor does not know of."""
        self.market, self.auditor = Market(), Auditor()
        self.auditor.check(configure(**terms), self.unaudited(configure(**terms | (engine_has or {}))))
        self.play(c.Logon(member="LINK"), c.UnderlyingOpen(member="FEED", symbol="XYZ"))
        if not shut:
            self.play(quote(200, 220))

    def unaudited(self, command):
        return handle(self.market, replace(command, time=max(command.time, self.market.now)))

    def play(self, *commands):
        """Returns the last command's events."""
        for command in commands:
            answer = self.unaudited(command)
            self.auditor.check(command, answer)
        return answer
