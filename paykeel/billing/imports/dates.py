"""Finds when a row is first charged, whether it is on trial until then, and its billing anchor."""

from datetime import UTC, datetime, timedelta
from zoneinfo import ZoneInfo

from paykeel.billing.imports.rows import Row
from paykeel.billing.subscriptions import Start
from paykeel.domain import calendar
from paykeel.domain.calendar import Interval, IntervalUnit
from paykeel.domain.errors import InvalidInput


def local(moment: datetime, zone: str) -> datetime:
    """A time with no zone is taken to be in this one."""
    return moment.astimezone(ZoneInfo(zone)) if moment.tzinfo else moment.replace(tzinfo=ZoneInfo(zone))


def start_of(row: Row, interval: Interval, zone: str, now: datetime, *, allow_past: bool) -> Start:
    due = local(row.next_billing_date, zone).astimezone(UTC)
    trial_end = row.trial_end and local(row.trial_end, zone)
    was_trial = trial_end is not None and abs(trial_end - due) <= timedelta(days=1)
    if trial_end and trial_end > now and not was_trial:
        message = "A trial must end on the day of the next charge. Paykeel does not bill a part of a period."
        raise InvalidInput("invalid_field", message, field="trial_end")

    anchor: datetime | None = due
    if row.current_period_start and not was_trial:
        anchor = _anchor_of_period(local(row.current_period_start, zone), due, interval, zone)
    if row.anchor_day:
        anchor = calendar.anchor_on(row.anchor_day, due, interval, zone)
    if anchor is None:
        message = "It must be the day of next_billing_date or, at a month's end, a later one."
        raise InvalidInput("invalid_field", message, field="anchor_day")

    if calendar.boundary_after(due, anchor, interval, zone) <= now:
        message = "It is more than a period ago, so several periods would be charged. Export the file again."
        raise InvalidInput("date_in_the_past", message, field="next_billing_date")
    if due <= now and not allow_past:
        message = "It has come already. If that period is unpaid, pass --allow-past to charge it at once."
        raise InvalidInput("date_in_the_past", message, field="next_billing_date")
    return Start(trial_end=due, anchor=anchor) if was_trial else Start(paid_until=due, anchor=anchor)


def _anchor_of_period(start: datetime, end: datetime, interval: Interval, zone: str) -> datetime:
    """A period from 31 August to 30 September bills on the 31st."""
    is_monthly = interval.unit in (IntervalUnit.MONTH, IntervalUnit.YEAR)
    # Some exports give the interval's unit without its count, so a quarterly plan would read as monthly.
    leeway = timedelta(days=3) if is_monthly else timedelta(hours=2)
    if calendar.add(start, interval.unit, 2 * interval.count, zone) - leeway <= end:
        message = "The current period is at least twice as long as this. Give interval_count."
        raise InvalidInput("interval_mismatch", message, field="interval")
    if (
        local(calendar.add(start, interval.unit, interval.count, zone), zone).date()
        != local(end, zone).date()
    ):
        return end
    is_cut_short = start.day > local(end, zone).day
    return (is_cut_short and calendar.anchor_on(start.day, end, interval, zone)) or end
