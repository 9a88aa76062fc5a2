"""The record of each provider call, and the operation that a connector is given for it."""

from sqlalchemy import select

from paykeel.connectors.gateway import Call
from paykeel.connectors.line import ProviderRequest
from paykeel.domain.outcomes import Operation, Result
from paykeel.domain.payments import AttemptKind, AttemptStatus, TransactionType
from paykeel.store.door import Book
from paykeel.store.tables.payments import Attempt, Transaction

_STATUSES = {
    Result.DECLINED: AttemptStatus.FAILED,
    Result.REJECTED: AttemptStatus.FAILED,
    Result.NOT_SENT: AttemptStatus.FAILED,
    Result.UNKNOWN: AttemptStatus.UNKNOWN,
}


def operation_of(book: Book, transaction: Transaction, attempt: int) -> Operation:
    payment, keys = book.payment, book.unit.keys
    return Operation(
        type=transaction.type,
        transaction_id=transaction.id,
        payment_id=payment.id,
        amount=transaction.amount,
        currency=transaction.currency,
        method_type=payment.method_type,
        token=keys.open(payment.sealed_token) if payment.sealed_token else None,
        return_url=keys.open(payment.sealed_return_url) if payment.sealed_return_url else None,
        payment_reference=book.root_of(transaction).provider_reference,
        refund_reference=transaction.provider_reference
        if transaction.type is TransactionType.REFUND
        else None,
        prepared=dict(transaction.prepared),
        attempt=attempt,
    )


def begin(
    book: Book, transaction: Transaction, kind: AttemptKind, request: ProviderRequest | None
) -> Attempt:
    attempt = Attempt(
        merchant_id=transaction.merchant_id,
        transaction_id=transaction.id,
        kind=kind,
        status=AttemptStatus.STARTED,
        provider_key=request and request.key,
        request_line=request and f"{request.method} {request.path.partition('?')[0]}",
    )
    book.payment.latest_attempt_id = attempt.id
    return book.unit.add(attempt)


def finish(book: Book, attempt: Attempt, call: Call) -> None:
    outcome = call.outcome
    attempt.status = _STATUSES.get(outcome.result, AttemptStatus.SUCCEEDED)
    attempt.result, attempt.error = outcome.result, outcome.fault or outcome.failure_code
    attempt.http_status, attempt.request_id = call.http_status, call.request_id and call.request_id[:255]
    attempt.reply, attempt.finished_at = outcome.snapshot, call.finished_at
    if outcome.result is Result.SUCCEEDED and book[attempt.transaction_id].type.takes_money:
        book.payment.succeeded_attempt_id = book.payment.succeeded_attempt_id or attempt.id


def record(book: Book, transaction: Transaction, kind: AttemptKind, call: Call) -> None:
    """For a call that moves no money, and so needed no claim."""
    attempt = begin(book, transaction, kind, call.request)
    attempt.created_at = call.started_at
    finish(book, attempt, call)


async def sends_of(book: Book, transaction: Transaction) -> list[Attempt]:
    sends = select(Attempt).filter_by(transaction_id=transaction.id, kind=AttemptKind.SEND)
    return await book.unit.all(sends.order_by(Attempt.number))
