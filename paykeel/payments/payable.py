"""What a payment's outcome does to the invoice, checkout or products that it pays for."""

from dataclasses import dataclass

from sqlalchemy import inspect, select

from paykeel.billing import credit, dunning, entitlements
from paykeel.billing.aggregate import SubscriptionAggregate, lock_subscription
from paykeel.billing.tables import Invoice, Subscription
from paykeel.checkouts.end import mark_checkout_paid
from paykeel.checkouts.tables import Checkout
from paykeel.domain.billing import InvoiceStatus
from paykeel.domain.checkouts import CheckoutState
from paykeel.domain.events import EventType
from paykeel.domain.payments import (
    FailureCode,
    PaymentStatus,
    Reason,
    Source,
    TransactionStatus,
    TransactionType,
)
from paykeel.domain.review import CaseKind
from paykeel.payments.state.aggregate import PaymentAggregate
from paykeel.payments.tables import Payment, Transaction
from paykeel.payments.unfulfilled import unfulfilled_payment


@dataclass(frozen=True)
class _Payable:
    """An invoice or checkout, as one of its payments sees it."""

    is_owed: bool
    is_paid_by_this: bool
    # Its subscription is canceled or paused.
    is_stopped: bool = False


async def is_still_owed(aggregate: PaymentAggregate) -> bool:
    """Whether the payment may be sent. The answer holds until the commit."""
    if not (aggregate.payment.invoice_id or aggregate.payment.checkout_id):
        return True
    payable = await _lock_payable(aggregate)
    return payable.is_owed and not payable.is_stopped


async def _lock_payable(aggregate: PaymentAggregate) -> _Payable:
    """Locks the checkout or the subscription. It reads single columns, so that a row which cannot be loaded
    does not stop a payment from being recorded."""
    payment, execute = aggregate.payment, aggregate.unit.session.execute
    entity: type[Checkout | Invoice]
    if payment.checkout_id:
        entity, column, payable_id, is_stopped = Checkout, Payment.checkout_id, payment.checkout_id, False
        async with aggregate.unit.locking(payable_id):
            await execute(select(Checkout.id).filter_by(id=payable_id).with_for_update(key_share=True))
    else:
        entity, column, payable_id = Invoice, Payment.invoice_id, payment.invoice_id or ""
        owner = select(Invoice.subscription_id).filter_by(id=payable_id).scalar_subquery()
        stopped = select(Subscription.canceled_at.is_not(None) | Subscription.paused_at.is_not(None))
        locked = stopped.where(Subscription.id == owner).with_for_update(key_share=True)
        async with aggregate.unit.locking(f"subscription of {payable_id}"):
            is_stopped = (await execute(locked)).scalar_one()
    # A statement of its own, so that it sees what was committed while the lock was awaited.
    is_owed = (entity.status == "open") & (entity.livemode == payment.livemode)
    is_owed &= ~unfulfilled_payment(column == payable_id, Payment.id != payment.id)
    is_paid_by_this = (entity.status == "paid") & entity.payment_id.is_not_distinct_from(payment.id)
    found = await execute(select(is_owed, is_paid_by_this).where(entity.id == payable_id))
    owed, paid_by_this = found.one()
    return _Payable(owed, paid_by_this, is_stopped)


async def offer_money(aggregate: PaymentAggregate) -> bool:
    """Returns whether this pays its invoice or checkout. Late money does if that is still open; and if it
    is not, even a payment that succeeds is late money."""
    payment = aggregate.payment
    if not (payment.invoice_id or payment.checkout_id):
        return False
    money = [each for root in aggregate.roots for each in aggregate.money(root) if each.is_effective]
    late = [each for each in money if each.reason is Reason.LATE_MONEY and inspect(each).pending]
    asked = (payment.amount, payment.currency, payment.livemode)
    enough = [each for each in late if (each.amount, each.currency, each.livemode) == asked]
    has_succeeded = aggregate.has_just_ended and payment.status is PaymentStatus.SUCCEEDED
    is_retry = bool(aggregate.failed_fulfillment and aggregate.failed_fulfillment.evidence["pays"])
    # An invoice is paid even by money that has gone back, so that it is not charged again unasked.
    is_gone = payment.checkout_id and not any(
        aggregate.net_amount(root, payment.currency) > 0 for root in aggregate.roots
    )
    if is_gone or not (has_succeeded or enough or is_retry):
        return False
    payable = await _lock_payable(aggregate)
    if payable.is_owed and not (has_succeeded or is_retry):
        enough[0].reason = Reason.LATE_BUT_OWED
    elif (has_succeeded or is_retry) and not (payable.is_owed or payable.is_paid_by_this):
        aggregate.emit(EventType.PAYMENT_LATE_MONEY)
        for each in (each for each in money if is_retry or each.reason is not Reason.LATE_BUT_OWED):
            each.reason = Reason.LATE_MONEY
    if not (payable.is_owed or payable.is_paid_by_this) and await is_paid_by_verdict_alone(aggregate):
        # With a case open, the merchant's policy does not refund it.
        for each in (each for each in money if each.reason is Reason.LATE_MONEY):
            aggregate.open_case(CaseKind.LATE_MONEY, each, payment_status=payment.status)
    return payable.is_owed


async def is_paid_by_verdict_alone(aggregate: PaymentAggregate) -> bool:
    """Whether another payment paid this one's invoice or checkout, and only an operator says that it did.

    The operator may have seen this payment's charge. A refund would then return the buyer's only payment.
    """
    payment = aggregate.payment
    payable_id = payment.checkout_id or payment.invoice_id
    if payable_id is None:
        return False
    entity: type[Checkout | Invoice] = Checkout if payment.checkout_id else Invoice
    payer = select(entity.payment_id).where(entity.id == payable_id, entity.payment_id != payment.id)
    sources = select(Transaction.settled_by).where(
        Transaction.payment_id == payer.scalar_subquery(),
        Transaction.type.in_([TransactionType.CHARGE, TransactionType.CAPTURE]),
        Transaction.status == TransactionStatus.COMPLETED,
    )
    return set(await aggregate.unit.session.scalars(sources)) == {Source.OPERATOR}


def has_purchase_news(aggregate: PaymentAggregate, *, pays: bool) -> bool:
    payment = aggregate.payment
    has_changed = aggregate.has_just_ended or payment.net_amount != aggregate.net_amount_before or pays
    is_purchase = payment.invoice_id or payment.checkout_id or aggregate.terms.items
    return bool(is_purchase and (has_changed or aggregate.failed_fulfillment))


async def tell_purchase(aggregate: PaymentAggregate, *, pays: bool) -> None:
    unit, payment = aggregate.unit, aggregate.payment
    if payment.invoice_id:
        await _tell_ledger(aggregate, payment.invoice_id, pays=pays)
    is_the_purchase = payment.status is PaymentStatus.SUCCEEDED
    if payment.checkout_id:
        checkout = await unit.get(Checkout, payment.checkout_id, merchant_id=None, lock=pays)
        if pays:
            await mark_checkout_paid(unit, checkout, payment)
        is_the_purchase = checkout.status is CheckoutState.PAID and checkout.payment_id == payment.id
    if aggregate.terms.items and is_the_purchase:
        await entitlements.sync_payment(
            unit, payment, aggregate.merchant.time_zone, is_paid=payment.net_amount > 0
        )


async def _tell_ledger(aggregate: PaymentAggregate, invoice_id: str, *, pays: bool) -> None:
    payment, invoice = aggregate.payment, await aggregate.unit.get(Invoice, invoice_id, merchant_id=None)
    async with lock_subscription(aggregate.unit, invoice.subscription_id) as billed:
        invoice = await billed.invoice(invoice.id)
        if pays:
            # If the invoice was reopened, that was money of the payment before.
            invoice.amount_set_off = 0
        if pays or _pays_again(aggregate, invoice):
            billed.mark_paid(invoice, payment.id)
        if invoice.payment_id == payment.id and not (pays and payment.net_amount > 0):
            # It may have named another payment until now.
            await aggregate.unit.session.flush()
            await _tell_invoice(billed, invoice, aggregate)


def _pays_again(aggregate: PaymentAggregate, invoice: Invoice) -> bool:
    """Money has come back to a payment whose loss had reopened the invoice, perhaps after it was written off.
    If it is paid otherwise by now, a person must see that."""
    payment, primary = aggregate.payment, aggregate.primary
    is_restored = any(each.reason is Reason.FUNDS_RESTORED for each in aggregate.transactions)
    had_lost = is_restored or (payment.amount_reversed and payment.status is PaymentStatus.SUCCEEDED)
    if not (had_lost and primary and aggregate.net_amount_before <= 0 < payment.net_amount):
        return False
    if invoice.status is InvoiceStatus.PAID and invoice.payment_id != payment.id:
        aggregate.open_case(CaseKind.DUPLICATE_CHARGE, primary, invoice_id=invoice.id)
    return invoice.status is not InvoiceStatus.PAID


async def _tell_invoice(billed: SubscriptionAggregate, invoice: Invoice, aggregate: PaymentAggregate) -> None:
    subscription, payment = billed.subscription, aggregate.payment
    if invoice.is_being_paid and payment.status.is_final:
        await dunning.payment_failed(billed, invoice, payment)
    if invoice.status is not InvoiceStatus.PAID:
        return
    # What the merchant has refunded is not owed, unless it was an excess, returned before the loss.
    is_waived = payment.amount_refunded > min(payment.amount_in_excess, aggregate.refunded_before)
    is_taken_back = payment.amount_reversed and payment.net_amount <= 0 and not is_waived
    is_owed_again = is_taken_back and billed.is_billed_by_paykeel and not subscription.canceled_at
    paying = await billed.payments_of_period()
    if payment in paying:
        subscription.is_paid_up = any(each.net_amount > 0 for each in paying)
    if is_owed_again:
        # But it is never charged again unasked.
        invoice.status, invoice.paid_at, invoice.retry_count = InvoiceStatus.OPEN, None, 0
        await dunning.fail(billed, invoice, FailureCode.REVERSED)
    await credit.adjust_credit(billed)
