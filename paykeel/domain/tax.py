"""The vocabulary of automatic tax, which a tax provider calculates."""

from enum import StrEnum

from paykeel.domain.invoicing.lines import Frozen


class AutomaticTax(Frozen):
    """A merchant's settings."""

    connector_account_id: str | None = None
    """The account that calculates the tax of invoices that name no tax rates. If null, none does."""
    inclusive: bool = False
    """Whether prices include that tax."""


class TaxFailure(StrEnum):
    """Why tax could not be calculated."""

    ADDRESS_INVALID = "address_invalid"
    TAX_ID_INVALID = "tax_id_invalid"
    PROVIDER_REJECTED = "provider_rejected"
    PROVIDER_UNAVAILABLE = "provider_unavailable"
