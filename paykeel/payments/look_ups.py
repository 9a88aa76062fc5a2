"""Asks the provider what became of a transaction, and reverses one that the provider cannot find."""

from dataclasses import dataclass, replace
from datetime import datetime, timedelta

from paykeel.connectors.gateway import Call, Provider
from paykeel.db.unit_of_work import UnitOfWork
from paykeel.domain.outcomes import Fault, Operation, Outcome, Result
from paykeel.domain.payments import AttemptKind, FailureCode, Source, Stage
from paykeel.domain.progress import Progress, Step
from paykeel.domain.review import CaseKind
from paykeel.payments import attempts, lost_codes
from paykeel.payments.lock import lock_payment
from paykeel.payments.locked import LockedPayment
from paykeel.payments.send import BUSY_WAIT, may_resend
from paykeel.payments.state.apply import apply_outcome
from paykeel.payments.state.look_up_schedule import (
    is_long_overdue,
    needs_last_look_up,
    reversal_window_end,
    schedule_next_look_up,
)
from paykeel.payments.state.progress import is_past_deadline
from paykeel.payments.state.retries import retry_wait
from paykeel.payments.tables import Transaction
from paykeel.runtime.clock import after, now


@dataclass(frozen=True)
class LookUpRequest:
    provider: Provider
    operation: Operation
    # Set only for a reversal.
    send_by: datetime | None = None
    is_pending: bool = False


async def read_progress(unit: UnitOfWork, owner_id: str) -> Progress:
    async with lock_payment(unit, owner_id) as aggregate:
        pass
    return aggregate.progress_for(owner_id)


async def prepare_look_up(unit: UnitOfWork, step: Step) -> LookUpRequest | None:
    """Returns what to ask the provider, or None if the provider has no look-ups."""
    async with lock_payment(unit, step.owner_id) as aggregate:
        transaction = aggregate[step.transaction_id]
        provider = aggregate.provider_of(transaction)
        operation = await attempts.operation_of(aggregate, transaction, step.attempt)
    if transaction.reference_unverified:
        # Search by our own id instead, so that the provider's answer replaces the reference that was typed.
        if transaction.is_refund:
            operation = replace(operation, refund_reference=None)
        else:
            operation = replace(operation, payment_reference=None)
    unit.unschedule(step.owner_id)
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
            schedule_next_look_up(aggregate, transaction)
        if call:
            await apply_answer(aggregate, transaction, call)
        if call and ends_watch and _cannot_tell(call.outcome):
            aggregate.open_case(
                CaseKind.UNKNOWN_OUTCOME, transaction, payment_status=aggregate.payment.status
            )
        answered = call is not None and call.outcome.result.is_answer
        # If the provider answered, a resend is worthwhile. If it did not, only the quick retries are made.
        resend = await may_resend(aggregate, transaction) and (
            answered or retry_wait(aggregate, transaction) is not None
        )
        lacks_last_answer = call is not None and not answered and needs_last_look_up(aggregate, transaction)
        if lacks_last_answer and is_long_overdue(aggregate, transaction):
            aggregate.escalate(transaction)
    progress = aggregate.progress_for(step.owner_id)
    if progress.step is None or progress.step.transaction_id != transaction.id:
        return replace(progress, past_deadline=False)
    return replace(
        progress,
        may_resend=resend,
        may_reverse=reversal_window_end(aggregate, transaction) is not None,
        past_deadline=progress.past_deadline and not lacks_last_answer,
    )


async def begin_reversal(unit: UnitOfWork, step: Step) -> LookUpRequest | None:
    """Commits the intent to reverse. From then on a reported success is ignored, since it may be undone."""
    async with lock_payment(unit, step.owner_id) as aggregate:
        transaction, settings = aggregate[step.transaction_id], unit.settings
        look_up = None
        if window_end := reversal_window_end(aggregate, transaction):
            send_by = min(window_end, after(settings.send_window))
            transaction.undoing_until = send_by + timedelta(seconds=settings.provider_timeout)
            operation = await attempts.operation_of(aggregate, transaction, step.attempt)
            look_up = LookUpRequest(aggregate.provider_of(transaction), operation, send_by)
    unit.unschedule(step.owner_id)
    return look_up


async def record_reversal(unit: UnitOfWork, step: Step, call: Call | None) -> Progress:
    async with lock_payment(unit, step.owner_id) as aggregate:
        if call:
            await apply_answer(aggregate, aggregate[step.transaction_id], call, kind=AttemptKind.REVERSE)
    return aggregate.progress_for(step.owner_id)


async def record_prompted_look_up(unit: UnitOfWork, step: Step, call: Call) -> None:
    """Records a look-up that an unsigned provider event prompted."""
    async with lock_payment(unit, step.owner_id) as aggregate:
        await apply_answer(aggregate, aggregate[step.transaction_id], call, source=Source.WEBHOOK)


def _cannot_tell(outcome: Outcome) -> bool:
    """Whether the provider answered without showing if the buyer paid."""
    return outcome.result is Result.UNKNOWN and not (outcome.fault or outcome.failure_code)


async def apply_answer(
    aggregate: LockedPayment,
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
        await lost_codes.fail_unless_reply_in_flight(aggregate, transaction)
    elif call.outcome.result.is_about_money:
        apply_outcome(aggregate, transaction, call.outcome, source)
    elif call.outcome.result is Result.NOT_FOUND and await _absence_is_proof(aggregate, transaction, call):
        never_arrived = Outcome(Result.REJECTED, failure_code=FailureCode.PROVIDER_UNAVAILABLE)
        apply_outcome(aggregate, transaction, never_arrived, source)


async def _absence_is_proof(aggregate: LockedPayment, transaction: Transaction, call: Call) -> bool:
    """Whether "not found" proves failure. Not while a claim has no result: its worker may yet send."""
    lag = aggregate.recovery_of(transaction).not_found_is_proof_after
    if lag is None or transaction.stage is not Stage.UNKNOWN or aggregate.is_restoring:
        return False
    sends = await attempts.sends_of(aggregate, transaction)
    return all(send.finished_at and send.finished_at + lag < call.started_at for send in sends)
