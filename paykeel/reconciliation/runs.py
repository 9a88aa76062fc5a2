from dataclasses import dataclass
from datetime import datetime, timedelta

import structlog
from sqlalchemy import delete, func, select

from paykeel.connectors.gateway import Provider
from paykeel.db import set_aside
from paykeel.db.restore_mode import in_restore_mode
from paykeel.db.unit_of_work import UnitOfWork
from paykeel.domain.backoff import nth_wait
from paykeel.domain.errors import Conflict, InvalidInput
from paykeel.domain.events import EventType
from paykeel.domain.outcomes import Subject
from paykeel.domain.progress import ReconciliationProgress
from paykeel.domain.reconciliation import DifferenceKind, RunStatus, Section, is_alarming
from paykeel.events.publish import PendingEvent, publish
from paykeel.merchants.accounts import accounts_in_use, can_list, provider_of
from paykeel.merchants.tables import ConnectorAccount, connector_of
from paykeel.reconciliation import views
from paykeel.reconciliation.tables import Difference, Match, ReconciliationRun, reconciliation_work
from paykeel.runtime.clock import after, now, seconds_until
from paykeel.runtime.settings import ACTIVITY_TIMEOUT

log = structlog.get_logger()

SUBJECTS = {
    Section.PAYMENTS: Subject.PAYMENT,
    Section.REFUNDS: Subject.REFUND,
    Section.DISPUTES: Subject.DISPUTE,
}

# The `set_aside` job name for comparing records.
COMPARING = "reconciliation"

# List from a little earlier, to allow for clock skew at the provider.
_CLOCK_MARGIN = timedelta(minutes=5)
_ACCOUNTS_PER_BATCH = 50


@dataclass(frozen=True)
class NextPage:
    run: ReconciliationRun
    provider: Provider
    # None in the section that checks our own records.
    subject: Subject | None
    since: datetime


async def start_on_demand(unit: UnitOfWork, account_id: str, since: datetime | None) -> ReconciliationRun:
    field = "connector_account_id"
    account = await unit.get(ConnectorAccount, account_id, lock=True, field=field)
    if not can_reconcile(account):
        message = f"{account.connector} can neither list its records nor be asked."
        raise InvalidInput("not_supported", message, field=field)
    if since and not (since.year >= 2000 and since <= now()):
        raise InvalidInput("invalid_field", "This must be a past time, from 2000 on.", field="since")
    if await in_restore_mode(unit):
        raise Conflict("restoring", "A restore is reconciling every account. Wait for it to end.")
    if running := await running_run(unit, account):
        message = f"This account is being reconciled by {running.id}. Wait for it to end."
        raise Conflict("reconciliation_running", message, field=field)
    return start_run(unit, account, since=since)


async def start_batch(unit: UnitOfWork, after_id: str | None) -> str | None:
    """Start daily runs for the next batch of accounts. Return the last account's id if more may follow."""
    if await in_restore_mode(unit):
        return None

    async def start(account: ConnectorAccount) -> None:
        account = await unit.get(ConnectorAccount, account.id, lock=True)
        if can_reconcile(account) and not await running_run(unit, account):
            start_run(unit, account)

    batch = await set_aside.sweep(
        unit,
        "daily_reconciliation",
        accounts_in_use(),
        start,
        limit=_ACCOUNTS_PER_BATCH,
        within=[ConnectorAccount.id > after_id] if after_id else [],
        lock=False,
    )
    return batch.ids[-1] if len(batch.ids) == _ACCOUNTS_PER_BATCH else None


def can_reconcile(account: ConnectorAccount) -> bool:
    return can_list(account) or connector_of(account).capabilities.recovery.look_up


async def running_run(unit: UnitOfWork, account: ConnectorAccount) -> ReconciliationRun | None:
    running = select(ReconciliationRun).filter_by(connector_account_id=account.id, status=RunStatus.RUNNING)
    return await unit.session.scalar(running)


def start_run(
    unit: UnitOfWork, account: ConnectorAccount, since: datetime | None = None, restore_id: str | None = None
) -> ReconciliationRun:
    """Start a run, from no earlier than the account's creation. The caller holds the account's lock."""
    watermark, settings = account.reconciled_until or account.created_at, unit.settings
    payments_since, refunds_since = (
        max(account.created_at, watermark - timedelta(seconds=window))
        for window in (settings.reconciliation_payment_window, settings.reconciliation_refund_window)
    )
    run = ReconciliationRun(
        merchant_id=account.merchant_id,
        connector_account_id=account.id,
        restore_id=restore_id,
        status=RunStatus.RUNNING,
        payments_since=since or payments_since,
        refunds_since=since or refunds_since,
        moves_watermark=since is None or since <= min(payments_since, refunds_since),
        section=_section_after(None, provider_of(unit, account)),
        due_at=now(),
    )
    unit.start_after_commit(reconciliation_work(run))
    return unit.add(run)


async def next_page(unit: UnitOfWork, run_id: str) -> NextPage | ReconciliationProgress:
    run = await unit.get(ReconciliationRun, run_id)
    if run.section is None or (run.failures and run.due_at and run.due_at > now()):
        return _progress_of(run)
    account = await unit.get(ConnectorAccount, run.connector_account_id)
    since = run.payments_since if run.section is Section.PAYMENTS else run.refunds_since
    return NextPage(run, provider_of(unit, account), SUBJECTS.get(run.section), since - _CLOCK_MARGIN)


async def finish_page(
    unit: UnitOfWork, page: NextPage, records: int, cursor: str | None
) -> ReconciliationProgress:
    run = await unit.get(ReconciliationRun, page.run.id, lock=True)
    # Skip this if an overlapping attempt has already recorded the page.
    if run.section is not None and run.pages == page.run.pages:
        run.pages, run.records, run.cursor = run.pages + 1, run.records + records, cursor
        run.failures, run.error, run.due_at = 0, None, after(ACTIVITY_TIMEOUT)
        run.section = run.section if cursor else _section_after(run.section, page.provider)
        if run.section is None:
            # A run that left records out has failed, so the watermark stays and the next run covers them.
            has_gaps = await set_aside.end_pass(unit, COMPARING, run.connector_account_id, run.created_at)
            await finish(unit, run, "records_set_aside" if has_gaps else None)
    return _progress_of(run)


async def record_failure(unit: UnitOfWork, run_id: str, error: str) -> ReconciliationProgress:
    run = await unit.get(ReconciliationRun, run_id, lock=True)
    if run.section is not None:
        wait = nth_wait(unit.settings.reconciliation_retry_schedule, run.failures)
        run.failures, run.error, run.due_at = run.failures + 1, error, after(wait or 0)
        if wait is None:
            await finish(unit, run, error)
    return _progress_of(run)


async def finish(unit: UnitOfWork, run: ReconciliationRun, error: str | None) -> None:
    """Total the differences, end the run and alert if needed. The caller holds the run's lock."""
    await unit.lift_statement_timeout()
    is_missing = Difference.kind.in_([DifferenceKind.MISSING_HERE, DifferenceKind.MISSING_THERE])
    counts = select(
        func.count(),
        func.count().filter(Difference.case_id.is_(None)),
        func.count().filter(is_missing),
        func.count().filter(Difference.kind == DifferenceKind.MISSING_THERE),
    )
    found = await unit.session.execute(counts.where(Difference.run_id == run.id))
    run.differences, run.applied, run.missing, unlisted = found.one()
    await unit.session.execute(delete(Match).filter_by(run_id=run.id))

    run.status = RunStatus.FAILED if error else RunStatus.COMPLETED
    run.error, run.section, run.cursor, run.due_at, run.finished_at = error, None, None, None, now()
    run.alert = is_alarming(compared=run.records + unlisted, differences=run.differences, missing=run.missing)
    if error:
        log.error("reconciliation failed", run_id=run.id, cause=error)
    elif run.moves_watermark:
        account = await unit.get(ConnectorAccount, run.connector_account_id)
        account.reconciled_until = run.created_at
    if run.alert:
        log.error("reconciliation alert", run_id=run.id, differences=run.differences, missing=run.missing)
        view = views.ReconciliationRun.model_validate(run)
        await publish(unit, run.merchant_id, [PendingEvent(EventType.RECONCILIATION_ALERT, run.id, 1, view)])


def _section_after(section: Section | None, provider: Provider) -> Section | None:
    # Payments that cannot be listed are looked up.
    lists = provider.connector.capabilities.lists | {Subject.PAYMENT}
    sections = list(Section)[list(Section).index(section) + 1 if section else 0 :]
    return next((each for each in sections if each is Section.OURS or SUBJECTS[each] in lists), None)


def _progress_of(run: ReconciliationRun) -> ReconciliationProgress:
    wait = seconds_until(run.due_at) if run.failures and run.due_at else 0
    return ReconciliationProgress(run.status, run.section, run.pages, run.records, wait, run.error)
