"""Reading a subscription at its provider: after a cue, after its period's end, and at an interval."""

from dataclasses import dataclass, replace
from datetime import datetime, timedelta

from sqlalchemy import func, select

from paykeel.connectors.billing import Biller
from paykeel.connectors.gateway import Provider
from paykeel.domain.billing import CancelReason, Plan, SubscriptionStatus
from paykeel.domain.events import EventType
from paykeel.domain.ids import IdKind
from paykeel.domain.journal import Instruction
from paykeel.domain.mirroring import Cue, ProviderSubscription
from paykeel.domain.outcomes import Outcome
from paykeel.domain.progress import Tried
from paykeel.domain.review import CaseKind, Verdict
from paykeel.runtime.clock import after, now
from paykeel.store.billing import views
from paykeel.store.billing.ledger import Ledger, open_ledger
from paykeel.store.database import Unit
from paykeel.store.mirroring import mirrors
from paykeel.store.mirroring.checkouts import update_checkout
from paykeel.store.tables.billing import Invoice, Subscription
from paykeel.store.tables.mirrors import Mirror


@dataclass(frozen=True)
class Unread:
    provider: Provider
    biller: Biller
    reference: str
    # By the database's clock, which all workers share.
    as_of: datetime
    must_cancel: bool
    # What the provider has yet to agree to. None: nothing.
    cancel_at_period_end: bool | None


async def find_subscription(unit: Unit, account_id: str, cue: Cue) -> str | None:
    own = select(Subscription.id).filter_by(connector_account_id=account_id)
    found = cue.reference and await unit.session.scalar(own.filter_by(provider_reference=cue.reference))
    if not found and IdKind.SUBSCRIPTION.matches(cue.subscription_id or ""):
        found = await unit.session.scalar(own.filter_by(id=cue.subscription_id))
    return found or None


async def cue(unit: Unit, account_id: str, cue: Cue) -> bool:
    """Returns whether the subscription is one of ours. One that is confirmed later is read then anyway."""
    if found := await find_subscription(unit, account_id, cue):
        async with open_ledger(unit, found) as ledger:
            mirrors.make_due(ledger, await mirrors.mirror_of(ledger))
    return bool(found)


async def begin(unit: Unit, subscription_id: str) -> Unread | Tried:
    async with open_ledger(unit, subscription_id) as ledger:
        subscription, mirror = ledger.subscription, await mirrors.mirror_of(ledger)
        if subscription.provider_reference is None:
            return Tried(subscription.status, 0)
        if waiting := mirrors.begin_step(ledger, mirror):
            return waiting
        must_cancel = bool(subscription.cancel_requested_at) and not mirror.has_ended
        return Unread(
            *await mirrors.biller_of(ledger),
            reference=subscription.provider_reference,
            as_of=(await unit.session.execute(select(func.clock_timestamp()))).scalar_one(),
            must_cancel=must_cancel,
            cancel_at_period_end=subscription.cancel_at_period_end if mirror.asked_at else None,
        )


async def apply(unit: Unit, subscription_id: str, told: ProviderSubscription, as_of: datetime) -> None:
    async with open_ledger(unit, subscription_id) as ledger:
        mirror = await mirrors.mirror_of(ledger)
        if is_stale(mirror, as_of):
            return
        is_agreed = told.status is SubscriptionStatus.CANCELED or (
            told.cancel_at_period_end == ledger.subscription.cancel_at_period_end
            and not ledger.subscription.cancel_requested_at
            # A reading that began before the merchant asked cannot show what an earlier request will do.
            and not mirror.is_cued
        )
        if mirror.asked_at and is_agreed:
            mirror.asked_at = None
            await mirrors.close_case(
                ledger, CaseKind.CANCEL_NOT_CONFIRMED, Verdict.DISMISSED, "provider_agreed"
            )
        plan = told.plan and _as_ours(told.plan, ledger.subscription.plan)
        take(ledger, mirror, replace(told, plan=plan), as_of)


def is_stale(mirror: Mirror, as_of: datetime) -> bool:
    return mirror.as_of is not None and as_of < mirror.as_of


def take(ledger: Ledger, mirror: Mirror, told: ProviderSubscription, as_of: datetime) -> None:
    """Copies a reading, and announces what it changed."""
    subscription = ledger.subscription
    before = views.Subscription.model_validate(subscription) if subscription.status else None
    mirror.as_of, mirror.has_ended = as_of, told.status is SubscriptionStatus.CANCELED
    subscription.period_start, subscription.period_end = told.period_start, told.period_end
    subscription.trial_end = told.trial_end or subscription.trial_end
    if told.plan:
        subscription.take_plan(told.plan)
    if mirror.asked_at is None:
        if before and before.cancel_at_period_end != told.cancel_at_period_end:
            # Changed at the provider. Without this, a restore would replay the merchant's older word.
            ledger.journal(
                Instruction.SUBSCRIPTION_CANCEL_AT_PERIOD_END,
                cancel_at_period_end=told.cancel_at_period_end,
                by_provider=True,
            )
        subscription.cancel_at_period_end = told.cancel_at_period_end
    if subscription.canceled_at is None:
        subscription.status = told.status
        is_paused = told.status is SubscriptionStatus.PAUSED
        subscription.paused_at = (subscription.paused_at or as_of) if is_paused else None
        if mirror.has_ended:
            subscription.canceled_at = told.ended_at or as_of
            subscription.cancel_reason = _cancel_reason(subscription, told)
    if (
        before
        and before.status is subscription.status
        and before != views.Subscription.model_validate(subscription)
    ):
        ledger.announce(EventType.SUBSCRIPTION_UPDATED)


async def finish(unit: Unit, subscription_id: str, failure: Outcome | None, refusal: Outcome | None) -> Tried:
    """`failure` is the reading's, and `refusal` that of a cancel."""
    async with open_ledger(unit, subscription_id) as ledger:
        mirror = await mirrors.mirror_of(ledger)
        was_read = failure is None
        failure = (refusal if mirror.asked_at else None) or failure
        error = str(failure.fault or failure.failure_code) if failure else "not_agreed"
        if mirror.asked_at and mirror.failures and mirrors.is_past_deadline(ledger, mirror.asked_at):
            await mirrors.open_case(ledger, CaseKind.CANCEL_NOT_CONFIRMED, mirror.asked_at, last_fault=error)
        if failure or mirror.asked_at:
            mirrors.try_later(ledger, mirror, error, failure.retry_after if failure else None)
        else:
            mirrors.rest_until(ledger, mirror, await _next_reading(ledger))
        if was_read:
            await update_checkout(ledger)
    return mirrors.standing(ledger, mirror)


def _as_ours(theirs: Plan, ours: Plan) -> Plan:
    """One that was repriced at the provider keeps its product, but no longer has our price."""
    is_same = (theirs.amount, theirs.currency, theirs.interval) == (ours.amount, ours.currency, ours.interval)
    return ours if is_same else theirs.model_copy(update={"product_id": ours.product_id})


def _cancel_reason(subscription: Subscription, told: ProviderSubscription) -> CancelReason:
    if subscription.cancel_requested_at:
        return CancelReason.REQUESTED
    if told.has_lapsed:
        return CancelReason.UNPAID
    return CancelReason.REQUESTED if told.cancel_at_period_end else CancelReason.PROVIDER


async def _next_reading(ledger: Ledger) -> datetime | None:
    """In case a webhook is lost. While an invoice is awaited, each wait is as long as all before it."""
    subscription, settings = ledger.subscription, ledger.unit.settings
    soon, latest = timedelta(seconds=settings.slow_look_up_schedule[0]), after(settings.mirror_interval)
    if subscription.canceled_at:
        may_be_paid = ledger.open_invoices and subscription.canceled_at > after(-settings.pending_deadline)
        return latest if may_be_paid else None
    if subscription.period_end <= now():
        return min(latest, now() + max(soon, now() - subscription.period_end))
    latest = min(latest, subscription.period_end + soon)
    if subscription.period_start <= now() and await _awaits_invoice(ledger):
        return min(latest, now() + max(soon, now() - subscription.period_start))
    return latest


async def _awaits_invoice(ledger: Ledger) -> bool:
    subscription = ledger.subscription
    if subscription.status is SubscriptionStatus.TRIALING:
        return False
    present = select(Invoice.id).filter_by(subscription_id=subscription.id)
    present = present.where(Invoice.period_end > subscription.period_start).limit(1)
    return bool(ledger.open_invoices) or await ledger.unit.session.scalar(present) is None
