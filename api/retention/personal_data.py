"""Data subject requests: exporting a customer's data, and erasing it."""

import inspect
import json
from collections.abc import AsyncIterator, Callable, Sequence
from datetime import datetime
from functools import partial
from typing import Annotated, Any

from fastapi import APIRouter, Query, Request, Response
from fastapi.responses import StreamingResponse
from sqlalchemy import ColumnElement, select, tuple_

from api.checkouts.last_attempt import with_provider_check
from api.customers.customers import Customer
from api.http.auth import Merchant, MerchantCaller
from api.http.bodies import JsonRoute
from api.http.fields import Fields, NoFields
from api.http.idempotency import PostDep
from api.http.lists import UnreadableIds
from api.http.read_keys import IS_READ_KEY, for_read_key
from paykeel.billing import tables
from paykeel.billing import views as billing_views
from paykeel.billing.documents.pdfs import frozen_parties
from paykeel.checkouts import tables as checkouts
from paykeel.checkouts.views import Checkout
from paykeel.customers import customers
from paykeel.customers import tables as customer_tables
from paykeel.customers.views import PaymentMethod
from paykeel.db.pages import Window, read_page, read_rows, show_all
from paykeel.db.unit_of_work import UnitOfWork
from paykeel.db.views import View
from paykeel.disputes import tables as disputes
from paykeel.domain.errors import InvalidInput, NotFound
from paykeel.domain.parties import BillTo
from paykeel.domain.payments import TransactionType
from paykeel.payments import tables as payments
from paykeel.payments import views
from paykeel.retention import tables as retention_tables
from paykeel.retention.erasure import passes
from paykeel.retention.views import Erasure
from paykeel.usage import tables as usage
from paykeel.usage.views import UsageEvent

router = APIRouter(prefix="/v1/customers/{customer_id}", tags=["Customers"], route_class=JsonRoute)


class ErasureOptions(Fields):
    at_providers: bool = True
    """Also erases the customer at each provider, unless they have a subscription there, and erases the
    Nextcloud user's name and e-mail address."""
    delete_nextcloud_files: bool = False
    """Deletes the Nextcloud user, with all their files."""


class ExportedPayment(views.Payment):
    buyer_ip: str | None = None
    return_url: str | None = None


class DocumentBuyer(View):
    """The buyer, as a finalized invoice or a credit note names them."""

    id: str
    """The id of the invoice or credit note."""
    buyer: BillTo | None


class CouponRedemption(View):
    id: str
    coupon_id: str
    customer_id: str
    object_id: str
    """The subscription, invoice or checkout that used the coupon."""
    created_at: datetime


class CustomerExport(View):
    customers: list[Customer]
    """The customer, their linked guests, and deleted customers with the same e-mail address."""
    payment_methods: list[PaymentMethod]
    payments: list[ExportedPayment]
    refunds: list[views.Refund]
    disputes: list[views.Dispute]
    checkouts: list[Checkout]
    subscriptions: list[billing_views.Subscription]
    invoices: list[billing_views.Invoice]
    invoice_buyers: list[DocumentBuyer]
    credit_notes: list[billing_views.CreditNote]
    credit_note_buyers: list[DocumentBuyer]
    balance_transactions: list[billing_views.BalanceTransaction]
    coupon_redemptions: list[CouponRedemption]
    entitlements: list[billing_views.Entitlement]
    credit_grants: list[billing_views.CreditGrant]
    usage_events: list[UsageEvent]
    unreadable: UnreadableIds = []


@router.get("/export", response_model=CustomerExport)
async def export_customer(request: Request, merchant: Merchant, customer_id: str) -> Response:
    """Streams all data that is held about the customer, including deleted records."""
    async with merchant.transaction() as unit:
        customer = await unit.get(customer_tables.Customer, customer_id)
        ids = await customers.records_of(unit, customer)
        unit.audit("customer.exported", customer.merchant_id, customer.id)
    redact = for_read_key if request.scope[IS_READ_KEY] else str
    return StreamingResponse(_export(merchant, ids, redact), media_type="application/json")


@router.post("/erase", response_model=Erasure)
async def erase_customer(
    merchant: Merchant,
    post: PostDep,
    customer_id: str,
    options: Annotated[ErasureOptions, Query()],
    body: NoFields = NoFields(),
) -> Response:
    """Permanently erases the customer's personal data, and detaches their tokens. Amounts stay, and can be
    refunded. Cancel the customer's subscriptions first. The erasure is `pending` while a payment or dispute
    is still open. Finalized invoices and credit notes are kept until their retention ends: see `retained`."""
    if options.delete_nextcloud_files and not options.at_providers:
        raise InvalidInput("invalid_field", "This needs `at_providers`.", field="delete_nextcloud_files")
    scope = passes.ErasureScope(options.at_providers, options.delete_nextcloud_files)
    change = partial(passes.request_erasure, customer_id=customer_id, scope=scope)
    read = merchant.reader(retention_tables.Erasure, Erasure)
    return await with_provider_check(
        merchant, lambda checks: post.once_and_wait(merchant, options, partial(change, checks=checks), read)
    )


@router.get("/erasure")
async def get_erasure(merchant: Merchant, customer_id: str) -> Erasure:
    async with merchant.transaction() as unit:
        customer = await unit.get(customer_tables.Customer, customer_id)
        if erasure := await passes.erasure_of(unit, customer.id):
            return Erasure.model_validate(erasure)
    raise NotFound(retention_tables.Erasure.noun)


async def _export(
    merchant: MerchantCaller, ids: list[str], redact: Callable[[str], str]
) -> AsyncIterator[str]:
    async with merchant.transaction() as unit:
        rows = await read_rows(
            unit, select(customer_tables.Customer).where(customer_tables.Customer.id.in_(ids))
        )
        people = await show_all(rows, partial(Customer.all_of, unit))
    unreadable = people.unreadable
    yield '{"customers":[' + ",".join(each.model_dump_json() for each in people.rows) + "]"
    for name, (entity, chosen, show) in _sections(ids).items():
        yield f',"{name}":['
        cursor, separator = None, ""
        while True:
            async with merchant.transaction() as unit:
                page = await read_page(unit, entity, Window(100, cursor), chosen)
                shown = await show_all(page, partial(_views_of, unit, show))
            unreadable += shown.unreadable
            if shown.rows:
                yield separator + ",".join(redact(each.model_dump_json()) for each in shown.rows)
                separator = ","
            if (cursor := shown.next_cursor) is None:
                break
        yield "]"
    yield ',"usage_events":['
    async for part in _usage_events(merchant, ids):
        yield part
    yield "]"
    yield f',"unreadable":{json.dumps(unreadable)}}}\n' if unreadable else "}\n"


async def _usage_events(merchant: MerchantCaller, ids: list[str]) -> AsyncIterator[str]:
    event, separator = usage.UsageEvent, ""
    order = (event.customer_id, event.event_name, event.occurred_at, event.id)
    first_page = page = select(event).where(event.customer_id.in_(ids)).order_by(*order).limit(1000)
    while True:
        async with merchant.transaction() as unit:
            rows = list(await unit.session.scalars(page))
        if not rows:
            return
        yield separator + ",".join(UsageEvent.model_validate(row).model_dump_json() for row in rows)
        page, separator = (
            first_page.where(tuple_(*order) > tuple(getattr(rows[-1], each.key) for each in order)),
            ",",
        )


async def _views_of(
    unit: UnitOfWork, show: Callable[[UnitOfWork, Any], Any], rows: Sequence[Any]
) -> list[Any]:
    return [await view if inspect.isawaitable(view := show(unit, row)) else view for row in rows]


def _sections(ids: list[str]) -> dict[str, tuple[Any, ColumnElement[bool], Callable[[UnitOfWork, Any], Any]]]:
    def plainly(view: type[View]) -> Callable[[UnitOfWork, Any], View]:
        return lambda _, row: view.model_validate(row)

    def theirs(entity: Any, show: Callable[[UnitOfWork, Any], Any]) -> Any:
        return entity, entity.customer_id.in_(ids), show

    def buyers_on(entity: Any) -> Any:
        return entity, entity.customer_id.in_(ids) & entity.sealed_parties.is_not(None), _buyer_on

    transaction, payment = payments.Transaction, payments.Payment
    is_refund = transaction.customer_id.in_(ids) & (transaction.type == TransactionType.REFUND)
    is_disputed = disputes.Dispute.payment_id.in_(select(payment.id).where(payment.customer_id.in_(ids)))
    return {
        "payment_methods": theirs(customer_tables.PaymentMethod, plainly(PaymentMethod)),
        "payments": theirs(payment, _exported_payment),
        "refunds": (transaction, is_refund, plainly(views.Refund)),
        "disputes": (disputes.Dispute, is_disputed, plainly(views.Dispute)),
        "checkouts": theirs(checkouts.Checkout, Checkout.of),
        "subscriptions": theirs(tables.Subscription, plainly(billing_views.Subscription)),
        "invoices": theirs(tables.Invoice, plainly(billing_views.Invoice)),
        "invoice_buyers": buyers_on(tables.Invoice),
        "credit_notes": theirs(tables.CreditNote, plainly(billing_views.CreditNote)),
        "credit_note_buyers": buyers_on(tables.CreditNote),
        "balance_transactions": theirs(tables.BalanceTransaction, plainly(billing_views.BalanceTransaction)),
        "coupon_redemptions": theirs(tables.CouponRedemption, plainly(CouponRedemption)),
        "entitlements": theirs(tables.Entitlement, plainly(billing_views.Entitlement)),
        "credit_grants": theirs(tables.CreditGrant, plainly(billing_views.CreditGrant)),
    }


def _buyer_on(unit: UnitOfWork, document: tables.Invoice | tables.CreditNote) -> DocumentBuyer:
    parties = frozen_parties(unit, document)
    return DocumentBuyer(id=document.id, buyer=parties.buyer if parties else None)


def _exported_payment(unit: UnitOfWork, payment: payments.Payment) -> ExportedPayment:
    view = ExportedPayment.of(payment, unit.keys)
    view.buyer_ip, view.return_url = (
        unit.keys.decrypt(sealed) if sealed else None
        for sealed in (payment.sealed_buyer_ip, payment.sealed_return_url)
    )
    return view
