"""Asking the provider what became of a transaction, and what happens when time runs out."""

from dataclasses import dataclass, replace

from paykeel.connectors.gateway import Call, Provider
from paykeel.domain.backoff import nth_or_last_wait
from paykeel.domain.outcomes import Operation, Outcome, Result
from paykeel.domain.payments import (
    AttemptKind,
    FailureCode,
    PaymentStatus,
    Reason,
    Source,
    Stage,
    TransactionType,
)
from paykeel.domain.progress import Progress, Step
from paykeel.runtime.clock import now
from paykeel.store import attempts, door
from paykeel.store.database import Unit
from paykeel.store.door import Book, open_book
from paykeel.store.progress import is_past_deadline, progress_of
from paykeel.store.sending import may_resend, retry_wait
from paykeel.store.tables.payments import Transaction


@dataclass(frozen=True)
class Question:
    provider: Provider
    operation: Operation


async def read_progress(unit: Unit, owner_id: str) -> Progress:
    async with open_book(unit, owner_id) as book:
        pass
    return progress_of(book, owner_id)


async def question_for(unit: Unit, step: Step) -> Question | None:
    """None if the provider cannot be asked."""
    async with open_book(unit, step.owner_id) as book:
        operation = attempts.operation_of(book, book[step.transaction_id], step.attempt)
    unit.take_over(step.owner_id)
    return (
        Question(book.provider, operation) if book.provider.connector.capabilities.recovery.look_up else None
    )


async def record_look_up(unit: Unit, step: Step, call: Call | None) -> Progress:
    async with open_book(unit, step.owner_id) as book:
        transaction = book[step.transaction_id]
        if transaction.is_pending:
            _schedule_next(book, transaction)
        answered = call is not None and (
            call.outcome.result.is_about_money or call.outcome.result is Result.NOT_FOUND
        )
        if call:
            attempts.record(book, transaction, AttemptKind.LOOK_UP, call)
            await apply_answer(book, transaction, call)
        # A provider that answers is worth another send. One that does not gets only the quick retries.
        resend = may_resend(book, transaction) and (answered or retry_wait(book, transaction) is not None)
    progress = progress_of(book, step.owner_id)
    return replace(
        progress,
        may_resend=resend and progress.step is not None and progress.step.transaction_id == transaction.id,
    )


async def escalate(unit: Unit, step: Step) -> Progress:
    """The deadline has passed with no outcome: a person must look."""
    async with open_book(unit, step.owner_id) as book:
        transaction = book[step.transaction_id]
        undecided = transaction.stage in (Stage.UNKNOWN, Stage.ACCEPTED)
        if (
            undecided
            and is_past_deadline(transaction)
            and not (transaction.escalated_at or book.is_restoring)
        ):
            book.escalate(transaction)
    return progress_of(book, step.owner_id)


async def expire(unit: Unit, payment_id: str) -> Progress:
    """The buyer or the merchant has not acted in time. Whatever the provider has is closed there first."""
    async with open_book(unit, payment_id) as book:
        if not book.is_restoring:
            _expire(book)
    return progress_of(book, payment_id)


def _expire(book: Book) -> None:
    payment, opening = book.payment, book.opening
    if opening and _has_expired(book, opening):
        void = book.start(TransactionType.VOID, opening.amount, Reason.EXPIRED, opening)
        if TransactionType.VOID not in book.provider.connector.capabilities.operations:
            door.apply_to(book, void, Outcome(Result.REJECTED), Source.PAYKEEL)
    elif opening is None and payment.deadline_at and payment.deadline_at <= now():
        book.finalize(PaymentStatus.CANCELED, FailureCode.EXPIRED)


def _has_expired(book: Book, opening: Transaction) -> bool:
    payment = book.payment
    if payment.status is PaymentStatus.REQUIRES_ACTION:
        return is_past_deadline(opening)
    return (
        payment.status is PaymentStatus.AUTHORIZED
        and payment.deadline_at is not None
        and payment.deadline_at <= now()
    )


def _schedule_next(book: Book, transaction: Transaction) -> None:
    settings = book.unit.settings
    if transaction.stage is Stage.UNSENT:
        return
    if transaction.stage is Stage.UNKNOWN and not transaction.escalated_at:
        wait = nth_or_last_wait(settings.look_up_schedule, transaction.look_ups)
    else:
        wait = nth_or_last_wait(settings.slow_look_up_schedule, transaction.look_ups + 1)
    transaction.look_ups += 1
    book.look_again(transaction, wait)


async def apply_answer(book: Book, transaction: Transaction, call: Call) -> None:
    if call.outcome.result.is_about_money:
        door.apply_to(book, transaction, call.outcome, Source.LOOK_UP)
    elif call.outcome.result is Result.NOT_FOUND and await _absence_is_proof(book, transaction, call):
        never_arrived = Outcome(Result.REJECTED, failure_code=FailureCode.PROVIDER_UNAVAILABLE)
        door.apply_to(book, transaction, never_arrived, Source.LOOK_UP)


async def _absence_is_proof(book: Book, transaction: Transaction, call: Call) -> bool:
    """Never while a claim has no result: its worker may be frozen, and about to send."""
    lag = book.provider.connector.capabilities.recovery.not_found_is_proof_after
    if lag is None or transaction.stage is not Stage.UNKNOWN or book.is_restoring:
        return False
    sends = await attempts.sends_of(book, transaction)
    return all(send.finished_at and send.finished_at + lag < call.started_at for send in sends)
