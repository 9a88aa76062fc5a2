"""Keeps the card or bank account of a payment whose buyer agreed to that."""

from paykeel.domain.payments import PaymentStatus
from paykeel.domain.vault import MethodStatus
from paykeel.runtime.clock import now
from paykeel.store.door.book import Book
from paykeel.store.tables.vault import Customer, PaymentMethod
from paykeel.store.vault import methods


async def save_method(book: Book) -> None:
    payment, opening, saved, unit = book.payment, book.opening, book.method_heard_of, book.unit
    if (
        not (saved and opening and payment.customer_id and book.terms.save_method)
        or payment.payment_method_id
    ):
        return
    if payment.status is not PaymentStatus.SUCCEEDED and not (opening.stands and not payment.status.is_final):
        return
    customer = await unit.get(Customer, payment.customer_id, merchant_id=payment.merchant_id, lock=True)
    method = await methods.holder_of(unit, opening.connector_account_id, saved.token)
    if method is None and customer.deleted_at is None:
        method = PaymentMethod(
            merchant_id=payment.merchant_id,
            customer_id=customer.id,
            connector_account_id=opening.connector_account_id,
            livemode=opening.livemode,
            type=payment.method_type,
            status=MethodStatus.READY,
            account_type=book.terms.account_type,
            active=True,
            last_used_at=now(),
        )
        await methods.keep(unit, unit.add(method), saved, book.notes_of(opening))
    if method and method.customer_id == customer.id:
        payment.payment_method_id = method.id
