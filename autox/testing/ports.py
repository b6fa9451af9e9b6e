"""Ports for servers that are stopped and started again, while other tests run beside them."""

import socket
import weakref
from contextlib import ExitStack, suppress
from random import Random

from autox.testing.children import VenueError

# Below those that the system gives out by itself, to outgoing connections and to whoever asks for port 0.
PORTS = range(12_000, 30_000)
_TRIES = 200


def lasting_port(owner: object, among: range = PORTS) -> int:
    """A free TCP port, which no other caller in any process is given for as long as `owner` lives."""
    for port in Random().sample(among, min(_TRIES, len(among))):
        with suppress(OSError), ExitStack() as failed:
            # The claim is the UDP port of that number. It is not in the server's way, and ends with us.
            claim = failed.enter_context(socket.socket(type=socket.SOCK_DGRAM))
            claim.bind(("127.0.0.1", port))
            socket.create_server(("127.0.0.1", port)).close()
            weakref.finalize(owner, failed.pop_all().close)
            return port
    raise VenueError("no free port was found for a server")
