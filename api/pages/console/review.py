"""The review queue. Its actions are those of `/admin/review_cases`."""

from typing import TypeVar

from fastapi import APIRouter, Response
from pydantic import BaseModel, ValidationError
from sqlalchemy import select

from api.admin.review_cases import CaseRefund, DisputeLink, reference_for
from api.pages.console.visits import HOME, ConsoleRequest, ConsoleRoute, VisitDep, go_to
from paykeel.domain.errors import InvalidInput
from paykeel.domain.review import CaseStatus, Ruling
from paykeel.store import review, second_looks
from paykeel.store.disputes import linking
from paykeel.store.tables.merchants import ConnectorAccount
from paykeel.store.tables.payments import ReviewCase, Transaction

router = APIRouter(prefix=f"{HOME}/review", route_class=ConsoleRoute)

ModelT = TypeVar("ModelT", bound=BaseModel)


@router.get("")
async def show_review_queue(visit: VisitDep) -> Response:
    status = CaseStatus.RESOLVED if visit.parameter("status") == CaseStatus.RESOLVED else CaseStatus.OPEN
    async with visit.transaction() as unit:
        cases = await visit.read_page(unit, ReviewCase, status=status)
        named = ConnectorAccount.id.in_({case.connector_account_id for case in cases.rows})
        accounts = {each.id: each for each in await unit.all(select(ConnectorAccount).where(named))}
    return visit.show("review_queue", status=status, cases=cases, accounts=accounts)


@router.get("/{case_id}")
async def show_case(visit: VisitDep, case_id: str) -> Response:
    async with visit.transaction() as unit:
        case = await unit.get(ReviewCase, case_id, merchant_id=None)
        transaction = case.transaction_id and await unit.get(
            Transaction, case.transaction_id, merchant_id=None
        )
        account = await unit.get(ConnectorAccount, case.connector_account_id, merchant_id=None)
    can_refund = case.kind in review.REFUNDABLE
    return visit.show(
        "review_case",
        case=case,
        transaction=transaction,
        account=account,
        can_refund=can_refund,
        can_link=linking.can_link(case),
    )


@router.post("/{case_id}/resolve")
async def resolve(visit: VisitDep, case_id: str) -> Response:
    ruling = _read(visit, Ruling, "verdict", "reason", "provider_reference")
    reference = await reference_for(visit, case_id, ruling)
    async with visit.transaction() as unit:
        await review.resolve_case(unit, case_id, ruling, reference)
    return go_to(f"/review/{case_id}")


@router.post("/{case_id}/look_again")
async def ask_the_provider(visit: VisitDep, case_id: str) -> Response:
    async with visit.transaction() as unit:
        await second_looks.request_recheck(unit, case_id)
    return go_to(f"/review/{case_id}")


@router.post("/{case_id}/refund")
async def refund(visit: VisitDep, case_id: str) -> Response:
    """Always all that is left, so that a form sent twice finds nothing more to refund."""
    reason = _read(visit, CaseRefund, "reason").reason
    async with visit.transaction() as unit:
        await review.refund_case(unit, case_id, None, reason)
    return go_to(f"/review/{case_id}")


@router.post("/{case_id}/link")
async def link(visit: VisitDep, case_id: str) -> Response:
    payment_id = _read(visit, DisputeLink, "payment_id").payment_id
    async with visit.transaction() as unit:
        await linking.link_dispute(unit, case_id, payment_id)
    return go_to(f"/review/{case_id}")


def _read(visit: ConsoleRequest, model: type[ModelT], *names: str) -> ModelT:
    try:
        return model.model_validate({name: visit.form[name] for name in names if name in visit.form})
    except ValidationError as error:
        raise InvalidInput.from_validation(error.errors()[0]) from None
