from datetime import datetime
from functools import partial
from typing import Annotated, Any, Literal

from fastapi import APIRouter
from pydantic import Field

from api.events.views import WebhookDelivery
from api.http.auth import Merchant
from api.http.lists import UnreadableIds
from api.payments.views import Attempt, Transaction
from api.provider_events.views import InboundEvent
from api.review.views import CaseSummary
from paykeel.db.pages import Rows, show_all, show_each
from paykeel.db.unit_of_work import UnitOfWork
from paykeel.db.views import View
from paykeel.domain.events import EventType
from paykeel.payments.queries import get_payment
from paykeel.payments.tables import Payment
from paykeel.payments.timeline import read_timeline
from paykeel.payments.views import Dispute

router = APIRouter(prefix="/v1/payments", tags=["Payments"])


class EventSummary(View):
    id: str
    object: Literal["event"] = "event"
    type: EventType
    object_id: str
    sequence: int
    created_at: datetime


Entry = Transaction | Attempt | InboundEvent | Dispute | CaseSummary | EventSummary | WebhookDelivery


class Timeline(View):
    data: list[Annotated[Entry, Field(discriminator="object")]]
    """Oldest first."""
    next_cursor: None = None
    unreadable: UnreadableIds = []


@router.get("/{payment_id}/timeline")
async def get_payment_timeline(merchant: Merchant, payment_id: str) -> Timeline:
    """Lists a payment's transactions, provider calls and events, disputes, cases, events and deliveries."""
    async with merchant.transaction() as unit:
        return await timeline_of(unit, await get_payment(unit, payment_id))


async def timeline_of(unit: UnitOfWork, payment: Payment) -> Timeline:
    rows = await read_timeline(unit, payment)
    parts: list[Rows[Any]] = [
        show_each(rows.transactions, Transaction.model_validate),
        show_each(rows.attempts, Attempt.model_validate),
        show_each(rows.provider_events, InboundEvent.model_validate),
        show_each(rows.disputes, Dispute.model_validate),
        show_each(rows.review_cases, CaseSummary.model_validate),
        show_each(rows.events, EventSummary.model_validate),
        await show_all(rows.deliveries, partial(WebhookDelivery.all_of, unit)),
    ]
    return Timeline(
        data=sorted((entry for part in parts for entry in part.rows), key=lambda entry: entry.created_at),
        unreadable=[row_id for part in parts for row_id in part.unreadable],
    )
