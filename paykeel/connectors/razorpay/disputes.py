from collections import defaultdict
from typing import Any

from pydantic import AwareDatetime, BaseModel

from paykeel.connectors import (
    DisputeResponder,
    DisputeStatus,
    DisputeUpdate,
    EvidenceKind,
    EvidenceSubmission,
    ProviderReport,
    Upload,
    WireAmount,
    WireCurrency,
    WireId,
    read_as,
    scrub,
)
from paykeel.connectors.json_api import call
from paykeel.connectors.razorpay import requests
from paykeel.connectors.razorpay.calls import RazorpayClient, accepted, fetch
from paykeel.connectors.razorpay.replies import Payment
from paykeel.connectors.wire import Named

_KEPT_FIELDS = (
    *("id", "payment_id", "status", "phase", "amount", "amount_deducted", "currency"),
    *("reason_code", "reason_description", "respond_by", "created_at"),
)
_STATUSES = {
    "open": DisputeStatus.NEW,
    "under_review": DisputeStatus.PENDING,
    "won": DisputeStatus.WON,
    "lost": DisputeStatus.LOST,
}
_PROOFS = {
    EvidenceKind.RECEIPT: "billing_proof",
    EvidenceKind.CUSTOMER_COMMUNICATION: "customer_communication",
    EvidenceKind.CUSTOMER_SIGNATURE: "billing_proof",
    EvidenceKind.SHIPPING_DOCUMENTATION: "shipping_proof",
    EvidenceKind.SERVICE_DOCUMENTATION: "proof_of_service",
    EvidenceKind.REFUND_POLICY: "refund_cancellation_policy",
    EvidenceKind.CANCELLATION_POLICY: "refund_cancellation_policy",
    EvidenceKind.OTHER: "explanation_letter",
}


class _Dispute(BaseModel):
    id: WireId
    payment_id: WireId
    status: str
    phase: str | None = None
    amount: WireAmount
    amount_deducted: WireAmount = 0
    currency: WireCurrency
    reason_code: str | None = None
    reason_description: str | None = None
    respond_by: AwareDatetime | None = None
    created_at: AwareDatetime


class RazorpayDisputes(DisputeResponder):
    longest_submission = 1000
    submission_needs_file = True

    async def upload_evidence(self, file: Upload, line: RazorpayClient) -> str:
        reply = await line.upload("/documents", line.secret.headers, {"purpose": "dispute_evidence"}, file)
        return read_as(Named, accepted(reply)).id

    async def submit_evidence(
        self, case_number: str, submission: EvidenceSubmission, line: RazorpayClient
    ) -> None:
        proofs = defaultdict(list)
        for kind, document_id in submission.files.items():
            proofs[_PROOFS[kind]].append(document_id)
        accepted(await call(line, requests.contest(case_number, submission.text, proofs)))

    async def accept_dispute(self, case_number: str, line: RazorpayClient) -> None:
        accepted(await call(line, requests.accept_dispute(case_number)))


async def report_dispute(line: RazorpayClient, body: Any) -> ProviderReport:
    """Reads the disputed payment too, since Paykeel's reference is the id of the payment's order."""
    payment = await fetch(line, requests.get("payments", read_as(_Dispute, body).payment_id))
    return ProviderReport.of_dispute(read_dispute(body), read_as(Payment, payment).order_id)


def read_dispute(body: Any) -> DisputeUpdate:
    dispute = read_as(_Dispute, body)
    status = _STATUSES.get(dispute.status)
    if dispute.status == "closed":
        status = DisputeStatus.LOST if dispute.amount_deducted else DisputeStatus.WON
    return DisputeUpdate(
        case_number=dispute.id,
        status=status,
        provider_status=dispute.status,
        phase=dispute.phase,
        amount=(status is DisputeStatus.LOST and dispute.amount_deducted) or dispute.amount,
        currency=dispute.currency,
        reason_code=dispute.reason_code,
        reason_text=dispute.reason_description,
        opened_at=dispute.created_at,
        respond_by=dispute.respond_by,
        allows_refund=dispute.phase in ("fraud", "retrieval"),
        original=scrub(body, _KEPT_FIELDS),
    )
