"""Customers, and their ids at providers. An e-mail address belongs to one customer, not counting guests."""

from collections.abc import Mapping, Sequence
from typing import Any

from sqlalchemy import Select, func, select
from sqlalchemy.dialects.postgresql import insert

from paykeel.billing.tables import Subscription, TestClock
from paykeel.customers.tables import Customer, CustomerProvider, PaymentMethod
from paykeel.db.journal.record import journal
from paykeel.db.unit_of_work import UnitOfWork
from paykeel.domain.customers import Address, Buyer
from paykeel.domain.errors import Conflict, InvalidInput, NotFound
from paykeel.domain.identities import email_key
from paykeel.domain.journal import Instruction
from paykeel.domain.parties import TaxStatus
from paykeel.runtime.clock import now

_MOST_NAMESAKES = 100


async def create_customer(unit: UnitOfWork, email: str, **details: Any) -> Customer:
    customer = Customer(merchant_id=unit.merchant_id, **details)
    if customer.test_clock_id:
        await unit.get(TestClock, customer.test_clock_id, field="test_clock_id")
    _check_tax_status(customer)
    await _set_email(unit, customer, email)
    return unit.add(customer)


async def get_customer(
    unit: UnitOfWork, customer_id: str, *, lock: bool = False, field: str | None = None
) -> Customer:
    customer = await unit.get(Customer, customer_id, lock=lock, field=field)
    if customer.deleted_at:
        raise NotFound(Customer.noun, field=field)
    return customer


async def update_customer(
    unit: UnitOfWork, customer: Customer, email: str | None = None, **changes: Any
) -> None:
    """The caller holds the customer's lock."""
    if email:
        await _set_email(unit, customer, email)
    for name, value in changes.items():
        setattr(customer, name, value)
    _check_tax_status(customer)


def _check_tax_status(customer: Customer) -> None:
    if customer.tax_exempt is TaxStatus.REVERSE and not customer.tax_ids:
        raise InvalidInput("missing_field", "Reverse charge needs the customer's tax id.", field="tax_ids")


def fill_in(customer: Customer, details: Mapping[str, Any]) -> None:
    """Sets the details that the customer lacks, and overwrites none."""
    for name in Customer.personal:
        if getattr(customer, name) is None and details.get(name):
            setattr(customer, name, details[name])


async def delete_customer(unit: UnitOfWork, customer_id: str) -> None:
    """Deletes the customer and their saved methods. Their payments stay, and can be refunded."""
    customer = await get_customer(unit, customer_id, lock=True)
    await require_unsubscribed(unit, customer_id=customer.id)
    customer.deleted_at = now()
    journal(unit, Instruction.CUSTOMER_DELETE, customer)
    for method in await unit.all(select(PaymentMethod).filter_by(customer_id=customer.id, deleted_at=None)):
        method.is_default, method.deleted_at = False, now()


async def require_unsubscribed(unit: UnitOfWork, **using: str) -> None:
    if live := await unit.session.scalar(
        select(Subscription.id).filter_by(**using, canceled_at=None).limit(1)
    ):
        message = f"The subscription {live} needs it. Cancel or change that first."
        raise Conflict("in_use_by_subscription", message)
    ending = select(Subscription.id).filter_by(**using, bills_usage_after_cancel=True)
    if canceled := await unit.session.scalar(ending.limit(1)):
        message = f"The subscription {canceled} has not charged its final usage yet. Try again after that."
        raise Conflict("in_use_by_subscription", message)


async def records_of(unit: UnitOfWork, customer: Customer) -> list[str]:
    """The ids of this person's records: the customer, deleted ones with that address, and linked guests."""
    deleted = _with_address_of(customer).filter_by(is_guest=False).where(Customer.deleted_at.is_not(None))
    # Nothing proves that a guest's address is theirs.
    ids = {customer.id, *(() if customer.is_guest else await unit.session.scalars(deleted))}
    return sorted(
        ids | set(await unit.session.scalars(select(Customer.id).where(Customer.linked_to.in_(ids))))
    )


async def namesakes_of(unit: UnitOfWork, customer: Customer) -> list[str]:
    others = _with_address_of(customer).where(Customer.id.not_in(await records_of(unit, customer)))
    return list(await unit.session.scalars(others.order_by(Customer.id).limit(_MOST_NAMESAKES)))


def _with_address_of(customer: Customer) -> Select[str]:
    return select(Customer.id).filter_by(
        merchant_id=customer.merchant_id, email_key=customer.email_key, erased_at=None
    )


def as_buyer(customer: Customer) -> Buyer:
    if customer.erased_at:
        # A refund by ACH must carry a name, though the bank goes by the account alone.
        return Buyer(customer.id, f"{customer.id}@erased.invalid", "Erased Customer")
    address = Address(**customer.address) if customer.address else None
    details = (customer.name, customer.phone, customer.document, address)
    return Buyer(customer.id, customer.email, *details, is_guest=customer.is_guest)


async def link(
    unit: UnitOfWork, customer: Customer, account_id: str, provider_id: str | None = None
) -> str | None:
    """Records that the customer is known at this account, and returns its id there. The first id stays."""
    known = CustomerProvider.provider_customer_id
    record = insert(CustomerProvider).values(
        merchant_id=customer.merchant_id,
        customer_id=customer.id,
        connector_account_id=account_id,
        provider_customer_id=provider_id,
        created_at=now(),
    )
    record = record.on_conflict_do_update(
        constraint="one_record_per_customer_and_account",
        set_={"provider_customer_id": func.coalesce(known, provider_id)},
    )
    return await unit.session.scalar(record.returning(known))


async def providers_of(unit: UnitOfWork, customers: Sequence[Customer]) -> list[CustomerProvider]:
    query = select(CustomerProvider).where(CustomerProvider.customer_id.in_([each.id for each in customers]))
    return list(await unit.session.scalars(query.order_by(CustomerProvider.created_at)))


async def holder_of_email(unit: UnitOfWork, email: str) -> str | None:
    """The id of the customer with this address, if any. Locks the address until the commit."""
    key = email_key(email)
    await unit.lock_name(f"customers/{unit.merchant_id}/{key}")
    same = select(Customer.id).filter_by(
        merchant_id=unit.merchant_id, email_key=key, is_guest=False, deleted_at=None
    )
    return await unit.session.scalar(same)


async def _set_email(unit: UnitOfWork, customer: Customer, email: str) -> None:
    holder = None if customer.is_guest else await holder_of_email(unit, email)
    if holder not in (None, customer.id):
        raise Conflict("email_in_use", f"The customer {holder} has this e-mail address.", field="email")
    customer.email, customer.email_key = email, email_key(email)
