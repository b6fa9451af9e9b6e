"""`schedule:`, the hours of the trading day."""

from datetime import date, datetime, timedelta
from typing import Any
from zoneinfo import available_timezones

from gateway.settings import dates, values
from gateway.settings.model import Schedule
from gateway.settings.text import quoted, suggestion
from gateway.settings.tree import Keys, Node

_TIMES = ("pre_open", "open", "close")
SCHEDULE_KEYS = Keys(["time_zone", *_TIMES, "weekdays", "holidays", "minimum_pre_opening"])

_MINIMUM_PRE_OPENING_MS = 3_600_000  # Rule 1017


def read_schedule(node: Node) -> Schedule:
    given = SCHEDULE_KEYS.of(node)
    chosen: dict[str, Any] = {key: given[key].read(dates.time_of_day) for key in _TIMES if key in given}
    if "time_zone" in given:
        chosen["time_zone"] = given["time_zone"].read(_time_zone)
    if "weekdays" in given:
        days = {day for item in given["weekdays"].items() for day in item.read(dates.weekdays)}
        if not days:
            given["weekdays"].fail("the market needs at least one day of the week")
        chosen["weekdays"] = tuple(sorted(days))
    if "holidays" in given:
        items = given["holidays"].items()
        orders = dates.shared_orders(item.text for item in items)
        chosen["holidays"] = tuple(
            sorted({item.read(lambda text: dates.day(text, orders)) for item in items})
        )
    schedule = Schedule(**chosen)

    if schedule.close <= schedule.open:
        cause = f"close {schedule.close} is not after open {schedule.open}; use the 24-hour clock"
        given.get("close", given.get("open", node)).fail(cause)
    minimum = _MINIMUM_PRE_OPENING_MS
    if "minimum_pre_opening" in given:
        minimum = given["minimum_pre_opening"].read(values.timer)
    length = datetime.combine(date.min, schedule.open) - datetime.combine(date.min, schedule.pre_open)
    if length < timedelta(milliseconds=minimum):
        given.get("pre_open", given.get("open", node)).fail(
            f"pre_open {schedule.pre_open} must be at least {values.show_duration(minimum)} before "
            f"open {schedule.open} (Rule 1017); move it, or lower minimum_pre_opening"
        )
    return schedule


def _time_zone(text: str) -> str:
    zones = {zone.lower(): zone for zone in available_timezones()}
    zone = zones.get(text.lower().replace(" ", "_"))
    if zone is None:
        hint = suggestion(text, sorted(zones.values())) or "; use a name such as America/New_York"
        raise ValueError(f"{quoted(text)} is not a time zone{hint}")
    if zone in ("EST", "MST"):
        raise ValueError(f"{zone} has no daylight saving; use a name such as America/New_York")
    return zone
