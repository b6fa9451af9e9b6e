"""Another name for `autox.client`."""

from autox.client import Client, ClientError, Disconnected, Fields, LoggedOut, Message, Timeout

__all__ = ["Client", "ClientError", "Disconnected", "Fields", "LoggedOut", "Message", "Timeout"]
