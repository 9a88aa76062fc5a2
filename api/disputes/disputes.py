from typing import Annotated, Literal

from fastapi import APIRouter, Query, Response
from pydantic import StrictBool

from api.http.auth import Merchant
from api.http.bodies import JsonRoute
from api.http.fields import AccountId, Changes, CustomerId, Fields, Moment, Notes, PaymentId
from api.http.idempotency import Post, PostDep
from api.http.lists import ModeListing, Page, read_list
from paykeel.db.unit_of_work import UnitOfWork
from paykeel.disputes import respond, tables
from paykeel.disputes.summary import EvidenceSummary, summarize
from paykeel.domain.disputes import DisputeStatus, ResponseType
from paykeel.payments.views import Dispute

router = APIRouter(prefix="/v1/disputes", tags=["Disputes"], route_class=JsonRoute)


class DisputeListing(ModeListing):
    status: DisputeStatus | None = None
    payment_id: PaymentId | None = None
    customer_id: CustomerId | None = None
    connector_account_id: AccountId | None = None
    case_number: str | None = None


class DisputeChanges(Changes):
    """An omitted field is unchanged. Null clears notes."""

    clearable = ("response_notes", "internal_notes")

    response_notes: Notes | None = None
    """Your argument, which the bank will read."""
    internal_notes: Notes | None = None
    """Never sent to the provider."""
    respond_by: Moment | None = None
    """The deadline to send reminders for, if the provider gives none."""


class DisputeResponse(Fields):
    response_notes: Notes | None = None
    manual: StrictBool = False
    """Only record a response that you already gave in the provider's dashboard."""


class DisputeOutcome(Fields):
    outcome: Literal["won", "lost"]


@router.get("")
async def list_disputes(merchant: Merchant, query: Annotated[DisputeListing, Query()]) -> Page[Dispute]:
    return await read_list(merchant, tables.Dispute, query, Dispute, ~tables.Dispute.is_deleted)


@router.get("/{dispute_id}")
async def get_dispute(merchant: Merchant, dispute_id: str) -> Dispute:
    async with merchant.transaction() as unit:
        return Dispute.model_validate(await respond.get_dispute(unit, dispute_id))


@router.delete("/{dispute_id}", status_code=204)
async def delete_dispute(merchant: Merchant, dispute_id: str) -> None:
    """Deletes a closed dispute. Its notes and evidence are purged later. An appeal restores the dispute."""
    async with merchant.transaction() as unit:
        await respond.delete_dispute(unit, dispute_id)


@router.patch("/{dispute_id}")
async def update_dispute(merchant: Merchant, dispute_id: str, body: DisputeChanges) -> Dispute:
    async with merchant.transaction() as unit:
        return Dispute.model_validate(await respond.update_dispute(unit, dispute_id, body.changes))


@router.get("/{dispute_id}/summary")
async def get_evidence_summary(merchant: Merchant, dispute_id: str) -> EvidenceSummary:
    """The authorization code, AVS and CVV results, and timeline of the disputed charge."""
    async with merchant.transaction() as unit:
        return await summarize(unit, await respond.get_dispute(unit, dispute_id))


@router.post("/{dispute_id}/submit", response_model=Dispute)
async def submit_evidence(
    merchant: Merchant, post: PostDep, dispute_id: str, body: DisputeResponse = DisputeResponse()
) -> Response:
    """Sends the notes, files and summary. You can submit only once. `response_status` has the result."""
    return await _respond(merchant, post, dispute_id, ResponseType.SUBMIT, body)


@router.post("/{dispute_id}/accept", response_model=Dispute)
async def accept_dispute(
    merchant: Merchant, post: PostDep, dispute_id: str, body: DisputeResponse = DisputeResponse()
) -> Response:
    """Accepts the dispute, and gives up the money. This cannot be undone."""
    return await _respond(merchant, post, dispute_id, ResponseType.ACCEPT, body)


@router.post("/{dispute_id}/outcome", response_model=Dispute)
async def record_dispute_outcome(
    merchant: Merchant, post: PostDep, dispute_id: str, body: DisputeOutcome
) -> Response:
    """Records the outcome, for a provider that may never report it. A later report overrides it."""

    outcome = DisputeStatus(body.outcome)
    return await post.once(merchant, body, lambda unit: respond.record_outcome(unit, dispute_id, outcome))


async def _respond(
    merchant: Merchant, post: Post, dispute_id: str, kind: ResponseType, body: DisputeResponse
) -> Response:
    async def change(unit: UnitOfWork) -> Dispute:
        return Dispute.model_validate(
            await respond.respond(unit, dispute_id, kind, is_manual=body.manual, notes=body.response_notes)
        )

    return await post.once_and_wait(merchant, body, change, merchant.reader(tables.Dispute, Dispute))
