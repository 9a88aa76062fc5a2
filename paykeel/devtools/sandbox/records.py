"""The records that the sandbox stores, in one format for every provider."""

import secrets
import time
from dataclasses import dataclass, field
from typing import Any, Literal, TypedDict

Json = dict[str, Any]

Scenario = Literal[
    "ok",
    "declined",
    "stolen",
    "insufficient_funds",
    "3ds",
    "slow",
    "lost_reply",
    "never_answers",
    "late_success",
]
Operation = Literal[
    "prepare",
    "charge",
    "capture",
    "cancel",
    "refund",
    "look_up",
    "auth",
    "dispute",
    "detach",
    "calculate_tax",
    "record_tax",
]
Method = Literal["card", "pix", "boleto", "ach"]
ChargeStatus = Literal[
    "open", "pending", "requires_action", "authorized", "succeeded", "declined", "canceled", "reversed"
]
RefundStatus = Literal["pending", "succeeded", "failed"]
DisputeStatus = Literal["needs_response", "under_review", "won", "lost"]

UNPAID: tuple[ChargeStatus, ...] = ("open", "pending", "requires_action", "declined", "canceled")


def new_id(prefix: str) -> str:
    return f"{prefix}_{secrets.token_hex(12)}"


def unix_now() -> int:
    return int(time.time())


@dataclass(frozen=True)
class Cause:
    """The request that caused a change. It is empty when the bank acts by itself."""

    request_id: str | None = None
    idempotency_key: str | None = None


@dataclass(kw_only=True)
class Account:
    id: str = field(default_factory=lambda: new_id("acct"))
    connector: str
    api_key: str
    webhook_url: str | None = None
    webhook_secret: str = field(default_factory=lambda: new_id("whsec"))
    idempotency: bool = True


@dataclass(kw_only=True)
class Card:
    """A card or a bank account."""

    id: str  # the token
    connector: str
    scenario: Scenario
    method: Method = "card"
    exp_month: int = 12
    exp_year: int = 2099
    created: int = field(default_factory=unix_now)
    details: Json = field(default_factory=dict)  # its provider's own, such as its owner or that it is spent


class Owner(TypedDict):
    connector: str
    api_key: str


@dataclass(kw_only=True)
class Owned:
    """A record that belongs to one account."""

    id: str
    connector: str
    api_key: str

    @property
    def owner(self) -> Owner:
        return Owner(connector=self.connector, api_key=self.api_key)


@dataclass(kw_only=True)
class Note(Owned):
    """Anything else that a provider keeps: a customer, an access token, a counter."""

    kind: str
    key: str | None = None  # a second way to find it
    data: Json = field(default_factory=dict)


@dataclass(kw_only=True)
class Charge(Owned):
    reference: str | None = None
    order: str | None = None
    amount: int
    currency: str
    manual_capture: bool = False
    method: Method = "card"
    expires_at: int | None = None  # of a Pix or boleto
    status: ChargeStatus = "open"
    amount_captured: int = 0
    amount_refunded: int = 0
    token: str | None = None
    scenario: Scenario | None = None
    tries: int = 0  # how many times a card was presented
    silent: bool = False  # the provider answers 503 about it until it is resolved
    decline_code: str | None = None
    auth_code: str | None = None
    return_url: str | None = None
    created: int = field(default_factory=unix_now)
    details: Json = field(default_factory=dict)  # provider-specific fields


@dataclass(kw_only=True)
class Refund(Owned):
    reference: str | None
    order: str | None
    charge: str
    status: RefundStatus
    amount: int
    currency: str
    created: int = field(default_factory=unix_now)
    details: Json = field(default_factory=dict)


@dataclass(kw_only=True)
class Dispute(Owned):
    order: str | None
    charge: str
    status: DisputeStatus = "needs_response"
    amount: int
    currency: str
    respond_by: int
    evidence: Json = field(default_factory=dict)
    submissions: int = 0
    appeals: int = 0
    created: int = field(default_factory=unix_now)


@dataclass(kw_only=True)
class Subscription(Owned):
    reference: str | None = None
    customer: str
    token: str
    amount: int
    currency: str
    interval: str
    interval_count: int
    period_start: int = 0
    period_end: int = 0
    trial_end: int | None
    cancel_at_period_end: bool = False
    ended: int | None = None
    created: int = field(default_factory=unix_now)
    details: Json = field(default_factory=dict)

    @property
    def status(self) -> str:
        return "ended" if self.ended else "live"


@dataclass(kw_only=True)
class Invoice(Owned):
    subscription: str
    number: int
    charge: str | None = None  # none when there is nothing to pay
    amount: int
    period_start: int
    period_end: int
    voided: bool = False
    created: int = field(default_factory=unix_now)


@dataclass(kw_only=True)
class Event(Owned):
    order: str | None
    type: str
    object_id: str
    body: str
    fault: str | None
    queued: bool  # still to be delivered automatically
    delivered: bool = False
    tries: int = 0


@dataclass(kw_only=True)
class LoggedRequest:
    id: str
    api_key: str | None
    operation: Operation | None
    method: str
    path: str
    idempotency_key: str | None
    body: str


class WrongState(Exception):
    def __init__(self, record: Charge | Refund | Dispute | Subscription) -> None:
        super().__init__(f"{record.id} is {record.status}.")
