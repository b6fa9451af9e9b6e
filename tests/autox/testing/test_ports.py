import socket
import subprocess
import sys

import pytest

from autox.testing.children import VenueError
from autox.testing.nats_servers import NatsServers
from autox.testing.ports import PORTS, lasting_port
from autox.testing.venue import Venue


class Owner:
    pass


def only(port):
    return range(port, port + 1)


def is_claimed(port):
    try:
        lasting_port(Owner(), only(port))
    except VenueError:
        return True
    return False


def test_a_port_that_nobody_listens_on_is_kept_from_another_process():
    port = lasting_port(owner := Owner())
    script = "import sys; from autox.testing.ports import lasting_port; "
    script += f"lasting_port(sys, range({port}, {port + 1}))"
    other = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True, timeout=60)
    assert "no free port was found" in other.stderr
    with socket.create_server(("127.0.0.1", port)):
        del owner


def test_a_port_is_given_again_once_its_owner_has_gone():
    aside = range(PORTS.stop, PORTS.stop + 1000)  # where no other test looks
    port = lasting_port(owner := Owner(), aside)
    assert is_claimed(port)
    del owner
    assert not is_claimed(port)


def test_a_port_that_a_stranger_listens_on_is_not_given():
    with socket.create_server(("127.0.0.1", 0)) as stranger, pytest.raises(VenueError):
        lasting_port(Owner(), only(stranger.getsockname()[1]))


def test_a_nats_server_keeps_its_port_while_it_is_down(tmp_path):
    nats = NatsServers(tmp_path, 3)
    assert [is_claimed(server.port) for server in nats.servers] == [True] * 3


def test_the_fixtures_venue_keeps_its_port_while_it_is_down(tmp_path):
    venue = Venue(tmp_path, tmp_path)
    try:
        venue.kill()
        assert venue.port in PORTS
        assert is_claimed(venue.port)
    finally:
        venue.stop()
