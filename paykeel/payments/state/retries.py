"""Decides what follows a send: another attempt and its time, or failure."""

from paykeel.domain.backoff import nth_or_last_wait, nth_wait
from paykeel.domain.outcomes import Fault, Outcome, Result
from paykeel.domain.payments import FailureCode, Source, Stage, TransactionType
from paykeel.payments.state.aggregate import PaymentAggregate
from paykeel.payments.state.apply import apply_outcome
from paykeel.payments.state.progress import is_past_deadline
from paykeel.payments.tables import Transaction
from paykeel.runtime.clock import after, now


def is_resend_safe(aggregate: PaymentAggregate, transaction: Transaction) -> bool:
    """Whether the same bytes may be sent again, although an earlier send may have arrived."""
    recovery = aggregate.recovery_of(transaction)
    key_lifetime = recovery.key_lifetime if transaction.type in recovery.resends else None
    return (
        transaction.stage is Stage.UNKNOWN
        and not transaction.escalated_at
        # After a restore, the merchant may already have been told that it failed.
        and transaction.last_fault is not Fault.FORGOTTEN
        # If Paykeel itself was down until the deadline, it still makes the quick retries.
        and not (is_past_deadline(transaction) and retry_wait(aggregate, transaction) is None)
        and key_lifetime is not None
        and transaction.first_sent_at is not None
        and now() < transaction.first_sent_at + key_lifetime
        # If the first send never arrived, a resend would be a new refund of a disputed payment.
        and refund_blocker(aggregate, transaction) is not FailureCode.PAYMENT_DISPUTED
    )


def retry_wait(aggregate: PaymentAggregate, transaction: Transaction) -> float | None:
    """The wait before the next of the few quick retries, or None when they are used up."""
    settings = aggregate.settings
    is_server_error = transaction.last_fault is Fault.SERVER_ERROR
    schedule = settings.server_error_retry_schedule if is_server_error else settings.network_retry_schedule
    return nth_wait(schedule, transaction.last_attempt - 1)


def slow_wait(aggregate: PaymentAggregate, transaction: Transaction) -> float:
    return nth_or_last_wait(aggregate.settings.look_up_schedule, transaction.last_attempt)


def refund_blocker(aggregate: PaymentAggregate, transaction: Transaction) -> FailureCode | None:
    """Why an accepted refund may no longer be sent: the money is disputed, or has gone back another way."""
    if not transaction.is_refund:
        return None
    root = aggregate.root_of(transaction)
    if aggregate.dispute_against_refunds(root):
        return FailureCode.PAYMENT_DISPUTED
    elsewhere = (each for each in aggregate.refunds(root) if each.observed and each.is_pending)
    left = aggregate.net_amount(root, transaction.currency) - sum(each.amount for each in elsewhere)
    return FailureCode.SUPERSEDED if transaction.amount > left else None


def begin_attempt(aggregate: PaymentAggregate, transaction: Transaction, number: int) -> None:
    transaction.last_attempt = number
    transaction.deadline_at = transaction.deadline_at or after(aggregate.settings.processing_deadline)


def record_answer(aggregate: PaymentAggregate, transaction: Transaction, outcome: Outcome) -> None:
    apply_outcome(aggregate, transaction, outcome, Source.REPLY)
    if transaction.stage is not Stage.UNKNOWN:
        return
    is_capture_or_void = transaction.type in (TransactionType.CAPTURE, TransactionType.VOID)
    if outcome.result is Result.PENDING and is_capture_or_void:
        aggregate.accept(transaction, Stage.ACCEPTED)
    else:
        # The answer left this transaction open, as when it is about another payment object.
        aggregate.look_again(transaction, slow_wait(aggregate, transaction))


def record_for_unsent(aggregate: PaymentAggregate, transaction: Transaction, outcome: Outcome) -> None:
    """Fails the transaction or schedules a retry, when nothing that moves money reached the provider."""
    if outcome.result.is_about_money or outcome.result is Result.REJECTED:
        aggregate.note(transaction, outcome)
        apply_outcome(aggregate, transaction, outcome, Source.REPLY)
        return
    transaction.last_fault = outcome.fault
    wait = outcome.retry_after or retry_wait(aggregate, transaction)
    # A buyer waits for a charge, so it fails quickly. Others, and a 429, are retried to the deadline.
    if wait is None and (outcome.fault is Fault.RATE_LIMITED or not transaction.type.opens_payment):
        wait = slow_wait(aggregate, transaction)
    if wait is None or (transaction.deadline_at and after(wait) > transaction.deadline_at):
        giving_up = Outcome(Result.REJECTED, failure_code=FailureCode.PROVIDER_UNAVAILABLE)
        apply_outcome(aggregate, transaction, giving_up, Source.PAYKEEL)
    else:
        transaction.due_at = after(wait)
