"""Billing dates. Each is counted from the anchor, on the wall clock of the merchant's time zone."""

from calendar import monthrange
from dataclasses import dataclass
from datetime import UTC, datetime, timedelta
from enum import StrEnum
from zoneinfo import ZoneInfo


class IntervalUnit(StrEnum):
    DAY = "day"
    WEEK = "week"
    MONTH = "month"
    YEAR = "year"


_MOST_DAYS = {IntervalUnit.DAY: 1, IntervalUnit.WEEK: 7, IntervalUnit.MONTH: 31, IntervalUnit.YEAR: 366}


@dataclass(frozen=True)
class Interval:
    unit: IntervalUnit
    count: int = 1

    @property
    def most_days(self) -> int:
        return _MOST_DAYS[self.unit] * self.count


def add(moment: datetime, unit: IntervalUnit, count: int, zone: str) -> datetime:
    """Adds calendar units in local time. A day past the end of the month becomes the month's last day."""
    local = moment.astimezone(ZoneInfo(zone))
    if count == 0:
        return moment
    if unit in (IntervalUnit.DAY, IntervalUnit.WEEK):
        return (local + timedelta(days=count * _MOST_DAYS[unit])).astimezone(UTC)
    years, month = divmod(local.month - 1 + count * (12 if unit is IntervalUnit.YEAR else 1), 12)
    year, month = local.year + years, month + 1
    return local.replace(year, month, min(local.day, monthrange(year, month)[1])).astimezone(UTC)


def boundary_after(moment: datetime, anchor: datetime, interval: Interval, zone: str) -> datetime:
    """The first billing date that is later than `moment`."""
    periods = max(0, (moment - anchor).days // interval.most_days - 1)
    while (boundary := add(anchor, interval.unit, periods * interval.count, zone)) <= moment:
        periods += 1
    return boundary


def boundary_before(boundary: datetime, anchor: datetime, interval: Interval, zone: str) -> datetime:
    """The billing date that comes before this one."""
    earliest = add(boundary, interval.unit, -interval.count, zone)
    if anchor >= boundary:
        return earliest
    return boundary_after(earliest - timedelta(hours=2), anchor, interval, zone)


def anchor_on(day: int, boundary: datetime, interval: Interval, zone: str) -> datetime | None:
    """Finds an anchor that bills on `day` of the month and also on `boundary`, or None if there is none."""

    def on_the_day(periods_back: int) -> datetime:
        local = add(boundary, interval.unit, -periods_back * interval.count, zone).astimezone(ZoneInfo(zone))
        return local.replace(day=min(day, monthrange(local.year, local.month)[1]))

    if interval.unit in (IntervalUnit.DAY, IntervalUnit.WEEK):
        return boundary
    if on_the_day(0).astimezone(UTC) != boundary:
        return None
    # Use the nearest billing month that has this day. 48 periods reach back to a leap day.
    return max(map(on_the_day, range(48)), key=lambda local: local.day).astimezone(UTC)


def move_anchor(anchor: datetime, old: Interval, boundary: datetime, new: Interval, zone: str) -> datetime:
    """Returns the anchor for a billing date that has moved to `boundary`.

    If `boundary` is the end of a short month, the old anchor's later day is kept. So a subscription that
    bills on the 31st does not stay on the 28th after a change in February.
    """
    if old.unit in (IntervalUnit.DAY, IntervalUnit.WEEK):
        return boundary
    return anchor_on(anchor.astimezone(ZoneInfo(zone)).day, boundary, new, zone) or boundary
