from collections.abc import Awaitable, Callable, Sequence
from functools import partial
from typing import Annotated

from fastapi import APIRouter, Query, Response

from api.checkouts.fields import CheckoutPayment, NewCheckout
from api.checkouts.last_attempt import with_provider_check
from api.http.auth import Merchant
from api.http.bodies import JsonRoute
from api.http.fields import CustomerId, Fields, NoFields
from api.http.idempotency import Post, PostDep
from api.http.lists import ModeListing, Page, page_of_all
from paykeel.checkouts import buyers, create, offers, pay, rules, tables, tax
from paykeel.checkouts.abandon import ProviderChecks, new_attempt
from paykeel.checkouts.upsell import create_upsell
from paykeel.checkouts.views import Checkout
from paykeel.db.unit_of_work import UnitOfWork
from paykeel.domain.checkouts import CheckoutState, Order
from paykeel.domain.errors import Conflict
from paykeel.merchants.accounts import no_account
from paykeel.merchants.tables import Merchant as MerchantRow

router = APIRouter(prefix="/v1/checkouts", tags=["Checkouts"], route_class=JsonRoute)


class Upsell(Fields):
    price_id: str


class CheckoutListing(ModeListing):
    customer_id: CustomerId | None = None
    status: CheckoutState | None = None
    """`open` includes checkouts that are processing or require action."""


@router.post("", status_code=201, response_model=Checkout)
async def create_checkout(merchant: Merchant, post: PostDep, body: NewCheckout) -> Response:
    """With a buyer and a method, the checkout is paid at once. Otherwise, send the buyer to its `url`."""

    sold: tuple[Order, str] | None = None
    answer: tax.TaxAnswer | None = None

    async def new_checkout(unit: UnitOfWork) -> tables.Checkout:
        nonlocal sold
        # A second run keeps the order, since the tax provider knows its lines by their ids.
        order, currency = sold = sold or await body.order(unit)
        checkout = await create.create_checkout(unit, order, currency, body.options)
        await body.name_buyer(unit, checkout)
        await body.price_for_buyer(unit, checkout)
        if not body.has_method:
            await _prepare_page(unit, checkout)
        await tax.add_tax(unit, checkout, answer)
        create.check_split(checkout.order)
        if body.has_method:
            await body.pay(unit, checkout)
        return checkout

    try:
        return await _carry_out(merchant, post, body, new_checkout)
    except tax.TaxNeeded as needed:
        request = needed.request
    with merchant.backend.admission.releasing_slot():
        answer = await tax.calculate_tax(merchant.backend.gateway, request)
    return await _carry_out(merchant, post, body, new_checkout)


@router.get("")
async def list_checkouts(merchant: Merchant, query: Annotated[CheckoutListing, Query()]) -> Page[Checkout]:
    async with merchant.transaction() as unit:

        async def views(rows: Sequence[tables.Checkout]) -> list[Checkout]:
            return [await Checkout.of(unit, row) for row in rows]

        return await page_of_all(await query.read(unit, tables.Checkout), views)


@router.get("/{checkout_id}")
async def get_checkout(merchant: Merchant, checkout_id: str) -> Checkout:
    async with merchant.transaction() as unit:
        return await _read(unit, checkout_id)


@router.post("/{checkout_id}/pay", response_model=Checkout)
async def pay_checkout(
    merchant: Merchant, post: PostDep, checkout_id: str, body: CheckoutPayment
) -> Response:
    """Starts another payment attempt. An attempt that awaits the buyer is first voided or looked up at its
    provider. If that attempt turns out to be paid, the checkout is paid, and this request fails with
    `wrong_status`."""

    async def attempt(unit: UnitOfWork, checks: ProviderChecks) -> tables.Checkout:
        async with new_attempt(unit, checkout_id, checks) as checkout:
            known = checkout.customer_id
            await body.name_buyer(unit, checkout)
            if checkout.tries and known != checkout.customer_id:
                raise Conflict(
                    "wrong_customer", "An earlier attempt was for another customer.", field="buyer"
                )
            if known and known != checkout.customer_id and checkout.order.automatic_tax:
                message = "The checkout's tax is for another customer. Create a new checkout."
                raise Conflict("wrong_customer", message, field="buyer")
            await body.pay(unit, checkout)
        return checkout

    return await with_provider_check(
        merchant, lambda checks: _carry_out(merchant, post, body, partial(attempt, checks=checks))
    )


@router.post("/{checkout_id}/upsell", status_code=201, response_model=Checkout)
async def upsell_checkout(merchant: Merchant, post: PostDep, checkout_id: str, body: Upsell) -> Response:
    """Charges a paid checkout's card for one more price. A repeat returns the same new checkout."""
    return await _carry_out(
        merchant, post, body, lambda unit: create_upsell(unit, checkout_id, body.price_id)
    )


@router.post("/{checkout_id}/cancel", response_model=Checkout)
async def cancel_checkout(
    merchant: Merchant, post: PostDep, checkout_id: str, body: NoFields = NoFields()
) -> Response:
    """Cancels the checkout, unless the provider reports its last attempt as paid. Anything paid after the
    cancel is late money."""
    cancel = partial(pay.cancel_checkout, checkout_id=checkout_id)
    return await with_provider_check(
        merchant, lambda checks: _carry_out(merchant, post, body, partial(cancel, checks=checks))
    )


async def _prepare_page(unit: UnitOfWork, checkout: tables.Checkout) -> None:
    """Reject a checkout that could not be paid on its page. Drop a trial that the buyer has had, since the
    page then shows what is due."""
    if unit.settings.public_url is None:
        raise Conflict(
            "public_url_missing", "A hosted page needs PAYKEEL_PUBLIC_URL. An operator must set it."
        )
    await unit.session.flush()
    customer = await buyers.customer_of(unit, checkout)
    if customer:
        settings = create.settings_of(await unit.get(MerchantRow, checkout.merchant_id))
        await rules.require_not_subscribed(unit, checkout, customer, settings)
        if await rules.is_repeat_trial(unit, checkout, customer, settings):
            await create.set_order(unit, checkout, checkout.order.model_copy(update={"trial_days": None}))
    if checkout.order.needs_method and not await offers.offers_for(unit, checkout, customer):
        raise no_account(livemode=checkout.livemode)


async def _carry_out(
    merchant: Merchant, post: Post, body: Fields, command: Callable[[UnitOfWork], Awaitable[tables.Checkout]]
) -> Response:
    async def change(unit: UnitOfWork) -> Checkout:
        checkout = await command(unit)
        await unit.session.flush()
        return await Checkout.of(unit, checkout)

    return await post.once_and_wait(merchant, body, change, _read)


async def _read(unit: UnitOfWork, checkout_id: str) -> Checkout:
    return await Checkout.of(unit, await unit.get(tables.Checkout, checkout_id))
