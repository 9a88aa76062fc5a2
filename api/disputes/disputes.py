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
    """A field that is left out stays as it is. Null clears notes."""

    clearable = ("response_notes", "internal_notes")

    response_notes: Notes | None = None
    """Your case, as the bank will read it."""
    internal_notes: Notes | None = None
    """Never sent to the provider."""
    respond_by: Moment | None = None
    """For reminders, where the provider gives no deadline."""


class DisputeResponse(Fields):
    response_notes: Notes | None = None
    manual: StrictBool = False
    """You have responded in the provider's dashboard, and Paykeel is only to record that."""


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
    """Only a closed one. Its notes and evidence are purged later. An appeal brings it back."""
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
    """Sends the notes, the files and the summary. There is one chance. `response_status` says how it went."""
    return await _respond(merchant, post, dispute_id, ResponseType.SUBMIT, body)


@router.post("/{dispute_id}/accept", response_model=Dispute)
async def accept_dispute(
    merchant: Merchant, post: PostDep, dispute_id: str, body: DisputeResponse = DisputeResponse()
) -> Response:
    """Gives up the money, for good."""
    return await _respond(merchant, post, dispute_id, ResponseType.ACCEPT, body)


@router.post("/{dispute_id}/outcome", response_model=Dispute)
async def record_dispute_outcome(
    merchant: Merchant, post: PostDep, dispute_id: str, body: DisputeOutcome
) -> Response:
    """For a provider that may never tell it. If it later does, its word stands."""

    async def change(unit: UnitOfWork) -> Dispute:
        outcome = DisputeStatus(body.outcome)
        return Dispute.model_validate(await respond.record_outcome(unit, dispute_id, outcome))

    return await post.once(merchant, body, change)


async def _respond(
    merchant: Merchant, post: Post, dispute_id: str, kind: ResponseType, body: DisputeResponse
) -> Response:
    async def change(unit: UnitOfWork) -> Dispute:
        return Dispute.model_validate(
            await respond.respond(unit, dispute_id, kind, is_manual=body.manual, notes=body.response_notes)
        )

    return await post.once_and_wait(merchant, body, change, merchant.reader(tables.Dispute, Dispute))
