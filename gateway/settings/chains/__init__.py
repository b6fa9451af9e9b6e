"""Files of series, as spreadsheets save them and as data vendors and the clearing house export them."""

from gateway.settings.chains.chain import Chain

__all__ = ["Chain"]
