from typing import Annotated, Any

from fastapi import APIRouter, Query, Response
from pydantic import Field, StrictBool, StrictInt, ValidationInfo, field_validator

from api.billing.fields import MOST_UNITS, BillingInterval, DecimalText, Quantity, TrialDays
from api.http.auth import Merchant
from api.http.bodies import JsonRoute
from api.http.fields import Amount, AmountOrZero, Changes, Currency, Fields, Metadata, Name, ProductId, refuse
from api.http.idempotency import PostDep
from api.http.lists import Listing, Page, read_list
from paykeel.billing import catalog, tables
from paykeel.billing.views import Price, Product
from paykeel.db.unit_of_work import UnitOfWork
from paykeel.domain.errors import InvalidInput
from paykeel.domain.invoicing.pricing import Pricing, TiersMode

router = APIRouter(prefix="/v1", tags=["Catalog"], route_class=JsonRoute)

Slug = Annotated[str, Field(pattern=r"^[a-z0-9][a-z0-9_-]{0,63}$", examples=["pro"])]
Description = Annotated[str, Field(max_length=2000)]
TaxCode = Annotated[str, Field(pattern=r"^[A-Za-z0-9_.-]{1,64}$", examples=["txcd_10103001"])]


class NextcloudGrant(Fields):
    """What the customer's Nextcloud user gets while entitled to the product."""

    quota: StrictInt | None = Field(None, ge=1, le=2**53)
    """In bytes. If null, the server's default applies."""
    groups: list[Annotated[Name, Field(max_length=64)]] = Field([], max_length=20)

    @field_validator("groups")
    @classmethod
    def _makes_no_administrators(cls, groups: list[str]) -> list[str]:
        if "admin" in map(str.casefold, groups):
            raise refuse("invalid_field", "The group admin would make each buyer an administrator")
        return groups


class NewProduct(Fields):
    name: Name
    slug: Slug
    description: Description | None = None
    tax_code: TaxCode | None = None
    """The tax provider's code for this kind of product. By default, the code that is set at the provider."""
    nextcloud: NextcloudGrant | None = None
    metadata: Metadata = {}


class ProductChanges(Changes):
    clearable = ("description", "tax_code", "nextcloud")

    name: Name | None = None
    slug: Slug | None = None
    description: Description | None = None
    tax_code: TaxCode | None = None
    nextcloud: NextcloudGrant | None = None
    active: StrictBool | None = None
    """An inactive product cannot be bought. Existing subscriptions continue."""
    metadata: Metadata | None = None


class ProductListing(Listing):
    slug: Slug | None = None
    active: bool | None = None


class NewTier(Fields):
    up_to: StrictInt | None = Field(None, ge=1, le=10**15)
    """The tier's last unit. Null in the last tier."""
    unit_amount_decimal: DecimalText = "0"
    flat_amount: AmountOrZero = 0


class NewPrice(Fields):
    """A price is recurring with `interval`, prepaid with `prepaid_months`, and one-time with neither."""

    product_id: str
    amount: AmountOrZero | None = None
    """The cost of each unit. Give this, `unit_amount_decimal` or `tiers`."""
    unit_amount_decimal: DecimalText | None = None
    """The cost of each unit in minor units, with up to 12 decimal places."""
    meter_id: str | None = None
    """The quantity is then this meter's usage, and is billed at the end of each period."""
    minimum_amount: Amount | None = None
    """With `meter_id`: the least that a period's usage costs."""
    package_size: StrictInt | None = Field(None, ge=1, le=MOST_UNITS)
    """The amount is for this many units. A quantity is rounded up to whole packages."""
    free_units: Quantity = 0
    """These are taken off the quantity first."""
    tiers: list[NewTier] | None = Field(None, min_length=1, max_length=50)
    tiers_mode: TiersMode | None = None
    """`graduated` prices each unit at its own tier. `volume` prices all at the tier that is reached."""
    currency: Currency
    name: Name | None = None
    """The name of this offer, such as "Yearly"."""
    interval: BillingInterval | None = None
    trial_days: TrialDays | None = None
    prepaid_months: StrictInt | None = Field(None, ge=1, le=120)

    @field_validator("trial_days", "prepaid_months")
    @classmethod
    def _fits_the_interval(cls, value: Any, info: ValidationInfo) -> Any:
        if value and bool(info.data.get("interval")) != (info.field_name == "trial_days"):
            raise refuse("conflicting_fields", "A trial needs an interval, and a prepaid price has none")
        return value

    @field_validator("tiers")
    @classmethod
    def _rise_to_an_open_tier(cls, tiers: list[NewTier] | None) -> list[NewTier] | None:
        *bounds, last = [tier.up_to for tier in tiers or [NewTier()]]
        if last is not None or bounds != sorted(set(filter(None, bounds))):
            raise refuse(
                "invalid_field", "Each up_to must be above the one before, and only the last is null"
            )
        return tiers

    def pricing(self) -> Pricing:
        given = [
            name for name in ("amount", "unit_amount_decimal", "tiers") if getattr(self, name) is not None
        ]
        if len(given) != 1:
            code, field = ("conflicting_fields", given[1]) if given else ("missing_field", "amount")
            raise InvalidInput(code, "Give one of amount, unit_amount_decimal and tiers.", field=field)
        if bool(self.tiers) != bool(self.tiers_mode):
            field = "tiers_mode" if self.tiers else "tiers"
            raise InvalidInput("missing_field", "Give tiers and tiers_mode together.", field=field)
        if self.tiers and (self.package_size or self.free_units):
            field = "package_size" if self.package_size else "free_units"
            raise InvalidInput("conflicting_fields", "A tiered price cannot have this.", field=field)
        pricing = self.model_dump(include=set(Pricing.model_fields)) | {
            "tiers": [dict(each) for each in self.tiers or ()]
        }
        return Pricing(**pricing | ({} if self.amount is None else {"unit_amount_decimal": str(self.amount)}))


class PriceChanges(Changes):
    """A price's amount cannot change. To charge another amount, add a price."""

    clearable = ("name",)

    name: Name | None = None
    active: StrictBool | None = None


class PriceListing(Listing):
    product_id: ProductId | None = None
    active: bool | None = None


@router.post("/products", status_code=201, response_model=Product)
async def create_product(merchant: Merchant, post: PostDep, body: NewProduct) -> Response:
    async def change(unit: UnitOfWork) -> Product:
        columns: dict[str, Any] = body.model_dump(exclude={"metadata"}) | {"merchant_metadata": body.metadata}
        return Product.model_validate(await catalog.create_product(unit, **columns))

    return await post.once(merchant, body, change)


@router.get("/products")
async def list_products(merchant: Merchant, query: Annotated[ProductListing, Query()]) -> Page[Product]:
    return await read_list(merchant, tables.Product, query, Product)


@router.get("/products/{product_id}")
async def get_product(merchant: Merchant, product_id: str) -> Product:
    return Product.model_validate(await merchant.get(tables.Product, product_id))


@router.patch("/products/{product_id}")
async def update_product(merchant: Merchant, product_id: str, body: ProductChanges) -> Product:
    async with merchant.transaction() as unit:
        product = await catalog.update_product(unit, product_id, **body.changes)
    return Product.model_validate(product)


@router.post("/prices", status_code=201, response_model=Price)
async def create_price(merchant: Merchant, post: PostDep, body: NewPrice) -> Response:
    async def change(unit: UnitOfWork) -> Price:
        columns = body.model_dump(exclude={"amount", "interval", *Pricing.model_fields})
        interval = body.interval.value if body.interval else None
        price = await catalog.create_price(unit, interval=interval, pricing=body.pricing(), **columns)
        return Price.model_validate(price)

    return await post.once(merchant, body, change)


@router.get("/prices")
async def list_prices(merchant: Merchant, query: Annotated[PriceListing, Query()]) -> Page[Price]:
    return await read_list(merchant, tables.Price, query, Price)


@router.get("/prices/{price_id}")
async def get_price(merchant: Merchant, price_id: str) -> Price:
    return Price.model_validate(await merchant.get(tables.Price, price_id))


@router.patch("/prices/{price_id}")
async def update_price(merchant: Merchant, price_id: str, body: PriceChanges) -> Price:
    async with merchant.transaction() as unit:
        return Price.model_validate(await catalog.update_price(unit, price_id, **body.changes))
