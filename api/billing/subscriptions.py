from collections.abc import Awaitable, Callable
from typing import Annotated

from fastapi import APIRouter, Query, Response
from pydantic import Field, StrictBool, field_validator

from api.billing.fields import (
    CouponChoice,
    DecimalText,
    Ids,
    Items,
    Livemode,
    MaxRetries,
    PlanChoice,
    PricingChanges,
    TrialDays,
    plan_of,
)
from api.http.auth import Merchant
from api.http.bodies import JsonRoute
from api.http.fields import CustomerId, Fields, Metadata, Moment, NoFields, PriceId, Reference, refuse
from api.http.idempotency import Post, PostDep
from api.http.lists import ModeListing, Page, SearchListing, read_list
from api.payments.fields import Share
from paykeel.billing import catalog, subscriptions, tables
from paykeel.billing.trials import change_trial
from paykeel.billing.views import Subscription
from paykeel.db.unit_of_work import UnitOfWork
from paykeel.domain.billing import BilledBy, Plan, SubscriptionStatus
from paykeel.domain.errors import InvalidInput
from paykeel.domain.payment_options import PaymentOptions

router = APIRouter(prefix="/v1/subscriptions", tags=["Subscriptions"], route_class=JsonRoute)


class NewUsageThreshold(Fields):
    meter_id: str
    quantity: DecimalText


Thresholds = Annotated[
    list[NewUsageThreshold],
    Field(max_length=20, description="You get an event when a period's usage reaches each of these."),
]


class NewSubscription(PlanChoice, CouponChoice):
    customer_id: str
    payment_method_id: str | None = Field(None, min_length=1)
    """Not needed for a trial or a free plan."""
    items: Items | None = None
    """Recurring prices of one currency and interval, with their quantities, in place of `price_id`."""
    tax_rate_ids: Ids | None = None
    """By default, tax follows the customer's address. An empty list means no tax."""
    livemode: Livemode = None
    usage_thresholds: Thresholds = []
    billed_by: BilledBy = BilledBy.PAYKEEL
    """With `provider`, the method's provider charges and retries, and Paykeel keeps a synced copy."""
    trial_days: TrialDays | None = None
    """Defaults to the first price's `trial_days`."""
    max_retries: MaxRetries | None = None
    """Defaults to the merchant's limit."""
    split: list[Share] = Field([], max_length=20)
    """Shares must be percentages, since an invoice's amount can change."""
    reference: Reference | None = None
    """Your own id for it. It need not be unique."""
    metadata: Metadata = {}

    @field_validator("split")
    @classmethod
    def _adds_up(cls, split: list[Share]) -> list[Share]:
        types, total = {share.type for share in split}, sum(share.amount for share in split)
        if split and (types, total) != ({"percentage"}, 100):
            raise refuse("invalid_split", "A subscription's shares are percentages that add up to 100")
        return split

    async def plan(self, unit: UnitOfWork) -> Plan:
        if self.items is None:
            return await super().plan(unit)
        if given := next((name for name in PlanChoice.model_fields if getattr(self, name)), None):
            raise InvalidInput("conflicting_fields", "The items decide this.", field=given)
        return await plan_of(unit, self.items)


class SubscriptionChanges(PricingChanges):
    clearable = ("max_retries", "reference")

    payment_method_id: str | None = None
    """An unpaid invoice is charged to the new method at once."""
    max_retries: MaxRetries | None = None
    cancel_at_period_end: StrictBool | None = None
    usage_thresholds: Thresholds | None = None
    reference: Reference | None = None
    metadata: Metadata | None = None


class Cancellation(Fields):
    at_period_end: StrictBool = False


class TrialExtension(Fields):
    trial_end: Moment


class SubscriptionListing(ModeListing, SearchListing):
    customer_id: CustomerId | None = None
    price_id: PriceId | None = Field(None, exclude=True)
    """The price of any of its items."""
    status: SubscriptionStatus | None = None


@router.post("", status_code=201, response_model=Subscription)
async def create_subscription(merchant: Merchant, post: PostDep, body: NewSubscription) -> Response:
    """With no trial, the first invoice is charged at once. If that is declined, the status is `past_due`."""

    async def create(unit: UnitOfWork) -> tables.Subscription:
        plan, trial_days = await body.plan(unit), body.trial_days
        await catalog.require_new_prices_on_sale(unit, plan)
        if plan.price_id and trial_days is None:
            trial_days = (await unit.get(tables.Price, plan.price_id)).trial_days
        return await subscriptions.create_subscription(
            unit,
            customer_id=body.customer_id,
            payment_method_id=body.payment_method_id,
            plan=plan,
            start=subscriptions.Start(trial_days),
            terms=PaymentOptions(split=tuple(share.as_rule() for share in body.split)),
            coupon_ids=body.coupons,
            tax_rate_ids=body.tax_rate_ids,
            usage_thresholds=[each.model_dump() for each in body.usage_thresholds],
            livemode=body.livemode,
            max_retries=body.max_retries,
            metadata=body.metadata,
            reference=body.reference,
            billed_by=body.billed_by,
        )

    return await carry_out(merchant, post, body, create)


@router.get("")
async def list_subscriptions(
    merchant: Merchant, query: Annotated[SubscriptionListing, Query()]
) -> Page[Subscription]:
    table, conditions = tables.Subscription, [~tables.Subscription.is_deleted]
    if query.price_id:
        has_item = table.stored_items.contains([{"price_id": query.price_id}])
        conditions.append((table.price_id == query.price_id) | has_item)
    return await read_list(merchant, table, query, Subscription, *conditions)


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
    """No new charge starts after the response, except for usage if `bills_usage_after_cancel` is true. A
    charge that the provider already has is still recorded. If the provider bills the subscription,
    charges stop only once the status is `canceled`."""
    return await carry_out(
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
    return await carry_out(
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
    return await carry_out(
        merchant,
        post,
        body,
        lambda unit: subscriptions.resume_subscription(unit, subscription_id),
    )


@router.post("/{subscription_id}/extend_trial", response_model=Subscription)
async def extend_trial(
    merchant: Merchant, post: PostDep, subscription_id: str, body: TrialExtension
) -> Response:
    """Moves the end of the trial to another time in the future. Billing dates are counted from there."""
    return await carry_out(
        merchant, post, body, lambda unit: change_trial(unit, subscription_id, body.trial_end)
    )


@router.post("/{subscription_id}/end_trial", response_model=Subscription)
async def end_trial(
    merchant: Merchant, post: PostDep, subscription_id: str, body: NoFields = NoFields()
) -> Response:
    """Ends the trial now, and charges the first invoice."""
    return await carry_out(merchant, post, body, lambda unit: change_trial(unit, subscription_id, None))


async def carry_out(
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
