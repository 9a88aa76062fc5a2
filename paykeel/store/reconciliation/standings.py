"""What our books say of a provider's payment or refund, in the provider's terms."""

from paykeel.domain.outcomes import Outcome, Report, Result, Subject
from paykeel.domain.payments import PaymentStatus, Source, TransactionType
from paykeel.domain.reconciliation import Standing
from paykeel.domain.review import CaseKind, Verdict
from paykeel.store.door import Book
from paykeel.store.door.dispute_news import differs, known_dispute
from paykeel.store.door.refund_news import known_refund
from paykeel.store.door.refund_totals import unbooked
from paykeel.store.tables.payments import Transaction

DISAGREEMENTS = (CaseKind.BOOKS_DIFFER, CaseKind.MISSING_THERE)

_DECIDED = (Result.SUCCEEDED, Result.AUTHORIZED, Result.DECLINED, Result.CANCELED, Result.REVERSED)


def counterpart(book: Book, report: Report, account_id: str) -> Transaction | None:
    """The refund, or the payment's root, that stands for what the provider reports."""
    if report.subject is Subject.REFUND:
        return known_refund(book, report, account_id)
    roots = [root for root in book.roots if root.connector_account_id == account_id]
    same = (root for root in roots if root.provider_reference == report.outcome.reference)
    unnamed = (root for root in roots if root.verified_reference is None)
    return next(same, None) or next(unnamed, None)


def standing_of(book: Book, transaction: Transaction, currency: str | None) -> Standing:
    """Of money in several currencies, that in `currency` is told first."""
    amount, own_currency = transaction.amount, transaction.currency
    if transaction.is_pending:
        return Standing(Result.PENDING, amount, own_currency)
    if transaction.type is TransactionType.REFUND:
        return Standing(Result.SUCCEEDED if transaction.stands else Result.DECLINED, amount, own_currency)
    if money := [each for each in book.money(transaction) if each.stands]:
        told = currency if any(each.currency == currency for each in money) else money[0].currency
        return Standing(Result.SUCCEEDED, sum(each.amount for each in money if each.currency == told), told)
    if book.money(transaction):
        return Standing(Result.REVERSED, amount, own_currency)
    if hold := book.hold(transaction):
        voids = book.group(transaction, TransactionType.VOID)
        is_released = any(void.stands and void.created_at > hold.created_at for void in voids)
        return Standing(Result.CANCELED if is_released else Result.AUTHORIZED, hold.amount, hold.currency)
    was_canceled = book.payment.status is PaymentStatus.CANCELED
    return Standing(Result.CANCELED if was_canceled else Result.DECLINED, amount, own_currency)


def group_of(book: Book, transaction: Transaction) -> list[Transaction]:
    """The transactions whose change would change its standing."""
    if transaction.type is TransactionType.REFUND:
        return [transaction]
    return book.group(transaction, *(kind for kind in TransactionType if kind is not TransactionType.REFUND))


def needs_the_door(book: Book, transaction: Transaction | None, report: Report) -> bool:
    theirs = Standing.of(report.outcome)
    if transaction is None:
        return theirs.has_money or book.opening is None or report.subject is Subject.REFUND
    ours = standing_of(book, transaction, theirs.currency)
    # A webhook can have booked a forgotten refund under a new id, and its request must be remembered too.
    is_forgotten = report.transaction_id is not None and book.find(report.transaction_id) is None
    return (
        not ours.agrees_with(theirs)
        or is_forgotten
        or _has_news_of_dispute(book, transaction, report.outcome)
        or unbooked(book, transaction, report.outcome) > 0
        or (transaction.is_pending and theirs.result in _DECIDED)
        or (transaction.verified_reference is None and theirs.result.is_about_money)
        or any(each.stands and each.settled_by is Source.OPERATOR for each in group_of(book, transaction))
        or bool(book.open_cases(transaction, *DISAGREEMENTS))
    )


def _has_news_of_dispute(book: Book, root: Transaction, outcome: Outcome) -> bool:
    if outcome.dispute is None:
        return False
    known = known_dispute(book, root.connector_account_id, outcome.dispute)
    return known is None or differs(known, outcome.dispute)


def close_if_agreed(book: Book, transaction: Transaction, outcome: Outcome) -> bool:
    agreed = standing_of(book, transaction, outcome.currency).agrees_with(Standing.of(outcome))
    for kind in DISAGREEMENTS if agreed else ():
        book.close_cases(transaction, kind, Verdict.DISMISSED, "books_agree")
    return agreed
