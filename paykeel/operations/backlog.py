"""Measures waiting and failing work from the database on each scrape, so the figures survive a crash."""

from dataclasses import dataclass
from datetime import datetime

from sqlalchemy import Select, Text, func, select, type_coerce

from paykeel.billing.tables import Subscription
from paykeel.db.pages import read_rows
from paykeel.db.set_aside import ACTIVITY
from paykeel.db.tables import SetAsideRow
from paykeel.db.unit_of_work import UnitOfWork
from paykeel.disputes.tables import Dispute
from paykeel.domain.disputes import DisputeStatus
from paykeel.domain.events import InboundStatus, OutboxStatus
from paykeel.domain.payments import TransactionType
from paykeel.domain.reconciliation import RunStatus
from paykeel.domain.review import CaseKind, CaseStatus
from paykeel.events.outbox.handler import handlers_by_name
from paykeel.events.tables import OutboxEntry
from paykeel.merchants.tables import ConnectorAccount
from paykeel.payments.tables import Payment, Transaction
from paykeel.provider_events.tables import InboundEvent
from paykeel.reconciliation.tables import ReconciliationRun
from paykeel.review.tables import ReviewCase
from paykeel.runtime.clock import now


@dataclass(frozen=True)
class Backlog:
    # Age in seconds of the oldest inbound webhook not yet attempted, excluding paused accounts.
    webhook_lag: float
    # Age in seconds of the oldest outbox entry not yet attempted, by handler.
    outbox_ages: dict[str, float]
    dead_letters: dict[str, int]
    open_cases: dict[str, int]
    # Seconds since the oldest open case was opened.
    case_age: float
    disputes_to_answer: int
    # Seconds that the most overdue payment, refund and renewal are late.
    overdue: dict[str, float]
    # The number of failing rows, by job and by activity.
    set_aside: dict[str, int]
    failing_activities: dict[str, int]


async def read_backlog(unit: UnitOfWork) -> Backlog:
    session = unit.session
    untried = select(func.min(InboundEvent.due_at)).where(
        InboundEvent.due_at <= now(), InboundEvent.status == InboundStatus.RECEIVED
    )
    queued = select(OutboxEntry.target, func.min(OutboxEntry.created_at)).group_by(OutboxEntry.target)
    queued = queued.where(OutboxEntry.due_at.is_not(None), OutboxEntry.tries == 0)
    dead = select(OutboxEntry.target, func.count()).filter_by(status=OutboxStatus.DEAD_LETTER)
    is_open = ReviewCase.status == CaseStatus.OPEN
    # As text, so that a kind which this version does not know is counted too.
    cases = select(type_coerce(ReviewCase.kind, Text), func.count()).where(is_open)
    oldest_case = select(func.min(ReviewCase.created_at)).where(is_open)
    by_job = listed_failures().with_only_columns(SetAsideRow.job, func.count()).group_by(SetAsideRow.job)
    failures = dict((await session.execute(by_job)).all())
    unanswered = select(func.count()).where(Dispute.closed_at.is_(None), Dispute.status == DisputeStatus.NEW)
    return Backlog(
        webhook_lag=_age(await session.scalar(untried)),
        outbox_ages=dict.fromkeys(handlers_by_name(unit), 0.0)
        | {target: _age(since) for target, since in await session.execute(queued)},
        dead_letters=dict.fromkeys(handlers_by_name(unit), 0)
        | dict((await session.execute(dead.group_by(OutboxEntry.target))).all()),
        open_cases={kind.value: 0 for kind in CaseKind}
        | dict((await session.execute(cases.group_by(ReviewCase.kind))).all()),
        case_age=_age(await session.scalar(oldest_case)),
        disputes_to_answer=await session.scalar(unanswered) or 0,
        overdue=await _read_overdue(unit),
        set_aside={job: count for job, count in failures.items() if not job.startswith(ACTIVITY)},
        failing_activities={
            job.removeprefix(ACTIVITY): count for job, count in failures.items() if job.startswith(ACTIVITY)
        },
    )


def listed_failures() -> Select[SetAsideRow]:
    return select(SetAsideRow).where(SetAsideRow.expires_at.is_(None) | (SetAsideRow.expires_at > now()))


async def _read_overdue(unit: UnitOfWork) -> dict[str, float]:
    """Report nothing as overdue in restore mode, which holds work back on purpose."""
    earliest = {
        "payment": select(func.min(Payment.due_at)),
        "refund": select(func.min(Transaction.due_at)).where(Transaction.type == TransactionType.REFUND),
        "renewal": select(func.min(Subscription.wake_at)).where(Subscription.test_clock_id.is_(None)),
    }
    query = select(func.is_restoring(), *(each.scalar_subquery() for each in earliest.values()))
    is_restoring, *times = (await unit.session.execute(query)).one()
    return {kind: 0 if is_restoring else _age(time) for kind, time in zip(earliest, times, strict=True)}


async def latest_runs(unit: UnitOfWork) -> list[ReconciliationRun]:
    """Return each account's latest finished reconciliation run."""
    ended = select(ReconciliationRun.id).where(
        ReconciliationRun.connector_account_id == ConnectorAccount.id,
        ReconciliationRun.status != RunStatus.RUNNING,
    )
    last = ended.order_by(ReconciliationRun.id.desc()).limit(1).correlate(ConnectorAccount).scalar_subquery()
    ids = await unit.session.scalars(select(last).select_from(ConnectorAccount))
    runs = select(ReconciliationRun).where(ReconciliationRun.id.in_(list(filter(None, ids))))
    return (await read_rows(unit, runs)).rows


def _age(since: datetime | None) -> float:
    return max(0, (now() - since).total_seconds()) if since else 0
