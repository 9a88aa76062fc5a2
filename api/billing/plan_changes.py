from datetime import datetime
from typing import Literal

from fastapi import APIRouter, Response
from pydantic import AliasPath, Field

from api.billing.fields import Items, PlanChoice, plan_of
from api.billing.subscriptions import carry_out
from api.http.auth import Merchant
from api.http.bodies import JsonRoute
from api.http.fields import Fields, Moment, NoFields
from api.http.idempotency import PostDep
from paykeel.billing import tables
from paykeel.billing.change_plan import change_at_next_period, change_now, preview_change, upcoming_invoice
from paykeel.billing.views import InvoicePreview, Subscription
from paykeel.db.unit_of_work import UnitOfWork
from paykeel.domain.billing import Plan
from paykeel.domain.errors import InvalidInput

router = APIRouter(prefix="/v1/subscriptions", tags=["Subscriptions"], route_class=JsonRoute)


class Timing(Fields):
    when: Literal["now", "next_period"] = "now"
    prorated_at: Moment | None = None
    """Pass a preview's `prorated_at` to be charged exactly what the preview showed."""

    @property
    def is_now(self) -> bool:
        if self.when == "next_period" and self.prorated_at:
            message = "A change at the next period prorates nothing."
            raise InvalidInput("invalid_field", message, field="prorated_at")
        return self.when == "now"


class PriceChange(PlanChoice, Timing):
    pass


class ItemsChange(Timing):
    items: Items
    """All the items that the subscription is to have."""


class Proration(InvoicePreview):
    """The invoice that a change would make. A downgrade's credit goes on a credit note, not in `lines`."""

    object: Literal["proration"] = "proration"  # type: ignore[assignment]
    prorated_at: datetime
    credit: int
    """The credit for unused time on the old plan, with tax."""
    charge: int
    """The charge for the time from now to `period_end` on the new plan, with tax."""
    amount_due: int = Field(validation_alias=AliasPath("amount"))
    """The same as `amount`."""


@router.get("/{subscription_id}/upcoming_invoice")
async def get_upcoming_invoice(merchant: Merchant, subscription_id: str) -> InvoicePreview:
    """Shows the next period's invoice as it stands, with any scheduled change."""
    async with merchant.transaction() as unit:
        return InvoicePreview.model_validate(await upcoming_invoice(unit, subscription_id))


@router.post("/{subscription_id}/preview_items_change", response_model=Proration)
async def preview_items_change(
    merchant: Merchant, post: PostDep, subscription_id: str, body: ItemsChange
) -> Response:
    """Shows what a change of items would cost. It changes nothing."""

    async def preview(unit: UnitOfWork) -> object:
        plan = await plan_of(unit, body.items)
        return await preview_change(
            unit, subscription_id, plan, is_now=body.is_now, prorated_at=body.prorated_at
        )

    return await post.once(merchant, body, preview)


@router.post("/{subscription_id}/change_items", response_model=Subscription)
async def change_items(
    merchant: Merchant, post: PostDep, subscription_id: str, body: ItemsChange
) -> Response:
    """An upgrade takes effect once it is paid, and the response waits for that. If the charge fails, the old
    items stand, and `latest_invoice_id` names the void invoice."""

    async def change(unit: UnitOfWork) -> tables.Subscription:
        return await _change(unit, subscription_id, await plan_of(unit, body.items), body)

    return await carry_out(merchant, post, body, change)


@router.post("/{subscription_id}/preview_price_change", response_model=Proration)
async def preview_price_change(
    merchant: Merchant, post: PostDep, subscription_id: str, body: PlanChoice
) -> Response:
    """Shows what changing the price now would cost. It changes nothing."""

    async def preview(unit: UnitOfWork) -> object:
        return await preview_change(unit, subscription_id, await body.plan(unit), is_now=True)

    return await post.once(merchant, body, preview)


@router.post("/{subscription_id}/change_price", response_model=Subscription)
async def change_price(
    merchant: Merchant, post: PostDep, subscription_id: str, body: PriceChange
) -> Response:
    """Like `change_items`, to one unit of one price, or to a plain amount."""

    async def change(unit: UnitOfWork) -> tables.Subscription:
        return await _change(unit, subscription_id, await body.plan(unit), body)

    return await carry_out(merchant, post, body, change)


@router.post("/{subscription_id}/withdraw_change", response_model=Subscription)
async def withdraw_change(
    merchant: Merchant, post: PostDep, subscription_id: str, body: NoFields = NoFields()
) -> Response:
    """Withdraws a change that is scheduled for the next period."""
    return await post.once(merchant, body, lambda unit: change_at_next_period(unit, subscription_id, None))


async def _change(unit: UnitOfWork, subscription_id: str, plan: Plan, timing: Timing) -> tables.Subscription:
    if timing.is_now:
        return await change_now(unit, subscription_id, plan, timing.prorated_at)
    return await change_at_next_period(unit, subscription_id, plan)
