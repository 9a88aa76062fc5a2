"""Collects invoices. Each attempt is an ordinary off-session payment."""

from sqlalchemy import func, select

from paykeel.billing import dunning
from paykeel.billing.aggregate import SubscriptionAggregate, lock_subscription
from paykeel.billing.tables import Invoice
from paykeel.customers.payment_methods import lock_method, require_usable
from paykeel.db import idempotency
from paykeel.db.tables import Restore
from paykeel.db.unit_of_work import UnitOfWork
from paykeel.domain.billing import InvoiceReason
from paykeel.domain.dunning import earliest_retry
from paykeel.domain.errors import Conflict, RequestError
from paykeel.domain.ids import FINGERPRINT_DIGITS
from paykeel.domain.payment_options import PaymentOptions
from paykeel.domain.payments import FailureCode, PaymentStatus
from paykeel.merchants.accounts import can_list
from paykeel.merchants.tables import ConnectorAccount
from paykeel.payments.create import create_payment
from paykeel.payments.restore import mark_primary_unknown, recovered_payment
from paykeel.payments.route import PaymentMethodInput
from paykeel.payments.tables import Payment
from paykeel.payments.unfulfilled import is_paid_unfulfilled

_FAILURES = {
    "expired_card": FailureCode.EXPIRED_CARD,
    "hard_declined": FailureCode.CARD_DECLINED,
    "connector_account_inactive": FailureCode.PROVIDER_UNAVAILABLE,
    "amount_not_supported": FailureCode.AMOUNT_NOT_SUPPORTED,
}


async def collect_if_due(aggregate: SubscriptionAggregate, invoice: Invoice) -> None:
    due_at = invoice.next_try_at
    if not aggregate.may_charge or invoice.is_being_paid or due_at is None or due_at > aggregate.now:
        return
    last_restore = await aggregate.unit.session.scalar(select(func.max(Restore.created_at)))
    if last_restore and await adopt_recovered(aggregate, invoice):
        return
    try:
        payment = await _charge(aggregate, invoice)
    except RequestError as error:
        if error.code == "retry_too_soon":
            invoice.next_try_at = earliest_retry(await dunning.declines_of_method(aggregate), aggregate.now)
        elif error.code == "outcome_pending":
            invoice.next_try_at = aggregate.now + aggregate.dunning.wait_after_our_fault
        else:
            code = _FAILURES.get(error.code, FailureCode.INVALID_PAYMENT_METHOD)
            await dunning.fail(aggregate, invoice, code, is_hard=True)
        return
    invoice.retry_count += invoice.next_try_is_retry
    invoice.next_try_at = None
    first_due_at = due_at if invoice.tries > 1 else invoice.period_start
    if last_restore and first_due_at <= last_restore and not aggregate.subscription.test_clock_id:
        await _mark_unknown_if_unlisted(aggregate.unit, payment)


async def pay_invoice_now(unit: UnitOfWork, invoice_id: str) -> Invoice:
    found = await unit.get(Invoice, invoice_id)
    async with lock_subscription(unit, found.subscription_id, refuse_in_restore_mode=True) as aggregate:
        invoice = await aggregate.invoice(invoice_id)
        if not (invoice.is_open and aggregate.may_charge):
            message = "Only an open invoice can be paid, of a subscription that Paykeel is billing."
            raise Conflict("wrong_status", message, field="status")
        if invoice.is_being_paid:
            message = f"The payment {invoice.payment_id} is under way. Wait for its outcome."
            raise Conflict("outcome_pending", message, field="status")
        if invoice.next_try_at and invoice.next_try_at <= aggregate.now:
            await collect_if_due(aggregate, invoice)
        elif not await adopt_recovered(aggregate, invoice):
            await _charge(aggregate, invoice)
    return invoice


async def _charge(aggregate: SubscriptionAggregate, invoice: Invoice) -> Payment:
    """Start a payment. Raise RequestError, with nothing changed, if the method cannot be charged now."""
    unit, subscription = aggregate.unit, aggregate.subscription
    if invoice.payment_id and await is_paid_unfulfilled(unit, Payment.invoice_id == invoice.id):
        message = "The invoice has been paid, and will say so once its review case is closed."
        raise Conflict("outcome_pending", message, field="status")
    method = await lock_method(unit, subscription.payment_method_id or "")
    require_usable(method, field="payment_method_id", at=aggregate.now)
    declines = await dunning.declines_of_method(aggregate)
    if any(each.is_hard for each in declines):
        message = "The issuer has forbidden retries with this method. Give the subscription a new one."
        raise Conflict("hard_declined", message, field="payment_method_id")
    if (allowed_at := earliest_retry(declines, aggregate.now)) > aggregate.now:
        message = f"The card networks allow no retry with this card before {allowed_at.isoformat()}."
        raise Conflict("retry_too_soon", message, field="payment_method_id")
    payment = await create_payment(
        unit,
        amount=invoice.amount,
        currency=invoice.currency,
        method_input=PaymentMethodInput(payment_method_id=method.id),
        confirm=True,
        terms=PaymentOptions(**subscription.terms, off_session=True),
        fingerprint=_fingerprint(invoice),
        livemode=invoice.livemode,
    )
    _begin_attempt(aggregate, invoice, payment)
    return payment


def _begin_attempt(aggregate: SubscriptionAggregate, invoice: Invoice, payment: Payment) -> None:
    payment.assign_to_invoice(invoice.id, invoice.customer_id, aggregate.now)
    invoice.payment_id, invoice.is_being_paid, invoice.tries = payment.id, True, invoice.tries + 1


def _fingerprint(invoice: Invoice) -> str:
    """Return the suffix of the next payment's id, by which the payment is recognized after a restore.

    It uses only values that a restore cannot change: the subscription's fingerprint, the period and the
    attempt number.
    """
    period = "first" if invoice.is_first else invoice.period_end.timestamp()
    # A period has one cycle invoice but can have several price changes, which their amounts tell apart.
    what = invoice.amount if invoice.reason is InvoiceReason.PRICE_CHANGE else invoice.reason
    name = f"{invoice.subscription_id[-FINGERPRINT_DIGITS:]}/{period}/{what}/{invoice.tries}"
    return idempotency.fingerprint_of(name)


async def adopt_recovered(aggregate: SubscriptionAggregate, invoice: Invoice) -> bool:
    """Attach payments that reconciliation recovered after a restore. Return whether there were any."""
    unit, adopted = aggregate.unit, None
    while not adopted or adopted.status is PaymentStatus.FAILED:
        payment = await recovered_payment(unit, _fingerprint(invoice))
        if not payment or payment.invoice_id:
            break
        _begin_attempt(aggregate, invoice, adopted := payment)
    if adopted and adopted.status.is_final:
        if adopted.status is PaymentStatus.SUCCEEDED:
            aggregate.mark_paid(invoice, adopted.id)
        else:
            await dunning.payment_failed(aggregate, invoice, adopted)
    return adopted is not None


async def _mark_unknown_if_unlisted(unit: UnitOfWork, payment: Payment) -> None:
    """Handle a charge that was due before a restore, and so may already have been sent.

    If the provider cannot list its payments, the outcome is marked unknown for an operator to resolve.
    """
    if not can_list(await unit.get(ConnectorAccount, payment.connector_account_id)):
        await mark_primary_unknown(unit, payment.id)
