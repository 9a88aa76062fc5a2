from datetime import datetime
from typing import Annotated, Any

from fastapi import APIRouter, Query, Response
from pydantic import Field, computed_field

from api.http.auth import Caller, Operator
from api.http.bodies import JsonRoute
from api.http.fields import AccountId, Amount, Fields, MerchantId, NoFields, PaymentId
from api.http.idempotency import PostDep
from api.http.lists import Listing, Page, read_list
from api.review.views import CaseSummary
from paykeel.disputes.link import link_dispute
from paykeel.domain.outcomes import Result
from paykeel.domain.review import CaseKind, CaseStatus, ReasonCode, Ruling
from paykeel.review import tables
from paykeel.review.recheck import request_recheck
from paykeel.review.references import Reference, find_reference
from paykeel.review.resolve import refund_case, resolve_case
from paykeel.runtime.clock import now

router = APIRouter(prefix="/admin/review_cases", tags=["Admin: review cases"], route_class=JsonRoute)


class ReviewCase(CaseSummary):
    merchant_id: str
    connector_account_id: str
    payment_id: str | None
    evidence: dict[str, Any]
    """What was known when the case opened."""
    look_requested_at: datetime | None = Field(validation_alias="due_at")
    """Set while a recheck is pending. For `fulfillment_failed`, the time of the next retry."""
    looked_at: datetime | None
    last_answer: Result | None
    """The provider's answer to the last recheck."""
    refund_id: str | None = Field(validation_alias="shown_refund_id")
    resolved_by: str | None

    @computed_field(description="How long it has been open, or was.")  # type: ignore[prop-decorator]
    @property
    def age_seconds(self) -> int:
        return int(((self.resolved_at or now()) - self.created_at).total_seconds())


class CaseListing(Listing):
    status: CaseStatus | None = None
    kind: CaseKind | None = None
    merchant_id: MerchantId | None = None
    connector_account_id: AccountId | None = None
    payment_id: PaymentId | None = None


class CaseRefund(Fields):
    reason: ReasonCode
    amount: Amount | None = None
    """By default, all that is left of the charge in question."""


class DisputeLink(Fields):
    payment_id: PaymentId


@router.get("")
async def list_review_cases(operator: Operator, query: Annotated[CaseListing, Query()]) -> Page[ReviewCase]:
    """Lists the review queue: unknown outcomes, late money and mismatches."""
    return await read_list(operator, tables.ReviewCase, query, ReviewCase)


@router.get("/{case_id}")
async def get_review_case(operator: Operator, case_id: str) -> ReviewCase:
    return ReviewCase.model_validate(await operator.get(tables.ReviewCase, case_id))


@router.post("/{case_id}/resolve", response_model=ReviewCase)
async def resolve_review_case(operator: Operator, post: PostDep, case_id: str, body: Ruling) -> Response:
    """Applies the verdict as if the provider had reported it. If the provider later reports otherwise, its
    report wins and a new case opens. A `provider_reference` is looked up first, if the provider answers."""
    reference = await reference_for(operator, case_id, body)
    return await post.once(operator, body, lambda unit: resolve_case(unit, case_id, body, reference))


@router.post("/{case_id}/look_again", status_code=202, response_model=ReviewCase)
async def look_again(
    operator: Operator, post: PostDep, case_id: str, body: NoFields = NoFields()
) -> Response:
    """Rechecks the case at the provider now. The answer is applied, which may close the case."""
    return await post.once(operator, body, lambda unit: request_recheck(unit, case_id))


@router.post("/{case_id}/refund", status_code=202, response_model=ReviewCase)
async def refund_review_case(operator: Operator, post: PostDep, case_id: str, body: CaseRefund) -> Response:
    """Refunds late, duplicate or mismatched money. The case closes when the refund succeeds."""
    return await post.once(operator, body, lambda unit: refund_case(unit, case_id, body.amount, body.reason))


@router.post("/{case_id}/link", response_model=ReviewCase)
async def link_review_case(operator: Operator, post: PostDep, case_id: str, body: DisputeLink) -> Response:
    """Links a dispute that matched no payment to this payment, and closes the case."""
    return await post.once(operator, body, lambda unit: link_dispute(unit, case_id, body.payment_id))


async def reference_for(operator: Caller, case_id: str, ruling: Ruling) -> Reference | None:
    case = await operator.get(tables.ReviewCase, case_id)
    database, gateway = operator.backend.database, operator.backend.gateway
    return await find_reference(database, gateway, operator.actor, case, ruling.provider_reference)
