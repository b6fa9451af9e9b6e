from gateway.journal.format import JournalError


class ClusterError(JournalError):
    """One line that says why the replicated journal cannot be used."""


class Unavailable(ClusterError):
    """NATS did not do it this time, or did not say so. It may be tried again."""


class Unreachable(Unavailable):
    """No server took a connection."""


class Fenced(ClusterError):
    """Another venue has written to the stream in our place."""
