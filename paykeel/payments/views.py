from datetime import date, datetime
from typing import Any, Literal, Self

from pydantic import Field

from paykeel.connectors.registry import SERVICES
from paykeel.db.views import Livemode, View
from paykeel.domain.declines import Advice, explain
from paykeel.domain.disputes import DisputeStatus, ResponseStatus, ResponseType
from paykeel.domain.outcomes import NextAction, SplitRule
from paykeel.domain.payment_options import PaymentOptions
from paykeel.domain.payments import (
    CaptureMethod,
    FailureCode,
    MethodType,
    PaymentStatus,
    RefundStatus,
    TransactionType,
)
from paykeel.payments import tables
from paykeel.runtime.keyring import KeyRing


class MethodUsed(View):
    type: MethodType
    installments: int


class Payment(View):
    id: str
    object: Literal["payment"] = "payment"
    livemode: Livemode
    status: PaymentStatus
    amount: int
    currency: str
    amount_authorized: int
    amount_captured: int
    """All that the provider took, late money included."""
    amount_refunded: int
    amount_reversed: int
    """Captured, and then taken back by the provider or by a lost dispute."""
    amount_disputed: int
    """In disputes that are still open."""
    amount_refundable: int
    """What is left after refunds, pending ones included, and reversals. It is 0 for a method that Paykeel
    cannot refund, such as a boleto."""
    capture_method: CaptureMethod
    customer_id: str | None
    payment_method: MethodUsed | None = None
    payment_method_id: str | None
    """The saved method that was charged, or that this payment saved."""
    checkout_id: str | None
    invoice_id: str | None
    price_id: str | None = None
    split: list[SplitRule] = []  # noqa: RUF012
    next_action: NextAction | None = None
    """Set while the status is `requires_action`. Null for a `read` key."""
    failure_code: FailureCode | None
    failure_message: str | None = None
    """Fit to show to the buyer."""
    failure_advice: Advice | None = None
    """Whether a new payment with the same method is worth trying."""
    connector: str
    connector_account_id: str
    provider_reference: str | None
    provider_charge_reference: str | None
    """The id of the provider's charge, where that differs from the id of its order or intent."""
    last_idempotency_key: str | None
    """The key of the latest request that created, confirmed, captured, canceled or refunded it."""
    description: str | None
    statement_descriptor: str | None
    reference: str | None
    """Your own id for it."""
    metadata: dict[str, str] = Field(validation_alias="merchant_metadata")
    created_at: datetime
    expires_at: datetime | None = Field(validation_alias="deadline_at")
    """When a `created` or `authorized` payment will be canceled."""
    paid_at: datetime | None
    captured_at: datetime | None
    refunded_at: datetime | None
    finalized_at: datetime | None

    @classmethod
    def of(cls, payment: tables.Payment, keys: KeyRing) -> Self:
        view = cls.model_validate(payment)
        terms = PaymentOptions(**payment.terms)
        view.amount_refundable = payment.amount_refundable if _can_be_refunded(payment) else 0
        view.split = list(terms.split)
        view.price_id = terms.items[0].price_id if len(terms.items) == 1 else None
        if payment.method_type:
            view.payment_method = MethodUsed(type=payment.method_type, installments=terms.installments)
        if payment.failure_code:
            view.failure_message, view.failure_advice = explain(
                payment.failure_code, is_hard=payment.hard_decline
            )
        if payment.status is PaymentStatus.REQUIRES_ACTION and payment.sealed_next_action:
            view.next_action = NextAction.model_validate_json(keys.decrypt(payment.sealed_next_action))
        return view


def _can_be_refunded(payment: tables.Payment) -> bool:
    connector = SERVICES.get(payment.connector)
    support = connector.declared.methods.get(payment.method_type or MethodType.CARD) if connector else None
    return support is not None and TransactionType.REFUND in support.operations


class Refund(View):
    id: str = Field(validation_alias="refund_id")
    object: Literal["refund"] = "refund"
    livemode: Livemode
    status: RefundStatus = Field(validation_alias="refund_status")
    """`succeeded` can still turn `failed`, if the bank sends the money back."""
    payment_id: str
    transaction_id: str = Field(validation_alias="id")
    amount: int
    currency: str
    failure_code: FailureCode | None
    observed: bool
    """It was made at the provider, not through Paykeel."""
    provider_reference: str | None
    metadata: dict[str, str] = Field(validation_alias="merchant_metadata")
    created_at: datetime
    settled_at: datetime | None


class Dispute(View):
    id: str
    object: Literal["dispute"] = "dispute"
    livemode: Livemode
    status: DisputeStatus
    """`new` needs your response. `pending` is being decided, with no response sent through Paykeel."""
    payment_id: str
    customer_id: str | None
    """The customer of its payment."""
    transaction_id: str
    """The charge or authorization that is disputed, with its captures and refunds."""
    reversal_id: str | None
    """The transaction that took the money back, while it is `lost` or `accepted`."""
    connector_account_id: str
    case_number: str
    """The provider's id for the dispute."""
    amount: int
    currency: str
    reason_code: str | None
    reason_text: str | None
    provider_status: str
    phase: str | None
    allows_refund: bool
    """True while it is only an inquiry, which a refund can still resolve."""
    response_notes: str | None
    internal_notes: str | None
    response_type: ResponseType | None
    response_status: ResponseStatus | None
    """`recorded` means that you responded outside Paykeel. After `failed` you can respond again."""
    response_error: str | None
    original: dict[str, Any]
    """The provider's own record, but only fields known to be safe to keep."""
    created_at: datetime
    opened_at: datetime
    chargeback_date: date | None
    """The provider's, or else the day in UTC on which it became a chargeback. Null for an inquiry."""
    respond_by: datetime | None
    responded_at: datetime | None
    closed_at: datetime | None
