"""Finds overdue rows, so that their workflows can be started or woken."""

from collections.abc import Callable
from datetime import datetime, timedelta
from functools import partial
from typing import Any, TypeVar

from sqlalchemy import (
    ARRAY,
    BindParameter,
    ColumnElement,
    ScalarSelect,
    Select,
    Text,
    bindparam,
    func,
    select,
)

from paykeel.billing.tables import Subscription, TestClock, clock_work, subscription_work
from paykeel.customers.tables import PaymentMethod, method_work
from paykeel.db import set_aside
from paykeel.db.rows import DueEntity
from paykeel.db.tables import SetAsideRow
from paykeel.db.unit_of_work import UnitOfWork
from paykeel.disputes.tables import Dispute
from paykeel.domain.payments import TransactionType
from paykeel.domain.progress import WorkflowInput
from paykeel.events.tables import OutboxEntry, outbox_work
from paykeel.operations.restore import mode
from paykeel.payments.tables import Payment, Transaction, dispute_work, payment_work, refund_work
from paykeel.provider_events.tables import InboundEvent, inbound_work
from paykeel.reconciliation.tables import ReconciliationRun, reconciliation_work
from paykeel.retention.tables import Erasure, erasure_work
from paykeel.review.tables import ReviewCase, case_work
from paykeel.runtime.clock import after, now

BATCH = 50
_LONGEST_PAUSE = timedelta(seconds=30)

DueT = TypeVar("DueT", bound=DueEntity)

_WORK_OF: dict[type[DueEntity], Callable[[Any], WorkflowInput]] = {
    Payment: payment_work,
    Erasure: erasure_work,
    InboundEvent: inbound_work,
    OutboxEntry: outbox_work,
    PaymentMethod: method_work,
    Subscription: subscription_work,
    TestClock: clock_work,
    ReviewCase: case_work,
    ReconciliationRun: reconciliation_work,
}
_KINDS: tuple[type[DueEntity], ...] = (Transaction, Dispute, *_WORK_OF)


def _job(entity: type[DueEntity]) -> str:
    return f"relay/{entity.__tablename__}"


def _overdue(entity: type[DueT], late: Any) -> Select[DueT]:
    query = select(entity).where(entity.due_at <= late).order_by(entity.due_at)
    return query.where(Transaction.type == TransactionType.REFUND) if entity is Transaction else query


def _is_past_backoff(entity: type[DueEntity], moment: datetime | BindParameter[Any]) -> ColumnElement[bool]:
    """Back off restarts of a row that stays overdue, so that they do not add to a backlog."""
    pause = func.least(entity.revived_at - entity.due_at, _LONGEST_PAUSE)
    return entity.revived_at.is_(None) | (entity.revived_at + pause <= moment)


def _oldest_due_time(entity: type[DueEntity]) -> ScalarSelect[Any]:
    ready = _overdue(entity, bindparam("late")).where(
        _is_past_backoff(entity, bindparam("now")), ~set_aside.is_backing_off(_job(entity), entity)
    )
    return ready.with_only_columns(entity.due_at).limit(1).scalar_subquery()


# Most of the time nothing is overdue, and then this is the only query.
_SURVEY = select(
    func.is_restoring(),
    select(func.array_agg(SetAsideRow.job.distinct(), type_=ARRAY(Text)))
    .where(SetAsideRow.retry_at <= bindparam("now"))
    .scalar_subquery(),
    *map(_oldest_due_time, _KINDS),
)


async def take_overdue(unit: UnitOfWork) -> list[WorkflowInput]:
    """Return a batch of each kind. Locked rows are skipped, so several relays can share the work."""
    moment, late = now(), after(-unit.settings.relay_grace)
    survey = await unit.session.execute(_SURVEY, {"now": moment, "late": late})
    is_restoring, jobs_to_retry, *oldest = survey.one()
    overdue: list[WorkflowInput] = []
    for entity, due_at in zip(_KINDS, oldest, strict=True):
        if due_at or _job(entity) in (jobs_to_retry or ()):
            batch = await set_aside.sweep(
                unit,
                _job(entity),
                _overdue(entity, late),
                partial(_restart, unit),
                limit=BATCH,
                within=[_is_past_backoff(entity, moment)],
            )
            overdue += batch.results
    return overdue + (await mode.take_overdue(unit) if is_restoring else [])


async def _restart(unit: UnitOfWork, row: DueEntity) -> WorkflowInput:
    row.revived_at = now()
    if not isinstance(row, Transaction | Dispute):
        return _WORK_OF[type(row)](row)
    payment = await unit.get(Payment, row.payment_id)
    return refund_work(payment, row) if isinstance(row, Transaction) else dispute_work(payment, row)
