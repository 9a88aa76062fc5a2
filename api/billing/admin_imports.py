from datetime import datetime
from typing import Annotated, Any

from fastapi import APIRouter, Response
from pydantic import BaseModel, BeforeValidator, Field, StrictBool, StrictInt

from api.billing.catalog import Slug
from api.billing.fields import BillingInterval
from api.customers.customers import CustomerChanges
from api.customers.fields import Email
from api.http.auth import Operator
from api.http.bodies import JsonRoute
from api.http.fields import Amount, Currency, Fields, Name, Token, refuse
from api.http.idempotency import PostDep
from paykeel.billing.imports import write
from paykeel.billing.imports.check import open_batch
from paykeel.billing.imports.rows import Row, attributing_errors_to
from paykeel.connectors.wire import WireId
from paykeel.db.unit_of_work import UnitOfWork
from paykeel.db.views import View
from paykeel.domain.customers import SavedMethod
from paykeel.domain.payments import MethodType

router = APIRouter(prefix="/admin/merchants", tags=["Admin: imports"], route_class=JsonRoute)


def _read_day(text: Any) -> datetime:
    try:
        if 2000 <= (day := datetime.fromisoformat(text)).year < 2100:
            return day
    except (TypeError, ValueError):
        pass
    raise refuse("invalid_field", "This must be a date of this century, such as 2027-01-31")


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
    currency: Currency | None = None
    interval: BillingInterval | None = None
    next_billing_date: Annotated[datetime, BeforeValidator(_read_day), Field(examples=["2027-01-31"])]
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
