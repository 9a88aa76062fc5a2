from typing import Annotated, Any

from fastapi import APIRouter, Query, Response

from api.auth import Operator
from api.bodies import JsonRoute
from api.fields import MerchantId, PaymentId
from api.idempotency import PostDep
from api.lists import Listing, Page, page_of
from api.views import CaseSummary
from paykeel.domain.review import CaseKind, CaseStatus, Ruling
from paykeel.store import review
from paykeel.store.database import Unit
from paykeel.store.pages import read_page
from paykeel.store.tables import payments as tables

router = APIRouter(prefix="/admin/review_cases", tags=["Admin: review cases"], route_class=JsonRoute)


class ReviewCase(CaseSummary):
    merchant_id: str
    payment_id: str
    evidence: dict[str, Any]
    """What was known when the case opened."""
    resolved_by: str | None


class CaseListing(Listing):
    status: CaseStatus | None = None
    kind: CaseKind | None = None
    merchant_id: MerchantId | None = None
    payment_id: PaymentId | None = None


@router.get("")
async def list_review_cases(operator: Operator, query: Annotated[CaseListing, Query()]) -> Page[ReviewCase]:
    async with operator.transaction() as unit:
        rows = await read_page(unit, tables.ReviewCase, query.window, **query.filters)
    return page_of(rows, ReviewCase.model_validate)


@router.get("/{case_id}")
async def get_review_case(operator: Operator, case_id: str) -> ReviewCase:
    async with operator.transaction() as unit:
        return ReviewCase.model_validate(await unit.get(tables.ReviewCase, case_id, merchant_id=None))


@router.post("/{case_id}/resolve", response_model=ReviewCase)
async def resolve_review_case(operator: Operator, post: PostDep, case_id: str, body: Ruling) -> Response:
    """Books the verdict as if the provider had said it. If the provider later says otherwise, its word
    wins and a new case opens."""

    async def change(unit: Unit) -> ReviewCase:
        return ReviewCase.model_validate(await review.resolve_case(unit, case_id, body))

    return await post.once(operator, body, change)
