"""Write, claim, send, record. The database, not the workflow, decides whether a request may leave."""

import json
from collections.abc import Callable
from dataclasses import asdict, dataclass, replace
from datetime import datetime

import structlog

from paykeel.connectors.gateway import Call, Provider
from paykeel.connectors.line import ProviderRequest
from paykeel.domain.backoff import nth_or_last_wait, nth_wait
from paykeel.domain.outcomes import Fault, Operation, Outcome, Result
from paykeel.domain.payments import (
    AttemptKind,
    AttemptStatus,
    FailureCode,
    PaymentStatus,
    Source,
    Stage,
    TransactionType,
)
from paykeel.domain.progress import Progress, Step, WorkflowInput
from paykeel.runtime.clock import after, now
from paykeel.store import attempts, door, routing
from paykeel.store.database import UnitOfWork
from paykeel.store.door import PaymentAggregate, lock_payment
from paykeel.store.door.purchases import is_still_owed
from paykeel.store.progress import is_past_deadline, progress_of
from paykeel.store.tables.payments import Transaction

log = structlog.get_logger()

# While a provider has its whole share of a worker, a step for it waits on a timer and holds no slot.
BUSY_WAIT = 1


@dataclass(frozen=True)
class NeedsPreparation:
    """A call that moves no money must come first."""

    provider: Provider
    operation: Operation


@dataclass(frozen=True)
class SendClaim:
    """Leave to send this request once, by this time."""

    provider: Provider
    operation: Operation
    request: ProviderRequest
    send_by: datetime


async def claim_send(
    unit: UnitOfWork, step: Step, take_slot: Callable[[Provider], bool] = lambda provider: True
) -> SendClaim | NeedsPreparation | Progress:
    """Only one caller ever gets the claim on an attempt number. The others are told where things stand."""
    async with lock_payment(unit, step.owner_id) as aggregate:
        transaction = aggregate[step.transaction_id]
        is_busy = transaction.is_pending and not take_slot(aggregate.provider_of(transaction))
        granted = None if is_busy else await _claim(aggregate, transaction, step.attempt)
    progress = progress_of(aggregate, step.owner_id)
    return granted or (replace(progress, due_in=max(progress.due_in, BUSY_WAIT)) if is_busy else progress)


async def record_preparation(unit: UnitOfWork, step: Step, call: Call) -> Progress:
    async with lock_payment(unit, step.owner_id) as aggregate:
        transaction, outcome = aggregate[step.transaction_id], call.outcome
        attempts.record(aggregate, transaction, AttemptKind.PREPARE, call)
        if transaction.stage is Stage.UNSENT and step.attempt > transaction.last_attempt:
            if outcome.result is Result.PREPARED:
                # If two runs prepared at once, the first to get here wins. The other's object stays unused.
                root = aggregate.root_of(transaction)
                aggregate.keep_notes(root, {**outcome.notes, **aggregate.notes_of(root)})
                aggregate.note(transaction, outcome)
            else:
                _begin_try(aggregate, transaction, step.attempt)
                _record_for_unsent(aggregate, transaction, outcome)
        await _note_call(aggregate, transaction, outcome)
    return progress_of(aggregate, step.owner_id)


async def record_send(unit: UnitOfWork, step: Step, call: Call) -> Progress:
    async with lock_payment(unit, step.owner_id) as aggregate:
        transaction, outcome = aggregate[step.transaction_id], call.outcome
        sends = await attempts.sends_of(aggregate, transaction)
        # A restored database may have forgotten the claim.
        for claimed in (send for send in sends if send.number == step.attempt):
            attempts.finish(aggregate, claimed, call)
        aggregate.keep_notes(aggregate.root_of(transaction), outcome.notes)
        if outcome.result.is_about_money:
            _record_answer(aggregate, transaction, outcome)
        elif transaction.stage is Stage.UNKNOWN and not aggregate.is_restoring:
            # A refusal of this send says nothing of an earlier one, unless it is that one's answer, replayed.
            is_proof = outcome.result is Result.REJECTED and outcome.replayed
            if is_proof or all(send.status is AttemptStatus.FAILED for send in sends):
                transaction.stage, transaction.first_sent_at = Stage.UNSENT, None
                _record_for_unsent(aggregate, transaction, outcome)
            else:
                if transaction.last_fault is not Fault.FORGOTTEN:
                    transaction.last_fault = outcome.fault
                aggregate.look_again(
                    transaction,
                    min(outcome.retry_after or 0, aggregate.unit.settings.processing_deadline)
                    or retry_wait(aggregate, transaction)
                    or _slow_wait(aggregate, transaction),
                )
        await _note_call(aggregate, transaction, outcome)
    return progress_of(aggregate, step.owner_id)


async def has_worker_started(unit: UnitOfWork, work: WorkflowInput) -> bool:
    """Whether a worker has begun the work's first try, if it has one."""
    untried = await unit.get(Transaction, work.untried, merchant_id=None) if work.untried else None
    return untried is None or untried.number is not None


async def may_resend(aggregate: PaymentAggregate, transaction: Transaction) -> bool:
    """Whether the same bytes may go again although an earlier send may have arrived."""
    recovery = aggregate.provider_of(transaction).connector.capabilities.recovery
    key_lifetime = recovery.key_lifetime if transaction.type in recovery.resends else None
    return (
        transaction.stage is Stage.UNKNOWN
        and not transaction.escalated_at
        # In the time that a restore forgot, the merchant may have been told that it failed.
        and transaction.last_fault is not Fault.FORGOTTEN
        # If Paykeel itself was down until the deadline, the quick retries are still owed.
        and not (is_past_deadline(transaction) and retry_wait(aggregate, transaction) is None)
        and key_lifetime is not None
        and transaction.first_sent_at is not None
        and now() < transaction.first_sent_at + key_lifetime
        # If the first never arrived, a resend would be a new charge, or a new refund.
        and _bar_to_refund(aggregate, transaction) is not FailureCode.PAYMENT_DISPUTED
        and await _is_wanted(aggregate, transaction)
    )


def retry_wait(aggregate: PaymentAggregate, transaction: Transaction) -> float | None:
    """The wait before the next of the few quick retries, or None when they are used up."""
    settings = aggregate.unit.settings
    is_server_error = transaction.last_fault is Fault.SERVER_ERROR
    schedule = settings.server_error_retry_schedule if is_server_error else settings.network_retry_schedule
    return nth_wait(schedule, transaction.last_attempt - 1)


async def _note_call(aggregate: PaymentAggregate, transaction: Transaction, outcome: Outcome) -> None:
    if transaction.type.opens_payment:
        if "customer" in outcome.notes:
            await attempts.note_customer(aggregate, transaction)
        await routing.note_health(
            aggregate.unit, aggregate.accounts[transaction.connector_account_id], outcome
        )


def _slow_wait(aggregate: PaymentAggregate, transaction: Transaction) -> float:
    return nth_or_last_wait(aggregate.unit.settings.look_up_schedule, transaction.last_attempt)


async def _claim(
    aggregate: PaymentAggregate, transaction: Transaction, number: int
) -> SendClaim | NeedsPreparation | None:
    if not transaction.is_pending or aggregate.is_restoring:
        return None
    if number <= transaction.last_attempt:
        await _notice_lost_run(aggregate, transaction)
        return None
    if not (transaction.stage is Stage.UNSENT or await may_resend(aggregate, transaction)):
        return None
    if transaction.stage is Stage.UNSENT and (code := _bar_to_refund(aggregate, transaction)):
        door.apply_outcome(
            aggregate, transaction, Outcome(Result.REJECTED, failure_code=code), Source.PAYKEEL
        )
        return None

    if transaction.stage is Stage.UNSENT and not await _is_wanted(aggregate, transaction):
        aggregate.fail(transaction, FailureCode.SUPERSEDED, Source.PAYKEEL)
        aggregate.finalize(PaymentStatus.CANCELED, FailureCode.SUPERSEDED)
        return None

    provider, settings = aggregate.provider_of(transaction), aggregate.unit.settings
    if transaction.number is None:
        transaction.number = await attempts.next_number(aggregate.unit)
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
    _begin_try(aggregate, transaction, number)
    # From this commit on, nobody may assume that the request did not leave.
    transaction.stage = Stage.UNKNOWN
    transaction.first_sent_at = transaction.first_sent_at or now()
    transaction.due_at = after(settings.provider_timeout)
    return SendClaim(provider, operation, request, attempt.send_by)


def _bar_to_refund(aggregate: PaymentAggregate, transaction: Transaction) -> FailureCode | None:
    """Since this refund was accepted, the money has been disputed, or has gone back some other way."""
    if transaction.type is not TransactionType.REFUND:
        return None
    root = aggregate.root_of(transaction)
    if aggregate.dispute_against_refunds(root):
        return FailureCode.PAYMENT_DISPUTED
    elsewhere = (
        each for each in aggregate.group(root, TransactionType.REFUND) if each.observed and each.is_pending
    )
    left = aggregate.net_amount(root, transaction.currency) - sum(each.amount for each in elsewhere)
    return FailureCode.SUPERSEDED if transaction.amount > left else None


async def _is_wanted(aggregate: PaymentAggregate, transaction: Transaction) -> bool:
    """A charge is claimed under its subscription's or checkout's lock, so never after a cancel's answer."""
    return not transaction.type.opens_payment or await is_still_owed(aggregate)


async def _notice_lost_run(aggregate: PaymentAggregate, transaction: Transaction) -> None:
    """A claim with no result is an unknown outcome, and there is no reply worth waiting for."""
    sends = await attempts.sends_of(aggregate, transaction)
    if transaction.stage is Stage.UNKNOWN and sends and sends[-1].status is AttemptStatus.STARTED:
        transaction.due_at = now()


def _frozen_request(
    aggregate: PaymentAggregate, transaction: Transaction, operation: Operation
) -> ProviderRequest | None:
    keys = aggregate.unit.keys
    if transaction.sealed_request:
        return ProviderRequest(**json.loads(keys.decrypt(transaction.sealed_request)))
    try:
        request = aggregate.provider_of(transaction).connector.describe(operation)
    except Exception:
        log.exception("connector could not describe the request", transaction_id=transaction.id)
        refusal = Outcome(Result.REJECTED, failure_code=FailureCode.PROVIDER_REJECTED)
        door.apply_outcome(aggregate, transaction, refusal, Source.PAYKEEL)
        return None
    transaction.sealed_request = keys.encrypt(json.dumps(asdict(request)))
    return request


def _begin_try(aggregate: PaymentAggregate, transaction: Transaction, number: int) -> None:
    transaction.last_attempt = number
    transaction.deadline_at = transaction.deadline_at or after(aggregate.unit.settings.processing_deadline)


def _record_answer(aggregate: PaymentAggregate, transaction: Transaction, outcome: Outcome) -> None:
    door.apply_outcome(aggregate, transaction, outcome, Source.REPLY)
    if transaction.stage is not Stage.UNKNOWN:
        return
    if outcome.result is Result.PENDING and transaction.type in (
        TransactionType.CAPTURE,
        TransactionType.VOID,
    ):
        aggregate.accept(transaction, Stage.ACCEPTED)
    else:
        # An answer that leaves this transaction open, such as one about another payment object.
        aggregate.look_again(transaction, _slow_wait(aggregate, transaction))


def _record_for_unsent(aggregate: PaymentAggregate, transaction: Transaction, outcome: Outcome) -> None:
    """No request that could move money has reached the provider."""
    if outcome.result.is_about_money or outcome.result is Result.REJECTED:
        aggregate.note(transaction, outcome)
        door.apply_outcome(aggregate, transaction, outcome, Source.REPLY)
        return
    transaction.last_fault = outcome.fault
    wait = outcome.retry_after or retry_wait(aggregate, transaction)
    # A buyer is waiting for a charge. All else, and any 429, is tried until the deadline.
    if wait is None and (outcome.fault is Fault.RATE_LIMITED or not transaction.type.opens_payment):
        wait = _slow_wait(aggregate, transaction)
    if wait is None or (transaction.deadline_at and after(wait) > transaction.deadline_at):
        giving_up = Outcome(Result.REJECTED, failure_code=FailureCode.PROVIDER_UNAVAILABLE)
        door.apply_outcome(aggregate, transaction, giving_up, Source.PAYKEEL)
    else:
        transaction.due_at = after(wait)
