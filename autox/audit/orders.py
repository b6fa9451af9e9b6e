"""An order's life, step by step."""

from collections.abc import Iterator
from pathlib import Path

import msgspec
from msgspec.structs import replace

from autox.audit import fills
from autox.audit.story import ARCHIVED, Step, Story, Told, sentence, split_rule
from engine import Market
from engine.model import commands
from engine.model.events import Event, Refused, Report, RequestRefused, Routed
from engine.model.orders import Order
from engine.model.prices import dollars
from engine.model.resting import is_shown
from gateway.journal import segments
from gateway.journal.format import Record
from gateway.journal.history import History
from gateway.journal.state import State
from gateway.text import words


def order_stories(data: Path, text: str, member: str = "") -> list[Story]:
    """The orders that have had this ClOrdID or have this OrderID, refused ones too, oldest first.

    Raises JournalError if the folder cannot be read.
    """
    history = History(data)
    if not text or any("\ud800" <= letter <= "\udfff" for letter in text):
        return []
    mentions = list(segments.mentioning(history.folder, b'"client_id":' + msgspec.json.encode(text)))
    order_ids = _orders_named(history, text, member, mentions)
    if text.isascii() and text.isdecimal() and len(text) < 20 and int(text):
        order_ids.add(int(text))
    if not order_ids and not mentions:
        return []
    state = _state_before(history, order_ids, mentions)
    teller = _Teller(state, order_ids, text)
    for record, events, _ in history.run(state):
        teller.follow(record, events)
        if teller.finished() and record.number >= max(mentions[-1:], default=0):
            break
    return [story for story in teller.stories if member in ("", story.member)]


def _orders_named(history: History, text: str, member: str, mentions: list[int]) -> set[int]:
    """A first pass, since an order may get the name long after it was entered."""

    def named(market: Market) -> Iterator[int]:
        members = (one for one in market.members.values() if member in ("", one.name))
        return (one.orders[text].id for one in members if text in one.orders)

    found = set(named(history.state_at(0).market)) if history.archived else set()
    if mentions:
        state, wanted = history.state_at(mentions[0] - 1), set(mentions)
        for record, _, _ in history.run(state, mentions[-1]):
            if record.number in wanted:
                found.update(named(state.market))
    return found


def _state_before(history: History, order_ids: set[int], mentions: list[int]) -> State:
    state = history.state_at(mentions[0] - 1 if mentions else max(history.starts, default=0))
    while order_ids and state.market.last_order_id >= min(order_ids):
        earlier = history.state_at(state.number - 1)
        if earlier.number >= state.number:
            break
        state = earlier
    return state


class _Teller:
    def __init__(self, state: State, order_ids: set[int], text: str) -> None:
        self.stories: list[Story] = []
        self._market = state.market
        self._wanted = order_ids
        self._text = text
        self._by_id: dict[int, Story] = {}
        self._open: dict[int, tuple[Order, object]] = {}  # each as last reported, and how it then stood
        for order_id in sorted(order_ids & state.market.orders.keys()):
            order = replace(state.market.orders[order_id])
            story = self._begin(order)
            story.note = ARCHIVED.format(state.number)
            names = state.market.members[order.member].orders
            story.client_ids = [name for name, named in names.items() if named.id == order_id]
            standing = f"Already {order.outcome or 'open'}, with {order.filled} of {order.size} filled."
            story.steps.append(Step(state.market.now, state.number, "earlier", "", standing, order))

    def finished(self) -> bool:
        """An order is forgotten at the start of the day after its end. Until then, a cancel may name it."""
        market = self._market
        return all(one <= market.last_order_id and one not in market.orders for one in self._wanted)

    def follow(self, record: Record, events: list[Event]) -> None:
        for index, event in enumerate(events):
            if isinstance(event, Report) and event.order.id in self._wanted:
                self._report(record, events, index, event)
            elif isinstance(event, Routed) and event.order_id in self._open:
                sent = (
                    f"P/A Order {event.route_id} sent to {event.exchange} for {event.size} at "
                    f"{dollars(event.price)}, in the name of the specialist, {event.specialist}."
                )
                self._add(record, self._open[event.order_id][0], ("routed", "1080(c)(vi)(A)(2)", sent))
            elif isinstance(event, RequestRefused) and event.order.id in self._by_id:
                self._request_refused(record, event.order, event.request_id, event.replace, event.text)
            elif isinstance(event, Refused):
                self._refused(record, event)
        for order_id in list(self._open):
            self._look_at(record, self._market.orders.get(order_id), order_id)

    def _begin(self, order: Order) -> Story:
        title = f"Order {order.id} of {order.member}: {words.order(order, order.size)}"
        story = Story(title, self._market.day, order.series, [], order.member, order.id, [order.client_id])
        self._by_id[order.id] = story
        self._open[order.id] = (order, None)
        self.stories.append(story)
        return story

    def _add(self, record: Record, order: Order, told: Told) -> None:
        self._by_id[order.id].steps.append(Step(record.command.time, record.number, *told, order))

    def _report(self, record: Record, events: list[Event], index: int, report: Report) -> None:
        order = report.order
        story = self._by_id.get(order.id) or self._begin(order)
        before, standing = self._open.get(order.id, (order, None))
        self._open[order.id] = (order, standing)
        if report.request_id and report.request_id not in story.client_ids:
            story.client_ids.append(report.request_id)
        if report.size:
            self._add(record, order, (report.kind, *fills.describe(self._market, events, index)))
        else:
            for told in _tell(report, before):
                self._add(record, order, told)

    def _look_at(self, record: Record, order: Order | None, order_id: int) -> None:
        """Booking and display bring no report, so they are read from the market."""
        if order is None or order.outcome:
            del self._open[order_id]
            return
        series = self._market.series[order.series]
        standing = (order.place, order.sequence, series.state == "open", is_shown(series, order))
        if standing != self._open[order_id][1]:
            self._open[order_id] = (copy := replace(order), standing)
            if told := _standing(self._market, order):
                self._add(record, copy, told)

    def _request_refused(self, record: Record, order: Order, name: str, replacing: bool, text: str) -> None:
        rule, why = split_rule(text)
        refusal = f"{'Replace' if replacing else 'Cancel'} {name} refused: {why}."
        self._add(record, order, ("request_refused", rule, refusal))

    def _refused(self, record: Record, refused: Refused) -> None:
        command = record.command
        orders: tuple[commands.NewOrder | commands.UnreadableOrder | commands.Cancel, ...] = ()
        noun = "Order"
        if isinstance(command, commands.Cancel | commands.Replace):
            replacing = isinstance(command, commands.Replace)
            request = command.order if isinstance(command, commands.Replace) else command
            if refused.order is not None and refused.order.id in self._by_id:
                self._request_refused(record, refused.order, request.client_id, replacing, refused.text)
                return
            orders, noun = (request,), f"{'Replace' if replacing else 'Cancel'} of {command.original_id}"
        elif isinstance(command, commands.OneCancelsOther):
            orders = command.orders
        elif isinstance(command, commands.NewOrder | commands.UnreadableOrder):
            orders = (command,)
        for terms in orders:
            if terms.client_id == self._text:
                rule, why = split_rule(refused.text)
                step = Step(command.time, record.number, "refused", rule, f"Refused: {why}.")
                title = f"{noun} from {terms.member}, refused"
                series = getattr(terms, "series", "")
                self.stories.append(
                    Story(title, self._market.day, series, [step], terms.member, None, [terms.client_id])
                )


def _tell(report: Report, before: Order) -> Iterator[Told]:
    order, kind = report.order, report.kind
    rule, why = split_rule(report.text)
    if kind == "accepted":
        terms = words.order(order, order.size)
        yield kind, "1080(b)", f"Accepted and acknowledged as {order.client_id}: {terms}."
    elif kind == "replaced":
        priority = "keeps its" if order.sequence == before.sequence else "takes a new"
        terms = words.order(order, order.size)
        yield kind, "1066(c)(7)", f"Replaced by {order.client_id}: {terms}. It {priority} time priority."
    elif kind in ("cancelled", "expired"):
        asked = f" at the member's request, {report.request_id}" if report.request_id else ""
        rule = rule or ("1066" if kind == "cancelled" else "")
        yield kind, rule, f"{order.cancelled} {kind}{asked}{f': {why}' if why else ''}."
        return
    elif kind != "restated":
        request = " ".join(filter(None, (kind.removeprefix("pending_").capitalize(), report.request_id)))
        yield kind, "1080(c)(vi)", f"{request} waits until Linkage has answered."
        return
    if why:
        yield "restated", rule, sentence(why)


def _standing(market: Market, order: Order) -> Told | None:
    series = market.series[order.series]
    if order.place == "exposed":
        return "exposed", "1080(c)(vi)", "Shown to the option's participants, and not disseminated."
    if order.place not in ("book", "market"):
        return None
    if is_shown(series, order):
        return "shown", "1017(a)", f"{order.open} wait for the opening, shown to the option's participants."
    if order.price is None:
        pending = f"{order.open} pending, to execute when interest here becomes the NBBO."
        return ("pending", "1080(c)(v)", pending) if series.state == "open" else None
    booked = f"{order.open} booked at {dollars(order.price)}"
    if order.undisplayed:
        return "booked", "1080 Commentary .02(a)(ii)(B)", f"{booked}, not displayed."
    if series.state != "open":
        return "carried", "", f"{booked}, carried over to the next day."
    best, word = series.side(order.side).price, "bid" if order.side == "buy" else "offer"
    where = (
        f"and displayed in our best {word}"
        if best == order.price
        else f"behind our best {word}, {dollars(best)}"
    )
    return (
        "displayed",
        "1080 Commentary .02(c)" if order.manual else "1080 Commentary .02(a)(i)",
        f"{booked}, {where}.",
    )
