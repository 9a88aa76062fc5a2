"""A purchase is a set of linked payments, invoices, subscriptions and checkouts. They refer to each other, so
a purchase is archived whole, once every part is closed and old enough."""

from collections import defaultdict
from collections.abc import Collection, Sequence
from datetime import datetime
from typing import Any

from sqlalchemy import ARRAY, ColumnElement, Uuid, any_, func, literal, or_, select
from sqlalchemy.orm import InstrumentedAttribute

from paykeel.billing.tables import CreditNote, Entitlement, Invoice, Subscription
from paykeel.checkouts.tables import Checkout
from paykeel.db.unit_of_work import UnitOfWork
from paykeel.disputes.tables import Dispute, EvidenceFile
from paykeel.domain.billing import EntitlementStatus, InvoiceStatus
from paykeel.domain.ids import key_of
from paykeel.events.tables import Event, OutboxEntry, OutboxTry
from paykeel.payments.tables import Attempt, Payment, Transaction
from paykeel.provider_billing.tables import SyncState
from paykeel.provider_events.tables import InboundEvent
from paykeel.reconciliation.tables import Difference
from paykeel.review.tables import ReviewCase

Column = InstrumentedAttribute[Any]
# A table's class, and the condition that selects its rows.
Part = tuple[Any, ColumnElement[bool]]

_LINKS = (
    *(Payment.invoice_id, Payment.checkout_id, Invoice.subscription_id, Invoice.payment_id),
    *(Checkout.payment_id, Checkout.subscription_id, Checkout.upsell_of),
)


def among(column: Column, ids: Collection[str]) -> ColumnElement[bool]:
    """Like `in_`, but with one bind parameter however many ids there are."""
    return column == any_(literal([key_of(each) for each in ids], ARRAY(Uuid)))


async def closed_purchases(unit: UnitOfWork, starts: Sequence[str], before: datetime) -> list[str]:
    """Return the ids of all records in these records' purchases, except purchases that must stay."""
    linked = await _links_from(unit, starts)
    staying, ids = await _that_must_stay(unit, [*starts, *linked], before), set[str]()
    for start in starts:
        purchase, fringe = {start}, [start]
        while fringe:
            found = linked[fringe.pop()] - purchase
            purchase |= found
            fringe += found
        if purchase.isdisjoint(staying):
            ids |= purchase
    return sorted(ids)


def parts_of(ids: Collection[str]) -> list[Part]:
    """Return the tables in deletion order: each comes before the table that its rows are found through."""
    transactions = select(Transaction.id).where(among(Transaction.payment_id, ids))
    disputes = select(Dispute.id).where(among(Dispute.payment_id, ids))
    return [
        *parts_of_events(among(Event.payment_id, ids)),
        (EvidenceFile, EvidenceFile.dispute_id.in_(disputes)),
        (Attempt, Attempt.transaction_id.in_(transactions)),
        *((each, among(each.payment_id, ids)) for each in (InboundEvent, ReviewCase, Dispute, Transaction)),
        (Entitlement, among(Entitlement.payment_id, ids) | among(Entitlement.subscription_id, ids)),
        (SyncState, among(SyncState.subscription_id, ids)),
        (CreditNote, among(CreditNote.invoice_id, ids)),
        *((each, among(each.id, ids)) for each in (Payment, Invoice, Checkout, Subscription)),
    ]


def parts_of_events(chosen: ColumnElement[bool]) -> list[Part]:
    theirs = OutboxEntry.event_id.in_(select(Event.id).where(chosen))
    return [
        (OutboxTry, OutboxTry.entry_id.in_(select(OutboxEntry.id).where(theirs))),
        (OutboxEntry, theirs),
        (Event, chosen),
    ]


def is_being_delivered(before: datetime) -> ColumnElement[bool]:
    """Match events with a delivery that is unfinished, or that finished after `before`."""
    deliveries = select(OutboxEntry).where(OutboxEntry.event_id == Event.id)
    return deliveries.where(_is_open_or_recent(OutboxEntry.finished_at, before)).exists()


async def _links_from(unit: UnitOfWork, starts: Sequence[str]) -> dict[str, set[str]]:
    linked: dict[str, set[str]] = defaultdict(set)
    seen, fringe = set(starts), set(starts)
    while fringe:
        for column in _LINKS:
            own = column.class_.id
            pairs = select(own, column).where(column.is_not(None), among(own, fringe) | among(column, fringe))
            for one, other in await unit.session.execute(pairs):
                linked[one].add(other)
                linked[other].add(one)
        fringe = linked.keys() - seen
        seen |= fringe
    return linked


async def _that_must_stay(unit: UnitOfWork, ids: Sequence[str], before: datetime) -> set[str]:
    is_entitled = (Entitlement.status == EntitlementStatus.ACTIVE) | (Entitlement.revoked_at >= before)
    reasons: list[tuple[Column, ColumnElement[bool]]] = [
        (Payment.id, _is_open_or_recent(Payment.finalized_at, before) | Payment.due_at.is_not(None)),
        (Transaction.payment_id, _is_open_or_recent(Transaction.settled_at, before)),
        (
            Transaction.payment_id,
            select(Attempt)
            .where(Attempt.transaction_id == Transaction.id, Attempt.created_at >= before)
            .exists(),
        ),
        (Dispute.payment_id, _is_open_or_recent(Dispute.closed_at, before) | Dispute.due_at.is_not(None)),
        (ReviewCase.payment_id, _is_open_or_recent(ReviewCase.resolved_at, before)),
        (InboundEvent.payment_id, _is_open_or_recent(InboundEvent.finished_at, before)),
        (Event.payment_id, is_being_delivered(before)),
        (Difference.payment_id, literal(True)),
        (
            Invoice.id,
            (Invoice.status == InvoiceStatus.OPEN)
            | (func.greatest(Invoice.created_at, Invoice.finalized_at, Invoice.paid_at) >= before),
        ),
        (CreditNote.invoice_id, (CreditNote.created_at >= before) | (CreditNote.amount_unsettled > 0)),
        (Checkout.id, _is_open_or_recent(Checkout.ended_at, before)),
        (
            Subscription.id,
            or_(
                _is_open_or_recent(Subscription.canceled_at, before),
                Subscription.due_at.is_not(None),
                Subscription.stored_balance != 0,
            ),
        ),
        (Entitlement.payment_id, is_entitled),
        (Entitlement.subscription_id, is_entitled),
    ]
    staying: set[str] = set()
    for column, reason in reasons:
        staying.update(await unit.session.scalars(select(column).where(among(column, ids), reason)))
    return staying


def _is_open_or_recent(ended_at: Column, before: datetime) -> ColumnElement[bool]:
    return ended_at.is_(None) | (ended_at >= before)
