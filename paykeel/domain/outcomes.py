"""What Paykeel asks of a provider, and what a connector may answer."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from datetime import datetime
from enum import StrEnum
from typing import Any, Literal

from pydantic import BaseModel, ConfigDict

from paykeel.domain.customers import BankAccountType, Buyer, SavedMethod
from paykeel.domain.disputes import DisputeUpdate
from paykeel.domain.payments import FailureCode, MethodType, TransactionType


@dataclass(frozen=True)
class SplitRule:
    recipient: str
    type: Literal["percentage", "flat"]
    # Whole percents, or minor units.
    amount: int
    liable: bool = False
    pays_fee: bool = False
    takes_remainder: bool = False


@dataclass(frozen=True)
class LineItem:
    name: str
    unit_amount: int
    quantity: int = 1
    price_id: str | None = None


@dataclass(frozen=True, kw_only=True)
class Operation:
    """One transaction, as a connector needs to know it."""

    type: TransactionType
    transaction_id: str
    payment_id: str
    amount: int
    currency: str
    created_at: datetime
    attempt: int
    # Up to ten digits, for providers that want a number: this transaction's alone, and never used again.
    number: int

    method_type: MethodType
    token: str | None = field(default=None, repr=False)
    # The token is a `SavedMethod`'s.
    is_saved_method: bool = False
    # The buyer agreed to have it saved: answer with `Outcome.method` once it is paid or authorized.
    save_method: bool = False
    # The merchant started it, and no buyer is there to authenticate.
    off_session: bool = False
    installments: int = 1
    account_type: BankAccountType | None = None
    # When a Pix or boleto should stop being payable.
    expires_at: datetime | None = None
    # The merchant chose that time. Otherwise it is a default, and a provider's own time is better.
    is_expiry_chosen: bool = False
    split: tuple[SplitRule, ...] = ()
    # With `Capabilities.line_items`, until the request is frozen. `amount` may add interest to them.
    items: tuple[LineItem, ...] = ()
    # With `MethodSupport.takes_expiry`, until the request is frozen: the saved card's (month, year).
    card_expiry: tuple[int, int] | None = field(default=None, repr=False)
    # The notes of the earlier payment whose card this one charges.
    upsell_of: Mapping[str, str] | None = field(default=None, repr=False)
    buyer: Buyer | None = field(default=None, repr=False)
    buyer_ip: str | None = field(default=None, repr=False)
    return_url: str | None = field(default=None, repr=False)
    # Where a browser can post the provider's answer. It prompts a look-up, and goes on to `return_url`.
    callback_url: str | None = field(default=None, repr=False)

    # The provider's id for the payment and, for a refund, for the refund; None until it has told us.
    payment_reference: str | None = None
    refund_reference: str | None = None
    # All that outcomes of this payment have noted. `customer` starts as the buyer's id at this account.
    notes: Mapping[str, str] = field(default_factory=dict, repr=False)
    # What our books say that the provider has taken, and given back, so far.
    captured: int = 0
    refunded: int = 0
    # Of the API request that started it, for logs and traces.
    request_id: str | None = None


@dataclass(frozen=True)
class DisputeCase:
    """A dispute, as a connector needs to know it."""

    case_number: str
    opened_at: datetime
    # The charge or authorization that it is about.
    payment: Operation


@dataclass(frozen=True, kw_only=True)
class PaymentMethodSetup:
    """A card or bank account to be saved for a customer, with no payment."""

    method_id: str
    type: MethodType
    token: str = field(repr=False)
    buyer: Buyer = field(repr=False)
    account_type: BankAccountType | None = None
    pre_note: bool = False
    # The (month, year) that the merchant gave.
    card_expiry: tuple[int, int] | None = field(default=None, repr=False)
    notes: Mapping[str, str] = field(default_factory=dict, repr=False)
    attempt: int
    # As `Operation.number`, but new for each call.
    number: int
    request_id: str | None = None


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
    BUSY = "busy"
    CLAIM_EXPIRED = "claim_expired"
    CONNECTOR_ERROR = "connector_error"
    # The database was restored from a backup, and a send may have followed the backup.
    FORGOTTEN = "forgotten"


class NextAction(BaseModel):
    """What the buyer must do."""

    model_config = ConfigDict(use_attribute_docstrings=True, json_schema_serialization_defaults_required=True)

    type: Literal["redirect", "client_secret", "script", "form", "pix", "boleto"]
    url: str | None = None
    """`redirect`: where to go. `script`: the provider's script. `form`: where to post. `boleto`: its PDF."""
    client_secret: str | None = None
    """For the provider's browser script."""
    fields: dict[str, str] | None = None
    """`script`: its options. `form`: the hidden fields, to which your page adds the card's."""
    code: str | None = None
    """`pix`: the text to copy and paste. `boleto`: the digitable line."""
    image_url: str | None = None
    """`pix`: its QR code. It can be a data: URL."""
    expires_at: datetime | None = None
    """`pix`, `form`: when it stops working. `boleto`: when it is due."""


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
    # Where the provider's charge has an id of its own, beside that of its order or intent.
    charge_reference: str | None = None


@dataclass(frozen=True)
class ProviderError:
    """The provider's own account of why it rejected a request. Paykeel removes personal data from it."""

    message: str | None = field(default=None, repr=False)
    # The request field that the provider found fault with.
    parameter: str | None = None
    # The provider's id for the request, to quote to its support.
    request_id: str | None = None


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
    # When the hold lapses, or the buyer can no longer pay; for a boleto, when it is due.
    expires_at: datetime | None = None
    fault: Fault | None = None
    # In seconds: from a 429, or, with a decline, from the issuer.
    retry_after: float | None = None
    # Ids and tokens to keep for this payment's later operations. They are encrypted. Only facts that will not
    # change belong here, since news comes in any order. `customer` is also kept for the buyer's next payment.
    notes: Mapping[str, str] = field(default_factory=dict, repr=False)
    method: SavedMethod | None = None
    # From a provider without refund ids, with `succeeded`: all that has been refunded of the payment.
    refunded: int | None = None
    # With `succeeded`, from a provider that tells of a dispute only in its payment's status.
    dispute: DisputeUpdate | None = None
    details: ProviderDetails = ProviderDetails()
    # The provider's answer, scrubbed by allow-list.
    snapshot: dict[str, Any] | None = None
    # With `rejected`, or with any other answer to a 4xx.
    error: ProviderError | None = None
    # With `authorized`, for a charge: the provider will no longer capture it by itself, so Paykeel must.
    needs_capture: bool = False


class Subject(StrEnum):
    PAYMENT = "payment"
    REFUND = "refund"
    DISPUTE = "dispute"


@dataclass(frozen=True)
class ProviderReport:
    """An outcome, with what is needed to find the payment or refund that it is about."""

    subject: Subject
    outcome: Outcome
    # Our id, where the provider kept it.
    transaction_id: str | None = None
    payment_reference: str | None = None

    @classmethod
    def hint(
        cls, *, transaction_id: str | None = None, payment_reference: str | None = None
    ) -> "ProviderReport":
        """For news that cannot be believed as it is. If it names a payment of ours, that is looked up."""
        return cls(Subject.PAYMENT, Outcome(Result.UNKNOWN), transaction_id, payment_reference)

    @classmethod
    def of_dispute(cls, news: DisputeUpdate, payment_reference: str | None) -> "ProviderReport":
        details = ProviderDetails(news.provider_status)
        outcome = Outcome(
            Result.PENDING, news.case_number, news.amount, news.currency, dispute=news, details=details
        )
        return cls(Subject.DISPUTE, outcome, payment_reference=payment_reference)

    @property
    def is_hint(self) -> bool:
        return self.outcome.result is Result.UNKNOWN


@dataclass(frozen=True)
class ProviderRecord:
    """One line of the provider's books. One that cannot be read is `unknown`, with its reference."""

    report: ProviderReport
    created_at: datetime
    # From these, a payment that a restored database has forgotten is made again.
    payment_id: str | None = None
    asked_amount: int | None = None
    manual_capture: bool = False
    method_type: MethodType | None = None


@dataclass(frozen=True)
class RecordPage:
    records: list[ProviderRecord]
    next_cursor: str | None
