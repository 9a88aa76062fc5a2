"""What follows from each dispute's present state: its status, its money, its events and its due time."""

from datetime import datetime, timedelta

from paykeel.domain.disputes import DisputeStatus
from paykeel.domain.events import EventType
from paykeel.domain.payments import Reason, Source, TransactionType
from paykeel.domain.review import CaseKind
from paykeel.runtime.clock import now
from paykeel.runtime.settings import Settings
from paykeel.store.door.book import Book
from paykeel.store.tables.disputes import Dispute
from paykeel.store.work import dispute_work


def settle_disputes(book: Book) -> None:
    for dispute in book.disputes:
        was, dispute.status = dispute.status, dispute.status_now
        if dispute.status is not was:
            dispute.closed_at = now() if dispute.status.is_closed else None
        if was.is_closed and not dispute.status.is_closed:
            # An appeal needs a response, even to one that the merchant has deleted.
            dispute.deleted_at = dispute.purged_at = None
        dispute.customer_id = book.payment.customer_id
        _book_money(book, dispute)
        _announce(book, dispute, was)
        times = (dispute.next_read_at, next_reminder(dispute, book.unit.settings))
        due_at = min(filter(None, times), default=None)
        if due_at != dispute.due_at or dispute.id not in book.disputes_on_opening:
            dispute.due_at = due_at
            book.unit.start_after_commit(dispute_work(book.payment, dispute))


def next_reminder(dispute: Dispute, settings: Settings) -> datetime | None:
    """Those that are overdue together make one."""
    deadline = dispute.respond_by
    if dispute.status is not DisputeStatus.NEW or deadline is None or deadline <= now():
        return None
    moments = (deadline - timedelta(seconds=lead) for lead in settings.dispute_reminders)
    return min(
        (each for each in moments if not dispute.reminded_at or each > dispute.reminded_at), default=None
    )


def _book_money(book: Book, dispute: Dispute) -> None:
    """A lost dispute has one reversal that stands, once the money that it takes back has been booked."""
    root, booked = book[dispute.transaction_id], book.find(dispute.reversal_id)
    is_lost = dispute.status.costs_the_money and dispute.amount > 0 and bool(book.money(root))
    if booked and not (is_lost and (booked.amount, booked.currency) == (dispute.amount, dispute.currency)):
        book.reverse(booked, Source.PAYKEEL, Reason.FUNDS_RESTORED)
        booked = dispute.reversal_id = None
    if is_lost and booked is None:
        booked = book.observe(
            TransactionType.REVERSAL, dispute.amount, dispute.currency, Reason.DISPUTE_LOST, root
        )
        book.complete(booked, Source.PAYKEEL)
        dispute.reversal_id = booked.id
        book.announce(EventType.PAYMENT_REVERSED)
        if dispute.currency != book.payment.currency:
            book.open_case(CaseKind.CURRENCY_MISMATCH, booked, asked_currency=book.payment.currency)


def _announce(book: Book, dispute: Dispute, was: DisputeStatus) -> None:
    before = book.disputes_on_opening.get(dispute.id)
    if before is None:
        book.announce(EventType.DISPUTE_CREATED, dispute)
    if dispute.status.is_closed and dispute.status is not was:
        book.announce(EventType.DISPUTE_CLOSED, dispute)
    elif before not in (None, dispute.as_told):
        book.announce(EventType.DISPUTE_UPDATED, dispute)
