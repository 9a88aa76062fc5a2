"""A checkout as it appears in API responses and events. The shape is the same for every provider."""

from datetime import datetime
from typing import Literal, Self

import segno
from pydantic import Field

from paykeel.checkouts import tables
from paykeel.customers.tables import PaymentMethod
from paykeel.db.unit_of_work import UnitOfWork
from paykeel.db.views import Livemode, View
from paykeel.domain.billing import BilledBy
from paykeel.domain.calendar import Interval
from paykeel.domain.checkouts import Line, Quote
from paykeel.domain.customers import MethodStatus
from paykeel.domain.invoicing.calculator import Calculation
from paykeel.domain.invoicing.lines import InvoiceLine
from paykeel.domain.outcomes import NextAction
from paykeel.domain.payments import FailureCode, PaymentStatus
from paykeel.payments.tables import Payment as PaymentRow
from paykeel.payments.unfulfilled import is_paid_unfulfilled
from paykeel.payments.views import Payment
from paykeel.runtime.clock import now

# Longer than any Pix code, and short enough for a QR code to hold.
_LONGEST_CODE = 1500


class Checkout(View):
    id: str
    object: Literal["checkout"] = "checkout"
    livemode: Livemode
    status: Literal["open", "processing", "requires_action", "paid", "expired", "canceled"]
    """A declined checkout returns to `open`. `paid`, `expired` and `canceled` are final."""
    url: str | None = None
    """The hosted page's URL. Whoever has it can pay, so give it only to the buyer. Null for a `read` key."""
    amount: int
    """What is paid, with discounts and tax. For a trial with nothing to pay now, its first period's cost."""
    lines: list[InvoiceLine] = Field(default_factory=list)
    """The items that are paid now, each with its discounts and tax."""
    discount: int = 0
    tax: int = 0
    trial_days: int | None = None
    currency: str
    items: list[Line] = Field(default_factory=list)
    interval: Interval | None = None
    billed_by: BilledBy | None = None
    """Who bills its subscription. Null if it starts none."""
    installments: list[Quote] = Field(default_factory=list)
    """What each number of card installments costs."""
    customer_id: str | None
    subscription_id: str | None
    upsell_of: str | None
    provider: str | None = None
    provider_order_id: str | None = None
    provider_charge_id: str | None = None
    """The same as `provider_order_id` if the provider has only one id."""
    next_action: NextAction | None = None
    failure_code: FailureCode | None = None
    """Why the latest attempt failed."""
    payment: Payment | None = None
    """The payment that paid the checkout, or else the latest. A trial has none."""
    metadata: dict[str, str] = Field(validation_alias="merchant_metadata")
    created_at: datetime
    expires_at: datetime
    ended_at: datetime | None

    @classmethod
    async def of(cls, unit: UnitOfWork, checkout: tables.Checkout) -> Self:
        payment, method = await _latest_attempt(unit, checkout)
        has_worked = (payment and payment.status is PaymentStatus.SUCCEEDED) or (
            method and method.status is MethodStatus.READY
        )
        if has_worked and checkout.is_open:
            # The checkout was paid between the two reads.
            await unit.session.refresh(checkout)
        view, order = cls.model_validate(checkout), checkout.order
        view.url = url_of(unit, checkout)
        view.items, view.interval, view.installments = list(order.lines), order.interval, list(order.quotes)
        view.billed_by = order.billed_by if order.interval else None
        priced, view.trial_days = Calculation(order.priced), order.trial_days
        view.lines, view.discount, view.tax = list(priced.lines), priced.discount, priced.tax
        if payment:
            view._show_payment(Payment.of(payment, unit.keys))
        elif method:
            view.failure_code = method.failure_code or checkout.failure_code
            view.status = "processing" if method.status is MethodStatus.PENDING else view.status
        if not checkout.is_open:
            view.status, view.next_action = checkout.status.value, None
        elif checkout.awaits_provider_billing or (
            payment and await is_paid_unfulfilled(unit, PaymentRow.checkout_id == checkout.id)
        ):
            view.status, view.next_action = "processing", None
        elif view.status == "open" and checkout.expires_at <= now():
            view.status = "expired"
        return view

    def _show_payment(self, payment: Payment) -> None:
        self.payment, self.provider, self.failure_code = payment, payment.connector, payment.failure_code
        self.provider_order_id = payment.provider_reference
        self.provider_charge_id = payment.provider_charge_reference or payment.provider_reference
        if not payment.status.is_final:
            self.status = (
                "requires_action" if payment.status is PaymentStatus.REQUIRES_ACTION else "processing"
            )
        self.next_action = action = payment.next_action
        if action and action.type == "pix" and not action.image_url:
            self.next_action = action.model_copy(update={"image_url": qr_image(action.code)})


async def _latest_attempt(
    unit: UnitOfWork, checkout: tables.Checkout
) -> tuple[PaymentRow | None, PaymentMethod | None]:
    if checkout.payment_id:
        return await unit.session.get(PaymentRow, checkout.payment_id), None
    method_id = checkout.payment_method_id
    return None, await unit.session.get(PaymentMethod, method_id) if method_id else None


def url_of(unit: UnitOfWork, checkout: tables.Checkout) -> str | None:
    base = unit.settings.public_url
    return f"{str(base).rstrip('/')}/pay/{unit.keys.decrypt(checkout.sealed_token)}" if base else None


def qr_image(code: str | None) -> str | None:
    if not code or len(code.encode()) > _LONGEST_CODE:
        return None
    return segno.make_qr(code, error="m").png_data_uri(scale=6)
