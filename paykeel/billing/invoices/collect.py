"""Collects invoices. Each attempt is an ordinary off-session payment."""

from paykeel.billing import dunning
from paykeel.billing.aggregate import InvoiceAggregate, SubscriptionAggregate
from paykeel.billing.balance import lock_balance
from paykeel.billing.invoices import status
from paykeel.billing.invoices.commands import require_no_payment_under_way, require_status
from paykeel.billing.invoices.numbers import is_numbered_since_restore
from paykeel.billing.lock import lock_invoice
from paykeel.billing.tables import Invoice
from paykeel.customers.payment_methods import default_method_of, get_method, lock_method, require_usable
from paykeel.customers.tables import PaymentMethod
from paykeel.db import idempotency
from paykeel.db.unit_of_work import UnitOfWork
from paykeel.domain.billing import BalanceReason, InvoiceReason, InvoiceStatus
from paykeel.domain.customers import has_expired
from paykeel.domain.dunning import earliest_retry
from paykeel.domain.errors import Conflict, InvalidInput, RequestError
from paykeel.domain.ids import FINGERPRINT_DIGITS
from paykeel.domain.payment_options import PaymentOptions
from paykeel.domain.payments import FailureCode, PaymentStatus
from paykeel.merchants.accounts import can_list
from paykeel.merchants.tables import ConnectorAccount
from paykeel.payments.create import create_payment
from paykeel.payments.restore import mark_primary_unknown, recovered_payment
from paykeel.payments.route import PaymentMethodInput
from paykeel.payments.tables import Payment

_FAILURES = {
    "expired_card": FailureCode.EXPIRED_CARD,
    "hard_declined": FailureCode.CARD_DECLINED,
    "retry_too_soon": FailureCode.CARD_DECLINED,
    "connector_account_inactive": FailureCode.PROVIDER_UNAVAILABLE,
    "amount_not_supported": FailureCode.AMOUNT_NOT_SUPPORTED,
}


async def collect_if_due(aggregate: SubscriptionAggregate, invoice: Invoice) -> None:
    due_at = invoice.next_try_at
    if (
        not aggregate.may_collect(invoice)
        or invoice.is_being_paid
        or due_at is None
        or due_at > aggregate.now
    ):
        return
    last_restore, method_id = aggregate.last_restore, aggregate.subscription.payment_method_id
    if last_restore and await adopt_recovered(aggregate, invoice):
        return
    try:
        payment = await _charge(aggregate, invoice, method_id)
    except RequestError as error:
        if error.code == "retry_too_soon" and not invoice.pending_change:
            declines = await dunning.declines_of_method(aggregate.unit, method_id)
            invoice.next_try_at = earliest_retry(declines, aggregate.now)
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


async def pay_invoice_now(unit: UnitOfWork, invoice_id: str, method_id: str | None) -> Invoice:
    async with lock_invoice(unit, invoice_id, refuse_in_restore_mode=True) as (aggregate, invoice):
        if invoice.is_open and isinstance(aggregate, SubscriptionAggregate):
            await _pay_with_subscriptions_method(aggregate, invoice, method_id)
            return invoice
        require_status(aggregate, invoice, "paid", InvoiceStatus.OPEN, InvoiceStatus.UNCOLLECTIBLE)
        await require_no_payment_under_way(unit, invoice)
        if not await adopt_recovered(aggregate, invoice):
            await _charge(aggregate, invoice, await _method_for(aggregate, invoice, method_id))
    return invoice


async def _pay_with_subscriptions_method(
    aggregate: SubscriptionAggregate, invoice: Invoice, method_id: str | None
) -> None:
    own_id = aggregate.subscription.payment_method_id
    if not (aggregate.may_charge or invoice.is_final_usage_invoice):
        message = "The invoice's subscription is paused or canceled, or its provider bills it."
        raise Conflict("wrong_status", message, field="status")
    if method_id not in (None, own_id):
        message = "Set this method on the subscription instead. That charges the invoice at once."
        raise Conflict("wrong_payment_method", message, field="payment_method_id")
    await require_no_payment_under_way(aggregate.unit, invoice)
    if invoice.next_try_at and invoice.next_try_at <= aggregate.now and aggregate.may_collect(invoice):
        await collect_if_due(aggregate, invoice)
    elif not await adopt_recovered(aggregate, invoice):
        await _charge(aggregate, invoice, own_id)


async def _method_for(aggregate: InvoiceAggregate, invoice: Invoice, method_id: str | None) -> str:
    unit, field = aggregate.unit, "payment_method_id"
    if method_id is None and isinstance(aggregate, SubscriptionAggregate):
        if aggregate.subscription.canceled_at:
            message = (
                "The subscription is canceled. To charge its invoice all the same, name a payment_method_id."
            )
            raise Conflict("wrong_status", message, field="status")
        method_id = aggregate.subscription.payment_method_id
    if method_id:
        method: PaymentMethod | None = await get_method(unit, method_id, field=field)
    else:
        method = await default_method_of(unit, invoice.customer_id)
    if method is None:
        raise InvalidInput(
            "missing_field", "The customer has no default payment method. Name one.", field=field
        )
    if method.customer_id != invoice.customer_id:
        raise Conflict("wrong_customer", "The method belongs to another customer.", field=field)
    return method.id


async def _charge(aggregate: InvoiceAggregate, invoice: Invoice, method_id: str | None) -> Payment:
    """Start a payment. Raise RequestError, with nothing changed, if the method cannot be charged now."""
    unit = aggregate.unit
    await require_no_payment_under_way(unit, invoice)
    method = await lock_method(unit, method_id or "")
    declines = await dunning.declines_of_method(unit, method.id)
    # A card is tried once past its stored expiry, because issuers renew cards behind the token.
    is_untried = not any(has_expired(method.exp_month, method.exp_year, each.at.date()) for each in declines)
    require_usable(method, field="payment_method_id", at=aggregate.now, allow_expired=is_untried)
    terms = aggregate.subscription.terms if isinstance(aggregate, SubscriptionAggregate) else {}
    if any(each.is_hard for each in declines):
        message = "The issuer has forbidden retries with this method. Use another one."
        raise Conflict("hard_declined", message, field="payment_method_id")
    if (allowed_at := earliest_retry(declines, aggregate.now)) > aggregate.now:
        message = f"The card networks allow no retry with this card before {allowed_at.isoformat()}."
        raise Conflict("retry_too_soon", message, field="payment_method_id")
    payment = await create_payment(
        unit,
        amount=invoice.amount,
        currency=invoice.currency,
        method_input=PaymentMethodInput(payment_method_id=method.id, allow_expired=True),
        confirm=True,
        terms=PaymentOptions(**terms, off_session=True),
        fingerprint=next_payment_fingerprint(invoice),
        livemode=invoice.livemode,
    )
    _begin_attempt(aggregate, invoice, payment)
    return payment


def _begin_attempt(aggregate: InvoiceAggregate, invoice: Invoice, payment: Payment) -> None:
    payment.assign_to_invoice(invoice.id, invoice.customer_id, aggregate.now)
    invoice.payment_id, invoice.is_being_paid, invoice.tries = payment.id, True, invoice.tries + 1


def next_payment_fingerprint(invoice: Invoice) -> str:
    """Return the suffix of the next payment's id, by which the payment is recognized after a restore.

    It uses only values that a restore cannot change: the fingerprints in ids, the period and the attempt
    number.
    """
    if invoice.reason is not InvoiceReason.CYCLE and invoice.stored_lines is not None:
        return idempotency.fingerprint_of(f"{invoice.id[-FINGERPRINT_DIGITS:]}/{invoice.tries}")
    period = "first" if invoice.is_first else invoice.period_end.timestamp()
    # Release 0.1 told a period's price changes apart by their amounts.
    what = invoice.amount if invoice.reason is InvoiceReason.PRICE_CHANGE else invoice.reason
    name = f"{invoice.source_id[-FINGERPRINT_DIGITS:]}/{period}/{what}/{invoice.tries}"
    return idempotency.fingerprint_of(name)


async def adopt_recovered(aggregate: InvoiceAggregate, invoice: Invoice) -> bool:
    """Attach payments that reconciliation recovered after a restore. Return whether there were any."""
    unit, adopted = aggregate.unit, None
    while not adopted or adopted.status is PaymentStatus.FAILED:
        payment = await recovered_payment(unit, next_payment_fingerprint(invoice))
        if not payment or payment.invoice_id:
            break
        _begin_attempt(aggregate, invoice, adopted := payment)
    if adopted and is_numbered_since_restore(aggregate, invoice):
        invoice.reissued = True
    if adopted and adopted.status.is_final:
        if adopted.status is PaymentStatus.SUCCEEDED:
            if invoice.has_usage:
                await _book_usage_difference(aggregate, invoice, adopted)
            await status.mark_paid(aggregate, invoice, adopted.id)
        else:
            await dunning.payment_failed(aggregate, invoice, adopted)
    return adopted is not None


async def credit_recovered_payment(aggregate: InvoiceAggregate, invoice: Invoice) -> None:
    """Credit the customer with a payment that was made for this invoice before a restore.

    The restore lost the usage, so the invoice now totals zero, and collection would never find that payment.
    """
    while payment := await recovered_payment(aggregate.unit, next_payment_fingerprint(invoice)):
        invoice.tries += 1
        if payment.status is PaymentStatus.SUCCEEDED and not payment.invoice_id:
            payment.assign_to_invoice(invoice.id, invoice.customer_id, aggregate.now)
            invoice.payment_id, invoice.reissued = payment.id, True
            await _book_usage_difference(aggregate, invoice, payment)


async def _book_usage_difference(aggregate: InvoiceAggregate, invoice: Invoice, recovered: Payment) -> None:
    """Put the difference between the invoice and its recovered payment on the customer's balance.

    They differ if a restore lost usage events. If those are sent again, this credit pays for them.
    """
    short = invoice.amount - recovered.amount
    reason = BalanceReason.INVOICE if short > 0 else BalanceReason.OVERPAYMENT
    await (await lock_balance(aggregate, invoice)).add(short, reason, invoice_id=invoice.id)


async def _mark_unknown_if_unlisted(unit: UnitOfWork, payment: Payment) -> None:
    """Handle a charge that was due before a restore, and so may already have been sent.

    If the provider cannot list its payments, the outcome is marked unknown for an operator to resolve.
    """
    if not can_list(await unit.get(ConnectorAccount, payment.connector_account_id)):
        await mark_primary_unknown(unit, payment.id)
