"""Sets a checkout's customer. An e-mail typed on the page is unverified, so it only creates a guest."""

from collections.abc import Mapping
from typing import Any

from sqlalchemy import select

from paykeel.checkouts.tables import Checkout
from paykeel.customers import customers
from paykeel.customers.tables import Customer
from paykeel.db.unit_of_work import UnitOfWork
from paykeel.domain.errors import InvalidInput
from paykeel.domain.identities import email_key


async def customer_of(unit: UnitOfWork, checkout: Checkout) -> Customer | None:
    return await unit.session.get(Customer, checkout.customer_id) if checkout.customer_id else None


async def use_customers_locale(unit: UnitOfWork, checkout: Checkout) -> None:
    if (customer := await customer_of(unit, checkout)) and customer.locale:
        checkout.locale = customer.locale


async def name_customer(unit: UnitOfWork, checkout: Checkout, customer_id: str) -> None:
    customer = await customers.get_customer(unit, customer_id, field="customer_id")
    checkout.customer_id, checkout.shows_saved_methods = customer.id, True


async def name_buyer(unit: UnitOfWork, checkout: Checkout, details: Mapping[str, Any]) -> None:
    """Find or create the customer from details that the merchant sent, and fill in any that are missing."""
    key = email_key(details["email"])
    await unit.lock_name(f"customers/{checkout.merchant_id}/{key}")
    same = select(Customer).filter_by(
        merchant_id=checkout.merchant_id, email_key=key, is_guest=False, deleted_at=None
    )
    if customer := await unit.session.scalar(same.with_for_update(key_share=True)):
        customers.fill_in(customer, details)
    else:
        customer = await customers.create_customer(unit, **details)
    checkout.shows_saved_methods &= checkout.customer_id == customer.id
    checkout.customer_id = customer.id


async def apply_typed_details(unit: UnitOfWork, checkout: Checkout, details: Mapping[str, Any]) -> None:
    customer = checkout.customer_id and await unit.get(Customer, checkout.customer_id, lock=True)
    if customer and not is_typed_by_buyer(checkout, customer):
        customers.fill_in(customer, details)
    elif not details.get("email"):
        raise InvalidInput("missing_field", "An e-mail address is required.", field="email")
    elif customer:
        await customers.update_customer(unit, customer, **details)
    else:
        guest = await customers.create_customer(unit, is_guest=True, locale=checkout.locale, **details)
        checkout.customer_id = guest.id


def is_typed_by_buyer(checkout: Checkout, customer: Customer) -> bool:
    """Return whether the guest was created on this checkout's page, which may then show and edit them."""
    return customer.is_guest and customer.created_at >= checkout.created_at
