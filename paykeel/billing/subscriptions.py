from dataclasses import dataclass
from datetime import datetime, timedelta
from typing import Any

from sqlalchemy import select

from paykeel.billing import dunning
from paykeel.billing.aggregate import SubscriptionAggregate, lock_subscription, new_subscription
from paykeel.billing.provider_port import provider_billing, refuse_if_provider_billed
from paykeel.billing.tables import Subscription
from paykeel.customers import customers
from paykeel.customers.payment_methods import get_method, lock_method, require_usable
from paykeel.customers.tables import Customer, PaymentMethod
from paykeel.db.unit_of_work import UnitOfWork
from paykeel.domain import calendar
from paykeel.domain.billing import BilledBy, CancelReason, Plan
from paykeel.domain.checkouts import Order
from paykeel.domain.errors import Conflict, InvalidInput, NotFound
from paykeel.domain.events import EventType
from paykeel.domain.ids import IdKind
from paykeel.domain.journal import Instruction
from paykeel.domain.payment_options import PaymentOptions
from paykeel.domain.payments import MethodType, TransactionType
from paykeel.merchants.accounts import require_active
from paykeel.merchants.capabilities import (
    method_support,
    require_buyer,
    require_method,
    require_operation,
    require_recurring,
    require_terms,
)
from paykeel.merchants.livemode import require_same_mode
from paykeel.merchants.tables import ConnectorAccount, connector_of
from paykeel.payments.tables import Payment
from paykeel.runtime.clock import now

_JOURNALED = {
    "cancel_at_period_end": Instruction.SUBSCRIPTION_CANCEL_AT_PERIOD_END,
    "max_retries": Instruction.SUBSCRIPTION_MAX_RETRIES,
}


@dataclass(frozen=True)
class Start:
    """When the first invoice is due. With none of these, it is due at once."""

    trial_days: int | None = None
    # The subscription was paid for in another system until this time.
    paid_until: datetime | None = None
    # The billing anchor. It defaults to the first invoice's date.
    anchor: datetime | None = None


async def create_subscription(
    unit: UnitOfWork,
    *,
    customer_id: str,
    payment_method_id: str,
    plan: Plan,
    start: Start,
    terms: PaymentOptions,
    max_retries: int | None = None,
    metadata: dict[str, str] | None = None,
    billed_by: BilledBy = BilledBy.PAYKEEL,
) -> Subscription:
    customer = await customers.get_customer(unit, customer_id, field="customer_id")
    method = await get_method(unit, payment_method_id, field="payment_method_id")
    account = await unit.get(ConnectorAccount, method.connector_account_id)
    subscription = Subscription(
        id=IdKind.SUBSCRIPTION.new(unit.fingerprint),
        merchant_id=unit.merchant_id,
        customer_id=customer.id,
        livemode=account.livemode,
        test_clock_id=customer.test_clock_id,
        billed_by=billed_by,
        terms=terms.model_dump(mode="json", exclude_defaults=True),
        max_retries=max_retries,
        merchant_metadata=metadata or {},
    )
    subscription.take_plan(plan)
    async with new_subscription(unit, subscription) as aggregate:
        await use_method(aggregate, payment_method_id)
        begin(aggregate, start)
        if not aggregate.is_billed_by_paykeel:
            await provider_billing(aggregate.unit).subscribe(aggregate)
    return subscription


async def start_sold_subscription(
    unit: UnitOfWork,
    *,
    fingerprint: str,
    customer: Customer,
    livemode: bool,
    plan: Plan,
    order: Order,
    method_id: str | None,
    first_payment: Payment | None,
    metadata: dict[str, str],
) -> Subscription:
    """Create a subscription with no validation, because it is already sold. If no method was saved, the first
    renewal goes to dunning."""
    subscription = Subscription(
        id=IdKind.SUBSCRIPTION.new(fingerprint),
        merchant_id=unit.merchant_id,
        customer_id=customer.id,
        livemode=livemode,
        payment_method_id=method_id,
        test_clock_id=customer.test_clock_id,
        billed_by=order.billed_by,
        terms=PaymentOptions(split=order.split).model_dump(mode="json", exclude_defaults=True),
        merchant_metadata=metadata,
    )
    subscription.take_plan(plan)
    async with new_subscription(unit, subscription, refuse_in_restore_mode=False) as aggregate:
        begin(aggregate, Start(order.trial_days))
        if not aggregate.is_billed_by_paykeel:
            await provider_billing(unit).subscribe(aggregate)
        if first_payment:
            invoice = aggregate.invoice_next_period()
            invoice.tries = 1
            first_payment.assign_to_invoice(invoice.id, customer.id, None)
            aggregate.mark_paid(invoice, first_payment.id)
    return subscription


async def transfer_subscriptions(unit: UnitOfWork, customer_id: str, to_customer_id: str) -> None:
    for subscription_id in list(
        await unit.session.scalars(select(Subscription.id).filter_by(customer_id=customer_id))
    ):
        async with lock_subscription(unit, subscription_id, refuse_in_restore_mode=True) as aggregate:
            aggregate.subscription.customer_id = to_customer_id
            aggregate.emit(EventType.SUBSCRIPTION_UPDATED)


def begin(aggregate: SubscriptionAggregate, start: Start) -> None:
    subscription, zone = aggregate.subscription, aggregate.merchant.time_zone
    if start.trial_days:
        subscription.trial_end = calendar.add(
            aggregate.now, calendar.IntervalUnit.DAY, start.trial_days, zone
        )
    first_due = start.paid_until or subscription.trial_end or aggregate.now
    subscription.time_zone, subscription.anchor = zone, start.anchor or first_due
    subscription.period_start, subscription.period_end = min(aggregate.now, first_due), first_due
    if start.paid_until:
        interval = subscription.interval
        subscription.period_start = calendar.add(first_due, interval.unit, -interval.count, zone)
    subscription.is_paid_up = bool(start.paid_until or start.trial_days)


async def update_subscription(
    unit: UnitOfWork,
    subscription_id: str,
    *,
    payment_method_id: str | None = None,
    **changes: Any,
) -> Subscription:
    async with lock_subscription(unit, subscription_id, refuse_in_restore_mode=True) as aggregate:
        subscription = require_not_canceled(aggregate, "changed")
        if not aggregate.is_billed_by_paykeel:
            await provider_billing(aggregate.unit).change(aggregate, changes)
        if payment_method_id not in (None, subscription.payment_method_id):
            refuse_if_provider_billed(aggregate, "change the method of", "payment_method_id")
            await use_method(aggregate, payment_method_id or "")
            aggregate.journal(Instruction.SUBSCRIPTION_METHOD, payment_method_id=payment_method_id)
            for invoice in aggregate.open_invoices:
                dunning.retry_now(aggregate, invoice)
        for name, value in changes.items():
            if name in _JOURNALED and value != getattr(subscription, name):
                aggregate.journal(_JOURNALED[name], **{name: value})
            setattr(subscription, name, value)
        if unit.session.is_modified(subscription):
            aggregate.emit(EventType.SUBSCRIPTION_UPDATED)
    return subscription


async def cancel_subscription(unit: UnitOfWork, subscription_id: str, *, at_period_end: bool) -> Subscription:
    async with lock_subscription(unit, subscription_id, refuse_in_restore_mode=True) as aggregate:
        subscription = require_not_canceled(aggregate, "canceled")
        if at_period_end:
            aggregate.journal(Instruction.SUBSCRIPTION_CANCEL_AT_PERIOD_END, cancel_at_period_end=True)
        elif not aggregate.is_billed_by_paykeel:
            aggregate.journal(Instruction.SUBSCRIPTION_CANCEL)
        if not aggregate.is_billed_by_paykeel:
            await provider_billing(aggregate.unit).cancel(aggregate, at_period_end=at_period_end)
        elif not at_period_end:
            aggregate.cancel(CancelReason.REQUESTED)
        elif not subscription.cancel_at_period_end:
            subscription.cancel_at_period_end = True
            aggregate.emit(EventType.SUBSCRIPTION_UPDATED)
    return subscription


async def pause_subscription(unit: UnitOfWork, subscription_id: str) -> Subscription:
    async with lock_subscription(unit, subscription_id, refuse_in_restore_mode=True) as aggregate:
        subscription = require_not_canceled(aggregate, "paused")
        refuse_if_provider_billed(aggregate, "pause")
        if subscription.paused_at:
            raise Conflict("wrong_status", "The subscription is paused already.", field="status")
        aggregate.journal(Instruction.SUBSCRIPTION_PAUSE, paused=True)
        subscription.paused_at = aggregate.now
    return subscription


async def resume_subscription(unit: UnitOfWork, subscription_id: str) -> Subscription:
    async with lock_subscription(unit, subscription_id, refuse_in_restore_mode=True) as aggregate:
        subscription = require_not_canceled(aggregate, "resumed")
        refuse_if_provider_billed(aggregate, "resume")
        if subscription.paused_at is None:
            raise Conflict("wrong_status", "The subscription is not paused.", field="status")
        aggregate.journal(Instruction.SUBSCRIPTION_PAUSE, paused=False)
        end_pause(aggregate)
    return subscription


def end_pause(aggregate: SubscriptionAggregate) -> None:
    """Resume billing. Dates shift by the length of the pause, so the customer loses no paid time."""
    subscription = aggregate.subscription
    # After a restore, a test clock can be earlier than `paused_at`.
    pause = max(aggregate.now - (subscription.paused_at or aggregate.now), timedelta())
    was_in_trial = subscription.is_in_trial
    subscription.paused_at, subscription.repriced_at = None, aggregate.now
    subscription.period_start += pause
    subscription.period_end += pause
    subscription.anchor = subscription.period_end if pause else subscription.anchor
    subscription.trial_end = subscription.period_end if was_in_trial else subscription.trial_end
    for invoice in aggregate.open_invoices:
        invoice.dunning_ends_at = invoice.dunning_ends_at and invoice.dunning_ends_at + pause


async def get_subscription(unit: UnitOfWork, subscription_id: str) -> Subscription:
    subscription = await unit.get(Subscription, subscription_id)
    if subscription.is_deleted:
        raise NotFound(Subscription.noun)
    return subscription


async def delete_subscription(unit: UnitOfWork, subscription_id: str) -> None:
    """Hide a canceled subscription. Its invoices and payments stay."""
    await get_subscription(unit, subscription_id)
    async with lock_subscription(unit, subscription_id, refuse_in_restore_mode=True) as aggregate:
        subscription = aggregate.subscription
        if subscription.canceled_at is None:
            message = f"The subscription's status is {subscription.status}. Cancel it first."
            raise Conflict("wrong_status", message, field="status")
        if aggregate.open_invoices or subscription.due_at:
            message = "The subscription may still take a payment. Wait for its last invoice to close."
            raise Conflict("outcome_pending", message, field="status")
        subscription.deleted_at = subscription.deleted_at or now()
        aggregate.journal(Instruction.SUBSCRIPTION_DELETE)


def require_not_canceled(aggregate: SubscriptionAggregate, done: str) -> Subscription:
    if aggregate.subscription.is_deleted:
        raise NotFound(Subscription.noun)
    if aggregate.subscription.canceled_at:
        raise Conflict(
            "wrong_status", f"The subscription is canceled, so it cannot be {done}.", field="status"
        )
    return aggregate.subscription


async def use_method(aggregate: SubscriptionAggregate, method_id: str) -> None:
    unit, subscription, field = aggregate.unit, aggregate.subscription, "payment_method_id"
    method = await get_method(unit, method_id, field=field)
    require_usable(await lock_method(unit, method.id), field=field, at=aggregate.now)
    account = await unit.get(ConnectorAccount, method.connector_account_id)
    require_same_mode(subscription.livemode, account, Subscription.noun, field=field)
    subscription.payment_method_id = method.id
    await require_chargeable(aggregate, subscription.amount)


async def require_chargeable(aggregate: SubscriptionAggregate, amount: int) -> None:
    unit, subscription = aggregate.unit, aggregate.subscription
    method = await get_method(unit, subscription.payment_method_id or "")
    customer = await unit.get(Customer, subscription.customer_id)
    await require_billable(
        unit, customer, method, amount, subscription.currency, PaymentOptions(**subscription.terms)
    )


async def require_billable(
    unit: UnitOfWork,
    customer: Customer,
    method: PaymentMethod,
    amount: int,
    currency: str,
    terms: PaymentOptions,
) -> None:
    """Reject now, while the caller can see the error, anything that would make every renewal fail."""
    if method.customer_id != customer.id:
        raise Conflict("wrong_customer", "The method belongs to another customer.", field="payment_method_id")
    account = await unit.get(ConnectorAccount, method.connector_account_id)
    require_renewable(account, customer, method.type, amount, currency, terms)


def require_renewable(
    account: ConnectorAccount,
    customer: Customer,
    kind: MethodType,
    amount: int,
    currency: str,
    terms: PaymentOptions,
) -> None:
    require_active(account)
    require_test_account(customer, account)
    connector = connector_of(account)
    support = require_method(connector, kind, currency)
    require_recurring(connector, kind, "payment_method_id")
    connector.check_amount(amount, currency)
    require_operation(connector, kind, TransactionType.CHARGE)
    require_terms(connector, support, terms, has_token=True)
    require_buyer(connector, support.buyer_needs, customers.as_buyer(customer), None)


async def require_details_for_renewals(unit: UnitOfWork, customer: Customer) -> None:
    """Reject a customer who lacks a detail that the provider needs, since renewals would then fail."""
    in_use = select(PaymentMethod).join(Subscription, Subscription.payment_method_id == PaymentMethod.id)
    in_use = in_use.where(Subscription.customer_id == customer.id, Subscription.canceled_at.is_(None))
    for method in await unit.all(in_use):
        account = await unit.get(ConnectorAccount, method.connector_account_id)
        connector = connector_of(account)
        needs = method_support(connector, method.type).buyer_needs
        require_buyer(connector, needs - {"ip"}, customers.as_buyer(customer), None)


def require_test_account(customer: Customer, account: ConnectorAccount) -> None:
    if customer.test_clock_id and account.livemode:
        message = "A customer with a test clock can subscribe only on a test account."
        raise InvalidInput("test_clock_in_production", message, field="payment_method_id")
