"""Archives old closed records: writes a batch to storage, reads it back, and only then deletes the rows."""

from collections.abc import Callable, Collection
from dataclasses import dataclass
from datetime import datetime
from typing import Any

from sqlalchemy import ColumnElement, and_, delete, func, select

from paykeel.billing.tables import BalanceTransaction, Invoice, Subscription
from paykeel.checkouts.tables import Checkout
from paykeel.customers.tables import Customer
from paykeel.db import set_aside
from paykeel.db.audit import Actor
from paykeel.db.database import Database
from paykeel.db.rows import Entity
from paykeel.db.tables import AuditEntry
from paykeel.db.tenancy import ALL_MERCHANTS
from paykeel.db.unit_of_work import UNAVAILABLE, UnitOfWork
from paykeel.disputes.tables import evidence_folder
from paykeel.domain.errors import Failure
from paykeel.domain.progress import SweepProgress
from paykeel.events.tables import Event
from paykeel.integrations.files import FileMissing, StorageUnavailable
from paykeel.payments.tables import Payment
from paykeel.provider_events.tables import InboundEvent
from paykeel.reconciliation.tables import Difference, ReconciliationRun
from paykeel.retention import archive_files, purchases
from paykeel.retention.archive_files import Line
from paykeel.retention.erasure.copies import without_descriptions
from paykeel.retention.purchases import Part, among
from paykeel.review.tables import ReviewCase
from paykeel.runtime.clock import after

# Erasure cannot reach an archive, so these personal or secret columns are omitted, as are `sealed_` ones.
_LEFT_OUT = frozenset(
    {
        "metadata",
        "description",
        "statement_descriptor",
        "reference",
        "sold",
        "memo",
        "draft_terms",
        "out_of_band_reference",
        "import_key",
        "last_idempotency_key",
        "token_hash",
        "response_notes",
        "internal_notes",
        "excerpt",
        "error_message",
        "provider_error",
        "payload",
        "request_line",
    }
)

# Storage errors stop the archive run, since they are not caused by a record.
_STORAGE_ERRORS = (Failure, StorageUnavailable)


@dataclass(frozen=True)
class Kind:
    entity: type[Entity]
    batch: int
    parts: Callable[[Collection[str]], list[Part]]
    # Takes the age cutoff. None for records that are archived as part of a whole purchase.
    is_closed: Callable[[datetime], ColumnElement[bool]] | None = None


def _alone(entity: type[Entity]) -> Callable[[Collection[str]], list[Part]]:
    return lambda ids: [(entity, among(entity.id, ids))]


def _has_closed_balance(before: datetime) -> ColumnElement[bool]:
    """A balance is the sum of a customer's transactions, so they leave together, once they sum to zero."""
    theirs = select(BalanceTransaction.currency).where(BalanceTransaction.customer_id == Customer.id)
    shares = theirs.group_by(
        BalanceTransaction.currency, BalanceTransaction.livemode, BalanceTransaction.source_key
    )
    return and_(
        theirs.exists(),
        ~theirs.where(BalanceTransaction.created_at >= before).exists(),
        # An invoice reads its transactions when it is voided, and for its PDF.
        ~theirs.join(Invoice, Invoice.id == BalanceTransaction.invoice_id).exists(),
        ~shares.having(func.sum(BalanceTransaction.amount) != 0).exists(),
    )


# Reconciliation runs come first, because their differences refer to the other records.
KINDS = {
    "reconciliation_runs": Kind(
        ReconciliationRun,
        20,
        lambda ids: [(Difference, among(Difference.run_id, ids)), *_alone(ReconciliationRun)(ids)],
        lambda before: ReconciliationRun.finished_at < before,
    ),
    "subscriptions": Kind(Subscription, 10, purchases.parts_of),
    "checkouts": Kind(Checkout, 200, purchases.parts_of),
    "payments": Kind(Payment, 200, purchases.parts_of),
    "invoices": Kind(Invoice, 200, purchases.parts_of),
    "balances": Kind(
        Customer,
        1000,
        lambda ids: [(BalanceTransaction, among(BalanceTransaction.customer_id, ids))],
        _has_closed_balance,
    ),
    "review_cases": Kind(
        ReviewCase,
        1000,
        _alone(ReviewCase),
        lambda before: (
            ReviewCase.payment_id.is_(None)
            & (ReviewCase.resolved_at < before)
            & ~select(Difference).where(Difference.case_id == ReviewCase.id).exists()
        ),
    ),
    "events": Kind(
        Event,
        1000,
        lambda ids: purchases.parts_of_events(among(Event.id, ids)),
        lambda before: Event.payment_id.is_(None) & ~purchases.is_being_delivered(before),
    ),
    "inbound_events": Kind(
        InboundEvent,
        2000,
        _alone(InboundEvent),
        lambda before: InboundEvent.payment_id.is_(None) & (InboundEvent.finished_at < before),
    ),
    "audit_log": Kind(AuditEntry, 5000, _alone(AuditEntry), lambda before: AuditEntry.created_at < before),
}


async def archive_batch(
    database: Database, actor: Actor, name: str, cursor: str | None, *, dry_run: bool
) -> SweepProgress:
    """Archive one batch, or only count it in a dry run. A record that fails is set aside and kept."""
    kind, settings, job = KINDS[name], database.settings, f"archive/{name}"
    before = after(-(settings.audit_retention if kind.entity is AuditEntry else settings.payment_retention))
    async with database.transaction(actor, ALL_MERCHANTS) as unit:
        starts = await _old_ids(unit, kind, cursor, before)

    async def archive(chosen: list[str]) -> int:
        count = await _archive(database, actor, name, chosen, before, dry_run=dry_run)
        if not dry_run:
            async with database.transaction(actor, ALL_MERCHANTS) as unit:
                await set_aside.clear(unit, job, chosen)
        return count

    count = 0
    try:
        count = await archive(starts) if starts else 0
    except (*UNAVAILABLE, *_STORAGE_ERRORS):
        raise
    except Exception:
        for start in starts:
            async with set_aside.on_failure(database, actor, job, start, unless=_STORAGE_ERRORS):
                count += await archive([start])
    return SweepProgress(count, starts[-1] if len(starts) == kind.batch else None)


async def _archive(
    database: Database, actor: Actor, name: str, starts: list[str], before: datetime, *, dry_run: bool
) -> int:
    kind = KINDS[name]
    async with database.transaction(actor, ALL_MERCHANTS) as unit:
        await unit.lift_statement_timeout()
        ids = await _closed(unit, kind, starts, before)
        lines = await _read(unit, kind.parts(ids)) if ids and not dry_run else []
    count = len(set(starts) & set(ids))
    if not lines:
        return count
    path = await _write_and_verify(database, name, starts[0], lines)
    async with database.transaction(actor, ALL_MERCHANTS) as unit:
        await unit.lift_statement_timeout()
        # If a record changed meanwhile, leave the batch for the next run. The extra file is harmless.
        if not await _is_unchanged(unit, kind, ids, lines) or await _closed(unit, kind, ids, before) != ids:
            return 0
        await unit.session.execute(
            select(func.set_config("paykeel.archived_before", before.isoformat(), True))
        )
        for entity, chosen in kind.parts(ids):
            await unit.session.execute(delete(entity.__table__).where(chosen))
        unit.audit("archive.written", None, path, records=count, rows=len(lines))
    for dispute in (line["row"] for line in lines if line["table"] == "disputes"):
        await database.files.delete_folder(evidence_folder(dispute["id"]))
    return count


async def _old_ids(unit: UnitOfWork, kind: Kind, cursor: str | None, before: datetime) -> list[str]:
    key = kind.entity.id
    old = select(key).where(key < kind.entity.id_kind.first_at(before), ~func.is_restoring())
    old = old.where(key > cursor) if cursor else old
    return list(await unit.session.scalars(old.order_by(key).limit(kind.batch)))


async def _closed(unit: UnitOfWork, kind: Kind, starts: list[str], before: datetime) -> list[str]:
    if kind.is_closed is None:
        return await purchases.closed_purchases(unit, starts, before) if starts else []
    key = kind.entity.id
    return sorted(await unit.session.scalars(select(key).where(among(key, starts), kind.is_closed(before))))


async def _read(unit: UnitOfWork, parts: list[Part]) -> list[Line]:
    lines: list[dict[str, Any]] = []
    for entity, chosen in reversed(parts):
        table = entity.__table__
        # An audit entry's metadata is written by Paykeel, not by a merchant, so it is kept.
        left_out = () if entity is AuditEntry else _LEFT_OUT
        kept = [
            each for each in table.columns if not (each.name in left_out or each.name.startswith("sealed_"))
        ]
        rows = await unit.session.execute(select(*kept).where(chosen).order_by(*table.primary_key))
        lines += (
            {"table": table.name, "row": {str(name): _impersonal(name, value) for name, value in row.items()}}
            for row in rows.mappings()
        )
    return lines


def _impersonal(column: str, value: Any) -> Any:
    return without_descriptions(value) if column == "lines" and value else value


async def _write_and_verify(database: Database, name: str, first_id: str, lines: list[Line]) -> str:
    content = archive_files.pack(lines)
    path = archive_files.path_for(name, first_id, content)
    await database.files.write(path, content)
    try:
        stored = await database.files.read(path)
    except FileMissing:
        stored = b""
    if stored != content or sum(1 for _ in archive_files.unpack(path, stored)) != len(lines):
        raise Failure(
            f"{path} did not read back as it was written, so nothing of it was deleted. Check the storage."
        )
    return path


async def _is_unchanged(unit: UnitOfWork, kind: Kind, ids: list[str], lines: list[Line]) -> bool:
    """Lock the records in the standard order, and return whether they still match `lines`."""
    for entity in (Payment, Checkout, Subscription, Invoice) if kind.is_closed is None else (kind.entity,):
        await unit.session.execute(
            select(entity.id).where(among(entity.id, ids)).order_by(entity.id).with_for_update()
        )
    return await _read(unit, kind.parts(ids)) == lines
