"""Keeps the card or bank account of a payment whose buyer agreed to that."""

from pydantic import TypeAdapter

from paykeel.domain.payments import PaymentStatus
from paykeel.domain.vault import MethodStatus, SavedMethod
from paykeel.runtime.clock import now
from paykeel.store.door.book import Book
from paykeel.store.tables.vault import Customer, PaymentMethod
from paykeel.store.vault import methods

_SAVED = TypeAdapter(SavedMethod)


def method_to_save(book: Book) -> SavedMethod | None:
    payment, opening = book.payment, book.opening
    if not (opening and payment.customer_id and book.terms.save_method) or payment.payment_method_id:
        return None
    if payment.status is not PaymentStatus.SUCCEEDED and not (opening.stands and not payment.status.is_final):
        return None
    kept = payment.sealed_unsaved_method
    return book.method_heard_of or (_SAVED.validate_json(book.unit.keys.open(kept)) if kept else None)


def keep_for_retry(book: Book, saved: SavedMethod) -> None:
    """The provider may not tell it again."""
    book.payment.sealed_unsaved_method = book.unit.keys.seal(_SAVED.dump_json(saved).decode())


async def save_method(book: Book, saved: SavedMethod) -> None:
    payment, unit, opening = book.payment, book.unit, book.opening or book.roots[0]
    customer = await unit.get(Customer, payment.customer_id or "", merchant_id=payment.merchant_id, lock=True)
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
        kept = book.provider_of(opening).connector.method_notes
        await methods.keep(unit, unit.add(method), saved, book.notes_of(opening), kept)
    if method and method.customer_id == customer.id:
        payment.payment_method_id = method.id
        for each in book.transactions:
            each.payment_method_id = method.id


def notes_for_method(book: Book) -> dict[str, str]:
    """The connector's `method_notes`, once a payment with a saved method has been accepted."""
    payment, opening = book.payment, book.opening
    is_news = payment.payment_method_id and payment.status is not book.status_on_opening
    if not (is_news and opening and opening.stands):
        return {}
    names = book.provider_of(opening).connector.method_notes
    return {name: value for name, value in book.notes_of(opening).items() if name in names} if names else {}


async def keep_method_notes(book: Book, notes: dict[str, str]) -> None:
    """A note that the method has already keeps its value."""
    unit = book.unit
    method = await unit.get(PaymentMethod, book.payment.payment_method_id or "", merchant_id=None)
    if notes.keys() - unit.keys.open_json(method.sealed_notes).keys():
        method = await methods.lock_method(unit, method.id)
        if method.status is MethodStatus.READY:
            method.sealed_notes = unit.keys.seal_json(notes | unit.keys.open_json(method.sealed_notes))
