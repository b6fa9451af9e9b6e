import secrets

import pytest

from autox.testing.nats_servers import NatsServers


@pytest.fixture(scope="session")
def lone_server(tmp_path_factory):
    with NatsServers(tmp_path_factory.mktemp("nats")) as servers:
        yield servers


@pytest.fixture
def journal(lone_server):
    """A value for --journal that no other test has used."""
    return lone_server.journal(secrets.token_hex(6))
