"""The seller and the buyer, as an invoice or a credit note names them."""

import re
from enum import StrEnum

from pydantic import BaseModel, ConfigDict
from stdnum import vatin
from stdnum.eu import vat as eu_vat
from stdnum.exceptions import ValidationError
from stdnum.in_ import gstin
from stdnum.us import ein

from paykeel.domain.identities import read_document


class TaxStatus(StrEnum):
    """Whether a customer is charged tax. `reverse` is reverse charge: the buyer accounts for the tax."""

    NONE = "none"
    EXEMPT = "exempt"
    REVERSE = "reverse"


class TaxIdType(StrEnum):
    VAT = "vat"
    EIN = "ein"
    GSTIN = "gstin"
    CPF = "cpf"
    CNPJ = "cnpj"


class _Record(BaseModel):
    model_config = ConfigDict(
        frozen=True,
        use_attribute_docstrings=True,
        json_schema_serialization_defaults_required=True,
        hide_input_in_errors=True,
    )


class TaxId(_Record):
    type: TaxIdType
    value: str
    """Without spaces or punctuation."""


class Seller(_Record):
    """What a merchant's invoices and credit notes say about the merchant."""

    legal_name: str | None = None
    """If null, documents show the merchant's `name`."""
    address: dict[str, str | None] | None = None
    tax_ids: list[TaxId] = []
    support_email: str | None = None
    footer: str | None = None
    exemption_ground: str | None = None
    """The legal ground that is printed for a customer who is exempt from tax."""
    national_currency: str | None = None
    """The currency in which the merchant declares tax."""
    exchange_rates: dict[str, str] = {}
    """By currency, what one unit of it is worth in the national currency."""


class BillTo(_Record):
    """The buyer."""

    name: str | None = None
    email: str | None
    address: dict[str, str | None] | None = None
    tax_ids: list[TaxId] = []


class Parties(_Record):
    """What a document keeps of its merchant and customer, so that later changes to them do not alter it.

    Its JSON is stored for as long as the document is, so a field that is added needs a default.
    """

    seller: Seller
    buyer: BillTo
    locale: str
    time_zone: str
    tax_status: TaxStatus


def read_tax_id(kind: TaxIdType, text: str) -> str:
    """Normalizes a tax id, and checks its form and check digits. No registry is asked whether it exists.

    Raises ValueError with the cause, and never with the input.
    """
    if kind in (TaxIdType.CPF, TaxIdType.CNPJ):
        number = read_document(text)
        if (found := kind_of_document(number)) is not kind:
            raise ValueError(f"This is a {found.upper()}, and not a {kind.upper()}")
        return number
    read, expected = {
        TaxIdType.VAT: (_read_vat, "a VAT number with its country's prefix, such as DE136695976"),
        TaxIdType.EIN: (ein.validate, "an EIN, such as 12-3456789"),
        TaxIdType.GSTIN: (gstin.validate, "a GSTIN, such as 27AAPFU0939F1ZV"),
    }[kind]
    try:
        number = read(text)
    except ValidationError:
        number = ""
    if not re.fullmatch(r"[0-9A-Z+*&]+", number):
        raise ValueError(f"This is not {expected}")
    return number


def kind_of_document(number: str) -> TaxIdType:
    """Tells a normalized CPF from a CNPJ."""
    return TaxIdType.CPF if len(number) == 11 else TaxIdType.CNPJ


def _read_vat(text: str) -> str:
    # Only the EU's module knows the One Stop Shop's prefixes, and only the other knows the rest of the world.
    return eu_vat.validate(text) if eu_vat.is_valid(text) else vatin.validate(text)
