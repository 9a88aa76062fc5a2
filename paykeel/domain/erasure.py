"""What became of a buyer's record at one provider, or at Nextcloud, when the customer was erased."""

from enum import StrEnum

from pydantic import BaseModel, ConfigDict


class ProviderErasureStatus(StrEnum):
    PENDING = "pending"
    ERASED = "erased"
    # A Nextcloud user has lost their name and address, and is disabled. Their files stay.
    ANONYMIZED = "anonymized"
    KEPT = "kept"
    FAILED = "failed"


class ProviderErasure(BaseModel):
    model_config = ConfigDict(use_attribute_docstrings=True, json_schema_serialization_defaults_required=True)

    connector_account_id: str
    status: ProviderErasureStatus = ProviderErasureStatus.PENDING
    """What is `kept` or `failed` is yours to erase at the provider. Or erase again, which tries it again."""
    reason: str | None = None
    """Why it is `kept`: `not_requested`, `not_supported`, `has_subscriptions`, `shared` or `account_deleted`.
    For one that is `pending` or `failed`, the last error."""
    tries: int = 0
