"""How a rule turns a command down."""

from engine.model.events import Reason
from engine.model.orders import Order


class Refusal(Exception):
    """Raised before anything has changed."""

    def __init__(self, reason: Reason, text: str, order: Order | None = None) -> None:
        super().__init__(text)
        self.reason: Reason = reason
        self.text = text
        self.order = order
