"""The ways in which a client's call can fail."""


class ClientError(Exception):
    """Its text names the member and the cause."""


class Timeout(ClientError, TimeoutError):
    """What was awaited did not come in time."""


class Disconnected(ClientError, ConnectionError):
    """There is no connection. `logon` makes a new one."""


class LoggedOut(Disconnected):
    """The venue sent a Logout. The text ends with its reason, if it gave one."""
