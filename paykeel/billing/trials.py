"""Extends a subscription's trial, or ends it now."""

from datetime import datetime, timedelta

from paykeel.billing.aggregate import SubscriptionAggregate
from paykeel.billing.lock import lock_subscription
from paykeel.billing.provider_port import refuse_if_provider_billed
from paykeel.billing.subscriptions import require_not_canceled
from paykeel.billing.tables import Subscription
from paykeel.db.unit_of_work import UnitOfWork
from paykeel.domain.errors import Conflict, InvalidInput
from paykeel.domain.events import EventType
from paykeel.domain.journal import Instruction

LONGEST_TRIAL_DAYS = 730


async def change_trial(unit: UnitOfWork, subscription_id: str, trial_end: datetime | None) -> Subscription:
    """With no `trial_end`, the trial ends now, and the first invoice is due."""
    async with lock_subscription(unit, subscription_id, refuse_in_restore_mode=True) as aggregate:
        subscription = require_not_canceled(aggregate, "changed")
        refuse_if_provider_billed(aggregate, "change the trial of")
        if subscription.paused_at or not subscription.is_in_trial:
            message = f"The subscription's status is {subscription.status}, not trialing."
            raise Conflict("wrong_status", message, field="status")
        if trial_end and not aggregate.now < trial_end <= aggregate.now + timedelta(days=LONGEST_TRIAL_DAYS):
            message = f"This must be in the future, by {LONGEST_TRIAL_DAYS} days at most."
            raise InvalidInput("invalid_field", message, field="trial_end")
        trial_end = trial_end or min(aggregate.now, subscription.period_end)
        aggregate.journal(Instruction.SUBSCRIPTION_TRIAL_END, trial_end=trial_end)
        move_trial_end(aggregate, trial_end)
    return subscription


def move_trial_end(aggregate: SubscriptionAggregate, trial_end: datetime) -> None:
    subscription = aggregate.subscription
    subscription.move_anchor_to(trial_end)
    subscription.trial_end = subscription.period_end = trial_end
    subscription.period_start = min(subscription.period_start, trial_end)
    aggregate.emit(EventType.SUBSCRIPTION_UPDATED)
