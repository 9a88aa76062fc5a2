"""A mixin for a `Connector` whose provider calculates tax, and keeps the merchant's tax records.

The payment may be collected by any provider. Amounts are in ISO 4217 minor units, and are never negative. A
call that is refused or gets no answer raises CallFailed.
"""

from abc import ABC, abstractmethod
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any, ClassVar

from paykeel.connectors.client import CallFailed, ProviderClient
from paykeel.domain.invoicing.lines import LineTax
from paykeel.domain.outcomes import Outcome, Result
from paykeel.domain.parties import TaxId, TaxStatus
from paykeel.domain.tax import TaxFailure


@dataclass(frozen=True)
class TaxableLine:
    id: str
    # After discounts.
    amount: int
    quantity: int = 1
    # The provider's code for the kind of product. None uses the account's default.
    tax_code: str | None = None


@dataclass(frozen=True, repr=False)
class TaxableSale:
    currency: str
    lines: tuple[TaxableLine, ...]
    # The fields of `Address`. Only `country` is always there.
    address: Mapping[str, str | None]
    tax_ids: tuple[TaxId, ...] = ()
    tax_status: TaxStatus = TaxStatus.NONE
    # The lines' amounts include their tax.
    is_inclusive: bool = False


@dataclass(frozen=True)
class TaxCalculation:
    # The provider's id for the calculation.
    reference: str
    # By line id. Every line has an entry, which is empty if no tax applies.
    taxes: Mapping[str, Sequence[LineTax]]
    # The provider's reasons for the lines that have no tax, such as `not_collecting` or `reverse_charge`.
    zero_tax_reasons: frozenset[str] = frozenset()


@dataclass(frozen=True)
class TaxEntry:
    """Identifies a sale or a reversal in the provider's tax records."""

    # Paykeel's id. It is the same on every attempt, and the provider must accept it only once.
    id: str
    # It changes only after a server error, which a provider may store under the key and replay.
    idempotency_key: str


@dataclass(frozen=True)
class ReversedLine:
    # The line of the sale.
    id: str
    net: int
    tax: int
    # What earlier reversals took from this line.
    earlier_net: int = 0
    earlier_tax: int = 0


class TaxRefused(CallFailed):
    """The provider cannot calculate tax until somebody corrects the customer or the account."""

    def __init__(self, failure: TaxFailure, outcome: Outcome | None = None) -> None:
        super().__init__(outcome or Outcome(Result.REJECTED))
        self.failure = failure


class TaxProvider(ABC):
    # Paykeel splits a longer invoice into several sales.
    most_tax_lines: ClassVar[int]

    @abstractmethod
    async def calculate_tax(self, sale: TaxableSale, line: ProviderClient[Any]) -> TaxCalculation:
        """Calculates the tax, and records nothing. Raises TaxRefused if no retry can help."""

    @abstractmethod
    async def record_tax(self, entry: TaxEntry, calculation: str, line: ProviderClient[Any]) -> str | None:
        """Records a calculation as a sale, and returns the provider's id for the record.

        Returns None if an earlier attempt recorded it, and the provider does not say under which id.
        """

    @abstractmethod
    async def reverse_tax(
        self, entry: TaxEntry, sale: str, lines: Sequence[ReversedLine], line: ProviderClient[Any]
    ) -> str | None:
        """Reverses part or all of a recorded sale. It returns what `record_tax` does."""
