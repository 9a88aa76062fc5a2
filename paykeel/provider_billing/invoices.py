"""Syncs a provider's invoices. A status only moves forward, so updates can arrive in any order."""

from sqlalchemy import select

from paykeel.billing.aggregate import SubscriptionAggregate
from paykeel.billing.invoices.status import mark_paid
from paykeel.billing.lock import lock_subscription
from paykeel.billing.tables import Invoice
from paykeel.db.unit_of_work import UnitOfWork
from paykeel.domain.billing import InvoiceReason, InvoiceStatus
from paykeel.domain.events import EventType
from paykeel.domain.outcomes import Outcome, Result
from paykeel.domain.payments import FailureCode, MethodType, Source
from paykeel.domain.provider_billing import ProviderInvoice
from paykeel.payments.provider_initiated import record_payment, update_payment

_PROGRESS = (InvoiceStatus.OPEN, InvoiceStatus.UNCOLLECTIBLE, InvoiceStatus.VOID, InvoiceStatus.PAID)
_WRITE_OFFS = {
    InvoiceStatus.UNCOLLECTIBLE: EventType.INVOICE_UNCOLLECTIBLE,
    InvoiceStatus.VOID: EventType.INVOICE_VOIDED,
}


async def changed_invoices(
    unit: UnitOfWork, subscription_id: str, reported: list[ProviderInvoice]
) -> list[ProviderInvoice]:
    """Return the provider's invoices that are new or ahead of the stored copy, oldest first."""
    own = await unit.all(select(Invoice).filter_by(subscription_id=subscription_id))
    known = {each.provider_reference: each for each in own}
    changed = (
        each for each in reported if each.reference not in known or _is_behind(known[each.reference], each)
    )
    return sorted(changed, key=lambda each: (each.period_start, each.created_at))


async def apply(
    unit: UnitOfWork,
    account_id: str,
    subscription_id: str,
    reported: ProviderInvoice,
    payment: Outcome | None,
    source: Source,
) -> str | None:
    """Store one provider invoice. Return its payment's id, if the payment took money."""
    has_money = payment and payment.result in (Result.SUCCEEDED, Result.REVERSED) and payment.amount
    paid = payment if has_money else None
    # Lock an existing payment before its subscription. A payment that is yet to be created needs no lock.
    payment_id = await update_payment(unit, account_id, paid, source) if paid else None
    async with lock_subscription(unit, subscription_id) as aggregate:
        invoice = await _invoice_for(aggregate, reported)
        if paid is None or payment_id:
            await _advance_status(aggregate, invoice, reported, payment, payment_id)
            return payment_id
        if invoice.payment_id is None:
            # A payment can pay only an open invoice, but a provider can collect one that it wrote off.
            invoice.status = InvoiceStatus.OPEN
    method_type = MethodType.CARD if aggregate.subscription.payment_method_id else None
    bought = {"invoice_id": invoice.id, "customer_id": invoice.customer_id, "method_type": method_type}
    return await record_payment(unit, account_id, paid, source, reported.created_at, **bought)


def _is_behind(invoice: Invoice, reported: ProviderInvoice) -> bool:
    has_failed_again = invoice.is_open and reported.tries > invoice.tries
    return has_failed_again or _PROGRESS.index(reported.status) > _PROGRESS.index(invoice.status)


async def _invoice_for(aggregate: SubscriptionAggregate, reported: ProviderInvoice) -> Invoice:
    subscription = aggregate.subscription
    same = select(Invoice.id).filter_by(
        subscription_id=subscription.id, provider_reference=reported.reference
    )
    if known := await aggregate.unit.session.scalar(same):
        return await aggregate.invoice(known)
    invoice = Invoice(
        merchant_id=subscription.merchant_id,
        subscription_id=subscription.id,
        customer_id=subscription.customer_id,
        livemode=subscription.livemode,
        provider_reference=reported.reference,
        status=InvoiceStatus.OPEN,
        reason=reported.reason,
        subtotal=reported.subtotal,
        amount=reported.amount,
        currency=reported.currency,
        period_start=reported.period_start,
        period_end=reported.period_end,
        starts_a_period=reported.reason is InvoiceReason.CYCLE,
    )
    aggregate.invoices.append(aggregate.unit.add(invoice))
    return invoice


async def _advance_status(
    aggregate: SubscriptionAggregate,
    invoice: Invoice,
    reported: ProviderInvoice,
    payment: Outcome | None,
    payment_id: str | None,
) -> None:
    if not _is_behind(invoice, reported):
        return
    if reported.status is InvoiceStatus.PAID:
        # If the invoice's payment does not show the money yet, wait for the next sync.
        if payment_id or reported.payment is None:
            await mark_paid(aggregate, invoice, payment_id)
    elif reported.status in _WRITE_OFFS:
        invoice.status = reported.status
        aggregate.emit(_WRITE_OFFS[reported.status], invoice)
    elif not (payment and payment.result is Result.PENDING):
        needs_buyer = payment and payment.result is Result.NEEDS_ACTION
        otherwise = FailureCode.AUTHENTICATION_FAILED if needs_buyer else FailureCode.CARD_DECLINED
        invoice.failure_code = (payment.failure_code if payment else None) or otherwise
        invoice.tries, invoice.retry_count, invoice.is_overdue = reported.tries, reported.tries - 1, True
        aggregate.emit(EventType.INVOICE_PAYMENT_FAILED, invoice)
