"""Claims each send before it leaves, and records its result. The database decides, not the workflow."""

import json
from collections.abc import Callable
from dataclasses import asdict, dataclass, replace
from datetime import datetime

import structlog

from paykeel.connectors.client import ProviderRequest
from paykeel.connectors.gateway import Call, Provider
from paykeel.db.numbers import next_number
from paykeel.db.unit_of_work import UnitOfWork
from paykeel.domain.outcomes import Fault, Operation, Outcome, Result
from paykeel.domain.payments import AttemptKind, AttemptStatus, FailureCode, PaymentStatus, Source, Stage
from paykeel.domain.progress import Progress, Step, WorkflowInput
from paykeel.merchants import routing
from paykeel.payments import attempts
from paykeel.payments.lock import lock_payment
from paykeel.payments.locked import LockedPayment
from paykeel.payments.payable import is_still_owed
from paykeel.payments.state.apply import apply_outcome
from paykeel.payments.state.retries import (
    begin_attempt,
    is_resend_safe,
    record_answer,
    record_for_unsent,
    refund_blocker,
    retry_wait,
    slow_wait,
)
from paykeel.payments.tables import Transaction
from paykeel.runtime.clock import after, now

log = structlog.get_logger()

# Seconds that a step waits when its provider has used all its slots in this worker.
BUSY_WAIT = 1


@dataclass(frozen=True)
class NeedsPreparation:
    """The connector must first make a call that moves no money, such as creating a customer."""

    provider: Provider
    operation: Operation


@dataclass(frozen=True)
class SendClaim:
    """Permission to send one request before `send_by`, so that a stalled worker cannot send it late."""

    provider: Provider
    operation: Operation
    request: ProviderRequest
    send_by: datetime


async def claim_send(
    unit: UnitOfWork, step: Step, take_slot: Callable[[Provider], bool] = lambda provider: True
) -> SendClaim | NeedsPreparation | Progress:
    """Grants the claim on an attempt number to one caller only. The others get the payment's progress."""
    async with lock_payment(unit, step.owner_id) as aggregate:
        transaction = aggregate[step.transaction_id]
        is_busy = transaction.is_pending and not take_slot(aggregate.provider_of(transaction))
        granted = None if is_busy else await _claim(aggregate, transaction, step.attempt)
    progress = aggregate.progress_for(step.owner_id)
    return granted or (replace(progress, due_in=max(progress.due_in, BUSY_WAIT)) if is_busy else progress)


async def record_preparation(unit: UnitOfWork, step: Step, call: Call) -> Progress:
    async with lock_payment(unit, step.owner_id) as aggregate:
        transaction, outcome = aggregate[step.transaction_id], call.outcome
        attempts.record(aggregate, transaction, AttemptKind.PREPARE, call)
        if transaction.stage is Stage.UNSENT and step.attempt > transaction.last_attempt:
            if outcome.result is Result.PREPARED:
                # If two runs prepared at once, the first one's notes win. The other's objects stay unused.
                root = aggregate.root_of(transaction)
                aggregate.keep_notes(root, {**outcome.notes, **aggregate.notes_of(root)})
                aggregate.note(transaction, outcome)
            else:
                begin_attempt(aggregate, transaction, step.attempt)
                record_for_unsent(aggregate, transaction, outcome)
        await _note_call(aggregate, transaction, outcome)
    return aggregate.progress_for(step.owner_id)


async def record_send(unit: UnitOfWork, step: Step, call: Call) -> Progress:
    async with lock_payment(unit, step.owner_id) as aggregate:
        transaction, outcome = aggregate[step.transaction_id], call.outcome
        sends = await attempts.sends_of(aggregate, transaction)
        # A restored database may have forgotten the claim.
        for claimed in (send for send in sends if send.number == step.attempt):
            attempts.finish(aggregate, claimed, call)
        aggregate.keep_notes(aggregate.root_of(transaction), outcome.notes)
        if outcome.result.is_about_money:
            record_answer(aggregate, transaction, outcome)
        elif transaction.stage is Stage.UNKNOWN and not aggregate.is_restoring:
            # A rejection proves nothing about an earlier send, unless it replays that send's answer.
            is_proof = outcome.result is Result.REJECTED and outcome.replayed
            if is_proof or all(send.status is AttemptStatus.FAILED for send in sends):
                transaction.stage, transaction.first_sent_at = Stage.UNSENT, None
                record_for_unsent(aggregate, transaction, outcome)
            else:
                if transaction.last_fault is not Fault.FORGOTTEN:
                    transaction.last_fault = outcome.fault
                asked = min(outcome.retry_after or 0, aggregate.settings.processing_deadline)
                wait = asked or retry_wait(aggregate, transaction) or slow_wait(aggregate, transaction)
                aggregate.look_again(transaction, wait)
        await _note_call(aggregate, transaction, outcome)
    return aggregate.progress_for(step.owner_id)


async def has_worker_started(unit: UnitOfWork, work: WorkflowInput) -> bool:
    """Whether a worker has begun the workflow's first attempt, if it has one."""
    untried = await unit.get(Transaction, work.untried) if work.untried else None
    return untried is None or untried.number is not None


async def may_resend(aggregate: LockedPayment, transaction: Transaction) -> bool:
    return is_resend_safe(aggregate, transaction) and await _is_still_owed(aggregate, transaction)


async def _note_call(aggregate: LockedPayment, transaction: Transaction, outcome: Outcome) -> None:
    if transaction.type.opens_payment:
        if "customer" in outcome.notes:
            await attempts.note_customer(aggregate, transaction)
        account = aggregate.accounts[transaction.connector_account_id]
        await routing.note_health(aggregate.unit, account, outcome)


async def _claim(
    aggregate: LockedPayment, transaction: Transaction, number: int
) -> SendClaim | NeedsPreparation | None:
    if not transaction.is_pending or aggregate.is_restoring:
        return None
    if number <= transaction.last_attempt:
        await _look_up_if_claim_lost(aggregate, transaction)
        return None
    if not (transaction.stage is Stage.UNSENT or await may_resend(aggregate, transaction)):
        return None
    if transaction.stage is Stage.UNSENT and (code := refund_blocker(aggregate, transaction)):
        apply_outcome(aggregate, transaction, Outcome(Result.REJECTED, failure_code=code), Source.PAYKEEL)
        return None

    if transaction.stage is Stage.UNSENT and not await _is_still_owed(aggregate, transaction):
        aggregate.fail(transaction, FailureCode.SUPERSEDED, Source.PAYKEEL)
        aggregate.finalize(PaymentStatus.CANCELED, FailureCode.SUPERSEDED)
        return None

    provider, settings = aggregate.provider_of(transaction), aggregate.settings
    if transaction.number is None:
        transaction.number = await next_number(aggregate.unit)
        if transaction.type.opens_payment:
            await attempts.note_customer(aggregate, transaction)
    operation = await attempts.operation_of(aggregate, transaction, number)
    if transaction.sealed_request is None and provider.connector.needs_preparation(operation):
        return NeedsPreparation(provider, operation)
    request = _frozen_request(aggregate, transaction, operation)
    if request is None:
        return None

    attempt = attempts.begin(aggregate, transaction, AttemptKind.SEND, request)
    attempt.number, attempt.send_by = number, after(settings.send_window)
    begin_attempt(aggregate, transaction, number)
    # From this commit on, nobody may assume that the request did not leave.
    transaction.stage = Stage.UNKNOWN
    transaction.first_sent_at = transaction.first_sent_at or now()
    transaction.due_at = after(settings.provider_timeout)
    return SendClaim(provider, operation, request, attempt.send_by)


async def _is_still_owed(aggregate: LockedPayment, transaction: Transaction) -> bool:
    """Whether a charge is still owed. Locks its invoice or checkout, so none is claimed after a cancel."""
    return not transaction.type.opens_payment or await is_still_owed(aggregate)


async def _look_up_if_claim_lost(aggregate: LockedPayment, transaction: Transaction) -> None:
    """If the last claim has no result, its worker died. Look the outcome up now, as no reply will come."""
    sends = await attempts.sends_of(aggregate, transaction)
    if transaction.stage is Stage.UNKNOWN and sends and sends[-1].status is AttemptStatus.STARTED:
        transaction.due_at = now()


def _frozen_request(
    aggregate: LockedPayment, transaction: Transaction, operation: Operation
) -> ProviderRequest | None:
    keys = aggregate.keys
    if transaction.sealed_request:
        return ProviderRequest(**json.loads(keys.decrypt(transaction.sealed_request)))
    try:
        request = aggregate.connector_of(transaction).describe(operation)
    except Exception:
        log.exception("connector could not describe the request", transaction_id=transaction.id)
        refusal = Outcome(Result.REJECTED, failure_code=FailureCode.PROVIDER_REJECTED)
        apply_outcome(aggregate, transaction, refusal, Source.PAYKEEL)
        return None
    transaction.sealed_request = keys.encrypt(json.dumps(asdict(request)))
    return request
