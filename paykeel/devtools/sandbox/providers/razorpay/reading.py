"""Razorpay's GET routes. An unknown id is a 400."""

from collections.abc import Callable, Sequence
from typing import TypeVar
from urllib.parse import parse_qsl, unquote, urlsplit

from paykeel.devtools.sandbox.database import Table
from paykeel.devtools.sandbox.provider import Reply, Visit
from paykeel.devtools.sandbox.providers.razorpay import objects
from paykeel.devtools.sandbox.providers.razorpay.wire import NO_SUCH_ID, bad_request
from paykeel.devtools.sandbox.records import Card, Charge, Json, Note

Record = TypeVar("Record")


def order_named(visit: Visit, order_id: str) -> Charge:
    for charge in visit.charges(id=order_id):
        return charge
    raise bad_request(NO_SUCH_ID)


def charge_of_payment(visit: Visit) -> Charge:
    charge = order_named(visit, objects.order_id_of(visit.call.object_id))
    if charge.status == "open" or objects.payment_id(charge) != visit.call.object_id:
        raise bad_request(NO_SUCH_ID)
    return charge


def customer_named(visit: Visit, customer_id: str) -> Note:
    if customer := visit.books.notes.first(id=customer_id, kind="customer", **visit.account):
        return customer
    raise bad_request(NO_SUCH_ID, field="customer_id")


def card_of(visit: Visit, customer_id: str, token: str) -> Card:
    """Find a customer's card. A control API token acts as a mandate for the first customer to use it."""
    customer_named(visit, customer_id)
    card = visit.bank.find_card(token)
    if card is None or card.details.setdefault("customer", customer_id) != customer_id:
        raise bad_request(NO_SUCH_ID, field="token")
    visit.books.cards.save(card)
    return card


def get_customer(visit: Visit) -> Reply:
    return Reply(200, objects.customer(customer_named(visit, visit.call.object_id)))


def get_order(visit: Visit) -> Reply:
    return Reply(200, objects.order(order_named(visit, visit.call.object_id)))


def get_order_payments(visit: Visit) -> Reply:
    """Leave out a pending recurring debit, since Razorpay does not promise to list it."""
    charge = order_named(visit, visit.call.object_id)
    is_unlisted = charge.status == "pending" and charge.details.get("is_debit")
    return Reply(200, objects.collection([] if is_unlisted else objects.payments(charge)))


def get_payment(visit: Visit) -> Reply:
    for payment in objects.payments(order_named(visit, objects.order_id_of(visit.call.object_id))):
        if payment["id"] == visit.call.object_id:
            return Reply(200, payment)
    raise bad_request(NO_SUCH_ID)


def get_refund(visit: Visit) -> Reply:
    for automatic in visit.books.notes.where(
        id=visit.call.object_id, kind="automatic_refund", **visit.account
    ):
        return Reply(200, automatic.data)
    for refund in visit.refunds(id="re_" + visit.call.object_id.removeprefix("rfnd_")):
        return Reply(200, objects.refund(refund, visit.books.charge_of(refund)))
    raise bad_request(NO_SUCH_ID)


def token_in(visit: Visit) -> str:
    return unquote(urlsplit(visit.call.path).path.rpartition("/")[2])


def get_token(visit: Visit) -> Reply:
    return Reply(200, objects.token(card_of(visit, visit.call.object_id, token_in(visit))))


def list_orders(visit: Visit) -> Reply:
    def show(charge: Charge) -> Json:
        expanded = {"payments": objects.collection(objects.payments(charge))}
        return objects.order(charge) | (expanded if "payments" in visit.call.query else {})

    return _page(visit, visit.books.charges, show)


def list_refunds(visit: Visit) -> Reply:
    charge = charge_of_payment(visit).id if visit.call.object_id else None
    automatic = [] if charge else visit.books.notes.where(kind="automatic_refund", **visit.account)
    return _page(
        visit,
        visit.books.refunds,
        lambda each: objects.refund(each, visit.books.charge_of(each)),
        [each.data for each in automatic],
        charge=charge,
    )


def list_disputes(visit: Visit) -> Reply:
    """Accept only `count`, since Razorpay documents no paging or filters for disputes."""
    if extra := [name for name, _ in parse_qsl(visit.call.query) if name != "count"]:
        raise bad_request(f"{', '.join(extra)} is/are not required and should not be sent")
    return _page(
        visit, visit.books.disputes, lambda each: objects.dispute(each, order_named(visit, each.charge))
    )


def _page(
    visit: Visit,
    table: Table[Record],
    show: Callable[[Record], Json],
    others: Sequence[Json] = (),
    **equal: str | None,
) -> Reply:
    query = dict(parse_qsl(visit.call.query))
    numbers = {
        name: query.get(name, default)
        for name, default in (("count", "10"), ("skip", "0"), ("from", "0"), ("to", "9" * 10))
    }
    if (
        not all(each.isdigit() and len(each) <= 10 for each in numbers.values())
        or int(numbers["count"]) > 100
    ):
        raise bad_request("count is 100 at most, and skip, from and to are whole numbers")
    count, skip, start, end = map(int, numbers.values())
    conditions: dict[str, object] = {
        f"{column} = ?": value for column, value in {**visit.account, **equal}.items()
    }
    found = table.select(
        conditions | {"created >= ?": start, "created <= ?": end}, newest_first=True, limit=skip + count
    )
    shown = [*map(show, found), *(each for each in others if start <= each["created_at"] <= end)]
    shown.sort(key=lambda each: -each["created_at"])
    return Reply(200, objects.collection(shown[skip : skip + count]))
