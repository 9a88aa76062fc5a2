from datetime import datetime, timedelta

from sqlalchemy import select

from paykeel.db.unit_of_work import UnitOfWork
from paykeel.disputes.matching import lock_case_number
from paykeel.disputes.tables import Dispute
from paykeel.domain.disputes import DisputeUpdate
from paykeel.domain.errors import Conflict, InvalidInput
from paykeel.domain.payments import Source
from paykeel.domain.review import CaseKind, Verdict
from paykeel.payments.lock import lock_payment
from paykeel.payments.locked import LockedPayment
from paykeel.payments.state.dispute_updates import apply_dispute_update
from paykeel.payments.state.records import total
from paykeel.payments.tables import Transaction
from paykeel.review.tables import ReviewCase

_LONGEST_REPORTING_DELAY = timedelta(days=35)


def can_link(case: ReviewCase) -> bool:
    return case.kind is CaseKind.DISPUTE and case.payment_id is None and case.provider_reference is not None


async def link_dispute(unit: UnitOfWork, case_id: str, payment_id: str) -> ReviewCase:
    """Open the dispute as `new`. Its workflow then reads it from the provider, which alone can close it."""
    case = await unit.get(ReviewCase, case_id)
    unit.restrict_to(case.merchant_id)
    await lock_case_number(unit, case.connector_account_id, case.provider_reference)
    case = await unit.get(ReviewCase, case_id, lock=True)
    case.require_open()
    if not can_link(case):
        message = "Only the case of a dispute that matched no payment can be linked."
        raise InvalidInput("not_supported", message, field="kind")
    same = select(Dispute.id).filter_by(
        connector_account_id=case.connector_account_id, case_number=case.provider_reference
    )
    if known := await unit.session.scalar(same):
        raise Conflict("wrong_status", f"This is the dispute {known} already.", field="status")
    async with lock_payment(unit, payment_id, field="payment_id", for_request=True) as aggregate:
        root = _disputed_charge(aggregate, case)
        apply_dispute_update(aggregate, root, _update_from(case, root), Source.OPERATOR)
    case.payment_id = payment_id
    case.resolve(Verdict.DISMISSED, "payment_linked", unit.actor.name)
    unit.audit("review_case.linked", case.merchant_id, case.id, payment_id=payment_id)
    return case


def _disputed_charge(aggregate: LockedPayment, case: ReviewCase) -> Transaction:
    """Return the disputed charge. Reject a payment that does not fit what the provider reported."""
    named, amount, currency = (
        case.evidence.get(each) for each in ("payment_reference", "provider_amount", "provider_currency")
    )
    roots = [each for each in aggregate.roots if each.connector_account_id == case.connector_account_id]
    if not (roots := [each for each in roots if aggregate.money(each)]):
        raise _mismatch(f"The payment took no money at the dispute's account, {case.connector_account_id}.")
    roots = [
        each
        for each in roots
        if not (named and each.verified_reference)
        or named in (each.provider_reference, each.charge_reference)
    ]
    if not roots:
        raise _mismatch(f"The provider says that the dispute is about {named}, which is another payment.")
    for root in roots:
        if (amount or 1) <= total(aggregate.money(root), currency or root.currency):
            return root
    raise _mismatch(f"The dispute is for {amount} {currency}, which is more than the payment took.")


def _mismatch(message: str) -> Conflict:
    return Conflict("payment_mismatch", message, field="payment_id")


def _update_from(case: ReviewCase, root: Transaction) -> DisputeUpdate:
    evidence = case.evidence
    opened_at, respond_by = (
        datetime.fromisoformat(evidence[each]) if evidence.get(each) else None
        for each in ("opened_at", "respond_by")
    )
    return DisputeUpdate(
        case_number=case.provider_reference or "",
        status=None,
        provider_status=evidence["provider_status"],
        amount=evidence.get("provider_amount"),
        currency=evidence.get("provider_currency"),
        # Cases from release 0.1 lack this time. North is searched from it on, so estimate early.
        opened_at=opened_at or max(root.created_at, case.created_at - _LONGEST_REPORTING_DELAY),
        respond_by=respond_by,
        original=evidence.get("original") or {},
    )
