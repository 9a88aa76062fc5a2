from typing import Any

from pydantic import AwareDatetime

from paykeel.connectors import (
    DisputeResponder,
    DisputeStatus,
    DisputeUpdate,
    EvidenceSubmission,
    ProviderClient,
    ProviderRecord,
    ProviderReport,
    Upload,
    WireAmount,
    WireCurrency,
    WireId,
    read_as,
    scrub,
)
from paykeel.connectors.mock.calls import MockSecret, accepted, post
from paykeel.connectors.wire import Named

_STATUSES = {
    "needs_response": DisputeStatus.NEW,
    "under_review": DisputeStatus.PENDING,
    "won": DisputeStatus.WON,
    "lost": DisputeStatus.LOST,
}


class _Dispute(Named):
    charge: WireId
    status: str
    amount: WireAmount
    currency: WireCurrency
    reason: str
    respond_by: AwareDatetime
    created: AwareDatetime


class MockDisputes(DisputeResponder):
    longest_submission = 20_000

    async def upload_evidence(self, file: Upload, line: ProviderClient[MockSecret]) -> str:
        return read_as(Named, accepted(await line.upload("/files", line.secret.headers, {}, file))).id

    async def submit_evidence(
        self, case_number: str, submission: EvidenceSubmission, line: ProviderClient[MockSecret]
    ) -> None:
        path = f"/disputes/{case_number}/submit"
        accepted(await post(line, path, text=submission.text, files=dict(submission.files)))

    async def accept_dispute(self, case_number: str, line: ProviderClient[MockSecret]) -> None:
        accepted(await post(line, f"/disputes/{case_number}/accept"))


def dispute_record(body: Any) -> ProviderRecord:
    dispute = read_as(_Dispute, body)
    update = DisputeUpdate(
        case_number=dispute.id,
        status=_STATUSES.get(dispute.status),
        provider_status=dispute.status,
        amount=dispute.amount,
        currency=dispute.currency,
        reason_code=dispute.reason,
        reason_text=dispute.reason,
        opened_at=dispute.created,
        respond_by=dispute.respond_by,
        original=scrub(body, _Dispute.model_fields),
    )
    return ProviderRecord(ProviderReport.of_dispute(update, dispute.charge), dispute.created)
