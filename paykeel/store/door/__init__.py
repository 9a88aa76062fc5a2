"""The one door. Whoever learns something about a payment (a reply, a webhook, a look-up, reconciliation,
an operator) opens its book, which takes the payment's row lock, and passes the news to `apply`.

Applying is idempotent, and the order of news does not change the money booked.
"""

from collections.abc import AsyncIterator, Collection
from contextlib import asynccontextmanager

from sqlalchemy import bindparam, func, select

from paykeel.domain.errors import NotFound, TryLater
from paykeel.domain.ids import IdKind
from paykeel.domain.outcomes import Outcome, Report, Result, Subject
from paykeel.domain.payments import FailureCode, Source, TransactionType
from paykeel.store.database import Unit
from paykeel.store.door import payment_news, refund_news, refusals
from paykeel.store.door.book import Book
from paykeel.store.door.closing import close_book
from paykeel.store.tables.merchants import ConnectorAccount, Merchant
from paykeel.store.tables.payments import Payment, ReviewCase, Transaction

__all__ = ["Book", "apply", "apply_to", "new_book", "open_book", "read_books"]

_OWNERS = select(ConnectorAccount, Merchant, func.is_restoring(), func.least_event_sequence()).join(
    Merchant, Merchant.id == ConnectorAccount.merchant_id
)
_CASES = select(ReviewCase).where(ReviewCase.transaction_id.is_not(None)).order_by(ReviewCase.id)
# Built once, since every step of every payment runs them. What was read before the lock may be out of date.
_LOCKED_PAYMENT = (
    _OWNERS.add_columns(Payment)
    .join(Payment, Payment.connector_account_id == ConnectorAccount.id)
    .where(Payment.id == bindparam("id"))
    .where(
        Payment.merchant_id
        == func.coalesce(bindparam("owner", type_=Payment.merchant_id.type), Payment.merchant_id)
    )
    .with_for_update(key_share=True, of=Payment)
    .execution_options(populate_existing=True)
)
_TRANSACTIONS_OF = (
    select(Transaction)
    .where(Transaction.payment_id == bindparam("id"))
    .order_by(Transaction.id)
    .execution_options(populate_existing=True)
)
_CASES_OF = _CASES.where(ReviewCase.payment_id == bindparam("id")).execution_options(populate_existing=True)


@asynccontextmanager
async def open_book(
    unit: Unit,
    owner_id: str,
    *,
    merchant_id: str | None = None,
    field: str | None = None,
    is_command: bool = False,
) -> AsyncIterator[Book]:
    """Locks the book of a payment, or of a refund's payment. On leaving, the totals, status, events and
    outbox entries are worked out, to be committed with whatever else changed."""
    # What follows reloads rows, which would drop any change to them that is not yet written.
    await unit.session.flush()
    payment_id = owner_id
    if merchant_id is None and IdKind.REFUND.matches(owner_id):
        payment_id = (
            await unit.get(Transaction, IdKind.TRANSACTION.recast(owner_id), merchant_id=None)
        ).payment_id
    found = None
    if IdKind.PAYMENT.matches(payment_id):
        found = (
            await unit.session.execute(_LOCKED_PAYMENT, {"id": payment_id, "owner": merchant_id})
        ).first()
    if found is None:
        raise NotFound(Payment.noun, field=field)
    account, merchant, is_restoring, least_sequence, payment = found
    if is_command:
        _refuse_if(is_restoring)
    book = Book(
        unit,
        payment,
        account,
        merchant,
        transactions=list(await unit.session.scalars(_TRANSACTIONS_OF, {"id": payment.id})),
        cases=list(await unit.session.scalars(_CASES_OF, {"id": payment.id})),
        is_restoring=is_restoring,
        least_sequence=least_sequence,
    )
    yield book
    await close_book(book)


@asynccontextmanager
async def new_book(unit: Unit, payment: Payment) -> AsyncIterator[Book]:
    """As `open_book`, for a payment that nobody else can see yet."""
    account, merchant, is_restoring = await _owners(unit, payment.connector_account_id)
    _refuse_if(is_restoring)
    book = Book(unit, unit.add(payment), account, merchant, transactions=[], cases=[])
    yield book
    await close_book(book)


async def read_books(unit: Unit, account_id: str, payment_ids: Collection[str]) -> dict[str, Book]:
    """Many books at a glance, unlocked. They may be out of date, and must not be changed."""
    account, merchant, _ = await _owners(unit, account_id)
    payments = await unit.all(select(Payment).where(Payment.id.in_(payment_ids)))
    books = {each.id: Book(unit, each, account, merchant, transactions=[], cases=[]) for each in payments}
    transactions = select(Transaction).where(Transaction.payment_id.in_(books)).order_by(Transaction.id)
    for transaction in await unit.all(transactions):
        books[transaction.payment_id].transactions.append(transaction)
    for case in await unit.all(_CASES.where(ReviewCase.payment_id.in_(books))):
        books[case.payment_id or ""].cases.append(case)
    return books


async def _owners(unit: Unit, account_id: str) -> tuple[ConnectorAccount, Merchant, bool]:
    account, merchant, is_restoring, _ = (
        await unit.session.execute(_OWNERS.where(ConnectorAccount.id == account_id))
    ).one()
    return account, merchant, is_restoring


def _refuse_if(is_restoring: bool) -> None:
    if is_restoring:
        message = "Paykeel is checking a restored database against providers. Repeat under the same key."
        raise TryLater("restoring", message)


def apply(book: Book, report: Report, source: Source) -> None:
    """Books a fact about the provider's payment or refund. Stale news changes nothing."""
    if not report.outcome.result.is_about_money:
        return
    if report.subject is Subject.REFUND:
        refund_news.apply(book, report, source)
    elif report.subject is Subject.PAYMENT:
        payment_news.apply(book, report.outcome, source)


def apply_to(book: Book, transaction: Transaction, outcome: Outcome, source: Source) -> None:
    """As `apply`, for an answer about one transaction. `rejected` must mean that it cannot have happened."""
    if outcome.result is Result.REJECTED:
        refusals.refuse(book, transaction, outcome.failure_code or FailureCode.PROVIDER_REJECTED, source)
        return
    subject = Subject.REFUND if transaction.type is TransactionType.REFUND else Subject.PAYMENT
    apply(
        book, Report(subject, outcome, transaction.id, book.root_of(transaction).provider_reference), source
    )
