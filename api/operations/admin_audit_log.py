from datetime import datetime
from enum import StrEnum
from typing import Annotated, Any, Literal

from fastapi import APIRouter, Query
from pydantic import Field, computed_field
from sqlalchemy import Text, literal_column

from api.http.auth import Operator
from api.http.fields import MerchantId
from api.http.lists import Listing, Page, read_list
from paykeel.db import tables
from paykeel.db.views import View
from paykeel.domain.ids import IdKind, type_of

router = APIRouter(prefix="/admin/audit_log", tags=["Admin: audit log"])

EntityType = StrEnum("EntityType", [kind.name for kind in IdKind])  # type: ignore[misc]

# Written without bind parameters, so that it matches the index's expression.
_ID_PREFIX = "split_part(entity_id, '_', 1)"


class AuditEntry(View):
    id: str
    object: Literal["audit_entry"] = "audit_entry"
    merchant_id: str | None
    actor: str
    """`api_key:<id>`, `operator:<name>`, `workflow:<id>`, `provider:<account id>` or `buyer`."""
    action: str
    entity_id: str
    before: dict[str, Any] | None
    after: dict[str, Any]
    metadata: dict[str, str] = Field(validation_alias="context")
    """How the change came about: the `route` of a request, or a `workflow` and its `activity`."""
    ip: str | None
    user_agent: str | None
    request_id: str | None
    created_at: datetime

    @computed_field(description="Such as `payment`. A refund is a `transaction`.")  # type: ignore[prop-decorator]
    @property
    def entity_type(self) -> str | None:
        return type_of(self.entity_id)


class AuditListing(Listing):
    merchant_id: MerchantId | None = None
    entity_id: str | None = None
    entity_type: EntityType | None = Field(None, exclude=True)
    actor: str | None = None
    action: str | None = None


@router.get("")
async def list_audit_entries(operator: Operator, query: Annotated[AuditListing, Query()]) -> Page[AuditEntry]:
    prefix = literal_column(_ID_PREFIX, Text)
    of_type = [prefix == IdKind[query.entity_type.name].value] if query.entity_type else []
    return await read_list(operator, tables.AuditEntry, query, AuditEntry, *of_type)
