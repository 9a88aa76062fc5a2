"""Search, a payment's timeline, and a plain page for every other record."""

from fastapi import APIRouter, Response

from api.http.problems import HttpError
from api.pages.console.visits import HOME, ConsoleRequest, ConsoleRoute, VisitDep, go_to
from api.payments.timeline import timeline_of
from paykeel.db.pages import noting_unreadable
from paykeel.db.rows import Entity, Id
from paykeel.db.tables import AuditEntry
from paykeel.db.unit_of_work import UnitOfWork
from paykeel.domain.errors import NotFound
from paykeel.operations.console.search import find_record, search
from paykeel.payments.tables import Attempt, Payment, Transaction
from paykeel.reconciliation.tables import ReconciliationRun
from paykeel.review.tables import ReviewCase

router = APIRouter(prefix=HOME, route_class=ConsoleRoute)

# Shown besides a record's audited columns and the ids that it holds. None of them is personal.
_PLAIN_COLUMNS = (
    *("type", "status", "target", "object_id", "provider_event_id", "provider_reference", "provider_status"),
    *("reason_code", "reason_text", "payload", "original", "tries", "error", "last_error", "response_error"),
    *("actor", "action", "entity_id", "retry_count", "next_retry_at", "due_at", "created_at", "deleted_at"),
    *("processing_started_at", "finished_at", "max_failures"),
)


@router.get("/search")
async def show_matches(visit: VisitDep) -> Response:
    async with visit.transaction() as unit:
        found = await search(unit, visit.parameter("q"))
    if len(found.rows) == 1 and not found.unreadable:
        return go_to(f"/records/{found.rows[0].id}")
    visit.unreadable.extend(found.unreadable)
    return visit.show("search", matches=found.rows)


@router.get("/records/{record_id}")
async def show_record(visit: VisitDep, record_id: str) -> Response:
    async with visit.transaction() as unit:
        with noting_unreadable(record_id, visit.unreadable):
            record = await find_record(unit, record_id)
        if visit.unreadable:
            raise HttpError(500, "unreadable", "Paykeel cannot read this record. The cause is in its log.")
        match record:
            case None:
                raise NotFound("record")
            case Payment():
                timeline = await timeline_of(unit, record)
                visit.unreadable.extend(timeline.unreadable)
                return visit.show("payment", payment=record, entries=timeline.data)
            case Transaction():
                return go_to(f"/records/{record.payment_id}#{record.id}")
            case Attempt():
                transaction = await unit.get(Transaction, record.transaction_id)
                return go_to(f"/records/{transaction.payment_id}#{record.id}")
            case ReconciliationRun():
                return go_to(f"/reconciliation/{record.id}")
            case ReviewCase():
                return go_to(f"/review/{record.id}")
        return await _show_plainly(visit, unit, record)


async def _show_plainly(visit: ConsoleRequest, unit: UnitOfWork, record: Entity) -> Response:
    shown = {*record.audited, *_PLAIN_COLUMNS} - set(record.personal)
    fields = {
        name: getattr(record, name)
        for name, column in record.__mapper__.columns.items()
        if name != "id" and (name in shown or isinstance(column.type, Id))
    }
    history = await visit.read_page(unit, AuditEntry, entity_id=record.id)
    return visit.show("record", record=record, fields=fields, history=history)
