"""A merchant's commands on a dispute. A response is only recorded here; the dispute's workflow sends it."""

from collections.abc import Mapping
from typing import Any

from paykeel.connectors.disputes import DisputeResponder
from paykeel.db.journal.record import journal
from paykeel.db.restore_mode import refuse_if_restoring
from paykeel.db.unit_of_work import UnitOfWork
from paykeel.disputes.sync import files_of, lock_dispute
from paykeel.disputes.tables import Dispute, EvidenceFile
from paykeel.domain.disputes import (
    MAX_EVIDENCE_BYTES,
    DisputeStatus,
    EvidenceKind,
    ResponseStatus,
    ResponseType,
    media_type_of,
)
from paykeel.domain.errors import Conflict, InvalidInput, NotFound
from paykeel.domain.journal import Instruction
from paykeel.runtime.clock import now


async def get_dispute(unit: UnitOfWork, dispute_id: str) -> Dispute:
    dispute = await unit.get(Dispute, dispute_id)
    if dispute.is_deleted:
        raise NotFound(Dispute.noun)
    return dispute


async def delete_dispute(unit: UnitOfWork, dispute_id: str) -> None:
    """Hide a closed dispute. Any money that it took stays recorded on the payment."""
    async with lock_dispute(unit, dispute_id, hide_deleted=True) as (_, dispute):
        if not dispute.status.is_closed or dispute.is_being_answered:
            message = f"The dispute's status is {dispute.status}. Only a closed one can be deleted."
            raise Conflict("wrong_status", message, field="status")
        dispute.deleted_at = now()
        journal(unit, Instruction.DISPUTE_DELETE, dispute)


async def update_dispute(unit: UnitOfWork, dispute_id: str, changes: Mapping[str, Any]) -> Dispute:
    async with lock_dispute(unit, dispute_id, hide_deleted=True) as (aggregate, dispute):
        if changes.get("response_notes", dispute.response_notes) != dispute.response_notes:
            _require_unanswered(dispute, field="response_notes")
        if changes.get("respond_by", dispute.respond_by) != dispute.respond_by:
            connector = aggregate.connector_of(aggregate[dispute.transaction_id])
            if isinstance(connector, DisputeResponder):
                message = f"{connector.name} reports the deadline itself."
                raise InvalidInput("not_supported", message, field="respond_by")
            dispute.reminded_at = None
        for name, value in changes.items():
            setattr(dispute, name, value)
    return dispute


def new_file(dispute: Dispute, kind: EvidenceKind, content: bytes) -> EvidenceFile:
    """Check an upload, and return its row for `add_file`."""
    if (media_type := media_type_of(content)) is None:
        raise InvalidInput("unsupported_file_type", "The file is not a PDF, JPEG or PNG.", field="file")
    return EvidenceFile(
        merchant_id=dispute.merchant_id,
        dispute_id=dispute.id,
        kind=kind,
        media_type=media_type,
        size=len(content),
    )


async def add_file(unit: UnitOfWork, file: EvidenceFile) -> EvidenceFile:
    async with lock_dispute(unit, file.dispute_id, hide_deleted=True) as (_, dispute):
        _require_unanswered(dispute)
        others = await files_of(unit, dispute.id)
        if same := [each for each in others if each.kind is file.kind]:
            message = (
                f"A dispute takes one file of each kind, and {same[0].id} is of this one. Delete it first."
            )
            raise Conflict("kind_taken", message, field="kind")
        if file.size + sum(each.size for each in others) > MAX_EVIDENCE_BYTES:
            raise InvalidInput("file_too_large", "A dispute's files can be 4.5 MB in all.", field="file")
    return unit.add(file)


async def get_file(unit: UnitOfWork, dispute_id: str, file_id: str) -> EvidenceFile:
    await get_dispute(unit, dispute_id)
    file = await unit.get(EvidenceFile, file_id)
    if file.dispute_id != dispute_id:
        raise NotFound(EvidenceFile.noun)
    return file


async def remove_file(unit: UnitOfWork, dispute_id: str, file_id: str) -> EvidenceFile:
    async with lock_dispute(unit, dispute_id, hide_deleted=True) as (_, dispute):
        file = await get_file(unit, dispute_id, file_id)
        _require_unanswered(dispute)
        await unit.session.delete(file)
        journal(unit, Instruction.EVIDENCE_DELETE, file)
        unit.audit("evidence_file.deleted", unit.merchant_id, file.id, dispute_id=dispute_id)
    return file


async def respond(
    unit: UnitOfWork, dispute_id: str, kind: ResponseType, *, is_manual: bool, notes: str | None
) -> Dispute:
    async with lock_dispute(unit, dispute_id, hide_deleted=True) as (aggregate, dispute):
        refuse_if_restoring(aggregate.is_restoring)
        _require_unanswered(dispute)
        if kind is ResponseType.ACCEPT and dispute.allows_refund:
            message = "It is only an inquiry, so accepting it returns no money. Refund the payment instead."
            raise Conflict("wrong_status", message, field="allows_refund")
        dispute.response_notes = notes or dispute.response_notes
        connector = aggregate.connector_of(aggregate[dispute.transaction_id])
        if is_manual:
            dispute.response_status, dispute.responded_at = ResponseStatus.RECORDED, now()
        elif not isinstance(connector, DisputeResponder):
            message = (
                f"{connector.name} takes no responses through its API. Respond in its dashboard, "
                "and then record that here with `manual: true`."
            )
            raise InvalidInput("not_supported", message, field="manual")
        else:
            await _require_sendable(unit, dispute, kind, connector)
            dispute.response_status, dispute.failures = ResponseStatus.SENDING, 0
            dispute.read_requested_at = dispute.next_read_at = now()
        dispute.response_type, dispute.request_id = kind, unit.actor.request_id
        dispute.response_error = dispute.response_tried_at = None
    return dispute


async def record_outcome(unit: UnitOfWork, dispute_id: str, outcome: DisputeStatus) -> Dispute:
    async with lock_dispute(unit, dispute_id, hide_deleted=True) as (aggregate, dispute):
        connector = aggregate.connector_of(aggregate[dispute.transaction_id])
        if isinstance(connector, DisputeResponder):
            message = f"{connector.name} reports the outcome itself."
            raise InvalidInput("not_supported", message, field="outcome")
        if dispute.reported_status.is_closed:
            message = f"{connector.name} has said that it is {dispute.reported_status}."
            raise Conflict("wrong_status", message, field="status")
        dispute.recorded_outcome = outcome
    return dispute


def _require_unanswered(dispute: Dispute, *, field: str = "status") -> None:
    if dispute.is_being_answered:
        raise Conflict("outcome_pending", "Its response is being sent. Wait for it.", field=field)
    if dispute.is_answered or dispute.status.is_closed:
        message = f"The dispute's status is {dispute.status}, so it takes no response."
        raise Conflict("wrong_status", message, field=field)


async def _require_sendable(
    unit: UnitOfWork, dispute: Dispute, kind: ResponseType, responder: DisputeResponder
) -> None:
    if dispute.status is not DisputeStatus.NEW:
        raise Conflict("wrong_status", "The dispute is being decided, and takes no response.", field="status")
    if kind is ResponseType.ACCEPT:
        return
    files, notes = await files_of(unit, dispute.id), dispute.response_notes or ""
    if len(notes) > responder.longest_submission:
        message = f"This provider takes {responder.longest_submission} characters at most."
        raise InvalidInput("invalid_field", message, field="response_notes")
    if not files and (responder.submission_needs_file or not notes):
        needed = "a file" if responder.submission_needs_file else "a file or `response_notes`"
        raise Conflict("evidence_missing", f"There is only one chance to submit. Add {needed} first.")
