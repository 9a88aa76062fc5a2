"""What the book's present state calls for, however it came about. Each rule acts once."""

from paykeel.domain.merchants import LateMoneyPolicy
from paykeel.domain.payments import Reason, TransactionType
from paykeel.domain.review import CaseKind, Verdict
from paykeel.store.door.book import Book
from paykeel.store.tables.payments import Transaction

_UNWANTED_MONEY = {Reason.LATE_MONEY: CaseKind.LATE_MONEY, Reason.DUPLICATE: CaseKind.DUPLICATE_CHARGE}


def follow_up(book: Book) -> None:
    for root in book.roots:
        _release_unwanted_hold(book, root)
        for money in book.money(root):
            if money.reason in _UNWANTED_MONEY and money.observed:
                _deal_with_unwanted_money(book, root, money)
        _flag_over_refund(book, root)


def _release_unwanted_hold(book: Book, root: Transaction) -> None:
    hold = book.hold(root)
    if hold is None or book.money(root) or book.open_capture_or_void:
        return
    is_final = book.payment.status.is_final
    voids_since = [
        void for void in book.group(root, TransactionType.VOID) if void.created_at > hold.created_at
    ]
    if hold.observed and is_final and not voids_since:
        book.start(TransactionType.VOID, hold.amount, Reason.LATE_AUTHORIZATION, root)
    elif not hold.observed and not is_final and hold.currency != book.payment.currency:
        book.start(TransactionType.VOID, hold.amount, Reason.CURRENCY_MISMATCH, root)


def _deal_with_unwanted_money(book: Book, root: Transaction, money: Transaction) -> None:
    kind = _UNWANTED_MONEY[money.reason]
    if book.kept(root, money.currency) <= 0:
        book.close_cases(money, kind, Verdict.DISMISSED, "money_returned")
        return
    if any(
        case.transaction_id == money.id and case.kind is kind and not _closed_as_returned(case.reason)
        for case in book.cases
    ):
        return
    ours = [
        refund for refund in book.group(root, TransactionType.REFUND) if refund.reason is Reason.LATE_MONEY
    ]
    if any(refund.is_pending for refund in ours):
        return
    if not ours and _refunds_late_money(book, root, money):
        book.start(TransactionType.REFUND, book.refundable(root), Reason.LATE_MONEY, root)
    else:
        book.open_case(kind, money, payment_status=book.payment.status)


def _closed_as_returned(reason: str | None) -> bool:
    """If that refund fails later, the money is back, and so is its case."""
    return reason == "money_returned"


def _refunds_late_money(book: Book, root: Transaction, money: Transaction) -> bool:
    return (
        money.reason is Reason.LATE_MONEY
        and book.merchant.late_money is LateMoneyPolicy.REFUND
        and TransactionType.REFUND in book.provider.connector.capabilities.operations
        and root.provider_reference is not None
        and book.refundable(root) > 0
    )


def _flag_over_refund(book: Book, root: Transaction) -> None:
    kept = book.kept(root, book.payment.currency)
    if kept >= 0:
        book.close_cases(root, CaseKind.OVER_REFUND, Verdict.DISMISSED, "books_balanced")
        return
    seen = (
        case for case in book.cases if case.transaction_id == root.id and case.kind is CaseKind.OVER_REFUND
    )
    if not any(case.evidence["excess"] >= -kept and case.reason != "books_balanced" for case in seen):
        book.open_case(CaseKind.OVER_REFUND, root, excess=-kept)
