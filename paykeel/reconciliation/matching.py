"""Matches a page of provider records to payments, in a few queries for the whole page."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from sqlalchemy import ColumnElement, select
from sqlalchemy.dialects.postgresql import insert
from sqlalchemy.orm import InstrumentedAttribute

from paykeel.db.unit_of_work import UnitOfWork
from paykeel.domain.ids import IdKind
from paykeel.domain.outcomes import ProviderRecord, Subject
from paykeel.payments.lock import read_records
from paykeel.payments.tables import Payment, Transaction
from paykeel.reconciliation.snapshots import counterpart, needs_applying
from paykeel.reconciliation.tables import Match, ReconciliationRun


@dataclass(frozen=True)
class SuspectedMismatch:
    """A record that may differ from our books, with its payment if we have one."""

    record: ProviderRecord
    payment_id: str | None


async def find_mismatches(
    unit: UnitOfWork, run: ReconciliationRun, records: Sequence[ProviderRecord]
) -> list[SuspectedMismatch]:
    """Mark the listed transactions as seen, and return the records that may differ. Takes no locks."""
    payment_ids = await _payments_of(unit, run, records)
    ours = await read_records(unit, run.connector_account_id, {each for each in payment_ids if each})
    mismatches, listed = [], set()
    for record, payment_id in zip(records, payment_ids, strict=True):
        if payment_id is None or record.report.subject is Subject.DISPUTE:
            mismatches.append(SuspectedMismatch(record, payment_id))
            continue
        if transaction := counterpart(ours[payment_id], record.report, run.connector_account_id):
            listed.add(transaction.id)
        if needs_applying(ours[payment_id], transaction, record.report):
            mismatches.append(SuspectedMismatch(record, payment_id))
    if listed:
        rows = [{"run_id": run.id, "transaction_id": each} for each in sorted(listed)]
        await unit.session.execute(insert(Match).values(rows).on_conflict_do_nothing())
    return mismatches


async def _payments_of(
    unit: UnitOfWork, run: ReconciliationRun, records: Sequence[ProviderRecord]
) -> list[str | None]:
    """Find each record's payment within the run's account: by the provider's reference, then by our ids, and
    last by a reference that an operator typed."""
    own = (Payment.merchant_id == run.merchant_id, Payment.connector_account_id == run.connector_account_id)

    async def payment_by(
        column: InstrumentedAttribute[Any], *conditions: ColumnElement[bool]
    ) -> dict[str | None, str]:
        query = select(column, Transaction.payment_id).filter_by(
            connector_account_id=run.connector_account_id
        )
        return dict((await unit.session.execute(query.where(*conditions))).all())

    reports = [record.report for record in records]
    references = [report.payment_reference for report in reports if report.payment_reference]
    has_reference = (Transaction.provider_reference.in_(references), Transaction.parent_id.is_(None))
    by_reference, by_typed_reference = [
        await payment_by(
            Transaction.provider_reference, *has_reference, Transaction.reference_unverified == each
        )
        for each in (False, True)
    ]
    transaction_ids = _well_formed(IdKind.TRANSACTION, [report.transaction_id for report in reports])
    by_transaction = await payment_by(Transaction.id, Transaction.id.in_(transaction_ids))
    named = _well_formed(IdKind.PAYMENT, [record.payment_id for record in records])
    known = set(await unit.session.scalars(select(Payment.id).where(*own, Payment.id.in_(named))))
    return [
        by_reference.get(record.report.payment_reference)
        or by_transaction.get(record.report.transaction_id)
        or (record.payment_id if record.payment_id in known else None)
        or by_typed_reference.get(record.report.payment_reference)
        for record in records
    ]


def _well_formed(kind: IdKind, ids: Sequence[str | None]) -> list[str]:
    return [each for each in ids if each and kind.matches(each)]
