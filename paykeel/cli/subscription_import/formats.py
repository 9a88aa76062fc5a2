"""The columns that Paykeel reads, and how other billing systems' exports map to them."""

from collections.abc import Callable, Collection, Mapping
from dataclasses import dataclass, field
from functools import cached_property

from paykeel.cli.csv_files import Columns, heading_key, plain_word
from paykeel.cli.subscription_import.cells import BadCell, Cells

_HEADINGS = {
    "email": ("customer email", "email address", "billing email", "email do cliente"),
    "name": ("customer name", "customer full name", "nome", "nome do cliente"),
    "first_name": ("customer first name", "billing first name"),
    "last_name": ("customer last name", "billing last name"),
    "phone": ("telefone", "celular"),
    "document": ("documento", "cpf", "cnpj", "cpf/cnpj"),
    "line1": ("street", "address", "rua", "logradouro", "endereço"),
    "number": ("número",),
    "line2": ("complemento",),
    "district": ("bairro",),
    "city": ("cidade",),
    "state": ("estado", "uf"),
    "postal_code": ("zip", "cep"),
    "country": ("país",),
    "token": ("provider token", "payment method id", "card id", "card token", "token do cartão"),
    "provider_customer_id": (),
    # It may be the old system's own id, so `provider_customer_id` comes first.
    "customer_id": ("id do cliente",),
    "type": ("method type", "forma de pagamento"),
    "brand": ("bandeira",),
    "last_four": ("last4", "final do cartão"),
    "exp_month": ("mês de validade",),
    "exp_year": ("ano de validade",),
    "price_id": (),
    "product": ("slug", "produto"),
    "amount": ("valor",),
    "unit_price": ("price per unit", "preço unitário", "valor unitário"),
    "unit_price_in_cents": (),
    "quantity": ("qty", "seats", "quantidade"),
    "add_on_amount": (),
    "subtotal": (),
    "shipping": ("shipping amount", "frete"),
    "shipping_in_cents": ("shipping amount in cents",),
    "coupon": ("coupon id", "coupon code", "cupom"),
    "percent_off": ("discount percent",),
    "amount_off": ("discount amount",),
    "discount_periods": (),
    "tax_rate_id": (),
    "tax_percent": ("tax percentage", "tax rate", "vat rate", "alíquota"),
    "tax_inclusive": (),
    "tax_amount": ("vat amount",),
    "total": ("valor total",),
    "currency": ("currency code", "moeda"),
    "interval": ("billing period", "frequency", "intervalo", "periodicidade"),
    "interval_count": (),
    "next_billing_date": (
        *("next billing", "next billing at", "next payment date"),
        *("próxima cobrança", "próximo vencimento"),
    ),
    "current_period_start": ("current period started at",),
    "current_period_end": ("current period ends at",),
    "trial_end": ("trial end date", "trial ends at"),
    "anchor_day": ("billing day", "dia de cobrança", "dia de vencimento"),
    "reference": ("subscription id", "referência", "id da assinatura"),
    "status": ("subscription status", "situação"),
}


@dataclass(frozen=True)
class Format:
    name: str
    # The headings by which the format is recognized: all of any one of these.
    signatures: Collection[Collection[str]]
    # Paykeel's column for each of the format's own headings.
    renamed: Mapping[str, str] = field(default_factory=dict)
    # Headings that do not bear on the next invoice, or whose effect another column shows.
    ignored: Collection[str] = ()
    # Unread columns, with the values that change nothing. Any other value is refused.
    accepted: Mapping[str, Collection[str]] = field(default_factory=dict)
    is_utc: bool = False
    # Adjusts a row's cells where renaming is not enough.
    adjust: Callable[[Cells], None] | None = None
    # `total` can include charges that have no column of their own.
    has_hidden_charges: bool = False
    # What the operator must check, because the file does not say.
    caution: str | None = None

    @cached_property
    def columns(self) -> Columns:
        return Columns(_HEADINGS, self.signatures, {**dict.fromkeys(self.ignored), **self.renamed})

    @cached_property
    def accepted_by_key(self) -> dict[str, Collection[str]]:
        return {heading_key(heading): values for heading, values in self.accepted.items()}


_STRIPE_META = (
    ("token", "_stripe_source_id"),
    ("token", "_stripe_card_id"),
    ("provider_customer_id", "_stripe_customer_id"),
)


def _adjust_woocommerce(cells: Cells) -> None:
    """WooCommerce writes a record as `key:value|key:value`, and puts `;` between records."""

    def values(column: str, key: str) -> list[str]:
        pairs = (each.partition(":") for each in cells.get(column, "").replace(";", "|").split("|"))
        return [value.strip() for name, _, value in pairs if name.strip() == key]

    for column, key in _STRIPE_META:
        cells.derive(column, next(iter(values("payment_meta", key)), None), "payment_meta")
    cells.headings.setdefault("token", "payment_method_post_meta")
    # Several products become one item, since the total is all that is known to be exact.
    if len(quantities := values("order_items", "quantity")) == 1:
        cells.derive("quantity", quantities[0], "order_items")
    cells.derive("discount_periods", "forever", "amount_off")


def _adjust_zuora(cells: Cells) -> None:
    model = plain_word(cells.get("charge_model", ""))
    if model == "flatfeepricing":
        cells.pop("quantity", None)
    elif model != "perunitpricing":
        raise BadCell("RatePlanCharge.ChargeModel must be Flat Fee Pricing or Per Unit Pricing")


WOOCOMMERCE = Format(
    "WooCommerce Subscriptions",
    [("subscription_status", "billing_period", "order_total")],
    renamed={
        "billing_period": "interval",
        "billing_interval": "interval_count",
        "order_total": "total",
        "order_currency": "currency",
        "order_shipping": "shipping",
        "order_tax": "tax_amount",
        "fee_total": "add_on_amount",
        "cart_discount": "amount_off",
        "order_items": "order_items",
        "payment_method_post_meta": "payment_meta",
        "billing_address_1": "line1",
        "billing_address_2": "line2",
        "billing_city": "city",
        "billing_state": "state",
        "billing_postcode": "postal_code",
        "billing_country": "country",
    },
    ignored=(
        *("customer_id", "shipping_method", "order_shipping_tax", "fee_tax_total", "cart_discount_tax"),
        *("coupon_items", "fee_items", "tax_items"),
    ),
    is_utc=True,
    adjust=_adjust_woocommerce,
    caution="Its discounts are taken to last for ever. Add discount_periods for one that does not.",
)
STRIPE_DASHBOARD = Format(
    "Stripe Dashboard",
    [("id", "Customer Email", "Plan", "Current Period End")],
    renamed={"id": "reference", "Amount": "unit_price"},
    ignored=("Product", "Cancellation Reason"),
    is_utc=True,
    caution="Amount is taken as the price of one unit. It has no discounts or balances of customers.",
)
STRIPE_TOOLKIT = Format(
    "Stripe migration toolkit",
    [("customer", "start_date", "billing_cycle_anchor")],
    renamed={
        "customer": "customer_id",
        "billing_cycle_anchor": "next_billing_date",
        "adhoc_items.0.amount": "unit_price",
        "adhoc_items.0.currency": "currency",
        "adhoc_items.0.interval": "interval",
        "adhoc_items.0.quantity": "quantity",
        "items.0.quantity": "quantity",
        "default_tax_rate": "tax_rate_id",
        "metadata.third_party_sub_id": "reference",
    },
    ignored=("price", "items.0.price"),
    is_utc=True,
)
CHARGEBEE = Format(
    "Chargebee",
    [("subscriptions.id", "subscriptions.status")],
    renamed={
        "subscriptions.id": "reference",
        "subscriptions.status": "status",
        "subscriptions.plan_quantity": "quantity",
        "subscriptions.plan_unit_price": "unit_price",
        "subscriptions.plan_amount": "subtotal",
        "subscriptions.next_billing_amount": "total",
        "subscriptions.currency": "currency",
        "subscriptions.currency_code": "currency",
        "subscriptions.billing_period_unit": "interval",
        "subscriptions.billing_period": "interval_count",
        "subscriptions.next_billing_at": "next_billing_date",
        "subscriptions.current_term_start": "current_period_start",
        "subscriptions.current_term_end": "current_period_end",
        "subscriptions.trial_end": "trial_end",
        "customers.email": "email",
        "customers.first_name": "first_name",
        "customers.last_name": "last_name",
    },
    ignored=("subscriptions.mrr", "subscriptions.exchange_rate"),
    has_hidden_charges=True,
    caution="Its times are in your Chargebee site's zone. Pass --time-zone if that is not the merchant's.",
)
RECURLY = Format(
    "Recurly",
    [("uuid", "account_code", "plan_code")],
    renamed={
        "uuid": "reference",
        "state": "status",
        "unit_amount": "unit_price",
        "total_recurring_amount": "subtotal",
    },
    # A term that renews is followed by another, and `auto_renew` shows one that does not.
    ignored=(
        *(
            "total_billing_cycles",
            "remaining_billing_cycles",
            "renewal_billing_cycles",
            "current_term_ends_at",
        ),
        *("shipping_method_code", "started_with_gift"),
    ),
    accepted={"pricing_model": ("fixed",), "remaining_pause_cycles": ("0",)},
    caution="It has no coupons, tax or account balances. Add columns for those that apply.",
)
MAXIO = Format(
    "Maxio (Chargify)",
    [("product_handle", "next_billing_at"), ("product_handle", "next_assessment_at")],
    renamed={
        "id": "reference",
        "state": "status",
        "product_handle": "product",
        "product_price_in_cents": "unit_price_in_cents",
        "next_assessment_at": "next_billing_date",
        "trial_ended_at": "trial_end",
        "payment_profile_vault_token": "token",
        "payment_profile_last_four": "last_four",
        "payment_profile_expiration_month": "exp_month",
        "payment_profile_expiration_year": "exp_year",
        "payment_profile_card_type": "brand",
    },
    ignored=("customer_id", "customer_state", "previous_state", "total_revenue_in_cents"),
    caution="It has no components or tax. Add columns for those that apply.",
)
PADDLE = Format(
    "Paddle migration",
    [("subscription_external_id", "price_id_1")],
    renamed={
        "subscription_external_id": "reference",
        "customer_external_id": "customer_id",
        "quantity_1": "quantity",
        "discount_id": "coupon",
        "discount_remaining_cycles": "discount_periods",
    },
    ignored=("price_id_1", "trial_period_frequency", "trial_period_interval"),
    is_utc=True,
    caution="It has no tax, which Paddle adds as the seller. Add a column for tax that you must charge.",
)
ZUORA = Format(
    "Zuora",
    [("Subscription.Name", "RatePlanCharge.ChargedThroughDate")],
    renamed={
        "Subscription.Name": "reference",
        "Subscription.Status": "status",
        "RatePlanCharge.ChargedThroughDate": "next_billing_date",
        "RatePlanCharge.ProcessedThroughDate": "current_period_start",
        "RatePlanCharge.BillingPeriod": "interval",
        "RatePlanCharge.Quantity": "quantity",
        "RatePlanCharge.ChargeModel": "charge_model",
        "RatePlanChargeTier.Price": "unit_price",
        "Account.Currency": "currency",
        "Account.Name": "name",
        "BillToContact.WorkEmail": "email",
        "PaymentMethod.TokenId": "token",
        "PaymentMethod.SecondTokenId": "customer_id",
    },
    ignored=("RatePlan.Name", "RatePlanCharge.Name", "RatePlanCharge.MRR", "RatePlanCharge.TCV"),
    accepted={
        "RatePlanCharge.ChargeType": ("recurring",),
        "RatePlanCharge.ListPriceBase": ("perbillingperiod",),
        "RatePlanChargeTier.Tier": ("1",),
        "RatePlanCharge.BillingTiming": ("inadvance",),
        "RatePlanCharge.EndDateCondition": ("subscriptionend",),
    },
    adjust=_adjust_zuora,
    caution="It has no tax or account balances. Add a column for tax that applies.",
)
PAYKEEL = Format(
    "Paykeel", [("email", "token", "next_billing_date"), ("email", "token", "current_period_end")]
)

# Paykeel's own is last, since an export with a `token` column added would fit it too.
FORMATS = (WOOCOMMERCE, STRIPE_DASHBOARD, STRIPE_TOOLKIT, CHARGEBEE, RECURLY, MAXIO, PADDLE, ZUORA, PAYKEEL)
