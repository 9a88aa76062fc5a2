from datetime import datetime
from typing import Any, Literal, Self

from paykeel.customers import pre_notes
from paykeel.customers.tables import PaymentMethod as SavedMethod
from paykeel.db.views import Livemode, View
from paykeel.domain.ids import IdKind
from paykeel.domain.outcomes import Result
from paykeel.domain.payments import (
    AttemptKind,
    AttemptStatus,
    FailureCode,
    Reason,
    Source,
    TransactionStatus,
    TransactionType,
)


class Transaction(View):
    """One operation on a payment, or the pre-note that verifies a bank account."""

    id: str
    object: Literal["transaction"] = "transaction"
    livemode: Livemode
    payment_id: str | None
    """Null only for a `pre_note`."""
    parent_id: str | None
    """The charge or authorization that this follows. For a reversal, the transaction that it undoes."""
    customer_id: str | None
    payment_method_id: str | None
    connector_account_id: str
    routing_reason: str | None
    """On a charge or authorization: why it went to this account."""
    type: TransactionType | Literal["pre_note"]
    status: TransactionStatus
    amount: int
    currency: str
    reason: Reason
    observed: bool
    """True if the provider initiated the transaction, and Paykeel did not."""
    failure_code: FailureCode | None
    settled_by: Source | None
    provider_reference: str | None
    reference_unverified: bool
    """An operator typed `provider_reference`, and the provider has not confirmed it."""
    provider_status: str | None
    response_code: str | None
    response_text: str | None
    auth_code: str | None
    card_brand: str | None
    avs_result: str | None
    cvv_result: str | None
    created_at: datetime
    settled_at: datetime | None
    reversed_at: datetime | None

    @classmethod
    def of_pre_note(cls, method: SavedMethod) -> Self:
        known = {
            "id": IdKind.TRANSACTION.recast(method.id),
            "object": "transaction",
            "livemode": method.livemode,
            "customer_id": method.customer_id,
            "payment_method_id": method.id,
            "connector_account_id": method.connector_account_id,
            "type": "pre_note",
            "status": pre_notes.status_of(method),
            "amount": 0,
            # Only ACH has pre-notes.
            "currency": "USD",
            "reason": Reason.REQUESTED,
            "observed": False,
            "reference_unverified": False,
            "failure_code": method.failure_code,
            "provider_reference": method.pre_note_reference,
            "response_code": method.pre_note_code,
            "created_at": method.created_at,
            "settled_at": method.pre_note_settled_at,
        }
        unknown = {name: None for name, field in cls.model_fields.items() if field.is_required()}
        return cls.model_validate(unknown | known)


class Attempt(View):
    """One call to a provider. Only a `send` can move money."""

    id: str
    object: Literal["attempt"] = "attempt"
    transaction_id: str
    kind: AttemptKind
    number: int | None
    status: AttemptStatus
    """An attempt that stays `started` means that the worker died before it could record the answer."""
    result: Result | None
    error: str | None
    error_message: str | None
    """Why the call was rejected, in the provider's words, with personal data removed."""
    error_parameter: str | None
    """The request field that the provider found fault with."""
    request_line: str | None
    provider_key: str | None
    request_id: str | None
    """The provider's id for the call."""
    http_status: int | None
    reply: dict[str, Any] | None
    """The provider's response, reduced to fields that are known to be safe to store."""
    created_at: datetime
    finished_at: datetime | None
