"""What happens when time runs out."""

from paykeel.domain.payments import FailureCode, PaymentStatus, Reason, Source, Stage, TransactionType
from paykeel.domain.progress import Progress, Step
from paykeel.runtime.clock import now
from paykeel.store.database import Unit
from paykeel.store.door import Book, open_book
from paykeel.store.progress import is_past_deadline, progress_of
from paykeel.store.tables.payments import Transaction


async def escalate(unit: Unit, step: Step) -> Progress:
    """The deadline has passed with no outcome: a person must look."""
    async with open_book(unit, step.owner_id) as book:
        transaction = book[step.transaction_id]
        is_overdue = transaction.stage in (Stage.UNKNOWN, Stage.ACCEPTED) and is_past_deadline(transaction)
        if is_overdue and not (transaction.escalated_at or book.is_restoring):
            book.escalate(transaction)
    return progress_of(book, step.owner_id)


async def expire(unit: Unit, payment_id: str) -> Progress:
    """The buyer or the merchant has not acted in time. What can be closed at the provider is, first."""
    async with open_book(unit, payment_id) as book:
        if not book.is_restoring:
            _expire(book)
    return progress_of(book, payment_id)


def _expire(book: Book) -> None:
    opening = book.opening
    if not _has_expired(book, opening):
        return
    if opening is None:
        book.finalize(PaymentStatus.CANCELED, FailureCode.EXPIRED)
        if not (book.payment.invoice_id or book.payment.checkout_id):
            book.payment.deleted_at = now()
    elif book.can_void(opening):
        book.start(TransactionType.VOID, opening.amount, Reason.EXPIRED, opening)
    elif opening.is_pending:
        book.fail(opening, FailureCode.EXPIRED, Source.PAYKEEL)
        book.finalize(PaymentStatus.FAILED, FailureCode.EXPIRED)
        book.watch(opening)
    else:
        book.finalize(PaymentStatus.CANCELED, FailureCode.AUTHORIZATION_EXPIRED)
        book.watch(opening)


def _has_expired(book: Book, opening: Transaction | None) -> bool:
    payment = book.payment
    if opening and payment.status is PaymentStatus.REQUIRES_ACTION:
        return is_past_deadline(opening)
    is_waiting = payment.status in (PaymentStatus.CREATED, PaymentStatus.AUTHORIZED)
    return is_waiting and payment.deadline_at is not None and payment.deadline_at <= now()
