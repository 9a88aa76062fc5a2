"""Matches a provider event to its payments, and applies it through the payment state machine."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import datetime

from sqlalchemy import select

from paykeel.connectors.contract import ProviderEvent
from paykeel.connectors.gateway import Provider
from paykeel.db.restore_mode import in_restore_mode
from paykeel.db.unit_of_work import UnitOfWork
from paykeel.disputes.matching import match_dispute
from paykeel.domain.backoff import nth_wait
from paykeel.domain.events import InboundStatus
from paykeel.domain.ids import IdKind
from paykeel.domain.outcomes import ProviderReport, Subject
from paykeel.domain.payments import Source, Stage, TransactionType
from paykeel.domain.progress import RESTORE_RECHECK, AttemptResult, Step
from paykeel.merchants.accounts import provider_of
from paykeel.merchants.tables import ConnectorAccount
from paykeel.payments.lock import lock_payment
from paykeel.payments.state.apply import apply_report
from paykeel.payments.tables import Payment, Transaction
from paykeel.provider_events.receive import PAUSED_RECHECK, is_paused
from paykeel.provider_events.tables import InboundEvent
from paykeel.runtime.clock import after, now, seconds_until


@dataclass(frozen=True)
class EventToParse:
    provider: Provider
    event: ProviderEvent
    # When the event was stored, resumed or replayed. None after the first attempt.
    stored_at: datetime | None


async def begin(unit: UnitOfWork, event_id: str) -> EventToParse | AttemptResult:
    event = await unit.get(InboundEvent, event_id)
    account = await unit.get(ConnectorAccount, event.connector_account_id)
    if event.due_at is not None and await is_paused(unit, account):
        event = await unit.get(InboundEvent, event_id, lock=True)
        if event.due_at is not None:
            event.status, event.due_at = InboundStatus.RECEIVED, after(PAUSED_RECHECK)
        return _result_of(event, "paused")
    if event.due_at is None or event.due_at > now():
        return _result_of(event)
    if await in_restore_mode(unit):
        # Wait for reconciliation, so that records lost in the restore come back under their original ids.
        return AttemptResult(event.status, event.tries, RESTORE_RECHECK, "restoring")
    event.processing_started_at = event.processing_started_at or now()
    personal = unit.keys.decrypt_json(event.sealed_personal)
    return EventToParse(
        provider_of(unit, account),
        ProviderEvent(event.provider_event_id, event.type, event.payload or {}, personal),
        None if event.tries else event.due_at,
    )


async def to_look_up(unit: UnitOfWork, event_id: str, reports: Sequence[ProviderReport]) -> list[Step]:
    """Return what to look up before applying the reports: a hint's payment and its pending refunds, and the
    payment of a refund that was reported before its capture."""
    steps = []
    for report in (each for each in reports if each.is_hint or each.subject is Subject.REFUND):
        event = await unit.get(InboundEvent, event_id)
        if (transaction := await matching_transaction(unit, event.connector_account_id, report)) is None:
            continue
        payment = await unit.get(Payment, transaction.payment_id)
        root_id = transaction.parent_id or transaction.id
        if report.is_hint or payment.captured_at is None:
            steps.append(Step(payment.id, root_id))
        if report.is_hint:
            sent = select(Transaction).filter_by(
                payment_id=payment.id, parent_id=root_id, type=TransactionType.REFUND
            )
            refunds = await unit.all(sent.where(Transaction.stage.in_([Stage.UNKNOWN, Stage.ACCEPTED])))
            steps += (Step(refund.refund_id, refund.id) for refund in refunds)
    return list(dict.fromkeys(steps))


async def apply(unit: UnitOfWork, event_id: str, reports: Sequence[ProviderReport]) -> AttemptResult:
    event = await unit.get(InboundEvent, event_id, lock=True)
    if event.due_at is None:
        return _result_of(event)
    event.tries, event.awaited_reference = event.tries + 1, None
    if not reports:
        return _finish(event, InboundStatus.SKIPPED, "unknown_type")
    unmatched: list[ProviderReport] = []
    by_payment: dict[str, list[ProviderReport]] = defaultdict(list)
    for report in (each for each in reports if each.subject is not Subject.DISPUTE):
        transaction = await matching_transaction(unit, event.connector_account_id, report)
        (by_payment[transaction.payment_id] if transaction else unmatched).append(report)
    for payment_id, payment_reports in by_payment.items():
        # Apply them under one lock, or Paykeel could start a refund that a later report makes needless.
        async with lock_payment(unit, payment_id) as aggregate:
            for report in payment_reports:
                apply_report(aggregate, report, Source.WEBHOOK, event.connector_account_id)
        event.payment_id = payment_id
    for report in (each for each in reports if each.subject is Subject.DISPUTE):
        matched = await match_dispute(unit, event.connector_account_id, report, Source.WEBHOOK)
        event.payment_id = matched.payment_id
        if matched.payment_id is None:
            unmatched.append(report)
    if unmatched:
        event.awaited_reference = unmatched[0].payment_reference
        return _try_later(unit, event, "unmatched", InboundStatus.SKIPPED)
    return _finish(event, InboundStatus.COMPLETED, None)


async def record_synced(
    unit: UnitOfWork, event_id: str, payment_id: str | None = None, *, is_ours: bool = True
) -> AttemptResult:
    """Finish an event about a provider-billed subscription or sale."""
    event = await unit.get(InboundEvent, event_id, lock=True)
    if event.due_at is None:
        return _result_of(event)
    event.tries, event.payment_id = event.tries + 1, payment_id
    if is_ours:
        return _finish(event, InboundStatus.COMPLETED, None)
    return _finish(event, InboundStatus.SKIPPED, "unmatched")


async def record_failure(unit: UnitOfWork, event_id: str, error: str) -> AttemptResult:
    event = await unit.get(InboundEvent, event_id, lock=True)
    if event.due_at is None:
        return _result_of(event)
    event.tries += 1
    return _try_later(unit, event, error, InboundStatus.FAILED)


async def matching_transaction(
    unit: UnitOfWork, account_id: str, report: ProviderReport
) -> Transaction | None:
    """Find the report's transaction, only ever within the account that received the event."""
    own = select(Transaction).filter_by(connector_account_id=account_id)
    own = own.order_by(Transaction.reference_unverified, Transaction.id).limit(1)
    by_reference = None
    if report.payment_reference:
        same = own.filter_by(provider_reference=report.payment_reference, parent_id=None)
        by_reference = await unit.session.scalar(same)
    # Our own id outweighs a reference that an operator typed.
    is_certain = by_reference is not None and not by_reference.reference_unverified
    if not is_certain and report.transaction_id and IdKind.TRANSACTION.matches(report.transaction_id):
        return await unit.session.scalar(own.where(Transaction.id == report.transaction_id)) or by_reference
    return by_reference


def _try_later(
    unit: UnitOfWork, event: InboundEvent, error: str, final_status: InboundStatus
) -> AttemptResult:
    wait = nth_wait(unit.settings.inbound_retry_schedule, event.tries - 1)
    if wait is None:
        return _finish(event, final_status, error)
    event.status, event.error, event.due_at = InboundStatus.PROCESSING, error, after(wait)
    return _result_of(event)


def _finish(event: InboundEvent, status: InboundStatus, error: str | None) -> AttemptResult:
    event.status, event.error, event.due_at, event.finished_at = status, error, None, now()
    if status is not InboundStatus.FAILED:
        event.sealed_personal = None
    return _result_of(event)


def _result_of(event: InboundEvent, cause: str | None = None) -> AttemptResult:
    due_in = seconds_until(event.due_at) if event.due_at else None
    return AttemptResult(event.status, event.tries, due_in, cause or event.error)
