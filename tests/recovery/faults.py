"""`autox` with faults patched in. The first argument names them, and the rest are autox's own.

Most wait for an order whose ClOrdID is BOOM.
"""

import os
import resource
import signal
import sys
from pathlib import Path

from autox.cli.main import main as autox
from engine import dispatch
from engine.model import commands
from gateway.fix.binding import Acceptor
from gateway.journal import runaway, segments, state
from gateway.journal.format import Record, Void
from gateway.journal.snapshots import Snapshotter
from gateway.settings.model import JournalSettings
from gateway.venue import clock, sequencer
from gateway.venue.desk import Desk
from gateway.venue.publisher import Publisher


def _die():
    os.kill(os.getpid(), signal.SIGKILL)


def _fail():
    raise ZeroDivisionError("a planted bug")


def _spin():
    while True:
        pass


def _patch(owner, name, when, before=None, after=None):
    sound = getattr(owner, name)

    def faulty(*arguments, **named):
        hit = when(*arguments)
        if hit and before:
            before()
        result = sound(*arguments, **named)
        if hit and after:
            after()
        return result

    setattr(owner, name, faulty)


def _writes(kind, name=None):
    def when(_, record):
        command = record.command if isinstance(record, Record) else None
        return isinstance(command, kind) and getattr(command, "client_id", None) == name

    return when


def _always(*_):
    return True


def _bug_in(kind, bug):
    """It strikes after the sound handler, so the market is already changed."""
    handler, roles = dispatch.HANDLERS[kind]

    def faulty(market, command):
        handler(market, command)
        if getattr(command, "client_id", "BOOM") == "BOOM":
            bug()

    dispatch.HANDLERS[kind] = (faulty, roles)


# Crashes


def before_the_journal():
    _patch(segments.Writer, "append", _writes(commands.NewOrder, "BOOM"), before=_die)


def after_the_journal():
    _patch(segments.Writer, "append", _writes(commands.NewOrder, "BOOM"), after=_die)


def between_two_reports():
    _patch(Acceptor, "send", lambda _, member, kind, body, *rest: "\x0111=BOOM\x01" in body, after=_die)


def before_the_inbound_number():
    _patch(Desk, "received", lambda _, text: "\x0111=BOOM\x01" in text, after=_die)


def after_a_mass_cancel():
    _patch(segments.Writer, "append", _writes(commands.MassCancel, "BOOM"), after=_die)


def _snapshot_after_boom():
    def force(publisher, record, *_):
        if getattr(record.command, "client_id", "") == "BOOM":
            publisher._sequencer._settings = JournalSettings(snapshot_bytes=0)

    _patch(Publisher, "publish", force)


def before_the_snapshot():
    _snapshot_after_boom()
    _patch(Snapshotter, "take", _always, before=_die)


def inside_the_snapshot():
    _snapshot_after_boom()
    _patch(Path, "replace", lambda path, _: path.name == "partial", before=_die)


def after_the_snapshot():
    _snapshot_after_boom()
    _patch(Snapshotter, "take", _always, after=_die)


def while_repeating():
    _patch(Acceptor, "send", _always, after=_die)


def before_the_restart_record():
    _patch(segments.Writer, "append", _writes(commands.Restart), before=_die)


def after_the_restart_record():
    _patch(segments.Writer, "append", _writes(commands.Restart), after=_die)


def before_a_second_logon():
    _patch(Desk, "logged_on", lambda desk, member, _: desk._lines[member].received, before=_die)
    Desk.logged_off = lambda *_: None  # as if the Logoff were still waiting its turn


def before_the_void():
    _patch(segments.Writer, "append", _writes(Void), before=_die)


def after_the_void():
    _patch(segments.Writer, "append", _writes(Void), after=_die)


# Bugs


def order_raises():
    _bug_in(commands.NewOrder, _fail)


def order_kills():
    _bug_in(commands.NewOrder, _die)


def order_hangs():
    runaway.LONGEST_COMMAND_S = 0.5
    _bug_in(commands.NewOrder, _spin)


def restart_raises():
    _bug_in(commands.Restart, _fail)


def close_kills():
    _bug_in(commands.Close, _die)


def _bug_in_second_exposure(bug):
    sound = dispatch._TIMERS["exposure"]
    dispatch._TIMERS["exposure"] = lambda market, order_id: (
        bug() if order_id == "2" else sound(market, order_id)
    )


def timer_raises():
    _bug_in_second_exposure(_fail)


def timer_kills():
    _bug_in_second_exposure(_die)


def publisher_raises():
    _patch(Publisher, "repeat", _always, before=_fail)


def snapshot_raises():
    _snapshot_after_boom()
    _patch(state.State, "capture", _always, before=_fail)


def a_day_an_hour():
    """Not a fault: each new day is an hour further on in real time."""
    hours = [0]

    def note(_, command, *rest):
        hours[0] += isinstance(command, commands.NextDay)

    _patch(sequencer.Sequencer, "run", note)
    sequencer.wall_ms = lambda: clock.wall_ms() + hours[0] * 3_600_000


# The disk


def small_disk():
    resource.setrlimit(resource.RLIMIT_FSIZE, (20_000, 20_000))


def tell_of_syncs():
    _patch(segments, "_sync", _always, after=lambda: print("SYNCED", file=sys.stderr))
    _patch(Acceptor, "send", _always, before=lambda: print("SENDING", file=sys.stderr))


def main():
    for name in sys.argv.pop(1).split(","):
        globals()[name]()
    autox()
