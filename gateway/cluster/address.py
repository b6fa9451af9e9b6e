"""The value of `--journal`."""

import re
from dataclasses import dataclass

from gateway.cluster.errors import ClusterError

_FORM = "nats://HOST:PORT[,HOST:PORT...]/NAME"
_SERVER = re.compile(r"(?:nats://)?([A-Za-z0-9_.-]+|\[[0-9A-Fa-f:.]+\])(?::([0-9]{1,5}))?")
_USUAL_PORT = 4222


@dataclass(frozen=True)
class Address:
    servers: tuple[str, ...]  # each as HOST:PORT
    name: str
    unit: int = 1

    @classmethod
    def parse(cls, text: str, unit: int = 1) -> "Address":
        if "@" in text:  # and so it is not quoted
            raise ClusterError(
                "--journal takes no credentials, since anyone on this machine can read a command line: "
                "put them under `nats` in the market file"
            )
        servers, slash, name = text.removeprefix("nats://").rpartition("/")
        parts = [_SERVER.fullmatch(server.strip()) for server in servers.split(",")]
        found = [(part[1], int(part[2] or _USUAL_PORT)) for part in parts if part]
        if not (text.startswith("nats://") and slash and len(found) == len(parts)):
            raise ClusterError(f"--journal takes {_FORM}, not {text!r}")
        if not all(0 < port < 2**16 for _, port in found):
            raise ClusterError(f"--journal takes ports from 1 to 65535, not {servers!r}")
        if not re.fullmatch(r"[A-Za-z0-9_-]{1,64}", name):
            raise ClusterError(f"the NAME in --journal takes 1 to 64 letters, digits, - or _, not {name!r}")
        return cls(tuple(dict.fromkeys(f"{host}:{port}" for host, port in found)), name, unit)

    @property
    def stream(self) -> str:
        """Also the name of the object store."""
        return f"autox-{self.name}-{self.unit}"

    @property
    def subject(self) -> str:
        return f"autox.{self.name}.{self.unit}"

    @property
    def standbys(self) -> str:
        """The subject on which they make themselves known."""
        return f"{self.subject}.standbys"

    def __str__(self) -> str:
        return f"nats://{','.join(self.servers)}/{self.name}"
