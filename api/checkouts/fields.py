from pydantic import ConfigDict, Field, StrictBool, StrictInt

from api.billing.catalog import Slug
from api.billing.fields import CouponChoice, Ids, TrialDays
from api.customers.customers import Buyer
from api.http.fields import Amount, Currency, Fields, IpAddress, LocaleName, Metadata, Name, Url
from api.payments.fields import Installments, NewPaymentMethod, Share
from paykeel.billing.pricing.coupons import coupon_with_code
from paykeel.billing.tables import Coupon
from paykeel.checkouts import buyers, tables
from paykeel.checkouts.create import CheckoutOptions, first_price_of, order_for, order_of_amount
from paykeel.checkouts.discounts import apply_coupons
from paykeel.checkouts.pay import CheckoutAttempt, pay_checkout
from paykeel.db.unit_of_work import UnitOfWork
from paykeel.domain.billing import BilledBy
from paykeel.domain.checkouts import MOST_CODE_ATTEMPTS, Order
from paykeel.domain.errors import InvalidInput
from paykeel.domain.payment_options import Item
from paykeel.domain.payments import MethodType
from paykeel.payments.route import PaymentMethodInput
from paykeel.runtime.settings import DAY


class CheckoutItem(Fields):
    price_id: str
    quantity: StrictInt = Field(1, ge=1, le=10_000)


class CheckoutPayment(Fields):
    buyer: Buyer | None = None
    """The customer is found by e-mail address, or else created. An existing customer's details are kept."""
    customer_id: str | None = Field(None, min_length=1)
    """In place of `buyer`. The hosted page then offers the customer's saved methods."""
    buyer_ip: IpAddress | None = None
    """The buyer's IP address, so that the limit on card attempts per IP address can apply."""
    payment_method: NewPaymentMethod | None = None
    payment_method_id: str | None = Field(None, min_length=1)
    installments: Installments | None = None
    """The number of installments, for a saved card."""
    save_payment_method: StrictBool = False
    """Set this if the buyer agreed to save the method. A subscription's method is always saved."""

    @property
    def has_method(self) -> bool:
        return bool(self.payment_method or self.payment_method_id)

    async def name_buyer(self, unit: UnitOfWork, checkout: tables.Checkout) -> None:
        self.one_of("buyer", "customer_id")
        if self.customer_id:
            await buyers.name_customer(unit, checkout, self.customer_id)
        elif self.buyer:
            await buyers.name_buyer(unit, checkout, self.buyer.columns())

    async def pay(self, unit: UnitOfWork, checkout: tables.Checkout) -> None:
        self.one_of("payment_method", "payment_method_id", is_required=checkout.order.needs_method)
        method_input = PaymentMethodInput(
            self.payment_method.as_method() if self.payment_method else None,
            self.payment_method_id,
            installments=self.installments,
            buyer_ip=str(self.buyer_ip) if self.buyer_ip else None,
        )
        await pay_checkout(unit, checkout, CheckoutAttempt(method_input, self.save_payment_method))

    def one_of(self, *names: str, is_required: bool = False) -> None:
        given = [name for name in names if getattr(self, name)]
        if len(given) > 1:
            raise InvalidInput("conflicting_fields", f"Give only one of {', '.join(names)}.", field=given[1])
        if is_required and not given:
            raise InvalidInput("missing_field", f"Give one of {', '.join(names)}.", field=names[0])


class NewCheckout(CheckoutPayment, CouponChoice):
    """Give exactly one of `price_id`, `product`, `items` and `amount`."""

    model_config = ConfigDict(
        json_schema_extra={"examples": [{"amount": 1999, "currency": "USD", "name": "Mug"}]}
    )

    price_id: str | None = Field(None, min_length=1)
    product: Slug | None = None
    """A product's slug. Sells the product's oldest price on sale, in `currency` if you give one."""
    items: list[CheckoutItem] = Field([], max_length=50)
    """The recurring prices make one subscription. One-time prices, such as a set-up fee, are paid once."""
    coupon_code: Name | None = None
    """A coupon's `code`, in place of `coupon_id`."""
    allow_coupon_codes: StrictBool = False
    """The hosted page asks for a code, until the first attempt to pay."""
    tax_rate_ids: Ids | None = None
    """By default, tax follows the address of the customer or buyer that this request names. With
    Stripe Tax, that address is required."""
    trial_days: TrialDays | None = None
    """Defaults to the first recurring price's."""
    trial_needs_payment_method: StrictBool = True
    prepaid_months: StrictInt | None = Field(None, ge=1, le=120)
    """With `price_id` or `product`: sells this many months at the price's rate, paid at once. A recurring
    price then starts no subscription."""
    billed_by: BilledBy = BilledBy.PAYKEEL
    """For a recurring price. With `provider`, the card is saved, and its provider makes every charge."""
    amount: Amount | None = None
    currency: Currency | None = None
    name: Name | None = None
    """The item name that the page shows for a plain `amount`."""
    methods: list[MethodType] = Field([], max_length=4)
    """The payment methods to offer. By default, all that your accounts accept."""
    split: list[Share] = Field([], max_length=20)
    upsell_price_id: str | None = Field(None, min_length=1)
    """A price that the page offers for one click, after payment by a card that can be charged again."""
    connector_account_id: str | None = Field(None, min_length=1)
    return_url: Url | None = None
    """Where the buyer goes after paying, with `checkout_id` added. A visit does not prove payment."""
    locale: LocaleName | None = None
    """Defaults to the named customer's locale, or else the merchant's."""
    expires_in: StrictInt = Field(DAY, ge=1, le=30 * DAY)
    metadata: Metadata = {}
    """Copied to the checkout's payments and subscription."""

    async def order(self, unit: UnitOfWork) -> tuple[Order, str]:
        order, currency = await self._items(unit)
        if self.trial_days and not order.interval:
            raise InvalidInput("conflicting_fields", "A trial needs a recurring price.", field="trial_days")
        choices = {
            "tax_rate_ids": None if self.tax_rate_ids is None else tuple(self.tax_rate_ids),
            "trial_days": order.trial_days if self.trial_days is None else self.trial_days or None,
            "trial_needs_method": self.trial_needs_payment_method,
            "code_attempts_left": MOST_CODE_ATTEMPTS if self.allow_coupon_codes else 0,
        }
        return order.model_copy(update=choices), currency

    async def price_for_buyer(self, unit: UnitOfWork, checkout: tables.Checkout) -> None:
        """Apply the coupons, and the named buyer's tax and locale."""
        self.one_of("coupon_id", "coupon_ids", "coupon_code")
        if self.coupon_code:
            chosen = [await coupon_with_code(unit, self.coupon_code, field="coupon_code")]
        else:
            chosen = [await unit.get(Coupon, each, field="coupon_id") for each in self.coupons]
        await unit.session.flush()
        if self.locale is None:
            await buyers.use_customers_locale(unit, checkout)
        if chosen or checkout.customer_id:
            await apply_coupons(
                unit, checkout, chosen, field="coupon_code" if self.coupon_code else "coupon_id"
            )

    async def _items(self, unit: UnitOfWork) -> tuple[Order, str]:
        self.one_of("price_id", "product", "items", "amount", is_required=True)
        if self.prepaid_months and (self.items or self.amount):
            message = "This goes with price_id or product."
            raise InvalidInput("conflicting_fields", message, field="prepaid_months")
        if self.amount:
            self.one_of("currency", is_required=True)
            return order_of_amount(self.name or "", self.amount), self.currency or ""
        price_id = await first_price_of(unit, self.product, self.currency) if self.product else self.price_id
        items = [Item(each.price_id, each.quantity) for each in self.items]
        if price_id:
            items = [Item(price_id, prepaid_months=self.prepaid_months)]
        order, currency = await order_for(unit, items, field="items" if self.items else "price_id")
        if self.currency not in (None, currency):
            raise InvalidInput("conflicting_fields", "The price decides this.", field="currency")
        return order, currency

    @property
    def options(self) -> CheckoutOptions:
        plain = {"connector_account_id", "return_url", "upsell_price_id", "locale", "expires_in", "metadata"}
        split = tuple(share.as_rule() for share in self.split)
        return CheckoutOptions(
            split, tuple(self.methods), billed_by=self.billed_by, **self.model_dump(include=plain)
        )
