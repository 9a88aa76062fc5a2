"""Customers and orders. An order is one charge in the books."""

from typing import Annotated, Literal

from pydantic import AfterValidator, Field, IPvAnyAddress
from stdnum.br import cnpj, cpf

from paykeel.devtools.sandbox.books import Books
from paykeel.devtools.sandbox.fields import Amount, Text
from paykeel.devtools.sandbox.provider import CallContext, Reply, required
from paykeel.devtools.sandbox.providers.appmax.settings import settings_of
from paykeel.devtools.sandbox.providers.appmax.wire import NAME, Body, local_time, next_number, parse, refused
from paykeel.devtools.sandbox.records import Charge, Json, new_id

_DISPUTE_STATUSES = {
    "needs_response": "em_tratativa",
    "under_review": "em_disputa",
    "lost": "perdido",
    "won": "vencido",
}


def _with_check_digits(number: str) -> str:
    if not (number.isalnum() and (cpf.is_valid(number) or cnpj.is_valid(number))):
        raise ValueError("is not a valid CPF or CNPJ")
    return number


Document = Annotated[str, AfterValidator(_with_check_digits)]
Centavos = Annotated[int, Field(ge=0, lt=10**12)]


class NewCustomer(Body):
    first_name: Text
    last_name: Text
    email: Annotated[str, Field(pattern=r"^[^@\s]+@[^@\s]+$")]
    phone: Annotated[str, Field(pattern=r"^[0-9]{10,11}$")]
    ip: IPvAnyAddress
    document_number: Document | None = None


class Product(Body):
    sku: Text
    name: Text
    quantity: Annotated[int, Field(ge=1, le=10_000)]
    unit_value: Centavos = 0
    type: Literal["physical", "digital"] = "physical"


class Basket(Body):
    products: Annotated[list[Product], Field(min_length=1)]
    products_value: Amount | None = None
    discount_value: Centavos = 0
    shipping_value: Centavos = 0


class NewOrder(Basket):
    customer_id: int


def save_customer(ctx: CallContext) -> Reply:
    asked = parse(NewCustomer, ctx.call.body)
    identity = asked.model_dump_json(exclude={"document_number"})
    known = ctx.books.notes.first(key=identity, kind="customer", **ctx.account)
    number = known.data["number"] if known else next_number(ctx.books, "customer")
    ctx.save_note(f"{NAME} customer {number}", "customer", {"number": number}, key=identity)
    return Reply(201, {"data": {"customer": {"id": number}}})


def create_order(ctx: CallContext) -> Reply:
    asked = parse(NewOrder, ctx.call.body)
    if not ctx.books.notes.first(id=f"{NAME} customer {asked.customer_id}", **ctx.account):
        raise refused(404, "Customer not found")
    charge = open_order(ctx, asked, asked.customer_id)
    return Reply(201, {"data": {"order": {"id": int(charge.id), "status": "pendente"}}})


def open_order(ctx: CallContext, basket: Basket, customer_id: int) -> Charge:
    products = basket.products_value or sum(each.unit_value * each.quantity for each in basket.products)
    total = products + basket.shipping_value - basket.discount_value
    if not 0 < total < 10**15:
        raise refused(400, "Invalid order value")
    amounts = {
        "sub_total": products,
        "shipping_value": basket.shipping_value,
        "discount": basket.discount_value,
    }
    charge = Charge(
        id=str(next_number(ctx.books, "order")),
        **ctx.account,
        reference=basket.products[0].sku,
        order=basket.products[0].name.rpartition(" ")[2],
        amount=total,
        currency="BRL",
        details={"customer_id": customer_id, "amounts": amounts, "pay_reference": new_id("ref")},
    )
    ctx.books.charges.save(charge)
    return charge


def find_order(ctx: CallContext, order_id: int | str) -> Charge:
    return required(ctx.find_charge(str(order_id)), refused(404, "Order not found"))


def get_order(ctx: CallContext) -> Reply:
    charge = find_order(ctx, ctx.call.object_id)
    settings, details = settings_of(ctx.books, charge.api_key), charge.details
    data: Json = {
        "order": {
            "id": int(charge.id),
            "status": status_of(ctx.books, charge),
            "total_paid": charge.amount if details.get("forced_status") else charge.amount_captured,
            "amounts": {**details["amounts"], "installment_fee": 0},
        },
        "customer": {"id": details["customer_id"]},
        "payment": [] if charge.status == "open" else _payment(charge, settings.replies),
    }
    is_hidden = settings.partial_refund_shows == "nothing" and charge.amount_refunded < charge.amount_captured
    if charge.amount_refunded and not is_hidden:
        data["refund"] = {"refunded_at": local_time(details["refunded_at"])}
    return Reply(200, {"data": data})


def status_of(books: Books, charge: Charge) -> str:
    settings = settings_of(books, charge.api_key)
    if forced := charge.details.get("forced_status"):
        return str(forced)
    match charge.status:
        case "pending" | "authorized":
            return "autorizado"
        case "succeeded":
            return _paid_status(books, charge)
        case "reversed":
            return "chargeback_perdido"
        case "declined" if charge.details.get("was_screened"):
            return "recusado_por_risco"
        case "declined" if settings.replies == "docs" and charge.method != "pix":
            return "pendente"
        case "declined" | "canceled":
            return "cancelado"
    return "pendente"


def _paid_status(books: Books, charge: Charge) -> str:
    if dispute := books.disputes.first(api_key=charge.api_key, charge=charge.id):
        return "chargeback_" + _DISPUTE_STATUSES[dispute.status]
    any_refund_shows = settings_of(books, charge.api_key).partial_refund_shows == "status"
    if charge.amount_refunded >= (1 if any_refund_shows else charge.amount_captured):
        return "estornado"
    if books.refunds.first(charge=charge.id, api_key=charge.api_key, status="pending"):
        return "pendente_integracao_em_analise"
    return "aprovado"


def _payment(charge: Charge, replies: str) -> Json:
    paid_at = local_time(charge.details.get("paid_at", charge.created)) if charge.amount_captured else None
    if charge.method != "card":
        return {"method": charge.method, "paid_at": paid_at}
    installments = charge.details.get("installments", 1)
    return {
        "method": "creditcard" if replies == "docs" else "credit_card",
        "installments": installments,
        "installments_amount": charge.amount // installments,
        "card": {"brand": "visa", "number": "400000****0010"},
        "paid_at": paid_at,
    }
