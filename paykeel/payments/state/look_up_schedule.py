"""Decides when a transaction is next looked up, and whether it can be reversed."""

from datetime import datetime

from paykeel.domain.backoff import nth_or_last_wait
from paykeel.domain.outcomes import Fault
from paykeel.domain.payments import MethodType, Stage
from paykeel.payments.state.aggregate import PaymentAggregate
from paykeel.payments.state.progress import is_past_deadline
from paykeel.payments.tables import Transaction
from paykeel.runtime.clock import after, now


def schedule_next_look_up(aggregate: PaymentAggregate, transaction: Transaction) -> None:
    settings = aggregate.settings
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
    if needs_last_look_up(aggregate, transaction):
        wait = min(wait, settings.look_up_schedule[-1])
    aggregate.look_again(transaction, wait)


def needs_last_look_up(aggregate: PaymentAggregate, transaction: Transaction) -> bool:
    """Whether an expired payment that cannot be voided needs the provider to confirm that it is unpaid."""
    is_expired = transaction.stage is Stage.AWAITING_BUYER and is_past_deadline(transaction)
    return is_expired and not transaction.escalated_at and not aggregate.can_void(transaction)


def is_long_overdue(aggregate: PaymentAggregate, transaction: Transaction) -> bool:
    return (transaction.deadline_at or now()) < after(-aggregate.settings.processing_deadline)


def reversal_window_end(aggregate: PaymentAggregate, transaction: Transaction) -> datetime | None:
    """The time until which the transaction can be reversed, or None if it cannot be now."""
    window = aggregate.recovery_of(transaction).reverse_within
    is_card = transaction.type.opens_payment and aggregate.payment.method_type is MethodType.CARD
    if not (window and is_card and transaction.stage is Stage.UNKNOWN and transaction.first_sent_at):
        return None
    is_held = aggregate.is_restoring or transaction.last_fault is Fault.FORGOTTEN
    return end if now() < (end := transaction.first_sent_at + window) and not is_held else None
