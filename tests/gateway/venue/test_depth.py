"""Depth over the simulator's random days, which reach far more of the rules than a script does."""

from itertools import islice

import pytest

from engine import Market, handle
from engine.model.commands import Tick
from gateway.fix.decode.requests import WHOLE_BOOK
from gateway.venue import depth
from tests.simulation.auditor import Auditor
from tests.simulation.crowd import Crowd


@pytest.mark.parametrize("seed", range(3))
def test_depth_changes_only_where_it_is_looked_for_and_starts_with_the_disseminated_market(seed):
    market, auditor, books, changes = Market(), Auditor(), {}, 0
    for command in islice(Crowd(seed, auditor.picture).commands(), 1000):
        for step in (Tick(time=command.time), command) if command.time > market.now else (command,):
            events = handle(market, step)
            list(auditor.complaints(step, events))  # the crowd acts on the auditor's picture
            touched = depth.touched(step, events)
            for symbol, series in market.series.items():
                book = depth.displayed(series, WHOLE_BOOK)
                assert tuple(side[:1] for side in book) == depth.displayed(series, 1), step
                if book != books.get(symbol, ((), ())):
                    assert touched is None or symbol in touched, step
                    books[symbol], changes = book, changes + 1
    assert changes > 20
