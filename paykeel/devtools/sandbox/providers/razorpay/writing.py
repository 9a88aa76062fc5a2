from dataclasses import replace
from typing import Annotated, Any, Literal

from pydantic import Field

from paykeel.devtools.sandbox.bank import AmountTooLarge
from paykeel.devtools.sandbox.fields import Amount, Currency, StrictJson, Text
from paykeel.devtools.sandbox.provider import CallContext, Reply
from paykeel.devtools.sandbox.providers.razorpay import objects
from paykeel.devtools.sandbox.providers.razorpay.reading import (
    card_of,
    charge_of_payment,
    customer_named,
    order_named,
    token_in,
)
from paykeel.devtools.sandbox.providers.razorpay.wire import bad_request, parse
from paykeel.devtools.sandbox.records import Charge, Note, WrongState, new_id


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
        connector="razorpay",
        api_key=ctx.call.api_key,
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
    try:
        ctx.bank.capture(charge, asked.amount)
    except WrongState as error:
        raise bad_request("The payment was declined, as the order is paid or the hold has lapsed") from error
    return Reply(200, objects.payment(charge), charge=charge)


def refund(ctx: CallContext) -> Reply:
    asked, charge = parse(NewRefund, ctx.call), charge_of_payment(ctx)
    _require_minimum(asked.amount or charge.amount, charge.currency)
    try:
        made = ctx.bank.refund(charge, asked.amount, reference=asked.receipt)
    except (WrongState, AmountTooLarge) as error:
        raise bad_request("The refund is more than what is left of a captured payment") from error
    return Reply(200, objects.refund(made, charge), charge=charge)


def delete_token(ctx: CallContext) -> Reply:
    ctx.books.cards.delete(card_of(ctx, ctx.call.object_id, token_in(ctx)).id)
    return Reply(200, {"deleted": True})


def _require_minimum(amount: int, currency: str) -> None:
    if currency == "INR" and amount < 100:
        raise bad_request("The amount must be at least INR 1.00", field="amount")
