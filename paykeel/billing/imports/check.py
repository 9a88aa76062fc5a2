"""Validates import rows. It writes nothing, and loads the data for a whole batch at once."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, field
from datetime import datetime
from zoneinfo import ZoneInfo

from sqlalchemy import select

from paykeel.billing import catalog, renewable, subscriptions
from paykeel.billing.customer_time import time_on
from paykeel.billing.imports import dates
from paykeel.billing.imports.pricing import PricingCatalog, RowPricing
from paykeel.billing.imports.rows import Row, has_reference
from paykeel.billing.tables import Coupon, Price, Product, Subscription, TaxRate
from paykeel.customers.payment_methods import require_usable, token_hash
from paykeel.customers.tables import Customer, PaymentMethod
from paykeel.db.unit_of_work import UnitOfWork
from paykeel.domain.billing import Plan, PlanItem
from paykeel.domain.customers import MethodStatus, has_expired
from paykeel.domain.errors import Conflict, InvalidInput, NotFound
from paykeel.domain.identities import email_key
from paykeel.domain.money import MAX_AMOUNT
from paykeel.domain.payment_options import PaymentOptions
from paykeel.merchants.capabilities import require_saving
from paykeel.merchants.merchants import act_for_merchant
from paykeel.merchants.tables import ConnectorAccount, Merchant, connector_of


@dataclass(frozen=True)
class NewRow:
    plan: Plan
    start: subscriptions.Start
    pricing: RowPricing


@dataclass(frozen=True)
class CheckedRow:
    key: str
    amount: int
    currency: str
    # In the merchant's time zone.
    next_billing_at: datetime
    subscription_id: str | None = None
    # None if the row was imported before.
    new: NewRow | None = None

    @property
    def is_new(self) -> bool:
        return self.new is not None

    @property
    def total(self) -> int | None:
        return self.new.pricing.total if self.new else None


@dataclass
class Batch:
    """The existing records that a batch of rows is checked against."""

    unit: UnitOfWork
    merchant: Merchant
    account: ConnectorAccount
    allow_past: bool
    pricing: PricingCatalog
    product_ids: dict[str, str] = field(default_factory=dict)
    prices: dict[str, Price] = field(default_factory=dict)
    by_email: dict[str, Customer] = field(default_factory=dict)
    by_token: dict[bytes, PaymentMethod] = field(default_factory=dict)
    by_key: dict[str | None, Subscription] = field(default_factory=dict)
    by_customer: defaultdict[str, list[Subscription]] = field(default_factory=lambda: defaultdict(list))

    def key_of(self, row: Row) -> str:
        price = self.prices.get(row.price_id or "")
        return row.key(
            self.merchant.id, price.product_id if price else self.product_ids.get(row.product or "")
        )

    async def check(self, row: Row) -> CheckedRow:
        if row.price_id and row.price_id not in self.prices:
            raise NotFound(Price.noun, field="price_id")
        if row.product and row.product not in self.product_ids:
            raise NotFound(Product.noun, field="product")
        key, zone = self.key_of(row), ZoneInfo(self.merchant.time_zone)
        # Check for an earlier import first: since then, the date may have passed or the card been removed.
        if known := self.by_key.get(key):
            return CheckedRow(key, known.amount, known.currency, known.period_end.astimezone(zone), known.id)
        customer = self.by_email.get(email_key(row.email)) or Customer(email=row.email, **row.details)
        plan, moment = (
            _with_extra_items(self._plan_of(row), row),
            await time_on(self.unit, customer.test_clock_id),
        )
        self._require_unsubscribed(customer, key, plan)
        self._check_method(row, customer, moment)
        renewable.require_renewable(
            self.account, customer, row.type, plan.amount, plan.currency, PaymentOptions()
        )
        start = dates.start_of(row, plan.interval, zone.key, moment, allow_past=self.allow_past)
        due, pricing = (
            dates.local(row.next_billing_date, zone.key),
            await self.pricing.price(row, plan, customer),
        )
        return CheckedRow(key, plan.amount, plan.currency, due, new=NewRow(plan, start, pricing))

    def _plan_of(self, row: Row) -> Plan:
        """Find the row's plan. Inactive prices are allowed, because old subscribers are on old prices."""
        if not (row.price_id or row.product):
            if row.amount and row.currency and row.interval:
                item = PlanItem(
                    price_id=None, product_id=None, quantity=row.quantity, amount=row.amount * row.quantity
                )
                items = (item,) if row.quantity > 1 else ()
                return Plan(amount=item.amount, currency=row.currency, interval=row.interval, items=items)
            message = "It needs a price_id, a product, or an amount with its currency and interval."
            missing = next(name for name in ("amount", "currency", "interval") if not getattr(row, name))
            raise InvalidInput("missing_field", message, field=missing)
        fitting = [
            price
            for price in ([self.prices[row.price_id]] if row.price_id else self.prices.values())
            if price.interval
            and self.product_ids.get(row.product or "") in (None, price.product_id)
            and all(getattr(row, name) in (None, getattr(price, name)) for name in ("currency", "interval"))
            and (row.amount is None or row.amount * row.quantity == price.pricing.cost(row.quantity))
        ]
        named = "price_id" if row.price_id else "product"
        if not fitting:
            message = "No recurring price fits this with the row's amount, currency and interval."
            raise InvalidInput("no_such_price", message, field=named)
        if len(fitting) > 1:
            message = "It has several recurring prices. Give the amount and interval, or a price_id."
            raise InvalidInput("ambiguous_price", message, field=named)
        return catalog.plan_of_items([(fitting[0], row.quantity)], field="quantity")

    def _require_unsubscribed(self, customer: Customer, key: str, plan: Plan) -> None:
        """Reject a row that resembles a subscription with another key, since it would be billed twice."""
        for other in self.by_customer[customer.id]:
            products = {other.product_id, plan.product_id}
            same_cost = None in products and (other.amount, other.currency) == (plan.amount, plan.currency)
            if other.import_key:
                are_told_apart = has_reference(key) and has_reference(other.import_key)
                is_double = (len(products) == 1 or None in products) and not are_told_apart
            else:
                is_double = not other.canceled_at and (same_cost or products == {plan.product_id} - {None})
            if is_double:
                message = (
                    f"The customer has {other.id}, which looks like the same subscription. Remove the row."
                )
                raise Conflict("already_subscribed", message)

    def _check_method(self, row: Row, customer: Customer, moment: datetime) -> None:
        connector, card = connector_of(self.account), row.method
        require_saving(connector, row.type)
        prefix = connector.customer_id_prefix
        if row.provider_customer_id and not row.provider_customer_id.startswith(prefix):
            message = f"This is not a customer's id at {connector.name}, which starts with {prefix}."
            raise InvalidInput("invalid_field", message, field="provider_customer_id")
        if held := self.by_token.get(token_hash(card.token)):
            if held.customer_id != customer.id:
                message = f"This token is saved already, for the customer {held.customer_id}."
                raise Conflict("token_in_use", message, field="token")
            require_usable(held, field="token", at=moment)
        elif connector.binds_tokens_to_customers and not row.provider_customer_id:
            message = f"{connector.name} charges a saved token only together with its customer's id."
            raise InvalidInput("missing_field", message, field="provider_customer_id")
        elif has_expired(card.exp_month, card.exp_year, moment.date()):
            message = "The card has expired. Remove the row or, if the provider has updated it, its expiry."
            raise Conflict("expired_card", message, field="exp_year")


def _with_extra_items(plan: Plan, row: Row) -> Plan:
    extras = tuple(
        PlanItem(price_id=None, product_id=None, quantity=1, amount=amount, description=description)
        for description, amount in row.extra_items
    )
    if (amount := plan.amount + sum(each.amount for each in extras)) > MAX_AMOUNT:
        raise InvalidInput("invalid_amount", f"The items add up to more than {MAX_AMOUNT}.", field="amount")
    return plan.model_copy(update={"amount": amount, "items": plan.all_items + extras}) if extras else plan


async def open_batch(
    unit: UnitOfWork, merchant_id: str, account_id: str, rows: Sequence[Row], allow_past: bool
) -> Batch:
    """Load a batch under a per-merchant lock, so that concurrent imports add each row only once."""
    merchant = await act_for_merchant(unit, merchant_id)
    account = await unit.get(ConnectorAccount, account_id, field="connector_account_id")
    await unit.lock_name(f"imports/{merchant.id}")
    own = {"merchant_id": merchant.id}
    coupons = await unit.all(select(Coupon).filter_by(**own).order_by(Coupon.id))
    tax_rates = await unit.all(select(TaxRate).filter_by(**own, active=True).order_by(TaxRate.id))
    batch = Batch(unit, merchant, account, allow_past, PricingCatalog(unit, coupons, tax_rates))
    batch.product_ids = {each.slug: each.id for each in await unit.all(select(Product).filter_by(**own))}
    batch.prices = {each.id: each for each in await unit.all(select(Price).filter_by(**own))}

    has_email = Customer.email_key.in_([email_key(row.email) for row in rows])
    customers = await unit.all(
        select(Customer).filter_by(**own, is_guest=False, deleted_at=None).where(has_email)
    )
    batch.by_email = {each.email_key: each for each in customers}

    has_token = PaymentMethod.token_hash.in_([token_hash(row.method.token) for row in rows])
    saved = select(PaymentMethod).filter_by(connector_account_id=account.id, deleted_at=None).where(has_token)
    saved = saved.where(PaymentMethod.status != MethodStatus.FAILED)
    batch.by_token = {each.token_hash: each for each in await unit.all(saved)}

    has_key = Subscription.import_key.in_([batch.key_of(row) for row in rows])
    batch.by_key = {
        each.import_key: each for each in await unit.all(select(Subscription).filter_by(**own).where(has_key))
    }
    for each in await unit.all(
        select(Subscription).where(Subscription.customer_id.in_([each.id for each in customers]))
    ):
        batch.by_customer[each.customer_id].append(each)
    return batch
