"""The listening sockets, and moving QuickFIX onto them.

QuickFIX binds to all interfaces, whatever its settings say. So it is started on a spare
port, and a socket of ours at once takes the place of its descriptor.
"""

import ipaddress
import os
import socket
import stat
from collections.abc import Iterator
from contextlib import suppress

_BACKLOG = 1024


class ListenError(Exception):
    """One line that names the address and the cause."""


def _resolve(host: str) -> tuple[socket.AddressFamily, str]:
    try:
        found = socket.getaddrinfo(host, None, type=socket.SOCK_STREAM)
    except (OSError, UnicodeError):
        raise ListenError(f"cannot listen on {host!r}: it is not an address or a known name") from None
    family, *_, address = min(found, key=lambda one: one[0] != socket.AF_INET)
    return family, str(address[0])


def is_loopback(host: str) -> bool:
    return ipaddress.ip_address(_resolve(host)[1]).is_loopback


def listen(host: str, port: int) -> socket.socket:
    family, address = _resolve(host)
    try:
        return socket.create_server((address, port), family=family, backlog=_BACKLOG)
    except OSError as error:
        cause = os.strerror(error.errno) if error.errno else error
        raise ListenError(f"cannot listen on {host} port {port}: {cause}") from None


def spare_ports(count: int) -> list[int]:
    probes = [socket.create_server(("127.0.0.1", 0)) for _ in range(count)]
    ports = [probe.getsockname()[1] for probe in probes]
    for probe in probes:
        probe.close()
    return ports


def take_over(port: int, listener: socket.socket) -> int:
    """Put our listener in the place of the one that QuickFIX opened on this port. Returns that descriptor."""
    descriptor, old = next(one for one in _sockets_on(port) if one[1].getsockname()[0] == "0.0.0.0")
    listener.setblocking(False)
    os.dup2(listener.fileno(), descriptor, inheritable=False)
    # QuickFIX is asleep on the old socket. Shutting that wakes it, and a waiting caller sends it round again.
    with socket.socket(listener.family) as caller, old:
        caller.connect(_own_address(listener))
        with suppress(OSError):
            old.shutdown(socket.SHUT_RDWR)
    for _, stranger in _sockets_on(port):  # whoever connected in the instant before
        with stranger, suppress(OSError):
            stranger.shutdown(socket.SHUT_RDWR)
    return descriptor


def fill_gaps(descriptor: int) -> None:
    """Keep connections on higher descriptors than the listener's.

    QuickFIX serves them in order. If it closes one and then accepts onto the same number in a single pass,
    it takes the new connection for the old and closes that too.
    """
    while (spare := os.open(os.devnull, os.O_RDONLY)) < descriptor:
        pass
    os.close(spare)


def _own_address(listener: socket.socket) -> str | tuple[str, int]:
    address = listener.getsockname()
    if listener.family == socket.AF_UNIX:
        return str(address)
    return {"0.0.0.0": "127.0.0.1", "::": "::1"}.get(address[0], address[0]), address[1]


def _sockets_on(port: int) -> Iterator[tuple[int, socket.socket]]:
    """This process's TCP sockets on a local port: each one's descriptor, and a duplicate of it."""
    for descriptor in sorted(map(int, os.listdir("/dev/fd"))):
        try:
            if not stat.S_ISSOCK(os.fstat(descriptor).st_mode):
                continue
            duplicate = socket.socket(fileno=os.dup(descriptor))
        except OSError:
            continue
        if duplicate.family == socket.AF_INET and duplicate.getsockname()[1] == port:
            yield descriptor, duplicate
        else:
            duplicate.close()
