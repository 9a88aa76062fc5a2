"""Addresses and tax ids, which both customers and merchants have."""

from typing import Annotated

from pydantic import AfterValidator, Field, StringConstraints, ValidationInfo, field_validator

from api.http.fields import Country, Fields, Name, checked_by, refuse
from paykeel.domain import identities
from paykeel.domain.parties import TaxIdType, read_tax_id

Email = Annotated[str, Field(max_length=320), checked_by(identities.read_email, "invalid_email")]


class PostalAddress(Fields):
    country: Country
    line1: Name
    """The street."""
    number: Name | None = None
    line2: Name | None = None
    district: Name | None = None
    city: Name
    state: Name | None = None
    postal_code: Name

    @field_validator("postal_code")
    @classmethod
    def _read_postal_code(cls, text: str, info: ValidationInfo) -> str:
        try:
            return identities.read_postal_code(text, info.data.get("country", ""))
        except ValueError as error:
            raise refuse("invalid_postal_code", str(error)) from None


class Address(PostalAddress):
    state: Annotated[str, StringConstraints(strip_whitespace=True, max_length=200)] = Field(
        "", validate_default=True
    )
    """Required in Australia, Brazil, Canada, India, Mexico and the United States."""

    @field_validator("state")
    @classmethod
    def _is_given_where_needed(cls, state: str, info: ValidationInfo) -> str:
        if not state and info.data.get("country") in ("AU", "BR", "CA", "IN", "MX", "US"):
            raise refuse("missing_field", "An address in this country needs its state")
        return state


class NewTaxId(Fields):
    type: TaxIdType
    value: str = Field(max_length=40, examples=["DE136695976"])
    """With or without its punctuation. A VAT number starts with its country's prefix."""

    @field_validator("value")
    @classmethod
    def _read_value(cls, text: str, info: ValidationInfo) -> str:
        try:
            return read_tax_id(info.data["type"], text) if "type" in info.data else text
        except ValueError as error:
            raise refuse("invalid_tax_id", str(error)) from None


TaxIds = Annotated[list[NewTaxId], Field(max_length=5), AfterValidator(lambda ids: list(dict.fromkeys(ids)))]
