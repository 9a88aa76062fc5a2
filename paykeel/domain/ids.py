"""Ids are UUIDv7s, shown as a type prefix and 32 hex digits. They sort by creation time."""

import re
from datetime import UTC, datetime
from enum import StrEnum
from uuid import UUID

from uuid_utils import uuid7

FINGERPRINT_DIGITS = 15


class IdKind(StrEnum):
    MERCHANT = "mer"
    API_KEY = "key"
    CONNECTOR_ACCOUNT = "acct"
    CUSTOMER = "cus"
    PAYMENT_METHOD = "mth"
    INSTALLATION = "inst"
    PRODUCT = "prod"
    PRICE = "price"
    SUBSCRIPTION = "sub"
    INVOICE = "inv"
    LINE = "line"
    CREDIT_NOTE = "cn"
    COUPON = "cpn"
    REDEMPTION = "rdm"
    TAX_RATE = "txr"
    BALANCE_TRANSACTION = "bal"
    METER = "mtr"
    USAGE_PERIOD = "usp"
    CREDIT_GRANT = "grant"
    ENTITLEMENT = "ent"
    TEST_CLOCK = "clock"
    CHECKOUT = "chk"
    PAYMENT = "pay"
    TRANSACTION = "txn"
    REFUND = "ref"
    DISPUTE = "dsp"
    EVIDENCE = "evd"
    ERASURE = "ers"
    ATTEMPT = "att"
    REVIEW_CASE = "case"
    EVENT = "evt"
    INBOUND_EVENT = "in"
    OUTBOX_ENTRY = "out"
    WEBHOOK_ENDPOINT = "hook"
    RECONCILIATION_RUN = "rec"
    DIFFERENCE = "dif"
    RESTORE = "rst"
    JOURNAL_ENTRY = "jrn"
    AUDIT_ENTRY = "aud"
    REQUEST = "req"

    @property
    def pattern(self) -> str:
        return f"^{self.value}_[0-9a-f]{{32}}$"

    def new(self, fingerprint: str | None = None) -> str:
        """Makes an id. A request's fingerprint replaces the last random digits. Providers keep our ids, so a
        repeated request can be recognized even after a database restore has lost it."""
        digits = uuid7().hex
        return f"{self.value}_{digits[:-FINGERPRINT_DIGITS] + fingerprint if fingerprint else digits}"

    def first_at(self, moment: datetime) -> str:
        """A lower bound for the ids made from `moment` on."""
        return f"{self.value}_{int(moment.timestamp() * 1000):012x}{'0' * 20}"

    def show(self, key: UUID) -> str:
        return f"{self.value}_{key.hex}"

    def matches(self, text: str) -> bool:
        return re.fullmatch(self.pattern, text) is not None

    def recast(self, other_id: str) -> str:
        """Gives the same UUID this kind's prefix. For example, a refund and its transaction are one row."""
        return self.show(key_of(other_id))


def kind_of(object_id: str) -> IdKind:
    return IdKind(object_id.partition("_")[0])


def type_of(object_id: str) -> str | None:
    """Such as `payment` for `pay_…`. None for text that is not an id."""
    return next((kind.name.lower() for kind in IdKind if kind.matches(object_id)), None)


def key_of(object_id: str) -> UUID:
    return UUID(hex=object_id.partition("_")[2])


def time_of(object_id: str) -> datetime | None:
    """When the id was made, or None if its timestamp is out of range, as in a mistyped id."""
    seconds = int(key_of(object_id).hex[:12], 16) / 1000
    return datetime.fromtimestamp(seconds, UTC) if seconds < 2**33 else None
