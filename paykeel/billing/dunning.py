"""Dunning: schedules retries, or cancels the subscription, after an invoice's payment fails."""

from datetime import timedelta
from itertools import takewhile

from sqlalchemy import select

from paykeel.billing.aggregate import SubscriptionAggregate
from paykeel.billing.tables import Invoice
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


async def payment_failed(aggregate: SubscriptionAggregate, invoice: Invoice, payment: Payment) -> None:
    code, subscription = payment.failure_code or FailureCode.CANCELED, aggregate.subscription
    invoice.is_being_paid = False
    is_old_method = payment.payment_method_id not in (None, subscription.payment_method_id)
    if subscription.canceled_at:
        aggregate.write_off(invoice)
    elif code is FailureCode.SUPERSEDED or is_old_method:
        # A pause stopped the payment before it was sent, or the method was replaced during the attempt.
        retry_now(aggregate, invoice)
    else:
        await fail(aggregate, invoice, code, is_hard=payment.hard_decline)


async def fail(
    aggregate: SubscriptionAggregate, invoice: Invoice, code: FailureCode, *, is_hard: bool = False
) -> None:
    invoice.failure_code = code
    aggregate.emit(EventType.INVOICE_PAYMENT_FAILED, invoice)
    dunning, moment = aggregate.dunning, aggregate.now
    if is_our_fault(code):
        invoice.next_try_at, invoice.next_try_is_retry = moment + dunning.wait_after_our_fault, False
        return
    invoice.is_overdue = True
    waits = dunning.waits_left(invoice.retry_count, aggregate.subscription.max_retries)
    if waits and is_worth_retrying(code, is_hard=is_hard):
        # A failed "pay now" leaves the scheduled retry in place.
        planned = invoice.next_try_at if invoice.next_try_at and invoice.next_try_at > moment else None
        invoice.next_try_at = earliest_retry(
            await declines_of_method(aggregate), planned or moment + waits[0]
        )
        invoice.next_try_is_retry, invoice.dunning_ends_at = True, None
        return
    invoice.next_try_at = None
    if dunning.end is DunningEnd.CANCEL:
        # Give the customer as long to supply another card as the retries would have taken.
        invoice.dunning_ends_at = invoice.dunning_ends_at or moment + sum(waits, timedelta())
        end_if_due(aggregate)


def retry_now(aggregate: SubscriptionAggregate, invoice: Invoice) -> None:
    invoice.next_try_at, invoice.next_try_is_retry = aggregate.now, False


def end_if_due(aggregate: SubscriptionAggregate) -> None:
    waiting = (each for each in aggregate.open_invoices if not (each.is_being_paid or each.next_try_at))
    if aggregate.may_charge and any(
        each.dunning_ends_at and each.dunning_ends_at <= aggregate.now for each in waiting
    ):
        aggregate.cancel(CancelReason.UNPAID)


async def declines_of_method(aggregate: SubscriptionAggregate) -> list[Decline]:
    """Return the payment method's declines since its last success, on any kind of payment."""
    ended = select(Payment).filter_by(payment_method_id=aggregate.subscription.payment_method_id)
    ended = ended.where(Payment.status.in_([PaymentStatus.SUCCEEDED, PaymentStatus.FAILED]))
    ended = ended.where(Payment.failure_code.is_(None) | Payment.failure_code.not_in(OUR_FAULTS))
    latest = await aggregate.unit.all(ended.order_by(Payment.id.desc()).limit(MOST_RETRIES))
    return [
        Decline(each.billed_at or each.created_at, each.hard_decline, each.retry_wait or 0)
        for each in takewhile(lambda each: each.status is PaymentStatus.FAILED, latest)
    ]
