"""An erasure visits its customer's records one by one, and repeats the pass until none is still open."""

from collections.abc import Collection
from dataclasses import asdict, dataclass

from sqlalchemy import select

from paykeel.billing.tables import Invoice, Subscription
from paykeel.checkouts.abandon import ProviderChecks
from paykeel.checkouts.pay import cancel_checkout
from paykeel.checkouts.tables import Checkout
from paykeel.customers import customers
from paykeel.customers.tables import Customer, PaymentMethod
from paykeel.db.journal.record import journal
from paykeel.db.unit_of_work import UnitOfWork
from paykeel.domain.backoff import nth_or_last_wait
from paykeel.domain.checkouts import CheckoutState
from paykeel.domain.customers import MethodStatus
from paykeel.domain.events import EventType
from paykeel.domain.ids import IdKind, kind_of
from paykeel.domain.journal import Instruction
from paykeel.domain.payments import PaymentStatus
from paykeel.domain.progress import AttemptResult
from paykeel.events.publish import emit
from paykeel.payments.cancel import cancel_payment
from paykeel.payments.tables import Payment
from paykeel.retention import views
from paykeel.retention.erasure import providers
from paykeel.retention.erasure.documents import retained_documents
from paykeel.retention.tables import Erasure, erasure_work
from paykeel.runtime.clock import after, now, seconds_until

_OWNERS = (
    PaymentMethod.customer_id,
    Payment.customer_id,
    Checkout.customer_id,
    Subscription.customer_id,
    Invoice.customer_id,
    Customer.id,
)
_MOST_LISTED = 20


@dataclass(frozen=True)
class ErasureScope:
    """What an erasure removes outside Paykeel's own records."""

    at_providers: bool
    delete_nextcloud_files: bool


async def request_erasure(
    unit: UnitOfWork, customer_id: str, scope: ErasureScope, checks: ProviderChecks
) -> Erasure:
    """Delete the customer, cancel unpaid work and start the erasure. A repeat visits every record again."""
    customer = await unit.get(Customer, customer_id)
    await customers.require_unsubscribed(unit, customer_id=customer.id)
    await _cancel_unpaid(unit, customer, checks)
    customer = await unit.get(Customer, customer_id, lock=True)
    if customer.deleted_at is None:
        await customers.delete_customer(unit, customer.id)
    return await begin_erasure(unit, customer, scope)


async def begin_erasure(
    unit: UnitOfWork, customer: Customer, scope: ErasureScope, also: Collection[str] = ()
) -> Erasure:
    """Start erasing a deleted, locked customer. `also` lists further customer ids of the same person."""
    merchant_id = customer.merchant_id
    erasure = await erasure_of(unit, customer.id, lock=True) or unit.add(
        Erasure(merchant_id=merchant_id, customer_id=customer.id, customer_ids=[], namesakes=[])
    )
    erasure.customer_ids = sorted({*erasure.customer_ids, *also, *await customers.records_of(unit, customer)})
    if not customer.erased_at:
        erasure.namesakes = await customers.namesakes_of(unit, customer)
    erasure.cursor, erasure.passes, erasure.completed_at, erasure.due_at = None, 0, None, now()
    erasure.at_providers, erasure.delete_nextcloud_files = scope.at_providers, scope.delete_nextcloud_files
    erasure.retained = await retained_documents(unit, erasure.customer_ids)
    providers.reset_to_pending(unit, erasure)
    journal(unit, Instruction.CUSTOMER_ERASE, customer, customer_ids=erasure.customer_ids, **asdict(scope))
    unit.audit("customer.erasure_requested", merchant_id, customer.id, erasure_id=erasure.id)
    unit.start_after_commit(erasure_work(erasure))
    return erasure


async def erasure_of(unit: UnitOfWork, customer_id: str, *, lock: bool = False) -> Erasure | None:
    own = select(Erasure).filter_by(customer_id=customer_id)
    return await unit.session.scalar(own.with_for_update(key_share=True) if lock else own)


async def next_step(unit: UnitOfWork, erasure_id: str) -> str | providers.ProviderCall | AttemptResult:
    """Return the id of the next record to erase or, once none is open, the next provider call."""
    erasure = await unit.get(Erasure, erasure_id, lock=True)
    if erasure.due_at is None or erasure.due_at > now():
        return _result_of(erasure)
    cursor = erasure.cursor
    if cursor is None:
        erasure.waiting_for = []
    kinds = [owner.class_.id_kind for owner in _OWNERS]
    for owner in _OWNERS[kinds.index(kind_of(cursor)) if cursor else 0 :]:
        record_id = owner.class_.id
        own = select(record_id).where(
            owner.in_(erasure.customer_ids), *([record_id > cursor] if cursor else [])
        )
        if found := await unit.session.scalar(own.order_by(record_id).limit(1)):
            return str(found)
        cursor = None
    if not erasure.waiting_for and (call := await providers.next_call(unit, erasure)):
        return call
    await _end_pass(unit, erasure)
    return _result_of(erasure)


async def note_record(unit: UnitOfWork, erasure_id: str, record_id: str, *, is_open: bool) -> None:
    erasure = await unit.get(Erasure, erasure_id, lock=True)
    if erasure.due_at:
        erasure.cursor, erasure.due_at = record_id, now()
        if is_open and record_id not in erasure.waiting_for:
            erasure.waiting_for = [*erasure.waiting_for, record_id][-_MOST_LISTED:]


async def _cancel_unpaid(unit: UnitOfWork, customer: Customer, checks: ProviderChecks) -> None:
    own = {"customer_id": customer.id}
    for checkout in await unit.all(select(Checkout).filter_by(**own, status=CheckoutState.OPEN)):
        await cancel_checkout(unit, checkout.id, checks)
    for payment in await unit.all(select(Payment).filter_by(**own, status=PaymentStatus.CREATED)):
        await cancel_payment(unit, payment.id)
    await unit.session.flush()


async def _end_pass(unit: UnitOfWork, erasure: Erasure) -> None:
    erasure.cursor = None
    if not erasure.waiting_for:
        retained = await retained_documents(unit, erasure.customer_ids)
        erasure.waiting_for, erasure.due_at = providers.waiting(erasure)
        if erasure.due_at is None:
            erasure.completed_at = now()
            erasure.retained = retained
            providers.drop_erased_ids(unit, erasure)
            await emit(unit, erasure, EventType.ERASURE_COMPLETED, views.Erasure)
        return
    # A token detached during this pass could not wake the erasure, so check for one before waiting.
    waited_on = [each for each in erasure.waiting_for if IdKind.PAYMENT_METHOD.matches(each)]
    detached = select(PaymentMethod).filter_by(status=MethodStatus.DETACHED)
    has_detached = await unit.all(detached.where(PaymentMethod.id.in_(waited_on)))
    wait = 0 if has_detached else nth_or_last_wait(unit.settings.slow_look_up_schedule, erasure.passes)
    erasure.passes, erasure.due_at = erasure.passes + 1, after(wait)


def _result_of(erasure: Erasure) -> AttemptResult:
    due_in = seconds_until(erasure.due_at) if erasure.due_at else None
    return AttemptResult(erasure.status, erasure.passes, due_in, next(iter(erasure.waiting_for), None))
