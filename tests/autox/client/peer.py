"""The venue's end of a socket, played by a test."""

import socket

from autox.client import wire


class Peer:
    def __init__(self, version="FIX.4.4"):
        self.version = version
        self.listener = socket.create_server(("127.0.0.1", 0))
        self.listener.settimeout(5)
        self.port = self.listener.getsockname()[1]
        self.socket = None
        self.next_out = 1

    def accept(self, tls=None):
        if self.socket:
            self.socket.close()
        self.socket, _ = self.listener.accept()
        self.socket.settimeout(5)
        if tls:
            self.socket = tls.wrap_socket(self.socket, server_side=True)
        self.buffer = bytearray()

    def build(self, msg_type, fields=()):
        header = {8: self.version, 34: str(self.next_out), 49: "PHLX", 52: wire.timestamp(), 56: "BROKER1"}
        message = wire.build(msg_type, header, fields)
        self.next_out = max(self.next_out, int(message[34]) + 1)
        return message.raw

    def send(self, msg_type, fields=()):
        self.socket.sendall(self.build(msg_type, fields))

    def read(self):
        while not (message := wire.take(self.buffer)):
            chunk = self.socket.recv(65536)
            assert chunk, "the client closed the connection"
            self.buffer += chunk
        return message

    def expect(self, msg_type, fields=None):
        message = self.read()
        fields = fields or {}
        assert (message.type, {tag: message.get(tag) for tag in fields}) == (msg_type, fields)
        return message

    def hang_up(self):
        self.socket.shutdown(socket.SHUT_WR)

    def __enter__(self):
        return self

    def __exit__(self, *_):
        self.listener.close()
        if self.socket:
            self.socket.close()
