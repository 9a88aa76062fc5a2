"""Finishes a change to a payment: derives its state, emits its events, notifies workflows and payables."""

from sqlalchemy import inspect

from paykeel.disputes.tables import Dispute
from paykeel.domain.events import EventType
from paykeel.domain.payments import PaymentStatus
from paykeel.events.publish import PendingEvent, publish
from paykeel.merchants.tables import ConnectorAccount
from paykeel.payments import views
from paykeel.payments.fulfillment import fulfill, try_saving_method
from paykeel.payments.locked import LockedPayment
from paykeel.payments.metrics import count_on_commit
from paykeel.payments.payable import apply_to_debt
from paykeel.payments.state.derive import derive_state
from paykeel.payments.state.dispute_effects import derive_disputes
from paykeel.payments.state.failover import fail_over_or_fail, may_fail_over
from paykeel.payments.tables import Transaction, dispute_work, payment_work, refund_work
from paykeel.payments.unmatched_events import retry_events_awaiting

_STATUS_EVENTS = {
    PaymentStatus.REQUIRES_ACTION: EventType.PAYMENT_REQUIRES_ACTION,
    PaymentStatus.AUTHORIZED: EventType.PAYMENT_AUTHORIZED,
    PaymentStatus.MANUAL_REVIEW: EventType.PAYMENT_MANUAL_REVIEW,
    PaymentStatus.SUCCEEDED: EventType.PAYMENT_SUCCEEDED,
    PaymentStatus.FAILED: EventType.PAYMENT_FAILED,
    PaymentStatus.CANCELED: EventType.PAYMENT_CANCELED,
}
_REJECTION_EVENTS = (EventType.PAYMENT_CAPTURE_FAILED, EventType.PAYMENT_CANCEL_FAILED)


async def write_changes(aggregate: LockedPayment) -> None:
    fallback_ids = aggregate.payment.fallbacks if may_fail_over(aggregate) else []
    fail_over_or_fail(aggregate, [await aggregate.unit.get(ConnectorAccount, each) for each in fallback_ids])
    derive_disputes(aggregate)
    pays = await apply_to_debt(aggregate)
    await _retry_unmatched_events(aggregate)
    derive_state(aggregate)
    _notify_workflows(aggregate)
    fault = await try_saving_method(aggregate)
    await publish(aggregate.unit, aggregate.payment.merchant_id, _pending_events(aggregate))
    await fulfill(aggregate, pays=pays, fault=fault)
    count_on_commit(aggregate)


async def _retry_unmatched_events(aggregate: LockedPayment) -> None:
    """Retries provider events that matched nothing because a lost reply withheld the payment's reference."""
    primary = aggregate.primary
    reference = primary and primary.provider_reference
    if primary and reference and aggregate.payment.provider_reference is None and aggregate.was_in_doubt:
        await retry_events_awaiting(aggregate.unit, aggregate.account.id, reference)


def _notify_workflows(aggregate: LockedPayment) -> None:
    """Starts the workflow of whatever is open, and wakes those that have finished so that they can end."""
    unit, payment = aggregate.unit, aggregate.payment
    moved = {each.owner_id: each for each in aggregate.transactions if _has_changed_stage_or_due_time(each)}
    if moved.pop(payment.id, None) or payment.status is not aggregate.status_before:
        if payment.due_at:
            unit.start_after_commit(payment_work(payment, aggregate.active_transaction))
        else:
            unit.to_wake.add(payment.id)
    for dispute in aggregate.rescheduled_disputes:
        unit.start_after_commit(dispute_work(payment, dispute))
    for refund in moved.values():
        if refund.is_pending:
            unit.start_after_commit(refund_work(payment, refund))
        elif inspect(refund).persistent:
            unit.to_wake.add(refund.refund_id)


def _has_changed_stage_or_due_time(transaction: Transaction) -> bool:
    columns = inspect(transaction).attrs
    return columns.due_at.history.has_changes() or columns.stage.history.has_changes()


def _pending_events(aggregate: LockedPayment) -> list[PendingEvent]:
    payment, events = aggregate.payment, aggregate.pending_events
    # A rejected capture or cancel restores the earlier status. Its own event replaces the status event.
    went_back = any(event in _REJECTION_EVENTS for event, _ in events)
    changed = payment.status is not aggregate.status_before and (payment.status.is_final or not went_back)
    if changed and payment.status in _STATUS_EVENTS:
        events = [(_STATUS_EVENTS[payment.status], None), *events]

    pending_events = []
    for event, about in events:
        subject = about or payment
        subject.last_event_sequence = max(subject.last_event_sequence + 1, aggregate.least_sequence)
        data = _view(aggregate, about)
        pending_events.append(PendingEvent(event, data.id, subject.last_event_sequence, data, payment.id))
    return pending_events


def _view(
    aggregate: LockedPayment, about: Transaction | Dispute | None
) -> views.Payment | views.Refund | views.Dispute:
    if about is None:
        return views.Payment.of(aggregate.payment, aggregate.keys)
    return (views.Dispute if isinstance(about, Dispute) else views.Refund).model_validate(about)
