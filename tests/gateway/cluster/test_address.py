import pytest

from gateway.cluster.address import Address
from gateway.cluster.errors import ClusterError


@pytest.mark.parametrize(
    ("text", "servers"),
    [
        ("nats://a:1/m", ("a:1",)),
        ("nats://a:1,b:2,a:1/m", ("a:1", "b:2")),
        ("nats://a:1,nats://b:2/m", ("a:1", "b:2")),
        ("nats://a.example/m", ("a.example:4222",)),
        ("nats://[::1]:5,10.0.0.1:6/m", ("[::1]:5", "10.0.0.1:6")),
    ],
)
def test_servers(text, servers):
    assert Address.parse(text, 2) == Address(servers, "m", 2)


@pytest.mark.parametrize(
    ("text", "said"),
    [
        ("a:1/m", "takes nats://HOST:PORT"),
        ("kafka://a:1/m", "takes nats://HOST:PORT"),
        ("nats://a:1", "takes nats://HOST:PORT"),
        ("nats://a:1,/m", "takes nats://HOST:PORT"),
        ("nats://a:x/m", "takes nats://HOST:PORT"),
        ("nats://a:65536/m", "ports from 1 to 65535"),
        ("nats://a:1/", "the NAME"),
        ("nats://a:1/m.n", "the NAME"),
        ("nats://me:hunter2@a:1/m", "takes no credentials"),
    ],
)
def test_refusals(text, said):
    with pytest.raises(ClusterError, match=said) as caught:
        Address.parse(text)
    assert "hunter2" not in str(caught.value)
