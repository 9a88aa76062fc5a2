"""Dispute types, including those that Paykeel and connectors exchange."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from datetime import date, datetime
from enum import StrEnum
from typing import Any

# Stripe's limit for all of a dispute's files, and the lowest that is known.
MAX_EVIDENCE_BYTES = 4_500_000

_SIGNATURES = {b"%PDF-": "application/pdf", b"\xff\xd8\xff": "image/jpeg", b"\x89PNG\r\n\x1a\n": "image/png"}


class DisputeStatus(StrEnum):
    NEW = "new"  # waiting for the merchant
    PENDING = "pending"  # being decided, with no response through Paykeel
    RESPONDED = "responded"
    WON = "won"
    LOST = "lost"
    ACCEPTED = "accepted"

    @property
    def is_closed(self) -> bool:
        return self is DisputeStatus.WON or self.costs_the_money

    @property
    def costs_the_money(self) -> bool:
        return self in (DisputeStatus.LOST, DisputeStatus.ACCEPTED)


class ResponseType(StrEnum):
    SUBMIT = "submit"
    ACCEPT = "accept"


class ResponseStatus(StrEnum):
    SENDING = "sending"
    SENT = "sent"
    RECORDED = "recorded"  # submitted by hand at the provider
    FAILED = "failed"


class EvidenceKind(StrEnum):
    RECEIPT = "receipt"
    CUSTOMER_COMMUNICATION = "customer_communication"
    CUSTOMER_SIGNATURE = "customer_signature"
    SHIPPING_DOCUMENTATION = "shipping_documentation"
    SERVICE_DOCUMENTATION = "service_documentation"
    REFUND_POLICY = "refund_policy"
    CANCELLATION_POLICY = "cancellation_policy"
    OTHER = "other"


@dataclass(frozen=True)
class DisputedCharge:
    """Identifies a charge for a provider that reports only its `Operation.number`. All fields must match."""

    number: int
    amount: int
    day: date


@dataclass(frozen=True, kw_only=True)
class DisputeUpdate:
    """A dispute's current state at the provider."""

    case_number: str
    # None if the connector does not recognize the provider's status. The last known status is then kept.
    status: DisputeStatus | None
    provider_status: str
    # Such as an inquiry or an arbitration. A new phase needs a new response.
    phase: str | None = None
    # The disputed amount or, once lost, the amount taken. None means the payment's whole remaining amount.
    amount: int | None = None
    currency: str | None = None
    reason_code: str | None = None
    reason_text: str | None = None
    opened_at: datetime | None = None
    # Set if the provider reports it separately from `opened_at`.
    chargeback_date: date | None = None
    respond_by: datetime | None = None
    # The dispute is an inquiry, which a refund can still resolve.
    allows_refund: bool = False
    # The dispute is closed but can still change without a webhook, so Paykeel keeps polling it.
    may_change: bool = False
    charge: DisputedCharge | None = None
    # The provider's own record, reduced to allow-listed fields.
    original: dict[str, Any] = field(default_factory=dict)


@dataclass(frozen=True)
class EvidenceSubmission:
    text: str = field(repr=False)
    # The provider's id for each file.
    files: Mapping[EvidenceKind, str]


def media_type_of(content: bytes) -> str | None:
    """Detects a file's type from its content, not its name. None for a type that providers do not accept."""
    return next((kind for start, kind in _SIGNATURES.items() if content.startswith(start)), None)
