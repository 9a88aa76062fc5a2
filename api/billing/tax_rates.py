from typing import Annotated

from fastapi import APIRouter, Query, Response
from pydantic import AfterValidator, StrictBool

from api.billing.fields import Percentage
from api.http.auth import Merchant
from api.http.bodies import JsonRoute
from api.http.fields import Changes, Country, Fields, Metadata, Name
from api.http.idempotency import PostDep
from api.http.lists import Listing, Page, read_list
from paykeel.billing import tables
from paykeel.billing.pricing import tax_rates
from paykeel.billing.views import TaxRate
from paykeel.domain.errors import InvalidInput

router = APIRouter(prefix="/v1/tax_rates", tags=["Coupons and tax rates"], route_class=JsonRoute)


class NewTaxRate(Fields):
    name: Name
    """Shown on invoices, such as "VAT"."""
    percentage: Percentage
    inclusive: StrictBool = False
    """Prices already include it."""
    country: Country | None = None
    """It applies by itself to customers in this country, wherever no `tax_rate_ids` are given."""
    state: Annotated[Name, AfterValidator(str.upper)] | None = None
    """Limits that to addresses with this `state`, such as `QC`."""
    metadata: Metadata = {}


class TaxRateChanges(Changes):
    """A rate's percentage cannot change. Add a new rate, and switch the old one off."""

    name: Name | None = None
    active: StrictBool | None = None
    """An inactive rate applies only to the subscriptions that already name it."""
    metadata: Metadata | None = None


class TaxRateListing(Listing):
    country: Country | None = None
    active: bool | None = None


@router.post("", status_code=201, response_model=TaxRate)
async def create_tax_rate(merchant: Merchant, post: PostDep, body: NewTaxRate) -> Response:
    if body.state and not body.country:
        raise InvalidInput("missing_field", "A state needs its country.", field="country")
    columns = body.model_dump(exclude={"metadata"}) | {"merchant_metadata": body.metadata}
    return await post.once(merchant, body, lambda unit: tax_rates.create_tax_rate(unit, **columns))


@router.get("")
async def list_tax_rates(merchant: Merchant, query: Annotated[TaxRateListing, Query()]) -> Page[TaxRate]:
    return await read_list(merchant, tables.TaxRate, query, TaxRate)


@router.get("/{tax_rate_id}")
async def get_tax_rate(merchant: Merchant, tax_rate_id: str) -> TaxRate:
    return TaxRate.model_validate(await merchant.get(tables.TaxRate, tax_rate_id))


@router.patch("/{tax_rate_id}")
async def update_tax_rate(merchant: Merchant, tax_rate_id: str, body: TaxRateChanges) -> TaxRate:
    async with merchant.transaction() as unit:
        return TaxRate.model_validate(await tax_rates.update_tax_rate(unit, tax_rate_id, **body.changes))
