"""What operators do with a review case. A verdict goes through the same door as a provider's word."""

from datetime import datetime

from sqlalchemy import select

from paykeel.domain.errors import Conflict, InvalidInput
from paykeel.domain.events import EventType
from paykeel.domain.outcomes import Outcome, Result
from paykeel.domain.payments import FailureCode, PaymentStatus, Source, TransactionType
from paykeel.domain.progress import Progress
from paykeel.domain.review import CaseKind, CaseStatus, Ruling, Verdict
from paykeel.store import door
from paykeel.store.database import Unit
from paykeel.store.door import Book, open_book
from paykeel.store.mirroring import subscribing
from paykeel.store.progress import progress_of
from paykeel.store.refunds import start_refund
from paykeel.store.tables.payments import ReviewCase, Transaction

_SUCCESS = {TransactionType.AUTHORIZE: Result.AUTHORIZED, TransactionType.VOID: Result.CANCELED}
_MISMATCHES = (CaseKind.AMOUNT_MISMATCH, CaseKind.CURRENCY_MISMATCH)
REFUNDABLE = (CaseKind.LATE_MONEY, CaseKind.DUPLICATE_CHARGE, CaseKind.AMOUNT_MISMATCH)


async def resolve_case(unit: Unit, case_id: str, ruling: Ruling) -> ReviewCase:
    case = await unit.get(ReviewCase, case_id, merchant_id=None)
    if case.payment_id and case.transaction_id:
        async with open_book(unit, case.payment_id) as book:
            await _resolve(book, case, ruling)
        return case
    decides = case.kind is CaseKind.UNKNOWN_SUBSCRIPTION
    if decides:
        # The subscription's lock comes first. A verdict that is refused below takes this back.
        await subscribing.give_up(unit, case.evidence["subscription_id"])
    case = await unit.get(ReviewCase, case_id, merchant_id=None, lock=True)
    _require_allowed(case, ruling.verdict, (Verdict.FAILED if decides else Verdict.DISMISSED,))
    case.resolve(ruling.verdict, ruling.reason, unit.actor.name)
    return case


async def resolve_for_workflow(unit: Unit, owner_id: str, ruling: Ruling, sent_at: datetime) -> Progress:
    """Settles the case that this payment or refund was waiting for when the verdict was sent. So if the
    verdict opens another case and this runs again, that one is left alone."""
    async with open_book(unit, owner_id) as book:
        own = (case for case in book.cases if book[case.transaction_id].owner_id == owner_id)
        waiting = [case for case in own if _decides(book, case) and case.created_at <= sent_at]
        if not waiting:
            raise Conflict("no_open_case", "Nothing here is waiting for a verdict.")
        await _resolve(book, waiting[-1], ruling)
    return progress_of(book, owner_id)


async def refund_case(unit: Unit, case_id: str, amount: int | None, reason: str) -> ReviewCase:
    """Sends the money in question back. The case closes when the refund has succeeded, and not before."""
    case = await unit.get(ReviewCase, case_id, merchant_id=None)
    if case.payment_id is None or case.kind not in REFUNDABLE:
        kinds = ", ".join(REFUNDABLE)
        raise InvalidInput(
            "not_supported", f"Only these kinds of case can be refunded: {kinds}.", field="kind"
        )
    async with open_book(unit, case.payment_id, is_command=True) as book:
        require_open(case)
        money = book[case.transaction_id]
        if money.type is TransactionType.REFUND or not book.money(book.root_of(money)):
            raise InvalidInput("not_supported", "This case is not about money that was taken.", field="kind")
        if case.refund_id and book[case.refund_id].is_pending:
            raise Conflict("outcome_pending", "This case's refund is under way. Wait for it.", field="status")
        refund = start_refund(book, [book.root_of(money)], amount)
        case.refund_id = refund.id
        unit.audit(
            "review_case.refunded", case.merchant_id, case.id, refund_id=refund.refund_id, reason=reason
        )
    return case


def require_open(case: ReviewCase) -> None:
    if case.status is not CaseStatus.OPEN:
        raise Conflict("case_resolved", f"The case is already resolved, as {case.verdict}.", field="status")


def _decides(book: Book, case: ReviewCase) -> bool:
    """Whether an outcome hangs on the case. The rest only ask for attention."""
    if case.status is not CaseStatus.OPEN:
        return False
    if case.kind is CaseKind.UNKNOWN_OUTCOME:
        return True
    is_held = book.payment.status is PaymentStatus.MANUAL_REVIEW and book.leading is None
    return case.kind in _MISMATCHES and is_held and book[case.transaction_id].type.takes_money


def _require_allowed(case: ReviewCase, verdict: Verdict, allowed: tuple[Verdict, ...]) -> None:
    require_open(case)
    if verdict not in allowed:
        message = f"The verdict on this case can only be {' or '.join(allowed)}."
        raise InvalidInput("verdict_not_allowed", message, field="verdict")


async def _resolve(book: Book, case: ReviewCase, ruling: Ruling) -> None:
    transaction, decides = book[case.transaction_id], _decides(book, case)
    if decides:
        _require_allowed(case, ruling.verdict, (Verdict.SUCCEEDED, Verdict.FAILED))
    elif case.kind in (CaseKind.MISSING_THERE, CaseKind.BOOKS_DIFFER):
        _require_allowed(case, ruling.verdict, (Verdict.FAILED, Verdict.DISMISSED))
    else:
        _require_allowed(case, ruling.verdict, (Verdict.DISMISSED,))
    if decides and transaction.is_pending and transaction.type.opens_payment and book.open_capture_or_void:
        raise Conflict("outcome_pending", "The payment is being canceled. Settle that first.", field="status")
    if ruling.provider_reference:
        await _check_reference(book, transaction, ruling.provider_reference)

    book.close_cases(transaction, case.kind, ruling.verdict, ruling.reason)
    if transaction.is_pending and decides:
        door.apply_to(book, transaction, _as_outcome(transaction, ruling), Source.OPERATOR)
    elif ruling.verdict is Verdict.SUCCEEDED:
        book.finalize(PaymentStatus.SUCCEEDED)
    elif ruling.verdict is Verdict.FAILED:
        if not decides:
            _write_off(book, transaction)
        if transaction.type is not TransactionType.REFUND and book.root_of(transaction) is book.opening:
            book.finalize(PaymentStatus.FAILED, FailureCode.OPERATOR_VERDICT)


def _as_outcome(transaction: Transaction, ruling: Ruling) -> Outcome:
    if ruling.verdict is Verdict.FAILED:
        return Outcome(Result.REJECTED, failure_code=FailureCode.OPERATOR_VERDICT)
    reference = transaction.provider_reference or ruling.provider_reference
    return Outcome(_SUCCESS.get(transaction.type, Result.SUCCEEDED), reference=reference)


def _write_off(book: Book, transaction: Transaction) -> None:
    """The money that we booked never moved at the provider."""
    is_refund = transaction.type is TransactionType.REFUND
    for booked in [transaction] if is_refund else book.money(transaction):
        if booked.stands:
            book.reverse(booked, Source.OPERATOR)
            # As an operator's word, it gives way if the provider turns out to have it after all.
            booked.settled_by = Source.OPERATOR
            if is_refund:
                book.announce(EventType.REFUND_FAILED, booked)
            else:
                book.announce(EventType.PAYMENT_REVERSED)


async def _check_reference(book: Book, transaction: Transaction, reference: str) -> None:
    """A mistyped reference would aim later refunds at somebody else's payment."""
    if transaction.provider_reference == reference:
        return
    same = select(Transaction).filter_by(
        connector_account_id=transaction.connector_account_id, provider_reference=reference
    )
    taken = await book.unit.all(same.limit(1))
    if transaction.provider_reference or taken:
        message = (
            "This is not the transaction's reference: it has another, or another transaction has this one."
        )
        raise Conflict("provider_reference_conflict", message, field="provider_reference")
