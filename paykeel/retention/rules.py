"""Retention rules. Each selects the rows that are past their retention period, and purges a batch."""

from collections.abc import Awaitable, Callable
from dataclasses import dataclass
from datetime import datetime
from functools import partial
from typing import Any

from sqlalchemy import ColumnElement, Select, delete, func, select, tuple_, update
from sqlalchemy.orm import InstrumentedAttribute

from paykeel.billing.tables import BalanceTransaction, CreditNote, Entitlement, Invoice, Subscription
from paykeel.checkouts.tables import Checkout
from paykeel.customers.detach_method import DETACHABLE, begin_detachment, has_open_payment
from paykeel.customers.payment_methods import lock_method
from paykeel.customers.tables import Customer, CustomerProvider, PaymentMethod
from paykeel.db import set_aside
from paykeel.db.audit import Actor
from paykeel.db.database import Database
from paykeel.db.journal.files import entry_path
from paykeel.db.restore_mode import in_restore_mode
from paykeel.db.rows import Entity, MerchantEntity
from paykeel.db.tables import IdempotencyKey, JournalEntry, Restore
from paykeel.db.tenancy import ALL_MERCHANTS
from paykeel.db.unit_of_work import UnitOfWork
from paykeel.disputes.tables import evidence_folder
from paykeel.domain.customers import MethodStatus
from paykeel.domain.ids import IdKind
from paykeel.domain.progress import SweepProgress
from paykeel.events.tables import Event, OutboxEntry, WebhookEndpoint
from paykeel.integrations.files import Files
from paykeel.payments.tables import Payment, Transaction
from paykeel.provider_events.tables import InboundEvent, InboundEventKey
from paykeel.retention import purge
from paykeel.retention.erasure.copies import scrub_copies
from paykeel.retention.erasure.documents import drop_parties, expired_documents
from paykeel.retention.tables import Erasure
from paykeel.runtime.clock import after, now
from paykeel.runtime.settings import Settings
from paykeel.usage.tables import UsageEvent, UsageHour

Due = Select[*tuple[Any, ...]]

# Extra seconds, so that a request which has just found its key still finds it a moment later.
_KEY_MARGIN = 60


@dataclass(frozen=True)
class Rule:
    period: Callable[[Settings], float]
    # Takes the age cutoff.
    due: Callable[[datetime], Due]
    apply: Callable[[UnitOfWork, Due], Awaitable[int]]
    batch: int = 20
    # Takes a row's merchant id and id. It runs before `apply`, so that a failure leaves no orphaned file.
    delete_files: Callable[[Files, str, str], Awaitable[None]] | None = None


async def sweep(database: Database, actor: Actor, name: str, *, dry_run: bool) -> SweepProgress:
    """Run one batch, setting aside rows that fail. A dry run counts all due rows and changes nothing."""
    cleared = None if dry_run else await _delete_files(database, actor, name)
    async with database.transaction(actor, ALL_MERCHANTS) as unit:
        return await _sweep_rows(unit, name, cleared, dry_run=dry_run)


async def _delete_files(database: Database, actor: Actor, name: str) -> list[str] | None:
    """Delete a batch's files and return the ids of their rows. Return None if the rule has no files."""
    rule = RULES[name]
    if rule.delete_files is None:
        return None
    due = rule.due(after(-rule.period(database.settings)))
    entity = set_aside.entity_of(due)
    async with database.transaction(actor, ALL_MERCHANTS) as unit:
        ready = (await set_aside.ready(unit, _job(name), due)).where(~func.is_restoring())
        batch = ready.with_only_columns(entity.merchant_id, entity.id).limit(rule.batch)
        rows = (await unit.session.execute(batch)).all()
    cleared = []
    for merchant_id, row_id in rows:
        async with set_aside.on_failure(database, actor, _job(name), row_id):
            await rule.delete_files(database.files, merchant_id, row_id)
            cleared.append(row_id)
    return cleared


def _job(name: str) -> str:
    return f"retention/{name}"


async def _sweep_rows(unit: UnitOfWork, name: str, only: list[str] | None, *, dry_run: bool) -> SweepProgress:
    rule = RULES[name]
    if await in_restore_mode(unit):
        return SweepProgress(0)
    await unit.lift_statement_timeout()
    due = rule.due(after(-rule.period(unit.settings)))
    if dry_run:
        return SweepProgress(await unit.session.scalar(select(func.count()).select_from(due.subquery())) or 0)
    entity = set_aside.entity_of(due)
    if not issubclass(entity, Entity):
        # Rows with no id are deleted by one statement, which neither loads nor decrypts them.
        count = await rule.apply(unit, due.limit(rule.batch))
        return SweepProgress(count, name if count == rule.batch else None)
    job = _job(name)
    ready = await set_aside.ready(unit, job, due)
    ready = ready if only is None else ready.where(entity.id.in_(only))
    ids = list(await unit.session.scalars(ready.with_only_columns(entity.id).limit(rule.batch)))
    counts = await set_aside.isolate(
        unit, job, ids, lambda chosen: rule.apply(unit, due.where(entity.id.in_(chosen)))
    )
    # Locked rows are skipped, so a batch of only locked rows must end the run.
    has_more = len(ids) == rule.batch and counts != [0]
    return SweepProgress(sum(counts), name if has_more else None)


def _unreferenced(
    key: InstrumentedAttribute[str], *columns: InstrumentedAttribute[Any]
) -> list[ColumnElement[bool]]:
    return [~select(column).where(column == key).exists() for column in columns]


def _expired_keys(before: datetime) -> Due:
    return select(IdempotencyKey.owner, IdempotencyKey.key).where(IdempotencyKey.created_at < before)


async def _delete_keys(unit: UnitOfWork, due: Due) -> int:
    """Delete the rows whose primary keys `due` selects."""
    key = tuple(due.selected_columns)
    deleting = delete(set_aside.entity_of(due)).where(tuple_(*key).in_(due.with_for_update(skip_locked=True)))
    return len((await unit.session.execute(deleting.returning(*key))).all())


def _old_payloads(before: datetime) -> Due:
    return select(InboundEvent.id).where(
        InboundEvent.id < IdKind.INBOUND_EVENT.first_at(before),
        InboundEvent.payload.is_not(None),
        InboundEvent.due_at.is_(None),
    )


async def _drop_payloads(unit: UnitOfWork, due: Due) -> int:
    """Drop the payloads. Each event stays on its timeline, and its key still catches duplicates."""
    ids = list(await unit.session.scalars(due.with_for_update(skip_locked=True)))
    dropping = update(InboundEvent).where(InboundEvent.id.in_(ids))
    await unit.session.execute(dropping.values(payload=None, sealed_personal=None, awaited_reference=None))
    return len(ids)


def _old_webhook_keys(before: datetime) -> Due:
    key = (InboundEventKey.connector_account_id, InboundEventKey.event_id_hash)
    return select(*key).where(InboundEventKey.created_at < before)


def _old_usage_events(before: datetime) -> Due:
    return select(UsageEvent.merchant_id, UsageEvent.id).where(UsageEvent.received_at < before)


def _old_usage_hours(before: datetime) -> Due:
    return select(UsageHour.customer_id, UsageHour.event_name, UsageHour.hour).where(
        UsageHour.updated_at < before
    )


def _old_journal_entries(before: datetime) -> Due:
    old = JournalEntry.id < IdKind.JOURNAL_ENTRY.first_at(before)
    return select(JournalEntry.id).where(old, JournalEntry.is_applied)


async def _delete_journal_entries(unit: UnitOfWork, due: Due) -> int:
    deleting = delete(JournalEntry).where(JournalEntry.id.in_(due)).returning(JournalEntry.id)
    return len((await unit.session.execute(deleting)).all())


async def _delete_journal_file(files: Files, merchant_id: str, entry_id: str) -> None:
    await files.delete(entry_path(merchant_id, entry_id))


async def _delete_evidence(files: Files, _: str, dispute_id: str) -> None:
    await files.delete_folder(evidence_folder(dispute_id))


def _unused_methods(before: datetime) -> Due:
    return select(PaymentMethod.id).where(
        PaymentMethod.deleted_at.is_(None),
        PaymentMethod.due_at.is_(None),
        func.coalesce(PaymentMethod.last_used_at, PaymentMethod.created_at) < before,
        ~func.is_subscribed_with(PaymentMethod.id),
        ~has_open_payment(),
    )


def _deleted_tokens(before: datetime) -> Due:
    return select(PaymentMethod.id).where(
        PaymentMethod.deleted_at < before, PaymentMethod.status.in_(DETACHABLE), ~has_open_payment()
    )


async def _retire_methods(unit: UnitOfWork, due: Due) -> int:
    ids = list(await unit.session.scalars(due.order_by(PaymentMethod.customer_id)))
    for method_id in ids:
        method = await lock_method(unit, method_id)
        # The method may have been used while we waited for its lock.
        if await unit.session.scalar(due.where(PaymentMethod.id == method_id)):
            method.is_default, method.deleted_at = False, method.deleted_at or now()
            await begin_detachment(unit, method)
            await unit.session.flush()
    return len(ids)


def _deleted_payments(before: datetime) -> Due:
    # Keep a payment that spans a restore: the record that it was confirmed and sent may have been lost.
    restored = select(Restore).where(Restore.created_at.between(Payment.created_at, Payment.deleted_at))
    referrers = (each.payment_id for each in (Transaction, InboundEvent, Invoice, Checkout))
    return select(Payment).where(
        Payment.deleted_at < before, ~restored.exists(), *_unreferenced(Payment.id, *referrers)
    )


def _deleted_methods(before: datetime) -> Due:
    users = (Payment.payment_method_id, Subscription.payment_method_id, Checkout.payment_method_id)
    return select(PaymentMethod).where(
        PaymentMethod.deleted_at < before,
        PaymentMethod.status == MethodStatus.DETACHED,
        # A pre-note was sent to the bank, and an ACH return can still refer to it.
        ~PaymentMethod.pre_note,
        *_unreferenced(PaymentMethod.id, *users, Transaction.payment_method_id),
    )


def _deleted_customers(before: datetime) -> Due:
    owned = (
        Payment,
        Transaction,
        PaymentMethod,
        Subscription,
        Invoice,
        Entitlement,
        Checkout,
        BalanceTransaction,
    )
    erasing = select(Erasure).where(Erasure.customer_id == Customer.id, Erasure.due_at.is_not(None))
    return select(Customer).where(
        Customer.deleted_at < before,
        ~erasing.exists(),
        *_unreferenced(Customer.id, *(each.customer_id for each in owned)),
    )


def _deleted_endpoints(before: datetime) -> Due:
    return select(WebhookEndpoint).where(
        WebhookEndpoint.deleted_at < before, *_unreferenced(WebhookEndpoint.id, OutboxEntry.endpoint_id)
    )


async def _purge(unit: UnitOfWork, due: Due) -> int:
    """Delete the rows. Their events are scrubbed but kept, since a feed reader's cursor may point at one."""
    rows: list[MerchantEntity] = list(await unit.session.scalars(due.with_for_update(skip_locked=True)))
    for row in sorted(rows, key=lambda row: row.merchant_id):
        await scrub_copies(unit, row.merchant_id, [row.id])
        if isinstance(row, Payment):
            await unit.session.execute(update(Event).filter_by(payment_id=row.id).values(payment_id=None))
        for dependent in (CustomerProvider, Erasure) if isinstance(row, Customer) else ():
            await unit.session.execute(delete(dependent).filter_by(customer_id=row.id))
        await unit.session.delete(row)
        unit.audit(f"{row.noun.replace(' ', '_')}.purged", row.merchant_id, row.id)
    return len(rows)


def _after_deletion(settings: Settings) -> float:
    return settings.deleted_retention


def _after_issue(settings: Settings) -> float:
    return settings.payment_retention


# The order matters: each rule removes references that would block a later rule.
RULES = {
    "idempotency_keys": Rule(
        lambda it: it.idempotency_key_lifetime + _KEY_MARGIN, _expired_keys, _delete_keys, 5000
    ),
    "webhook_payloads": Rule(lambda it: it.webhook_payload_retention, _old_payloads, _drop_payloads, 1000),
    "webhook_keys": Rule(lambda it: it.webhook_key_retention, _old_webhook_keys, _delete_keys, 5000),
    "usage_events": Rule(lambda it: it.usage_retention, _old_usage_events, _delete_keys, 5000),
    "usage_hours": Rule(lambda it: it.usage_retention, _old_usage_hours, _delete_keys, 5000),
    "journal": Rule(
        lambda it: it.journal_retention,
        _old_journal_entries,
        _delete_journal_entries,
        100,
        _delete_journal_file,
    ),
    "deleted_subscriptions": Rule(_after_deletion, purge.deleted_subscriptions, purge.purge_subscriptions),
    "deleted_disputes": Rule(
        _after_deletion, purge.deleted_disputes, purge.purge_disputes, delete_files=_delete_evidence
    ),
    "erased_invoices": Rule(_after_issue, partial(expired_documents, Invoice), drop_parties, 200),
    "erased_credit_notes": Rule(_after_issue, partial(expired_documents, CreditNote), drop_parties, 200),
    "unused_methods": Rule(lambda it: it.unused_method_retention, _unused_methods, _retire_methods),
    "deleted_payments": Rule(_after_deletion, _deleted_payments, _purge),
    "deleted_tokens": Rule(_after_deletion, _deleted_tokens, _retire_methods),
    "deleted_methods": Rule(_after_deletion, _deleted_methods, _purge),
    "deleted_customers": Rule(_after_deletion, _deleted_customers, _purge),
    "deleted_endpoints": Rule(_after_deletion, _deleted_endpoints, _purge),
    "deleted_accounts": Rule(_after_deletion, purge.deleted_accounts, purge.purge_accounts),
}
