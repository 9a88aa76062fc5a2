"""Restore mode. A database restored from a backup has lost later sends. So nothing is sent or expired, and
merchants' commands are rejected, until every account is reconciled and the journal is replayed."""

from datetime import timedelta
from functools import partial

import structlog
from sqlalchemy import Select, func, select, text, update

from paykeel.billing.invoices.restore import adopt_invoice_payments, retry_invoice_adoptions
from paykeel.checkouts.restore import adopt_all_payments, retry_adoptions
from paykeel.db import set_aside
from paykeel.db.audit import Actor
from paykeel.db.database import Database
from paykeel.db.restore_mode import in_restore_mode
from paykeel.db.tables import Restore, restore_work
from paykeel.db.tenancy import ALL_MERCHANTS
from paykeel.db.unit_of_work import UnitOfWork
from paykeel.domain.errors import Conflict, Failure
from paykeel.domain.ids import IdKind
from paykeel.domain.outcomes import Fault
from paykeel.domain.payments import Stage
from paykeel.domain.progress import AttemptResult, WorkflowInput
from paykeel.domain.reconciliation import RunStatus
from paykeel.merchants.accounts import accounts_in_use, can_list
from paykeel.merchants.tables import ConnectorAccount
from paykeel.operations.restore import replay
from paykeel.operations.restore.journal_files import import_lost_entries
from paykeel.payments.restore import lock_and_mark_unknown
from paykeel.payments.tables import Transaction
from paykeel.reconciliation import runs
from paykeel.reconciliation.tables import ReconciliationRun
from paykeel.runtime.clock import after, now, seconds_until

log = structlog.get_logger()

# Skips far more provider numbers than can have been used since any backup.
_SKIP_LOST_NUMBERS = (
    "SELECT setval('provider_numbers', (nextval('provider_numbers') + 100000000) % 9999999999 + 1)"
)
_CHECK_INTERVAL = 2
_RESTART_INTERVAL = 5
_MARK_UNKNOWN_JOB = "restore_release"
_OPEN_RESTORE = select(Restore).filter_by(released_at=None)
_IS_IN_DOUBT = Transaction.stage.in_([Stage.UNSENT, Stage.UNKNOWN])


async def _open_restore(unit: UnitOfWork) -> Restore | None:
    return await unit.session.scalar(_OPEN_RESTORE)


async def begin(unit: UnitOfWork) -> Restore:
    """Begin a new restore, superseding any open one, which may have come with the backup."""
    await unit.lock_name("restore")
    if earlier := await _open_restore(unit):
        earlier.due_at, earlier.released_at, earlier.released_by = None, now(), "superseded"
        await unit.session.flush()
    await unit.session.execute(select(func.renew_birthmark()))
    await unit.session.execute(text(_SKIP_LOST_NUMBERS))
    restore = unit.add(Restore(due_at=now()))
    unit.audit("restore.begun", None, restore.id)
    log.warning("restore mode: nothing is sent until every account is reconciled", restore_id=restore.id)
    return restore


async def take_overdue(unit: UnitOfWork) -> list[WorkflowInput]:
    """Return the restore's work if it is due. Begin a restore if the database was loaded from a dump."""
    if not await in_restore_mode(unit):
        return []
    await unit.lock_name("restore")
    # If it is locked, its workflow is running, and may be about to release it.
    restore = await unit.session.scalar(_OPEN_RESTORE.with_for_update(key_share=True, skip_locked=True))
    if await unit.session.scalar(select(func.is_copy())):
        restore = await begin(unit)
    if restore is None or (restore.due_at and restore.due_at > now()):
        return []
    restore.due_at = after(_RESTART_INTERVAL)
    return [restore_work(restore)]


async def read_journal(database: Database, actor: Actor) -> str | None:
    """Import lost journal entries and replay the urgent ones. Return the error if some may be missing."""
    async with database.transaction(actor, ALL_MERCHANTS) as unit:
        if not await in_restore_mode(unit):
            return None
    fault = None
    try:
        await import_lost_entries(database, actor)
    except Failure as failure:
        fault = str(failure)
    await _replay_all(database, actor, urgent_only=True)
    return fault


async def _replay_all(database: Database, actor: Actor, *, urgent_only: bool = False) -> None:
    while True:
        async with database.transaction(actor, ALL_MERCHANTS) as unit:
            if not await replay.replay_batch(unit, urgent_only=urgent_only):
                return


async def count_unreplayed(unit: UnitOfWork) -> int:
    return await unit.session.scalar(select(func.count()).select_from(replay.pending().subquery())) or 0


async def advance(database: Database, actor: Actor, restore_id: str) -> AttemptResult:
    async with database.transaction(actor, ALL_MERCHANTS) as unit:
        is_read = (await unit.get(Restore, restore_id)).journal_read_at is not None
    if fault := None if is_read else await read_journal(database, actor):
        log.error("the journal cannot be read", cause=fault)
    async with database.transaction(actor, ALL_MERCHANTS) as unit:
        return await _advance(unit, restore_id, is_journal_read=fault is None)


async def _advance(unit: UnitOfWork, restore_id: str, *, is_journal_read: bool) -> AttemptResult:
    restore = await unit.get(Restore, restore_id, lock=True)
    if restore.released_at:
        return AttemptResult("released", 0)
    if is_journal_read:
        restore.journal_read_at = restore.journal_read_at or now()
    # Wait until any provider call that was in flight when the old database stopped has finished.
    settings = unit.settings
    landed_at = restore.created_at + timedelta(seconds=settings.send_window + settings.provider_timeout)
    if landed_at > now():
        restore.due_at = landed_at + timedelta(seconds=_RESTART_INTERVAL)
        return AttemptResult("holding", 0, seconds_until(landed_at), "calls_may_be_in_flight")
    unreconciled = _unreconciled(restore.id)
    reconcile = partial(_reconcile, unit, restore)
    await set_aside.sweep(unit, "restore_reconciliation", unreconciled, reconcile, limit=None, lock=False)
    if await unit.session.scalar(select(unreconciled.exists())):
        restore.due_at = after(_CHECK_INTERVAL + _RESTART_INTERVAL)
        return AttemptResult("holding", 0, _CHECK_INTERVAL, "reconciling")
    # Adopt before replaying, since a paid checkout creates the subscription that the journal may cancel.
    await _adopt_payments(unit)
    has_replayed = await replay.replay_batch(unit)
    if not is_journal_read or await count_unreplayed(unit):
        wait = 0 if has_replayed else _CHECK_INTERVAL
        restore.due_at = after(wait + _RESTART_INTERVAL)
        return AttemptResult(
            "holding", 0, wait, "replaying_journal" if is_journal_read else "journal_unreadable"
        )
    await _release(unit, restore)
    return AttemptResult("released", 0)


async def release_unreconciled(database: Database, actor: Actor, *, skip_journal: bool) -> None:
    """End restore mode although some provider cannot be reconciled. The journal is still replayed."""
    async with database.transaction(actor, ALL_MERCHANTS) as unit:
        await take_overdue(unit)
        await unit.session.flush()
        if (restore := await _open_restore(unit)) is None:
            raise Conflict("not_restoring", "Restore mode is off.")
    if (fault := await read_journal(database, actor)) and not skip_journal:
        raise _journal_incomplete(fault)
    async with database.transaction(actor, ALL_MERCHANTS) as unit:
        await _adopt_payments(unit)
    await _replay_all(database, actor)
    async with database.transaction(actor, ALL_MERCHANTS) as unit:
        restore = await unit.get(Restore, restore.id, lock=True)
        if (failed := await count_unreplayed(unit)) and not skip_journal:
            raise _journal_incomplete(f"Journal entries that fail: {failed}. `paykeel doctor` names them.")
        if fault or failed:
            unit.audit("restore.journal_skipped", None, restore.id, entry_ids=await replay.skip_pending(unit))
        if restore.released_at is None:
            await _release(unit, restore)


def _journal_incomplete(cause: str) -> Conflict:
    advice = "Fix that, or pass --skip-journal, after which people who canceled can be charged."
    return Conflict("journal_incomplete", f"{cause} {advice}")


async def _adopt_payments(unit: UnitOfWork) -> None:
    await unit.lift_statement_timeout()
    await adopt_all_payments(unit)


async def waiting_for(unit: UnitOfWork) -> list[ConnectorAccount] | None:
    """Return the accounts that are not reconciled yet, or None if restore mode is off."""
    if not await in_restore_mode(unit):
        return None
    restore = await _open_restore(unit)
    return await unit.all(_unreconciled(restore.id if restore else IdKind.RESTORE.new()))


def _unreconciled(restore_id: str) -> Select[ConnectorAccount]:
    done = select(ReconciliationRun).where(
        ReconciliationRun.connector_account_id == ConnectorAccount.id,
        ReconciliationRun.restore_id == restore_id,
        ReconciliationRun.status == RunStatus.COMPLETED,
    )
    return accounts_in_use().where(~done.exists())


async def _reconcile(unit: UnitOfWork, restore: Restore, account: ConnectorAccount) -> None:
    # If the provider cannot list records, an operator must check the account and release restore mode.
    if not can_list(account) or await set_aside.is_pass_waiting(unit, runs.COMPARING, account.id):
        return
    running = await runs.running_run(unit, account)
    if running and running.restore_id == restore.id:
        return
    if running:
        running = await unit.get(ReconciliationRun, running.id, lock=True)
        if running.status is RunStatus.RUNNING:
            await runs.finish(unit, running, "superseded")
            await unit.session.flush()
    runs.start_run(unit, account, restore_id=restore.id)


async def _release(unit: UnitOfWork, restore: Restore) -> None:
    await unit.lift_statement_timeout()
    in_doubt = select(Transaction.id).where(_IS_IN_DOUBT, Transaction.created_at < restore.created_at)
    ids = list(await unit.session.scalars(in_doubt.order_by(Transaction.payment_id)))
    await set_aside.handle_each(
        unit, _MARK_UNKNOWN_JOB, Transaction, ids, partial(lock_and_mark_unknown, unit)
    )
    # Set-aside transactions must not be sent either. This update loads no row, so no row can fail it.
    held = update(Transaction).where(_IS_IN_DOUBT, set_aside.is_listed(_MARK_UNKNOWN_JOB, Transaction))
    held = held.values(
        stage=Stage.UNKNOWN, last_fault=Fault.FORGOTTEN, deadline_at=after(unit.settings.processing_deadline)
    )
    await unit.session.execute(held.execution_options(synchronize_session=False))
    await adopt_invoice_payments(unit)
    restore.due_at, restore.released_at, restore.released_by = None, now(), unit.actor.name
    unit.audit("restore.released", None, restore.id)
    log.warning("restore mode is over", restore_id=restore.id)


async def retry_set_aside(unit: UnitOfWork) -> None:
    """Retry the transactions, checkouts and invoices that failed when restore mode ended."""
    await set_aside.sweep(
        unit,
        _MARK_UNKNOWN_JOB,
        select(Transaction).where(_IS_IN_DOUBT),
        partial(lock_and_mark_unknown, unit),
        limit=None,
        within=[set_aside.is_listed(_MARK_UNKNOWN_JOB, Transaction)],
        lock=False,
    )
    await retry_adoptions(unit)
    await retry_invoice_adoptions(unit)
