"""Finding work that is overdue, whatever became of its workflow."""

from collections.abc import Sequence
from datetime import timedelta
from typing import TypeVar

from sqlalchemy import ColumnElement, func, select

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


async def take_overdue(unit: Unit) -> list[Work]:
    """A batch of each kind. Locked rows are passed over, so several relays can share the work."""
    refunds = await _take(unit, Transaction, Transaction.type == TransactionType.REFUND)
    disputes = await _take(unit, Dispute)
    payments = await _payments_by_id(
        unit, [each.payment_id for each in refunds] + [each.payment_id for each in disputes]
    )
    return [
        *(payment_work(payment) for payment in await _take(unit, Payment)),
        *(refund_work(payments[refund.payment_id], refund) for refund in refunds),
        *(dispute_work(payments[dispute.payment_id], dispute) for dispute in disputes),
        *(erasure_work(erasure) for erasure in await _take(unit, Erasure)),
        *(inbound_work(event) for event in await _take(unit, InboundEvent)),
        *(outbox_work(entry) for entry in await _take(unit, OutboxEntry)),
        *(method_work(method) for method in await _take(unit, PaymentMethod)),
        *(subscription_work(each) for each in await _take(unit, Subscription)),
        *(clock_work(clock) for clock in await _take(unit, TestClock)),
        *(case_work(case) for case in await _take(unit, ReviewCase)),
        *(reconciliation_work(run) for run in await _take(unit, ReconciliationRun)),
        *await restoring.take_overdue(unit),
    ]


async def _take(unit: Unit, entity: type[DueT], *conditions: ColumnElement[bool]) -> list[DueT]:
    late = after(-unit.settings.relay_grace)
    # A row that stays late is nudged ever less often, so that nudges do not add to a backlog.
    pause = func.least(entity.revived_at - entity.due_at, _LONGEST_PAUSE)
    is_rested = entity.revived_at.is_(None) | (entity.revived_at + pause <= now())
    query = select(entity).where(entity.due_at <= late, is_rested, *conditions)
    rows = await unit.all(
        query.order_by(entity.due_at).limit(BATCH).with_for_update(key_share=True, skip_locked=True)
    )
    for row in rows:
        row.revived_at = now()
    return rows


async def _payments_by_id(unit: Unit, ids: Sequence[str]) -> dict[str, Payment]:
    payments = await unit.all(select(Payment).where(Payment.id.in_(ids))) if ids else []
    return {payment.id: payment for payment in payments}
