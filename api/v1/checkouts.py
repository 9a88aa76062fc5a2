from collections.abc import Awaitable, Callable
from typing import Annotated

from fastapi import APIRouter, Query, Response
from pydantic import ConfigDict, Field, IPvAnyAddress, StrictBool, StrictInt
from pydantic.functional_validators import BeforeValidator

from api.auth import Merchant
from api.bodies import JsonRoute
from api.fields import Amount, Currency, CustomerId, Fields, LocaleName, Metadata, Name, NoFields, Url
from api.idempotency import Post, PostDep
from api.lists import Listing, Page
from api.v1.catalog import Slug
from api.v1.customers import Buyer
from api.v1.payment_fields import Installments, NewPaymentMethod, Share
from paykeel.domain.checkouts import CheckoutState, Line, Order
from paykeel.domain.errors import Conflict, InvalidInput
from paykeel.domain.outcomes import SplitRule
from paykeel.domain.payments import MethodType
from paykeel.domain.terms import Item
from paykeel.runtime.settings import DAY
from paykeel.store.accounts import no_account
from paykeel.store.checkouts import buyers, creating, offers, paying, upselling
from paykeel.store.checkouts.views import Checkout
from paykeel.store.database import Unit
from paykeel.store.orders import HowToPay, Method
from paykeel.store.pages import read_page
from paykeel.store.tables import checkouts as tables
from paykeel.store.tables.vault import Customer

router = APIRouter(prefix="/v1/checkouts", tags=["Checkouts"], route_class=JsonRoute)


class CheckoutItem(Fields):
    price_id: str
    quantity: StrictInt = Field(1, ge=1, le=10_000)


class CheckoutPayment(Fields):
    buyer: Buyer | None = None
    """Found by e-mail address, or else created. Details that a known customer has already are kept."""
    customer_id: str | None = Field(None, min_length=1)
    """In place of `buyer`. The hosted page then offers the customer's saved methods."""
    buyer_ip: Annotated[IPvAnyAddress, BeforeValidator(str)] | None = None
    """So that the limit on card tries per IP address can apply."""
    payment_method: NewPaymentMethod | None = None
    payment_method_id: str | None = Field(None, min_length=1)
    installments: Installments | None = None
    """For a saved card."""
    save_payment_method: StrictBool = False
    """The buyer has agreed to it. A subscription's method is always saved."""

    @property
    def has_method(self) -> bool:
        return bool(self.payment_method or self.payment_method_id)

    async def name_buyer(self, unit: Unit, checkout: tables.Checkout) -> None:
        self.one_of("buyer", "customer_id")
        if self.customer_id:
            await buyers.name_customer(unit, checkout, self.customer_id)
        elif self.buyer:
            await buyers.name_buyer(unit, checkout, self.buyer.columns())

    async def pay(self, unit: Unit, checkout: tables.Checkout) -> None:
        self.one_of("payment_method", "payment_method_id", is_required=True)
        how = HowToPay(
            Method(**self.payment_method.model_dump(exclude_none=True)) if self.payment_method else None,
            self.payment_method_id,
            installments=self.installments,
            buyer_ip=str(self.buyer_ip) if self.buyer_ip else None,
        )
        await paying.pay(unit, checkout, paying.Try(how, self.save_payment_method))

    def one_of(self, *names: str, is_required: bool = False) -> None:
        given = [name for name in names if getattr(self, name)]
        if len(given) > 1:
            raise InvalidInput("conflicting_fields", f"Give only one of {', '.join(names)}.", field=given[1])
        if is_required and not given:
            raise InvalidInput("missing_field", f"Give one of {', '.join(names)}.", field=names[0])


class NewCheckout(CheckoutPayment):
    """Say what is sold by one of `price_id`, `product`, `items` and `amount`."""

    model_config = ConfigDict(
        json_schema_extra={"examples": [{"amount": 1999, "currency": "USD", "name": "Mug"}]}
    )

    price_id: str | None = Field(None, min_length=1)
    product: Slug | None = None
    """A product's slug, for its oldest price on sale, in `currency` if you give one."""
    items: list[CheckoutItem] = Field([], max_length=50)
    amount: Amount | None = None
    currency: Currency | None = None
    name: Name | None = None
    """What the page calls a plain `amount`."""
    methods: list[MethodType] = Field([], max_length=4)
    """Those to offer. By default, all that your accounts take."""
    split: list[Share] = Field([], max_length=20)
    upsell_price_id: str | None = Field(None, min_length=1)
    """Offered on the page, for one click, once this is paid by a card that can be charged again."""
    connector_account_id: str | None = Field(None, min_length=1)
    return_url: Url | None = None
    """Where the buyer goes once it is paid, with `checkout_id` added. Arriving there proves nothing."""
    locale: LocaleName | None = None
    """By default, the merchant's."""
    expires_in: StrictInt = Field(DAY, ge=1, le=30 * DAY)
    metadata: Metadata = {}
    """Copied to its payments and its subscription."""

    async def order(self, unit: Unit, merchant_id: str) -> tuple[Order, str]:
        self.one_of("price_id", "product", "items", "amount", is_required=True)
        if self.amount:
            self.one_of("currency", is_required=True)
            return Order(lines=(Line(self.name or "", self.amount),)), self.currency or ""
        price_id = (
            await creating.first_price_of(unit, merchant_id, self.product, self.currency)
            if self.product
            else self.price_id
        )
        items = [Item(price_id)] if price_id else [Item(each.price_id, each.quantity) for each in self.items]
        order, currency = await creating.order_for(
            unit, merchant_id, items, field="items" if self.items else "price_id"
        )
        if self.currency not in (None, currency):
            raise InvalidInput("conflicting_fields", "The price decides this.", field="currency")
        return order, currency

    @property
    def options(self) -> creating.Options:
        plain = {"connector_account_id", "return_url", "upsell_price_id", "locale", "expires_in", "metadata"}
        split = tuple(SplitRule(**share.model_dump()) for share in self.split)
        return creating.Options(split, tuple(self.methods), **self.model_dump(include=plain))


class Upsell(Fields):
    price_id: str


class CheckoutListing(Listing):
    customer_id: CustomerId | None = None
    status: CheckoutState | None = None
    """`open` includes those that are processing or require action."""


@router.post("", status_code=201, response_model=Checkout)
async def create_checkout(merchant: Merchant, post: PostDep, body: NewCheckout) -> Response:
    """With a buyer and a method it is paid at once. Otherwise, send the buyer to its `url`."""

    async def create(unit: Unit) -> tables.Checkout:
        order, currency = await body.order(unit, merchant.merchant_id)
        checkout = await creating.create_checkout(unit, merchant.merchant_id, order, currency, body.options)
        await body.name_buyer(unit, checkout)
        await (body.pay(unit, checkout) if body.has_method else _require_page(unit, checkout))
        return checkout

    return await _carry_out(merchant, post, body, create)


@router.get("")
async def list_checkouts(merchant: Merchant, query: Annotated[CheckoutListing, Query()]) -> Page[Checkout]:
    async with merchant.transaction() as unit:
        page = await read_page(
            unit, tables.Checkout, query.window, merchant_id=merchant.merchant_id, **query.filters
        )
        return Page(data=[await Checkout.of(unit, row) for row in page.rows], next_cursor=page.next_cursor)


@router.get("/{checkout_id}")
async def get_checkout(merchant: Merchant, checkout_id: str) -> Checkout:
    async with merchant.transaction() as unit:
        return await _read(unit, merchant, checkout_id)


@router.post("/{checkout_id}/pay", response_model=Checkout)
async def pay_checkout(
    merchant: Merchant, post: PostDep, checkout_id: str, body: CheckoutPayment
) -> Response:
    """Tries again, or with another method. Whatever was waiting for the buyer is abandoned."""

    async def pay(unit: Unit) -> tables.Checkout:
        checkout = await paying.ready_for_another_try(unit, checkout_id, merchant_id=merchant.merchant_id)
        known = checkout.customer_id
        await body.name_buyer(unit, checkout)
        if checkout.tries and known != checkout.customer_id:
            raise Conflict(
                "wrong_customer", "The checkout has been tried for another customer.", field="buyer"
            )
        await body.pay(unit, checkout)
        return checkout

    return await _carry_out(merchant, post, body, pay)


@router.post("/{checkout_id}/upsell", status_code=201, response_model=Checkout)
async def upsell_checkout(merchant: Merchant, post: PostDep, checkout_id: str, body: Upsell) -> Response:
    """Charges the card of a paid checkout for one more price. Any repeat gets the same new checkout."""
    return await _carry_out(
        merchant,
        post,
        body,
        lambda unit: upselling.upsell(unit, merchant.merchant_id, checkout_id, body.price_id),
    )


@router.post("/{checkout_id}/cancel", response_model=Checkout)
async def cancel_checkout(
    merchant: Merchant, post: PostDep, checkout_id: str, body: NoFields = NoFields()
) -> Response:
    """Closes its page. What is paid for it after that is late money."""
    return await _carry_out(
        merchant, post, body, lambda unit: paying.cancel(unit, merchant.merchant_id, checkout_id)
    )


async def _require_page(unit: Unit, checkout: tables.Checkout) -> None:
    """A buyer is never sent to a page with no way to pay."""
    if unit.settings.public_url is None:
        raise Conflict(
            "public_url_missing", "A hosted page needs PAYKEEL_PUBLIC_URL. An operator must set it."
        )
    await unit.session.flush()
    customer = await unit.session.get(Customer, checkout.customer_id) if checkout.customer_id else None
    if not await offers.offers_for(unit, checkout, customer):
        raise no_account()


async def _carry_out(
    merchant: Merchant, post: Post, body: Fields, command: Callable[[Unit], Awaitable[tables.Checkout]]
) -> Response:
    async def change(unit: Unit) -> Checkout:
        checkout = await command(unit)
        await unit.session.flush()
        return await Checkout.of(unit, checkout)

    return await post.once_and_wait(
        merchant, body, change, lambda unit, checkout_id: _read(unit, merchant, checkout_id)
    )


async def _read(unit: Unit, merchant: Merchant, checkout_id: str) -> Checkout:
    return await Checkout.of(
        unit, await unit.get(tables.Checkout, checkout_id, merchant_id=merchant.merchant_id)
    )
