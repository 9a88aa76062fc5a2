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
from paykeel.store.database import UnitOfWork
from paykeel.store.door import PaymentAggregate, lock_payment
from paykeel.store.progress import is_past_deadline, progress_of
from paykeel.store.sending import BUSY_WAIT, may_resend, retry_wait
from paykeel.store.tables.payments import Transaction


@dataclass(frozen=True)
class LookUpRequest:
    provider: Provider
    operation: Operation
    # For a reversal.
    send_by: datetime | None = None
    is_pending: bool = False


async def read_progress(unit: UnitOfWork, owner_id: str) -> Progress:
    async with lock_payment(unit, owner_id) as aggregate:
        pass
    return progress_of(aggregate, owner_id)


async def prepare_look_up(unit: UnitOfWork, step: Step) -> LookUpRequest | None:
    """None if the provider cannot be asked."""
    async with lock_payment(unit, step.owner_id) as aggregate:
        transaction = aggregate[step.transaction_id]
        provider = aggregate.provider_of(transaction)
        operation = await attempts.operation_of(aggregate, transaction, step.attempt)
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
    return LookUpRequest(provider, operation, is_pending=transaction.is_pending)


async def record_look_up(unit: UnitOfWork, step: Step, call: Call | None) -> Progress:
    if call and call.outcome.fault is Fault.BUSY:
        return replace(await read_progress(unit, step.owner_id), due_in=BUSY_WAIT, past_deadline=False)
    async with lock_payment(unit, step.owner_id) as aggregate:
        transaction = aggregate[step.transaction_id]
        ends_watch = transaction is aggregate.watched and is_past_deadline(transaction)
        # If another look-up was asked for during this one, it stays due: this answer may be too old for it.
        if not (call and transaction.due_at and call.started_at < transaction.due_at <= now()):
            _schedule_next(aggregate, transaction)
        if call:
            await apply_answer(aggregate, transaction, call)
        if call and ends_watch and _cannot_tell(call.outcome):
            aggregate.open_case(
                CaseKind.UNKNOWN_OUTCOME, transaction, payment_status=aggregate.payment.status
            )
        answered = call is not None and is_answer(call.outcome)
        # A provider that answers is worth another send. One that does not gets only the quick retries.
        resend = await may_resend(aggregate, transaction) and (
            answered or retry_wait(aggregate, transaction) is not None
        )
        is_blind = call is not None and not answered and _needs_last_look(aggregate, transaction)
        if is_blind and _is_long_overdue(aggregate, transaction):
            aggregate.escalate(transaction)
    progress = progress_of(aggregate, step.owner_id)
    if progress.step is None or progress.step.transaction_id != transaction.id:
        return replace(progress, past_deadline=False)
    return replace(
        progress,
        may_resend=resend,
        may_reverse=_reversal_window_end(aggregate, transaction) is not None,
        past_deadline=progress.past_deadline and not is_blind,
    )


async def begin_reversal(unit: UnitOfWork, step: Step) -> LookUpRequest | None:
    """From this commit on, a success may have been undone, and is not believed."""
    async with lock_payment(unit, step.owner_id) as aggregate:
        transaction, settings = aggregate[step.transaction_id], unit.settings
        look_up = None
        if window_end := _reversal_window_end(aggregate, transaction):
            send_by = min(window_end, after(settings.send_window))
            transaction.undoing_until = send_by + timedelta(seconds=settings.provider_timeout)
            operation = await attempts.operation_of(aggregate, transaction, step.attempt)
            look_up = LookUpRequest(aggregate.provider_of(transaction), operation, send_by)
    unit.take_over(step.owner_id)
    return look_up


async def record_reversal(unit: UnitOfWork, step: Step, call: Call | None) -> Progress:
    async with lock_payment(unit, step.owner_id) as aggregate:
        if call:
            await apply_answer(aggregate, aggregate[step.transaction_id], call, kind=AttemptKind.REVERSE)
    return progress_of(aggregate, step.owner_id)


async def record_prompted_look_up(unit: UnitOfWork, step: Step, call: Call) -> None:
    """For a look-up that a provider's event prompted."""
    async with lock_payment(unit, step.owner_id) as aggregate:
        await apply_answer(aggregate, aggregate[step.transaction_id], call, source=Source.WEBHOOK)


def is_answer(outcome: Outcome) -> bool:
    return outcome.result.is_about_money or outcome.result is Result.NOT_FOUND


def _cannot_tell(outcome: Outcome) -> bool:
    """The provider answered, and its answer does not show whether the buyer paid."""
    return outcome.result is Result.UNKNOWN and not (outcome.fault or outcome.failure_code)


async def apply_answer(
    aggregate: PaymentAggregate,
    transaction: Transaction,
    call: Call,
    *,
    kind: AttemptKind = AttemptKind.LOOK_UP,
    source: Source = Source.LOOK_UP,
) -> None:
    attempts.record(aggregate, transaction, kind, call)
    if call.outcome.result is Result.NOT_FOUND:
        aggregate.keep_notes(aggregate.root_of(transaction), call.outcome.notes)
    if lost_codes.lacks_code(aggregate, transaction, call.outcome):
        await lost_codes.end_unless_reply_is_due(aggregate, transaction)
    elif call.outcome.result.is_about_money:
        door.apply_outcome(aggregate, transaction, call.outcome, source)
    elif call.outcome.result is Result.NOT_FOUND and await _absence_is_proof(aggregate, transaction, call):
        never_arrived = Outcome(Result.REJECTED, failure_code=FailureCode.PROVIDER_UNAVAILABLE)
        door.apply_outcome(aggregate, transaction, never_arrived, source)


def _schedule_next(aggregate: PaymentAggregate, transaction: Transaction) -> None:
    settings = aggregate.unit.settings
    if transaction.due_at is None or transaction.stage is Stage.UNSENT:
        return
    if not transaction.is_pending and is_past_deadline(transaction):
        transaction.due_at = transaction.deadline_at = None
        return
    if not transaction.is_pending:
        wait = aggregate.watch_interval(transaction)
    elif transaction.stage is Stage.UNKNOWN and not transaction.escalated_at:
        wait = nth_or_last_wait(settings.look_up_schedule, transaction.look_ups)
    else:
        wait = nth_or_last_wait(settings.slow_look_up_schedule, transaction.look_ups + 1)
    transaction.look_ups += 1
    aggregate.look_again(
        transaction,
        min(wait, settings.look_up_schedule[-1]) if _needs_last_look(aggregate, transaction) else wait,
    )


def _needs_last_look(aggregate: PaymentAggregate, transaction: Transaction) -> bool:
    """With no void to give the last word, it expires only once the provider has said that it is unpaid."""
    is_expired = transaction.stage is Stage.AWAITING_BUYER and is_past_deadline(transaction)
    return is_expired and not transaction.escalated_at and not aggregate.can_void(transaction)


def _is_long_overdue(aggregate: PaymentAggregate, transaction: Transaction) -> bool:
    return (transaction.deadline_at or now()) < after(-aggregate.unit.settings.processing_deadline)


def _reversal_window_end(aggregate: PaymentAggregate, transaction: Transaction) -> datetime | None:
    """None unless it can be reversed now."""
    window = aggregate.provider_of(transaction).connector.capabilities.recovery.reverse_within
    is_card = transaction.type.opens_payment and aggregate.payment.method_type is MethodType.CARD
    if not (window and is_card and transaction.stage is Stage.UNKNOWN and transaction.first_sent_at):
        return None
    is_held = aggregate.is_restoring or transaction.last_fault is Fault.FORGOTTEN
    return end if now() < (end := transaction.first_sent_at + window) and not is_held else None


async def _absence_is_proof(aggregate: PaymentAggregate, transaction: Transaction, call: Call) -> bool:
    """Never while a claim has no result: its worker may be frozen, and about to send."""
    lag = aggregate.provider_of(transaction).connector.capabilities.recovery.not_found_is_proof_after
    if lag is None or transaction.stage is not Stage.UNKNOWN or aggregate.is_restoring:
        return False
    sends = await attempts.sends_of(aggregate, transaction)
    return all(send.finished_at and send.finished_at + lag < call.started_at for send in sends)
