from collections.abc import Awaitable, Callable
from typing import Annotated, Any

from fastapi import APIRouter, Query, Response
from pydantic import ConfigDict, Field, StrictBool

from api.auth import Merchant
from api.bodies import JsonRoute
from api.fields import AccountId, Amount, Currency, Fields, Metadata, NoFields, Token, Url
from api.idempotency import Post, PostDep
from api.lists import Listing, Page, page_of
from paykeel.domain.payments import CaptureMethod, MethodType, PaymentStatus
from paykeel.store import payments
from paykeel.store.database import Unit
from paykeel.store.pages import read_page
from paykeel.store.tables import payments as tables
from paykeel.store.views import Payment

router = APIRouter(prefix="/v1/payments", tags=["Payments"], route_class=JsonRoute)

_EXAMPLE: dict[str, Any] = {
    "amount": 1999,
    "currency": "USD",
    "payment_method": {"type": "card", "token": "tok_ok"},
    "confirm": True,
}


class NewPaymentMethod(Fields):
    type: MethodType
    token: Token | None = None
    """From the provider's browser script. Leave it out to get a client secret, where there are those."""


class Confirmation(Fields):
    payment_method: NewPaymentMethod | None = None
    return_url: Url | None = None
    """Where the provider sends the buyer after a redirect."""

    @property
    def method(self) -> payments.Method | None:
        given = self.payment_method
        return payments.Method(given.type, given.token) if given else None


class NewPayment(Confirmation):
    model_config = ConfigDict(json_schema_extra={"examples": [_EXAMPLE]})

    amount: Amount
    currency: Currency
    confirm: StrictBool = False
    """Send it now. Otherwise it stays `created` until you confirm it, for an hour at most."""
    capture_method: CaptureMethod = CaptureMethod.AUTOMATIC
    connector_account_id: str | None = Field(None, min_length=1)
    """By default, your oldest active account that takes the method."""
    metadata: Metadata = {}


class Capture(Fields):
    amount: Amount | None = None
    """By default, all that was authorized. The rest of the hold is released."""


class PaymentListing(Listing):
    status: PaymentStatus | None = None
    currency: Currency | None = None
    connector: str | None = None
    connector_account_id: AccountId | None = None


@router.post("", status_code=201, response_model=Payment)
async def create_payment(merchant: Merchant, post: PostDep, body: NewPayment) -> Response:
    """A decline is a 201 too, with the status `failed`. If the provider takes longer than 4 seconds, the
    status is `processing`, and an event brings the outcome."""
    return await _carry_out(
        merchant,
        post,
        body,
        lambda unit: payments.create_payment(
            unit,
            merchant.merchant_id,
            amount=body.amount,
            currency=body.currency,
            method=body.method,
            confirm=body.confirm,
            capture_method=body.capture_method,
            connector_account_id=body.connector_account_id,
            return_url=body.return_url,
            metadata=body.metadata,
        ),
    )


@router.get("")
async def list_payments(merchant: Merchant, query: Annotated[PaymentListing, Query()]) -> Page[Payment]:
    async with merchant.transaction() as unit:
        rows = await read_page(
            unit, tables.Payment, query.window, merchant_id=merchant.merchant_id, **query.filters
        )
    return page_of(rows, lambda payment: Payment.of(payment, unit.keys))


@router.get("/{payment_id}")
async def get_payment(merchant: Merchant, payment_id: str) -> Payment:
    async with merchant.transaction() as unit:
        return await _read(unit, merchant, payment_id)


@router.post("/{payment_id}/confirm", response_model=Payment)
async def confirm_payment(
    merchant: Merchant, post: PostDep, payment_id: str, body: Confirmation = Confirmation()
) -> Response:
    """Sends a `created` payment to the provider."""
    return await _carry_out(
        merchant,
        post,
        body,
        lambda unit: payments.confirm_payment(
            unit, merchant.merchant_id, payment_id, body.method, body.return_url
        ),
    )


@router.post("/{payment_id}/capture", response_model=Payment)
async def capture_payment(
    merchant: Merchant, post: PostDep, payment_id: str, body: Capture = Capture()
) -> Response:
    """Takes the money of an `authorized` payment. If the provider refuses, it is `authorized` again."""
    return await _carry_out(
        merchant,
        post,
        body,
        lambda unit: payments.capture_payment(unit, merchant.merchant_id, payment_id, body.amount),
    )


@router.post("/{payment_id}/cancel", response_model=Payment)
async def cancel_payment(
    merchant: Merchant, post: PostDep, payment_id: str, body: NoFields = NoFields()
) -> Response:
    """Ends a payment that has taken no money. It is `canceled` once the provider has closed it too."""
    return await _carry_out(
        merchant, post, body, lambda unit: payments.cancel_payment(unit, merchant.merchant_id, payment_id)
    )


async def _carry_out(
    merchant: Merchant, post: Post, body: Fields, command: Callable[[Unit], Awaitable[tables.Payment]]
) -> Response:
    async def change(unit: Unit) -> Payment:
        return Payment.of(await command(unit), unit.keys)

    return await post.once_and_wait(
        merchant, body, change, lambda unit, payment_id: _read(unit, merchant, payment_id)
    )


async def _read(unit: Unit, merchant: Merchant, payment_id: str) -> Payment:
    return Payment.of(await unit.get(tables.Payment, payment_id, merchant_id=merchant.merchant_id), unit.keys)
