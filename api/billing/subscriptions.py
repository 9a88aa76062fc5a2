from collections.abc import Awaitable, Callable
from datetime import datetime
from typing import Annotated, Literal

from fastapi import APIRouter, Query, Response
from pydantic import Field, StrictBool, field_validator

from api.billing.fields import MaxRetries, PlanChoice, TrialDays
from api.http.auth import Merchant
from api.http.bodies import JsonRoute
from api.http.fields import Changes, CustomerId, Fields, Metadata, Moment, NoFields, PriceId, refuse
from api.http.idempotency import Post, PostDep
from api.http.lists import ModeListing, Page, read_list
from api.payments.fields import Share
from paykeel.billing import catalog, subscriptions, tables
from paykeel.billing.change_price import change_at_next_period, change_now, preview_change
from paykeel.billing.views import Subscription
from paykeel.db.unit_of_work import UnitOfWork
from paykeel.db.views import View
from paykeel.domain.billing import BilledBy, SubscriptionStatus
from paykeel.domain.errors import InvalidInput
from paykeel.domain.payment_options import PaymentOptions

router = APIRouter(prefix="/v1/subscriptions", tags=["Subscriptions"], route_class=JsonRoute)


class NewSubscription(PlanChoice):
    customer_id: str
    payment_method_id: str
    billed_by: BilledBy = BilledBy.PAYKEEL
    """With `provider`, the method's provider charges and retries, and Paykeel keeps a synced copy."""
    trial_days: TrialDays | None = None
    """Defaults to the price's `trial_days`."""
    max_retries: MaxRetries | None = None
    """Defaults to the merchant's limit."""
    split: list[Share] = Field([], max_length=20)
    """Shares must be percentages, since an invoice's amount can change."""
    metadata: Metadata = {}

    @field_validator("split")
    @classmethod
    def _adds_up(cls, split: list[Share]) -> list[Share]:
        types, total = {share.type for share in split}, sum(share.amount for share in split)
        if split and (types, total) != ({"percentage"}, 100):
            raise refuse("invalid_split", "A subscription's shares are percentages that add up to 100")
        return split


class SubscriptionChanges(Changes):
    clearable = ("max_retries",)

    payment_method_id: str | None = None
    """An unpaid invoice is charged to the new method at once."""
    max_retries: MaxRetries | None = None
    cancel_at_period_end: StrictBool | None = None
    metadata: Metadata | None = None


class Cancellation(Fields):
    at_period_end: StrictBool = False


class PriceChange(PlanChoice):
    when: Literal["now", "next_period"] = "now"
    prorated_at: Moment | None = None
    """Pass a preview's `prorated_at` to be charged exactly what the preview showed."""


class Proration(View):
    object: Literal["proration"] = "proration"
    prorated_at: datetime
    credit: int
    """The credit for unused time at the old price."""
    charge: int
    """The charge for the time from now to `period_end` at the new price."""
    amount_due: int
    balance: int
    """Carried to the next invoice. A negative balance is the customer's credit."""
    currency: str
    period_end: datetime


class SubscriptionListing(ModeListing):
    customer_id: CustomerId | None = None
    price_id: PriceId | None = None
    status: SubscriptionStatus | None = None


@router.post("", status_code=201, response_model=Subscription)
async def create_subscription(merchant: Merchant, post: PostDep, body: NewSubscription) -> Response:
    """With no trial, the first invoice is charged at once. If that is declined, the status is `past_due`."""

    async def create(unit: UnitOfWork) -> tables.Subscription:
        plan, trial_days = await body.plan(unit), body.trial_days
        if plan.price_id and trial_days is None:
            trial_days = (await catalog.price_on_sale(unit, plan.price_id)).trial_days
        return await subscriptions.create_subscription(
            unit,
            customer_id=body.customer_id,
            payment_method_id=body.payment_method_id,
            plan=plan,
            start=subscriptions.Start(trial_days),
            terms=PaymentOptions(split=tuple(share.as_rule() for share in body.split)),
            max_retries=body.max_retries,
            metadata=body.metadata,
            billed_by=body.billed_by,
        )

    return await _carry_out(merchant, post, body, create)


@router.get("")
async def list_subscriptions(
    merchant: Merchant, query: Annotated[SubscriptionListing, Query()]
) -> Page[Subscription]:
    return await read_list(
        merchant, tables.Subscription, query, Subscription, ~tables.Subscription.is_deleted
    )


@router.get("/{subscription_id}")
async def get_subscription(merchant: Merchant, subscription_id: str) -> Subscription:
    async with merchant.transaction() as unit:
        found = await subscriptions.get_subscription(unit, subscription_id)
    return Subscription.model_validate(found)


@router.delete("/{subscription_id}", status_code=204)
async def delete_subscription(merchant: Merchant, subscription_id: str) -> None:
    """Deletes a subscription that is canceled and has no open invoice. Its invoices and payments stay."""
    async with merchant.transaction() as unit:
        await subscriptions.delete_subscription(unit, subscription_id)


@router.patch("/{subscription_id}")
async def update_subscription(
    merchant: Merchant, subscription_id: str, body: SubscriptionChanges
) -> Subscription:
    async with merchant.transaction() as unit:
        changed = await subscriptions.update_subscription(unit, subscription_id, **body.changes)
    return Subscription.model_validate(changed)


@router.post("/{subscription_id}/cancel", response_model=Subscription)
async def cancel_subscription(
    merchant: Merchant, post: PostDep, subscription_id: str, body: Cancellation = Cancellation()
) -> Response:
    """No new charge starts after the response. A charge that the provider already has is still recorded. If
    the provider bills the subscription, charges stop only once the status is `canceled`."""
    return await _carry_out(
        merchant,
        post,
        body,
        lambda unit: subscriptions.cancel_subscription(
            unit, subscription_id, at_period_end=body.at_period_end
        ),
    )


@router.post("/{subscription_id}/pause", response_model=Subscription)
async def pause_subscription(
    merchant: Merchant, post: PostDep, subscription_id: str, body: NoFields = NoFields()
) -> Response:
    """Stops the subscription's billing and retries, and revokes its entitlement."""
    return await _carry_out(
        merchant,
        post,
        body,
        lambda unit: subscriptions.pause_subscription(unit, subscription_id),
    )


@router.post("/{subscription_id}/resume", response_model=Subscription)
async def resume_subscription(
    merchant: Merchant, post: PostDep, subscription_id: str, body: NoFields = NoFields()
) -> Response:
    """Resumes billing. The subscription's dates shift by the length of the pause."""
    return await _carry_out(
        merchant,
        post,
        body,
        lambda unit: subscriptions.resume_subscription(unit, subscription_id),
    )


@router.post("/{subscription_id}/preview_price_change", response_model=Proration)
async def preview_price_change(
    merchant: Merchant, post: PostDep, subscription_id: str, body: PlanChoice
) -> Response:
    """Shows what changing the price now would cost. It changes nothing."""

    async def preview(unit: UnitOfWork) -> Proration:
        plan = await body.plan(unit)
        return Proration.model_validate(await preview_change(unit, subscription_id, plan))

    return await post.once(merchant, body, preview)


@router.post("/{subscription_id}/change_price", response_model=Subscription)
async def change_price(
    merchant: Merchant, post: PostDep, subscription_id: str, body: PriceChange
) -> Response:
    async def change(unit: UnitOfWork) -> tables.Subscription:
        plan = await body.plan(unit)
        if body.when == "next_period":
            if body.prorated_at:
                message = "A change at the next period prorates nothing."
                raise InvalidInput("invalid_field", message, field="prorated_at")
            return await change_at_next_period(unit, subscription_id, plan)
        return await change_now(unit, subscription_id, plan, body.prorated_at)

    return await _carry_out(merchant, post, body, change)


async def _carry_out(
    merchant: Merchant,
    post: Post,
    body: Fields,
    command: Callable[[UnitOfWork], Awaitable[tables.Subscription]],
) -> Response:
    async def change(unit: UnitOfWork) -> Subscription:
        return Subscription.model_validate(await command(unit))

    return await post.once_and_wait(
        merchant, body, change, merchant.reader(tables.Subscription, Subscription)
    )
