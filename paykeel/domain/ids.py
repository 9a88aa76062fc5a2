"""Ids are UUIDv7s, shown as a prefix and 32 hex digits, so they sort by age and explain themselves."""

import re
from enum import StrEnum
from uuid import UUID

from uuid_utils import uuid7


class IdKind(StrEnum):
    MERCHANT = "mer"
    API_KEY = "key"
    CONNECTOR_ACCOUNT = "acct"
    PAYMENT = "pay"
    TRANSACTION = "txn"
    REFUND = "ref"
    ATTEMPT = "att"
    REVIEW_CASE = "case"
    EVENT = "evt"
    INBOUND_EVENT = "in"
    OUTBOX_ENTRY = "out"
    WEBHOOK_ENDPOINT = "hook"
    AUDIT_ENTRY = "aud"
    REQUEST = "req"

    @property
    def pattern(self) -> str:
        return f"^{self.value}_[0-9a-f]{{32}}$"

    def new(self) -> str:
        return f"{self.value}_{uuid7().hex}"

    def show(self, key: UUID) -> str:
        return f"{self.value}_{key.hex}"

    def matches(self, text: str) -> bool:
        return re.fullmatch(self.pattern, text) is not None

    def recast(self, other_id: str) -> str:
        """The same key under this prefix: a refund and its transaction are one row."""
        return self.show(key_of(other_id))


def kind_of(object_id: str) -> IdKind:
    return IdKind(object_id.partition("_")[0])


def key_of(object_id: str) -> UUID:
    return UUID(hex=object_id.partition("_")[2])
