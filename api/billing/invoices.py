from typing import Annotated

from fastapi import APIRouter, Query, Response

from api.http.auth import Merchant
from api.http.bodies import JsonRoute
from api.http.fields import CustomerId, NoFields, SubscriptionId
from api.http.idempotency import PostDep
from api.http.lists import ModeListing, Page, read_list
from paykeel.billing import tables
from paykeel.billing.collect import pay_invoice_now
from paykeel.billing.views import Invoice
from paykeel.db.unit_of_work import UnitOfWork
from paykeel.domain.billing import InvoiceStatus

router = APIRouter(prefix="/v1/invoices", tags=["Subscriptions"], route_class=JsonRoute)


class InvoiceListing(ModeListing):
    subscription_id: SubscriptionId | None = None
    customer_id: CustomerId | None = None
    status: InvoiceStatus | None = None


@router.get("")
async def list_invoices(merchant: Merchant, query: Annotated[InvoiceListing, Query()]) -> Page[Invoice]:
    return await read_list(merchant, tables.Invoice, query, Invoice)


@router.get("/{invoice_id}")
async def get_invoice(merchant: Merchant, invoice_id: str) -> Invoice:
    return Invoice.model_validate(await merchant.get(tables.Invoice, invoice_id))


@router.post("/{invoice_id}/pay", response_model=Invoice)
async def pay_invoice(
    merchant: Merchant, post: PostDep, invoice_id: str, body: NoFields = NoFields()
) -> Response:
    """Charges the subscription's payment method now. This does not use up a retry."""

    async def change(unit: UnitOfWork) -> Invoice:
        invoice = await pay_invoice_now(unit, invoice_id)
        unit.awaited = invoice.payment_id
        return Invoice.model_validate(invoice)

    return await post.once_and_wait(merchant, body, change, merchant.reader(tables.Invoice, Invoice))
