"""Has the provider remove the token of a deleted method, and then drops Paykeel's copy."""

from collections.abc import Mapping
from dataclasses import dataclass

from sqlalchemy import Exists, select

from paykeel.connectors.gateway import Provider
from paykeel.customers.payment_methods import lock_method, method_with_token, token_hash
from paykeel.customers.tables import PaymentMethod, method_work
from paykeel.db.unit_of_work import UnitOfWork
from paykeel.domain.backoff import nth_wait
from paykeel.domain.customers import MethodStatus
from paykeel.domain.progress import AttemptResult
from paykeel.domain.review import CaseKind, CaseStatus
from paykeel.merchants.accounts import provider_of
from paykeel.merchants.tables import ConnectorAccount
from paykeel.payments.tables import Payment
from paykeel.retention.tables import Erasure, erasure_work
from paykeel.review.tables import ReviewCase
from paykeel.runtime.clock import after, now, seconds_until

DETACHABLE = (MethodStatus.VERIFYING, MethodStatus.READY, MethodStatus.FAILED)


@dataclass(frozen=True, repr=False)
class Detachment:
    provider: Provider
    token: str
    notes: Mapping[str, str]


def has_open_payment() -> Exists:
    using = select(Payment).where(Payment.payment_method_id == PaymentMethod.id)
    return using.where(Payment.finalized_at.is_(None)).exists()


async def begin_detachment(unit: UnitOfWork, method: PaymentMethod) -> None:
    """Starts detaching a locked method. One that is still being saved or charged is left for later."""
    is_in_use = await unit.session.scalar(
        select(has_open_payment()).select_from(PaymentMethod).filter_by(id=method.id)
    )
    if method.status not in DETACHABLE or method.deleted_at is None or is_in_use:
        return
    if method.status is MethodStatus.FAILED:
        # Its token was never saved, or is another method's.
        _forget(unit, method)
        return
    method.status, method.tries, method.due_at = MethodStatus.DETACHING, 0, now()
    unit.start_after_commit(method_work(method))


async def next_detach_call(unit: UnitOfWork, method_id: str) -> Detachment | AttemptResult:
    method = await lock_method(unit, method_id)
    if method.status is not MethodStatus.DETACHING or (method.due_at or now()) > now():
        return _result_of(method)
    token = unit.keys.decrypt(method.sealed_token)
    if await method_with_token(unit, method.connector_account_id, token):
        # The same token has been saved again since, so the provider must keep it.
        return await record_detachment(unit, method_id, None)
    account = await unit.get(ConnectorAccount, method.connector_account_id)
    if account.purged_at:
        # The account's credentials are gone, so only Paykeel's copy can be dropped.
        return await record_detachment(unit, method_id, None)
    return Detachment(provider_of(unit, account), token, unit.keys.decrypt_json(method.sealed_notes))


async def record_detachment(unit: UnitOfWork, method_id: str, error: str | None) -> AttemptResult:
    method = await lock_method(unit, method_id)
    if method.status is not MethodStatus.DETACHING:
        return _result_of(method)
    if error and (wait := nth_wait(unit.settings.webhook_retry_schedule, method.tries)):
        method.tries, method.due_at = method.tries + 1, after(wait)
        return _result_of(method, error)
    if error:
        unit.add(_case_for(method, error))
    _forget(unit, method)
    waiting = select(Erasure).where(
        Erasure.due_at.is_not(None), Erasure.customer_ids.any_() == method.customer_id
    )
    for erasure in await unit.all(waiting.with_for_update(key_share=True)):
        erasure.due_at = now()
        unit.start_after_commit(erasure_work(erasure))
    return _result_of(method, error)


def _forget(unit: UnitOfWork, method: PaymentMethod) -> None:
    method.status, method.due_at, method.sealed_notes = MethodStatus.DETACHED, None, None
    method.sealed_token, method.token_hash = unit.keys.encrypt(""), token_hash(method.id)


def _case_for(method: PaymentMethod, error: str) -> ReviewCase:
    return ReviewCase(
        merchant_id=method.merchant_id,
        connector_account_id=method.connector_account_id,
        provider_reference=method.id,
        kind=CaseKind.TOKEN_NOT_DETACHED,
        status=CaseStatus.OPEN,
        evidence={"payment_method_id": method.id, "customer_id": method.customer_id, "error": error},
    )


def _result_of(method: PaymentMethod, error: str | None = None) -> AttemptResult:
    due_at = method.due_at if method.status is MethodStatus.DETACHING else None
    return AttemptResult(method.status, method.tries, seconds_until(due_at) if due_at else None, error)
