"""Creates the subscription at the provider. That charges the first invoice, so each send is claimed first."""

import json
from dataclasses import asdict, dataclass
from datetime import datetime, timedelta

from sqlalchemy import select

from paykeel.billing.aggregate import SubscriptionAggregate
from paykeel.billing.invoices.status import end_subscription
from paykeel.billing.lock import lock_subscription
from paykeel.billing.tables import Product, Subscription
from paykeel.connectors.billing import SubscriptionProvider
from paykeel.connectors.client import ProviderRequest
from paykeel.connectors.gateway import Provider
from paykeel.customers import customers
from paykeel.customers.tables import Customer, PaymentMethod
from paykeel.db.tables import Restore
from paykeel.db.unit_of_work import UnitOfWork
from paykeel.domain.billing import CancelReason, SubscriptionStatus
from paykeel.domain.events import EventType
from paykeel.domain.outcomes import Outcome, Result
from paykeel.domain.payment_options import PaymentOptions
from paykeel.domain.payments import FailureCode
from paykeel.domain.progress import AttemptResult
from paykeel.domain.provider_billing import NewSubscription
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
class SubscriptionToCreate:
    provider: Provider
    connector: SubscriptionProvider
    subscription: NewSubscription
    sends: int
    # The customer's other subscriptions, which a look-up also finds if an idempotency key was reused.
    known_references: frozenset[str | None]


@dataclass(frozen=True)
class Claim:
    request: ProviderRequest
    number: int
    send_by: datetime
    # An earlier send may have arrived.
    is_resend: bool


async def begin(unit: UnitOfWork, subscription_id: str) -> SubscriptionToCreate | AttemptResult:
    async with lock_subscription(unit, subscription_id) as aggregate:
        subscription, sync_state = aggregate.subscription, await sync_state_of(aggregate)
        if subscription.provider_reference:
            return AttemptResult(subscription.status, 0)
        if waiting := begin_step(aggregate, sync_state):
            return waiting
        restored = select(Restore.id).where(Restore.created_at > subscription.created_at).limit(1)
        if sync_state.doubted_since is None and await unit.session.scalar(restored):
            # It may have been sent after the backup was taken.
            sync_state.doubted_since = subscription.created_at
        if sync_state.doubted_since is None and (
            subscription.cancel_requested_at or subscription.canceled_at
        ):
            await _end(aggregate, sync_state, None)
            return result_of(aggregate, sync_state)
        others = select(Subscription.provider_reference).filter_by(customer_id=subscription.customer_id)
        known_references = frozenset(await unit.session.scalars(others))
        return SubscriptionToCreate(
            *await subscription_provider_of(aggregate),
            await _describe(aggregate),
            sync_state.sends,
            known_references,
        )


async def claim(unit: UnitOfWork, step: SubscriptionToCreate) -> Claim | None:
    """Claim the right to send the request. Of overlapping runs, only one gets the claim."""
    async with lock_subscription(unit, step.subscription.id) as aggregate:
        sync_state = await sync_state_of(aggregate)
        if sync_state.sends != step.sends or not _may_send(aggregate, sync_state, step.connector):
            return None
        if sync_state.sealed_request is None:
            described = step.connector.describe_subscription(step.subscription)
            sync_state.sealed_request = unit.keys.encrypt(json.dumps(asdict(described)))
        request = ProviderRequest(**json.loads(unit.keys.decrypt(sync_state.sealed_request)))
        is_resend = sync_state.doubted_since is not None
        sync_state.sends, sync_state.doubted_since = sync_state.sends + 1, sync_state.doubted_since or now()
        unit.audit(
            "subscription.sent", sync_state.merchant_id, sync_state.subscription_id, number=sync_state.sends
        )
        return Claim(request, sync_state.sends, after(unit.settings.send_window), is_resend)


async def confirm(unit: UnitOfWork, subscription_id: str, reference: str) -> AttemptResult:
    async with lock_subscription(unit, subscription_id) as aggregate:
        subscription, sync_state = aggregate.subscription, await sync_state_of(aggregate)
        if subscription.provider_reference is None:
            subscription.provider_reference = reference
            sync_state.sealed_request = sync_state.doubted_since = None
            aggregate.emit(EventType.SUBSCRIPTION_UPDATED)
            await close_case(aggregate, CaseKind.UNKNOWN_SUBSCRIPTION, Verdict.SUCCEEDED, "provider_answered")
            if subscription.canceled_at:
                # The merchant was told that the subscription ended, so cancel it at the provider too.
                subscription.cancel_requested_at = subscription.cancel_requested_at or now()
                sync_state.asked_at = now()
                await open_case(aggregate, CaseKind.VERDICT_CONTRADICTED, now(), verdict=Verdict.FAILED)
            wait_until(aggregate, sync_state, now())
    return AttemptResult(subscription.status, 0)


async def record_failure(
    unit: UnitOfWork, subscription_id: str, outcome: Outcome, claim: Claim | None
) -> AttemptResult:
    """Record a failed step. If `claim` is given, `outcome` is the result of that send."""
    async with lock_subscription(unit, subscription_id) as aggregate:
        subscription, sync_state = aggregate.subscription, await sync_state_of(aggregate)
        if subscription.provider_reference:
            return AttemptResult(subscription.status, 0)
        if claim and _proves_nothing_was_made(outcome, claim, sync_state):
            sync_state.doubted_since = None
            await close_case(aggregate, CaseKind.UNKNOWN_SUBSCRIPTION, Verdict.FAILED, "provider_answered")
        error = str(outcome.fault or outcome.failure_code or outcome.result)
        if sync_state.doubted_since:
            await _record_unknown(aggregate, sync_state, sync_state.doubted_since, error, outcome.retry_after)
        elif subscription.cancel_requested_at:
            await _end(aggregate, sync_state, None)
        elif outcome.result is Result.REJECTED or is_past_deadline(aggregate, subscription.created_at):
            subscription.provider_error = asdict(outcome.error) if outcome.error else None
            await _end(aggregate, sync_state, outcome.failure_code or FailureCode.PROVIDER_UNAVAILABLE)
        else:
            retry_later(aggregate, sync_state, error, outcome.retry_after)
    return result_of(aggregate, sync_state)


async def give_up(unit: UnitOfWork, subscription_id: str) -> None:
    """End a subscription that an operator did not find at the provider. If found later, it is canceled."""
    async with lock_subscription(unit, subscription_id) as aggregate:
        if aggregate.subscription.provider_reference is None:
            sync_state = await sync_state_of(aggregate)
            await _end(aggregate, sync_state, FailureCode.OPERATOR_VERDICT)
            make_due(aggregate, sync_state)


def _may_send(
    aggregate: SubscriptionAggregate, sync_state: SyncState, connector: SubscriptionProvider
) -> bool:
    subscription, since = aggregate.subscription, sync_state.doubted_since
    lifetime = connector.subscription_key_lifetime
    is_over = subscription.provider_reference or subscription.cancel_requested_at or subscription.canceled_at
    if is_over or aggregate.is_restoring:
        return False
    if since is None:
        return True
    return lifetime is not None and now() < since + lifetime and not is_past_deadline(aggregate, since)


def _proves_nothing_was_made(outcome: Outcome, claim: Claim, sync_state: SyncState) -> bool:
    """An answer covers only its own send, unless the provider replayed it for the shared idempotency key."""
    if outcome.result is Result.REJECTED and outcome.replayed:
        return True
    is_the_only_send = not claim.is_resend and claim.number == sync_state.sends
    return is_the_only_send and outcome.result in (Result.REJECTED, Result.NOT_SENT)


async def _record_unknown(
    aggregate: SubscriptionAggregate,
    sync_state: SyncState,
    since: datetime,
    error: str,
    retry_after: float | None,
) -> None:
    subscription, settings = aggregate.subscription, aggregate.unit.settings
    if subscription.canceled_at:
        is_watched = subscription.canceled_at > after(-settings.pending_deadline)
        wait_until(aggregate, sync_state, after(settings.mirror_interval) if is_watched else None)
        return
    retry_later(aggregate, sync_state, error, retry_after)
    if is_past_deadline(aggregate, since):
        await open_case(aggregate, CaseKind.UNKNOWN_SUBSCRIPTION, since, attempts=sync_state.sends)
    elif subscription.due_at:
        subscription.due_at = min(
            subscription.due_at, since + timedelta(seconds=settings.processing_deadline)
        )


async def _end(aggregate: SubscriptionAggregate, sync_state: SyncState, code: FailureCode | None) -> None:
    subscription = aggregate.subscription
    if subscription.canceled_at is None:
        subscription.status, subscription.failure_code = SubscriptionStatus.CANCELED, code
        await end_subscription(aggregate, CancelReason.PROVIDER if code else CancelReason.REQUESTED)
    sync_state.sealed_request, sync_state.is_sync_requested = None, False
    wait_until(aggregate, sync_state, None)
    await update_checkout(aggregate)


async def _describe(aggregate: SubscriptionAggregate) -> NewSubscription:
    unit, subscription = aggregate.unit, aggregate.subscription
    method = await unit.get(PaymentMethod, subscription.payment_method_id or "")
    known_as = unit.keys.decrypt_json(method.sealed_notes).get("customer")
    if known_as is None:
        customer = await unit.get(Customer, method.customer_id)
        known_as = await customers.link(unit, customer, method.connector_account_id)
    product_name = "Subscription"
    if subscription.product_id:
        product_name = (await unit.get(Product, subscription.product_id)).name
    return NewSubscription(
        id=subscription.id,
        plan=subscription.plan,
        product_name=product_name,
        trial_end=subscription.trial_end,
        customer=known_as or "",
        token=unit.keys.decrypt(method.sealed_token),
        split=PaymentOptions(**subscription.terms).split,
    )
