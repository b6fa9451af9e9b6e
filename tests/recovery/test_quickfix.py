"""What the venue relies on in QuickFIX 1.16, and QuickFIX does not document. Each test names one thing."""

import os
import select
import socket
from itertools import count

import pytest

from autox.client.wire import timestamp
from fix_spec.wire import frame
from gateway.fix.binding import Acceptor
from gateway.fix.fields import first
from gateway.settings.model import SessionSettings
from gateway.venue import listeners

_names = (f"M{number}" for number in count())  # QuickFIX knows a session for as long as the process lasts
_kept = []
LOGON = "98=0|108=30|"
ORDER = "11=A|55=XYZ|54=1|60=20350102-14:30:00|38=1|40=1|"


class Bench:
    """One QuickFIX session, with nothing of the venue's but the binding."""

    def __init__(self):
        self.member, self.calls, self.seen, self.welcome = next(_names), [], [], True
        (port,) = listeners.spare_ports(1)
        settings = SessionSettings(version="FIX.4.4", venue="PHLX", member=self.member, port=0)
        self.acceptor = Acceptor(
            [settings], {0: port}, self, pytest.fail, lambda *seen: self.seen.append(seen)
        )
        self.session = self.acceptor.sessions[self.member]
        self.acceptor.start()
        self.listener = listeners.listen("127.0.0.1", 0)
        self.listener.setblocking(False)
        self.listening = listeners.take_over(port, self.listener)
        self.client = socket.create_connection(self.listener.getsockname())
        select.select([self.listener], [], [], 10)
        self.acceptor.poll()
        ((self.descriptor, self.inner),) = listeners.accepted_from(
            [self.listener], listeners.all_descriptors()
        )
        self.acceptor.poll()
        _kept.append(self.acceptor)

    def message(self, msg_type, number, body=""):
        text = f"35={msg_type}|34={number}|49={self.member}|52={timestamp()}|56=PHLX|{body}"
        return frame(b"FIX.4.4", text.replace("|", "\x01").encode())

    def give(self, *parts, raw=b""):
        """Returns the calls that one poll makes."""
        self.calls = []
        self.client.sendall(raw or self.message(*parts))
        select.select([self.inner], [], [], 10)
        self.acceptor.poll()
        return [(kind, first(text, "35")) for kind, text in self.calls]

    def log_on(self, body=""):
        return self.give("A", 1, LOGON + body)

    def has_descriptor(self):
        try:
            return os.fstat(self.descriptor).st_ino == os.fstat(self.inner.fileno()).st_ino
        except OSError:
            return False

    def has_written(self):
        return bool(select.select([self.client], [], [], 0)[0])

    def received(self, text):
        self.calls.append(("received", text))

    def heard(self, member, text):
        self.calls.append(("heard", text))
        if first(text, "35") == "A":
            self.session.mute()
        return self.welcome

    def composed(self, member, text):
        self.calls.append(("composed", text))

    def ended(self, member):
        self.calls.append(("ended", ""))


@pytest.fixture
def bench():
    bench = Bench()
    yield bench
    for one in (bench.client, bench.inner, bench.listener):
        one.close()
    os.close(bench.listening)


def test_it_accepts_from_a_listener_that_is_put_on_its_descriptor(bench):
    assert bench.has_descriptor() and bench.inner.getpeername() == bench.client.getsockname()


def test_one_poll_handles_all_that_one_read_brings(bench):
    bench.log_on()
    assert (
        bench.give(raw=bench.message("D", 2, ORDER) + bench.message("D", 3, ORDER)) == [("received", "D")] * 2
    )


def test_a_logon_is_shown_before_it_is_answered_and_the_answer_before_it_is_written(bench):
    assert bench.log_on() == [("heard", "A"), ("composed", "A")]


def test_with_no_responder_it_reads_on_and_writes_nothing(bench):
    bench.log_on()
    assert bench.give("1", 2, "112=x|") == [("heard", "1"), ("composed", "0")]
    assert not bench.has_written()


def test_with_no_responder_a_disconnect_leaves_the_socket_open(bench):
    bench.log_on()
    assert bench.give("5", 2) == [("heard", "5"), ("composed", "5"), ("ended", "")]
    assert bench.has_descriptor()


def test_a_dead_socket_on_its_descriptor_ends_the_session(bench):
    bench.log_on()
    dead, peer = socket.socketpair()
    with dead, peer:
        os.dup2(dead.fileno(), bench.descriptor)
    bench.acceptor.poll()
    assert bench.calls[-1] == ("ended", "")


def test_no_logon_is_too_low_while_it_expects_0(bench):
    bench.session.expect(0)
    assert bench.give("A", 0, LOGON)[0] == ("heard", "A")


def test_a_number_that_is_set_while_it_shows_a_logon_is_the_one_that_it_checks(bench):
    sound = bench.heard
    bench.heard = lambda *heard: (bench.session.expect(7), sound(*heard))[1]
    assert bench.give("A", 7, LOGON) == [("heard", "A"), ("composed", "A")]
    assert bench.session.expected == 8


def test_a_logon_that_is_not_welcome_is_neither_answered_nor_counted(bench):
    bench.welcome = False
    assert bench.log_on() == [("heard", "A"), ("composed", "5")]
    assert bench.session.expected == 1


def test_a_message_is_counted_after_its_callback(bench):
    bench.log_on()
    bench.received = lambda _: bench.seen.append(bench.session.expected)
    bench.give("D", 2, ORDER)
    assert (bench.seen[-1], bench.session.expected) == (2, 3)


def test_a_logout_is_shown_before_it_is_counted_whatever_its_number(bench):
    bench.log_on()
    bench.heard = lambda *_: bench.seen.append(bench.session.expected) or True
    bench.give("5", 9)
    assert bench.seen[-1] == 2


def test_a_resend_request_is_shown_whatever_its_number_and_gets_only_a_gap_fill(bench):
    bench.log_on()
    assert bench.give("2", 9, "7=1|16=0|") == [("heard", "2"), ("composed", "4")]


def test_any_789_is_taken_and_gets_only_a_gap_fill(bench):
    assert bench.log_on("789=999999999|") == [("heard", "A"), ("composed", "A"), ("composed", "4")]


def test_a_logon_with_a_reset_is_taken_in_the_middle_of_a_session(bench):
    bench.log_on()
    assert bench.log_on("141=Y|") == [("heard", "A"), ("composed", "A")]


def test_a_logout_of_ours_does_not_keep_the_session_disabled(bench):
    bench.log_on()
    bench.session.log_out("why")
    assert first(bench.calls[-1][1], "58") == "why"
    assert bench.give("5", 2) == [("heard", "5"), ("ended", "")]
    assert bench.session._session.isEnabled()


def test_a_message_crosses_the_binding_whole_with_its_header_in_order(bench):
    bench.log_on()
    bench.give("D", 2, "50=desk|" + ORDER.replace("=A", "=A\0B"))
    text = bench.calls[0][1]
    assert text.split("\x01")[2:5] == ["35=D", "34=2", f"49={bench.member}"] and "11=A\0B" in text


def test_its_log_sees_a_message_that_it_refuses(bench):
    bench.log_on()
    message = bench.message("D", 2, ORDER + "4999=x|")
    assert bench.give(raw=message) == [("composed", "3")]
    assert bench.seen[-1] == (bench.member, True, message)
