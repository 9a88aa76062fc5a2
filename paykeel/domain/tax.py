"""The vocabulary of automatic tax, which a tax provider calculates."""

from enum import StrEnum

from paykeel.domain.invoicing.lines import Frozen


class AutomaticTax(Frozen):
    """A merchant's settings."""

    connector_account_id: str | None = None
    """The account that calculates the tax of invoices and checkouts that name no tax rates. If null, none
    does."""
    inclusive: bool = False
    """Whether prices include that tax."""


class TaxFailure(StrEnum):
    """Why tax could not be calculated."""

    ADDRESS_INVALID = "address_invalid"
    TAX_ID_INVALID = "tax_id_invalid"
    LIVEMODE_MISMATCH = "livemode_mismatch"
    PROVIDER_REJECTED = "provider_rejected"
    PROVIDER_UNAVAILABLE = "provider_unavailable"


class AutomaticTaxStatus(StrEnum):
    NOT_CALCULATED = "not_calculated"
    WAITING = "waiting"
    CALCULATED = "calculated"


class InvoiceTax(Frozen):
    """How far the tax provider has got with an invoice."""

    status: AutomaticTaxStatus = AutomaticTaxStatus.NOT_CALCULATED
    """Until it is `calculated`, the figures leave out the tax on `line_ids`. A draft that is `waiting` is
    finalized as soon as the provider answers."""
    line_ids: tuple[str, ...] = ()
    """The lines that the provider taxes."""
    failure_code: TaxFailure | None = None
    """Why the last attempt to calculate failed."""
    zero_tax_reasons: tuple[str, ...] = ()
    """The provider's reasons for lines with no tax. `not_collecting` means that you are not registered where
    the customer is."""

    @property
    def is_reverse_charge(self) -> bool:
        """The provider can decide this from the buyer's tax id alone."""
        return "reverse_charge" in self.zero_tax_reasons


class QuotedSale(Frozen):
    # The provider's id for the calculation.
    calculation: str
    line_ids: tuple[str, ...]


class TaxQuote(Frozen):
    """What is kept of the provider's answer, apart from the amounts, in order to record the sale later."""

    # The account that is to record the sale. None for a test sale that a production account calculated.
    record_at: str | None
    # One for each sale that the lines were split into.
    sales: tuple[QuotedSale, ...]
    zero_tax_reasons: tuple[str, ...] = ()


NetAndTax = tuple[int, int]


class TaxRecordStatus(StrEnum):
    PENDING = "pending"
    RECORDED = "recorded"
    # An operator must record it by hand.
    REFUSED = "refused"


class TaxRecord(Frozen):
    """A sale, or a reversal of part of one, for the provider's tax records. It is stored on its invoice."""

    id: str
    account_id: str
    # By line id. A reversal's amounts are positive too.
    amounts: dict[str, NetAndTax]
    # A sale has the provider's id for its calculation, and a reversal has the `id` of its sale.
    calculation: str | None = None
    sale_id: str | None = None
    status: TaxRecordStatus = TaxRecordStatus.PENDING
    provider_reference: str | None = None
    server_errors: int = 0
