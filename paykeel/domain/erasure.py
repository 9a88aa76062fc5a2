"""The results of an erasure: what each provider did, and which documents the law makes the seller keep."""

from datetime import datetime
from enum import StrEnum

from pydantic import BaseModel, ConfigDict


class ProviderErasureStatus(StrEnum):
    PENDING = "pending"
    ERASED = "erased"
    # The Nextcloud user is disabled, and their name and address are removed. Their files stay.
    ANONYMIZED = "anonymized"
    KEPT = "kept"
    FAILED = "failed"


class ProviderErasure(BaseModel):
    model_config = ConfigDict(use_attribute_docstrings=True, json_schema_serialization_defaults_required=True)

    connector_account_id: str
    status: ProviderErasureStatus = ProviderErasureStatus.PENDING
    """If `kept` or `failed`, erase the record at the provider yourself, or repeat the erasure to retry."""
    reason: str | None = None
    """Why it is `kept`: `not_requested`, `not_supported`, `has_subscriptions`, `shared` or `account_deleted`.
    For one that is `pending` or `failed`, the last error."""
    tries: int = 0


class RetainedDocuments(BaseModel):
    """The finalized invoices and credit notes that still name the customer, since tax law requires them."""

    model_config = ConfigDict(use_attribute_docstrings=True)

    invoices: int
    credit_notes: int
    until: datetime
    """When the retention period of the latest of them ends."""
