"""Everything that happened to one payment."""

from dataclasses import dataclass

from sqlalchemy import select

from paykeel.db.pages import Rows, read_rows
from paykeel.db.rows import EntityT
from paykeel.db.unit_of_work import UnitOfWork
from paykeel.disputes.tables import Dispute
from paykeel.events.tables import Event, OutboxEntry
from paykeel.payments.tables import Attempt, Payment, Transaction
from paykeel.provider_events.tables import InboundEvent
from paykeel.review.tables import ReviewCase


@dataclass(frozen=True)
class Timeline:
    transactions: Rows[Transaction]
    attempts: Rows[Attempt]
    provider_events: Rows[InboundEvent]
    disputes: Rows[Dispute]
    review_cases: Rows[ReviewCase]
    events: Rows[Event]
    deliveries: Rows[OutboxEntry]


async def read_timeline(unit: UnitOfWork, payment: Payment) -> Timeline:
    transactions = await read_rows(unit, select(Transaction).filter_by(payment_id=payment.id))
    events = await read_rows(unit, select(Event).filter_by(payment_id=payment.id))
    deliveries = select(OutboxEntry).where(
        OutboxEntry.event_id.in_(_ids_of(events)), OutboxEntry.endpoint_id.is_not(None)
    )
    attempts = select(Attempt).where(Attempt.transaction_id.in_(_ids_of(transactions)))
    return Timeline(
        transactions=transactions,
        attempts=await read_rows(unit, attempts),
        provider_events=await read_rows(unit, select(InboundEvent).filter_by(payment_id=payment.id)),
        disputes=await read_rows(unit, select(Dispute).filter_by(payment_id=payment.id)),
        review_cases=await read_rows(unit, select(ReviewCase).filter_by(payment_id=payment.id)),
        events=events,
        deliveries=await read_rows(unit, deliveries),
    )


def _ids_of(page: Rows[EntityT]) -> list[str]:
    return [row.id for row in page.rows] + page.unreadable
