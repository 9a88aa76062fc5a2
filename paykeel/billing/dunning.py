"""Dunning: schedules retries, or cancels the subscription, after an invoice's payment fails."""

from datetime import timedelta
from itertools import takewhile

from sqlalchemy import select

from paykeel.billing.aggregate import InvoiceAggregate, SubscriptionAggregate
from paykeel.billing.invoices import status
from paykeel.billing.tables import Invoice
from paykeel.billing.usage.periods import end_period_now
from paykeel.db.unit_of_work import UnitOfWork
from paykeel.domain.billing import CancelReason
from paykeel.domain.dunning import (
    MOST_RETRIES,
    OUR_FAULTS,
    Decline,
    DunningEnd,
    earliest_retry,
    is_our_fault,
    is_worth_retrying,
)
from paykeel.domain.events import EventType
from paykeel.domain.payments import FailureCode, PaymentStatus
from paykeel.payments.tables import Payment


async def payment_failed(aggregate: InvoiceAggregate, invoice: Invoice, payment: Payment) -> None:
    code = payment.failure_code or FailureCode.CANCELED
    invoice.is_being_paid = False
    if isinstance(aggregate, SubscriptionAggregate) and invoice.is_open:
        subscription = aggregate.subscription
        if (subscription.canceled_at and not invoice.is_final_usage_invoice) or (
            subscription.paused_at and invoice.pending_change
        ):
            await status.write_off(aggregate, invoice)
            return
        is_old_method = payment.payment_method_id not in (None, subscription.payment_method_id)
        if code is FailureCode.SUPERSEDED or is_old_method:
            # A pause stopped the payment before it was sent, or the method was replaced during the attempt.
            retry_now(aggregate, invoice)
            return
    await fail(aggregate, invoice, code, is_hard=payment.hard_decline)


async def fail(
    aggregate: InvoiceAggregate, invoice: Invoice, code: FailureCode, *, is_hard: bool = False
) -> None:
    """Only a subscription's open invoice is dunned. A failed upgrade is void, and the old plan stands."""
    invoice.failure_code = code
    aggregate.emit(EventType.INVOICE_PAYMENT_FAILED, invoice)
    if invoice.pending_change:
        await status.void(aggregate, invoice)
    elif isinstance(aggregate, SubscriptionAggregate) and invoice.is_open:
        await _plan_next_step(aggregate, invoice, code, is_hard=is_hard)


async def _plan_next_step(
    aggregate: SubscriptionAggregate, invoice: Invoice, code: FailureCode, *, is_hard: bool
) -> None:
    dunning, moment = aggregate.dunning, aggregate.now
    if is_our_fault(code):
        invoice.next_try_at, invoice.next_try_is_retry = moment + dunning.wait_after_our_fault, False
        return
    if invoice.is_final_usage_invoice:
        await status.mark_uncollectible(aggregate, invoice)
        return
    invoice.is_overdue = True
    if _stop_if_canceling(aggregate, invoice):
        return
    waits = dunning.waits_left(invoice.retry_count, aggregate.subscription.max_retries)
    if waits and is_worth_retrying(code, is_hard=is_hard):
        # A failed "pay now" leaves the scheduled retry in place.
        planned = invoice.next_try_at if invoice.next_try_at and invoice.next_try_at > moment else None
        invoice.next_try_at = earliest_retry(
            await declines_of_method(aggregate.unit, aggregate.subscription.payment_method_id),
            planned or moment + waits[0],
        )
        invoice.next_try_is_retry, invoice.dunning_ends_at = True, None
        return
    invoice.next_try_at = None
    if dunning.end is DunningEnd.CANCEL:
        # Give the customer as long to supply another card as the retries would have taken.
        invoice.dunning_ends_at = invoice.dunning_ends_at or moment + sum(waits, timedelta())
        await end_if_due(aggregate)


def retry_now(aggregate: SubscriptionAggregate, invoice: Invoice) -> None:
    invoice.next_try_at, invoice.next_try_is_retry = aggregate.now, False


async def end_if_due(aggregate: SubscriptionAggregate) -> None:
    waiting = (each for each in aggregate.open_invoices if not (each.is_being_paid or each.next_try_at))
    if aggregate.may_charge and any(
        each.dunning_ends_at and each.dunning_ends_at <= aggregate.now for each in waiting
    ):
        await status.end_subscription(aggregate, CancelReason.UNPAID)


async def set_cancel_at_period_end(aggregate: SubscriptionAggregate, *, cancels: bool) -> None:
    """Stop the dunning of overdue invoices, unless the merchant chose otherwise, or take it up again."""
    if cancels and aggregate.is_period_over and aggregate.unpaid_invoices:
        # The cancel will be dated at that period's end, but the usage since then is still owed.
        end_period_now(aggregate)
    aggregate.subscription.cancel_at_period_end = cancels
    aggregate.emit(EventType.SUBSCRIPTION_UPDATED)
    for invoice in aggregate.open_invoices:
        is_stopped = not (invoice.is_being_paid or invoice.next_try_at or invoice.dunning_ends_at)
        if invoice.is_overdue and cancels:
            _stop_if_canceling(aggregate, invoice)
        elif invoice.is_overdue and invoice.failure_code and is_stopped:
            await _plan_next_step(aggregate, invoice, invoice.failure_code, is_hard=False)


def _stop_if_canceling(aggregate: SubscriptionAggregate, invoice: Invoice) -> bool:
    """Stop an overdue invoice's retries if the subscription ends with this period, and return whether they
    were stopped. Entitlements to an unpaid period end too, since no retry will pay for it now."""
    subscription = aggregate.subscription
    if not subscription.cancel_at_period_end or aggregate.dunning.retry_after_cancel:
        return False
    invoice.next_try_at = invoice.dunning_ends_at = None
    # Invoices for usage alone can have followed the period's own.
    is_latest = invoice.id == subscription.latest_invoice_id or (
        subscription.has_usage and invoice.period_start == subscription.period_start
    )
    subscription.is_paid_up &= not (invoice.starts_a_period and is_latest)
    return True


async def declines_of_method(unit: UnitOfWork, method_id: str | None) -> list[Decline]:
    """Return the payment method's declines since its last success, on any kind of payment."""
    if method_id is None:
        return []
    ended = select(Payment).filter_by(payment_method_id=method_id)
    ended = ended.where(Payment.status.in_([PaymentStatus.SUCCEEDED, PaymentStatus.FAILED]))
    ended = ended.where(Payment.failure_code.is_(None) | Payment.failure_code.not_in(OUR_FAULTS))
    latest = await unit.all(ended.order_by(Payment.id.desc()).limit(MOST_RETRIES))
    return [
        Decline(each.billed_at or each.created_at, each.hard_decline, each.retry_wait or 0)
        for each in takewhile(lambda each: each.status is PaymentStatus.FAILED, latest)
    ]
