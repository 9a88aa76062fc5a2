"""What Paykeel asks of a provider, and what a connector may answer."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from datetime import datetime
from enum import StrEnum
from typing import Any, Literal

from pydantic import BaseModel

from paykeel.domain.payments import FailureCode, MethodType, TransactionType


@dataclass(frozen=True)
class Operation:
    """One transaction, as a connector needs to know it."""

    type: TransactionType
    transaction_id: str
    payment_id: str
    amount: int
    currency: str
    method_type: MethodType | None
    token: str | None = field(repr=False)
    return_url: str | None = field(repr=False)
    # The provider's id for the payment and, for a refund, for the refund; None until it has told us.
    payment_reference: str | None
    refund_reference: str | None
    # The ids that preparing calls returned.
    prepared: Mapping[str, str]
    attempt: int


class Result(StrEnum):
    # Facts about the provider's payment or refund.
    SUCCEEDED = "succeeded"
    AUTHORIZED = "authorized"
    NEEDS_ACTION = "needs_action"
    PENDING = "pending"
    DECLINED = "declined"
    CANCELED = "canceled"
    REVERSED = "reversed"
    # Facts about one call. They say nothing of any other.
    PREPARED = "prepared"
    REJECTED = "rejected"
    NOT_SENT = "not_sent"
    NOT_FOUND = "not_found"
    UNKNOWN = "unknown"

    @property
    def is_about_money(self) -> bool:
        return self not in _ABOUT_ONE_CALL


_ABOUT_ONE_CALL = (Result.PREPARED, Result.REJECTED, Result.NOT_SENT, Result.NOT_FOUND, Result.UNKNOWN)


class Fault(StrEnum):
    """Why a call was not sent, or its outcome is unknown."""

    NETWORK = "network"
    TIMEOUT = "timeout"
    SERVER_ERROR = "server_error"
    RATE_LIMITED = "rate_limited"
    IN_PROGRESS = "in_progress"
    UNREADABLE = "unreadable"
    SECRET_UNAVAILABLE = "secret_unavailable"
    CLAIM_EXPIRED = "claim_expired"
    CONNECTOR_ERROR = "connector_error"
    # The database was restored from a backup, and a send may have followed the backup.
    FORGOTTEN = "forgotten"


class NextAction(BaseModel):
    """What the buyer must do: follow `url`, or finish in the provider's script with `client_secret`."""

    type: Literal["redirect", "client_secret"]
    url: str | None = None
    client_secret: str | None = None


@dataclass(frozen=True)
class ProviderDetails:
    """What support and disputes need to know of a transaction."""

    provider_status: str | None = None
    response_code: str | None = None
    response_text: str | None = None
    auth_code: str | None = None
    card_brand: str | None = None
    avs_result: str | None = None
    cvv_result: str | None = None


@dataclass(frozen=True)
class Outcome:
    result: Result
    # The provider's id for the payment or refund.
    reference: str | None = None
    # In ISO 4217 minor units: all that was captured, held or refunded, as the provider tells it.
    amount: int | None = None
    currency: str | None = None
    failure_code: FailureCode | None = None
    hard_decline: bool = False
    # Declined, but whoever holds the provider's link or secret could still pay.
    still_payable: bool = False
    # The provider replayed its answer to an earlier send, so a rejection is evidence about that send.
    replayed: bool = False
    next_action: NextAction | None = field(default=None, repr=False)
    expires_at: datetime | None = None
    fault: Fault | None = None
    retry_after: float | None = None
    prepared: Mapping[str, str] = field(default_factory=dict)
    details: ProviderDetails = ProviderDetails()
    # The provider's answer, scrubbed by allow-list.
    snapshot: dict[str, Any] | None = None


class Subject(StrEnum):
    PAYMENT = "payment"
    REFUND = "refund"
    DISPUTE = "dispute"


@dataclass(frozen=True)
class Report:
    """An outcome, with what is needed to find the payment or refund that it is about."""

    subject: Subject
    outcome: Outcome
    # Our id, where the provider kept it.
    transaction_id: str | None = None
    payment_reference: str | None = None


@dataclass(frozen=True)
class Record:
    """One line of the provider's books. One that cannot be read is `unknown`, with its reference."""

    report: Report
    created_at: datetime
    # From these, a payment that a restored database has forgotten is made again.
    payment_id: str | None = None
    asked_amount: int | None = None
    manual_capture: bool = False


@dataclass(frozen=True)
class RecordPage:
    records: list[Record]
    next_cursor: str | None
