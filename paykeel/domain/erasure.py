"""The result of erasing a customer's record at one provider, or at Nextcloud."""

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
