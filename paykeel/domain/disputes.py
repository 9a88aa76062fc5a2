"""The vocabulary of disputes, and what passes between Paykeel and a connector about one."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from datetime import date, datetime
from enum import StrEnum
from typing import Any

# Stripe's limit for all of a dispute's files, and the lowest that is known.
MAX_EVIDENCE_BYTES = 4_500_000

_SIGNATURES = {b"%PDF-": "application/pdf", b"\xff\xd8\xff": "image/jpeg", b"\x89PNG\r\n\x1a\n": "image/png"}


class DisputeStatus(StrEnum):
    NEW = "new"  # it waits for the merchant
    PENDING = "pending"  # it is being decided, with no response through Paykeel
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
    RECORDED = "recorded"  # it was given at the provider, by hand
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
    """For a provider that names a charge only by its `Operation.number`. All three must agree."""

    number: int
    amount: int
    day: date


@dataclass(frozen=True, kw_only=True)
class DisputeUpdate:
    """A dispute, as its provider tells it now."""

    case_number: str
    # None for one that the connector does not know. The last known one then stands.
    status: DisputeStatus | None
    provider_status: str
    # Such as an inquiry or an arbitration. A new one asks for a new response.
    phase: str | None = None
    # What is at stake or, once it is lost, what was taken. None: all that is left of the payment.
    amount: int | None = None
    currency: str | None = None
    reason_code: str | None = None
    reason_text: str | None = None
    opened_at: datetime | None = None
    # Where the provider tells it apart from `opened_at`.
    chargeback_date: date | None = None
    respond_by: datetime | None = None
    # An inquiry, which a refund can still settle.
    allows_refund: bool = False
    # Its status is a closed one, yet it can change with no event to say so. It goes on being read.
    may_change: bool = False
    charge: DisputedCharge | None = None
    # Scrubbed by allow-list.
    original: dict[str, Any] = field(default_factory=dict)


@dataclass(frozen=True)
class EvidenceSubmission:
    text: str = field(repr=False)
    # The provider's id for each file.
    files: Mapping[EvidenceKind, str]


def media_type_of(content: bytes) -> str | None:
    """By the content, whatever the file is called. None for a type that providers do not take."""
    return next((kind for start, kind in _SIGNATURES.items() if content.startswith(start)), None)
