"""The calls that move money. None of them is idempotent."""

from datetime import date
from typing import Annotated, Literal

from pydantic import Field

from paykeel.devtools.sandbox import slips
from paykeel.devtools.sandbox.bank import refused_as
from paykeel.devtools.sandbox.books import Books
from paykeel.devtools.sandbox.fields import Amount, Text
from paykeel.devtools.sandbox.provider import CallContext, Reply
from paykeel.devtools.sandbox.providers.appmax.orders import (
    Basket,
    Document,
    find_order,
    open_order,
    status_of,
)
from paykeel.devtools.sandbox.providers.appmax.settings import settings_of
from paykeel.devtools.sandbox.providers.appmax.wire import Body, invalid, local_time, parse, refused
from paykeel.devtools.sandbox.records import Charge, Json, Method, new_id, unix_now
from paykeel.devtools.sandbox.timers import Timers

EXPIRY_JOB = "appmax.expiry"

_PAYABLE = ("open", "declined", "requires_action")


class CreditCard(Body):
    token: Text
    holder_name: Text
    holder_document_number: Document
    installments: Annotated[int, Field(ge=1, le=12)]
    soft_descriptor: Annotated[str, Field(max_length=13)] | None = None


class CardData(Body):
    credit_card: CreditCard


class CardPayment(Body):
    order_id: int
    customer_id: int
    payment_data: CardData


class Payer(Body):
    document_number: Document


class SlipPayment(Body):
    order_id: int
    payment_data: dict[str, Payer]


class Upsell(Basket):
    upsell_hash: Text


class RefundRequest(Body):
    order_id: int
    type: Literal["total", "partial"] = "total"
    value: Amount | None = None


def pay_by_card(ctx: CallContext) -> Reply:
    asked = parse(CardPayment, ctx.call.body)
    charge, given = find_order(ctx, asked.order_id), asked.payment_data.credit_card
    if charge.details["customer_id"] != asked.customer_id:
        raise refused(404, "Order not found")
    if charge.status not in _PAYABLE:
        return Reply(400, {"errors": {"message": "Order already paid"}})
    card = ctx.bank.find_card(given.token)
    if card is None or card.details.get("spent"):
        raise invalid("payment_data.credit_card.token", "is unknown or already used")
    card.details["spent"] = True
    ctx.books.cards.save(card)
    upsell_hash = new_id("upsell")
    ctx.save_note(upsell_hash, "upsell", {"order": charge.id})
    charge.method = "card"
    charge.details |= {"installments": given.installments, "upsell_hash": upsell_hash}
    ctx.bank.present(charge, card, can_authenticate=False)
    return card_reply(ctx.books, charge)


def card_reply(books: Books, charge: Charge) -> Reply:
    details, is_docs = charge.details, settings_of(books, charge.api_key).replies == "docs"
    order = {"id": int(charge.id), "status": status_of(books, charge)}
    data: Json
    if charge.status == "declined":
        body = {"errors": {"message": "Transação não autorizada"}}
        return Reply(422 if is_docs else 400, body, charge=charge)
    if "upsell_of" in details:
        data = {"message": "Upsell created", "redirect_url": "https://shop.example/thanks"}
        data |= {} if is_docs else {"order": order}
    elif is_docs:
        data = {"order": order, "payment": {"method": "creditcard", "installments": details["installments"]}}
    else:
        data = {"payment": {"pay_reference": details["pay_reference"], "upsell_hash": details["upsell_hash"]}}
    return Reply(201, {"data": data}, charge=charge)


def upsell(ctx: CallContext) -> Reply:
    asked = parse(Upsell, ctx.call.body)
    note = ctx.books.notes.first(id=asked.upsell_hash, kind="upsell", **ctx.account)
    earlier = find_order(ctx, note.data["order"]) if note else None
    card = earlier and ctx.bank.find_card(earlier.token or "")
    if not (earlier and card and earlier.status in ("pending", "succeeded")):
        raise refused(404, "Order not found")
    charge = open_order(ctx, asked, earlier.details["customer_id"])
    charge.details["upsell_of"] = int(earlier.id)
    ctx.bank.present(charge, card, can_authenticate=False)
    return card_reply(ctx.books, charge)


def pay_by_pix(timers: Timers, ctx: CallContext) -> Reply:
    settings = settings_of(ctx.books, ctx.call.api_key)
    seconds = settings.pix_seconds
    charge, is_new = _issue(ctx, "pix", seconds)
    if is_new:
        timers.schedule(EXPIRY_JOB, charge.id, seconds)
    payment = {
        "pay_reference": charge.details["pay_reference"],
        "pix_emv": slips.pix_code(charge.id, charge.amount),
        "pix_qrcode": slips.QR_IMAGE if is_new else "",
        "pix_expiration_date": local_time(charge.expires_at or 0),
    }
    if settings.pix_reply == "pix":
        image = f"data:image/png;base64,{slips.QR_IMAGE}"
        pix = {"emv_code": payment["pix_emv"], "qr_code": image, "expires_at": payment["pix_expiration_date"]}
        return Reply(200, {"data": {"pix": pix}}, charge=charge)
    return Reply(200, {"data": {"payment": payment}}, charge=charge)


def pay_by_boleto(ctx: CallContext) -> Reply:
    settings = settings_of(ctx.books, ctx.call.api_key)
    charge, _ = _issue(ctx, "boleto", settings.boleto_days * 86_400)
    due = local_time(charge.expires_at or 0)[:10]
    line = slips.boleto_line(charge.id, charge.amount, date.fromisoformat(due))
    pdf = f"https://boleto.example/{charge.id}.pdf"
    if settings.replies == "docs":
        data = {"boleto": {"pdf_url": pdf, "digitable_line": line, "due_date": due}}
    else:
        data = {
            "payment": {"boleto_link_pdf": pdf, "boleto_digitable_line": line, "boleto_expiration_date": due}
        }
    return Reply(201, {"data": data}, charge=charge)


def _issue(ctx: CallContext, method: Method, seconds: int) -> tuple[Charge, bool]:
    asked = parse(SlipPayment, ctx.call.body)
    if method not in asked.payment_data:
        raise invalid(f"payment_data.{method}", "is required")
    charge = find_order(ctx, asked.order_id)
    if (charge.status, charge.method) == ("requires_action", method):
        return charge, False
    if charge.status != "open":
        raise refused(404, "Order not found")
    charge.method, charge.expires_at = method, unix_now() + seconds
    ctx.bank.issue(charge)
    return charge, True


def request_refund(ctx: CallContext) -> Reply:
    asked = parse(RefundRequest, ctx.call.body)
    if asked.type == "partial" and asked.value is None:
        raise invalid("value", "is required for a partial refund")
    charge = find_order(ctx, asked.order_id)
    with refused_as(refused(400, "The order cannot be refunded by this value")):
        ctx.bank.refund(charge, asked.value if asked.type == "partial" else None)
    return Reply(201, {"data": {"message": "Refund request accepted"}}, charge=charge)
