from typing import Annotated

from fastapi import APIRouter, Query, Response
from pydantic import AfterValidator, Field, StrictBool, StrictInt

from api.billing.fields import Percentage
from api.http.auth import Merchant
from api.http.bodies import JsonRoute
from api.http.fields import Amount, Changes, Currency, Fields, Metadata, Moment, Name
from api.http.idempotency import PostDep
from api.http.lists import Listing, Page, read_list
from paykeel.billing import tables
from paykeel.billing.pricing import coupons
from paykeel.billing.views import Coupon
from paykeel.domain.billing import CouponDuration
from paykeel.domain.errors import InvalidInput

router = APIRouter(prefix="/v1/coupons", tags=["Coupons and tax rates"], route_class=JsonRoute)

Code = Annotated[
    str, Field(pattern=r"^[A-Za-z0-9_-]{1,40}$", examples=["LAUNCH20"]), AfterValidator(str.upper)
]
Limit = Annotated[StrictInt, Field(ge=1, le=10**9)]


class NewCoupon(Fields):
    name: Name | None = None
    """Shown on invoices."""
    code: Code | None = None
    """For buyers to type, in any case."""
    percent_off: Percentage | None = None
    amount_off: Amount | None = None
    currency: Currency | None = None
    duration: CouponDuration = CouponDuration.ONCE
    duration_in_periods: StrictInt | None = Field(None, ge=1, le=1200)
    """How many billed periods a `repeating` coupon lasts."""
    product_ids: list[str] = Field([], max_length=100)
    """The products that it applies to. By default, all."""
    max_redemptions: Limit | None = None
    max_redemptions_per_customer: Limit | None = None
    expires_at: Moment | None = None
    """It cannot be redeemed from then on. Subscriptions that have it keep it."""
    metadata: Metadata = {}

    def check(self) -> None:
        if (self.percent_off is None) == (self.amount_off is None):
            code = "conflicting_fields" if self.amount_off else "missing_field"
            raise InvalidInput(code, "Give either percent_off or amount_off.", field="percent_off")
        if self.percent_off == "0":
            raise InvalidInput("invalid_field", "This must be greater than zero.", field="percent_off")
        for field, is_needed, message in (
            ("currency", self.amount_off is not None, "Give this with amount_off, and only then."),
            (
                "duration_in_periods",
                self.duration is CouponDuration.REPEATING,
                "Give this for a repeating coupon, and only then.",
            ),
        ):
            if is_needed != bool(getattr(self, field)):
                raise InvalidInput(
                    "missing_field" if is_needed else "conflicting_fields", message, field=field
                )


class CouponChanges(Changes):
    """What a coupon takes off, and for how long, cannot change."""

    clearable = ("name", "max_redemptions", "max_redemptions_per_customer", "expires_at")

    name: Name | None = None
    max_redemptions: Limit | None = None
    max_redemptions_per_customer: Limit | None = None
    expires_at: Moment | None = None
    active: StrictBool | None = None
    """An inactive coupon cannot be redeemed. Subscriptions that have it keep it."""
    metadata: Metadata | None = None


class CouponListing(Listing):
    code: Code | None = None
    active: bool | None = None


@router.post("", status_code=201, response_model=Coupon)
async def create_coupon(merchant: Merchant, post: PostDep, body: NewCoupon) -> Response:
    body.check()
    columns = body.model_dump(exclude={"metadata"}) | {"merchant_metadata": body.metadata}
    return await post.once(merchant, body, lambda unit: coupons.create_coupon(unit, **columns))


@router.get("")
async def list_coupons(merchant: Merchant, query: Annotated[CouponListing, Query()]) -> Page[Coupon]:
    return await read_list(merchant, tables.Coupon, query, Coupon)


@router.get("/{coupon_id}")
async def get_coupon(merchant: Merchant, coupon_id: str) -> Coupon:
    return Coupon.model_validate(await merchant.get(tables.Coupon, coupon_id))


@router.patch("/{coupon_id}")
async def update_coupon(merchant: Merchant, coupon_id: str, body: CouponChanges) -> Coupon:
    async with merchant.transaction() as unit:
        return Coupon.model_validate(await coupons.update_coupon(unit, coupon_id, **body.changes))
