"""Resolves review cases. A verdict goes through the same state machine as a provider's outcome."""

from datetime import datetime

from sqlalchemy import select

from paykeel.db.unit_of_work import UnitOfWork
from paykeel.domain.errors import Conflict, InvalidInput
from paykeel.domain.events import EventType
from paykeel.domain.outcomes import Outcome, Result
from paykeel.domain.payments import FailureCode, PaymentStatus, Source, TransactionType
from paykeel.domain.review import CaseKind, CaseStatus, Ruling, Verdict
from paykeel.payments.lock import lock_payment
from paykeel.payments.locked import LockedPayment
from paykeel.payments.payable import is_paid_by_verdict_alone
from paykeel.payments.refund import start_refund
from paykeel.payments.state.apply import apply_outcome
from paykeel.payments.tables import Payment, Transaction
from paykeel.provider_billing.subscribe import give_up
from paykeel.review.references import Reference, check_reference
from paykeel.review.tables import ReviewCase

_SUCCESS = {TransactionType.AUTHORIZE: Result.AUTHORIZED, TransactionType.VOID: Result.CANCELED}
_MISMATCHES = (CaseKind.AMOUNT_MISMATCH, CaseKind.CURRENCY_MISMATCH)
REFUNDABLE = (CaseKind.LATE_MONEY, CaseKind.DUPLICATE_CHARGE, CaseKind.AMOUNT_MISMATCH)


async def resolve_case(
    unit: UnitOfWork, case_id: str, ruling: Ruling, reference: Reference | None
) -> ReviewCase:
    """Apply an operator's verdict. `reference` is the result of `find_reference`."""
    case = await unit.get(ReviewCase, case_id)
    if case.payment_id and case.transaction_id:
        async with lock_payment(unit, case.payment_id) as aggregate:
            await _resolve(aggregate, case, ruling, reference)
        return case
    awaits_outcome = case.kind is CaseKind.UNKNOWN_SUBSCRIPTION
    if awaits_outcome:
        # Lock the subscription before the case. If the verdict is rejected below, this is rolled back.
        await give_up(unit, case.evidence["subscription_id"])
    case = await unit.get(ReviewCase, case_id, lock=True)
    _require_allowed(case, ruling.verdict, Verdict.FAILED if awaits_outcome else Verdict.DISMISSED)
    case.resolve(ruling.verdict, ruling.reason, unit.actor.name)
    return case


async def case_for_workflow(unit: UnitOfWork, owner_id: str, sent_at: datetime) -> ReviewCase:
    """Return the case that the payment or refund was waiting on when the verdict was sent.

    Later cases are ignored, so that a retried activity cannot resolve a case that this verdict opened.
    """
    async with lock_payment(unit, owner_id) as aggregate:
        own = (case for case in aggregate.cases if aggregate[case.transaction_id].owner_id == owner_id)
        waiting = [case for case in own if _awaits_outcome(aggregate, case) and case.created_at <= sent_at]
    if not waiting:
        raise Conflict("no_open_case", "Nothing here is waiting for a verdict.")
    return waiting[-1]


async def refund_case(unit: UnitOfWork, case_id: str, amount: int | None, reason: str) -> ReviewCase:
    """Refund the money that the case is about. The case closes only when the refund succeeds."""
    case = await unit.get(ReviewCase, case_id)
    if case.payment_id is None or case.kind not in REFUNDABLE:
        kinds = ", ".join(REFUNDABLE)
        message = f"Only these kinds of case can be refunded: {kinds}."
        raise InvalidInput("not_supported", message, field="kind")
    async with lock_payment(unit, case.payment_id, for_request=True, include_deleted=True) as aggregate:
        case.require_open()
        money = aggregate[case.transaction_id]
        if money.is_refund or not aggregate.money(aggregate.root_of(money)):
            raise InvalidInput("not_supported", "This case is not about money that was taken.", field="kind")
        if case.refund_id and aggregate[case.refund_id].is_pending:
            raise Conflict("outcome_pending", "This case's refund is under way. Wait for it.", field="status")
        if case.kind is CaseKind.DUPLICATE_CHARGE:
            await _require_two_charges(aggregate, case, aggregate.root_of(money))
        if case.kind is CaseKind.LATE_MONEY and await is_paid_by_verdict_alone(aggregate):
            raise _only_one_charge()
        refund = start_refund(aggregate, [aggregate.root_of(money)], amount)
        case.refund_id = refund.id
        unit.audit(
            "review_case.refunded", case.merchant_id, case.id, refund_id=refund.refund_id, reason=reason
        )
    return case


def _awaits_outcome(aggregate: LockedPayment, case: ReviewCase) -> bool:
    """Return whether the verdict on this case decides an outcome. Other cases only ask for attention."""
    if case.status is not CaseStatus.OPEN:
        return False
    if case.kind is CaseKind.UNKNOWN_OUTCOME:
        return True
    is_held = aggregate.is_held_for_review
    return case.kind in _MISMATCHES and is_held and aggregate[case.transaction_id].type.takes_money


def _require_allowed(case: ReviewCase, verdict: Verdict, *allowed: Verdict) -> None:
    case.require_open()
    if verdict not in allowed:
        message = f"The verdict on this case can only be {' or '.join(allowed)}."
        raise InvalidInput("verdict_not_allowed", message, field="verdict")


async def _resolve(
    aggregate: LockedPayment, case: ReviewCase, ruling: Ruling, reference: Reference | None
) -> None:
    transaction, awaits_outcome = aggregate[case.transaction_id], _awaits_outcome(aggregate, case)
    if case.kind is CaseKind.FULFILLMENT_FAILED and case.status is CaseStatus.OPEN:
        message = "This case closes when its retry succeeds. Fix the fault in the log, then recheck it."
        raise InvalidInput("verdict_not_allowed", message, field="verdict")
    if awaits_outcome:
        _require_allowed(case, ruling.verdict, Verdict.SUCCEEDED, Verdict.FAILED)
    elif case.kind in (CaseKind.MISSING_THERE, CaseKind.BOOKS_DIFFER):
        _require_allowed(case, ruling.verdict, Verdict.FAILED, Verdict.DISMISSED)
    else:
        _require_allowed(case, ruling.verdict, Verdict.DISMISSED)
    is_pending_root = transaction.is_pending and transaction.type.opens_payment
    if awaits_outcome and is_pending_root and aggregate.open_capture_or_void:
        message = "The payment is being canceled. Resolve that first."
        raise Conflict("outcome_pending", message, field="status")
    if reference:
        await check_reference(aggregate, transaction, reference, ruling.verdict)

    aggregate.close_cases(transaction, case.kind, ruling.verdict, ruling.reason)
    # A root that ended unpaid can have a case too. If it was paid after all, that is late money.
    was_paid = case.kind is CaseKind.UNKNOWN_OUTCOME and ruling.verdict is Verdict.SUCCEEDED
    if awaits_outcome and (transaction.is_pending or was_paid):
        _apply_verdict(aggregate, transaction, ruling.verdict, reference)
    elif ruling.verdict is Verdict.SUCCEEDED:
        aggregate.finalize(PaymentStatus.SUCCEEDED)
    elif ruling.verdict is Verdict.FAILED:
        if not awaits_outcome:
            _write_off(aggregate, transaction)
        if not transaction.is_refund and aggregate.root_of(transaction) is aggregate.primary:
            aggregate.finalize(PaymentStatus.FAILED, FailureCode.OPERATOR_VERDICT)


def _apply_verdict(
    aggregate: LockedPayment, transaction: Transaction, verdict: Verdict, reference: Reference | None
) -> None:
    if verdict is Verdict.FAILED:
        refused = Outcome(Result.REJECTED, failure_code=FailureCode.OPERATOR_VERDICT)
        apply_outcome(aggregate, transaction, refused, Source.OPERATOR)
        return
    typed = None if transaction.provider_reference else reference
    result = _SUCCESS.get(transaction.type, Result.SUCCEEDED)
    if typed and typed.record and typed.is_verified and typed.record.outcome.result is result:
        # The provider agrees, so apply its record, which also has the amount and any saved card.
        apply_outcome(aggregate, transaction, typed.record.outcome, Source.LOOK_UP)
        return
    # A capture or void uses its root's reference. Omit an unverified one, or it would become verified.
    owner = transaction if transaction.is_refund else aggregate.root_of(transaction)
    outcome = Outcome(result, reference=typed.value if typed else owner.verified_reference)
    apply_outcome(aggregate, transaction, outcome, Source.OPERATOR)
    if typed and not typed.is_verified:
        transaction.mark_reference_unverified()


def _write_off(aggregate: LockedPayment, transaction: Transaction) -> None:
    """Reverse money that we recorded but that never moved at the provider."""
    for recorded in [transaction] if transaction.is_refund else aggregate.money(transaction):
        if recorded.is_effective:
            aggregate.reverse(recorded, Source.OPERATOR)
            # Attribute it to the operator, so that a later report from the provider overrides it.
            recorded.settled_by = Source.OPERATOR
            if transaction.is_refund:
                aggregate.emit(EventType.REFUND_FAILED, recorded)
            else:
                aggregate.emit(EventType.PAYMENT_REVERSED)


async def _require_two_charges(aggregate: LockedPayment, case: ReviewCase, duplicate: Transaction) -> None:
    """Require the provider to have reported both charges. Otherwise the "duplicate" may be the very charge
    that an operator confirmed by hand."""
    others = [each for root in aggregate.roots if root is not duplicate for each in aggregate.money(root)]
    if invoice_id := case.evidence.get("invoice_id"):
        paying = select(Payment.id).where(
            Payment.invoice_id == invoice_id, Payment.id != aggregate.payment.id
        )
        others += await aggregate.unit.all(select(Transaction).where(Transaction.payment_id.in_(paying)))
    if not (_is_confirmed_by_provider(others) and _is_confirmed_by_provider(aggregate.money(duplicate))):
        raise _only_one_charge()


def _only_one_charge() -> Conflict:
    message = (
        "The provider has shown only one charge, so this refund could return the buyer's only payment. "
        "Reconcile the account first: that confirms the other charge, or reports it as missing."
    )
    return Conflict("duplicate_not_confirmed", message, field="kind")


def _is_confirmed_by_provider(transactions: list[Transaction]) -> bool:
    """Return whether the provider itself reported a charge among these that is not reversed."""
    taken = (each for each in transactions if each.type.takes_money and each.is_effective)
    return any(each.settled_by and each.settled_by.is_provider for each in taken)
