"""The routes that change Razorpay's customers, orders and payments."""

from dataclasses import replace
from typing import Annotated, Any, Literal

from aiohttp import web
from pydantic import Field

from paykeel.devtools.sandbox.bank import Bank, refused_as, require
from paykeel.devtools.sandbox.books import Books
from paykeel.devtools.sandbox.fields import Amount, Currency, StrictJson, Text
from paykeel.devtools.sandbox.provider import CallContext, Notice, Reply
from paykeel.devtools.sandbox.providers.razorpay import objects
from paykeel.devtools.sandbox.providers.razorpay.reading import (
    card_of,
    charge_of_payment,
    customer_named,
    order_named,
    token_in,
)
from paykeel.devtools.sandbox.providers.razorpay.wire import bad_request, notice, parse
from paykeel.devtools.sandbox.records import Cause, Charge, Note, WrongState, new_id, unix_now
from paykeel.devtools.sandbox.world import World

LATE_BY_MINUTES = 30


class Customer(StrictJson):
    name: Annotated[str, Field(min_length=3, max_length=50, pattern=r"^[A-Za-z0-9 .'/@()]+$")] | None = None
    email: Text
    contact: Text


class NewCustomer(Customer):
    fail_existing: Literal["0", "1"] = "1"


class CaptureSettings(StrictJson):
    capture: Literal["automatic", "manual"]
    capture_options: dict[str, Any]


class Mandate(StrictJson):
    max_amount: Amount
    expire_at: Annotated[int, Field(gt=0, le=4_101_580_799)]
    frequency: Literal["weekly", "monthly", "yearly", "as_presented"]


class NewOrder(StrictJson):
    amount: Amount
    currency: Currency
    receipt: Annotated[str, Field(max_length=40)] | None = None
    notes: Annotated[dict[str, Annotated[str, Field(max_length=256)]], Field(max_length=15)] = {}  # noqa: RUF012
    payment: CaptureSettings | None = None
    payment_capture: bool = True
    customer_id: Text | None = None
    method: Literal["card"] | None = None
    token: Mandate | None = None


class Money(StrictJson):
    amount: Amount
    currency: Currency


class Debit(Money):
    email: Text
    contact: Text
    order_id: Text
    customer_id: Text
    token: Text
    recurring: Literal[True]


class NewRefund(StrictJson):
    amount: Amount | None = None
    speed: Literal["normal", "optimum"] = "normal"
    receipt: Text | None = None


def create_customer(ctx: CallContext) -> Reply:
    asked = parse(NewCustomer, ctx.call)
    key = f"{asked.email} {asked.contact}"
    customer = ctx.books.notes.first(kind="customer", key=key, **ctx.account)
    if customer and asked.fail_existing == "1":
        raise bad_request("Customer already exists for the merchant")
    details = asked.model_dump(exclude={"fail_existing"})
    customer = customer or Note(id=new_id("cust"), kind="customer", key=key, data=details, **ctx.account)
    ctx.books.notes.save(customer)
    return Reply(200, objects.customer(customer))


def edit_customer(ctx: CallContext) -> Reply:
    asked, customer = parse(Customer, ctx.call), customer_named(ctx, ctx.call.object_id)
    customer.key = f"{asked.email} {asked.contact}"
    same = ctx.books.notes.first(kind="customer", key=customer.key, **ctx.account)
    if same and same.id != customer.id:
        raise bad_request("Customer already exists for the merchant")
    customer.data |= asked.model_dump(exclude_unset=True)
    ctx.books.notes.save(customer)
    return Reply(200, objects.customer(customer))


def create_order(ctx: CallContext) -> Reply:
    asked = parse(NewOrder, ctx.call)
    _require_minimum(asked.amount, asked.currency)
    charge = Charge(
        id=new_id("order"),
        **ctx.account,
        reference=asked.receipt,
        order=asked.notes.get("paykeel_payment"),
        amount=asked.amount,
        currency=asked.currency,
        manual_capture=asked.payment.capture == "manual" if asked.payment else not asked.payment_capture,
        details={"notes": asked.notes, "customer": asked.customer_id if asked.token else None},
    )
    if asked.payment and asked.payment.capture == "automatic":
        charge.details["automatic_minutes"] = asked.payment.capture_options.get("automatic_expiry_period", 0)
    ctx.books.charges.save(charge)
    return Reply(200, objects.order(charge))


def debit(ctx: CallContext) -> Reply:
    asked = parse(Debit, ctx.call)
    charge, card = order_named(ctx, asked.order_id), card_of(ctx, asked.customer_id, asked.token)
    if (asked.amount, asked.currency) != (charge.amount, charge.currency):
        raise bad_request("The amount does not match the order's", reason="order_amount_mismatch")
    if charge.status == "succeeded":
        raise bad_request("This order is paid already", reason="order_already_paid")
    if charge.status not in ("open", "declined"):
        # Nothing stops a second debit while the first is undecided, or only authorized.
        charge = replace(charge, id=new_id("order"), status="open", tries=0)
    charge.details |= {"customer": asked.customer_id, "is_debit": True}
    ctx.bank.present(charge, card, can_authenticate=False)
    return ctx.provider.charge_reply(ctx.call, charge)


def capture(ctx: CallContext) -> Reply:
    asked, charge = parse(Money, ctx.call), charge_of_payment(ctx)
    if (asked.amount, asked.currency) != (charge.amount, charge.currency):
        raise bad_request("Capture amount must be equal to the amount authorized", field="amount")
    with refused_as(bad_request("The payment was declined, as the order is paid or the hold has lapsed")):
        ctx.bank.capture(charge, asked.amount)
    return Reply(200, objects.payment(charge), charge=charge)


def refund(ctx: CallContext) -> Reply:
    asked, charge = parse(NewRefund, ctx.call), charge_of_payment(ctx)
    _require_minimum(asked.amount or charge.amount, charge.currency)
    with refused_as(bad_request("The refund is more than what is left of a captured payment")):
        made = ctx.bank.refund(charge, asked.amount, reference=asked.receipt)
    return Reply(200, objects.refund(made, charge), charge=charge)


def delete_token(ctx: CallContext) -> Reply:
    ctx.books.cards.delete(card_of(ctx, ctx.call.object_id, token_in(ctx)).id)
    return Reply(200, {"deleted": True})


def _require_minimum(amount: int, currency: str) -> None:
    if currency == "INR" and amount < 100:
        raise bad_request("The amount must be at least INR 1.00", field="amount")


async def authorize_late(world: World, request: web.Request) -> web.Response:
    """A control route: the bank approves an attempt that it had left unanswered."""
    charge = world.books.charges.first(id=request.match_info["id"], connector="razorpay")
    if charge is None:
        raise web.HTTPNotFound(text="There is no such order.")
    try:
        with world.database.transaction():
            if charge.status == "succeeded":
                world.webhooks.emit(_refund_first_attempt(world.books, charge), charge, Cause())
            else:
                _approve_last_attempt(world.bank("razorpay", Cause()), charge)
    except WrongState as error:
        raise web.HTTPConflict(text=f"{error} No try of it can be authorized.") from error
    return web.json_response({})


def _approve_last_attempt(bank: Bank, charge: Charge) -> None:
    """Approve late. Past the order's `automatic_expiry_period`, the payment is not captured automatically."""
    require(charge, "pending", "declined")
    charge.details["tried_at"] = unix_now() - 60 * LATE_BY_MINUTES
    if charge.details.get("automatic_minutes", LATE_BY_MINUTES) < LATE_BY_MINUTES:
        charge.manual_capture = True
    bank.approve(charge)


def _refund_first_attempt(books: Books, charge: Charge) -> Notice:
    """Refund the first attempt uncaptured, since a later attempt has paid the order."""
    if charge.tries < 2:
        raise WrongState(charge)
    charge.details["late_try"] = 1
    books.charges.save(charge)
    payment = objects.earlier_attempt(charge, 1)
    refund = {
        "id": new_id("rfnd"),
        "entity": "refund",
        "amount": charge.amount,
        "currency": charge.currency,
        "payment_id": payment["id"],
        "status": "processed",
        "receipt": None,
        "created_at": unix_now(),
    }
    books.notes.save(Note(id=refund["id"], kind="automatic_refund", data=refund, **charge.owner))
    return notice("refund.processed", refund=refund, payment=payment)
