"""An operator's verdict on a review case. It goes through the same door as a provider's word."""

from sqlalchemy import select

from paykeel.domain.errors import Conflict, InvalidInput
from paykeel.domain.outcomes import Outcome, Result
from paykeel.domain.payments import FailureCode, PaymentStatus, Source, TransactionType
from paykeel.domain.progress import Progress
from paykeel.domain.review import CaseKind, CaseStatus, Ruling, Verdict
from paykeel.store import door
from paykeel.store.database import Unit
from paykeel.store.door import Book, open_book
from paykeel.store.progress import progress_of
from paykeel.store.tables.payments import Payment, ReviewCase, Transaction

_SUCCESS = {TransactionType.AUTHORIZE: Result.AUTHORIZED, TransactionType.VOID: Result.CANCELED}


async def resolve_case(unit: Unit, case_id: str, ruling: Ruling) -> ReviewCase:
    case = await unit.get(ReviewCase, case_id, merchant_id=None)
    async with open_book(unit, case.payment_id) as book:
        await _resolve(book, case, ruling)
    return case


async def resolve_for_workflow(unit: Unit, owner_id: str, ruling: Ruling) -> Progress:
    """Settles the case that this payment or refund is waiting for."""
    async with open_book(unit, owner_id) as book:
        waiting = [
            case
            for case in book.cases
            if book[case.transaction_id].owner_id == owner_id and _decides(book, case)
        ]
        if not waiting:
            raise Conflict("no_open_case", "Nothing here is waiting for a verdict.")
        await _resolve(book, waiting[-1], ruling)
    return progress_of(book, owner_id)


def _decides(book: Book, case: ReviewCase) -> bool:
    """Whether an outcome hangs on the case. The rest only ask for attention, and are dismissed."""
    if case.status is not CaseStatus.OPEN:
        return False
    if case.kind is CaseKind.UNKNOWN_OUTCOME:
        return True
    is_mismatch = case.kind in (CaseKind.AMOUNT_MISMATCH, CaseKind.CURRENCY_MISMATCH)
    is_held = book.payment.status is PaymentStatus.MANUAL_REVIEW and book.leading is None
    return is_mismatch and is_held and book[case.transaction_id].type.takes_money


async def _resolve(book: Book, case: ReviewCase, ruling: Ruling) -> None:
    transaction = book[case.transaction_id]
    if case.status is not CaseStatus.OPEN:
        raise Conflict("case_resolved", f"The case is already resolved, as {case.verdict}.", field="status")
    decides = _decides(book, case)
    if decides == (ruling.verdict is Verdict.DISMISSED):
        allowed = "succeeded or failed, since an outcome hangs on it" if decides else "dismissed"
        raise InvalidInput("verdict_not_allowed", f"This case can only be {allowed}.", field="verdict")
    if decides and transaction.is_pending and transaction.type.opens_payment and book.open_capture_or_void:
        raise Conflict("outcome_pending", "The payment is being canceled. Settle that first.", field="status")
    if ruling.provider_reference:
        await _check_reference(book, transaction, ruling.provider_reference)

    book.close_cases(transaction, case.kind, ruling.verdict, ruling.reason)
    if not decides:
        return
    if not transaction.is_pending and ruling.verdict is Verdict.SUCCEEDED:
        book.finalize(PaymentStatus.SUCCEEDED)
    elif not transaction.is_pending:
        book.finalize(PaymentStatus.FAILED, FailureCode.OPERATOR_VERDICT)
    elif ruling.verdict is Verdict.SUCCEEDED:
        reference = transaction.provider_reference or ruling.provider_reference
        success = Outcome(_SUCCESS.get(transaction.type, Result.SUCCEEDED), reference=reference)
        door.apply_to(book, transaction, success, Source.OPERATOR)
    else:
        failure = Outcome(Result.REJECTED, failure_code=FailureCode.OPERATOR_VERDICT)
        door.apply_to(book, transaction, failure, Source.OPERATOR)


async def _check_reference(book: Book, transaction: Transaction, reference: str) -> None:
    """A mistyped reference would aim later refunds at somebody else's payment."""
    if transaction.provider_reference == reference:
        return
    on_this_account = select(Transaction).filter_by(
        merchant_id=transaction.merchant_id, provider_reference=reference
    )
    on_this_account = on_this_account.join(Payment, Payment.id == Transaction.payment_id)
    taken = await book.unit.all(
        on_this_account.where(Payment.connector_account_id == book.account.id).limit(1)
    )
    if transaction.provider_reference or taken:
        message = (
            "This is not the transaction's reference: it has another, or another transaction has this one."
        )
        raise Conflict("provider_reference_conflict", message, field="provider_reference")
