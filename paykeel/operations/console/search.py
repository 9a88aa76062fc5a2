"""Finds any merchant's records by a Paykeel id, a request id, or a merchant's or provider's reference."""

from datetime import timedelta

from sqlalchemy import Select, select

from paykeel.billing.tables import CreditNote, Invoice, Subscription
from paykeel.customers.tables import Customer, CustomerProvider
from paykeel.db.pages import Rows, noting_unreadable
from paykeel.db.rows import Entity, Row
from paykeel.db.tables import AuditEntry
from paykeel.db.unit_of_work import UnitOfWork
from paykeel.disputes.tables import Dispute
from paykeel.domain.ids import IdKind, kind_of, time_of
from paykeel.merchants.tables import ConnectorAccount, Merchant
from paykeel.payments.tables import Payment, Transaction
from paykeel.provider_events.tables import InboundEvent
from paykeel.review.tables import ReviewCase

MAX_MATCHES = 50

# A request's audit entries are found by time range, because an index would slow every payment.
_REQUEST_LIFE = timedelta(minutes=2)


def is_id(text: str) -> bool:
    return any(kind.matches(text) for kind in IdKind)


async def find_record(unit: UnitOfWork, record_id: str) -> Entity | None:
    if not is_id(record_id):
        return None
    if kind_of(record_id) is IdKind.REFUND:
        record_id = IdKind.TRANSACTION.recast(record_id)
    for mapper in Row.registry.mappers:
        if issubclass(entity := mapper.class_, Entity) and entity.id_kind is kind_of(record_id):
            record: Entity | None = await unit.session.get(entity, record_id)
            return record
    return None


async def search(unit: UnitOfWork, text: str) -> Rows[Entity]:
    ids = [text]
    for query in _of_a_request(text) if IdKind.REQUEST.matches(text) else _by_reference(text):
        ids += await unit.session.scalars(query.limit(MAX_MATCHES))
    found: Rows[Entity] = Rows([])
    for record_id in list(dict.fromkeys(ids))[:MAX_MATCHES]:
        with noting_unreadable(record_id, found.unreadable):
            if record := await find_record(unit, record_id):
                found.rows.append(record)
    return found


def _of_a_request(request_id: str) -> list[Select[str]]:
    began = time_of(request_id)
    if began is None:
        return []
    span = (IdKind.AUDIT_ENTRY.first_at(began), IdKind.AUDIT_ENTRY.first_at(began + _REQUEST_LIFE))
    return [
        select(AuditEntry.entity_id).where(AuditEntry.id.between(*span), AuditEntry.request_id == request_id)
    ]


def _by_reference(reference: str) -> list[Select[str]]:
    # Naming the accounts or merchants lets PostgreSQL use the indexes that begin with one.
    accounts, merchants = select(ConnectorAccount.id), select(Merchant.id)
    return [
        select(Payment.id).filter_by(reference=reference),
        select(Customer.id).filter_by(reference=reference),
        select(Subscription.id).filter_by(reference=reference),
        select(Transaction.payment_id).filter_by(provider_reference=reference),
        select(Transaction.payment_id).filter_by(charge_reference=reference),
        select(Dispute.id).filter_by(case_number=reference),
        select(ReviewCase.id).filter_by(provider_reference=reference),
        select(Invoice.id).filter_by(provider_reference=reference),
        select(Invoice.id).filter_by(number=reference).where(Invoice.merchant_id.in_(merchants)),
        select(CreditNote.id).filter_by(number=reference).where(CreditNote.merchant_id.in_(merchants)),
        select(InboundEvent.id).filter_by(provider_event_id=reference),
        select(Subscription.id)
        .filter_by(provider_reference=reference)
        .where(Subscription.connector_account_id.in_(accounts)),
        select(CustomerProvider.customer_id)
        .filter_by(provider_customer_id=reference)
        .where(CustomerProvider.connector_account_id.in_(accounts)),
    ]
