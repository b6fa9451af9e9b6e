"""Stories and events as lines of text, for a terminal."""

import textwrap
from collections.abc import Iterator
from datetime import date
from zoneinfo import ZoneInfo

from msgspec import Struct

from autox.audit.replay import Summary
from autox.audit.story import Step, Story
from engine.model.commands import Configure
from engine.model.orders import Order
from engine.model.prices import dollars
from gateway.system.streams import printable
from gateway.text import words

_PRICES = frozenset({"price", "stop", "bid", "offer", "close", "quoted_price", "value", "was", "last"})
_TIMES = frozenset({"opens_at"})


def story_lines(story: Story, width: int, zone: ZoneInfo) -> Iterator[str]:
    yield story.title
    if story.client_ids:
        yield f"ClOrdID: {', then '.join(story.client_ids)}"
    if story.note:
        yield from textwrap.wrap(story.note, max(width, 40))
    rule_width = max((len(step.rule) for step in story.steps), default=0)
    day, book = "", story.book
    for step in story.steps:
        on, at, _ = words.moment(step.time, zone).split()
        if on != day:
            yield f"  {(day := on)} ({zone.key})"
        head = f"  {at}  {step.rule:{rule_width}}  "
        indent = " " * len(head)
        if book and step.kind in ("price", "opened"):
            yield f"{head[:16]:{len(head)}}The book at the opening:"
            for line in book:
                price = "market" if line.price is None else dollars(line.price)
                filled = f"{line.filled} filled" if line.filled else ""
                terms = f"{line.side:4} {line.size:6} at {price:>7}  {filled:>12}"
                yield f"{indent}  {terms}  {line.what} ({line.member})"
            book = []
        wrap_at = max(width, len(head) + 40)
        yield from textwrap.wrap(
            printable(step.words) + _leaves(step),  # or wrapping would turn a line break into a space
            wrap_at,
            initial_indent=head,
            subsequent_indent=indent,
            break_on_hyphens=False,
        )


def _leaves(step: Step) -> str:
    order = step.order
    if order is None or step.exec_id is None:
        return ""
    if step.kind != "filled":
        return f" ExecID {step.exec_id}."
    left = "The order is complete." if order.outcome else f"That leaves {order.open + order.routed}."
    return f" {left} ExecID {step.exec_id}."


def brief(item: Struct, zone: ZoneInfo) -> str:
    """A command or an event on one line, without the fields that are empty."""
    if isinstance(item, Configure):
        series = sum(len(option.series) for option in item.settings.options.values())
        return (
            f"Configure members={len(item.settings.members)} series={series} seed={item.seed} day={item.day}"
        )
    return f"{type(item).__name__} {_fields(item, zone)}".rstrip()


def _fields(item: Struct, zone: ZoneInfo) -> str:
    values = ((name, getattr(item, name)) for name in item.__struct_fields__ if name != "time")
    return " ".join(
        f"{name}={_value(name, value, zone)}" for name, value in values if value or name in ("on", "halted")
    )


def _value(name: str, value: object, zone: ZoneInfo) -> str:
    if isinstance(value, Order):
        return f"({value.id} {value.member} {value.client_id}: {words.order(value)})"
    if isinstance(value, Struct):
        return f"({_fields(value, zone)})"
    if name == "steps" and isinstance(value, tuple):
        return f"[{', '.join(f'{step} {dollars(low)}-{dollars(high)}' for step, low, high in value)}]"
    if isinstance(value, list | tuple):
        return f"[{', '.join(_value(name.removesuffix('s'), one, zone) for one in value)}]"
    if isinstance(value, int) and name in _PRICES:
        return dollars(value)
    if isinstance(value, int) and name in _TIMES:
        return f'"{words.moment(value, zone)}"'
    return f'"{value}"' if not isinstance(value, int | date) and " " in str(value) else str(value)


def summary_lines(summary: Summary) -> Iterator[str]:
    if summary.after:
        yield f"Older journal files are missing: starting from the snapshot at record {summary.after}."
    records = summary.last - summary.after
    yield f"Replayed {records} records to {summary.events} events; digest {summary.digest}."
    if summary.earlier:
        yield (
            f"An earlier release wrote records up to {summary.earlier}, and the rules have changed since: "
            "their events here are today's, and may not be what members were told."
        )
    if summary.differing:
        yield (
            f"The rules have changed since record {summary.first_differing}: it is the first of "
            f"{summary.differing} whose events are DIFFERENT from the live run's."
        )
    for check in summary.checks:
        events, state = (
            "the same" if same else "DIFFERENT" for same in (check.same_events, check.same_state)
        )
        if check.record <= summary.earlier:
            yield f"Snapshot at record {check.record}: orders {state}; its events cannot be compared."
        else:
            yield f"Snapshot at record {check.record}: events {events}, state {state}."
    for number in summary.damaged:
        yield f"Snapshot at record {number}: damaged, and not compared."
    checked = summary.checks[-1].record if summary.checks else summary.after
    if checked < summary.last:
        yield f"Records {checked + 1} to {summary.last} have no later snapshot to check the state against."
