from collections.abc import Sequence
from datetime import datetime
from functools import partial
from typing import Annotated, Any, Literal, Self

from fastapi import APIRouter, Query, Response
from pydantic import Field

from api.customers.fields import Address, Email, TaxIds
from api.http.auth import Merchant
from api.http.bodies import JsonRoute
from api.http.fields import Fields, LocaleName, Metadata, Name, Reference, checked_by
from api.http.idempotency import PostDep
from api.http.lists import Page, SearchListing, page_of_all
from paykeel.billing.renewable import require_details_for_renewals
from paykeel.checkouts.link_guest import link_guest
from paykeel.customers import customers, tables
from paykeel.db.unit_of_work import UnitOfWork
from paykeel.db.views import View
from paykeel.domain import identities
from paykeel.domain.errors import InvalidInput
from paykeel.domain.parties import TaxId, TaxStatus

router = APIRouter(prefix="/v1/customers", tags=["Customers"], route_class=JsonRoute)

Document = Annotated[
    str,
    Field(max_length=40, description="A CPF or CNPJ, with or without its punctuation."),
    checked_by(identities.read_document, "invalid_document"),
]


class Details(Fields):
    email: Email | None = None
    name: Name | None = None
    phone: str | None = Field(None, max_length=40)
    """Without a leading `+`, the number is taken to be in the address's country, or else in Brazil."""
    document: Document | None = None
    address: Address | None = None

    def columns(self, known_address: dict[str, Any] | None = None) -> dict[str, Any]:
        columns = self.model_dump(include=self.model_fields_set)
        country = (columns.get("address") or known_address or {}).get("country")
        try:
            phone = {"phone": identities.read_phone(self.phone, country)} if self.phone is not None else {}
        except ValueError as error:
            raise InvalidInput("invalid_phone", f"{error}.", field="phone") from None
        if "metadata" in columns:
            columns["merchant_metadata"] = columns.pop("metadata")
        return columns | phone


class Buyer(Details):
    email: Email


class CustomerChanges(Details):
    """An omitted field is unchanged. Null clears a field."""

    locale: LocaleName | None = None
    """The locale of the customer's e-mails, invoices and credit notes. By default, the merchant's."""
    legal_name: Name | None = None
    """The name on invoices, such as a company's. By default, `name`."""
    tax_ids: TaxIds = []
    """Replaces all of the customer's tax ids. `[]` removes them."""
    tax_exempt: TaxStatus = TaxStatus.NONE
    """An `exempt` or `reverse` (reverse charge) customer is charged no tax. `reverse` needs a tax id."""
    reference: Reference | None = None
    """Your own id for the customer. It need not be unique."""
    metadata: Metadata = {}


class Link(Fields):
    customer_id: str | None = Field(None, min_length=1)
    """The customer to merge the guest into. If omitted, the guest becomes a customer."""


class NewCustomer(CustomerChanges):
    """Customers are unique by e-mail address, ignoring case."""

    email: Email
    test_clock_id: str | None = Field(None, min_length=1)
    """The customer's subscriptions and prepaid terms run on this test clock."""


class CustomerListing(SearchListing):
    email: Email | None = Field(None, exclude=True)
    """Matched ignoring case."""
    guest: bool | None = Field(None, exclude=True)
    """By default, a search by e-mail address finds no guests."""


class AtProvider(View):
    connector_account_id: str
    provider_customer_id: str | None
    """Null if the provider does not store customers."""


class Customer(View):
    id: str
    object: Literal["customer"] = "customer"
    email: str
    name: str | None
    phone: str | None
    document: str | None
    address: dict[str, str | None] | None
    locale: str | None
    legal_name: str | None
    tax_ids: list[TaxId]
    tax_exempt: TaxStatus
    providers: list[AtProvider] = []
    guest: bool = Field(validation_alias="is_guest")
    """True if the customer was created on a hosted page, where the e-mail address is not verified."""
    test_clock_id: str | None
    reference: str | None
    metadata: dict[str, str] = Field(validation_alias="merchant_metadata")
    created_at: datetime

    @classmethod
    async def all_of(cls, unit: UnitOfWork, rows: Sequence[tables.Customer]) -> list[Self]:
        views = {row.id: cls.model_validate(row) for row in rows}
        for known in await customers.providers_of(unit, rows):
            views[known.customer_id].providers.append(AtProvider.model_validate(known))
        return list(views.values())

    @classmethod
    async def of(cls, unit: UnitOfWork, customer: tables.Customer) -> Self:
        return (await cls.all_of(unit, [customer]))[0]


@router.post("", status_code=201, response_model=Customer)
async def create_customer(merchant: Merchant, post: PostDep, body: NewCustomer) -> Response:
    return await post.once(merchant, body, lambda unit: customers.create_customer(unit, **body.columns()))


@router.get("")
async def list_customers(merchant: Merchant, query: Annotated[CustomerListing, Query()]) -> Page[Customer]:
    async with merchant.transaction() as unit:
        is_guest = False if query.email and query.guest is None else query.guest
        email_key = query.email and identities.email_key(query.email)
        is_kept = tables.Customer.deleted_at.is_(None)
        page = await query.read(unit, tables.Customer, is_kept, is_guest=is_guest, email_key=email_key)
        return await page_of_all(page, partial(Customer.all_of, unit))


@router.get("/{customer_id}")
async def get_customer(merchant: Merchant, customer_id: str) -> Customer:
    async with merchant.transaction() as unit:
        return await Customer.of(unit, await customers.get_customer(unit, customer_id))


@router.patch("/{customer_id}")
async def update_customer(merchant: Merchant, customer_id: str, body: CustomerChanges) -> Customer:
    """Updates the customer. A request already on its way to a provider keeps the old details."""
    async with merchant.transaction() as unit:
        customer = await customers.get_customer(unit, customer_id, lock=True)
        await customers.update_customer(unit, customer, **body.columns(customer.address))
        await require_details_for_renewals(unit, customer)
        return await Customer.of(unit, customer)


@router.post("/{customer_id}/link", response_model=Customer)
async def link_customer(merchant: Merchant, post: PostDep, customer_id: str, body: Link = Link()) -> Response:
    """Moves a guest's payments, methods, billing records and entitlements to a customer that you know."""

    async def change(unit: UnitOfWork) -> Customer:
        customer = await link_guest(unit, customer_id, body.customer_id)
        return await Customer.of(unit, customer)

    return await post.once(merchant, body, change)


@router.delete("/{customer_id}", status_code=204)
async def delete_customer(merchant: Merchant, customer_id: str) -> None:
    """Deletes the customer and their saved methods. Their payments stay, and can be refunded."""
    async with merchant.transaction() as unit:
        await customers.delete_customer(unit, customer_id)
