"""The vocabulary of automatic tax, which a tax provider calculates."""

from enum import StrEnum


class TaxFailure(StrEnum):
    """Why tax could not be calculated."""

    ADDRESS_INVALID = "address_invalid"
    TAX_ID_INVALID = "tax_id_invalid"
    PROVIDER_REJECTED = "provider_rejected"
    PROVIDER_UNAVAILABLE = "provider_unavailable"
