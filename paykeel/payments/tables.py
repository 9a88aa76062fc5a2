from datetime import datetime

from sqlalchemy.orm import Mapped, mapped_column

from paykeel.db.rows import DueEntity, HasLivemode, Id, Json, MerchantEntity, starts_as
from paykeel.disputes.tables import Dispute
from paykeel.domain.ids import IdKind
from paykeel.domain.money import display
from paykeel.domain.outcomes import Fault, Result
from paykeel.domain.payment_options import PaymentOptions
from paykeel.domain.payments import (
    AttemptKind,
    AttemptStatus,
    CaptureMethod,
    FailureCode,
    MethodType,
    PaymentStatus,
    Reason,
    RefundStatus,
    Source,
    Stage,
    TransactionStatus,
    TransactionType,
)
from paykeel.domain.progress import WorkflowInput


class Payment(HasLivemode, DueEntity):
    __tablename__ = "payments"
    id_kind = IdKind.PAYMENT
    noun = "payment"
    can_be_backdated = True
    audited = (
        *("status", "amount", "currency", "connector_account_id"),
        *("customer_id", "payment_method_id", "failure_code"),
        *("amount_authorized", "amount_captured", "amount_refunded", "amount_reversed", "deleted_at"),
    )

    connector_account_id: Mapped[str] = mapped_column(Id(IdKind.CONNECTOR_ACCOUNT))
    connector: Mapped[str]
    amount: Mapped[int]
    currency: Mapped[str]
    status: Mapped[PaymentStatus]
    capture_method: Mapped[CaptureMethod]
    method_type: Mapped[MethodType | None]
    customer_id: Mapped[str | None] = mapped_column(Id(IdKind.CUSTOMER))
    payment_method_id: Mapped[str | None] = mapped_column(Id(IdKind.PAYMENT_METHOD))
    invoice_id: Mapped[str | None] = mapped_column(Id(IdKind.INVOICE))
    checkout_id: Mapped[str | None] = mapped_column(Id(IdKind.CHECKOUT))
    # For a renewal, the time on its customer's clock.
    billed_at: Mapped[datetime | None]
    terms: Mapped[Json] = starts_as(dict)
    routing_reason: Mapped[str | None]
    # The accounts that it may still fail over to, in order.
    fallbacks: Mapped[list[str]] = starts_as(list)
    # The token for the present account, and then each account's token if the merchant gave several.
    sealed_token: Mapped[bytes | None]
    sealed_tokens: Mapped[bytes | None]
    sealed_buyer_ip: Mapped[bytes | None]
    sealed_return_url: Mapped[bytes | None]
    # Kept until the payment is final, since it shows that the buyer was given a way to pay.
    sealed_next_action: Mapped[bytes | None]
    # The card that the provider saved, while saving it here has failed and is being retried.
    sealed_unsaved_method: Mapped[bytes | None]
    # The key of the latest request that created, confirmed, captured, canceled or refunded it.
    last_idempotency_key: Mapped[str | None]
    description: Mapped[str | None]
    statement_descriptor: Mapped[str | None]
    # The merchant's own id for it.
    reference: Mapped[str | None]
    merchant_metadata: Mapped[Json] = starts_as(dict, "metadata")
    amount_authorized: Mapped[int] = starts_as(int)
    amount_captured: Mapped[int] = starts_as(int)
    amount_refunded: Mapped[int] = starts_as(int)
    amount_reversed: Mapped[int] = starts_as(int)
    amount_disputed: Mapped[int] = starts_as(int)
    amount_refundable: Mapped[int] = starts_as(int)
    failure_code: Mapped[FailureCode | None]
    hard_decline: Mapped[bool] = starts_as(bool)
    # The seconds that the issuer asked for, before another try.
    retry_wait: Mapped[int | None]
    provider_reference: Mapped[str | None]
    provider_charge_reference: Mapped[str | None]
    latest_attempt_id: Mapped[str | None] = mapped_column(Id(IdKind.ATTEMPT))
    succeeded_attempt_id: Mapped[str | None] = mapped_column(Id(IdKind.ATTEMPT))
    last_event_sequence: Mapped[int] = starts_as(int)
    # When the merchant's time to confirm, or to capture, runs out.
    deadline_at: Mapped[datetime | None]
    paid_at: Mapped[datetime | None]
    captured_at: Mapped[datetime | None]
    refunded_at: Mapped[datetime | None]
    disputed_at: Mapped[datetime | None]
    finalized_at: Mapped[datetime | None]
    # Set if it expired unconfirmed. It is then hidden from its merchant.
    deleted_at: Mapped[datetime | None]

    def assign_to_invoice(self, invoice_id: str, customer_id: str, billed_at: datetime | None) -> None:
        self.invoice_id, self.customer_id, self.billed_at = invoice_id, customer_id, billed_at

    def assign_to_checkout(self, checkout_id: str, customer_id: str | None) -> None:
        self.checkout_id, self.customer_id = checkout_id, customer_id

    def restore_details(self, terms: PaymentOptions, metadata: Json) -> None:
        """For a payment recovered after a restore, whose provider did not keep these."""
        self.terms, self.merchant_metadata = terms.model_dump(mode="json", exclude_defaults=True), metadata

    @property
    def net_amount(self) -> int:
        return self.amount_captured - self.amount_refunded - self.amount_reversed

    @property
    def amount_in_excess(self) -> int:
        """The amount of a second charge, or whatever else the provider took beyond the payment's amount."""
        return max(0, self.amount_captured - self.amount)

    @property
    def amount_missing(self) -> int:
        """How far the net amount falls short of the payment's amount."""
        return max(0, self.amount - self.net_amount)


class Transaction(HasLivemode, DueEntity):
    __tablename__ = "transactions"
    id_kind = IdKind.TRANSACTION
    noun = "transaction"
    can_be_backdated = True
    audited = (
        *("status", "type", "payment_id", "amount", "currency", "reason", "observed"),
        *("failure_code", "settled_by", "escalated_at", "reversed_at"),
    )

    payment_id: Mapped[str] = mapped_column(Id(IdKind.PAYMENT))
    # The charge or authorize that stands for the provider's payment; for a reversal, what it undoes.
    parent_id: Mapped[str | None] = mapped_column(Id(IdKind.TRANSACTION))
    # After a failover, a payment's transactions are at different accounts.
    connector_account_id: Mapped[str] = mapped_column(Id(IdKind.CONNECTOR_ACCOUNT))
    customer_id: Mapped[str | None] = mapped_column(Id(IdKind.CUSTOMER))
    payment_method_id: Mapped[str | None] = mapped_column(Id(IdKind.PAYMENT_METHOD))
    routing_reason: Mapped[str | None]
    # The id of the API request that started it.
    request_id: Mapped[str | None]
    # A unique number for providers that cannot take our id. It is drawn at the first attempt.
    number: Mapped[int | None]
    type: Mapped[TransactionType]
    status: Mapped[TransactionStatus]
    stage: Mapped[Stage | None]
    reason: Mapped[Reason]
    # True if the provider initiated it, and Paykeel only recorded it.
    observed: Mapped[bool]
    amount: Mapped[int]
    currency: Mapped[str]
    merchant_metadata: Mapped[Json] = starts_as(dict, "metadata")
    failure_code: Mapped[FailureCode | None]
    hard_decline: Mapped[bool] = starts_as(bool)
    settled_by: Mapped[Source | None]
    provider_reference: Mapped[str | None]
    # An operator typed it, and the provider has not confirmed it. The provider's own record replaces it.
    reference_unverified: Mapped[bool] = starts_as(bool)
    charge_reference: Mapped[str | None]
    provider_status: Mapped[str | None]
    response_code: Mapped[str | None]
    response_text: Mapped[str | None]
    auth_code: Mapped[str | None]
    card_brand: Mapped[str | None]
    avs_result: Mapped[str | None]
    cvv_result: Mapped[str | None]
    # On a root: what the connector has noted for the whole group.
    sealed_notes: Mapped[bytes | None]
    sealed_request: Mapped[bytes | None]
    last_attempt: Mapped[int] = starts_as(int)
    last_fault: Mapped[Fault | None]
    # How many look-ups there have been since the stage last changed.
    look_ups: Mapped[int] = starts_as(int)
    last_event_sequence: Mapped[int] = starts_as(int)
    deadline_at: Mapped[datetime | None]
    first_sent_at: Mapped[datetime | None]
    # A reversal was sent, and may take effect until this time.
    undoing_until: Mapped[datetime | None]
    escalated_at: Mapped[datetime | None]
    settled_at: Mapped[datetime | None]
    reversed_at: Mapped[datetime | None]

    @property
    def is_pending(self) -> bool:
        return self.status is TransactionStatus.PENDING

    @property
    def is_refund(self) -> bool:
        return self.type is TransactionType.REFUND

    @property
    def verified_reference(self) -> str | None:
        return None if self.reference_unverified else self.provider_reference

    def mark_reference_unverified(self) -> None:
        self.reference_unverified = True

    @property
    def is_effective(self) -> bool:
        """It was completed, and has not been undone."""
        return self.status is TransactionStatus.COMPLETED and self.reversed_at is None

    @property
    def refund_id(self) -> str:
        return IdKind.REFUND.recast(self.id)

    @property
    def refund_status(self) -> RefundStatus:
        if self.is_pending:
            return RefundStatus.PENDING
        return RefundStatus.SUCCEEDED if self.is_effective else RefundStatus.FAILED

    @property
    def owner_id(self) -> str:
        """The id of the refund or payment whose workflow resolves this transaction."""
        return self.refund_id if self.is_refund else self.payment_id


class Attempt(MerchantEntity):
    """One call to a provider. Inserting a `send` with its number is the claim on that number."""

    __tablename__ = "attempts"
    id_kind = IdKind.ATTEMPT
    noun = "attempt"

    transaction_id: Mapped[str] = mapped_column(Id(IdKind.TRANSACTION))
    kind: Mapped[AttemptKind]
    number: Mapped[int | None]
    status: Mapped[AttemptStatus]
    result: Mapped[Result | None]
    error: Mapped[str | None]
    # The provider's own words, without personal data.
    error_message: Mapped[str | None]
    error_parameter: Mapped[str | None]
    provider_key: Mapped[str | None]
    request_line: Mapped[str | None]
    request_id: Mapped[str | None]
    http_status: Mapped[int | None]
    reply: Mapped[Json | None]
    send_by: Mapped[datetime | None]
    finished_at: Mapped[datetime | None]


def payment_work(payment: Payment, active_transaction: Transaction | None = None) -> WorkflowInput:
    summary = f"Payment of {display(payment.amount, payment.currency)} on {payment.connector}"
    untried = _if_untried(active_transaction)
    return WorkflowInput(payment.id, payment.merchant_id, summary, payment.connector, *untried)


def refund_work(payment: Payment, refund: Transaction) -> WorkflowInput:
    summary = f"Refund of {display(refund.amount, refund.currency)} for {payment.id}"
    untried = _if_untried(refund)
    return WorkflowInput(refund.refund_id, refund.merchant_id, summary, payment.connector, *untried)


def dispute_work(payment: Payment, dispute: Dispute) -> WorkflowInput:
    summary = f"Dispute of {display(dispute.amount, dispute.currency)} on {payment.id}"
    return WorkflowInput(dispute.id, dispute.merchant_id, summary, payment.connector)


def _if_untried(transaction: Transaction | None) -> tuple[str | None, str | None]:
    if transaction and transaction.stage is Stage.UNSENT and transaction.last_attempt == 0:
        return transaction.id, transaction.type
    return None, None
