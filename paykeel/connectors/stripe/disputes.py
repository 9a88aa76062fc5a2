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
from paykeel.connectors.stripe import requests
from paykeel.connectors.stripe.amounts import from_stripe
from paykeel.connectors.stripe.calls import StripeClient, accepted, fetch
from paykeel.connectors.wire import Named

_KEPT_FIELDS = (
    *("id", "status", "amount", "currency", "reason", "network_reason_code", "charge", "payment_intent"),
    *("is_charge_refundable", "created", "evidence_details.due_by", "evidence_details.submission_count"),
)
_STATUSES = {
    **dict.fromkeys(("warning_needs_response", "needs_response", "appeal_needs_response"), DisputeStatus.NEW),
    **dict.fromkeys(("warning_under_review", "under_review", "appeal_under_review"), DisputeStatus.PENDING),
    **dict.fromkeys(("won", "warning_closed"), DisputeStatus.WON),
    "lost": DisputeStatus.LOST,
}
_PHASES = {"warning": "inquiry", "appeal": "appeal"}
_API, _FILES = "https://api.stripe.com", "https://files.stripe.com"


class _Details(BaseModel):
    due_by: AwareDatetime | None = None


class _Movement(BaseModel):
    amount: int


class _Dispute(BaseModel):
    id: WireId
    status: str
    amount: WireAmount
    currency: WireCurrency
    created: AwareDatetime
    payment_intent: WireId | None = None
    reason: str | None = None
    network_reason_code: str | None = None
    is_charge_refundable: bool = False
    evidence_details: _Details = _Details()
    balance_transactions: tuple[_Movement, ...] = ()


class StripeDisputes(DisputeResponder):
    longest_submission = 20_000

    async def upload_evidence(self, file: Upload, line: StripeClient) -> str:
        # Stripe has a separate host for files. With any other `base_url`, files go to that URL.
        url = f"{_FILES if line.base_url == _API else ''}/v1/files"
        reply = await line.upload(url, line.secret.headers, {"purpose": "dispute_evidence"}, file)
        return read_as(Named, accepted(reply)).id

    async def submit_evidence(
        self, case_number: str, submission: EvidenceSubmission, line: StripeClient
    ) -> None:
        evidence = {
            "uncategorized_file" if kind is EvidenceKind.OTHER else kind.value: file_id
            for kind, file_id in submission.files.items()
        }
        evidence["uncategorized_text"] = submission.text
        accepted(await call(line, requests.submit_evidence(case_number, evidence)))

    async def accept_dispute(self, case_number: str, line: StripeClient) -> None:
        accepted(await call(line, requests.close_dispute(case_number)))


async def fetch_dispute(line: StripeClient, case_number: str) -> ProviderReport:
    return report_dispute(await fetch(line, requests.get_dispute(case_number)))


def report_dispute(body: Any) -> ProviderReport:
    dispute = read_as(_Dispute, body)
    due_by = dispute.evidence_details.due_by
    update = DisputeUpdate(
        case_number=dispute.id,
        status=_status(dispute),
        provider_status=dispute.status,
        phase=_PHASES.get(dispute.status.partition("_")[0], "chargeback"),
        amount=from_stripe(dispute.amount, dispute.currency),
        currency=dispute.currency,
        reason_code=dispute.network_reason_code or dispute.reason,
        reason_text=dispute.reason,
        opened_at=dispute.created,
        # Zero means that no response is allowed.
        respond_by=due_by if due_by and due_by.timestamp() else None,
        allows_refund=dispute.is_charge_refundable,
        original=scrub(body, _KEPT_FIELDS),
    )
    return ProviderReport.of_dispute(update, dispute.payment_intent)


def _status(dispute: _Dispute) -> DisputeStatus | None:
    if dispute.status != "prevented":
        return _STATUSES.get(dispute.status)
    # Some disputes are prevented by refunding the money, which counts as a loss.
    is_out = sum(each.amount for each in dispute.balance_transactions) < 0
    return DisputeStatus.LOST if is_out else DisputeStatus.WON
