from datetime import datetime
from typing import Annotated, Any, Literal

from fastapi import APIRouter, Response
from pydantic import BaseModel, BeforeValidator, Field, StrictBool, StrictInt

from api.billing.catalog import Slug
from api.billing.fields import MOST_UNITS, BillingInterval, Percentage
from api.customers.customers import CustomerChanges
from api.customers.fields import Email
from api.http.auth import Operator
from api.http.bodies import JsonRoute
from api.http.fields import Amount, Currency, Fields, Name, Token, refuse
from api.http.idempotency import PostDep
from paykeel.billing.imports import write
from paykeel.billing.imports.check import open_batch
from paykeel.billing.imports.rows import DiscountTerms, Row, TaxTerms, attributing_errors_to
from paykeel.connectors.wire import WireId
from paykeel.db.unit_of_work import UnitOfWork
from paykeel.db.views import View
from paykeel.domain.billing import MOST_ITEMS
from paykeel.domain.customers import SavedMethod
from paykeel.domain.money import MAX_AMOUNT
from paykeel.domain.payments import MethodType

router = APIRouter(prefix="/admin/merchants", tags=["Admin: imports"], route_class=JsonRoute)


def _read_day(text: Any) -> datetime:
    try:
        if 2000 <= (day := datetime.fromisoformat(text)).year < 2100:
            return day
    except (TypeError, ValueError):
        pass
    raise refuse("invalid_field", "This must be a date of this century, such as 2027-01-31")


Day = Annotated[datetime, BeforeValidator(_read_day), Field(examples=["2027-01-31"])]
AmountOrZero = Annotated[StrictInt, Field(ge=0, le=MAX_AMOUNT)]


class ExtraItem(Fields):
    description: Name
    amount: Amount


class ImportedCustomer(CustomerChanges):
    """An existing customer with this e-mail address keeps their current details."""

    email: Email


class SubscriptionToImport(Fields):
    customer: ImportedCustomer
    token: Token
    """The provider's reusable token. It is not used until the first renewal."""
    provider_customer_id: WireId | None = None
    type: MethodType = MethodType.CARD
    brand: Name | None = None
    last_four: str | None = Field(None, pattern=r"^[0-9]{4}$")
    exp_month: StrictInt | None = Field(None, ge=1, le=12)
    exp_year: StrictInt | None = Field(None, ge=2000, le=2199)
    price_id: str | None = Field(None, min_length=1)
    product: Slug | None = None
    amount: Amount | None = None
    """The price of one unit, before any discount and exclusive tax."""
    currency: Currency | None = None
    interval: BillingInterval | None = None
    quantity: StrictInt = Field(1, ge=1, le=MOST_UNITS)
    extra_items: list[ExtraItem] = Field([], max_length=MOST_ITEMS - 1)
    """Further charges in every period, such as shipping."""
    coupon: Name | None = None
    """The id or code of a coupon. Its limits do not apply. Ignored if the row gives the discount's size."""
    percent_off: Percentage | None = None
    amount_off: Amount | None = None
    discount_periods: Annotated[StrictInt, Field(ge=1, le=9999)] | Literal["forever"] | None = None
    """How many more periods the discount lasts. Required, except with a coupon that lasts for ever."""
    tax_rate_id: Name | None = None
    tax_percent: Percentage | None = None
    """In place of `tax_rate_id`. A matching tax rate is used, or one is created."""
    tax_inclusive: StrictBool | None = None
    tax_amount: AmountOrZero | None = None
    """The tax on the next invoice. If the row has no rate, one is derived from this."""
    total: AmountOrZero | None = None
    """If given, the next invoice must come to this."""
    trial_end: Day | None = None
    """If it is on the day of `next_billing_date`, the subscription is on trial."""
    current_period_start: Day | None = None
    """Keeps a billing day that a short month hides, and catches a wrong `interval`."""
    next_billing_date: Day
    """The subscription is paid until then. The zone defaults to the merchant's, and the time to 00:00."""
    anchor_day: StrictInt | None = Field(None, ge=1, le=31)
    """The day of the month to bill on, if `next_billing_date` is the last day of a shorter month."""
    reference: Name | None = None
    """The subscription's id in the old system. It distinguishes a customer's subscriptions to one product."""

    def as_row(self) -> Row:
        return Row(
            email=self.customer.email,
            details={name: value for name, value in self.customer.columns().items() if name != "email"},
            method=SavedMethod(self.token, self.brand, self.last_four, self.exp_month, self.exp_year),
            interval=self.interval.value if self.interval else None,
            extra_items=[(each.description, each.amount) for each in self.extra_items],
            discount=DiscountTerms(self.coupon, self.percent_off, self.amount_off, self.discount_periods),
            tax=TaxTerms(self.tax_rate_id, self.tax_percent, self.tax_inclusive, self.tax_amount),
            **self.model_dump(include={"quantity", "total", "trial_end", "current_period_start"}),
            **self.model_dump(include={"type", "provider_customer_id", "price_id", "product", "amount"}),
            **self.model_dump(include={"currency", "next_billing_date", "anchor_day", "reference"}),
        )


class SubscriptionImport(Fields):
    connector_account_id: str
    """The account that holds the tokens."""
    rows: list[SubscriptionToImport] = Field(max_length=250)
    dry_run: StrictBool = False
    allow_past: StrictBool = False
    """Accept dates that are less than one period in the past. Those rows are charged at once."""


class ImportedSubscription(View):
    key: str
    """Rows with the same key are the same subscription."""
    is_new: bool
    subscription_id: str | None
    """Null for a new subscription in a dry run."""
    amount: int
    """What its items cost for one period, before discounts and exclusive tax."""
    total: int | None
    """Its next invoice, before any tax from a tax provider. Null if it was imported before."""
    currency: str
    next_billing_at: datetime


class ImportedSubscriptions(BaseModel):
    data: list[ImportedSubscription]


@router.post("/{merchant_id}/subscription_imports", response_model=ImportedSubscriptions)
async def import_subscriptions(
    operator: Operator, post: PostDep, merchant_id: str, body: SubscriptionImport
) -> Response:
    """Imports all rows or, if any is rejected, none. A row that was imported before is left unchanged."""

    async def change(unit: UnitOfWork) -> ImportedSubscriptions:
        rows = []
        for position, each in enumerate(body.rows):
            with attributing_errors_to(position):
                rows.append(each.as_row())
        batch = await open_batch(unit, merchant_id, body.connector_account_id, rows, body.allow_past)
        results = []
        for position, row in enumerate(rows):
            with attributing_errors_to(position):
                checked = await batch.check(row)
                if not body.dry_run:
                    checked = await write.write(batch, row, checked)
            results.append(ImportedSubscription.model_validate(checked))
        return ImportedSubscriptions(data=results)

    return await post.once(operator, body, change)
