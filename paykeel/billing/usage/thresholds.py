"""Tells the merchant when a subscription's usage reaches a quantity, once in each period."""

from collections.abc import Collection
from decimal import Decimal

from sqlalchemy import select

from paykeel.billing.lock import lock_subscription
from paykeel.billing.tables import Subscription
from paykeel.billing.usage.periods import end_of, open_period, track_usage
from paykeel.db.unit_of_work import UnitOfWork
from paykeel.domain.events import EventType
from paykeel.domain.usage import UsageThreshold
from paykeel.usage.tables import Meter
from paykeel.usage.totals import total_of


async def subscriptions_with_thresholds(unit: UnitOfWork, customer_ids: Collection[str]) -> list[str]:
    watched = (
        select(Subscription.id).filter_by(canceled_at=None).where(Subscription.usage_thresholds.is_not(None))
    )
    return list(await unit.session.scalars(watched.where(Subscription.customer_id.in_(customer_ids))))


async def check_thresholds(unit: UnitOfWork, subscription_id: str) -> None:
    """Call this after events have committed. Of two batches at once, the later check then sees both."""
    async with lock_subscription(unit, subscription_id) as aggregate:
        track_usage(aggregate)
        subscription, period = aggregate.subscription, open_period(aggregate)
        thresholds = [UsageThreshold(**each) for each in subscription.usage_thresholds or ()]
        for index, threshold in enumerate(thresholds):
            if period is None or threshold.reached_at:
                continue
            end, meter = end_of(aggregate, period), await unit.session.get_one(Meter, threshold.meter_id)
            spans = [(each.start, each.end or end) for each in period.segments if meter.id in each.price_ids]
            if await total_of(unit, meter, subscription.customer_id, spans) >= Decimal(threshold.quantity):
                thresholds[index] = threshold.model_copy(update={"reached_at": aggregate.now})
                subscription.usage_thresholds = [each.model_dump(mode="json") for each in thresholds]
                aggregate.emit(EventType.SUBSCRIPTION_USAGE_THRESHOLD_REACHED)
