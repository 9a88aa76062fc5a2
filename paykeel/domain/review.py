"""The vocabulary of review cases: what Paykeel will not decide alone."""

from enum import StrEnum
from typing import Annotated

from pydantic import BaseModel, ConfigDict, Field

ReasonCode = Annotated[str, Field(pattern=r"^[a-z][a-z0-9_]{0,63}$", examples=["seen_in_dashboard"])]


class CaseKind(StrEnum):
    UNKNOWN_OUTCOME = "unknown_outcome"
    LATE_MONEY = "late_money"
    DUPLICATE_CHARGE = "duplicate_charge"
    DUPLICATE_REFUND = "duplicate_refund"
    AMOUNT_MISMATCH = "amount_mismatch"
    CURRENCY_MISMATCH = "currency_mismatch"
    OVER_REFUND = "over_refund"
    HOLD_NOT_RELEASED = "hold_not_released"
    VERDICT_CONTRADICTED = "verdict_contradicted"
    BOOKS_DIFFER = "books_differ"
    MISSING_HERE = "missing_here"
    MISSING_THERE = "missing_there"
    DISPUTE = "dispute"
    TOKEN_NOT_DETACHED = "token_not_detached"
    CUSTOMER_NOT_ERASED = "customer_not_erased"
    UNKNOWN_SUBSCRIPTION = "unknown_subscription"
    CANCEL_NOT_CONFIRMED = "cancel_not_confirmed"
    FULFILLMENT_FAILED = "fulfillment_failed"
    TAX_NOT_CALCULATED = "tax_not_calculated"
    TAX_NOT_RECORDED = "tax_not_recorded"


class CaseStatus(StrEnum):
    OPEN = "open"
    RESOLVED = "resolved"


class Verdict(StrEnum):
    SUCCEEDED = "succeeded"
    FAILED = "failed"
    DISMISSED = "dismissed"


class Ruling(BaseModel):
    model_config = ConfigDict(extra="forbid", use_attribute_docstrings=True)

    verdict: Verdict
    """`succeeded` or `failed` decides the transaction; `dismissed` closes a case that needs no outcome."""
    reason: ReasonCode
    """A code, not free text, because a verdict sent from the Temporal UI stays in the workflow's history."""
    provider_reference: str | None = Field(default=None, pattern=r"^[A-Za-z0-9][A-Za-z0-9_.:-]{0,254}$")
    """The provider's id for the payment or refund, as its dashboard shows it. Without it, Paykeel cannot
    refund or capture until the provider has reported the payment."""
