from enum import StrEnum

from paykeel.domain.calendar import Interval
from paykeel.domain.invoicing.lines import Frozen

MOST_ITEMS = 20


class PriceType(StrEnum):
    ONE_TIME = "one_time"
    RECURRING = "recurring"
    PREPAID = "prepaid"


class PlanItem(Frozen):
    price_id: str | None
    product_id: str | None
    quantity: int
    amount: int
    """What the whole quantity costs for one period, before discounts and exclusive tax."""
    description: str | None = None
    """For an imported item that has no price, such as shipping: its text on invoices."""
    meter_id: str | None = None
    """Set for a metered price. Its `amount` is 0, since its usage is billed in arrears."""


class Plan(Frozen):
    """What a subscription bills. One that was given a plain amount has no price or product."""

    amount: int
    currency: str
    interval: Interval
    price_id: str | None = None
    """With several items, the first one's. So is `product_id`."""
    product_id: str | None = None
    items: tuple[PlanItem, ...] = ()

    @property
    def all_items(self) -> tuple[PlanItem, ...]:
        """`items` is stored empty for one unit of one price, which the other fields describe in full."""
        only = PlanItem(price_id=self.price_id, product_id=self.product_id, quantity=1, amount=self.amount)
        return self.items or (only,)

    @property
    def metered_prices(self) -> dict[str, str]:
        """Price ids, by meter id."""
        return {each.meter_id: each.price_id for each in self.items if each.meter_id and each.price_id}


class CouponDuration(StrEnum):
    ONCE = "once"
    REPEATING = "repeating"
    FOREVER = "forever"


class SubscriptionStatus(StrEnum):
    TRIALING = "trialing"
    ACTIVE = "active"
    PAST_DUE = "past_due"
    PAUSED = "paused"
    CANCELED = "canceled"


class BilledBy(StrEnum):
    PAYKEEL = "paykeel"
    PROVIDER = "provider"


class CancelReason(StrEnum):
    REQUESTED = "requested"
    UNPAID = "unpaid"
    PROVIDER = "provider"


class InvoiceStatus(StrEnum):
    DRAFT = "draft"
    OPEN = "open"
    PAID = "paid"
    UNCOLLECTIBLE = "uncollectible"
    VOID = "void"


class InvoiceReason(StrEnum):
    CYCLE = "cycle"
    PRICE_CHANGE = "price_change"
    ONE_OFF = "one_off"
    USAGE = "usage"


class CreditNoteReason(StrEnum):
    REQUESTED = "requested"
    REFUND = "refund"
    PRICE_CHANGE = "price_change"
    LATE_USAGE = "late_usage"


class Settlement(StrEnum):
    """How a credit note's amount reaches the customer."""

    REFUND = "refund"
    BALANCE = "balance"
    OUT_OF_BAND = "out_of_band"


class BalanceReason(StrEnum):
    ADJUSTMENT = "adjustment"
    INVOICE = "invoice"
    INVOICE_VOIDED = "invoice_voided"
    CREDIT_NOTE = "credit_note"
    PRICE_CHANGE = "price_change"
    OVERPAYMENT = "overpayment"
    CREDIT_GRANT = "credit_grant"
    MONEY_RETURNED = "money_returned"
    MONEY_RESTORED = "money_restored"
    MIGRATED = "migrated"


class EntitlementStatus(StrEnum):
    ACTIVE = "active"
    REVOKED = "revoked"


class RevokeReason(StrEnum):
    CANCELED = "canceled"
    PAUSED = "paused"
    PRODUCT_CHANGED = "product_changed"
    CUSTOMER_LINKED = "customer_linked"
    EXPIRED = "expired"
    UNPAID = "unpaid"
    REQUESTED = "requested"
    MONEY_RETURNED = "money_returned"


class ClockStatus(StrEnum):
    READY = "ready"
    ADVANCING = "advancing"
