from typing import Annotated

from fastapi import APIRouter, Query, Response
from pydantic import Field

from api.billing.fields import CouponChoice, DecimalText, Ids, Livemode, PricingChanges
from api.http.auth import Merchant
from api.http.bodies import JsonRoute
from api.http.fields import (
    Currency,
    CustomerId,
    Fields,
    Metadata,
    Name,
    NoFields,
    ShortText,
    SignedAmount,
    SubscriptionId,
)
from api.http.idempotency import PostDep
from api.http.lists import ModeListing, Page, read_list
from paykeel.billing import catalog, tables
from paykeel.billing.invoices import drafts
from paykeel.billing.invoices.collect import pay_invoice_now
from paykeel.billing.invoices.commands import close_invoice
from paykeel.billing.pricing.lines import line_for
from paykeel.billing.views import Invoice
from paykeel.db.unit_of_work import UnitOfWork
from paykeel.domain.billing import InvoiceReason, InvoiceStatus
from paykeel.domain.errors import InvalidInput
from paykeel.domain.ids import IdKind
from paykeel.domain.invoicing.lines import MOST_LINES, LineTerms
from paykeel.domain.invoicing.pricing import Pricing

router = APIRouter(prefix="/v1/invoices", tags=["Invoices"], route_class=JsonRoute)


class NewLine(Fields):
    """Give `description` and `amount`, or `price_id`."""

    description: ShortText | None = None
    amount: SignedAmount | None = None
    """The cost of each unit. A negative amount lowers the invoice."""
    price_id: str | None = None
    quantity: DecimalText = "1"
    """An integer, or a decimal in a string."""
    tax_rate_ids: Ids | None = None
    """These replace the invoice's rates on this line."""

    async def read(self, unit: UnitOfWork, currency: str, field: str) -> drafts.DraftLine:
        quantity = int(self.quantity) if self.quantity.isdigit() else self.quantity
        if self.price_id is not None:
            if self.amount is not None:
                raise InvalidInput("conflicting_fields", "The price decides this.", field=f"{field}.amount")
            price = await catalog.price_on_sale(unit, self.price_id, field=f"{field}.price_id")
            if price.currency != currency:
                message = f"The price is in {price.currency}, and the invoice in {currency}."
                raise InvalidInput("currency_mismatch", message, field=f"{field}.price_id")
            terms = line_for(price, await unit.get(tables.Product, price.product_id), quantity)
            terms = terms.model_copy(update={"description": self.description or terms.description})
        elif self.description is None or self.amount is None:
            missing = "amount" if self.description else "description"
            raise InvalidInput(
                "missing_field", "With no price_id, this is required.", field=f"{field}.{missing}"
            )
        else:
            terms = LineTerms(
                id=IdKind.LINE.new(),
                description=self.description,
                amount=Pricing(unit_amount_decimal=str(self.amount)).cost(quantity),
                quantity=quantity,
                unit_amount_decimal=str(self.amount),
            )
        return drafts.DraftLine(terms=terms, tax_rate_ids=self.tax_rate_ids)


Lines = Annotated[list[NewLine], Field(max_length=MOST_LINES)]


async def _read_lines(unit: UnitOfWork, lines: list[NewLine], currency: str) -> list[drafts.DraftLine]:
    return [await line.read(unit, currency, f"lines.{index}") for index, line in enumerate(lines)]


class NewInvoice(CouponChoice):
    customer_id: str
    currency: Currency
    lines: Lines = []
    tax_rate_ids: Ids | None = None
    """By default, tax follows the customer's address. An empty list means no tax."""
    memo: ShortText | None = None
    """Printed on the invoice."""
    livemode: Livemode = None
    metadata: Metadata = {}


class InvoiceChanges(PricingChanges):
    """Once an invoice is finalized, only its metadata can change. `lines` replaces all of a draft's lines."""

    clearable = ("memo",)

    lines: Lines | None = None
    memo: ShortText | None = None
    metadata: Metadata | None = None


class InvoicePayment(Fields):
    payment_method_id: str | None = None
    """By default, the subscription's method, or else the customer's default one."""


class OutOfBandPayment(Fields):
    reference: ShortText | None = None
    """Such as the number of a bank transfer."""


class InvoiceListing(ModeListing):
    subscription_id: SubscriptionId | None = None
    customer_id: CustomerId | None = None
    status: InvoiceStatus | None = None
    reason: InvoiceReason | None = None
    number: Name | None = None
    reissued: bool | None = None


@router.post("", status_code=201, response_model=Invoice)
async def create_invoice(merchant: Merchant, post: PostDep, body: NewInvoice) -> Response:
    """Creates a draft of a one-off invoice."""

    async def change(unit: UnitOfWork) -> tables.Invoice:
        lines = await _read_lines(unit, body.lines, body.currency)
        terms = drafts.DraftTerms(lines=lines, coupon_ids=body.coupons, tax_rate_ids=body.tax_rate_ids)
        details = {"memo": body.memo, "merchant_metadata": body.metadata}
        return await drafts.create_draft(
            unit, body.customer_id, body.currency, body.livemode, terms, **details
        )

    return await post.once(merchant, body, change)


@router.get("")
async def list_invoices(merchant: Merchant, query: Annotated[InvoiceListing, Query()]) -> Page[Invoice]:
    return await read_list(merchant, tables.Invoice, query, Invoice)


@router.get("/{invoice_id}")
async def get_invoice(merchant: Merchant, invoice_id: str) -> Invoice:
    return Invoice.model_validate(await merchant.get(tables.Invoice, invoice_id))


@router.patch("/{invoice_id}")
async def update_invoice(merchant: Merchant, invoice_id: str, body: InvoiceChanges) -> Invoice:
    async with merchant.transaction() as unit:
        changes, currency = body.changes, (await unit.get(tables.Invoice, invoice_id)).currency
        if body.lines is not None:
            changes["lines"] = await _read_lines(unit, body.lines, currency)
        return Invoice.model_validate(await drafts.update_invoice(unit, invoice_id, **changes))


@router.delete("/{invoice_id}", status_code=204)
async def delete_invoice(merchant: Merchant, invoice_id: str) -> None:
    """Deletes a draft. A finalized invoice can only be voided or credited."""
    async with merchant.transaction() as unit:
        await drafts.delete_draft(unit, invoice_id)


@router.post("/{invoice_id}/finalize", response_model=Invoice)
async def finalize_invoice(
    merchant: Merchant, post: PostDep, invoice_id: str, body: NoFields = NoFields()
) -> Response:
    """Numbers a draft, fixes its content and applies the customer's balance. It charges nothing.

    With automatic tax, the response is still a draft, and `invoice.finalized` follows once the tax is
    calculated. For a draft that is waiting for its tax, this makes the next attempt now.
    """
    return await post.once(merchant, body, lambda unit: drafts.finalize_draft(unit, invoice_id))


@router.post("/{invoice_id}/pay", response_model=Invoice)
async def pay_invoice(
    merchant: Merchant, post: PostDep, invoice_id: str, body: InvoicePayment = InvoicePayment()
) -> Response:
    """Charges a saved payment method now. This does not use up a subscription's retry."""

    async def change(unit: UnitOfWork) -> tables.Invoice:
        invoice = await pay_invoice_now(unit, invoice_id, body.payment_method_id)
        unit.awaited = invoice.payment_id
        return invoice

    return await post.once_and_wait(merchant, body, change, merchant.reader(tables.Invoice, Invoice))


@router.post("/{invoice_id}/void", response_model=Invoice)
async def void_invoice(
    merchant: Merchant, post: PostDep, invoice_id: str, body: NoFields = NoFields()
) -> Response:
    """The invoice keeps its number. The balance and coupons that it used are given back."""
    return await post.once(merchant, body, lambda unit: close_invoice(unit, invoice_id, InvoiceStatus.VOID))


@router.post("/{invoice_id}/mark_paid", response_model=Invoice)
async def mark_invoice_paid(
    merchant: Merchant, post: PostDep, invoice_id: str, body: OutOfBandPayment = OutOfBandPayment()
) -> Response:
    """Records that the invoice was paid outside Paykeel."""
    return await post.once(
        merchant, body, lambda unit: close_invoice(unit, invoice_id, InvoiceStatus.PAID, body.reference)
    )


@router.post("/{invoice_id}/mark_uncollectible", response_model=Invoice)
async def mark_invoice_uncollectible(
    merchant: Merchant, post: PostDep, invoice_id: str, body: NoFields = NoFields()
) -> Response:
    """Stops collecting the invoice. It is still owed, and can be paid or voided later."""
    return await post.once(
        merchant, body, lambda unit: close_invoice(unit, invoice_id, InvoiceStatus.UNCOLLECTIBLE)
    )
