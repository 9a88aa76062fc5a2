"""Razorpay's GET routes. An unknown id is a 400."""

from collections.abc import Callable, Sequence
from functools import partial
from typing import TypeVar
from urllib.parse import parse_qsl, unquote, urlsplit

from paykeel.devtools.sandbox.database import Table
from paykeel.devtools.sandbox.provider import CallContext, Reply, required
from paykeel.devtools.sandbox.providers.razorpay import objects
from paykeel.devtools.sandbox.providers.razorpay.wire import NO_SUCH_ID, bad_request
from paykeel.devtools.sandbox.records import Card, Charge, Json, Note, Refund

Record = TypeVar("Record")


def order_named(ctx: CallContext, order_id: str) -> Charge:
    return required(ctx.find_charge(order_id), bad_request(NO_SUCH_ID))


def charge_of_payment(ctx: CallContext) -> Charge:
    charge = order_named(ctx, objects.order_id_of(ctx.call.object_id))
    if charge.status == "open" or objects.payment_id(charge) != ctx.call.object_id:
        raise bad_request(NO_SUCH_ID)
    return charge


def customer_named(ctx: CallContext, customer_id: str) -> Note:
    customer = ctx.books.notes.first(id=customer_id, kind="customer", **ctx.account)
    return required(customer, bad_request(NO_SUCH_ID, field="customer_id"))


def card_of(ctx: CallContext, customer_id: str, token: str) -> Card:
    """Find a customer's card. A control API token acts as a mandate for the first customer to use it."""
    customer_named(ctx, customer_id)
    card = ctx.bank.find_card(token)
    if card is None or card.details.setdefault("customer", customer_id) != customer_id:
        raise bad_request(NO_SUCH_ID, field="token")
    ctx.books.cards.save(card)
    return card


def get_customer(ctx: CallContext) -> Reply:
    return Reply(200, objects.customer(customer_named(ctx, ctx.call.object_id)))


def get_order(ctx: CallContext) -> Reply:
    return Reply(200, objects.order(order_named(ctx, ctx.call.object_id)))


def get_order_payments(ctx: CallContext) -> Reply:
    """Leave out a pending recurring debit, since Razorpay does not promise to list it."""
    charge = order_named(ctx, ctx.call.object_id)
    is_unlisted = charge.status == "pending" and charge.details.get("is_debit")
    return Reply(200, objects.collection([] if is_unlisted else objects.payments(charge)))


def get_payment(ctx: CallContext) -> Reply:
    for payment in objects.payments(order_named(ctx, objects.order_id_of(ctx.call.object_id))):
        if payment["id"] == ctx.call.object_id:
            return Reply(200, payment)
    raise bad_request(NO_SUCH_ID)


def get_refund(ctx: CallContext) -> Reply:
    for automatic in ctx.books.notes.where(id=ctx.call.object_id, kind="automatic_refund", **ctx.account):
        return Reply(200, automatic.data)
    for refund in ctx.refunds(id="re_" + ctx.call.object_id.removeprefix("rfnd_")):
        return Reply(200, _refund(ctx, refund))
    raise bad_request(NO_SUCH_ID)


def token_in(ctx: CallContext) -> str:
    return unquote(urlsplit(ctx.call.path).path.rpartition("/")[2])


def get_token(ctx: CallContext) -> Reply:
    return Reply(200, objects.token(card_of(ctx, ctx.call.object_id, token_in(ctx))))


def list_orders(ctx: CallContext) -> Reply:
    def show(charge: Charge) -> Json:
        expanded = {"payments": objects.collection(objects.payments(charge))}
        return objects.order(charge) | (expanded if "payments" in ctx.call.query else {})

    return _page(ctx, ctx.books.charges, show)


def list_refunds(ctx: CallContext) -> Reply:
    charge = charge_of_payment(ctx).id if ctx.call.object_id else None
    notes = [] if charge else ctx.books.notes.where(kind="automatic_refund", **ctx.account)
    return _page(ctx, ctx.books.refunds, partial(_refund, ctx), [each.data for each in notes], charge=charge)


def _refund(ctx: CallContext, refund: Refund) -> Json:
    return objects.refund(refund, ctx.books.charge_of(refund))


def list_disputes(ctx: CallContext) -> Reply:
    """Accept only `count`, since Razorpay documents no paging or filters for disputes."""
    if extra := [name for name, _ in parse_qsl(ctx.call.query) if name != "count"]:
        raise bad_request(f"{', '.join(extra)} is/are not required and should not be sent")
    return _page(ctx, ctx.books.disputes, lambda each: objects.dispute(each, order_named(ctx, each.charge)))


def _page(
    ctx: CallContext,
    table: Table[Record],
    show: Callable[[Record], Json],
    others: Sequence[Json] = (),
    **equal: str | None,
) -> Reply:
    query = {"count": "10", "skip": "0", "from": "0", "to": "9" * 10} | dict(parse_qsl(ctx.call.query))
    numbers = [query[name] for name in ("count", "skip", "from", "to")]
    if not all(each.isdigit() and len(each) <= 10 for each in numbers) or int(query["count"]) > 100:
        raise bad_request("count is 100 at most, and skip, from and to are whole numbers")
    count, skip, start, end = map(int, numbers)
    period: dict[str, object] = {"created >= ?": start, "created <= ?": end}
    found = table.select(period, newest_first=True, limit=skip + count, **ctx.account, **equal)
    shown = [*map(show, found), *(each for each in others if start <= each["created_at"] <= end)]
    shown.sort(key=lambda each: -each["created_at"])
    return Reply(200, objects.collection(shown[skip : skip + count]))
