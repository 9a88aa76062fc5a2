"""Closing the book: totals, status and due time follow from the transactions, and events from those."""

from sqlalchemy import inspect

from paykeel.domain.events import EventType
from paykeel.domain.payments import PaymentStatus, Stage, TransactionType
from paykeel.runtime.clock import after, now
from paykeel.store import views
from paykeel.store.door.book import Book, total
from paykeel.store.door.counting import count_on_commit
from paykeel.store.door.dispute_closing import settle_disputes
from paykeel.store.door.failover import fail_over_or_end
from paykeel.store.door.follow_ups import follow_up
from paykeel.store.door.fulfillment import fulfill, try_saving_method
from paykeel.store.door.purchases import offer_money
from paykeel.store.inbound.unmatched import retry_events_awaiting
from paykeel.store.outbox.publishing import Announcement, publish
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


async def close_book(book: Book) -> None:
    await fail_over_or_end(book)
    settle_disputes(book)
    pays = await offer_money(book)
    follow_up(book)
    await _retry_unmatched_events(book)
    _add_up(book)
    _set_status(book)
    _tell_workflows(book)
    fault = await try_saving_method(book)
    await publish(book.unit, book.payment.merchant_id, _announcements(book))
    await fulfill(book, pays=pays, fault=fault)
    count_on_commit(book)


async def _retry_unmatched_events(book: Book) -> None:
    """Events can be waiting for a reference that a lost reply kept from us."""
    opening = book.opening
    reference = opening and opening.provider_reference
    if opening and reference and book.payment.provider_reference is None and book.was_in_doubt:
        await retry_events_awaiting(book.unit, book.account.id, reference)


def _add_up(book: Book) -> None:
    payment, opening = book.payment, book.opening
    money = [each for root in book.roots for each in book.money(root) if each.currency == payment.currency]
    refunds = [each for each in book.transactions if each.type is TransactionType.REFUND]
    refunded = total(refunds, payment.currency)
    if refunded > payment.amount_refunded:
        payment.refunded_at = now()
    payment.amount_refunded = refunded
    payment.amount_captured = sum(each.amount for each in money)
    lost = sum(book.lost(root, payment.currency) for root in book.roots)
    payment.amount_reversed = payment.amount_captured - total(money, payment.currency) + lost
    undecided = (each for each in book.disputes if not each.status.is_closed)
    payment.amount_disputed = sum(each.amount for each in undecided if each.currency == payment.currency)
    payment.amount_refundable = sum(book.refundable(root) for root in book.roots)
    for each in book.transactions:
        each.customer_id, each.payment_method_id = payment.customer_id, payment.payment_method_id
    if opening:
        # A restored database had forgotten that it was confirmed.
        payment.deleted_at = None
        payment.provider_reference = opening.provider_reference
        payment.provider_charge_reference = opening.charge_reference
        payment.amount_authorized = total([opening], payment.currency) if book.hold(opening) is opening else 0


def _set_status(book: Book) -> None:
    payment, leading = book.payment, book.leading
    if not payment.status.is_final:
        payment.status = _open_status(book)
    if payment.status.is_final or (leading and leading.type.opens_payment):
        payment.deadline_at = None

    if (watched := book.watched) and book.money(watched):
        watched.due_at = watched.deadline_at = None
    if awaited := leading or book.watched:
        payment.due_at = awaited.due_at
    elif payment.status is PaymentStatus.MANUAL_REVIEW:
        payment.due_at = after(book.unit.settings.slow_look_up_schedule[-1])
    else:
        payment.due_at = payment.deadline_at


def _open_status(book: Book) -> PaymentStatus:
    if leading := book.leading:
        if leading.escalated_at:
            return PaymentStatus.MANUAL_REVIEW
        return (
            PaymentStatus.REQUIRES_ACTION
            if leading.stage is Stage.AWAITING_BUYER
            else PaymentStatus.PROCESSING
        )
    if book.opening is None:
        return PaymentStatus.CREATED
    # Money was taken, yet the payment has not succeeded: it was not the money asked for.
    return PaymentStatus.MANUAL_REVIEW if book.money(book.opening) else PaymentStatus.AUTHORIZED


def _tell_workflows(book: Book) -> None:
    """Whatever is open gets a workflow. One that has nothing left to do is told, if it is still there."""
    unit, payment = book.unit, book.payment
    moved = {each.owner_id: each for each in book.transactions if _has_moved(each)}
    if moved.pop(payment.id, None) or payment.status is not book.status_on_opening:
        if payment.due_at:
            unit.start_after_commit(payment_work(payment, book.leading))
        else:
            unit.to_wake.add(payment.id)
    for refund in moved.values():
        if refund.is_pending:
            unit.start_after_commit(refund_work(payment, refund))
        elif inspect(refund).persistent:
            unit.to_wake.add(refund.refund_id)


def _has_moved(transaction: Transaction) -> bool:
    columns = inspect(transaction).attrs
    return columns.due_at.history.has_changes() or columns.stage.history.has_changes()


def _announcements(book: Book) -> list[Announcement]:
    payment, events = book.payment, book.announcements
    # Going back to where it was, after a refused capture or cancel, has an event of its own.
    went_back = any(
        event in (EventType.PAYMENT_CAPTURE_FAILED, EventType.PAYMENT_CANCEL_FAILED) for event, _ in events
    )
    changed = payment.status is not book.status_on_opening and (payment.status.is_final or not went_back)
    if changed and payment.status in _STATUS_EVENTS:
        events = [(_STATUS_EVENTS[payment.status], None), *events]

    announcements = []
    for event, about in events:
        subject = about or payment
        subject.last_event_sequence = max(subject.last_event_sequence + 1, book.least_sequence)
        data = _view(book, about)
        announcements.append(Announcement(event, data.id, subject.last_event_sequence, data, payment.id))
    return announcements


def _view(book: Book, about: Transaction | Dispute | None) -> views.Payment | views.Refund | views.Dispute:
    if about is None:
        return views.Payment.of(book.payment, book.unit.keys)
    return (views.Dispute if isinstance(about, Dispute) else views.Refund).model_validate(about)
