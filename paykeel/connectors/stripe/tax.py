"""Stripe Tax: calculations, and the transactions that record and reverse them."""

from collections.abc import Mapping, Sequence
from decimal import Decimal
from typing import Annotated, Any

from pydantic import BaseModel, Field
from stdnum.eu.vat import MEMBER_STATES

from paykeel.connectors import Unreadable, WireAmount, WireCurrency, WireId, read_as
from paykeel.connectors.json_api import call
from paykeel.connectors.stripe import requests
from paykeel.connectors.stripe.amounts import from_stripe_rounded, to_stripe_rounded
from paykeel.connectors.stripe.calls import Page, StripeClient, accepted, error_in, fetch, rejection
from paykeel.connectors.tax import (
    ReversedLine,
    TaxableSale,
    TaxCalculation,
    TaxEntry,
    TaxProvider,
    TaxRefused,
)
from paykeel.connectors.wire import Named
from paykeel.domain.invoicing.lines import LineTax
from paykeel.domain.invoicing.rounding import spread
from paykeel.domain.parties import TaxId, TaxIdType, TaxStatus
from paykeel.domain.tax import TaxFailure

_MOST_LINES = 100
_ADDRESS_FIELDS = ("line1", "line2", "city", "state", "postal_code", "country")
_OVERRIDES = {TaxStatus.EXEMPT: "customer_exempt", TaxStatus.REVERSE: "reverse_charge"}
_FAILURES = {
    "customer_tax_location_invalid": TaxFailure.ADDRESS_INVALID,
    "tax_id_invalid": TaxFailure.TAX_ID_INVALID,
}


class _Jurisdiction(BaseModel):
    display_name: str


class _Rate(BaseModel):
    display_name: str
    percentage_decimal: Annotated[Decimal, Field(ge=0, le=1000, decimal_places=12)]


class _Tax(BaseModel):
    amount: WireAmount
    jurisdiction: _Jurisdiction
    # None where this jurisdiction imposes no tax.
    tax_rate_details: _Rate | None = None
    taxability_reason: WireId


class _Line(BaseModel):
    id: WireId
    reference: str
    amount: WireAmount
    amount_tax: WireAmount
    tax_behavior: str


class _CalculatedLine(_Line):
    tax_breakdown: list[_Tax]


class _Calculation(BaseModel):
    id: WireId
    line_items: Page


class _Transaction(BaseModel):
    currency: WireCurrency


class StripeTax(TaxProvider):
    most_tax_lines = _MOST_LINES

    async def calculate_tax(self, sale: TaxableSale, line: StripeClient) -> TaxCalculation:
        reply = await call(line, requests.repeatable("/v1/tax/calculations", _calculation_fields(sale)))
        if reply.status >= 400:
            failure = _FAILURES.get(error_in(reply).code or "", TaxFailure.PROVIDER_REJECTED)
            raise TaxRefused(failure, rejection(reply))
        calculation = read_as(_Calculation, accepted(reply))
        items = calculation.line_items.data
        if calculation.line_items.has_more:
            path = f"/v1/tax/calculations/{calculation.id}"
            items = await _line_items(line, path, {"expand[0]": "data.tax_breakdown"})
        lines = [read_as(_CalculatedLine, each) for each in items]
        if sorted(each.reference for each in lines) != sorted(each.id for each in sale.lines):
            raise Unreadable
        untaxed = [each for each in lines if each.amount and not each.amount_tax]
        return TaxCalculation(
            calculation.id,
            {each.reference: _taxes_of(each, sale) for each in lines},
            frozenset(tax.taxability_reason for each in untaxed for tax in each.tax_breakdown),
        )

    async def record_tax(self, entry: TaxEntry, calculation: str, line: StripeClient) -> str | None:
        return await _create(line, "create_from_calculation", entry, {"calculation": calculation})

    async def reverse_tax(
        self, entry: TaxEntry, sale: str, lines: Sequence[ReversedLine], line: StripeClient
    ) -> str | None:
        """Always reverses by line, since Stripe's `full` mode ignores earlier partial reversals."""
        path = f"/v1/tax/transactions/{sale}"
        currency = read_as(_Transaction, await fetch(line, requests.get(path, {}))).currency
        sold = {each.reference: each for each in (read_as(_Line, it) for it in await _line_items(line, path))}
        fields: dict[str, object] = {"original_transaction": sale, "mode": "partial"}
        for index, each in enumerate(lines):
            if each.id not in sold:
                raise Unreadable
            fields |= _nested(f"line_items[{index}]", _reversal_of(each, sold[each.id], currency))
        return await _create(line, "create_reversal", entry, fields)


def _calculation_fields(sale: TaxableSale) -> dict[str, object]:
    address = {name: sale.address.get(name) or None for name in _ADDRESS_FIELDS}
    fields: dict[str, object] = {
        "currency": sale.currency.lower(),
        **_nested("customer_details[address]", address),
        "customer_details[address_source]": "billing",
        "customer_details[taxability_override]": _OVERRIDES.get(sale.tax_status),
        "expand[0]": "line_items.data.tax_breakdown",
    }
    for index, tax_id in enumerate(each for each in sale.tax_ids if _type_of(each)):
        details = {"type": _type_of(tax_id), "value": tax_id.value}
        fields |= _nested(f"customer_details[tax_ids][{index}]", details)
    for index, each in enumerate(sale.lines):
        item = {
            "reference": each.id,
            "amount": to_stripe_rounded(each.amount, sale.currency),
            "quantity": each.quantity,
            "tax_code": each.tax_code,
            "tax_behavior": "inclusive" if sale.is_inclusive else "exclusive",
        }
        fields |= _nested(f"line_items[{index}]", item)
    return fields


def _type_of(tax_id: TaxId) -> str | None:
    """Stripe's name for the id's type. Other ids are not sent, so their holder is taxed as a consumer."""
    if tax_id.type is not TaxIdType.VAT:
        return "in_gst" if tax_id.type is TaxIdType.GSTIN else None
    # A Greek VAT number starts with EL.
    prefix = tax_id.value[:2].lower()
    return "eu_vat" if prefix in {*MEMBER_STATES, "el"} else "gb_vat" if prefix == "gb" else None


def _taxes_of(item: _CalculatedLine, sale: TaxableSale) -> list[LineTax]:
    imposed = [(each, each.tax_rate_details) for each in item.tax_breakdown if each.tax_rate_details]
    amounts = [each.amount for each, _ in imposed]
    if sum(amounts) != item.amount_tax or (sale.is_inclusive and item.amount_tax > item.amount):
        raise Unreadable
    # Where Stripe's unit is not the ISO minor unit, the line's tax is rounded once and then shared out.
    shares = spread(from_stripe_rounded(item.amount_tax, sale.currency), amounts)
    return [
        LineTax(
            name=f"{rate.display_name}, {each.jurisdiction.display_name}"[:200],
            percentage=f"{rate.percentage_decimal.normalize():f}",
            inclusive=sale.is_inclusive,
            amount=share,
        )
        for (each, rate), share in zip(imposed, shares, strict=True)
        if rate.percentage_decimal or share
    ]


def _reversal_of(reversed_line: ReversedLine, sold: _Line, currency: str) -> dict[str, object]:
    def negated(earlier: int, amount: int, most: int) -> int:
        # Running totals are converted, so that rounding cannot make the reversals exceed the sale.
        before, after = (min(to_stripe_rounded(each, currency), most) for each in (earlier, earlier + amount))
        return before - after

    earlier, amount = reversed_line.earlier_net, reversed_line.net
    if sold.tax_behavior == "inclusive":
        earlier, amount = earlier + reversed_line.earlier_tax, amount + reversed_line.tax
    return {
        "original_line_item": sold.id,
        "reference": sold.reference,
        "amount": negated(earlier, amount, sold.amount),
        "amount_tax": negated(reversed_line.earlier_tax, reversed_line.tax, sold.amount_tax),
    }


async def _create(line: StripeClient, action: str, entry: TaxEntry, fields: dict[str, object]) -> str | None:
    path = f"/v1/tax/transactions/{action}"
    reply = await call(line, requests.post(path, {**fields, "reference": entry.id}, entry.idempotency_key))
    if reply.status == 400 and error_in(reply).param == "reference":
        # Our references are always well formed, so Stripe has this one already.
        return None
    return read_as(Named, accepted(reply)).id


async def _line_items(line: StripeClient, path: str, query: Mapping[str, str] | None = None) -> list[Any]:
    """One page holds them all, since a sale has no more lines than a page does."""
    request = requests.get(f"{path}/line_items", {"limit": _MOST_LINES, **(query or {})})
    return read_as(Page, await fetch(line, request)).data


def _nested(prefix: str, fields: Mapping[str, object]) -> dict[str, object]:
    return {f"{prefix}[{name}]": value for name, value in fields.items()}
