"""A subscription and its open invoices, held under the subscription's row lock.

Every change to either goes through `lock_subscription`. When that block ends, the status, wake time,
entitlement and events are derived from the rows, so they cannot disagree with them.
"""

from collections.abc import AsyncIterator
from contextlib import asynccontextmanager
from dataclasses import dataclass, field
from datetime import datetime

from pydantic import TypeAdapter
from sqlalchemy import ScalarSelect, bindparam, func, select

from paykeel.billing import entitlements, views
from paykeel.billing.customer_time import time_on
from paykeel.billing.provider_invoices import derive_from_invoices
from paykeel.billing.tables import Invoice, Subscription, subscription_work
from paykeel.db.journal.record import journal
from paykeel.db.restore_mode import refuse_if_restoring
from paykeel.db.unit_of_work import UnitOfWork
from paykeel.domain.billing import (
    BilledBy,
    CancelReason,
    InvoiceReason,
    InvoiceStatus,
    Plan,
    SubscriptionStatus,
)
from paykeel.domain.calendar import boundary_after
from paykeel.domain.dunning import Dunning
from paykeel.domain.events import EventType
from paykeel.domain.journal import Instruction
from paykeel.domain.proration import bill
from paykeel.events.publish import emit
from paykeel.merchants.tables import Merchant
from paykeel.payments.tables import Payment
from paykeel.runtime.clock import now

_DUNNING = TypeAdapter(Dunning)
_MERCHANT = select(Merchant, func.is_restoring(), func.least_event_sequence()).where(
    Merchant.id == bindparam("id")
)
_OPEN_INVOICES = (
    select(Invoice)
    .filter_by(subscription_id=bindparam("id"), status=InvoiceStatus.OPEN)
    .order_by(Invoice.id)
    .execution_options(populate_existing=True)
)
_STATUS_EVENTS = {
    SubscriptionStatus.ACTIVE: EventType.SUBSCRIPTION_ACTIVE,
    SubscriptionStatus.PAST_DUE: EventType.SUBSCRIPTION_PAST_DUE,
    SubscriptionStatus.PAUSED: EventType.SUBSCRIPTION_PAUSED,
    SubscriptionStatus.CANCELED: EventType.SUBSCRIPTION_CANCELED,
}


@dataclass
class SubscriptionAggregate:
    unit: UnitOfWork
    subscription: Subscription
    merchant: Merchant
    # The customer's test clock time, if the customer has a test clock.
    now: datetime
    is_restoring: bool
    least_sequence: int
    # The invoices that were open at locking, and any added or loaded since.
    invoices: list[Invoice] = field(default_factory=list)
    pending_events: list[tuple[EventType, Invoice | None]] = field(default_factory=list)

    @property
    def open_invoices(self) -> list[Invoice]:
        return [invoice for invoice in self.invoices if invoice.is_open]

    @property
    def dunning(self) -> Dunning:
        return _DUNNING.validate_python(self.merchant.dunning)

    @property
    def is_billed_by_paykeel(self) -> bool:
        return self.subscription.billed_by is BilledBy.PAYKEEL

    @property
    def may_charge(self) -> bool:
        return self.is_billed_by_paykeel and not (
            self.subscription.canceled_at or self.subscription.paused_at
        )

    @property
    def is_period_over(self) -> bool:
        return self.may_charge and self.subscription.period_end <= self.now

    @property
    def first_invoice_of_period(self) -> ScalarSelect[str]:
        openers = select(Invoice.id).where(
            Invoice.subscription_id == self.subscription.id, Invoice.starts_a_period
        )
        latest = openers.order_by(Invoice.period_start.desc(), Invoice.id.desc()).limit(1)
        return latest.correlate(None).scalar_subquery()

    async def invoice(self, invoice_id: str) -> Invoice:
        if known := next((each for each in self.invoices if each.id == invoice_id), None):
            return known
        self.invoices.append(await self.unit.get(Invoice, invoice_id, lock=True))
        return self.invoices[-1]

    async def payments_of_period(self) -> list[Payment]:
        """Return the payments of the latest period's invoice and of any price change since."""
        paid = select(Invoice.payment_id).where(
            Invoice.subscription_id == self.subscription.id, Invoice.id >= self.first_invoice_of_period
        )
        return await self.unit.all(select(Payment).where(Payment.id.in_(paid)))

    def invoice_next_period(self) -> Invoice:
        subscription, start = self.subscription, self.subscription.period_end
        if subscription.next_plan:
            plan = Plan(**subscription.next_plan)
            subscription.anchor = subscription.anchor if plan.interval == subscription.interval else start
            subscription.take_plan(plan)
            self.emit(EventType.SUBSCRIPTION_UPDATED)
        subscription.period_start, subscription.repriced_at, subscription.repriced_cost = start, None, None
        subscription.period_end = boundary_after(
            start, subscription.anchor, subscription.interval, subscription.time_zone
        )
        return self.add_invoice(InvoiceReason.CYCLE, subscription.amount, start)

    def add_invoice(self, reason: InvoiceReason, subtotal: int, start: datetime, credit: int = 0) -> Invoice:
        """Add an invoice for the time from `start` to the end of the current period."""
        subscription = self.subscription
        billed = bill(subtotal, subscription.balance - credit)
        invoice = Invoice(
            merchant_id=subscription.merchant_id,
            subscription_id=subscription.id,
            customer_id=subscription.customer_id,
            livemode=subscription.livemode,
            status=InvoiceStatus.OPEN,
            reason=reason,
            subtotal=subtotal,
            amount=billed.due,
            currency=subscription.currency,
            period_start=start,
            period_end=subscription.period_end,
            is_first=subscription.latest_invoice_id is None,
            starts_a_period=reason is InvoiceReason.CYCLE,
            next_try_at=self.now,
        )
        self.invoices.append(self.unit.add(invoice))
        subscription.balance, subscription.latest_invoice_id = billed.balance, invoice.id
        if invoice.amount == 0:
            self.mark_paid(invoice, None)
        return invoice

    def mark_paid(self, invoice: Invoice, payment_id: str | None) -> None:
        invoice.payment_id, invoice.paid_at, invoice.failure_code = payment_id, self.now, None
        self.subscription.is_paid_up = True
        self._close(invoice, InvoiceStatus.PAID, EventType.INVOICE_PAID)

    def write_off(self, invoice: Invoice) -> None:
        if self.subscription.cancel_reason is CancelReason.UNPAID:
            self._close(invoice, InvoiceStatus.UNCOLLECTIBLE, EventType.INVOICE_UNCOLLECTIBLE)
        else:
            self._close(invoice, InvoiceStatus.VOID, EventType.INVOICE_VOIDED)

    def cancel(self, reason: CancelReason, moment: datetime | None = None) -> None:
        """Cancel and write off open invoices. An invoice with a payment in flight waits for its outcome."""
        subscription = self.subscription
        subscription.canceled_at, subscription.cancel_reason = moment or self.now, reason
        self.journal(Instruction.SUBSCRIPTION_CANCEL, reason=reason, canceled_at=subscription.canceled_at)
        subscription.next_plan = subscription.paused_at = None
        for invoice in self.open_invoices:
            invoice.next_try_at = invoice.dunning_ends_at = None
            if not invoice.is_being_paid:
                self.write_off(invoice)

    def journal(self, action: Instruction, **details: object) -> None:
        """Record an instruction for replay after a restore. Call this before the period's dates change,
        because a replay first invoices up to the recorded period."""
        subscription = self.subscription
        journal(self.unit, action, subscription, at=self.now, period_end=subscription.period_end, **details)

    def emit(self, event: EventType, invoice: Invoice | None = None) -> None:
        self.pending_events.append((event, invoice))

    def _close(self, invoice: Invoice, status: InvoiceStatus, event: EventType) -> None:
        invoice.status, invoice.is_being_paid = status, False
        invoice.next_try_at = invoice.dunning_ends_at = None
        self.emit(event, invoice)


@asynccontextmanager
async def lock_subscription(
    unit: UnitOfWork, subscription_id: str, *, refuse_in_restore_mode: bool = False
) -> AsyncIterator[SubscriptionAggregate]:
    """Locks a subscription. A merchant's request passes `refuse_in_restore_mode`."""
    subscription = await unit.get(Subscription, subscription_id, lock=True)
    aggregate = await _load(unit, subscription)
    refuse_if_restoring(aggregate.is_restoring and refuse_in_restore_mode)
    aggregate.invoices += await unit.session.scalars(_OPEN_INVOICES, {"id": subscription.id})
    status, granted = subscription.status, entitlements.product_granted_by(subscription)
    with unit.scoped_to(subscription.merchant_id):
        yield aggregate
        await _write_changes(aggregate, status, granted)


@asynccontextmanager
async def new_subscription(
    unit: UnitOfWork, subscription: Subscription, *, refuse_in_restore_mode: bool = True
) -> AsyncIterator[SubscriptionAggregate]:
    aggregate = await _load(unit, subscription)
    refuse_if_restoring(aggregate.is_restoring and refuse_in_restore_mode)
    aggregate.emit(EventType.SUBSCRIPTION_CREATED)
    yield aggregate
    unit.add(subscription)
    await _write_changes(aggregate, None, None)


async def _load(unit: UnitOfWork, subscription: Subscription) -> SubscriptionAggregate:
    found = await unit.session.execute(_MERCHANT, {"id": subscription.merchant_id})
    merchant, is_restoring, least_sequence = found.one()
    moment = await time_on(unit, subscription.test_clock_id)
    return SubscriptionAggregate(unit, subscription, merchant, moment, is_restoring, least_sequence)


async def _write_changes(
    aggregate: SubscriptionAggregate, status_before: SubscriptionStatus | None, granted: str | None
) -> None:
    unit, subscription = aggregate.unit, aggregate.subscription
    if aggregate.is_billed_by_paykeel:
        subscription.status = _status(aggregate)
        _schedule(aggregate)
    else:
        await derive_from_invoices(unit, subscription)
    if status_before not in (None, subscription.status):
        aggregate.emit(_STATUS_EVENTS.get(subscription.status, EventType.SUBSCRIPTION_UPDATED))
    for event, invoice in dict.fromkeys(aggregate.pending_events):
        view = views.Invoice if invoice else views.Subscription
        await emit(unit, invoice or subscription, event, view, aggregate.least_sequence)
    if entitlements.product_granted_by(subscription) != granted:
        await entitlements.sync_subscription(unit, subscription, aggregate.now)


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
    subscription, unpaid = aggregate.subscription, aggregate.open_invoices
    times = [each.next_try_at or each.dunning_ends_at for each in unpaid if not each.is_being_paid]
    # The next period is not invoiced until this one is paid.
    if subscription.cancel_at_period_end or not unpaid:
        times.append(subscription.period_end)
    subscription.wake_at = min(filter(None, times), default=None) if aggregate.may_charge else None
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
