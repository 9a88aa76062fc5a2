"""Search, a payment's timeline, and a plain page for every other record."""

from fastapi import APIRouter, Response

from api.http.problems import HttpError
from api.pages.console.context import HOME, ConsoleDep, ConsoleRequest, ConsoleRoute, go_to
from api.payments.timeline import timeline_of
from paykeel.db.pages import noting_unreadable
from paykeel.db.rows import Entity, Id
from paykeel.db.tables import AuditEntry
from paykeel.db.unit_of_work import UnitOfWork
from paykeel.domain.errors import NotFound
from paykeel.operations.console.billing import billing_of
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
    *(
        "subtotal",
        "discount",
        "tax",
        "balance_applied",
        "amount_credited",
        "times_redeemed",
        "ending_balance",
    ),
)


@router.get("/search")
async def show_matches(console: ConsoleDep) -> Response:
    async with console.transaction() as unit:
        found = await search(unit, console.parameter("q"))
    if len(found.rows) == 1 and not found.unreadable:
        return go_to(f"/records/{found.rows[0].id}")
    console.unreadable.extend(found.unreadable)
    return console.show("search", matches=found.rows)


@router.get("/records/{record_id}")
async def show_record(console: ConsoleDep, record_id: str) -> Response:
    async with console.transaction() as unit:
        with noting_unreadable(record_id, console.unreadable):
            record = await find_record(unit, record_id)
        if console.unreadable:
            raise HttpError(500, "unreadable", "Paykeel cannot read this record. The cause is in its log.")
        match record:
            case None:
                raise NotFound("record")
            case Payment():
                timeline = await timeline_of(unit, record)
                console.unreadable.extend(timeline.unreadable)
                return console.show("payment", payment=record, entries=timeline.data)
            case Transaction():
                return go_to(f"/records/{record.payment_id}#{record.id}")
            case Attempt():
                transaction = await unit.get(Transaction, record.transaction_id)
                return go_to(f"/records/{transaction.payment_id}#{record.id}")
            case ReconciliationRun():
                return go_to(f"/reconciliation/{record.id}")
            case ReviewCase():
                return go_to(f"/review/{record.id}")
        return await _show_plainly(console, unit, record)


async def _show_plainly(console: ConsoleRequest, unit: UnitOfWork, record: Entity) -> Response:
    shown = {*record.audited, *_PLAIN_COLUMNS} - set(record.personal)
    fields = {
        name.removeprefix("stored_"): getattr(record, name)
        for name, column in record.__mapper__.columns.items()
        if name != "id" and (name in shown or isinstance(column.type, Id))
    }
    history = await console.read_page(unit, AuditEntry, entity_id=record.id)
    billing = await billing_of(unit, record)
    return console.show("record", record=record, fields=fields, history=history, billing=billing)
