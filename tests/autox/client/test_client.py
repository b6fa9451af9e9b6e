"""The peer's messages are mostly written ahead of the call that waits for them, so no thread is needed."""

import socket
import ssl
from concurrent.futures import ThreadPoolExecutor

import pytest
import trustme

from autox.client import Client, Disconnected, LoggedOut, Timeout
from tests.autox.client.peer import Peer

LOGON = {98: 0, 108: 30}


@pytest.fixture
def peer():
    with Peer() as peer:
        yield peer


@pytest.fixture
def client(peer):
    client = Client("127.0.0.1", peer.port, "BROKER1")
    log_on(client, peer)
    yield client
    peer.socket.close()
    client.drop()


def log_on(client, peer, answer=LOGON, **options):
    client.connect()
    peer.accept()
    peer.send("A", answer)
    client.logon(**options)
    return peer.expect("A")


def ids(messages):
    return [message[11] for message in messages]


@pytest.mark.parametrize(
    ("version", "fields"), [("FIX.4.4", {553: "BROKER1", 554: "pw"}), ("FIX.4.2", {95: "2", 96: "pw"})]
)
def test_the_password_is_in_the_versions_own_field(peer, version, fields):
    peer.version = version
    with Client("127.0.0.1", peer.port, "BROKER1", version=version, password="pw") as client:
        logon = log_on(client, peer)
        peer.hang_up()
    assert dict(logon.fields[7:-1]) == {98: "0", 108: "30", **fields}


def test_receive_answers_test_requests_and_delivers_rejects(client, peer):
    peer.send("1", {112: "ping"})
    peer.send("3", {45: 2})
    assert client.receive().type == "3"
    peer.expect("0", {112: "ping"})
    assert [message.type for message in client.received] == ["A", "1", "3"]
    assert [message.type for message in client.sent] == ["A", "0"]


def test_sync_returns_what_came_before_its_own_heartbeat(client, peer):
    peer.send("8", {11: "a"})
    peer.send("0")
    peer.send("8", {11: "b"})
    peer.send("0", {112: "sync-1"})
    peer.send("8", {11: "c"})
    assert ids(client.sync()) == ["a", "b"]
    peer.expect("1", {112: "sync-1"})
    assert client.receive()[11] == "c"


def test_a_gap_is_asked_for_once_and_delivered_in_order(client, peer):
    peer.send("8", {34: 4, 11: "c"})
    peer.send("0", {34: 5, 112: "sync-1"})
    peer.send("8", {34: 2, 43: "Y", 11: "a"})
    peer.send("4", {34: 3, 43: "Y", 123: "Y", 36: 4})
    peer.send("8", {34: 4, 43: "Y", 11: "c"})
    peer.send("4", {34: 5, 43: "Y", 123: "Y", 36: 6})
    peer.send("8", {34: 6, 11: "d"})
    assert ids(client.sync()) == ["a", "c"]
    assert client.receive()[11] == "d"
    assert [(m.type, m.get(7), m.get(16)) for m in client.sent[2:]] == [("2", "2", "0")]


def test_sync_ends_when_a_gap_fill_passes_over_its_heartbeat(client, peer):
    peer.send("0", {34: 4, 112: "sync-1"})
    peer.send("4", {34: 2, 43: "Y", 123: "Y", 36: 5})
    assert client.sync() == []
    assert client.next_in == 5


def test_a_resend_repeats_orders_and_fills_the_rest(client, peer):
    order = client.send("D", {11: "a"})
    client.next_out = 5
    peer.send("2", {7: 1, 16: 0})
    peer.send("0", {112: "sync-2"})
    client.sync()
    peer.expect("D")
    peer.expect("1", {34: "5"})
    peer.expect("4", {34: "1", 43: "Y", 123: "Y", 36: "2"})
    peer.expect("D", {34: "2", 43: "Y", 122: order[52], 11: "a"})
    peer.expect("4", {34: "3", 36: "6"})
    peer.expect("1", {34: "6", 112: "sync-2"})


def test_a_new_connection_keeps_the_numbers_unless_reset(client, peer):
    client.send("D", {11: "a"})
    peer.hang_up()
    client.drop()
    with Peer() as moved:
        client.port, moved.next_out = moved.port, 2
        assert log_on(client, moved)[34] == "3"
        moved.hang_up()
    peer.next_out, client.port = 1, peer.port
    logon = log_on(client, peer, {**LOGON, 141: "Y"}, reset=True)
    assert (logon[34], logon[141], client.next_out, client.next_in) == ("1", "Y", 2, 2)


def test_a_refused_reset_says_why_and_keeps_the_numbers(client, peer):
    peer.hang_up()
    client.connect()
    peer.accept()
    peer.send("5", {34: 1, 58: "wrong password"})
    peer.hang_up()
    with pytest.raises(LoggedOut, match="BROKER1 was refused logon: wrong password"):
        client.logon(reset=True)
    assert (client.next_out, client.next_in) == (2, 2)


def test_logout_keeps_what_came_first(client, peer):
    peer.send("8", {11: "a"})
    peer.send("5")
    peer.hang_up()
    client.logout()
    assert [message.type for message in client.sent] == ["A", "5"]
    assert (client.receive()[11], client.next_in, client.connected) == ("a", 4, False)


@pytest.mark.parametrize(
    ("last_words", "error", "cause"),
    [
        (lambda peer: peer.build("5", {58: "closing"}), LoggedOut, "was logged out: closing"),
        (lambda peer: b"", Disconnected, "closed by the venue"),
        (lambda peer: peer.build("8", {34: 1}), Disconnected, "MsgSeqNum too low: expected 3"),
        (lambda peer: peer.build("8", {11: "x"}).replace(b"=x", b"=y"), Disconnected, "CheckSum"),
        (lambda peer: b"HTTP/1.1 400 Bad Request\r\n" * 2, Disconnected, "expected a BeginString"),
    ],
)
def test_the_end_of_a_session_is_explained(client, peer, last_words, error, cause):
    peer.send("8", {11: "a"})
    peer.socket.sendall(last_words(peer))
    peer.hang_up()
    assert client.receive()[11] == "a"
    for call in (client.receive, client.sync):
        with pytest.raises(error, match=cause):
            call()


def test_a_time_out_leaves_the_session_usable(client, peer):
    with pytest.raises(Timeout, match="BROKER1 got no message in 0 s"):
        client.receive(0)
    peer.send("8", {11: "a"})
    assert client.receive()[11] == "a"


def test_no_venue():
    with socket.socket() as unused:
        unused.bind(("127.0.0.1", 0))
        client = Client("127.0.0.1", unused.getsockname()[1], "BROKER1", timeout=1)
        with pytest.raises(Disconnected, match=r"BROKER1 cannot connect to 127\.0\.0\.1"):
            client.logon()
    with pytest.raises(Disconnected, match="call logon"):
        client.send("D")
    assert client.next_out == 1


def test_a_venue_that_reads_nothing_ends_a_send(client):
    client.timeout = 0.05
    with pytest.raises(Timeout, match="the venue read nothing"):
        client.send_raw(bytes(64_000_000))
    assert not client.connected


@pytest.mark.parametrize("secure", [False, True])
def test_both_sides_can_write_more_than_the_sockets_hold(peer, secure):
    server_tls = client_tls = None
    if secure:
        authority = trustme.CA()
        server_tls, client_tls = ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER), ssl.create_default_context()
        authority.issue_cert("127.0.0.1").configure_cert(server_tls)
        authority.configure_trust(client_tls)
    text = "x" * 12_000_000

    def venue():
        peer.accept(server_tls)
        peer.expect("A")
        peer.send("A", LOGON)
        peer.socket.recv(1)  # the client has begun to write
        peer.buffer += b"8"
        peer.send("B", {58: text})
        return peer.read()

    client = Client("127.0.0.1", peer.port, "BROKER1", tls=client_tls)
    with ThreadPoolExecutor() as pool:
        got = pool.submit(venue)
        client.logon()
        client.send("D", {58: text})
        assert len(client.receive()[58]) == len(got.result()[58]) == len(text)
    peer.socket.close()
    client.drop()
