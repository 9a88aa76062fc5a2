"""Asking the provider what became of a transaction, and undoing one that it cannot find."""

from dataclasses import dataclass, replace
from datetime import datetime, timedelta

from paykeel.connectors.gateway import Call, Provider
from paykeel.domain.backoff import nth_or_last_wait
from paykeel.domain.outcomes import Fault, Operation, Outcome, Result
from paykeel.domain.payments import AttemptKind, FailureCode, MethodType, Source, Stage, TransactionType
from paykeel.domain.progress import Progress, Step
from paykeel.domain.review import CaseKind
from paykeel.runtime.clock import after, now
from paykeel.store import attempts, door, lost_codes
from paykeel.store.database import Unit
from paykeel.store.door import Book, open_book
from paykeel.store.progress import is_past_deadline, progress_of
from paykeel.store.sending import BUSY_WAIT, may_resend, retry_wait
from paykeel.store.tables.payments import Transaction


@dataclass(frozen=True)
class Question:
    provider: Provider
    operation: Operation
    # For a reversal.
    send_by: datetime | None = None
    is_pending: bool = False


async def read_progress(unit: Unit, owner_id: str) -> Progress:
    async with open_book(unit, owner_id) as book:
        pass
    return progress_of(book, owner_id)


async def question_for(unit: Unit, step: Step) -> Question | None:
    """None if the provider cannot be asked."""
    async with open_book(unit, step.owner_id) as book:
        transaction = book[step.transaction_id]
        provider = book.provider_of(transaction)
        operation = await attempts.operation_of(book, transaction, step.attempt)
    if transaction.reference_unverified:
        # So it is searched for by our own id, and the provider's answer replaces what was typed.
        is_refund = transaction.type is TransactionType.REFUND
        operation = (
            replace(operation, refund_reference=None)
            if is_refund
            else replace(operation, payment_reference=None)
        )
    unit.take_over(step.owner_id)
    if not provider.connector.capabilities.recovery.look_up:
        return None
    return Question(provider, operation, is_pending=transaction.is_pending)


async def record_look_up(unit: Unit, step: Step, call: Call | None) -> Progress:
    if call and call.outcome.fault is Fault.BUSY:
        return replace(await read_progress(unit, step.owner_id), due_in=BUSY_WAIT, past_deadline=False)
    async with open_book(unit, step.owner_id) as book:
        transaction = book[step.transaction_id]
        ends_watch = transaction is book.watched and is_past_deadline(transaction)
        # If another look-up was asked for during this one, it stays due: this answer may be too old for it.
        if not (call and transaction.due_at and call.started_at < transaction.due_at <= now()):
            _schedule_next(book, transaction)
        if call:
            await apply_answer(book, transaction, call)
        if call and ends_watch and _cannot_tell(call.outcome):
            book.open_case(CaseKind.UNKNOWN_OUTCOME, transaction, payment_status=book.payment.status)
        answered = call is not None and is_answer(call.outcome)
        # A provider that answers is worth another send. One that does not gets only the quick retries.
        resend = await may_resend(book, transaction) and (
            answered or retry_wait(book, transaction) is not None
        )
        is_blind = call is not None and not answered and _needs_last_look(book, transaction)
        if is_blind and _is_long_overdue(book, transaction):
            book.escalate(transaction)
    progress = progress_of(book, step.owner_id)
    if progress.step is None or progress.step.transaction_id != transaction.id:
        return replace(progress, past_deadline=False)
    return replace(
        progress,
        may_resend=resend,
        may_reverse=_reversal_window_end(book, transaction) is not None,
        past_deadline=progress.past_deadline and not is_blind,
    )


async def begin_reversal(unit: Unit, step: Step) -> Question | None:
    """From this commit on, a success may have been undone, and is not believed."""
    async with open_book(unit, step.owner_id) as book:
        transaction, settings = book[step.transaction_id], unit.settings
        question = None
        if window_end := _reversal_window_end(book, transaction):
            send_by = min(window_end, after(settings.send_window))
            transaction.undoing_until = send_by + timedelta(seconds=settings.provider_timeout)
            operation = await attempts.operation_of(book, transaction, step.attempt)
            question = Question(book.provider_of(transaction), operation, send_by)
    unit.take_over(step.owner_id)
    return question


async def record_reversal(unit: Unit, step: Step, call: Call | None) -> Progress:
    async with open_book(unit, step.owner_id) as book:
        if call:
            await apply_answer(book, book[step.transaction_id], call, kind=AttemptKind.REVERSE)
    return progress_of(book, step.owner_id)


async def record_prompted(unit: Unit, step: Step, call: Call) -> None:
    """For a look-up that a provider's event prompted."""
    async with open_book(unit, step.owner_id) as book:
        await apply_answer(book, book[step.transaction_id], call, source=Source.WEBHOOK)


def is_answer(outcome: Outcome) -> bool:
    return outcome.result.is_about_money or outcome.result is Result.NOT_FOUND


def _cannot_tell(outcome: Outcome) -> bool:
    """The provider answered, and its answer does not show whether the buyer paid."""
    return outcome.result is Result.UNKNOWN and not (outcome.fault or outcome.failure_code)


async def apply_answer(
    book: Book,
    transaction: Transaction,
    call: Call,
    *,
    kind: AttemptKind = AttemptKind.LOOK_UP,
    source: Source = Source.LOOK_UP,
) -> None:
    attempts.record(book, transaction, kind, call)
    if call.outcome.result is Result.NOT_FOUND:
        book.keep_notes(book.root_of(transaction), call.outcome.notes)
    if lost_codes.lacks_code(book, transaction, call.outcome):
        await lost_codes.end_unless_reply_is_due(book, transaction)
    elif call.outcome.result.is_about_money:
        door.apply_to(book, transaction, call.outcome, source)
    elif call.outcome.result is Result.NOT_FOUND and await _absence_is_proof(book, transaction, call):
        never_arrived = Outcome(Result.REJECTED, failure_code=FailureCode.PROVIDER_UNAVAILABLE)
        door.apply_to(book, transaction, never_arrived, source)


def _schedule_next(book: Book, transaction: Transaction) -> None:
    settings = book.unit.settings
    if transaction.due_at is None or transaction.stage is Stage.UNSENT:
        return
    if not transaction.is_pending and is_past_deadline(transaction):
        transaction.due_at = transaction.deadline_at = None
        return
    if not transaction.is_pending:
        wait = book.watch_interval(transaction)
    elif transaction.stage is Stage.UNKNOWN and not transaction.escalated_at:
        wait = nth_or_last_wait(settings.look_up_schedule, transaction.look_ups)
    else:
        wait = nth_or_last_wait(settings.slow_look_up_schedule, transaction.look_ups + 1)
    transaction.look_ups += 1
    book.look_again(
        transaction, min(wait, settings.look_up_schedule[-1]) if _needs_last_look(book, transaction) else wait
    )


def _needs_last_look(book: Book, transaction: Transaction) -> bool:
    """With no void to give the last word, it expires only once the provider has said that it is unpaid."""
    is_expired = transaction.stage is Stage.AWAITING_BUYER and is_past_deadline(transaction)
    return is_expired and not transaction.escalated_at and not book.can_void(transaction)


def _is_long_overdue(book: Book, transaction: Transaction) -> bool:
    return (transaction.deadline_at or now()) < after(-book.unit.settings.processing_deadline)


def _reversal_window_end(book: Book, transaction: Transaction) -> datetime | None:
    """None unless it can be reversed now."""
    window = book.provider_of(transaction).connector.capabilities.recovery.reverse_within
    is_card = transaction.type.opens_payment and book.payment.method_type is MethodType.CARD
    if not (window and is_card and transaction.stage is Stage.UNKNOWN and transaction.first_sent_at):
        return None
    is_held = book.is_restoring or transaction.last_fault is Fault.FORGOTTEN
    return end if now() < (end := transaction.first_sent_at + window) and not is_held else None


async def _absence_is_proof(book: Book, transaction: Transaction, call: Call) -> bool:
    """Never while a claim has no result: its worker may be frozen, and about to send."""
    lag = book.provider_of(transaction).connector.capabilities.recovery.not_found_is_proof_after
    if lag is None or transaction.stage is not Stage.UNKNOWN or book.is_restoring:
        return False
    sends = await attempts.sends_of(book, transaction)
    return all(send.finished_at and send.finished_at + lag < call.started_at for send in sends)
