from datetime import UTC, datetime, timedelta
from enum import StrEnum
from typing import Annotated, Any, Literal

from fastapi import APIRouter, Query
from pydantic import Field, computed_field

from api.auth import Operator
from api.fields import MerchantId
from api.lists import Listing, Page, page_of
from paykeel.domain.ids import IdKind, type_of
from paykeel.runtime.clock import now
from paykeel.store.pages import read_page
from paykeel.store.tables import requests as tables
from paykeel.store.views import View

router = APIRouter(prefix="/admin/audit_log", tags=["Admin: audit log"])

_EPOCH = datetime(2000, 1, 1, tzinfo=UTC)

EntityType = StrEnum("EntityType", [kind.name for kind in IdKind])  # type: ignore[misc]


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
    # By id as well, so that only the months in question are read.
    key, margin = tables.AuditEntry.id, timedelta(seconds=1)
    since, until = (
        max(each, _EPOCH) if each else None for each in (query.created_after, query.created_before)
    )
    months = [
        *([key >= IdKind.AUDIT_ENTRY.first_at(since - margin)] if since else []),
        *([key < IdKind.AUDIT_ENTRY.first_at(min(until, now()) + margin)] if until else []),
    ]
    kind = IdKind[query.entity_type.name] if query.entity_type else None
    of_type = [tables.AuditEntry.entity_id.startswith(f"{kind}_", autoescape=True)] if kind else []
    async with operator.transaction() as unit:
        rows = await read_page(unit, tables.AuditEntry, query.window, *months, *of_type, **query.filters)
    return page_of(rows, AuditEntry.model_validate)
