"""Closing the book: totals, status and due time follow from the transactions, and events from those."""

from sqlalchemy import inspect

from paykeel.domain.events import EventType
from paykeel.domain.payments import PaymentStatus, Stage, TransactionType
from paykeel.runtime.clock import after, now
from paykeel.store import views
from paykeel.store.door.book import PaymentAggregate, total
from paykeel.store.door.counting import count_on_commit
from paykeel.store.door.dispute_closing import derive_disputes
from paykeel.store.door.failover import fail_over_or_fail
from paykeel.store.door.follow_ups import run_follow_ups
from paykeel.store.door.fulfillment import fulfill, try_saving_method
from paykeel.store.door.purchases import offer_money
from paykeel.store.inbound.unmatched import retry_events_awaiting
from paykeel.store.outbox.publishing import PendingEvent, publish
from paykeel.store.tables.disputes import Dispute
from paykeel.store.tables.payments import Transaction
from paykeel.store.work import payment_work, refund_work

_STATUS_EVENTS = {
    PaymentStatus.REQUIRES_ACTION: EventType.PAYMENT_REQUIRES_ACTION,
    PaymentStatus.AUTHORIZED: EventType.PAYMENT_AUTHORIZED,
    PaymentStatus.MANUAL_REVIEW: EventType.PAYMENT_MANUAL_REVIEW,
    PaymentStatus.SUCCEEDED: EventType.PAYMENT_SUCCEEDED,
    PaymentStatus.FAILED: EventType.PAYMENT_FAILED,
    PaymentStatus.CANCELED: EventType.PAYMENT_CANCELED,
}


async def write_changes(aggregate: PaymentAggregate) -> None:
    await fail_over_or_fail(aggregate)
    derive_disputes(aggregate)
    pays = await offer_money(aggregate)
    run_follow_ups(aggregate)
    await _retry_unmatched_events(aggregate)
    _add_up(aggregate)
    _set_status(aggregate)
    _notify_workflows(aggregate)
    fault = await try_saving_method(aggregate)
    await publish(aggregate.unit, aggregate.payment.merchant_id, _pending_events(aggregate))
    await fulfill(aggregate, pays=pays, fault=fault)
    count_on_commit(aggregate)


async def _retry_unmatched_events(aggregate: PaymentAggregate) -> None:
    """Events can be waiting for a reference that a lost reply kept from us."""
    primary = aggregate.primary
    reference = primary and primary.provider_reference
    if primary and reference and aggregate.payment.provider_reference is None and aggregate.was_in_doubt:
        await retry_events_awaiting(aggregate.unit, aggregate.account.id, reference)


def _add_up(aggregate: PaymentAggregate) -> None:
    payment, primary = aggregate.payment, aggregate.primary
    money = [
        each
        for root in aggregate.roots
        for each in aggregate.money(root)
        if each.currency == payment.currency
    ]
    refunds = [each for each in aggregate.transactions if each.type is TransactionType.REFUND]
    refunded = total(refunds, payment.currency)
    if refunded > payment.amount_refunded:
        payment.refunded_at = now()
    payment.amount_refunded = refunded
    payment.amount_captured = sum(each.amount for each in money)
    lost = sum(aggregate.lost(root, payment.currency) for root in aggregate.roots)
    payment.amount_reversed = payment.amount_captured - total(money, payment.currency) + lost
    undecided = (each for each in aggregate.disputes if not each.status.is_closed)
    payment.amount_disputed = sum(each.amount for each in undecided if each.currency == payment.currency)
    payment.amount_refundable = sum(aggregate.refundable(root) for root in aggregate.roots)
    for each in aggregate.transactions:
        each.customer_id, each.payment_method_id = payment.customer_id, payment.payment_method_id
    if primary:
        # A restored database had forgotten that it was confirmed.
        payment.deleted_at = None
        payment.provider_reference = primary.provider_reference
        payment.provider_charge_reference = primary.charge_reference
        payment.amount_authorized = (
            total([primary], payment.currency) if aggregate.hold(primary) is primary else 0
        )


def _set_status(aggregate: PaymentAggregate) -> None:
    payment, active_transaction = aggregate.payment, aggregate.active_transaction
    if not payment.status.is_final:
        payment.status = _open_status(aggregate)
    if payment.status.is_final or (active_transaction and active_transaction.type.opens_payment):
        payment.deadline_at = None

    if (watched := aggregate.watched) and aggregate.money(watched):
        watched.due_at = watched.deadline_at = None
    if awaited := active_transaction or aggregate.watched:
        payment.due_at = awaited.due_at
    elif payment.status is PaymentStatus.MANUAL_REVIEW:
        payment.due_at = after(aggregate.unit.settings.slow_look_up_schedule[-1])
    else:
        payment.due_at = payment.deadline_at


def _open_status(aggregate: PaymentAggregate) -> PaymentStatus:
    if active_transaction := aggregate.active_transaction:
        if active_transaction.escalated_at:
            return PaymentStatus.MANUAL_REVIEW
        return (
            PaymentStatus.REQUIRES_ACTION
            if active_transaction.stage is Stage.AWAITING_BUYER
            else PaymentStatus.PROCESSING
        )
    if aggregate.primary is None:
        return PaymentStatus.CREATED
    # Money was taken, yet the payment has not succeeded: it was not the money asked for.
    return PaymentStatus.MANUAL_REVIEW if aggregate.money(aggregate.primary) else PaymentStatus.AUTHORIZED


def _notify_workflows(aggregate: PaymentAggregate) -> None:
    """Whatever is open gets a workflow. One that has nothing left to do is told, if it is still there."""
    unit, payment = aggregate.unit, aggregate.payment
    moved = {each.owner_id: each for each in aggregate.transactions if _has_changed_stage_or_due_time(each)}
    if moved.pop(payment.id, None) or payment.status is not aggregate.status_before:
        if payment.due_at:
            unit.start_after_commit(payment_work(payment, aggregate.active_transaction))
        else:
            unit.to_wake.add(payment.id)
    for refund in moved.values():
        if refund.is_pending:
            unit.start_after_commit(refund_work(payment, refund))
        elif inspect(refund).persistent:
            unit.to_wake.add(refund.refund_id)


def _has_changed_stage_or_due_time(transaction: Transaction) -> bool:
    columns = inspect(transaction).attrs
    return columns.due_at.history.has_changes() or columns.stage.history.has_changes()


def _pending_events(aggregate: PaymentAggregate) -> list[PendingEvent]:
    payment, events = aggregate.payment, aggregate.pending_events
    # Going back to where it was, after a refused capture or cancel, has an event of its own.
    went_back = any(
        event in (EventType.PAYMENT_CAPTURE_FAILED, EventType.PAYMENT_CANCEL_FAILED) for event, _ in events
    )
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
    aggregate: PaymentAggregate, about: Transaction | Dispute | None
) -> views.Payment | views.Refund | views.Dispute:
    if about is None:
        return views.Payment.of(aggregate.payment, aggregate.unit.keys)
    return (views.Dispute if isinstance(about, Dispute) else views.Refund).model_validate(about)
