"""Writes the audit log during each flush, so that no change to an audited column can skip it."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

from pydantic_core import to_jsonable_python
from sqlalchemy import event, inspect
from sqlalchemy.orm import Session

from paykeel.db.rows import Entity, Json
from paykeel.db.tables import AuditEntry


@dataclass(frozen=True)
class Actor:
    """Who is making a change: `api_key:key_…`, `operator:<name>`, `workflow:<id>` or `provider:acct_…`."""

    name: str
    ip: str | None = None
    user_agent: str | None = None
    request_id: str | None = None
    # How the change came about: the route, or the workflow and activity. It holds nothing personal.
    metadata: Mapping[str, str] = field(default_factory=dict)


class AuditedSession(Session):
    """A session whose `info` holds its actor and its tenant scope."""


@event.listens_for(AuditedSession, "before_flush")
def _write_audit_entries(session: Session, *_: Any) -> None:
    rows = [row for row in (*session.new, *session.dirty) if isinstance(row, Entity) and row.audited]
    for row in sorted(rows, key=lambda row: row.created_at):
        before, after = _changes(row)
        if not after:
            continue
        is_new = row in session.new
        verb = "created" if is_new else after.get("status", "updated")
        action = f"{row.noun.lower().replace(' ', '_')}.{verb}"
        merchant_id = getattr(row, "merchant_id", row.id)
        session.add(
            audit_entry(session.info["actor"], action, merchant_id, row.id, None if is_new else before, after)
        )


def audit_entry(
    actor: Actor, action: str, merchant_id: str | None, entity_id: str, before: Json | None, after: Json
) -> AuditEntry:
    return AuditEntry(
        merchant_id=merchant_id,
        actor=actor.name,
        action=action,
        entity_id=entity_id,
        before=before,
        after=after,
        ip=actor.ip,
        user_agent=actor.user_agent,
        request_id=actor.request_id,
        context=dict(actor.metadata),
    )


def _changes(row: Entity) -> tuple[Json, Json]:
    before: Json = {}
    after: Json = {}
    for name in row.audited:
        added, _, deleted = inspect(row).attrs[name].history
        old = deleted[0] if deleted else None
        if added and added[0] != old:
            shown = name.removeprefix("stored_")
            before[shown], after[shown] = ("[personal]",) * 2 if name in row.personal else (old, added[0])
    return to_jsonable_python(before), to_jsonable_python(after)
