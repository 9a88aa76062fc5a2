"""Derives each dispute's status, reversal, events and due time from what is known about it."""

from datetime import datetime, timedelta

from paykeel.disputes.tables import Dispute
from paykeel.domain.disputes import DisputeStatus
from paykeel.domain.events import EventType
from paykeel.domain.payments import Reason, Source, TransactionType
from paykeel.domain.review import CaseKind
from paykeel.payments.state.aggregate import PaymentAggregate
from paykeel.runtime.clock import now
from paykeel.runtime.settings import Settings


def derive_disputes(aggregate: PaymentAggregate) -> None:
    for dispute in aggregate.disputes:
        was, dispute.status = dispute.status, dispute.status_now
        if dispute.status is not was:
            dispute.closed_at = now() if dispute.status.is_closed else None
        if was.is_closed and not dispute.status.is_closed:
            # An appeal needs a response, even to one that the merchant has deleted.
            dispute.deleted_at = dispute.purged_at = None
        dispute.customer_id = aggregate.payment.customer_id
        _record_loss(aggregate, dispute)
        _emit_events(aggregate, dispute, was)
        times = (dispute.next_read_at, next_reminder(dispute, aggregate.settings))
        due_at = min(filter(None, times), default=None)
        if due_at != dispute.due_at or dispute.id not in aggregate.disputes_before:
            dispute.due_at = due_at
            aggregate.rescheduled_disputes.append(dispute)


def next_reminder(dispute: Dispute, settings: Settings) -> datetime | None:
    """When the next deadline reminder is due. Several that are overdue are sent as one."""
    deadline = dispute.respond_by
    if dispute.status is not DisputeStatus.NEW or deadline is None or deadline <= now():
        return None
    moments = (deadline - timedelta(seconds=lead) for lead in settings.dispute_reminders)
    unsent = (each for each in moments if not dispute.reminded_at or each > dispute.reminded_at)
    return min(unsent, default=None)


def _record_loss(aggregate: PaymentAggregate, dispute: Dispute) -> None:
    """Keeps exactly one effective reversal for a lost dispute, once the disputed money has been booked."""
    root, booked = aggregate[dispute.transaction_id], aggregate.find(dispute.reversal_id)
    is_lost = dispute.status.costs_the_money and dispute.amount > 0 and bool(aggregate.money(root))
    if booked and not (is_lost and (booked.amount, booked.currency) == (dispute.amount, dispute.currency)):
        aggregate.reverse(booked, Source.PAYKEEL, Reason.FUNDS_RESTORED)
        booked = dispute.reversal_id = None
    if is_lost and booked is None:
        booked = aggregate.observe(
            TransactionType.REVERSAL, dispute.amount, dispute.currency, Reason.DISPUTE_LOST, root
        )
        aggregate.complete(booked, Source.PAYKEEL)
        dispute.reversal_id = booked.id
        aggregate.emit(EventType.PAYMENT_REVERSED)
        if dispute.currency != aggregate.payment.currency:
            aggregate.open_case(CaseKind.CURRENCY_MISMATCH, booked, asked_currency=aggregate.payment.currency)


def _emit_events(aggregate: PaymentAggregate, dispute: Dispute, was: DisputeStatus) -> None:
    before = aggregate.disputes_before.get(dispute.id)
    if before is None:
        aggregate.emit(EventType.DISPUTE_CREATED, dispute)
    if dispute.status.is_closed and dispute.status is not was:
        aggregate.emit(EventType.DISPUTE_CLOSED, dispute)
    elif before not in (None, dispute.event_fields):
        aggregate.emit(EventType.DISPUTE_UPDATED, dispute)
