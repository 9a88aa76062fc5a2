"""The review queue. Its actions are those of `/admin/review_cases`."""

from typing import TypeVar

from fastapi import APIRouter, Response
from pydantic import BaseModel, ValidationError
from sqlalchemy import select

from api.pages.console.context import HOME, ConsoleDep, ConsoleRequest, ConsoleRoute, go_to
from api.review.admin_cases import CaseRefund, DisputeLink, reference_for
from paykeel.disputes.link import can_link, link_dispute
from paykeel.domain.errors import InvalidInput
from paykeel.domain.review import CaseStatus, Ruling
from paykeel.merchants.tables import ConnectorAccount
from paykeel.payments.tables import Transaction
from paykeel.review.recheck import request_recheck
from paykeel.review.resolve import REFUNDABLE, refund_case, resolve_case
from paykeel.review.tables import ReviewCase

router = APIRouter(prefix=f"{HOME}/review", route_class=ConsoleRoute)

ModelT = TypeVar("ModelT", bound=BaseModel)


@router.get("")
async def show_review_queue(console: ConsoleDep) -> Response:
    status = CaseStatus.RESOLVED if console.parameter("status") == CaseStatus.RESOLVED else CaseStatus.OPEN
    async with console.transaction() as unit:
        cases = await console.read_page(unit, ReviewCase, status=status)
        named = ConnectorAccount.id.in_({case.connector_account_id for case in cases.rows})
        accounts = {each.id: each for each in await unit.all(select(ConnectorAccount).where(named))}
    return console.show("review_queue", status=status, cases=cases, accounts=accounts)


@router.get("/{case_id}")
async def show_case(console: ConsoleDep, case_id: str) -> Response:
    async with console.transaction() as unit:
        case = await unit.get(ReviewCase, case_id)
        transaction = case.transaction_id and await unit.get(Transaction, case.transaction_id)
        account = await unit.get(ConnectorAccount, case.connector_account_id)
    can_refund = case.kind in REFUNDABLE
    return console.show(
        "review_case",
        case=case,
        transaction=transaction,
        account=account,
        can_refund=can_refund,
        can_link=can_link(case),
    )


@router.post("/{case_id}/resolve")
async def resolve(console: ConsoleDep, case_id: str) -> Response:
    ruling = _read(console, Ruling, "verdict", "reason", "provider_reference")
    reference = await reference_for(console, case_id, ruling)
    async with console.transaction() as unit:
        await resolve_case(unit, case_id, ruling, reference)
    return go_to(f"/review/{case_id}")


@router.post("/{case_id}/look_again")
async def ask_the_provider(console: ConsoleDep, case_id: str) -> Response:
    async with console.transaction() as unit:
        await request_recheck(unit, case_id)
    return go_to(f"/review/{case_id}")


@router.post("/{case_id}/refund")
async def refund(console: ConsoleDep, case_id: str) -> Response:
    """Refund all that is left, so that a double submit finds nothing more to refund."""
    reason = _read(console, CaseRefund, "reason").reason
    async with console.transaction() as unit:
        await refund_case(unit, case_id, None, reason)
    return go_to(f"/review/{case_id}")


@router.post("/{case_id}/link")
async def link(console: ConsoleDep, case_id: str) -> Response:
    payment_id = _read(console, DisputeLink, "payment_id").payment_id
    async with console.transaction() as unit:
        await link_dispute(unit, case_id, payment_id)
    return go_to(f"/review/{case_id}")


def _read(console: ConsoleRequest, model: type[ModelT], *names: str) -> ModelT:
    try:
        return model.model_validate({name: console.form[name] for name in names if name in console.form})
    except ValidationError as error:
        raise InvalidInput.from_validation(error.errors()[0]) from None
