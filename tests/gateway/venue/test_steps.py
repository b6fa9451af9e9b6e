"""Who is served during a long command, and who waits. Each turn of the venue is driven by hand."""

import shutil
from datetime import date

import pytest

from autox.audit import order_stories
from autox.incident.retell import scenario_of
from autox.statement.day import Day
from autox.testing.process import VenueProcess
from engine.entry import cancels
from engine.model.commands import Configure
from gateway.journal import recovery
from gateway.journal.folder import DataFolder
from gateway.session.sessions import TICK_S, Sessions
from gateway.settings import parse_market
from gateway.settings.model import JournalSettings, SessionTerms
from gateway.transport.faults import Faults
from gateway.venue import sequencer as sequencing
from gateway.venue.application import Application
from gateway.venue.clock import Clock
from gateway.venue.control.controller import Controller
from gateway.venue.publisher import Publisher
from gateway.venue.router import Router
from gateway.venue.schedule import Calendar
from gateway.venue.turns import Turns
from tests.gateway.session.rig import Client, Time, brief, session

STRIKES = range(1, 21)
XYZ = [f"XYZ350119C{strike:05d}000" for strike in STRIKES]
ABC = "ABC350119C00001000"
LISTED = ", ".join(f"{{expiry: 2035-01-19, type: call, strike: {strike}}}" for strike in STRIKES)
MARKET = """
members: {SPEC: specialist, OTHER: specialist, OPS: operator, FEED: feed, SQT: sqt}
options:
  XYZ: {specialist: SPEC, series: [LISTED]}
  ABC: {specialist: OTHER, participants: [SQT], series: [{expiry: 2035-01-19, type: call, strike: 1}]}
""".replace("LISTED", LISTED)
MEMBERS = ("SPEC", "OTHER", "SQT", "OPS", "FEED", "B1", "B2", "B3")
SENT_AT = "60=20350102-14:30:00|"
CANCEL_ALL = ("q", f"11=q|530=7|{SENT_AT}")


def order(name, series, side=1, price="1.00"):
    return "D", f"11={name}|21=1|55={series}|54={side}|38=1|40=2|44={price}|{SENT_AT}"


def quote(*series):
    entries = "".join(f"299=e|55={one}|132=2.00|133=2.20|134=20|135=20|" for one in series)
    return "i", f"117=q|296=1|302=s|311={series[0][:3]}|304={len(series)}|295={len(series)}|{entries}"


class Venue:
    """ABC is open, and XYZ is quoted. B1 has an order in each of its series."""

    def __init__(self, data, time, schedule=""):
        self.data, self.time, self.faults = data, time, {name: Faults() for name in MEMBERS}
        self.folder, clock = DataFolder(data), Clock()
        self.folder.acquire()
        self.sequencer = sequencer = sequencing.Sequencer(
            self.folder, JournalSettings(fsync=False), clock, pytest.fail
        )
        application, settings = Application(sequencer), parse_market(MARKET + schedule)
        self.sessions = Sessions(
            list(map(session, MEMBERS)), lambda _: SessionTerms(), application, self.time, lambda: None
        )
        self.calendar, publisher = Calendar(settings.schedule), Publisher(sequencer, self.sessions)
        sequencer.publish, sequencer.withdraw = publisher.publish, publisher.withdraw
        application.sessions = self.sessions
        application.route = Router(sequencer, publisher, Controller(sequencer, self.calendar)).take
        self._turns = Turns(sequencer)
        self._turns.sessions = self.sessions
        self.sessions.restore({})
        sequencer.submit(Configure(settings.market, 1, date(2035, 1, 2)))
        self.clients = {name: Client(self, name) for name in MEMBERS}
        for client in self.clients.values():
            client.log_on(interval=1 if client.member == "B3" else 0)
        self.send("OTHER", quote(ABC))
        self.send("SPEC", quote(*XYZ))
        self.send("OPS", ("U1", "58=underlying ABC open|"))
        self.send("B1", *(order(f"o{at}", one) for at, one in enumerate(XYZ)))
        self.to_the_end()

    def turn(self):
        self._turns._make_batch()

    @property
    def is_busy(self):
        return self.sequencer.market.unfinished is not None

    def send(self, member, *messages):
        """What he is told in that turn and the next."""
        client = self.clients[member]
        client.link.write(*(client.build(*one) for one in messages))
        self.turn()
        return client.read()

    def to_the_end(self):
        while self.is_busy or self.sessions.has_work:
            self.turn()
        return {name: client.read() for name, client in self.clients.items()}

    def open(self):
        self.send("OPS", ("U1", "58=underlying XYZ open|"))
        self.to_the_end()

    def close(self):
        self._turns.loop.close()
        self.sequencer.close()
        self.folder.release()


@pytest.fixture
def venue(tmp_path, monkeypatch, request):
    monkeypatch.setattr(sequencing, "FIRST_STEP", 2)
    monkeypatch.setattr(sequencing, "STEP", 1)
    monkeypatch.setattr("time.time_ns", (time := Time()).time_ns)
    venue = Venue(tmp_path / "data", time, getattr(request, "param", ""))
    yield venue
    venue.close()


def test_another_options_orders_trade_during_an_opening_and_its_own_wait(venue):
    assert venue.send("OPS", ("U1", "58=underlying XYZ open|")) == []
    assert venue.send("B3", order("w", XYZ[0], price="2.20"), order("behind", ABC)) == []
    assert brief(venue.send("B2", order("a", ABC, price="2.20")), 150) == ["8 150=0", "8 150=F"]
    assert brief(venue.send("B2", ("1", "112=t|")), 112) == ["0 112=t"]
    assert venue.is_busy
    heard = venue.to_the_end()
    assert brief(heard["OPS"], 58) == ["U2 58=ok: done"]
    assert brief(heard["B3"], 11, 150, 31) == ["8 11=w 150=0", "8 11=w 150=F 31=2.20", "8 11=behind 150=0"]
    assert [one[326] for one in heard["SPEC"] if one[35] == "f"] == ["17"] * len(XYZ)


def test_nothing_trades_with_an_order_that_a_mass_cancel_has_yet_to_reach(venue):
    venue.open()
    venue.send("B1", order("last", XYZ[0], price="2.10"))
    first = venue.send("B1", CANCEL_ALL, ("1", "112=t|"))
    assert venue.send("B2", order("s", XYZ[0], 2, "2.10")) == []
    assert brief(venue.send("B3", order("a", ABC)), 150) == ["8 150=0"]
    cancel = ("F", f"11=c|41=a|55={ABC}|54=1|{SENT_AT}")
    assert brief(venue.send("B3", cancel), 150) == ["8 150=4"]
    heard = venue.to_the_end()
    assert brief(first + heard["B1"], 150) == ["r", *["8 150=4"] * (len(XYZ) + 1), "0"]
    assert brief(heard["B2"], 150) == ["8 150=0"]


def test_heartbeats_go_on_through_the_close_and_its_answer_comes_last(venue):
    assert venue.send("OPS", ("U1", "58=close|")) == []
    assert venue.send("B2", order("a", ABC)) == []
    for _ in range(4):
        venue.time.now += TICK_S
        venue.sessions.tick()
    assert brief(venue.clients["B3"].read()) == ["0"]
    assert venue.is_busy
    heard = venue.to_the_end()
    assert brief(heard["OPS"], 58) == ["U2 58=ok: 2035-01-02 has closed"]
    assert brief(heard["B2"], 150) == ["8 150=8"]
    assert {one[150] for one in heard["B1"]} == {"C"}


@pytest.mark.parametrize("venue", ["schedule: {}"], indirect=True)
def test_an_order_that_finds_the_close_due_waits_for_it_and_holds_nobody_up(venue):
    venue.calendar.start_at(venue.sequencer.now())
    venue.sequencer.agendas.append(venue.calendar)
    venue.time.now = venue.calendar.next_due(venue.sequencer.market) / 1000
    assert venue.send("B2", order("a", ABC)) == []
    assert brief(venue.send("B3", ("1", "112=t|"))) == ["0"]
    assert brief(venue.to_the_end()["B2"], 150) == ["8 150=8"]
    assert venue.sequencer.agendas == [venue.calendar]


@pytest.mark.parametrize(
    ("member", "message"),
    [
        ("SQT", ("e", f"324=s|55={ABC}|263=0|")),
        ("FEED", ("W", f"55={XYZ[0]}|268=1|269=0|270=1.55|271=50|275=ISE|")),
    ],
)
def test_only_cancels_pass_while_a_member_who_sets_the_prices_waits(venue, member, message):
    venue.send("B3", order("a", ABC))
    venue.send("OPS", ("U1", "58=underlying XYZ open|"))
    venue.send(member, message)
    assert venue.send("B2", order("a", ABC, price="2.20")) == []
    assert brief(venue.send("B3", ("F", f"11=c|41=a|55={ABC}|54=1|{SENT_AT}")), 150) == ["8 150=4"]
    assert brief(venue.to_the_end()["B2"], 150) == ["8 150=0", "8 150=F"]


def test_nothing_trades_with_the_quote_of_a_member_who_has_dropped_meanwhile(venue):
    venue.send("OPS", ("U1", "58=underlying XYZ open|"))
    venue.clients["OTHER"].drop()
    assert venue.send("B2", order("a", ABC, price="2.20")) == []
    assert brief(venue.to_the_end()["B2"], 150) == ["8 150=0"]


def test_an_option_waits_if_a_unit_ties_it_to_another(venue):
    legs = (f"11=u{at}|67={at}|55={one}|54=1|38=1|40=2|44=2.10|" for at, one in enumerate((ABC, XYZ[0]), 1))
    assert brief(venue.send("B3", ("E", f"66=u|394=3|68=2|73=2|{''.join(legs)}")), 150) == ["8 150=0"] * 2
    venue.send("OPS", ("U1", "58=underlying XYZ open|"))
    assert venue.send("B2", order("s", ABC, 2, "2.10")) == []
    assert brief(venue.to_the_end()["B2"], 150) == ["8 150=0", "8 150=F"]


def test_another_options_timer_fires_meanwhile(venue):
    venue.send("FEED", ("W", f"55={ABC}|268=1|269=1|270=2.15|271=50|275=ISE|"))
    assert "exposed" in venue.send("B2", order("a", ABC, price="2.20"))[-1][58]
    venue.send("OPS", ("U1", "58=underlying XYZ open|"))
    venue.time.now += 3
    assert brief(venue.clients["B2"].read(), 11)[0] == "8 11=a"
    assert venue.is_busy


def test_a_logon_waits_for_the_end(venue):
    venue.clients["B2"].drop()
    venue.send("B1", CANCEL_ALL)
    assert venue.clients["B2"].log_on() == []
    assert brief(venue.to_the_end()["B2"]) == ["A"]


def test_the_journal_brings_back_the_middle_of_one_and_no_snapshot_is_taken_there(venue):
    venue.send("B1", CANCEL_ALL)
    venue.send("B2", order("a", ABC))
    venue.sequencer.snapshot()
    venue.sequencer.start_snapshot()
    assert venue.folder.snapshot_numbers() == []
    found, live = recovery.recover(venue.folder), venue.sequencer
    assert (found.keeper, found.state.digest) == (None, live.state.digest)
    assert found.state.market.unfinished.done == live.market.unfinished.done


def test_a_step_that_meets_a_bug_ends_the_command_and_says_so(venue, monkeypatch):
    withdraw = cancels.withdraw
    monkeypatch.setattr(
        cancels, "withdraw", lambda market, one, *why: (1 / (one.id - 9), withdraw(market, one, *why))
    )
    venue.send("OPS", ("U1", "58=close|"))
    heard = venue.to_the_end()
    assert "internal error" in heard["OPS"][0][58]
    assert len(heard["B1"]) == 8
    assert brief(venue.send("B2", ("1", "112=t|"))) == ["0"]
    assert recovery.recover(venue.folder).state.market.unfinished is None


def test_the_tools_read_a_day_that_was_taken_in_steps(venue):
    venue.send("B2", order("m", XYZ[5], price="2.20"))
    venue.open()
    venue.time.now += 10
    venue.send("OPS", ("U1", "58=close|"))
    venue.to_the_end()
    venue.time.now += 10
    venue.send("B2", order("late", ABC))
    for name, last in (("m", "filled"), ("o19", "expired")):
        stories = order_stories(venue.data, name)
        assert stories[0].steps[-1].kind == last
        assert "steps:" in scenario_of(venue.data, stories)
    assert Day(venue.data).catch_up().statement("SPEC").quoting == {"XYZ": 100.0}


def test_a_venue_that_died_in_the_middle_finishes_it_as_it_starts(venue, tmp_path):
    told = venue.send("B1", CANCEL_ALL)
    assert 1 < len(told) < len(XYZ)
    process = VenueProcess(tmp_path / "again", MARKET, dict.fromkeys(MEMBERS, "FIX.4.4"))
    shutil.copytree(venue.data, process.data)
    with process:
        broker = process.client("B1")
        broker.logon(reset=True)
        heard = [*told, *broker.sync()]
        broker.send("AF", {584: "s", 585: 7})
        assert [one.get(911) for one in broker.sync()] == ["0"]
    cancelled = {one[11] for one in heard if one.get(150) == "4"}
    assert cancelled == {f"o{at}" for at in range(len(XYZ))}
