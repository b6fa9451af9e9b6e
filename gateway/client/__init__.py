"""A small synchronous FIX client on plain sockets, for demos, scenarios and tests."""

from gateway.client.client import Client
from gateway.client.errors import ClientError, Disconnected, LoggedOut, Timeout
from gateway.client.message import Message
from gateway.client.wire import Fields

__all__ = ["Client", "ClientError", "Disconnected", "Fields", "LoggedOut", "Message", "Timeout"]
