"""Market data, series status, what participants are shown, and notices."""

from collections.abc import Sequence

from engine.model.events import ImbalanceNotice, NotOpening, Opened, Shown, StateChanged, Trade
from engine.model.market import Series
from engine.model.orders import Order
from gateway.fix.dialect import Dialect
from gateway.fix.encode.values import ENTRY_TYPE, PRICE, TIMESTAMP, Message
from gateway.fix.fields import group, join
from gateway.fix.instruments import ECHO

Top = tuple[int, int, int, int]  # bid, its size, offer, its size

_ACTIONS = {"new": 0, "change": 1, "delete": 2}  # MDUpdateAction(279)
_OPENING_DELAY, _HALTED, _BUY_IMBALANCE, _SELL_IMBALANCE, _OPEN, _UNAVAILABLE = 1, 2, 7, 8, 17, 18
_SERIES_A_MESSAGE = 500


def snapshot(request_id: str, named: str, top: Top, dialect: Dialect) -> Message:
    entries = [
        join((269, kind), (270, PRICE[price]), (271, size)) for kind, price, size in _sides(top) if size
    ]
    return "W", join((262, request_id), ECHO[dialect][named], group(268, entries))


def _sides(top: Top) -> tuple[tuple[int, int, int], ...]:
    return (0, top[0], top[1]), (1, top[2], top[3])


def top_of_book(request_id: str, symbol: str, before: Top, after: Top) -> Message:
    entries = []
    for (kind, price, size), (_, old_price, old_size) in zip(_sides(after), _sides(before), strict=True):
        if (price, size) != (old_price, old_size):
            action = "delete" if not size else "change" if old_size else "new"
            level = join((270, PRICE[price]), (271, size)) if size else ""
            entries.append(join((279, _ACTIONS[action]), (269, kind), (55, symbol), level))
    return "X", join((262, request_id), group(268, entries))


def trade(request_id: str, event: Trade) -> Message:
    why = "1017(d) opening trade" if event.how == "opening" else None
    entry = join(
        (279, 0), (269, 2), (55, event.series), (270, PRICE[event.price]), (271, event.size), (58, why)
    )
    return "X", join((262, request_id), group(268, [entry]))


def request_rejected(request_id: str, code: int | None, text: str) -> Message:
    return "Y", join((262, request_id), (281, code), (58, text))


def shown_order(event: Shown) -> Message:
    order = event.order
    entry = join(
        (279, _ACTIONS[event.action]),
        (269, ENTRY_TYPE[order.side]),
        (278, order.id),
        (55, order.series),
        (270, None if order.price is None else PRICE[order.price]),
        (271, order.open),
        (37, order.id),
        (58, "1080(c)(vi) exposed" if event.exposed else terms_in_words(order)),
    )
    return "X", group(268, [entry])


def terms_in_words(order: Order) -> str:
    words = [
        "market" if order.price is None else "limit",
        order.time_in_force.replace("_", "-"),
        order.capacity.replace("_", "-"),
        f"stop {PRICE[order.stop]}" if order.stop is not None and not order.elected else "",
        "all-or-none" if order.all_or_none else "",
        "one-cancels-the-other" if order.linked else "",
    ]
    return ", ".join(filter(None, words))


def status(
    event: Opened | NotOpening | StateChanged | ImbalanceNotice, time: int, dialect: Dialect
) -> Message:
    if isinstance(event, ImbalanceNotice):
        code = _BUY_IMBALANCE if event.side == "buy" else _SELL_IMBALANCE
        figures = join((31, PRICE[event.price]), (330, event.buying), (331, event.selling))
        text = f"1017(b) Imbalance Notice: {event.side} side, size {min(event.buying, event.selling)}"
    elif isinstance(event, Opened):
        code, figures, text = _OPEN, join((31, event.price and PRICE[event.price])), "1017(d) opened"
    elif isinstance(event, NotOpening):
        code, figures, text = _OPENING_DELAY, "", event.text
    else:
        code = {"halted": _HALTED, "pre_opening": dialect.pre_open}.get(event.state, _UNAVAILABLE)
        figures, text = join((31, event.close and PRICE[event.close])), event.text
    # FIX 4.2 has no Text in this message.
    words = None if dialect.old else text
    return "f", join((55, event.series), (325, "Y"), (326, code), figures, (60, TIMESTAMP[time]), (58, words))


def news(headline: str, subject: str, lines: Sequence[str], time: int, dialect: Dialect) -> Message:
    about = group(146, [f"{46 if dialect.old else 55}={subject}"]) if subject else ""
    return "B", join(
        (148, headline), (42, TIMESTAMP[time]), about, group(33, [f"58={line}" for line in lines])
    )


def security_list(request_id: str, listed: Sequence[Series], dialect: Dialect) -> list[Message]:
    """In fragments. FIX 4.2 has no list, and gets a SecurityDefinition for each series."""
    if dialect.old:
        return [
            (
                "d",
                join(
                    (320, request_id), (322, number), (323, 4), (393, len(listed)), _defined(series, dialect)
                ),
            )
            for number, series in enumerate(listed, 1)
        ]
    messages: list[Message] = []
    for start in range(0, len(listed), _SERIES_A_MESSAGE):
        entries = [_defined(series, dialect) for series in listed[start : start + _SERIES_A_MESSAGE]]
        last = "Y" if start + _SERIES_A_MESSAGE >= len(listed) else "N"
        head = join((320, request_id), (322, len(messages) + 1), (560, 0), (393, len(listed)), (893, last))
        messages.append(("y", join(head, group(146, entries))))
    return messages


def no_securities(request_id: str, dialect: Dialect) -> Message:
    result = (323, 6) if dialect.old else (560, 2)
    return "d" if dialect.old else "y", join((320, request_id), (322, 1), result, (393, 0))


def _defined(series: Series, dialect: Dialect) -> str:
    terms, underlying = series.settings, f"311={series.option.underlying}"
    return join(
        (55, series.symbol),
        (461, None if dialect.old else f"O{terms.type[0].upper()}XXXX"),
        (167, "OPT"),
        (200, f"{terms.expiry:%Y%m}"),
        (205, f"{terms.expiry:%d}") if dialect.old else (541, f"{terms.expiry:%Y%m%d}"),
        (201, int(terms.type == "call")),
        (202, PRICE[terms.strike]),
        group(146 if dialect.old else 711, [underlying]),
    )
