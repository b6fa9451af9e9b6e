"""Keeping what members were told, with no process. The market that wrote the journal is the measure.

A line is a batch, and `|` parts its records. Today's rules refuse one marked `?`, and fail on one marked `!`.
"""

import pytest

from engine import handle
from engine.model.events import Refused, Report
from fix_spec import wire
from gateway.fix.version import FIX44
from gateway.journal import recovery
from gateway.journal.deliveries import encoded
from gateway.journal.format import Batch, Numbers, Record, Seal
from gateway.journal.state import State, digest_of
from gateway.journal.told import keeper
from tests.engine.harness import OPEN, Venue

AWAY = OPEN + "away CBOE - 3x2.15\naway ISE - 3x2.15\n"
SHUT = "SQT1 quote 5x2.00 5x2.20\nbuy b1 1 mkt\nprint\n"
ROUTED = AWAY + "linkage manual\nbuy b1 8 2.15\nwait 3000\n"


def standing(market):
    orders = sorted(market.orders.values(), key=lambda order: order.sequence)
    return (
        [(o.client_id, o.size, o.filled, o.open, o.routed, o.outcome, o.elected) for o in orders],
        {r.id: (r.order_id, r.exchange, r.price, r.open) for r in market.routes.values()},
        market.last_route_id,
        [series.state for series in market.series.values()],
    )


def written(venue, rows, number, marks):
    records, sent = [], {}
    for row in rows:
        number += 1
        command = venue.script.command(row.strip(" ?!"))
        marks[id(command)] = row.strip()[0]
        events = handle(venue.market, command)
        records.append(Record(number, command, digest=digest_of(events)))
        for report in (event for event in events if isinstance(event, Report)):
            member = report.order.member
            body = f"35=8\x01{encoded(member, report, FIX44)[1]}\x01".encode()
            sent[member] = sent.get(member, b"") + wire.frame(b"FIX.4.4", body)
    return Batch(records, sent, Seal(0, 0, numbers=dict.fromkeys(("BRK", "BRK2"), Numbers(began=1))))


@pytest.mark.parametrize(
    "journal",
    [
        # P/A Orders that the venue answers itself keep their numbers
        AWAY + "linkage manual\nbuy b1 8 2.15\n!wait 3000\nbuy b2 2 2.15\nwait 3000\nsettle PA2 4",
        AWAY + "linkage fill\nbuy b1 8 2.15\n!wait 3000\nbuy b2 2 2.15\nwait 3000",
        AWAY + "linkage cancel\nbuy b1 8 2.15\n!wait 3000",
        # Contracts came back with no report
        ROUTED + "cancel b1\nsettle PA1 0\n!buy b2 1 1.00\nsettle PA2 0",
        # What a later record of the batch reported is not booked before its time
        ROUTED + "?buy b2 1 1.00 | answer PA2 2@2.15",
        SHUT + "?settle PA9 | buy b1 1 mkt | mass-cancel\n?buy b2 1 1.00",
        # A reduction keeps its turn
        OPEN + "buy b1 8 2.10\nbuy b2 8 2.10\n?replace b1 5 2.10",
        OPEN + "buy b1 8 2.10\nbuy b2 8 2.10\n?replace b1 9 2.10",
        # An elected stop stays so
        OPEN + "buy b1 8 2.10 stop=2.00\n?replace b1 9 2.10 stop=2.00",
    ],
)
def test_the_market_stands_as_it_did(journal, monkeypatch):
    marks, venue, state = {}, Venue(restoring=False), State()

    def today(market, command, step):
        mark = marks[id(command)]
        if mark == "?":
            return [Refused(market.next_report_id(), "other", "a new rule")]
        events = handle(market, command)
        if mark == "!":
            raise ZeroDivisionError
        return events

    monkeypatch.setattr(keeper, "handle", today)
    handle(state.market, venue.script.command("configure"))
    kept = keeper.Keeper(state)
    for line in journal.splitlines():
        batch = written(venue, line.split("|"), state.number, marks)
        list(recovery.rerun(state, batch, kept))
        assert standing(state.market) == standing(venue.market), line
    assert kept.first_difference
