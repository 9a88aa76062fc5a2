from datetime import datetime
from typing import Literal

from pydantic import AliasPath, Field

from paykeel.db.views import Livemode, View
from paykeel.domain.customers import BankAccountType, MethodStatus
from paykeel.domain.outcomes import ProviderError
from paykeel.domain.payments import FailureCode, MethodType


class PaymentMethod(View):
    """A saved card or bank account."""

    id: str
    object: Literal["payment_method"] = "payment_method"
    livemode: Livemode
    customer_id: str
    connector_account_id: str
    type: MethodType
    status: MethodStatus
    """Only a `ready` one can be charged."""
    failure_code: FailureCode | None
    provider_error: ProviderError | None
    """What the provider said, if it refused to save it."""
    brand: str | None
    last_four: str | None
    exp_month: int | None
    exp_year: int | None
    bank: str | None
    """The same as `bank_name`."""
    bank_name: str | None = Field(validation_alias=AliasPath("bank"))
    account_type: BankAccountType | None
    default: bool = Field(validation_alias="is_default")
    active: bool
    verified: bool
    """The issuer has approved it, or its pre-note was not returned."""
    created_at: datetime
    last_used_at: datetime | None
