"""Everything that happened to one payment."""

from dataclasses import dataclass

from sqlalchemy import select

from paykeel.store.database import Unit
from paykeel.store.tables.disputes import Dispute
from paykeel.store.tables.events import Event, InboundEvent, OutboxEntry
from paykeel.store.tables.payments import Attempt, Payment, ReviewCase, Transaction


@dataclass(frozen=True)
class Timeline:
    transactions: list[Transaction]
    attempts: list[Attempt]
    provider_events: list[InboundEvent]
    disputes: list[Dispute]
    review_cases: list[ReviewCase]
    events: list[Event]
    deliveries: list[OutboxEntry]


async def read_timeline(unit: Unit, payment: Payment) -> Timeline:
    transactions = await unit.all(select(Transaction).filter_by(payment_id=payment.id))
    events = await unit.all(select(Event).filter_by(payment_id=payment.id))
    deliveries = select(OutboxEntry).where(
        OutboxEntry.event_id.in_([event.id for event in events]), OutboxEntry.endpoint_id.is_not(None)
    )
    return Timeline(
        transactions=transactions,
        attempts=await unit.all(
            select(Attempt).where(Attempt.transaction_id.in_([each.id for each in transactions]))
        ),
        provider_events=await unit.all(select(InboundEvent).filter_by(payment_id=payment.id)),
        disputes=await unit.all(select(Dispute).filter_by(payment_id=payment.id)),
        review_cases=await unit.all(select(ReviewCase).filter_by(payment_id=payment.id)),
        events=events,
        deliveries=await unit.all(deliveries),
    )
