"""Finding work that is overdue, whatever became of its workflow."""

from collections.abc import Callable, Sequence
from datetime import timedelta
from typing import Any, TypeVar

from sqlalchemy import Select, bindparam, func, select

from paykeel.domain.payments import TransactionType
from paykeel.domain.progress import Work
from paykeel.runtime.clock import after, now
from paykeel.store import restoring
from paykeel.store.database import Unit
from paykeel.store.tables.base import DueEntity
from paykeel.store.tables.billing import Subscription, TestClock
from paykeel.store.tables.disputes import Dispute
from paykeel.store.tables.erasures import Erasure
from paykeel.store.tables.events import InboundEvent, OutboxEntry
from paykeel.store.tables.payments import Payment, ReviewCase, Transaction
from paykeel.store.tables.reconciliation import ReconciliationRun
from paykeel.store.tables.vault import PaymentMethod
from paykeel.store.work import (
    case_work,
    clock_work,
    dispute_work,
    erasure_work,
    inbound_work,
    method_work,
    outbox_work,
    payment_work,
    reconciliation_work,
    refund_work,
    subscription_work,
)

BATCH = 50
_LONGEST_PAUSE = timedelta(seconds=30)

DueT = TypeVar("DueT", bound=DueEntity)

_WORK_OF: dict[type[DueEntity], Callable[[Any], Work]] = {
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


def _overdue(entity: type[DueT]) -> Select[DueT]:
    # A row that stays late is nudged ever less often, so that nudges do not add to a backlog.
    pause = func.least(entity.revived_at - entity.due_at, _LONGEST_PAUSE)
    is_rested = entity.revived_at.is_(None) | (entity.revived_at + pause <= bindparam("now"))
    query = select(entity).where(entity.due_at <= bindparam("late"), is_rested).order_by(entity.due_at)
    return query.where(Transaction.type == TransactionType.REFUND) if entity is Transaction else query


# Most of the time nothing is overdue, and then this is the only query.
_SURVEY = select(
    func.is_restoring(),
    *(_overdue(entity).with_only_columns(entity.due_at).limit(1).scalar_subquery() for entity in _KINDS),
)


async def take_overdue(unit: Unit) -> list[Work]:
    """A batch of each kind. Locked rows are passed over, so several relays can share the work."""
    moments = {"now": now(), "late": after(-unit.settings.relay_grace)}
    is_restoring, *oldest = (await unit.session.execute(_SURVEY, moments)).one()
    late_kinds = {entity for entity, due_at in zip(_KINDS, oldest, strict=True) if due_at}

    async def take(entity: type[DueT]) -> list[DueT]:
        if entity not in late_kinds:
            return []
        query = _overdue(entity).limit(BATCH).with_for_update(key_share=True, skip_locked=True)
        rows = list(await unit.session.scalars(query, moments))
        for row in rows:
            row.revived_at = now()
        return rows

    refunds, disputes = await take(Transaction), await take(Dispute)
    payments = await _payments_by_id(
        unit, [each.payment_id for each in refunds] + [each.payment_id for each in disputes]
    )
    overdue = [refund_work(payments[refund.payment_id], refund) for refund in refunds]
    overdue += [dispute_work(payments[dispute.payment_id], dispute) for dispute in disputes]
    for entity, work_of in _WORK_OF.items():
        overdue += map(work_of, await take(entity))
    return overdue + (await restoring.take_overdue(unit) if is_restoring else [])


async def _payments_by_id(unit: Unit, ids: Sequence[str]) -> dict[str, Payment]:
    payments = await unit.all(select(Payment).where(Payment.id.in_(ids))) if ids else []
    return {payment.id: payment for payment in payments}
