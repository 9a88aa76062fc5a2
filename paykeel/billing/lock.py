"""Locks a subscription or an invoice. Every change to one is made inside a function of this module.

When the block ends, the status, wake time, entitlements, numbers and events are derived from the rows, so
they cannot disagree with them.
"""

from collections.abc import AsyncIterator
from contextlib import asynccontextmanager
from datetime import datetime, timedelta
from typing import Any

from sqlalchemy import bindparam, func, select
from sqlalchemy.orm.attributes import set_committed_value

from paykeel.billing import entitlements, views
from paykeel.billing.aggregate import InvoiceAggregate, SubscriptionAggregate
from paykeel.billing.customer_time import time_on
from paykeel.billing.invoices.numbers import assign_numbers
from paykeel.billing.provider_invoices import derive_from_invoices
from paykeel.billing.tables import Invoice, Subscription, UsagePeriod, subscription_work
from paykeel.billing.tax.records import queue_reversals
from paykeel.billing.usage.periods import closed_periods, next_due_time, track_usage
from paykeel.customers.tables import Customer
from paykeel.db.restore_mode import refuse_if_restoring
from paykeel.db.tables import Restore
from paykeel.db.unit_of_work import UnitOfWork
from paykeel.domain.billing import InvoiceStatus, SubscriptionStatus
from paykeel.domain.events import EventType
from paykeel.events.publish import emit
from paykeel.merchants.tables import Merchant
from paykeel.runtime.clock import now

_TRIAL_NOTICE = timedelta(days=3)
_MERCHANT = select(
    Merchant,
    func.is_restoring(),
    select(func.max(Restore.created_at)).scalar_subquery(),
    func.least_event_sequence(),
).where(Merchant.id == bindparam("id"))
_UNPAID_INVOICES = (
    select(Invoice)
    .filter_by(subscription_id=bindparam("id"))
    .where((Invoice.status == InvoiceStatus.OPEN) | (Invoice.status == InvoiceStatus.DRAFT))
    .order_by(Invoice.id)
    .execution_options(populate_existing=True)
)
_STATUS_EVENTS = {
    SubscriptionStatus.ACTIVE: EventType.SUBSCRIPTION_ACTIVE,
    SubscriptionStatus.PAST_DUE: EventType.SUBSCRIPTION_PAST_DUE,
    SubscriptionStatus.PAUSED: EventType.SUBSCRIPTION_PAUSED,
    SubscriptionStatus.CANCELED: EventType.SUBSCRIPTION_CANCELED,
}


@asynccontextmanager
async def lock_subscription(
    unit: UnitOfWork, subscription_id: str, *, refuse_in_restore_mode: bool = False
) -> AsyncIterator[SubscriptionAggregate]:
    subscription = await unit.get(Subscription, subscription_id, lock=True)
    context = await _context(unit, subscription.merchant_id, subscription.test_clock_id)
    aggregate = SubscriptionAggregate(subscription=subscription, **context)
    refuse_if_restoring(aggregate.is_restoring and refuse_in_restore_mode)
    aggregate.invoices += await unit.session.scalars(_UNPAID_INVOICES, {"id": subscription.id})
    if subscription.has_usage:
        unfinished = select(UsagePeriod).filter_by(subscription_id=subscription.id, is_final=False)
        aggregate.usage_periods += await unit.all(unfinished.order_by(UsagePeriod.starts_at, UsagePeriod.id))
    status, granted = subscription.status, entitlements.granted_by(subscription)
    with unit.scoped_to(subscription.merchant_id):
        yield aggregate
        await _write_changes(aggregate, status, granted)


@asynccontextmanager
async def new_subscription(
    unit: UnitOfWork, subscription: Subscription, *, refuse_in_restore_mode: bool = True
) -> AsyncIterator[SubscriptionAggregate]:
    context = await _context(unit, subscription.merchant_id, subscription.test_clock_id)
    aggregate = SubscriptionAggregate(subscription=subscription, **context)
    refuse_if_restoring(aggregate.is_restoring and refuse_in_restore_mode)
    set_committed_value(subscription, "share_of_balance", None)
    aggregate.emit(EventType.SUBSCRIPTION_CREATED)
    yield aggregate
    unit.add(subscription)
    await _write_changes(aggregate, None, {})


@asynccontextmanager
async def lock_invoice(
    unit: UnitOfWork, invoice_id: str, *, refuse_in_restore_mode: bool = False, field: str | None = None
) -> AsyncIterator[tuple[InvoiceAggregate, Invoice]]:
    """Lock the invoice's subscription or, if it has none, the invoice itself."""
    invoice = await unit.get(Invoice, invoice_id, field=field)
    if owner := invoice.subscription_id:
        async with lock_subscription(unit, owner, refuse_in_restore_mode=refuse_in_restore_mode) as locked:
            yield locked, await locked.invoice(invoice_id)
        return
    invoice = await unit.get(Invoice, invoice_id, lock=True, field=field)
    with unit.scoped_to(invoice.merchant_id):
        customer = await unit.get(Customer, invoice.customer_id)
        context = await _context(unit, invoice.merchant_id, customer.test_clock_id)
        aggregate = InvoiceAggregate(invoices=[invoice], **context)
        refuse_if_restoring(aggregate.is_restoring and refuse_in_restore_mode)
        yield aggregate, invoice
        await _publish(aggregate, None)


async def _context(unit: UnitOfWork, merchant_id: str, test_clock_id: str | None) -> dict[str, Any]:
    found = await unit.session.execute(_MERCHANT, {"id": merchant_id})
    context = dict(
        zip(("merchant", "is_restoring", "last_restore", "least_sequence"), found.one(), strict=True)
    )
    return context | {"unit": unit, "now": await time_on(unit, test_clock_id)}


async def _write_changes(
    aggregate: SubscriptionAggregate, status_before: SubscriptionStatus | None, granted: dict[str, int]
) -> None:
    unit, subscription = aggregate.unit, aggregate.subscription
    if aggregate.is_billed_by_paykeel:
        subscription.status = _status(aggregate)
        track_usage(aggregate)
        subscription.bills_usage_after_cancel = subscription.canceled_at is not None and (
            any(each.billed is None for each in closed_periods(aggregate))
            or any(each.is_final_usage_invoice for each in aggregate.unpaid_invoices)
        )
        _schedule(aggregate)
    else:
        await derive_from_invoices(unit, subscription)
    if status_before not in (None, subscription.status):
        aggregate.emit(_STATUS_EVENTS.get(subscription.status, EventType.SUBSCRIPTION_UPDATED))
    await _publish(aggregate, subscription)
    if entitlements.granted_by(subscription) != granted:
        await entitlements.sync_subscription(aggregate)


async def _publish(aggregate: InvoiceAggregate, subscription: Subscription | None) -> None:
    queue_reversals(aggregate)
    await assign_numbers(aggregate)
    for event, document in dict.fromkeys(aggregate.pending_events):
        if document:
            view = views.Invoice if isinstance(document, Invoice) else views.CreditNote
            await emit(aggregate.unit, document, event, view, aggregate.least_sequence)
        elif subscription:
            await emit(aggregate.unit, subscription, event, views.Subscription, aggregate.least_sequence)


def _status(aggregate: SubscriptionAggregate) -> SubscriptionStatus:
    subscription = aggregate.subscription
    if subscription.canceled_at:
        return SubscriptionStatus.CANCELED
    if subscription.paused_at:
        return SubscriptionStatus.PAUSED
    if any(invoice.is_overdue for invoice in aggregate.open_invoices):
        return SubscriptionStatus.PAST_DUE
    return SubscriptionStatus.TRIALING if subscription.is_in_trial else SubscriptionStatus.ACTIVE


def _schedule(aggregate: SubscriptionAggregate) -> None:
    subscription, unpaid = aggregate.subscription, aggregate.unpaid_invoices
    times: list[datetime | None] = []
    # The next period is not invoiced until this one is paid. An unpaid upgrade ends with its period.
    if all(each.pending_change for each in unpaid):
        times.append(subscription.period_end)
    if aggregate.may_charge and subscription.is_in_trial and _is_trial_end_unannounced(aggregate):
        if subscription.period_end - _TRIAL_NOTICE <= aggregate.now:
            subscription.announced_trial_end = subscription.trial_end
            aggregate.emit(EventType.SUBSCRIPTION_TRIAL_ENDING)
        else:
            times.append(subscription.period_end - _TRIAL_NOTICE)
    times = [*(times if aggregate.may_charge else []), next_due_time(aggregate)]
    waiting = (each for each in unpaid if aggregate.may_collect(each) and not each.is_being_paid)
    times += [each.next_try_at or each.dunning_ends_at for each in waiting]
    if subscription.cancel_at_period_end and not subscription.canceled_at:
        times.append(subscription.period_end)
    subscription.wake_at = min(filter(None, times), default=None)
    subscription.retry_count = unpaid[0].retry_count if unpaid else 0
    subscription.next_retry_at = unpaid[0].next_retry_at if unpaid and aggregate.may_charge else None

    if subscription.wake_at and subscription.wake_at <= aggregate.now:
        subscription.due_at = subscription.due_at or now()
        aggregate.unit.start_after_commit(subscription_work(subscription))
    else:
        subscription.due_at = None
        if aggregate.invoices:
            aggregate.unit.to_wake.add(subscription.id)
    if subscription.test_clock_id and not any(each.is_being_paid for each in unpaid):
        aggregate.unit.to_wake.add(subscription.test_clock_id)


def _is_trial_end_unannounced(aggregate: SubscriptionAggregate) -> bool:
    subscription = aggregate.subscription
    return (
        subscription.announced_trial_end != subscription.trial_end and aggregate.now < subscription.period_end
    )
