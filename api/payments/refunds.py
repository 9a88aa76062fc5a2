from functools import partial
from typing import Annotated

from fastapi import APIRouter, Query, Response
from pydantic import Field

from api.http.auth import Merchant
from api.http.bodies import JsonRoute
from api.http.fields import Amount, Fields, Metadata, PaymentId
from api.http.idempotency import PostDep
from api.http.lists import ModeListing, Page, page_of
from paykeel.db.unit_of_work import UnitOfWork
from paykeel.domain.payments import RefundStatus, TransactionType
from paykeel.payments import queries, refund
from paykeel.payments.queries import has_refund_status
from paykeel.payments.tables import Transaction
from paykeel.payments.views import Refund

router = APIRouter(prefix="/v1/refunds", tags=["Refunds"], route_class=JsonRoute)


class NewRefund(Fields):
    payment_id: str
    amount: Amount | None = None
    """By default, the whole amount that is still refundable."""
    metadata: Metadata = {}


class RefundListing(ModeListing):
    payment_id: PaymentId | None = None
    status: RefundStatus | None = Field(None, exclude=True)


@router.post("", status_code=201, response_model=Refund)
async def create_refund(merchant: Merchant, post: PostDep, body: NewRefund) -> Response:
    """Creates a refund. The amount is reserved at once, so refunds never add up to more than was paid."""
    create = partial(
        refund.create_refund, payment_id=body.payment_id, amount=body.amount, metadata=body.metadata
    )
    return await post.once_and_wait(merchant, body, create, _read)


@router.get("")
async def list_refunds(merchant: Merchant, query: Annotated[RefundListing, Query()]) -> Page[Refund]:
    of_status = [has_refund_status(query.status)] if query.status else []
    async with merchant.transaction() as unit:
        rows = await query.read(unit, Transaction, *of_status, type=TransactionType.REFUND)
    return page_of(rows, Refund.model_validate)


@router.get("/{refund_id}")
async def get_refund(merchant: Merchant, refund_id: str) -> Refund:
    async with merchant.transaction() as unit:
        return await _read(unit, refund_id)


async def _read(unit: UnitOfWork, refund_id: str) -> Refund:
    return Refund.model_validate(await queries.get_refund(unit, refund_id))
