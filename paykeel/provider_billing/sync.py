"""Syncs a subscription from its provider: on a notification, after its period ends, and at an interval."""

from dataclasses import dataclass, replace
from datetime import datetime, timedelta

from sqlalchemy import func, select

from paykeel.billing import views
from paykeel.billing.aggregate import SubscriptionAggregate
from paykeel.billing.lock import lock_subscription
from paykeel.billing.tables import Invoice, Subscription
from paykeel.connectors.billing import SubscriptionProvider
from paykeel.connectors.gateway import Provider
from paykeel.db.unit_of_work import UnitOfWork
from paykeel.domain.billing import CancelReason, Plan, SubscriptionStatus
from paykeel.domain.events import EventType
from paykeel.domain.ids import IdKind
from paykeel.domain.journal import Instruction
from paykeel.domain.outcomes import Outcome
from paykeel.domain.progress import AttemptResult
from paykeel.domain.provider_billing import ProviderSubscription, SubscriptionNotification
from paykeel.domain.review import CaseKind, Verdict
from paykeel.provider_billing.checkouts import update_checkout
from paykeel.provider_billing.sync_state import (
    begin_step,
    close_case,
    is_past_deadline,
    make_due,
    open_case,
    result_of,
    retry_later,
    subscription_provider_of,
    sync_state_of,
    wait_until,
)
from paykeel.provider_billing.tables import SyncState
from paykeel.runtime.clock import after, now


@dataclass(frozen=True)
class SubscriptionToSync:
    provider: Provider
    connector: SubscriptionProvider
    reference: str
    # By the database's clock, which all workers share.
    as_of: datetime
    must_cancel: bool
    # The value that the provider has yet to confirm, or None if no change is pending.
    cancel_at_period_end: bool | None


async def find_subscription(
    unit: UnitOfWork, account_id: str, notification: SubscriptionNotification
) -> str | None:
    own = select(Subscription.id).filter_by(connector_account_id=account_id)
    found = notification.reference and await unit.session.scalar(
        own.filter_by(provider_reference=notification.reference)
    )
    if not found and IdKind.SUBSCRIPTION.matches(notification.subscription_id or ""):
        found = await unit.session.scalar(own.filter_by(id=notification.subscription_id))
    return found or None


async def request_sync(unit: UnitOfWork, account_id: str, notification: SubscriptionNotification) -> bool:
    """Schedule a sync, and return whether the subscription is known. One confirmed later is synced then."""
    if found := await find_subscription(unit, account_id, notification):
        async with lock_subscription(unit, found) as aggregate:
            make_due(aggregate, await sync_state_of(aggregate))
    return bool(found)


async def begin(unit: UnitOfWork, subscription_id: str) -> SubscriptionToSync | AttemptResult:
    async with lock_subscription(unit, subscription_id) as aggregate:
        subscription, sync_state = aggregate.subscription, await sync_state_of(aggregate)
        if subscription.provider_reference is None:
            return AttemptResult(subscription.status, 0)
        if waiting := begin_step(aggregate, sync_state):
            return waiting
        must_cancel = bool(subscription.cancel_requested_at) and not sync_state.has_ended
        return SubscriptionToSync(
            *await subscription_provider_of(aggregate),
            reference=subscription.provider_reference,
            as_of=(await unit.session.execute(select(func.clock_timestamp()))).scalar_one(),
            must_cancel=must_cancel,
            cancel_at_period_end=subscription.cancel_at_period_end if sync_state.asked_at else None,
        )


async def apply(
    unit: UnitOfWork, subscription_id: str, snapshot: ProviderSubscription, as_of: datetime
) -> None:
    async with lock_subscription(unit, subscription_id) as aggregate:
        sync_state = await sync_state_of(aggregate)
        if is_stale(sync_state, as_of):
            return
        is_agreed = snapshot.status is SubscriptionStatus.CANCELED or (
            snapshot.cancel_at_period_end == aggregate.subscription.cancel_at_period_end
            and not aggregate.subscription.cancel_requested_at
            # A sync begun before the merchant's latest request may miss an earlier one still in flight.
            and not sync_state.is_sync_requested
        )
        if sync_state.asked_at and is_agreed:
            sync_state.asked_at = None
            await close_case(aggregate, CaseKind.CANCEL_NOT_CONFIRMED, Verdict.DISMISSED, "provider_agreed")
        plan = snapshot.plan and _match_plan(snapshot.plan, aggregate.subscription.plan)
        copy_snapshot(aggregate, sync_state, replace(snapshot, plan=plan), as_of)


def is_stale(sync_state: SyncState, as_of: datetime) -> bool:
    return sync_state.as_of is not None and as_of < sync_state.as_of


def copy_snapshot(
    aggregate: SubscriptionAggregate, sync_state: SyncState, snapshot: ProviderSubscription, as_of: datetime
) -> None:
    """Copy the provider's snapshot onto the subscription, and emit an event if it changed anything."""
    subscription = aggregate.subscription
    before = views.Subscription.model_validate(subscription) if subscription.status else None
    sync_state.as_of, sync_state.has_ended = as_of, snapshot.status is SubscriptionStatus.CANCELED
    subscription.period_start, subscription.period_end = snapshot.period_start, snapshot.period_end
    subscription.trial_end = snapshot.trial_end or subscription.trial_end
    if snapshot.plan:
        subscription.take_plan(snapshot.plan)
    if sync_state.asked_at is None:
        if before and before.cancel_at_period_end != snapshot.cancel_at_period_end:
            # Journal the provider's change, or a restore would replay the merchant's older instruction.
            aggregate.journal(
                Instruction.SUBSCRIPTION_CANCEL_AT_PERIOD_END,
                cancel_at_period_end=snapshot.cancel_at_period_end,
                by_provider=True,
            )
        subscription.cancel_at_period_end = snapshot.cancel_at_period_end
    if subscription.canceled_at is None:
        subscription.status = snapshot.status
        is_paused = snapshot.status is SubscriptionStatus.PAUSED
        subscription.paused_at = (subscription.paused_at or as_of) if is_paused else None
        if sync_state.has_ended:
            subscription.canceled_at = snapshot.ended_at or as_of
            subscription.cancel_reason = _cancel_reason(subscription, snapshot)
    if (
        before
        and before.status is subscription.status
        and before != views.Subscription.model_validate(subscription)
    ):
        aggregate.emit(EventType.SUBSCRIPTION_UPDATED)


async def finish(
    unit: UnitOfWork, subscription_id: str, failure: Outcome | None, cancel_failure: Outcome | None
) -> AttemptResult:
    """Schedule the next sync. `failure` is the error of the read, and `cancel_failure` that of a cancel."""
    async with lock_subscription(unit, subscription_id) as aggregate:
        sync_state = await sync_state_of(aggregate)
        was_read = failure is None
        failure = (cancel_failure if sync_state.asked_at else None) or failure
        error = str(failure.fault or failure.failure_code) if failure else "not_agreed"
        if sync_state.asked_at and sync_state.failures and is_past_deadline(aggregate, sync_state.asked_at):
            await open_case(aggregate, CaseKind.CANCEL_NOT_CONFIRMED, sync_state.asked_at, last_fault=error)
        if failure or sync_state.asked_at:
            retry_later(aggregate, sync_state, error, failure.retry_after if failure else None)
        else:
            wait_until(aggregate, sync_state, await _next_sync_at(aggregate))
        if was_read:
            await update_checkout(aggregate)
    return result_of(aggregate, sync_state)


def _match_plan(theirs: Plan, ours: Plan) -> Plan:
    """Match the provider's plan to ours. If repriced there, it keeps our product but not our price."""
    is_same = (theirs.amount, theirs.currency, theirs.interval) == (ours.amount, ours.currency, ours.interval)
    return ours if is_same else theirs.model_copy(update={"product_id": ours.product_id})


def _cancel_reason(subscription: Subscription, snapshot: ProviderSubscription) -> CancelReason:
    if subscription.cancel_requested_at:
        return CancelReason.REQUESTED
    if snapshot.has_lapsed:
        return CancelReason.UNPAID
    return CancelReason.REQUESTED if snapshot.cancel_at_period_end else CancelReason.PROVIDER


async def _next_sync_at(aggregate: SubscriptionAggregate) -> datetime | None:
    """Return when to poll next, in case a webhook is lost. The wait doubles while an invoice is expected."""
    subscription, settings = aggregate.subscription, aggregate.unit.settings
    soon, latest = timedelta(seconds=settings.slow_look_up_schedule[0]), after(settings.mirror_interval)
    if subscription.canceled_at:
        may_be_paid = aggregate.open_invoices and subscription.canceled_at > after(-settings.pending_deadline)
        return latest if may_be_paid else None
    if subscription.period_end <= now():
        return min(latest, now() + max(soon, now() - subscription.period_end))
    latest = min(latest, subscription.period_end + soon)
    if subscription.period_start <= now() and await _awaits_invoice(aggregate):
        return min(latest, now() + max(soon, now() - subscription.period_start))
    return latest


async def _awaits_invoice(aggregate: SubscriptionAggregate) -> bool:
    subscription = aggregate.subscription
    if subscription.status is SubscriptionStatus.TRIALING:
        return False
    present = select(Invoice.id).filter_by(subscription_id=subscription.id)
    present = present.where(Invoice.period_end > subscription.period_start).limit(1)
    return bool(aggregate.open_invoices) or await aggregate.unit.session.scalar(present) is None
