from datetime import date

import pytest
from msgspec.structs import replace

from engine import handle
from engine.model.commands import Configure
from engine.model.events import QuoteFill, Report, Routed
from tests.engine.harness import OFF_NBBO, Venue
from tests.engine.script import START, TODAY, settings

WHOLE = settings(abc=True)
SPLIT = replace(WHOLE, options={"XYZ": replace(WHOLE.options["XYZ"], unit=3), "ABC": WHOLE.options["ABC"]})


def unit(number):
    venue = Venue(restoring=False)
    venue.market.__init__()
    handle(venue.market, Configure(SPLIT.for_unit(number), 0, TODAY, time=START))
    return venue


def test_units_number_in_ranges_of_their_own():
    venue = unit(3).play(OFF_NBBO + "buy b1 5 2.15")
    events = venue.do("sell s1 6 2.00") + venue.do("buy b2 5 2.15") + venue.do("wait 3000")
    numbers = [e.report_id for e in events if isinstance(e, Report | QuoteFill)]
    numbers += [e.sequence for e in events if isinstance(e, QuoteFill)] + list(venue.market.orders)
    numbers += [int(e.route_id[2:]) for e in events if isinstance(e, Routed)]
    assert len(numbers) == 12 and {number // 10**12 for number in numbers} == {2}
    assert unit(1).play("buy b1 5 2.15 in ABC").order("b1").id == 1


@pytest.mark.parametrize(
    "row", ["buy b1 5 2.15", "mass-cancel XYZ", "print", "away CBOE - 1x2.20", "engage XYZ"]
)
def test_units_name_the_one_that_has_the_option(row):
    unit(1).play(f"{row} => refused unknown_series: XYZ unit 3")


def test_units_refuse_a_quote_entry_and_cannot_change():
    venue = unit(1)
    (taken,) = venue.do("SPEC quote 1x2.00 1x2.20")
    assert "unit 3" in taken.refused[0].text
    (refused,) = handle(venue.market, Configure(SPLIT.for_unit(3), 0, date.max))
    assert "is unit 1" in refused.text
