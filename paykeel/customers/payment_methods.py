"""Saved payment methods. Lock a method's customer before changing the method."""

import hashlib
from collections.abc import Mapping, Set
from dataclasses import dataclass
from datetime import datetime

from sqlalchemy import select

from paykeel.billing.tables import TestClock
from paykeel.customers import customers, views
from paykeel.customers.tables import Customer, PaymentMethod, method_work
from paykeel.db.journal.record import journal
from paykeel.db.unit_of_work import UnitOfWork
from paykeel.domain.customers import MethodStatus, SavedMethod, has_expired
from paykeel.domain.errors import Conflict, InvalidInput, NotFound
from paykeel.domain.events import EventType
from paykeel.domain.journal import Instruction
from paykeel.domain.payments import MethodType
from paykeel.events import publish
from paykeel.merchants.capabilities import method_support
from paykeel.merchants.tables import ConnectorAccount, Merchant, connector_of
from paykeel.runtime.clock import now


@dataclass(frozen=True, repr=False)
class Details:
    """Details that a merchant can set where the provider does not report them. None leaves one unchanged."""

    bank_name: str | None = None
    exp_month: int | None = None
    exp_year: int | None = None


async def get_method(unit: UnitOfWork, method_id: str, *, field: str | None = None) -> PaymentMethod:
    method = await unit.get(PaymentMethod, method_id, field=field)
    if method.deleted_at:
        raise NotFound(PaymentMethod.noun, field=field)
    return method


async def lock_method(unit: UnitOfWork, method_id: str) -> PaymentMethod:
    method = await unit.get(PaymentMethod, method_id)
    await unit.get(Customer, method.customer_id, lock=True)
    return await unit.get(PaymentMethod, method_id, lock=True)


async def update_method(
    unit: UnitOfWork, method_id: str, *, default: bool | None, active: bool | None, details: Details
) -> PaymentMethod:
    method = await lock_method(unit, (await get_method(unit, method_id)).id)
    account = await unit.get(ConnectorAccount, method.connector_account_id)
    moment = await time_for(unit, method)
    set_details(method, account, details, moment)
    if active is not None:
        method.active = active
        journal(unit, Instruction.METHOD_ACTIVE, method, active=active)
    if default:
        require_usable(method, field="default", at=moment)
        defaults = select(PaymentMethod).filter_by(customer_id=method.customer_id, is_default=True)
        for other in await unit.all(defaults):
            other.is_default = False
        await unit.session.flush()
    method.is_default = method.active and (method.is_default if default is None else default)
    return method


def set_details(method: PaymentMethod, account: ConnectorAccount, details: Details, at: datetime) -> None:
    if details.bank_name:
        if method.type is not MethodType.ACH:
            raise InvalidInput("not_supported", "Only a bank account has a bank's name.", field="bank_name")
        method.bank = details.bank_name
    month, year = details.exp_month, details.exp_year
    if not (month or year):
        return
    if not (month and year):
        message = "Give exp_month and exp_year together."
        raise InvalidInput("missing_field", message, field="exp_year" if month else "exp_month")
    if not method_support(connector_of(account), method.type).takes_expiry:
        message = "An expiry can be set only on a card whose provider does not tell it."
        raise InvalidInput("not_supported", message, field="exp_month")
    if has_expired(month, year, at.date()):
        raise InvalidInput("invalid_field", "This expiry has passed.", field="exp_year")
    if (month, year) != method.expiry:
        method.exp_month, method.exp_year, method.expiry_announced_at = month, year, None


async def delete_method(unit: UnitOfWork, method_id: str) -> None:
    """Hides the method. The row stays, so that its payments can still be refunded."""
    method = await lock_method(unit, (await get_method(unit, method_id)).id)
    await customers.require_unsubscribed(unit, payment_method_id=method.id)
    method.is_default, method.deleted_at = False, now()
    journal(unit, Instruction.METHOD_DELETE, method)


async def default_method_of(unit: UnitOfWork, customer_id: str) -> PaymentMethod | None:
    """Returns the customer's default method or, with none chosen, their only usable one."""
    usable = select(PaymentMethod).filter_by(
        customer_id=customer_id, status=MethodStatus.READY, active=True, deleted_at=None
    )
    found = await unit.all(usable.order_by(PaymentMethod.is_default.desc()).limit(2))
    return found[0] if found and (found[0].is_default or len(found) == 1) else None


async def livemode_of(unit: UnitOfWork, customer: Customer, chosen: bool | None = None) -> bool:
    """Returns the mode for a record that names no account: test with a test clock, or else the mode of the
    customer's default method, or else the merchant's."""
    if customer.test_clock_id and chosen:
        raise InvalidInput("test_clock_in_production", "The customer has a test clock.", field="livemode")
    if customer.test_clock_id or chosen is not None:
        return bool(chosen)
    method = await default_method_of(unit, customer.id)
    return (method or await unit.get(Merchant, customer.merchant_id)).livemode


async def time_for(unit: UnitOfWork, method: PaymentMethod) -> datetime:
    """The time by which the method's expiry is judged: that of its customer's test clock, if there is one."""
    customer = await unit.session.get_one(Customer, method.customer_id)
    return (await unit.get(TestClock, customer.test_clock_id)).now if customer.test_clock_id else now()


def require_usable(method: PaymentMethod, *, field: str, at: datetime, allow_expired: bool = False) -> None:
    if method.deleted_at:
        raise NotFound(PaymentMethod.noun, field=field)
    if method.status is not MethodStatus.READY:
        message = f"The payment method's status is {method.status}, not ready."
        raise Conflict("wrong_status", message, field=field)
    if not method.active:
        raise Conflict("payment_method_inactive", "The payment method is deactivated.", field=field)
    if not allow_expired and has_expired(method.exp_month, method.exp_year, at.date()):
        raise Conflict("expired_card", "The card has expired. Ask the customer for another.", field=field)


def token_hash(token: str) -> bytes:
    return hashlib.sha256(token.encode()).digest()


async def method_with_token(unit: UnitOfWork, account_id: str, token: str) -> PaymentMethod | None:
    """Finds the method that has this token. Locks the token until the commit."""
    await unit.lock_name(f"tokens/{account_id}/{token_hash(token).hex()}")
    same = select(PaymentMethod).filter_by(
        connector_account_id=account_id, token_hash=token_hash(token), deleted_at=None
    )
    return await unit.session.scalar(same.where(PaymentMethod.status != MethodStatus.FAILED))


def add_method(
    unit: UnitOfWork, customer: Customer, account: ConnectorAccount, **columns: object
) -> PaymentMethod:
    """Adds a method that the provider has saved already. Pass it to `store_saved_method` next."""
    own = {"customer_id": customer.id, "connector_account_id": account.id, "livemode": account.livemode}
    return unit.add(PaymentMethod(merchant_id=customer.merchant_id, active=True, **own, **columns))


async def add_missing_notes(unit: UnitOfWork, method_id: str, notes: dict[str, str]) -> None:
    method = await unit.get(PaymentMethod, method_id)
    if notes.keys() - unit.keys.decrypt_json(method.sealed_notes).keys():
        method = await lock_method(unit, method.id)
        if method.status is MethodStatus.READY:
            method.sealed_notes = unit.keys.encrypt_json(notes | unit.keys.decrypt_json(method.sealed_notes))


def deactivate_method(unit: UnitOfWork, method: PaymentMethod) -> None:
    method.active = method.is_default = False
    journal(unit, Instruction.METHOD_ACTIVE, method, active=False)


async def store_saved_method(
    unit: UnitOfWork,
    method: PaymentMethod,
    saved: SavedMethod,
    notes: Mapping[str, str],
    kept_notes: Set[str] = frozenset(),
) -> None:
    """Stores the provider's token and details, and the connector's notes that `kept_notes` names."""
    method.sealed_token, method.token_hash = unit.keys.encrypt(saved.token), token_hash(saved.token)
    # A token can be bound to the provider's customer, and a buyer may have two of those.
    method.sealed_notes = unit.keys.encrypt_json(
        {name: notes[name] for name in notes.keys() & {"customer", *kept_notes}}
    )
    method.brand, method.bank = (each and each[:100] for each in (saved.brand, method.bank or saved.bank))
    method.last_four = saved.last_four and saved.last_four[-4:]
    if 1 <= (saved.exp_month or 0) <= 12 and 2000 <= (saved.exp_year or 0) < 2200:
        method.exp_month, method.exp_year = saved.exp_month, saved.exp_year
    method.account_type = saved.account_type or method.account_type
    method.verified, method.pre_note_reference = saved.verified, saved.pre_note_reference
    if saved.usable_at:
        method.status, method.due_at = MethodStatus.VERIFYING, saved.usable_at
        unit.start_after_commit(method_work(method))
    else:
        await make_ready(unit, method)


async def make_ready(unit: UnitOfWork, method: PaymentMethod) -> None:
    """Marks the method as ready. It becomes the default if the customer has none."""
    default = select(PaymentMethod.id).filter_by(customer_id=method.customer_id, is_default=True)
    method.is_default = method.active and not method.deleted_at and not await unit.session.scalar(default)
    method.status, method.due_at = MethodStatus.READY, None
    await emit_event(unit, method, EventType.PAYMENT_METHOD_SAVED)


async def emit_event(unit: UnitOfWork, method: PaymentMethod, event: EventType) -> None:
    await publish.emit(unit, method, event, views.PaymentMethod)
