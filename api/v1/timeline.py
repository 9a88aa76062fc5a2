from datetime import datetime
from typing import Annotated, Literal

from fastapi import APIRouter
from pydantic import Field

from api.auth import Merchant
from api.views import Attempt, CaseSummary, InboundEvent, Transaction, WebhookDelivery
from paykeel.domain.events import EventType
from paykeel.store.database import Unit
from paykeel.store.payments import get_payment
from paykeel.store.tables.payments import Payment
from paykeel.store.timeline import read_timeline
from paykeel.store.views import Dispute, View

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


@router.get("/{payment_id}/timeline")
async def get_payment_timeline(merchant: Merchant, payment_id: str) -> Timeline:
    """Every transaction, provider call and event, dispute, review case, event and delivery of a payment."""
    async with merchant.transaction() as unit:
        return Timeline(
            data=await entries_of(unit, await get_payment(unit, merchant.merchant_id, payment_id))
        )


async def entries_of(unit: Unit, payment: Payment) -> list[Entry]:
    rows = await read_timeline(unit, payment)
    entries: list[Entry] = [
        *map(Transaction.model_validate, rows.transactions),
        *map(Attempt.model_validate, rows.attempts),
        *map(InboundEvent.model_validate, rows.provider_events),
        *map(Dispute.model_validate, rows.disputes),
        *map(CaseSummary.model_validate, rows.review_cases),
        *map(EventSummary.model_validate, rows.events),
        *await WebhookDelivery.all_of(unit, rows.deliveries),
    ]
    return sorted(entries, key=lambda entry: entry.created_at)
