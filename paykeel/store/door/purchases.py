"""What a payment's outcome does to the invoice, checkout or products that it pays for, in the same commit."""

from sqlalchemy import inspect

from paykeel.domain.billing import InvoiceStatus
from paykeel.domain.checkouts import CheckoutState
from paykeel.domain.payments import FailureCode, PaymentStatus, Reason
from paykeel.domain.review import CaseKind
from paykeel.store.billing import credit, dunning, entitlements
from paykeel.store.billing.ledger import Ledger, open_ledger
from paykeel.store.checkouts import ending
from paykeel.store.door.book import Book
from paykeel.store.tables.billing import Invoice, Subscription
from paykeel.store.tables.checkouts import Checkout


async def is_still_owed(book: Book, *, to_be_sent: bool = False) -> bool:
    """Locks the checkout or the subscription, so the answer holds until the commit."""
    unit, payment = book.unit, book.payment
    if payment.checkout_id:
        checkout = await unit.get(Checkout, payment.checkout_id, merchant_id=None, lock=True)
        return checkout.is_open and checkout.livemode == payment.livemode
    if payment.invoice_id is None:
        return True
    subscription_id = (await unit.get(Invoice, payment.invoice_id, merchant_id=None)).subscription_id
    subscription = await unit.get(Subscription, subscription_id, merchant_id=None, lock=True)
    invoice = await unit.get(Invoice, payment.invoice_id, merchant_id=None, lock=True)
    is_owed = invoice.is_open and invoice.livemode == payment.livemode
    return is_owed and not (to_be_sent and (subscription.canceled_at or subscription.paused_at))


async def offer_money(book: Book) -> bool:
    """Returns whether this pays its invoice or checkout. Late money does if that is still open; and if it
    is not, even a payment that succeeds is late money."""
    payment = book.payment
    if not (payment.invoice_id or payment.checkout_id):
        return False
    money = [each for root in book.roots for each in book.money(root) if each.stands]
    late = [each for each in money if each.reason is Reason.LATE_MONEY and inspect(each).pending]
    asked = (payment.amount, payment.currency, payment.livemode)
    enough = [each for each in late if (each.amount, each.currency, each.livemode) == asked]
    has_succeeded = book.has_just_ended and payment.status is PaymentStatus.SUCCEEDED
    # An invoice is paid even by money that has gone back, so that it is not charged again unasked.
    is_gone = payment.checkout_id and not any(book.kept(root, payment.currency) > 0 for root in book.roots)
    if is_gone or not (has_succeeded or enough):
        return False
    is_owed = await is_still_owed(book)
    if is_owed and not has_succeeded:
        enough[0].reason = Reason.LATE_BUT_OWED
    elif has_succeeded and not is_owed:
        for each in (each for each in money if each.reason is not Reason.LATE_BUT_OWED):
            each.reason = Reason.LATE_MONEY
    return is_owed


async def tell_purchase(book: Book, *, pays: bool) -> None:
    unit, payment = book.unit, book.payment
    if not (book.has_just_ended or payment.amount_kept != book.kept_on_opening or pays):
        return
    if payment.invoice_id:
        await _tell_ledger(book, payment.invoice_id, pays=pays)
    is_the_purchase = payment.status is PaymentStatus.SUCCEEDED
    if payment.checkout_id:
        checkout = await unit.get(Checkout, payment.checkout_id, merchant_id=None)
        if pays:
            await ending.paid_by(unit, checkout, payment)
        is_the_purchase = checkout.status is CheckoutState.PAID and checkout.payment_id == payment.id
    if book.terms.items and is_the_purchase:
        await entitlements.follow_payment(
            unit, payment, book.merchant.time_zone, is_paid=payment.amount_kept > 0
        )


async def _tell_ledger(book: Book, invoice_id: str, *, pays: bool) -> None:
    # What follows reads payments, this one among them.
    await book.unit.session.flush()
    payment, invoice = book.payment, await book.unit.get(Invoice, invoice_id, merchant_id=None)
    async with open_ledger(book.unit, invoice.subscription_id) as ledger:
        invoice = await ledger.invoice(invoice.id)
        if pays:
            # If the invoice was reopened, that was money of the payment before.
            invoice.amount_set_off = 0
        if pays or _pays_again(book, invoice):
            ledger.mark_paid(invoice, payment.id)
        if invoice.payment_id == payment.id and not (pays and payment.amount_kept > 0):
            # It may have named another payment until now.
            await book.unit.session.flush()
            await _tell_invoice(ledger, invoice, book)


def _pays_again(book: Book, invoice: Invoice) -> bool:
    """Money has come back to a payment whose loss had reopened the invoice, perhaps after it was written off.
    If it is paid otherwise by now, a person must see that."""
    payment, opening = book.payment, book.opening
    is_restored = any(each.reason is Reason.FUNDS_RESTORED for each in book.transactions)
    had_lost = is_restored or (payment.amount_reversed and payment.status is PaymentStatus.SUCCEEDED)
    if not (had_lost and opening and book.kept_on_opening <= 0 < payment.amount_kept):
        return False
    if invoice.status is InvoiceStatus.PAID and invoice.payment_id != payment.id:
        book.open_case(CaseKind.DUPLICATE_CHARGE, opening, invoice_id=invoice.id)
    return invoice.status is not InvoiceStatus.PAID


async def _tell_invoice(ledger: Ledger, invoice: Invoice, book: Book) -> None:
    subscription, payment = ledger.subscription, book.payment
    if invoice.is_being_paid and payment.status.is_final:
        await dunning.payment_failed(ledger, invoice, payment)
    if invoice.status is not InvoiceStatus.PAID:
        return
    # What the merchant has refunded is not owed, unless it was an excess, returned before the loss.
    is_waived = payment.amount_refunded > min(payment.amount_in_excess, book.refunded_on_opening)
    is_taken_back = payment.amount_reversed and payment.amount_kept <= 0 and not is_waived
    is_owed_again = is_taken_back and ledger.is_ours and not subscription.canceled_at
    paying = await ledger.payments_of_period()
    if payment in paying:
        subscription.is_paid_up = any(each.amount_kept > 0 for each in paying)
    if is_owed_again:
        # But it is never charged again unasked.
        invoice.status, invoice.paid_at, invoice.retry_count = InvoiceStatus.OPEN, None, 0
        await dunning.fail(ledger, invoice, FailureCode.REVERSED)
    await credit.follow_money(ledger)
