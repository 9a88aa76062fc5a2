"""Asks the merchant's tax provider for the tax on lines. It serves invoices and checkouts alike.

Build a request with `tax_request` inside a transaction, and `send` it outside any.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from functools import partial

from sqlalchemy import select

from paykeel.billing.tables import Product
from paykeel.connectors.gateway import Gateway, Provider
from paykeel.connectors.tax import TaxableLine, TaxableSale, TaxProvider, TaxRefused
from paykeel.db.unit_of_work import UnitOfWork
from paykeel.domain.invoicing.calculator import Calculation, with_taxes
from paykeel.domain.invoicing.lines import InvoiceLine
from paykeel.domain.parties import TaxId, TaxStatus
from paykeel.domain.tax import AutomaticTax, QuotedSale, TaxFailure, TaxQuote
from paykeel.merchants.accounts import provider_of
from paykeel.merchants.tables import ConnectorAccount, Merchant


@dataclass(frozen=True)
class CalculatedTax:
    # All the lines, with their tax.
    calculation: Calculation
    quote: TaxQuote


@dataclass(frozen=True)
class TaxRequest:
    provider: Provider
    untaxed: Calculation
    sale: TaxableSale
    record_at: str | None

    def is_same_as(self, other: "TaxRequest") -> bool:
        """Whether an answer to `other` answers this request too."""
        return (self.untaxed, self.sale, self.record_at) == (other.untaxed, other.sale, other.record_at)

    async def send(self, gateway: Gateway) -> CalculatedTax:
        """Raises TaxRefused if somebody must correct something, and CallFailed if the provider is down."""
        connector, lines = tax_connector(self.provider), self.sale.lines
        parts = []
        for start in range(0, len(lines), connector.most_tax_lines):
            sale = replace(self.sale, lines=lines[start : start + connector.most_tax_lines])
            parts.append(
                await gateway.ask(self.provider, partial(connector.calculate_tax, sale), is_new=True)
            )
        taxes = {line_id: each for part in parts for line_id, each in part.taxes.items()}
        taxed = (
            with_taxes(line, taxes[line.id]) if line.id in taxes else line for line in self.untaxed.lines
        )
        quote = TaxQuote(
            record_at=self.record_at,
            sales=tuple(QuotedSale(calculation=part.reference, line_ids=tuple(part.taxes)) for part in parts),
            zero_tax_reasons=tuple(sorted({reason for part in parts for reason in part.zero_tax_reasons})),
        )
        return CalculatedTax(Calculation(tuple(taxed)), quote)


async def tax_request(
    unit: UnitOfWork,
    untaxed: Calculation,
    *,
    currency: str,
    livemode: bool,
    address: Mapping[str, str | None] | None,
    tax_ids: Sequence[TaxId] = (),
    tax_status: TaxStatus = TaxStatus.NONE,
) -> TaxRequest | None:
    """Return the request for the lines in `untaxed.awaiting_tax`, or None if no provider has any to tax.

    Raises TaxRefused if the provider cannot be asked.
    """
    settings = await automatic_tax_of(unit)
    if not (settings.connector_account_id and untaxed.awaiting_tax):
        return None
    account = await unit.get(ConnectorAccount, settings.connector_account_id)
    if livemode and not account.livemode:
        raise TaxRefused(TaxFailure.LIVEMODE_MISMATCH)
    if not address:
        raise TaxRefused(TaxFailure.ADDRESS_INVALID)
    lines = await _taxable(unit, [line for line in untaxed.lines if line.id in untaxed.awaiting_tax])
    sale = TaxableSale(currency, lines, address, tuple(tax_ids), tax_status, settings.inclusive)
    record_at = account.id if livemode == account.livemode else None
    return TaxRequest(provider_of(unit, account), untaxed, sale, record_at)


async def automatic_tax_of(unit: UnitOfWork) -> AutomaticTax:
    return AutomaticTax.model_validate((await unit.session.get_one(Merchant, unit.merchant_id)).automatic_tax)


def tax_connector(provider: Provider) -> TaxProvider:
    if not isinstance(provider.connector, TaxProvider):
        raise TaxRefused(TaxFailure.PROVIDER_REJECTED)
    return provider.connector


async def _taxable(unit: UnitOfWork, lines: Sequence[InvoiceLine]) -> tuple[TaxableLine, ...]:
    sold = select(Product.id, Product.tax_code).where(Product.id.in_({line.product_id for line in lines}))
    codes = dict((await unit.session.execute(sold)).tuples().all())
    return tuple(
        TaxableLine(
            id=line.id,
            amount=line.amount - line.discount,
            quantity=max(line.quantity, 1) if isinstance(line.quantity, int) else 1,
            tax_code=codes.get(line.product_id or ""),
        )
        for line in lines
    )
