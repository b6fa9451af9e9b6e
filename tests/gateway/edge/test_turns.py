"""Requests go to the venue one at a time, in slices, and within a share of its time."""

import time

import pytest

from gateway.edge.policy import Session
from gateway.edge.resend import Resend, last_number
from gateway.edge.turns import FILLER, Allowance, Turns
from tests.gateway.edge.rig import fields, frame, logon, order, stamp

NAMES = {"version": "FIX.4.4", "venue": "PHLX", "member": "BROKER1", "port": 0, "password_hash": ""}
SESSION = Session(NAMES | {"allowed_addresses": [], "quickfix": {}, "strict": False}, {})
SNAPSHOT = frame("35=V|262=all|")


def resend(begin, end, extra="", sent=None):
    return frame(f"35=2|34=9|49=BROKER1|52={sent or stamp()}|56=PHLX|7={begin}|16={end}|{extra}")


class Bench:
    """Stands in for the loop, both wires and a venue that takes `cost_s` over each request."""

    def __init__(self, cost_s):
        self.now, self.deaf, self.cost_s = 0.0, False, cost_s
        self.deadline, self.unread, self.busy_until, self.reads = None, b"", 0.0, []
        self.turns = Turns(self, SESSION, Allowance(), self, self, lambda: None)

    def set_deadline(self, _owner, delay_s, action):
        self.deadline = (self.now + delay_s, action)

    def clear_deadline(self, _owner):
        self.deadline = None

    def send(self, data):
        self.unread += data

    def has_unread_output(self):
        return bool(self.unread)

    def run(self, messages):
        """Return each read of the venue's, with its time."""
        self.turns.add(messages)
        while self.deadline or self.unread:
            if self.unread and (not self.deadline or self.busy_until < self.deadline[0]):
                self.now = max(self.now, self.busy_until)
                self.reads.append((self.now, self.unread))
                self.busy_until = self.now + self.cost_s * self.unread.count(SNAPSHOT)
                self.unread = b""
            else:
                (self.now, action), self.deadline = self.deadline, None
                action()
        return [read for read in self.reads if read[1] != FILLER]


@pytest.mark.parametrize("cost_s", [0.02, 0.9])
def test_a_flood_of_requests_gets_its_credit_and_then_a_quarter_of_the_time(cost_s):
    count = round(18 / cost_s)
    reads = Bench(cost_s).run([SNAPSHOT] * count)
    assert [data for _, data in reads] == [SNAPSHOT] * count
    assert reads[-1][0] == pytest.approx((18 - 2) * 4, rel=0.1)


def test_requests_within_the_credit_do_not_rest():
    assert Bench(0.1).run([SNAPSHOT] * 19)[-1][0] == pytest.approx(1.8, abs=0.02)


def test_credit_does_not_build_up_beyond_its_limit():
    allowance = Allowance()
    allowance.charge(0, 1)
    allowance.charge(1000, 3)
    assert allowance.rest_s(1003) == 1


def test_cancelling_quotes_by_series_is_not_paced():
    cancels = [frame("35=Z|298=1|295=1|55=XYZ350119C00050000|")] * 5
    assert Bench(0).run(cancels) == [(0, b"".join(cancels))]


def test_messages_keep_their_order():
    messages = [order(1), SNAPSHOT, order(2), order(3), SNAPSHOT, SNAPSHOT, order(4)] * 3
    reads = Bench(0.9).run(messages)
    assert b"".join(data for _, data in reads) == b"".join(messages)
    assert all(data.count(SNAPSHOT) <= 1 for _, data in reads)


@pytest.mark.parametrize(
    ("begin", "end", "slices"),
    [
        (1, 0, [(1, 1000), (1001, 2000), (2001, 0)]),
        (500, 1500, [(500, 1499), (1500, 1500)]),
        (1000, 9999, [(1000, 1999), (2000, 9999)]),
        (1, 1000, [(1, 1000)]),
        (1501, 0, [(1501, 0)]),
        (7000, 0, [(7000, 0)]),
        (0, 0, [(0, 0)]),
    ],
)
def test_a_long_resend_is_sliced_under_its_own_number(begin, end, slices):
    bench = Bench(0)
    bench.turns.on_output(frame("35=8|34=2500|49=PHLX|"))
    asked = [fields(data) for _, data in bench.run([resend(begin, end)])]
    assert [(int(each[7]), int(each[16])) for each in asked] == slices
    assert {each[34] for each in asked} == {"9"}


def test_a_resend_request_that_the_venue_may_refuse_is_left_whole():
    faulty = [
        resend(1, 0, "58=hi|"),
        resend(1, "all"),
        resend(1, 0, sent="20000101-00:00:00"),
        resend(1, 0).replace(b"34=9", b"34=8"),
    ]
    assert Resend.if_long(resend(1, 0), SESSION, 5000, time.time())
    assert not any(Resend.if_long(each, SESSION, 5000, time.time()) for each in faulty)


def test_resent_messages_do_not_lower_the_last_number_and_a_reset_does():
    fresh, resent = frame("35=8|34=70|49=PHLX|"), frame("35=8|34=3|43=Y|49=PHLX|")
    assert last_number(resent, 60) == 60
    assert last_number(fresh + resent, 60) == 70
    assert last_number(fresh + frame("35=A|34=1|49=PHLX|"), 60) == 1


@pytest.mark.parametrize("msg_type", ["2", "V", "x", "c", "q", "Z"])
def test_the_venue_never_finds_two_requests_in_one_read(start, msg_type):
    client, venue = start().log_on()
    requests = [frame(f"35={msg_type}|34={number}|") for number in range(20)]
    client.send(b"".join(requests) + order())
    assert [venue.socket.recv(1 << 16) for _ in range(21)] == [*requests, order()]


@pytest.mark.parametrize("behind", [b"", order()])
def test_an_unanswered_logon_ends_when_its_client_closes(start, behind):
    rig, message = start(logon_timeout_ms=600_000), logon()
    client = rig.connect()
    client.send(message + behind)
    venue = rig.accept()
    client.close()
    assert venue.socket.recv(4096) == message
    assert venue.rest() == behind
    venue.close()
    rig.log_on()
