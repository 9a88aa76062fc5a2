"""Saves a payment method without a payment. No call here moves money, so none needs a claim."""

from abc import ABC, abstractmethod
from collections.abc import Callable
from dataclasses import asdict, dataclass

from paykeel.connectors.gateway import Provider
from paykeel.customers import customers
from paykeel.customers.payment_methods import (
    Details,
    emit_event,
    lock_method,
    make_ready,
    method_with_token,
    set_details,
    store_saved_method,
    time_for,
    token_hash,
)
from paykeel.customers.tables import Customer, PaymentMethod, method_work
from paykeel.db.numbers import next_number
from paykeel.db.ports import Port
from paykeel.db.restore_mode import in_restore_mode
from paykeel.db.unit_of_work import UnitOfWork
from paykeel.domain.backoff import nth_wait
from paykeel.domain.customers import BankAccountType, MethodStatus
from paykeel.domain.errors import Conflict, InvalidInput
from paykeel.domain.events import EventType
from paykeel.domain.outcomes import Outcome, PaymentMethodSetup, Result
from paykeel.domain.payments import FailureCode, MethodType
from paykeel.domain.progress import RESTORE_RECHECK, AttemptResult
from paykeel.domain.routing import Facts
from paykeel.merchants.accounts import active_accounts, no_account, provider_of, require_active
from paykeel.merchants.capabilities import require_buyer, require_method, require_saving
from paykeel.merchants.routing import choose_route
from paykeel.merchants.tables import ConnectorAccount, connector_of
from paykeel.runtime.clock import after, now, seconds_until


class SavedMethodListener(Port, ABC):
    @abstractmethod
    async def on_method_saved(self, unit: UnitOfWork, method: PaymentMethod) -> None:
        """Runs in the transaction that records the provider's answer."""


@dataclass(frozen=True)
class SetupCall:
    provider: Provider
    enrolment: PaymentMethodSetup


async def create_method(
    unit: UnitOfWork,
    *,
    customer_id: str,
    type: MethodType,
    token: str,
    connector_account_id: str | None,
    account_type: BankAccountType | None,
    pre_note: bool,
    details: Details | None = None,
    amount: int | None = None,
    currency: str | None = None,
    check_account: Callable[[ConnectorAccount], None] | None = None,
) -> PaymentMethod:
    """`amount` and `currency` are what it will be charged, if that is known. Routing rules go by them, and
    routing skips an account for which `check_account` raises."""
    customer = await customers.get_customer(unit, customer_id, lock=True, field="customer_id")
    facts = Facts(type, currency, amount, (customer.address or {}).get("country"))
    account = await _account_for(unit, connector_account_id, type, facts, check_account)
    connector = connector_of(account)
    taken = require_saving(connector, type)
    if pre_note and not taken.pre_note:
        raise InvalidInput("not_supported", f"{connector.name} sends no pre-note for this.", field="pre_note")
    require_buyer(connector, taken.buyer_needs - {"ip"}, customers.as_buyer(customer), None)
    if holder := await method_with_token(unit, account.id, token):
        raise Conflict("token_in_use", f"This token is saved already, as {holder.id}.", field="token")
    method = PaymentMethod(
        merchant_id=unit.merchant_id,
        customer_id=customer.id,
        connector_account_id=account.id,
        livemode=account.livemode,
        type=type,
        status=MethodStatus.PENDING,
        sealed_token=unit.keys.encrypt(token),
        token_hash=token_hash(token),
        account_type=account_type,
        pre_note=pre_note,
        active=True,
        request_id=unit.actor.request_id,
        due_at=now(),
    )
    if details:
        set_details(method, account, details, await time_for(unit, method))
    unit.start_after_commit(method_work(method))
    return unit.add(method)


async def next_setup_call(unit: UnitOfWork, method_id: str) -> SetupCall | AttemptResult:
    method = await lock_method(unit, method_id)
    if method.status is MethodStatus.DETACHING:
        return AttemptResult(method.status, method.tries)
    if method.due_at is None or method.due_at > now():
        return _result_of(method)
    if await in_restore_mode(unit):
        return AttemptResult(method.status, method.tries, RESTORE_RECHECK, "restoring")
    if method.status is MethodStatus.VERIFYING:
        # The waiting period ended with no return, which is how a pre-note succeeds.
        method.verified, method.pre_note_settled_at = method.active, now()
        await make_ready(unit, method)
        return _result_of(method)
    customer = await unit.get(Customer, method.customer_id)
    account = await unit.get(ConnectorAccount, method.connector_account_id)
    known_as = await customers.link(unit, customer, account.id)
    enrolment = PaymentMethodSetup(
        method_id=method.id,
        type=method.type,
        token=unit.keys.decrypt(method.sealed_token),
        buyer=customers.as_buyer(customer),
        account_type=method.account_type,
        pre_note=method.pre_note,
        card_expiry=method.expiry,
        notes=({"customer": known_as} if known_as else {}) | unit.keys.decrypt_json(method.sealed_notes),
        attempt=method.tries + 1,
        number=await next_number(unit),
        request_id=method.request_id,
    )
    return SetupCall(provider_of(unit, account), enrolment)


async def record_setup(unit: UnitOfWork, enrolment: PaymentMethodSetup, outcome: Outcome) -> AttemptResult:
    method = await lock_method(unit, enrolment.method_id)
    if method.status is not MethodStatus.PENDING:
        return _result_of(method)
    notes = {**outcome.notes, **enrolment.notes, **unit.keys.decrypt_json(method.sealed_notes)}
    method.sealed_notes = unit.keys.encrypt_json(notes)
    customer = await unit.get(Customer, method.customer_id)
    await customers.link(unit, customer, method.connector_account_id, notes.get("customer"))

    if method.pre_note:
        method.pre_note_code = outcome.details.response_code
    if outcome.result is Result.SUCCEEDED and outcome.method:
        if await method_with_token(unit, method.connector_account_id, outcome.method.token) in (None, method):
            await store_saved_method(unit, method, outcome.method, notes)
            for listener in SavedMethodListener.implementations(unit):
                await listener.on_method_saved(unit, method)
        else:
            await _fail(unit, method, FailureCode.ALREADY_SAVED)
    elif outcome.result in (Result.DECLINED, Result.REJECTED):
        method.provider_error = asdict(outcome.error) if outcome.error else None
        await _fail(unit, method, outcome.failure_code or FailureCode.PROVIDER_REJECTED)
    elif outcome.result is not Result.PREPARED:
        wait = nth_wait(unit.settings.network_retry_schedule, method.tries)
        method.tries += 1
        method.due_at = after(max(wait or 0, min(outcome.retry_after or 0, 60)))
        if wait is None:
            await _fail(unit, method, FailureCode.PROVIDER_UNAVAILABLE)
    unit.unschedule(method.id)
    return _result_of(method)


async def _account_for(
    unit: UnitOfWork,
    account_id: str | None,
    kind: MethodType,
    facts: Facts,
    check_account: Callable[[ConnectorAccount], None] | None,
) -> ConnectorAccount:
    if account_id:
        account = await unit.get(ConnectorAccount, account_id, field="connector_account_id")
        require_active(account)
        return account

    def check(account: ConnectorAccount) -> None:
        require_saving(connector_of(account), kind)
        if facts.currency:
            require_method(connector_of(account), kind, facts.currency)
        if check_account:
            check_account(account)

    if not any(kind in connector_of(each).capabilities.methods for each in await active_accounts(unit)):
        raise no_account()
    account, _ = await choose_route(unit, facts, check, has_bare_token=True)
    return account


async def _fail(unit: UnitOfWork, method: PaymentMethod, code: FailureCode) -> None:
    method.status, method.failure_code, method.active, method.due_at = MethodStatus.FAILED, code, False, None
    method.pre_note_settled_at = now() if method.pre_note else None
    await emit_event(unit, method, EventType.PAYMENT_METHOD_FAILED)


def _result_of(method: PaymentMethod) -> AttemptResult:
    due_in = seconds_until(method.due_at) if method.due_at else None
    return AttemptResult(method.status, method.tries, due_in, method.failure_code or method.status)
