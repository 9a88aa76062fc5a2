"""Making the subscription at the provider. That charges its first invoice, so it needs a claim."""

import json
from dataclasses import asdict, dataclass
from datetime import datetime, timedelta

from sqlalchemy import select

from paykeel.connectors.billing import Biller
from paykeel.connectors.gateway import Provider
from paykeel.connectors.line import ProviderRequest
from paykeel.domain.billing import CancelReason, SubscriptionStatus
from paykeel.domain.events import EventType
from paykeel.domain.mirroring import NewSubscription
from paykeel.domain.outcomes import Outcome, Result
from paykeel.domain.payments import FailureCode
from paykeel.domain.progress import Tried
from paykeel.domain.review import CaseKind, Verdict
from paykeel.domain.terms import Terms
from paykeel.runtime.clock import after, now
from paykeel.store.billing.ledger import Ledger, open_ledger
from paykeel.store.database import Unit
from paykeel.store.mirroring import mirrors
from paykeel.store.mirroring.checkouts import update_checkout
from paykeel.store.tables.billing import Product, Subscription
from paykeel.store.tables.mirrors import Mirror
from paykeel.store.tables.reconciliation import Restore
from paykeel.store.tables.vault import Customer, PaymentMethod
from paykeel.store.vault import customers


@dataclass(frozen=True)
class Unconfirmed:
    provider: Provider
    biller: Biller
    wanted: NewSubscription
    sends: int
    # The references of the customer's other subscriptions. A key that is used again gives the same code.
    taken: frozenset[str | None]


@dataclass(frozen=True)
class Claim:
    request: ProviderRequest
    number: int
    send_by: datetime
    # An earlier send may have arrived.
    is_resend: bool


async def begin(unit: Unit, subscription_id: str) -> Unconfirmed | Tried:
    async with open_ledger(unit, subscription_id) as ledger:
        subscription, mirror = ledger.subscription, await mirrors.mirror_of(ledger)
        if subscription.provider_reference:
            return Tried(subscription.status, 0)
        if waiting := mirrors.begin_step(ledger, mirror):
            return waiting
        restored = select(Restore.id).where(Restore.created_at > subscription.created_at).limit(1)
        if mirror.doubted_since is None and await unit.session.scalar(restored):
            # It may have been sent after the backup was taken.
            mirror.doubted_since = subscription.created_at
        if mirror.doubted_since is None and (subscription.cancel_requested_at or subscription.canceled_at):
            await _end(ledger, mirror, None)
            return mirrors.standing(ledger, mirror)
        others = select(Subscription.provider_reference).filter_by(customer_id=subscription.customer_id)
        taken = frozenset(await unit.session.scalars(others))
        return Unconfirmed(*await mirrors.biller_of(ledger), await _wanted(ledger), mirror.sends, taken)


async def claim(unit: Unit, step: Unconfirmed) -> Claim | None:
    """Of runs that overlap, only one gets it."""
    async with open_ledger(unit, step.wanted.id) as ledger:
        mirror = await mirrors.mirror_of(ledger)
        if mirror.sends != step.sends or not _may_send(ledger, mirror, step.biller):
            return None
        if mirror.sealed_request is None:
            described = step.biller.describe_subscription(step.wanted)
            mirror.sealed_request = unit.keys.seal(json.dumps(asdict(described)))
        request = ProviderRequest(**json.loads(unit.keys.open(mirror.sealed_request)))
        is_resend = mirror.doubted_since is not None
        mirror.sends, mirror.doubted_since = mirror.sends + 1, mirror.doubted_since or now()
        unit.audit("subscription.sent", mirror.merchant_id, mirror.subscription_id, number=mirror.sends)
        return Claim(request, mirror.sends, after(unit.settings.send_window), is_resend)


async def confirm(unit: Unit, subscription_id: str, reference: str) -> Tried:
    async with open_ledger(unit, subscription_id) as ledger:
        subscription, mirror = ledger.subscription, await mirrors.mirror_of(ledger)
        if subscription.provider_reference is None:
            subscription.provider_reference = reference
            mirror.sealed_request = mirror.doubted_since = None
            ledger.announce(EventType.SUBSCRIPTION_UPDATED)
            await mirrors.close_case(
                ledger, CaseKind.UNKNOWN_SUBSCRIPTION, Verdict.SUCCEEDED, "provider_answered"
            )
            if subscription.canceled_at:
                # The merchant has been told that it is over, so it must end at the provider too.
                subscription.cancel_requested_at = subscription.cancel_requested_at or now()
                mirror.asked_at = now()
                await mirrors.open_case(ledger, CaseKind.VERDICT_CONTRADICTED, now(), verdict=Verdict.FAILED)
            mirrors.rest_until(ledger, mirror, now())
    return Tried(subscription.status, 0)


async def record_failure(unit: Unit, subscription_id: str, outcome: Outcome, claim: Claim | None) -> Tried:
    """With a claim, the outcome is that of its send."""
    async with open_ledger(unit, subscription_id) as ledger:
        subscription, mirror = ledger.subscription, await mirrors.mirror_of(ledger)
        if subscription.provider_reference:
            return Tried(subscription.status, 0)
        if claim and _proves_nothing_was_made(outcome, claim, mirror):
            mirror.doubted_since = None
            await mirrors.close_case(
                ledger, CaseKind.UNKNOWN_SUBSCRIPTION, Verdict.FAILED, "provider_answered"
            )
        error = str(outcome.fault or outcome.failure_code or outcome.result)
        if mirror.doubted_since:
            await _doubt(ledger, mirror, mirror.doubted_since, error, outcome.retry_after)
        elif subscription.cancel_requested_at:
            await _end(ledger, mirror, None)
        elif outcome.result is Result.REJECTED or mirrors.is_past_deadline(ledger, subscription.created_at):
            subscription.provider_error = asdict(outcome.error) if outcome.error else None
            await _end(ledger, mirror, outcome.failure_code or FailureCode.PROVIDER_UNAVAILABLE)
        else:
            mirrors.try_later(ledger, mirror, error, outcome.retry_after)
    return mirrors.standing(ledger, mirror)


async def give_up(unit: Unit, subscription_id: str) -> None:
    """An operator has found nothing at the provider. If it turns up after all, it is canceled there."""
    async with open_ledger(unit, subscription_id) as ledger:
        if ledger.subscription.provider_reference is None:
            mirror = await mirrors.mirror_of(ledger)
            await _end(ledger, mirror, FailureCode.OPERATOR_VERDICT)
            mirrors.make_due(ledger, mirror)


def _may_send(ledger: Ledger, mirror: Mirror, biller: Biller) -> bool:
    subscription, since = ledger.subscription, mirror.doubted_since
    lifetime = biller.subscription_key_lifetime
    is_over = subscription.provider_reference or subscription.cancel_requested_at or subscription.canceled_at
    if is_over or ledger.is_restoring:
        return False
    if since is None:
        return True
    return lifetime is not None and now() < since + lifetime and not mirrors.is_past_deadline(ledger, since)


def _proves_nothing_was_made(outcome: Outcome, claim: Claim, mirror: Mirror) -> bool:
    """An answer to one send says nothing of another, unless the provider replays it for their key."""
    if outcome.result is Result.REJECTED and outcome.replayed:
        return True
    is_the_only_send = not claim.is_resend and claim.number == mirror.sends
    return is_the_only_send and outcome.result in (Result.REJECTED, Result.NOT_SENT)


async def _doubt(
    ledger: Ledger, mirror: Mirror, since: datetime, error: str, retry_after: float | None
) -> None:
    subscription, settings = ledger.subscription, ledger.unit.settings
    if subscription.canceled_at:
        is_watched = subscription.canceled_at > after(-settings.pending_deadline)
        mirrors.rest_until(ledger, mirror, after(settings.mirror_interval) if is_watched else None)
        return
    mirrors.try_later(ledger, mirror, error, retry_after)
    if mirrors.is_past_deadline(ledger, since):
        await mirrors.open_case(ledger, CaseKind.UNKNOWN_SUBSCRIPTION, since, attempts=mirror.sends)
    elif subscription.due_at:
        subscription.due_at = min(
            subscription.due_at, since + timedelta(seconds=settings.processing_deadline)
        )


async def _end(ledger: Ledger, mirror: Mirror, code: FailureCode | None) -> None:
    subscription = ledger.subscription
    if subscription.canceled_at is None:
        subscription.status, subscription.failure_code = SubscriptionStatus.CANCELED, code
        ledger.cancel(CancelReason.PROVIDER if code else CancelReason.REQUESTED)
    mirror.sealed_request, mirror.is_cued = None, False
    mirrors.rest_until(ledger, mirror, None)
    await update_checkout(ledger)


async def _wanted(ledger: Ledger) -> NewSubscription:
    unit, subscription = ledger.unit, ledger.subscription
    method = await unit.get(PaymentMethod, subscription.payment_method_id or "", merchant_id=None)
    known_as = unit.keys.open_json(method.sealed_notes).get("customer")
    if known_as is None:
        customer = await unit.get(Customer, method.customer_id, merchant_id=None)
        known_as = await customers.link(unit, customer, method.connector_account_id)
    product_name = "Subscription"
    if subscription.product_id:
        product_name = (await unit.get(Product, subscription.product_id, merchant_id=None)).name
    return NewSubscription(
        id=subscription.id,
        plan=subscription.plan,
        product_name=product_name,
        trial_end=subscription.trial_end,
        customer=known_as or "",
        token=unit.keys.open(method.sealed_token),
        split=Terms(**subscription.terms).split,
    )
