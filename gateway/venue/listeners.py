"""The listening sockets, and moving QuickFIX onto them.

QuickFIX binds to all interfaces, whatever its settings say. So it is started on a spare
port, and a socket of ours at once takes the place of its descriptor.
"""

import ipaddress
import os
import resource
import socket
import stat
from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from socket import SO_ACCEPTCONN, SOL_SOCKET

from gateway.settings.model import SessionSettings

_BACKLOG = 1024
_SPARE_DESCRIPTORS = 48
_STRANGERS = 512  # connections that have not logged on, and the console's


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


def listen(host: str, port: int, later: bool = False) -> socket.socket:
    """With `later` the port is only taken, and callers are refused until `start_listening`."""
    family, address = _resolve(host)
    listener = socket.socket(family)
    try:
        listener.setsockopt(SOL_SOCKET, socket.SO_REUSEADDR, 1)
        if family == socket.AF_INET6:
            listener.setsockopt(socket.IPPROTO_IPV6, socket.IPV6_V6ONLY, 1)
        listener.bind((address, port))
    except OSError as error:
        listener.close()
        raise ListenError(f"cannot listen on {host} port {port}: {error.strerror}") from None
    if not later:
        start_listening(listener)
    return listener


def start_listening(listener: socket.socket) -> None:
    try:
        listener.listen(_BACKLOG)
    except OSError as error:
        host, port = listener.getsockname()[:2]
        raise ListenError(f"cannot listen on {host} port {port}: {error.strerror}") from None


def spare_ports(count: int) -> list[int]:
    """Each stays bound until the process ends, so that nobody else is given it. QuickFIX binds beside it."""
    holders = [listen("127.0.0.1", 0, later=True) for _ in range(count)]
    ports = [holder.getsockname()[1] for holder in holders]
    for holder in holders:
        holder.detach()
    return ports


def take_over(port: int, other: socket.socket) -> int:
    """Put a socket in the place of QuickFIX's listener on this port. Returns that descriptor."""
    found = -1
    for descriptor, duplicate in list(_sockets(all_descriptors())):
        with duplicate, suppress(OSError):
            if duplicate.family != socket.AF_INET or duplicate.getsockname()[1] != port:
                continue
            if duplicate.getsockname()[0] == "0.0.0.0":
                found = descriptor
            else:  # somebody connected in the instant before
                duplicate.shutdown(socket.SHUT_RDWR)
    os.dup2(other.fileno(), found, inheritable=False)
    return found


def next_descriptor() -> int:
    """The one that the next socket will get, unless another thread is quicker."""
    os.close(descriptor := os.open(os.devnull, os.O_RDONLY))
    return descriptor


def all_descriptors() -> list[int]:
    return [int(name) for name in os.listdir("/dev/fd")]


def accepted_from(
    listeners: Sequence[socket.socket], descriptors: Iterable[int]
) -> Iterator[tuple[int, socket.socket]]:
    """Those that are connections to these listeners, each with a duplicate."""
    addresses = [listener.getsockname() for listener in listeners]
    for descriptor, duplicate in _sockets(descriptors):
        if any(_came_through(duplicate, address) for address in addresses):
            yield descriptor, duplicate
        else:
            duplicate.close()


def _came_through(connection: socket.socket, listener: str | tuple[str, int]) -> bool:
    try:
        if connection.type != socket.SOCK_STREAM or connection.getsockopt(SOL_SOCKET, SO_ACCEPTCONN):
            return False
        own = connection.getsockname()
    except OSError:
        return False
    if isinstance(own, tuple) and isinstance(listener, tuple):
        return bool(own[1] == listener[1] and listener[0] in (own[0], "0.0.0.0", "::"))
    return bool(own == listener)


def fill_gaps(descriptor: int) -> None:
    """Keep connections on higher descriptors than the listener's.

    QuickFIX serves them in order. If it closes one and then accepts onto the same number in a single pass,
    it takes the new connection for the old and closes that too.
    """
    while (spare := os.open(os.devnull, os.O_RDONLY)) < descriptor:
        pass
    os.close(spare)


def _sockets(descriptors: Iterable[int]) -> Iterator[tuple[int, socket.socket]]:
    """Those that are sockets, each with a duplicate."""
    found = []
    for descriptor in descriptors:
        with suppress(OSError):
            if stat.S_ISSOCK(os.fstat(descriptor).st_mode):
                found.append(descriptor)
    for descriptor in found:
        try:
            duplicate = socket.socket(fileno=os.dup(descriptor))
        except OSError:  # another thread has closed it
            continue
        yield descriptor, duplicate


def allow_descriptors(sessions: Sequence[SessionSettings]) -> None:
    """Raise the soft limit on open files as far as the sessions need."""
    soft, hard = resource.getrlimit(resource.RLIMIT_NOFILE)
    logged = any("FileLogPath" in session.quickfix for session in sessions)
    ports = len({session.port for session in sessions})
    needed = len(sessions) * (4 if logged else 2) + 3 * ports + _SPARE_DESCRIPTORS
    if hard != resource.RLIM_INFINITY and hard < needed:
        raise ListenError(
            f"{len(sessions)} sessions need {needed} open files, and the limit is {hard}: "
            "raise it with `ulimit -n`"
        )
    wanted = needed + _STRANGERS * 2
    if soft != resource.RLIM_INFINITY and soft < wanted:
        resource.setrlimit(
            resource.RLIMIT_NOFILE, (wanted if hard == resource.RLIM_INFINITY else min(wanted, hard), hard)
        )
