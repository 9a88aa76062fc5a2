"""What is waiting, or wrong, by the database. It is read for each scrape, and no crash can lose it."""

from dataclasses import dataclass
from datetime import datetime

from sqlalchemy import func, select

from paykeel.domain.disputes import DisputeStatus
from paykeel.domain.events import InboundStatus, OutboxStatus
from paykeel.domain.reconciliation import RunStatus
from paykeel.domain.review import CaseKind, CaseStatus
from paykeel.runtime.clock import now
from paykeel.store.database import Unit
from paykeel.store.tables.disputes import Dispute
from paykeel.store.tables.events import InboundEvent, OutboxEntry
from paykeel.store.tables.merchants import ConnectorAccount
from paykeel.store.tables.payments import ReviewCase
from paykeel.store.tables.reconciliation import ReconciliationRun


@dataclass(frozen=True)
class Backlog:
    # Seconds since the oldest webhook came that has had no try. A paused account's do not count.
    webhook_lag: float
    # By target: seconds since the oldest entry was made that has had no try.
    outbox_ages: dict[str, float]
    dead_letters: dict[str, int]
    open_cases: dict[CaseKind, int]
    disputes_to_answer: int


async def read_backlog(unit: Unit) -> Backlog:
    session = unit.session
    untried = select(func.min(InboundEvent.due_at)).where(
        InboundEvent.due_at <= now(), InboundEvent.status == InboundStatus.RECEIVED
    )
    queued = select(OutboxEntry.target, func.min(OutboxEntry.created_at)).group_by(OutboxEntry.target)
    queued = queued.where(OutboxEntry.due_at.is_not(None), OutboxEntry.tries == 0)
    dead = select(OutboxEntry.target, func.count()).filter_by(status=OutboxStatus.DEAD_LETTER)
    cases = select(ReviewCase.kind, func.count()).filter_by(status=CaseStatus.OPEN).group_by(ReviewCase.kind)
    unanswered = select(func.count()).where(Dispute.closed_at.is_(None), Dispute.status == DisputeStatus.NEW)
    return Backlog(
        webhook_lag=_age(await session.scalar(untried)),
        outbox_ages=dict.fromkeys(unit.targets, 0.0)
        | {target: _age(since) for target, since in await session.execute(queued)},
        dead_letters=dict.fromkeys(unit.targets, 0)
        | dict((await session.execute(dead.group_by(OutboxEntry.target))).all()),
        open_cases=dict.fromkeys(CaseKind, 0) | dict((await session.execute(cases)).all()),
        disputes_to_answer=await session.scalar(unanswered) or 0,
    )


async def latest_runs(unit: Unit) -> list[ReconciliationRun]:
    """Each account's last reconciliation that has ended."""
    ended = select(ReconciliationRun.id).where(
        ReconciliationRun.connector_account_id == ConnectorAccount.id,
        ReconciliationRun.status != RunStatus.RUNNING,
    )
    last = ended.order_by(ReconciliationRun.id.desc()).limit(1).correlate(ConnectorAccount).scalar_subquery()
    ids = await unit.session.scalars(select(last).select_from(ConnectorAccount))
    return await unit.all(select(ReconciliationRun).where(ReconciliationRun.id.in_(list(filter(None, ids)))))


def _age(since: datetime | None) -> float:
    return max(0, (now() - since).total_seconds()) if since else 0
