"""The steps of a dispute's workflow: reading it, sending its response, and reminding the merchant."""

from collections.abc import AsyncIterator
from contextlib import asynccontextmanager
from dataclasses import dataclass, replace
from datetime import datetime, timedelta

from sqlalchemy import select

from paykeel.connectors.gateway import Provider
from paykeel.db.unit_of_work import UnitOfWork
from paykeel.disputes.summary import summarize
from paykeel.disputes.tables import Dispute, EvidenceFile
from paykeel.domain.backoff import nth_or_last_wait
from paykeel.domain.disputes import DisputeStatus, DisputeUpdate, ResponseStatus, ResponseType
from paykeel.domain.errors import NotFound
from paykeel.domain.events import EventType
from paykeel.domain.outcomes import DisputeCase
from paykeel.domain.progress import RESTORE_RECHECK, DisputeProgress
from paykeel.payments.attempts import operation_of
from paykeel.payments.lock import lock_payment
from paykeel.payments.locked import LockedPayment
from paykeel.payments.state.dispute_effects import next_reminder
from paykeel.payments.state.dispute_updates import apply_reading
from paykeel.runtime.clock import after, now, seconds_until

# How long to keep polling a dispute that the merchant closed, in case the provider reports otherwise.
_LONGEST_POLLING = timedelta(days=180)


@dataclass(frozen=True)
class DisputeLookUp:
    provider: Provider
    case: DisputeCase
    began_at: datetime


@dataclass(frozen=True, repr=False)
class ResponseToSend:
    provider: Provider
    case_number: str
    type: ResponseType
    text: str
    files: list[EvidenceFile]
    request_id: str | None


@asynccontextmanager
async def lock_dispute(
    unit: UnitOfWork, dispute_id: str, *, hide_deleted: bool = False
) -> AsyncIterator[tuple[LockedPayment, Dispute]]:
    dispute = await unit.get(Dispute, dispute_id)
    async with lock_payment(unit, dispute.payment_id) as aggregate:
        if hide_deleted and dispute.is_deleted:
            raise NotFound(Dispute.noun)
        yield aggregate, dispute


async def files_of(unit: UnitOfWork, dispute_id: str) -> list[EvidenceFile]:
    return await unit.all(select(EvidenceFile).filter_by(dispute_id=dispute_id).order_by(EvidenceFile.id))


async def begin_look_up(unit: UnitOfWork, dispute_id: str) -> DisputeLookUp:
    async with lock_dispute(unit, dispute_id) as (aggregate, dispute):
        root = aggregate[dispute.transaction_id]
        case = DisputeCase(dispute.case_number, dispute.opened_at, await operation_of(aggregate, root, 1))
    unit.unschedule(dispute_id)
    return DisputeLookUp(aggregate.provider_of(root), case, now())


async def record_look_up(
    unit: UnitOfWork, dispute_id: str, update: DisputeUpdate | None, began_at: datetime
) -> DisputeProgress:
    async with lock_dispute(unit, dispute_id) as (aggregate, dispute):
        if update and update.case_number == dispute.case_number:
            apply_reading(dispute, update, began_at)
        elif dispute.read_requested_at and dispute.read_requested_at <= began_at:
            dispute.read_requested_at = None
        if not dispute.is_being_answered:
            dispute.failures = 0
        is_requested_again = dispute.read_requested_at and dispute.read_requested_at > began_at
        if aggregate.is_restoring and dispute.is_being_answered:
            dispute.next_read_at = after(RESTORE_RECHECK)
        elif dispute.is_being_answered or is_requested_again:
            dispute.next_read_at = now()
        else:
            may_change = not dispute.reported_status.is_closed or (update is not None and update.may_change)
            is_polled = may_change and not _is_polling_over(dispute)
            dispute.next_read_at = after(unit.settings.dispute_read_interval) if is_polled else None
    can_send = dispute.is_being_answered and not aggregate.is_restoring
    return replace(_progress_of(aggregate, dispute), has_response_to_send=can_send)


async def record_failure(unit: UnitOfWork, dispute_id: str, error: str) -> DisputeProgress:
    async with lock_dispute(unit, dispute_id) as (aggregate, dispute):
        wait = nth_or_last_wait(unit.settings.slow_look_up_schedule, dispute.failures)
        dispute.failures += 1
        dispute.next_read_at = None if _is_polling_over(dispute) else after(wait)
        if dispute.is_being_answered:
            dispute.response_error = error
    return replace(_progress_of(aggregate, dispute), error=error)


async def begin_response(unit: UnitOfWork, dispute_id: str) -> ResponseToSend | DisputeProgress:
    async with lock_dispute(unit, dispute_id) as (aggregate, dispute):
        kind = dispute.response_type if dispute.is_being_answered else None
        if kind:
            dispute.response_tried_at = now()
    if kind is None:
        return _progress_of(aggregate, dispute)
    unit.unschedule(dispute_id)
    text = "\n\n".join(filter(None, (dispute.response_notes, (await summarize(unit, dispute)).text)))
    provider = aggregate.provider_of(aggregate[dispute.transaction_id])
    return ResponseToSend(
        provider, dispute.case_number, kind, text, await files_of(unit, dispute_id), dispute.request_id
    )


async def record_upload(unit: UnitOfWork, file_id: str, reference: str) -> None:
    if file := await unit.session.get(EvidenceFile, file_id):
        file.provider_reference = reference


async def record_response(unit: UnitOfWork, dispute_id: str, rejection: str | None) -> DisputeProgress:
    """Record the send's result. A rejection may mean that an earlier attempt arrived, so read again now."""
    async with lock_dispute(unit, dispute_id) as (aggregate, dispute):
        if dispute.is_being_answered:
            dispute.response_status = ResponseStatus.FAILED if rejection else ResponseStatus.SENT
            dispute.response_error, dispute.responded_at = rejection, None if rejection else now()
            dispute.failures, dispute.next_read_at = 0, now()
    return _progress_of(aggregate, dispute)


async def remind(unit: UnitOfWork, dispute_id: str) -> DisputeProgress:
    async with lock_dispute(unit, dispute_id) as (aggregate, dispute):
        if _is_reminder_due(aggregate, dispute) and dispute.status is DisputeStatus.NEW:
            dispute.reminded_at = now()
            aggregate.emit(EventType.DISPUTE_DUE_SOON, dispute)
    return _progress_of(aggregate, dispute)


def _is_polling_over(dispute: Dispute) -> bool:
    if dispute.read_requested_at and (dispute.read_at is None or dispute.read_requested_at > dispute.read_at):
        return False
    return dispute.status_now.is_closed and dispute.opened_at < now() - _LONGEST_POLLING


def _is_reminder_due(aggregate: LockedPayment, dispute: Dispute) -> bool:
    moment = next_reminder(dispute, aggregate.settings)
    return moment is not None and moment <= now()


def _progress_of(aggregate: LockedPayment, dispute: Dispute) -> DisputeProgress:
    aggregate.unit.unschedule(dispute.id)
    due_in = seconds_until(dispute.due_at) if dispute.due_at else None
    return DisputeProgress(dispute.status, due_in, is_reminder_due=_is_reminder_due(aggregate, dispute))
