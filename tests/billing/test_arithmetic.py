"""The calendar, proration and the networks' caps, as properties."""

from calendar import monthrange
from datetime import UTC, datetime, timedelta
from fractions import Fraction
from zoneinfo import ZoneInfo

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from paykeel.domain.calendar import Interval, IntervalUnit, add, boundary_after
from paykeel.domain.dunning import Decline, earliest_retry
from paykeel.domain.invoicing.amount_due import ChargeLimits, amount_due
from paykeel.domain.invoicing.proration import share_left
from paykeel.domain.invoicing.rounding import round_half_up
from paykeel.domain.money import MAX_AMOUNT

pytestmark = pytest.mark.unit

seeded = settings(derandomize=True, database=None, deadline=None, max_examples=200)
moments = st.datetimes(datetime(2005, 1, 1), datetime(2060, 1, 1), timezones=st.just(UTC))  # noqa: DTZ001
zones = st.sampled_from(
    ["UTC", "America/Sao_Paulo", "America/New_York", "Australia/Lord_Howe", "Asia/Kolkata"]
)
intervals = st.builds(Interval, st.sampled_from(IntervalUnit), st.integers(1, 10))
amounts = st.integers(1, MAX_AMOUNT)


def boundaries(anchor, interval, zone, count):
    found = [anchor]
    for _ in range(count):
        found.append(boundary_after(found[-1], anchor, interval, zone))
    return found


@seeded
@given(moments, intervals, zones)
def test_each_date_is_on_the_merchants_calendar_and_none_is_skipped(anchor, interval, zone):
    first = anchor.astimezone(ZoneInfo(zone))

    for number, boundary in enumerate(boundaries(anchor, interval, zone, 14)):
        local, steps = boundary.astimezone(ZoneInfo(zone)), number * interval.count
        if interval.unit in ("day", "week"):
            assert (local.date() - first.date()).days == steps * (7 if interval.unit == "week" else 1)
        else:
            months = (local.year - first.year) * 12 + local.month - first.month
            assert months == steps * (12 if interval.unit == "year" else 1)
            assert local.day == min(first.day, monthrange(local.year, local.month)[1])


@seeded
@given(moments, intervals, zones, st.integers(0, 40), st.fractions(0, Fraction(99, 100)))
def test_any_moment_of_a_period_leads_to_its_end(anchor, interval, zone, number, part):
    start, end = (add(anchor, interval.unit, each * interval.count, zone) for each in (number, number + 1))

    assert boundary_after(start + (end - start) * float(part), anchor, interval, zone) == end


def test_a_day_that_a_country_skipped_is_not_a_period():
    anchor = datetime(2011, 12, 28, 22, tzinfo=UTC)

    dates = boundaries(anchor, Interval(IntervalUnit.DAY), "Pacific/Apia", 3)

    assert [each.astimezone(ZoneInfo("Pacific/Apia")).day for each in dates] == [28, 29, 31, 1]


@seeded
@given(amounts, st.integers(1, 10**8), st.integers(-(10**6), 2 * 10**8))
def test_a_share_is_within_half_a_unit_and_within_the_price(amount, length, elapsed):
    share = round_half_up(amount * share_left(timedelta(seconds=length - elapsed), timedelta(seconds=length)))

    exact = amount * Fraction(min(max(length - elapsed, 0), length), length)
    assert -Fraction(1, 2) < share - exact <= Fraction(1, 2)


@seeded
@given(
    st.lists(st.tuples(st.integers(0, 5000), st.integers(-5000, 0)), min_size=1),
    st.builds(ChargeLimits, st.none() | st.integers(1, 1000), st.sampled_from([1, 10, 100])),
)
def test_no_unit_is_lost_or_made_however_invoices_follow_each_other(lines, limits):
    collected = balance = 0
    for charge, credit in lines:
        billed = amount_due(charge, balance + credit, limits)
        assert billed.due == 0 or billed.due >= (limits.minimum or 100)
        assert billed.due % limits.step == 0
        collected, balance = collected + billed.due, billed.balance

    assert collected + balance == sum(map(sum, lines))


@seeded
@given(st.lists(st.integers(1, 5 * 86400), min_size=40, max_size=40))
def test_no_schedule_breaks_a_networks_cap(waits):
    tries = [datetime(2027, 1, 1, tzinfo=UTC)]
    for wait in waits:
        declines = [Decline(each, is_hard=False) for each in tries[-15:]]
        tries.append(earliest_retry(declines, tries[-1] + timedelta(seconds=wait)))

    for most, days in ((15, 30), (10, 1)):
        assert all(last - first >= timedelta(days) for first, last in zip(tries, tries[most:], strict=False))
