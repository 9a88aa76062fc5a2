"""What Paykeel asks of a provider, and what a connector may answer."""

import re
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
    """A transaction, with everything that a connector needs to send it or look it up."""

    type: TransactionType
    transaction_id: str
    payment_id: str
    amount: int
    currency: str
    created_at: datetime
    attempt: int
    # A numeric id of up to ten digits, for providers that need one. No other transaction ever gets it.
    number: int

    method_type: MethodType
    token: str | None = field(default=None, repr=False)
    # `token` is the token of a `SavedMethod`.
    is_saved_method: bool = False
    # The buyer agreed to save the method. Return it in `Outcome.method` once paid or authorized.
    save_method: bool = False
    # The merchant started the payment, and no buyer is present to authenticate.
    off_session: bool = False
    installments: int = 1
    account_type: BankAccountType | None = None
    # When a Pix or boleto should stop being payable.
    expires_at: datetime | None = None
    # The merchant chose `expires_at`. If not, it is a default, and the provider's own default is preferred.
    is_expiry_chosen: bool = False
    split: tuple[SplitRule, ...] = ()
    # Given with `Capabilities.line_items`, until `describe` has run. `amount` may include interest on top.
    items: tuple[LineItem, ...] = ()
    # The saved card's (month, year). Given with `MethodSupport.takes_expiry`, until `describe` has run.
    card_expiry: tuple[int, int] | None = field(default=None, repr=False)
    # For an upsell: the `notes` of the earlier payment whose card is charged again.
    upsell_of: Mapping[str, str] | None = field(default=None, repr=False)
    buyer: Buyer | None = field(default=None, repr=False)
    buyer_ip: str | None = field(default=None, repr=False)
    return_url: str | None = field(default=None, repr=False)
    # Where a browser can post the provider's response. It triggers a look-up, then goes to `return_url`.
    callback_url: str | None = field(default=None, repr=False)

    # The provider's ids for the payment and, for a refund, the refund. None until they are known.
    payment_reference: str | None = None
    refund_reference: str | None = None
    # This payment's `Outcome.notes` so far. `customer` starts as the provider's id for the buyer, if known.
    notes: Mapping[str, str] = field(default_factory=dict, repr=False)
    # The amounts captured and refunded so far, according to Paykeel's books.
    captured: int = 0
    refunded: int = 0
    # The id of the API request that started the transaction, for logs and traces.
    request_id: str | None = None

    # The merchant's own words for the payment, each on one line. Shorten them to the provider's limits.
    description: str | None = field(default=None, repr=False)
    merchant_reference: str | None = field(default=None, repr=False)
    # Up to 22 ASCII characters, with at least one letter and none of < > \ ' " *
    statement_descriptor: str | None = field(default=None, repr=False)

    def plain_descriptor(self, length: int) -> str | None:
        """The statement descriptor for a provider that takes only so many letters, digits and spaces."""
        words = re.findall("[A-Za-z0-9]+", self.statement_descriptor or "")
        return " ".join(words)[:length].rstrip() or None


@dataclass(frozen=True)
class DisputeCase:
    """A dispute, with what a connector needs to read it from the provider."""

    case_number: str
    opened_at: datetime
    # The disputed charge or authorization.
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
    # A numeric id like `Operation.number`, but new for each call.
    number: int
    request_id: str | None = None


class Result(StrEnum):
    # These describe the state of the provider's payment or refund.
    SUCCEEDED = "succeeded"
    AUTHORIZED = "authorized"
    NEEDS_ACTION = "needs_action"
    PENDING = "pending"
    DECLINED = "declined"
    CANCELED = "canceled"
    REVERSED = "reversed"
    # These describe one call only, and prove nothing about any other call.
    PREPARED = "prepared"
    REJECTED = "rejected"
    NOT_SENT = "not_sent"
    NOT_FOUND = "not_found"
    UNKNOWN = "unknown"

    @property
    def is_about_money(self) -> bool:
        return self not in _ABOUT_ONE_CALL

    @property
    def is_answer(self) -> bool:
        return self.is_about_money or self is Result.NOT_FOUND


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
    # The database was restored from a backup, and the request may have been sent after that backup.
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
    # The id of the provider's charge, if it differs from the id of the order or intent.
    charge_reference: str | None = None


@dataclass(frozen=True)
class ProviderError:
    """The provider's explanation of why it rejected a request. Paykeel removes personal data from it."""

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
    # The total captured, authorized or refunded, as the provider reports it, in ISO 4217 minor units.
    amount: int | None = None
    currency: str | None = None
    failure_code: FailureCode | None = None
    hard_decline: bool = False
    # Declined, but whoever holds the provider's link or secret could still pay.
    still_payable: bool = False
    # The provider replayed its response to an earlier send, so a rejection applies to that send too.
    replayed: bool = False
    next_action: NextAction | None = field(default=None, repr=False)
    # When the hold lapses, or the buyer can no longer pay; for a boleto, when it is due.
    expires_at: datetime | None = None
    fault: Fault | None = None
    # Seconds to wait before a retry, from a 429 response or from the issuer's decline.
    retry_after: float | None = None
    # Provider state, such as ids and tokens, stored encrypted for this payment's later operations. Include
    # only values that never change, since outcomes can arrive in any order. The key `customer` is also kept
    # for the buyer's next payment.
    notes: Mapping[str, str] = field(default_factory=dict, repr=False)
    method: SavedMethod | None = None
    # With `succeeded`, from a provider without refund ids: the payment's total refunded amount.
    refunded: int | None = None
    # With `succeeded`, from a provider that reports a dispute only in the payment's status.
    dispute: DisputeUpdate | None = None
    details: ProviderDetails = ProviderDetails()
    # The provider's response, reduced to allow-listed fields: see `scrub`.
    snapshot: dict[str, Any] | None = None
    # Set with `rejected`, or with any other outcome of a 4xx response.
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
    # Paykeel's transaction id, if the provider stored it.
    transaction_id: str | None = None
    payment_reference: str | None = None

    @classmethod
    def hint(
        cls, *, transaction_id: str | None = None, payment_reference: str | None = None
    ) -> "ProviderReport":
        """For an update that cannot be trusted as it is. Paykeel looks up the payment that it names."""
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
    """A record that the provider listed. An unreadable record has the result `unknown` and its reference."""

    report: ProviderReport
    created_at: datetime
    # These fields let Paykeel recreate a payment that was lost in a database restore.
    payment_id: str | None = None
    asked_amount: int | None = None
    manual_capture: bool = False
    method_type: MethodType | None = None


@dataclass(frozen=True)
class RecordPage:
    records: list[ProviderRecord]
    next_cursor: str | None
