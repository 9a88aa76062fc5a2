from enum import StrEnum

from pydantic import BaseModel, ConfigDict

from paykeel.domain.calendar import Interval


class PriceType(StrEnum):
    ONE_TIME = "one_time"
    RECURRING = "recurring"
    PREPAID = "prepaid"


class Plan(BaseModel):
    """What a subscription bills. One that was given a plain amount has no price or product."""

    model_config = ConfigDict(frozen=True, json_schema_serialization_defaults_required=True)

    amount: int
    currency: str
    interval: Interval
    price_id: str | None = None
    product_id: str | None = None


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
    OPEN = "open"
    PAID = "paid"
    UNCOLLECTIBLE = "uncollectible"
    VOID = "void"


class InvoiceReason(StrEnum):
    CYCLE = "cycle"
    PRICE_CHANGE = "price_change"


class EntitlementStatus(StrEnum):
    ACTIVE = "active"
    REVOKED = "revoked"


class RevokeReason(StrEnum):
    CANCELED = "canceled"
    PAUSED = "paused"
    PRODUCT_CHANGED = "product_changed"
    CUSTOMER_LINKED = "customer_linked"
    EXPIRED = "expired"
    MONEY_RETURNED = "money_returned"


class ClockStatus(StrEnum):
    READY = "ready"
    ADVANCING = "advancing"
