"""The session layer and its outboxes, with no socket, no market and no real time."""

from collections import deque
from datetime import UTC, datetime
from functools import lru_cache

import msgspec

from fix_spec import wire
from gateway.journal.outbox import Outbox
from gateway.session.sessions import TICK_S, Sessions
from gateway.settings.model import SessionSettings, SessionTerms
from gateway.transport.faults import Faults
from gateway.transport.outlet import Outlet

START_S = datetime(2035, 1, 2, 6, tzinfo=UTC).timestamp()
SERIES = "XYZ350119C00050000"
ORDER = f"21=1|55={SERIES}|54=1|60=20350102-14:30:00|38=1|40=1|"


def session(member="B1", version="FIX.4.4", **keys):
    return SessionSettings(version=version, venue="PHLX", member=member, port=0, quickfix=keys)


@lru_cache(maxsize=8)
def stamp(seconds):
    return f"{datetime.fromtimestamp(seconds, UTC):%Y%m%d-%H:%M:%S}"


def fields(message):
    pairs = (field.split("=", 1) for field in message.decode("latin-1").split("\x01")[:-1])
    return {int(tag): value for tag, value in pairs}


class Time:
    def __init__(self):
        self.now = START_S
        self.step_s = 0.0  # what each look at the clock costs

    def time_ns(self):
        return int(self.now * 1000) * 1_000_000

    def monotonic(self):
        self.now += self.step_s
        return self.now


class Link:
    """The real outlet, and then a pipe that the client empties when he chooses."""

    host, port, is_catching_up = "127.0.0.1", 0, False

    def __init__(self, bench):
        self.ended = self.broken = False
        self.session = self.closed = self.on_read = None
        self.outlet = Outlet(self)
        self.notes = []
        self._bench = bench
        self._pipe = deque()

    def check_password(self, password, hashed, then):
        then(password == hashed)

    def is_refused(self, member):
        return "refuse" in self._bench.faults[member]

    def wait_for_turn(self):
        pass

    def attach(self, member):
        self.session = self._bench.sessions.by_member[member]
        self.outlet.faults, self.outlet.on_lost = self._bench.faults[member], self.session.lose

    def refuse(self, cause, fate, answer, leniency):
        self.outlet.add([answer])
        self.closed = cause

    def note(self, number, fate, cause):
        self.notes.append((number, fate, cause))

    def send(self, outputs):
        self.outlet.add(outputs)

    def close(self, cause, fate, on_read):
        self.closed, self.on_read = cause, None if self.ended else on_read

    def sent(self, data, fate, cause):
        """As the outlet's transcript."""
        if fate != "dropped":
            self._pipe.extend((message, "lose" in cause) for message in wire.messages(data))

    # The client's end

    def write(self, *messages):
        if self.session is not None and self.session.link is self:
            self.session.receive(list(messages))

    def read(self):
        """The next message and whether a fault has lost it, or None."""
        while not self._pipe and self.outlet.queue:
            self.outlet.take()
        return self._pipe.popleft() if self._pipe else None

    @property
    def is_over(self):
        return self.closed is not None and not (self._pipe or self.outlet.queue or self.outlet.held)

    def hang_up(self):
        """As in TCP, the venue can tell whether anything was left unread."""
        if self.on_read and self.is_over:
            self.on_read()
        self.ended = self.broken = True
        self.write()


class Bench:
    """The session layer's application. It acknowledges each order, and keeps a journal in memory."""

    def __init__(self, *settings, strict=False):
        self.time, self.settings, self.strict = Time(), list(settings or [session()]), strict
        self.outboxes, self.batch, self.days_began = {}, 0, [0]
        self.taken, self.reports = [], []  # as far as the last batch: texts, and (member, ExecID, body)
        self.is_dying = False  # the next batch is written, and never sent
        self.start()

    def start(self):
        self._taken, self._reports, self.faults = [], [], {one.member: Faults() for one in self.settings}
        terms = SessionTerms(strict=self.strict)
        self.sessions = Sessions(self.settings, lambda _: terms, self, self.time, lambda: None)
        self.sessions.restore(self.outboxes)
        self.is_dying = False

    def save_and_load(self):
        self.outboxes = msgspec.json.decode(msgspec.json.encode(self.outboxes), type=dict[str, Outbox])

    def turn(self):
        while True:
            more = self.sessions.work()
            self.commit()
            if not more and not self.sessions.has_work:
                return

    def wait(self, seconds):
        for _ in range(round(seconds / TICK_S)):
            self.time.now += TICK_S
            self.sessions.tick()
            self.turn()

    def next_day(self, earliest=0):
        self.commit()
        now = self.time.time_ns() // 1_000_000
        for outbox in self.outboxes.values():
            outbox.begin_day(now, self.days_began[-1], earliest)
        self.days_began.append(now)

    def report(self, member, order="A", size=0):
        """An acknowledgement, or with a size a fill."""
        outbound, exec_id = self.sessions.outbound_of(member), len(self.reports) + len(self._reports) + 1
        if outbound.settings.version == "FIX.4.2":
            kind = f"150={2 if size else 0}|20=0|32={size}|31={2 if size else 0}"
        else:
            kind = f"150=F|32={size}|31=2|851=1" if size else "150=0"
        sums = f"38=1|151={int(not size)}|14={size}|6=0|39={2 if size else 0}"
        body = f"37=1|11={order}|55={SERIES}|54=1|{sums}|1=ACCOUNT|17={exec_id}|{kind}"
        outbound.send(("8", body.replace("|", "\x01")))
        self._reports.append((member, exec_id, size))

    # As the application

    is_busy = False

    def outbox(self, member):
        return self.outboxes.get(member) or self.outboxes.setdefault(member, Outbox())

    def commit(self):
        numbers, sent, deliver = self.sessions.collect()
        self.batch += 1
        for member, each in numbers.items():
            self.outbox(member).note(each, sent.get(member, b""), self.batch, self.time.time_ns() // 10**6)
        self.taken += self._taken
        self.reports += self._reports
        self._taken, self._reports = [], []
        if not self.is_dying:
            deliver()

    def catch_up(self):
        pass

    def logged_on(self, member, reset):
        pass

    def logged_off(self, member, with_logout):
        pass

    def take(self, outbound, msg_type, number, text, fault):
        assert outbound.logged_on, "nothing is carried out after a Logout"
        self._taken.append(text)
        self.report(outbound.member, wire.first(text.encode(errors="replace"), 11).decode())
        return True


class Client:
    """Sends exactly what it is told to. Each message is written with | between its fields."""

    def __init__(self, bench, member="B1", version="FIX.4.4"):
        self.bench, self.member, self.version, self.next_out = bench, member, version, 1

    def build(self, msg_type, body="", number=None, age_s=0):
        if number is None:
            number, self.next_out = self.next_out, self.next_out + 1
        sent = stamp(int(self.bench.time.now - age_s))
        text = f"35={msg_type}|34={number}|49={self.member}|52={sent}|56=PHLX|{body}"
        return wire.frame(self.version.encode(), text.replace("|", "\x01").encode("latin-1"))

    def connect(self, body="", interval=30, **how):
        if "141=Y" in body:
            self.next_out = 1
        self.link = Link(self.bench)
        self.bench.sessions.handshakes.begin(self.link, self.build("A", f"98=0|108={interval}|{body}", **how))
        self.bench.turn()

    def log_on(self, body="", **how):
        self.connect(body, **how)
        return self.read()

    def send(self, *parts, **how):
        self.link.write(self.build(*parts, **how))
        return self.read()

    def order(self, name="A", **how):
        return self.send("D", f"11={name}|{ORDER}", **how)

    def read(self):
        self.bench.turn()
        return [fields(message) for message, is_lost in iter(self.link.read, None) if not is_lost]

    def drop(self):
        self.link.hang_up()
        self.bench.turn()


def brief(messages, *tags):
    return [" ".join([one[35], *(f"{tag}={one[tag]}" for tag in tags if tag in one)]) for one in messages]
