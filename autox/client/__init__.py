"""A small synchronous FIX client on plain sockets, for demos, scenarios and tests."""

from autox.client.client import Client
from autox.client.errors import ClientError, Disconnected, LoggedOut, Timeout
from autox.client.message import Message
from autox.client.wire import Fields

__all__ = ["Client", "ClientError", "Disconnected", "Fields", "LoggedOut", "Message", "Timeout"]
