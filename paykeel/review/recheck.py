"""Rechecks a case at the provider on an operator's request, without waiting for the next look-up.

The same steps retry a failed fulfillment: that happens when `lock_payment` ends, with no provider call.
"""

from paykeel.connectors.gateway import Call
from paykeel.db.unit_of_work import UnitOfWork
from paykeel.domain.errors import InvalidInput
from paykeel.domain.progress import AttemptResult, Step
from paykeel.domain.review import CaseKind
from paykeel.payments import look_ups
from paykeel.payments.lock import lock_payment
from paykeel.reconciliation.snapshots import close_if_agreed
from paykeel.review.tables import ReviewCase, case_work
from paykeel.runtime.clock import now


async def request_recheck(unit: UnitOfWork, case_id: str) -> ReviewCase:
    case = await unit.get(ReviewCase, case_id)
    if not (case.payment_id and case.transaction_id):
        message = "Paykeel has no transaction to ask about. Look in the provider's dashboard."
        raise InvalidInput("not_supported", message, field="kind")
    async with lock_payment(unit, case.payment_id) as aggregate:
        case.require_open()
        can_look_up = aggregate.recovery_of(aggregate[case.transaction_id]).look_up
        if not (can_look_up or case.kind is CaseKind.FULFILLMENT_FAILED):
            raise InvalidInput("not_supported", "This account's provider has no look-ups.", field="kind")
        case.due_at = now()
    unit.audit("review_case.look_requested", case.merchant_id, case.id)
    unit.start_after_commit(case_work(case))
    return case


async def prepare_recheck(unit: UnitOfWork, case_id: str) -> look_ups.LookUpRequest | None:
    case = await unit.get(ReviewCase, case_id)
    is_fulfillment = case.kind is CaseKind.FULFILLMENT_FAILED
    if is_fulfillment or not (case.due_at and case.payment_id and case.transaction_id):
        return None
    return await look_ups.prepare_look_up(unit, Step(case.payment_id, case.transaction_id))


async def record_recheck(unit: UnitOfWork, case_id: str, call: Call | None) -> AttemptResult:
    case = await unit.get(ReviewCase, case_id)
    async with lock_payment(unit, case.payment_id or "") as aggregate:
        transaction, case.due_at = aggregate[case.transaction_id], None
        if call:
            case.looked_at, case.last_answer = call.finished_at, call.outcome.result
            await look_ups.apply_answer(aggregate, transaction, call)
        if call and call.outcome.result.is_about_money:
            has_ids = aggregate.connector_of(transaction).capabilities.refund_ids
            subject = transaction if transaction.is_refund and has_ids else aggregate.root_of(transaction)
            close_if_agreed(aggregate, subject, call.outcome)
    return AttemptResult(case.status, 1, error=case.last_answer)
