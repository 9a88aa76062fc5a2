from datetime import datetime

from sqlalchemy.orm import Mapped, mapped_column

from paykeel.db.rows import (
    BelongsToMerchant,
    DueEntity,
    HasLivemode,
    Id,
    Json,
    MerchantEntity,
    Row,
    starts_as,
)
from paykeel.domain.customers import BankAccountType, MethodStatus
from paykeel.domain.ids import IdKind
from paykeel.domain.parties import TaxStatus
from paykeel.domain.payments import FailureCode, MethodType
from paykeel.domain.progress import WorkflowInput
from paykeel.runtime.temporal import WorkflowName


class Customer(MerchantEntity):
    __tablename__ = "customers"
    id_kind = IdKind.CUSTOMER
    noun = "customer"
    personal = (
        *("email", "name", "phone", "document", "address"),
        *("locale", "legal_name", "tax_ids", "tax_exempt", "reference"),
    )
    audited = (*personal, "is_guest", "deleted_at", "erased_at")

    email: Mapped[str]
    email_key: Mapped[str]
    name: Mapped[str | None]
    phone: Mapped[str | None]
    document: Mapped[str | None]
    address: Mapped[Json | None]
    locale: Mapped[str | None]
    legal_name: Mapped[str | None]
    tax_ids: Mapped[list[Json]] = starts_as(list)
    tax_exempt: Mapped[TaxStatus] = starts_as(lambda: TaxStatus.NONE)
    # Made from what somebody typed on a hosted page.
    is_guest: Mapped[bool] = starts_as(bool)
    test_clock_id: Mapped[str | None] = mapped_column(Id(IdKind.TEST_CLOCK))
    # The merchant's own id for it.
    reference: Mapped[str | None]
    merchant_metadata: Mapped[Json] = starts_as(dict, "metadata")
    # The customer that this guest turned out to be.
    linked_to: Mapped[str | None] = mapped_column(Id(IdKind.CUSTOMER))
    deleted_at: Mapped[datetime | None]
    erased_at: Mapped[datetime | None]


class CustomerProvider(BelongsToMerchant, Row):
    __tablename__ = "customer_providers"

    customer_id: Mapped[str] = mapped_column(Id(IdKind.CUSTOMER), primary_key=True)
    connector_account_id: Mapped[str] = mapped_column(Id(IdKind.CONNECTOR_ACCOUNT), primary_key=True)
    # None where the provider keeps no customers.
    provider_customer_id: Mapped[str | None]
    created_at: Mapped[datetime]


class PaymentMethod(HasLivemode, DueEntity):
    __tablename__ = "payment_methods"
    id_kind = IdKind.PAYMENT_METHOD
    noun = "payment method"
    personal = ("bank", "exp_month", "exp_year")
    audited = (
        *personal,
        *("status", "type", "customer_id", "connector_account_id", "failure_code"),
        *("is_default", "active", "verified", "deleted_at"),
    )

    customer_id: Mapped[str] = mapped_column(Id(IdKind.CUSTOMER))
    connector_account_id: Mapped[str] = mapped_column(Id(IdKind.CONNECTOR_ACCOUNT))
    type: Mapped[MethodType]
    status: Mapped[MethodStatus]
    failure_code: Mapped[FailureCode | None]
    provider_error: Mapped[Json | None]
    # The token that the merchant sent while the method is pending, and then the provider's reusable one.
    sealed_token: Mapped[bytes]
    token_hash: Mapped[bytes]
    sealed_notes: Mapped[bytes | None]
    brand: Mapped[str | None]
    last_four: Mapped[str | None]
    exp_month: Mapped[int | None]
    exp_year: Mapped[int | None]
    bank: Mapped[str | None]
    account_type: Mapped[BankAccountType | None]
    pre_note: Mapped[bool] = starts_as(bool)
    pre_note_reference: Mapped[str | None]
    # The provider's answer to the pre-note or, once the bank has returned it, the return code.
    pre_note_code: Mapped[str | None]
    pre_note_settled_at: Mapped[datetime | None]
    is_default: Mapped[bool] = starts_as(bool)
    active: Mapped[bool]
    verified: Mapped[bool] = starts_as(bool)
    request_id: Mapped[str | None]
    tries: Mapped[int] = starts_as(int)
    last_event_sequence: Mapped[int] = starts_as(int)
    last_used_at: Mapped[datetime | None]
    expiry_announced_at: Mapped[datetime | None]
    deleted_at: Mapped[datetime | None]

    @property
    def expiry(self) -> tuple[int, int] | None:
        """A card's month and year."""
        return (self.exp_month, self.exp_year) if self.exp_month and self.exp_year else None


def method_work(method: PaymentMethod) -> WorkflowInput:
    if method.status is MethodStatus.DETACHING:
        summary = f"Have the provider forget a {method.type}"
        return WorkflowInput(method.id, method.merchant_id, summary, workflow=WorkflowName.DETACHMENT.value)
    return WorkflowInput(method.id, method.merchant_id, f"Save a {method.type} for {method.customer_id}")
