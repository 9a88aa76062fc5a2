import asyncio
import base64
from datetime import datetime
from typing import Annotated, Any, Literal
from zoneinfo import available_timezones

from fastapi import APIRouter, Query, Response
from pydantic import AfterValidator, Field, StrictBool, StrictInt

from api.billing.fields import MaxRetries
from api.customers.fields import Email, PostalAddress, TaxIds
from api.http.auth import Operator
from api.http.bodies import JsonRoute
from api.http.fields import Amount, Changes, Currency, Fields, LocaleName, Name, NoFields, refuse
from api.http.idempotency import PostDep
from api.http.lists import Listing, Page, page_of, read_list
from api.payments.fields import Installments
from paykeel.db.unit_of_work import UnitOfWork
from paykeel.db.views import View
from paykeel.domain.checkouts import CheckoutSettings
from paykeel.domain.dunning import MOST_RETRIES, Dunning, DunningEnd
from paykeel.domain.errors import InvalidInput
from paykeel.domain.merchants import LateMoneyPolicy, Mode, Scope
from paykeel.domain.parties import Seller
from paykeel.domain.tax import AutomaticTax
from paykeel.merchants import merchants, tables
from paykeel.merchants.logos import read_logo
from paykeel.runtime.settings import DAY

router = APIRouter(prefix="/admin/merchants", tags=["Admin: merchants"], route_class=JsonRoute)


def _check_zone(name: str) -> str:
    if name not in available_timezones():
        raise refuse("unknown_time_zone", "This is not an IANA time zone, such as America/Sao_Paulo")
    return name


class DunningChanges(Changes):
    retry_schedule: list[Annotated[int, Field(ge=1, le=60 * DAY)]] | None = Field(
        None, min_length=1, max_length=MOST_RETRIES
    )
    """Seconds from each failure to the next retry. The last value repeats."""
    max_retries: MaxRetries | None = None
    end: DunningEnd | None = None
    retry_after_cancel: StrictBool | None = None
    """Whether retries go on after a past-due subscription is set to cancel at its period's end."""
    chase_old_chargebacks: StrictBool | None = None
    """Whether a chargeback on an earlier period makes the subscription past due."""


class CheckoutChanges(Changes):
    card_tries_per_buyer: StrictInt | None = Field(None, ge=1, le=1000)
    """Card attempts allowed per buyer in 10 minutes."""
    card_tries_per_ip: StrictInt | None = Field(None, ge=1, le=1000)
    """Card attempts allowed per IP address in an hour."""
    max_installments: Installments | None = None
    interest_free_installments: Installments | None = None
    monthly_interest: StrictInt | None = Field(None, ge=0, le=2000)
    """Applies above `interest_free_installments`, in hundredths of a percent: 199 is 1.99%."""
    smallest_installment: Amount | None = None
    allow_repeat_subscription: StrictBool | None = None
    """Whether a buyer can check out a product that they already subscribe to."""
    allow_repeat_trial: StrictBool | None = None
    """Whether a buyer who has had a product's trial gets another."""
    allow_retired_price: StrictBool | None = None
    """Whether an open checkout can still be paid once its price is taken off sale."""


def _check_rate(rate: str) -> str:
    if not rate.strip("0."):
        raise refuse("invalid_field", "An exchange rate must be greater than zero")
    return rate


ExchangeRate = Annotated[
    str, Field(pattern=r"^[0-9]{1,9}(\.[0-9]{1,12})?$", examples=["0.9215"]), AfterValidator(_check_rate)
]


class SellerChanges(Fields):
    """What invoices and credit notes say about the merchant. An omitted field is unchanged. Null clears a
    field. A document that is finalized already keeps what it says."""

    legal_name: Name | None = None
    address: PostalAddress | None = None
    tax_ids: TaxIds = []
    support_email: Email | None = None
    footer: str | None = Field(None, min_length=1, max_length=1000)
    """Printed at the end of each document, such as bank details or a company registration."""
    exemption_ground: str | None = Field(None, min_length=1, max_length=500)
    """The legal ground that is printed for a customer who is exempt from tax."""
    national_currency: Currency | None = None
    """The currency in which the merchant declares tax. Changing it removes the stored exchange rates."""
    exchange_rates: dict[Currency, ExchangeRate] = Field({}, max_length=200)
    """By currency, what one unit of it is worth in the national currency. It replaces all stored rates. An
    invoice in one of these currencies also shows its tax in the national currency."""


class AutomaticTaxChanges(Fields):
    """An omitted field is unchanged."""

    connector_account_id: str | None = Field(None, min_length=1)
    """A Stripe account, which then calculates the tax of invoices that name no tax rates. The payment can
    still go to any provider. Null turns automatic tax off."""
    inclusive: StrictBool = False
    """Whether prices include that tax."""


class MerchantChanges(Changes):
    name: Name | None = None
    late_money: LateMoneyPolicy | None = None
    """What becomes of money that arrives after a payment failed or was canceled. By default, `review`."""
    time_zone: Annotated[str, AfterValidator(_check_zone)] | None = None
    """The time zone of billing dates, for subscriptions created from now on. By default, UTC."""
    locale: LocaleName | None = None
    """The locale of text that buyers read. By default, `en_US`."""
    dunning: DunningChanges | None = None
    checkout: CheckoutChanges | None = None
    send_email: StrictBool | None = None
    """Whether buyers get receipts and notices, where `PAYKEEL_SMTP_URL` is set. By default, they do."""
    seller: SellerChanges | None = None
    automatic_tax: AutomaticTaxChanges | None = None
    logo: str | None = None
    """A PNG or JPEG file in base64, of at most 512 KiB and 4000 pixels a side. `""` removes the logo."""

    async def columns(self) -> dict[str, Any]:
        columns = self.model_dump(exclude_none=True)
        if self.seller:
            columns["seller"] = self.seller.model_dump(include=self.seller.model_fields_set)
        if self.automatic_tax:
            columns["automatic_tax"] = self.automatic_tax.model_dump(exclude_unset=True)
        if self.logo is not None:
            try:
                upload = base64.b64decode("".join(self.logo.split()), validate=True)
            except ValueError:
                raise InvalidInput("invalid_logo", "This is not base64.", field="logo") from None
            columns["logo"] = await asyncio.to_thread(read_logo, upload) if upload else None
        return columns


class NewMerchant(MerchantChanges):
    name: Name
    mode: Mode | None = None
    """`test` takes only test accounts, and `live` only production ones. It cannot be changed."""


class Merchant(View):
    id: str
    object: Literal["merchant"] = "merchant"
    name: str
    mode: Mode | None
    livemode: bool
    """True if the mode is `live`, or the merchant has ever had a production account. Routing then uses no
    test account."""
    late_money: LateMoneyPolicy
    time_zone: str
    locale: str
    dunning: Dunning
    checkout: CheckoutSettings
    send_email: bool
    seller: Seller
    automatic_tax: AutomaticTax
    logo_sha256: str | None
    """The digest of the logo as it is stored, which is scaled down. Null if there is none."""
    created_at: datetime


class MerchantWithKey(Merchant):
    api_key: str = ""
    """The merchant's first key, with write scope. It is shown only in this response."""


class NewApiKey(Fields):
    scope: Scope = Scope.WRITE
    name: Name | None = None


class ApiKey(View):
    id: str
    object: Literal["api_key"] = "api_key"
    merchant_id: str
    name: str | None
    scope: Scope
    last_four: str
    created_at: datetime
    revoked_at: datetime | None


class ApiKeyWithSecret(ApiKey):
    api_key: str = ""
    """Shown only in this response. Paykeel stores only its hash."""


@router.post("", status_code=201, response_model=MerchantWithKey)
async def create_merchant(operator: Operator, post: PostDep, body: NewMerchant) -> Response:
    columns = await body.columns()

    async def change(unit: UnitOfWork) -> MerchantWithKey:
        merchant, secret = merchants.create_merchant(unit, **columns), merchants.new_api_key()
        merchants.add_api_key(unit, merchant, secret, Scope.WRITE)
        return MerchantWithKey.model_validate(merchant).model_copy(update={"api_key": secret})

    return await post.once(operator, body, change)


@router.get("")
async def list_merchants(operator: Operator, query: Annotated[Listing, Query()]) -> Page[Merchant]:
    return await read_list(operator, tables.Merchant, query, Merchant)


@router.get("/{merchant_id}")
async def get_merchant(operator: Operator, merchant_id: str) -> Merchant:
    async with operator.transaction() as unit:
        return Merchant.model_validate(await merchants.act_for_merchant(unit, merchant_id))


@router.patch("/{merchant_id}")
async def update_merchant(operator: Operator, merchant_id: str, body: MerchantChanges) -> Merchant:
    columns = await body.columns()
    async with operator.transaction() as unit:
        return Merchant.model_validate(await merchants.update_merchant(unit, merchant_id, **columns))


@router.post("/{merchant_id}/api_keys", status_code=201, response_model=ApiKeyWithSecret)
async def create_api_key(
    operator: Operator, post: PostDep, merchant_id: str, body: NewApiKey = NewApiKey()
) -> Response:
    async def change(unit: UnitOfWork) -> ApiKeyWithSecret:
        merchant, secret = await merchants.act_for_merchant(unit, merchant_id), merchants.new_api_key()
        key = merchants.add_api_key(unit, merchant, secret, body.scope, body.name)
        return ApiKeyWithSecret.model_validate(key).model_copy(update={"api_key": secret})

    return await post.once(operator, body, change)


@router.get("/{merchant_id}/api_keys")
async def list_api_keys(
    operator: Operator, merchant_id: str, query: Annotated[Listing, Query()]
) -> Page[ApiKey]:
    async with operator.transaction() as unit:
        await merchants.act_for_merchant(unit, merchant_id)
        return page_of(await query.read(unit, tables.ApiKey), ApiKey.model_validate)


@router.post("/{merchant_id}/api_keys/{key_id}/revoke", response_model=ApiKey)
async def revoke_api_key(
    operator: Operator, post: PostDep, merchant_id: str, key_id: str, body: NoFields = NoFields()
) -> Response:
    async def change(unit: UnitOfWork) -> ApiKey:
        await merchants.act_for_merchant(unit, merchant_id)
        return ApiKey.model_validate(await merchants.revoke_api_key(unit, key_id))

    return await post.once(operator, body, change)
