import asyncio
import socket
import ssl
import threading
import time
from concurrent.futures import Future
from contextlib import contextmanager

import pytest
import trustme

from gateway.journal.folder import DataFolder
from gateway.session.sessions import Sessions
from gateway.settings.model import EdgeSettings, JournalSettings, SessionTerms
from gateway.transport.record import reader
from gateway.transport.server import Server
from gateway.venue.application import Application
from gateway.venue.clock import Clock
from gateway.venue.sequencer import Sequencer
from gateway.venue.turns import Turns
from tests.gateway.session.rig import session
from tests.gateway.transport.rig import TIMEOUT_S, Peer, fields, logon


class Rig:
    """The transport and the sessions on real sockets, in a thread. Each order gets one report."""

    def __init__(self, data, sessions, host="127.0.0.1", strict=(), **settings):
        self.data, self.taken, self.errors, self._open = data, [], [], []
        self._listener = socket.create_server(
            (host, 0), family=socket.AF_INET6 if ":" in host else socket.AF_INET
        )
        self._folder = DataFolder(data)
        self._folder.acquire()
        self._sequencer = Sequencer(self._folder, JournalSettings(fsync=False), Clock(), pytest.fail)
        self.lock, started = self._sequencer.lock, Future()
        given = sessions or [session("BROKER1"), session("BROKER2")], strict, EdgeSettings(**settings)
        self._thread = threading.Thread(target=self._run, args=(started, *given), daemon=True)
        self._thread.start()
        started.result(TIMEOUT_S)

    def _run(self, started, settings, strict, edge):
        sequencer = self._sequencer
        self._turns = turns = Turns(sequencer)
        application = Application(sequencer)
        sessions = Sessions(
            settings, lambda name: SessionTerms(strict=name in strict), application, time, turns.wake
        )
        self.server = Server(turns.loop, sessions, edge, self.data, self.lock, turns.wake)
        application.sessions, turns.sessions, turns.transport = sessions, sessions, self.server
        sequencer.wake, application.route, self.sessions = turns.wake, self._take, sessions.by_member
        sessions.restore({})
        self.server.accept_from({0: self._listener})
        turns.start()
        turns.loop.set_exception_handler(lambda _, context: self.errors.append(context))
        turns.loop.call_soon(started.set_result, None)
        with asyncio.Runner(loop_factory=lambda: turns.loop):
            turns.loop.run_forever()

    def _take(self, outbound, _, number, text, fault):
        self.taken.append(text)
        outbound.send(("8", f"17={number}"))
        return True

    def report(self, count=1, member="BROKER1", body="32=1"):
        """Fills, from another thread, as the console would cause them."""
        with self.lock:
            for _ in range(count):
                self.sessions[member].outbound.send(("8", body))
            self._sequencer.commit()
        self.server.settle()

    def fault(self, kind, count=1, member="BROKER1"):
        self.server.settle()
        with self.lock:
            self.server.fault(member, kind, count)
        self.server.settle()

    @contextmanager
    def paused(self):
        """It reads and writes nothing meanwhile."""
        gate = threading.Barrier(2, timeout=TIMEOUT_S)
        self._turns.loop.call_soon_threadsafe(lambda: (gate.wait(), gate.wait()))
        gate.wait()
        try:
            yield
        finally:
            gate.wait()

    def connect(self, tls=None, receive_bytes=0):
        sock = socket.socket(self._listener.family)
        self._open.append(sock)
        if receive_bytes:
            sock.setsockopt(socket.SOL_SOCKET, socket.SO_RCVBUF, receive_bytes)
        sock.connect(self._listener.getsockname())
        self._open.append(tls.wrap_socket(sock, server_hostname="localhost") if tls else sock)
        return Peer(self._open[-1])

    def log_on(self, message=None, **how):
        client = self.connect(**how)
        client.send(message or logon())
        assert fields(client.read())[35] == "A"
        return client

    def refusal(self, message, **how):
        client = self.connect(**how)
        client.send(message)
        return fields(client.rest())

    def record(self, member=None):
        self.server.settle()
        return list(reader.read(self.data, member))

    def close(self):
        for each in self._open:
            each.close()
        self.server.settle()
        self._turns.loop.call_soon_threadsafe(self._turns.loop.stop)
        self._thread.join(TIMEOUT_S)
        self._listener.close()
        self._sequencer.close()
        self._folder.release()


@pytest.fixture
def start(tmp_path):
    rigs = []

    def start(*sessions, **settings):
        rigs.append(Rig(tmp_path / f"data{len(rigs)}", sessions, **settings))
        return rigs[-1]

    yield start
    for rig in rigs:
        rig.close()
        assert not rig.errors


@pytest.fixture
def tls(tmp_path):
    """The venue's settings, and a client's context that trusts them."""
    authority, context = trustme.CA(), ssl.create_default_context()
    authority.configure_trust(context)
    issued = authority.issue_cert("localhost")
    issued.cert_chain_pems[0].write_to_path(tmp_path / "certificate.pem")
    issued.private_key_pem.write_to_path(tmp_path / "key.pem")
    return {"tls_certificate": tmp_path / "certificate.pem", "tls_key": tmp_path / "key.pem"}, context


@pytest.fixture(params=["plain", "tls"])
def transport(request):
    return request.getfixturevalue("tls") if request.param == "tls" else ({}, None)
