import hashlib
import secrets
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

from pydantic import TypeAdapter
from sqlalchemy import select

from paykeel.billing import catalog
from paykeel.billing.pricing.lines import line_for
from paykeel.billing.pricing.tax_rates import require_active_rates
from paykeel.billing.provider_port import not_supported
from paykeel.billing.tables import Price, Product
from paykeel.checkouts.buyers import customer_of
from paykeel.checkouts.pricing import price_order
from paykeel.checkouts.tables import Checkout
from paykeel.db.unit_of_work import UnitOfWork
from paykeel.domain.billing import MOST_ITEMS, BilledBy
from paykeel.domain.calendar import IntervalUnit
from paykeel.domain.checkouts import CheckoutSettings, CheckoutState, Line, Order, Quote, quote_installments
from paykeel.domain.errors import InvalidInput, NotFound
from paykeel.domain.ids import IdKind
from paykeel.domain.invoicing.lines import LineTerms
from paykeel.domain.money import MAX_AMOUNT
from paykeel.domain.outcomes import SplitRule
from paykeel.domain.payment_options import Item
from paykeel.domain.payments import MethodType
from paykeel.domain.tax import AutomaticTax
from paykeel.merchants.accounts import active_accounts, require_active
from paykeel.merchants.tables import ConnectorAccount, Merchant, connector_of
from paykeel.runtime.clock import after
from paykeel.runtime.settings import DAY

_SETTINGS = TypeAdapter(CheckoutSettings)


@dataclass(frozen=True, repr=False)
class CheckoutOptions:
    split: tuple[SplitRule, ...] = ()
    methods: tuple[MethodType, ...] = ()
    connector_account_id: str | None = None
    return_url: str | None = None
    upsell_price_id: str | None = None
    locale: str | None = None
    expires_in: int = DAY
    billed_by: BilledBy = BilledBy.PAYKEEL
    metadata: Mapping[str, str] = field(default_factory=dict)


def settings_of(merchant: Merchant) -> CheckoutSettings:
    return _SETTINGS.validate_python(merchant.checkout)


def automatic_tax_for(merchant: Merchant, order: Order) -> AutomaticTax | None:
    """Return the merchant's settings if a provider is to calculate the tax of this order."""
    if order.tax_rate_ids is None and merchant.automatic_tax.get("connector_account_id"):
        return AutomaticTax.model_validate(merchant.automatic_tax)
    return None


def token_hash(token: str) -> bytes:
    return hashlib.sha256(token.encode(errors="replace")).digest()


async def first_price_of(unit: UnitOfWork, slug: str, currency: str | None) -> str:
    offers = select(Price.id).join(Product, Product.id == Price.product_id)
    offers = offers.where(Product.merchant_id == unit.merchant_id, Product.slug == slug, Price.active)
    offers = offers.where(Price.currency == currency) if currency else offers
    if price_id := await unit.session.scalar(offers.order_by(Price.id).limit(1)):
        return price_id
    raise NotFound("product with a price on sale", field="product")


async def order_for(unit: UnitOfWork, items: Sequence[Item], *, field: str) -> tuple[Order, str]:
    """Build the order for these items, and return it with its currency."""
    prices = [await catalog.price_on_sale(unit, item.price_id, field=field) for item in items]
    if len({price.currency for price in prices}) > 1 or len(set(prices)) < len(prices):
        raise InvalidInput("invalid_field", "Items are different prices, in one currency.", field=field)
    lines, terms = [], []
    for price, item in zip(prices, items, strict=True):
        product = await unit.get(Product, price.product_id)
        line, periods = line_for(price, product, item.quantity), _periods_in(price, item.prepaid_months)
        if price.meter_id:
            lines.append(
                Line(line.description, 0, item.quantity, price.id, product.description, is_metered=True)
            )
            continue
        if periods > 1:
            line = line.model_copy(update={"amount": line.amount * periods, "unit_amount_decimal": None})
        each, months = price.amount * periods, item.prepaid_months or price.prepaid_months
        subtotal = None if line.amount == each * item.quantity else line.amount
        lines.append(
            Line(line.description, each, item.quantity, price.id, product.description, months, subtotal)
        )
        terms.append(line)
    order = Order(lines=tuple(lines), terms=tuple(terms))
    recurring = [
        (price, item.quantity)
        for price, item in zip(prices, items, strict=True)
        if price.interval and not item.prepaid_months
    ]
    if len(recurring) > MOST_ITEMS:
        raise InvalidInput("invalid_field", f"A subscription has {MOST_ITEMS} items at most.", field=field)
    if recurring:
        plan, trial_days = catalog.plan_of_items(recurring, field=field), recurring[0][0].trial_days or None
        order = order.model_copy(update={"plan": plan, "interval": plan.interval, "trial_days": trial_days})
    return order, prices[0].currency


def order_of_amount(name: str, amount: int) -> Order:
    terms = LineTerms(
        id=IdKind.LINE.new(), description=name or "Purchase", amount=amount, unit_amount_decimal=str(amount)
    )
    return Order(lines=(Line(name, amount),), terms=(terms,))


def _periods_in(price: Price, months: int | None) -> int:
    """Return how many periods of a prepaid or recurring price are paid up front for `months`."""
    if months is None:
        return 1
    if price.meter_id:
        raise InvalidInput(
            "wrong_price_type", "A metered price cannot be paid in advance.", field="prepaid_months"
        )
    unit_months = {IntervalUnit.MONTH: 1, IntervalUnit.YEAR: 12}
    term = price.prepaid_months
    if price.interval and price.interval.unit in unit_months:
        term = unit_months[price.interval.unit] * price.interval.count
    if term is None:
        message = (
            "Months can be chosen only for a prepaid price, or one that recurs by the month or the year."
        )
        raise InvalidInput("wrong_price_type", message, field="prepaid_months")
    if months % term:
        message = f"The price is for {term} months, so this must be a multiple of {term}."
        raise InvalidInput("invalid_field", message, field="prepaid_months")
    return months // term


async def create_checkout(
    unit: UnitOfWork, order: Order, currency: str, options: CheckoutOptions, livemode: bool | None = None
) -> Checkout:
    """Create a checkout. `livemode` defaults to the named account's mode, or else the merchant's."""
    merchant, token = await unit.get(Merchant, unit.merchant_id), secrets.token_urlsafe(32)
    accounts = await _accounts(unit, options.connector_account_id)
    if livemode is None:
        livemode = accounts[0].livemode if options.connector_account_id else merchant.livemode
    if options.upsell_price_id:
        await upsell_order(unit, options.upsell_price_id, field="upsell_price_id")
    await require_active_rates(unit, order.tax_rate_ids)
    if options.billed_by is BilledBy.PROVIDER and not order.interval:
        raise InvalidInput("wrong_price_type", "A provider bills only a recurring price.", field="billed_by")
    if automatic_tax := automatic_tax_for(merchant, order):
        _require_taxable(order, options)
    chosen = {
        "split": options.split,
        "methods": options.methods,
        "billed_by": options.billed_by,
        "automatic_tax": automatic_tax,
    }
    checkout = Checkout(
        id=IdKind.CHECKOUT.new(unit.fingerprint),
        merchant_id=unit.merchant_id,
        livemode=livemode,
        status=CheckoutState.OPEN,
        currency=currency,
        price_id=order.lines[0].price_id if len(order.lines) == 1 else None,
        upsell_price_id=options.upsell_price_id,
        shows_saved_methods=False,
        connector_account_id=options.connector_account_id,
        locale=options.locale or merchant.locale,
        token_hash=token_hash(token),
        sealed_token=unit.keys.encrypt(token),
        sealed_return_url=unit.keys.encrypt(options.return_url) if options.return_url else None,
        merchant_metadata=dict(options.metadata),
        expires_at=after(options.expires_in),
    )
    await set_order(unit, checkout, order.model_copy(update=chosen))
    return unit.add(checkout)


async def set_order(unit: UnitOfWork, checkout: Checkout, order: Order) -> None:
    """Price the order for the checkout's customer. Call this only before the first attempt, so that every
    payment for a checkout is for the same thing."""
    await store_order(unit, checkout, await price_order(unit, order, await customer_of(unit, checkout)))


async def store_order(unit: UnitOfWork, checkout: Checkout, order: Order) -> None:
    """Check a priced order, quote its installments, and put it on the checkout."""
    if max([order.amount, *(line.amount for line in order.terms)]) > MAX_AMOUNT:
        raise InvalidInput("invalid_amount", f"The items add up to more than {MAX_AMOUNT}.", field="items")
    is_plain = len(order.lines) == order.lines[0].quantity == 1 and order.lines[0].amount
    if order.billed_by is BilledBy.PROVIDER and (order.discounts or order.tax_rate_ids or not is_plain):
        raise not_supported("put quantities, several items, a coupon or a tax rate on", "billed_by")
    merchant = await unit.get(Merchant, checkout.merchant_id)
    accounts = await _accounts(unit, checkout.connector_account_id)
    accounts = [account for account in accounts if account.livemode == checkout.livemode]
    quotes = _quotes(order, checkout.currency, accounts, settings_of(merchant))
    checkout.order, checkout.amount = order.model_copy(update={"quotes": tuple(quotes)}), order.amount


async def upsell_order(unit: UnitOfWork, price_id: str, *, field: str) -> tuple[Order, str]:
    order, currency = await order_for(unit, [Item(price_id)], field=field)
    if order.interval:
        raise InvalidInput("wrong_price_type", "An upsell is a one-time or prepaid price.", field=field)
    return order, currency


async def _accounts(unit: UnitOfWork, account_id: str | None) -> list[ConnectorAccount]:
    if account_id is None:
        return await active_accounts(unit)
    account = await unit.get(ConnectorAccount, account_id, field="connector_account_id")
    require_active(account)
    return [account]


def _require_taxable(order: Order, options: CheckoutOptions) -> None:
    """Automatic tax is calculated once, at creation. So refuse whatever would be priced later."""
    if options.billed_by is BilledBy.PROVIDER:
        message = "Automatic tax cannot apply to what a provider bills. For no tax, pass empty tax_rate_ids."
        raise InvalidInput("not_supported", message, field="billed_by")
    if order.code_attempts_left:
        message = "With automatic tax, the page cannot take a code. Pass coupon_code, or else tax_rate_ids."
        raise InvalidInput("not_supported", message, field="allow_coupon_codes")
    if options.upsell_price_id:
        message = "With automatic tax, the page cannot offer an upsell. Leave it out, or pass tax_rate_ids."
        raise InvalidInput("not_supported", message, field="upsell_price_id")


def check_split(order: Order) -> None:
    """Call this once the order has its final amount. A code typed on the page would change it again."""
    split = order.split
    types, total = {share.type for share in split}, sum(share.amount for share in split)
    is_flat = types == {"flat"} and total == order.amount and not (order.interval or order.code_attempts_left)
    if split and not (is_flat or (types, total) == ({"percentage"}, 100)):
        message = "Shares are percentages that add up to 100 or flat parts of an amount that is fixed."
        raise InvalidInput("invalid_split", message, field="split")


def _quotes(
    order: Order, currency: str, accounts: Sequence[ConnectorAccount], settings: CheckoutSettings
) -> list[Quote]:
    cards = (connector_of(account).capabilities.methods.get(MethodType.CARD) for account in accounts)
    usable = (card for card in cards if card and currency in (card.currencies or [currency]))
    most = max((card.max_installments for card in usable), default=1)
    quotes = quote_installments(order.amount, 1 if order.interval else most, settings)
    # Flat shares must add up to the amount, so quotes with interest are not offered.
    is_flat = any(share.type == "flat" for share in order.split)
    return [quote for quote in quotes if not is_flat or quote.total == order.amount]
