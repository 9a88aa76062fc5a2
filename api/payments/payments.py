from collections.abc import Awaitable, Callable
from typing import Annotated

from fastapi import APIRouter, Query, Response

from api.http.auth import Merchant
from api.http.bodies import JsonRoute
from api.http.fields import (
    AccountId,
    Amount,
    CheckoutId,
    Currency,
    CustomerId,
    Fields,
    InvoiceId,
    MethodId,
    NoFields,
)
from api.http.idempotency import Post, PostDep
from api.http.lists import ModeListing, Page, SearchListing, page_of
from api.payments.fields import Confirmation, NewPayment
from paykeel.billing import catalog
from paykeel.db.unit_of_work import UnitOfWork
from paykeel.domain.payments import PaymentStatus
from paykeel.payments import cancel, capture, create, queries, tables
from paykeel.payments.views import Payment

router = APIRouter(prefix="/v1/payments", tags=["Payments"], route_class=JsonRoute)


class Capture(Fields):
    amount: Amount | None = None
    """By default, all that was authorized. The rest of the hold is released."""


class PaymentListing(ModeListing, SearchListing):
    status: PaymentStatus | None = None
    currency: Currency | None = None
    connector: str | None = None
    connector_account_id: AccountId | None = None
    customer_id: CustomerId | None = None
    payment_method_id: MethodId | None = None
    invoice_id: InvoiceId | None = None
    checkout_id: CheckoutId | None = None


@router.post("", status_code=201, response_model=Payment)
async def create_payment(merchant: Merchant, post: PostDep, body: NewPayment) -> Response:
    """Creates a payment. A decline is also a 201, with the status `failed`. If the provider takes longer than
    4 seconds, the status is `processing`, and an event reports the outcome."""

    async def new_payment(unit: UnitOfWork) -> tables.Payment:
        if body.price_id:
            await catalog.check_purchase(unit, body.price_id, body.amount, body.currency)
        return await create.create_payment(
            unit,
            amount=body.amount,
            currency=body.currency,
            method_input=body.method_input,
            terms=body.terms,
            customer_id=body.customer_id,
            confirm=body.confirm,
            capture_method=body.capture_method,
            connector_account_id=body.connector_account_id,
            metadata=body.metadata,
            description=body.description,
            statement_descriptor=body.statement_descriptor,
            reference=body.reference,
        )

    return await _carry_out(merchant, post, body, new_payment)


@router.get("")
async def list_payments(merchant: Merchant, query: Annotated[PaymentListing, Query()]) -> Page[Payment]:
    async with merchant.transaction() as unit:
        rows = await query.read(unit, tables.Payment, tables.Payment.deleted_at.is_(None))
    return page_of(rows, lambda payment: Payment.of(payment, unit.keys))


@router.get("/{payment_id}")
async def get_payment(merchant: Merchant, payment_id: str) -> Payment:
    async with merchant.transaction() as unit:
        return Payment.of(await queries.get_payment(unit, payment_id), unit.keys)


@router.post("/{payment_id}/confirm", response_model=Payment)
async def confirm_payment(
    merchant: Merchant, post: PostDep, payment_id: str, body: Confirmation = Confirmation()
) -> Response:
    """Sends a `created` payment to the provider."""
    return await _carry_out(
        merchant, post, body, lambda unit: create.confirm_payment(unit, payment_id, body.method_input)
    )


@router.post("/{payment_id}/capture", response_model=Payment)
async def capture_payment(
    merchant: Merchant, post: PostDep, payment_id: str, body: Capture = Capture()
) -> Response:
    """Captures an `authorized` payment. If the provider rejects the capture, it is `authorized` again."""
    return await _carry_out(
        merchant, post, body, lambda unit: capture.capture_payment(unit, payment_id, body.amount)
    )


@router.post("/{payment_id}/cancel", response_model=Payment)
async def cancel_payment(
    merchant: Merchant, post: PostDep, payment_id: str, body: NoFields = NoFields()
) -> Response:
    """Cancels a payment that has taken no money. It is `canceled` once the provider has closed it too."""
    return await _carry_out(merchant, post, body, lambda unit: cancel.cancel_payment(unit, payment_id))


async def _carry_out(
    merchant: Merchant, post: Post, body: Fields, command: Callable[[UnitOfWork], Awaitable[tables.Payment]]
) -> Response:
    async def change(unit: UnitOfWork) -> Payment:
        return Payment.of(await command(unit), unit.keys)

    return await post.once_and_wait(merchant, body, change, _read)


async def _read(unit: UnitOfWork, payment_id: str) -> Payment:
    return Payment.of(await unit.get(tables.Payment, payment_id), unit.keys)
