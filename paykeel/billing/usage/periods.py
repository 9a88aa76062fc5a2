"""Keeps a subscription's usage periods in step with it: which prices apply, and when a period ends."""

from datetime import datetime, timedelta

from paykeel.billing.aggregate import SubscriptionAggregate
from paykeel.billing.tables import UsagePeriod
from paykeel.domain.calendar import boundary_after
from paykeel.domain.usage import MAX_EVENT_AGE

# An event that was accepted just before its period became too old may commit just after.
_LAST_EVENT_MARGIN = timedelta(hours=1)


def open_period(aggregate: SubscriptionAggregate) -> UsagePeriod | None:
    return next((each for each in aggregate.usage_periods if each.ends_at is None), None)


def closed_periods(aggregate: SubscriptionAggregate) -> list[UsagePeriod]:
    return [each for each in aggregate.usage_periods if each.ends_at and not each.is_final]


def end_of(aggregate: SubscriptionAggregate, period: UsagePeriod) -> datetime:
    """Return when the period ends. A subscription with an unpaid invoice does not move to its next period,
    so the end is then the next billing date after the usage period's start."""
    subscription = aggregate.subscription
    if period.ends_at or subscription.period_end > period.starts_at:
        return period.ends_at or subscription.period_end
    return boundary_after(
        period.starts_at, subscription.anchor, subscription.interval, subscription.time_zone
    )


def late_events_end(aggregate: SubscriptionAggregate, period: UsagePeriod) -> datetime:
    return end_of(aggregate, period) + MAX_EVENT_AGE + _LAST_EVENT_MARGIN


def track_usage(aggregate: SubscriptionAggregate, moment: datetime | None = None) -> None:
    """Close the periods that are over, and bill at the subscription's present prices from `moment` on.
    Usage is free during a trial or a pause, and after a cancel."""
    subscription, period = aggregate.subscription, open_period(aggregate)
    while (
        period
        and not subscription.paused_at
        and (end := end_of(aggregate, period)) <= (moment or aggregate.now)
    ):
        price_ids = period.present_prices
        _close(aggregate, period, end)
        period = _open(aggregate, end, price_ids)
    is_billed = aggregate.may_charge and not subscription.is_in_trial
    price_ids = subscription.plan.metered_prices if is_billed and subscription.stored_items else {}
    if period is None:
        _open(aggregate, moment or aggregate.now, price_ids)
    elif subscription.canceled_at:
        _close(aggregate, period, moment or _just_after_now(aggregate))
    else:
        period.switch_prices(moment or _just_after_now(aggregate), price_ids)


def end_period_now(aggregate: SubscriptionAggregate) -> None:
    """Close the open period ahead of its billing date, and begin another."""
    track_usage(aggregate)
    if period := open_period(aggregate):
        price_ids, end = period.present_prices, _just_after_now(aggregate)
        _close(aggregate, period, end)
        _open(aggregate, end, price_ids)


def next_due_time(aggregate: SubscriptionAggregate) -> datetime | None:
    """Return when a period ends, a closed one needs its draft, or a canceled one gets its last check."""
    subscription, period, closed = aggregate.subscription, open_period(aggregate), closed_periods(aggregate)
    times = [each.finalizes_at for each in aggregate.unpaid_invoices if each.finalizes_at]
    if not times:
        times += [end_of(aggregate, each) for each in closed if each.billed is None]
        times += [late_events_end(aggregate, each) for each in closed if subscription.canceled_at]
    if period and not subscription.paused_at:
        times.append(end_of(aggregate, period))
    return min(times, default=None)


def _just_after_now(aggregate: SubscriptionAggregate) -> datetime:
    """A test clock stands still, so events that were sent before a change bear the same time as it does."""
    return aggregate.now + timedelta(microseconds=1 if aggregate.subscription.test_clock_id else 0)


def _open(aggregate: SubscriptionAggregate, start: datetime, price_ids: dict[str, str]) -> UsagePeriod | None:
    subscription = aggregate.subscription
    if not price_ids:
        return None
    period = UsagePeriod(
        merchant_id=subscription.merchant_id, subscription_id=subscription.id, starts_at=start
    )
    period.switch_prices(start, price_ids)
    aggregate.usage_periods.append(aggregate.unit.add(period))
    subscription.has_usage = True
    subscription.usage_thresholds = [
        each | {"reached_at": None} for each in subscription.usage_thresholds or ()
    ] or None
    return period


def _close(aggregate: SubscriptionAggregate, period: UsagePeriod, end: datetime) -> None:
    period.switch_prices(end, {})
    period.ends_at, period.is_final = max(end, period.starts_at), not period.stored_segments
