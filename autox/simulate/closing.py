"""A closed market refuses every order and the simulation rests, so the log says how to get it going."""

import logging
from datetime import datetime

from engine.model.commands import Close, Continue
from engine.model.events import Event, Refused
from gateway.journal.format import Record
from gateway.venue.schedule import Calendar
from gateway.venue.sequencer import Sequencer

log = logging.getLogger("autox")


def warn_when_closed(sequencer: Sequencer, calendar: Calendar) -> None:
    """Now, and at each close from now on. The lock must be held."""

    def warn() -> None:
        if not sequencer.market.closed:
            return
        how = "`autox ctl next-day` reopens it"
        if calendar in sequencer.agendas and (due := calendar.next_due(sequencer.market)) is not None:
            if due <= sequencer.now():  # the venue is only catching up
                return
            when = datetime.fromtimestamp(due // 1000, calendar.zone)
            how = f"the schedule's next pre-opening is {when:%A %Y-%m-%d %H:%M %Z}, or {how} now"
        log.warning("the market is closed, and refuses orders: %s", how)

    def observe(record: Record, events: list[Event], _: object) -> None:
        is_over = type(record.command) in (Close, Continue) and not sequencer.market.unfinished
        if is_over and not any(type(event) is Refused for event in events):
            warn()

    warn()
    sequencer.observers.append(observe)
