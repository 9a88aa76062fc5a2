from functools import partial
from typing import Annotated, Literal

from pydantic import Field

from paykeel.devtools.sandbox.billing import Billing
from paykeel.devtools.sandbox.books import Books
from paykeel.devtools.sandbox.provider import CallContext, Reply, required
from paykeel.devtools.sandbox.providers.stripe import catalog, currencies, customers, errors
from paykeel.devtools.sandbox.providers.stripe.forms import Array, Boolean, Form, Paging, page, parse
from paykeel.devtools.sandbox.providers.stripe.parameters import Metadata, Positive
from paykeel.devtools.sandbox.records import Charge, Invoice, Json, Subscription, new_id, unix_now

LONGEST_TRIAL = 731 * 86_400


class Item(Form):
    price: str | None = None
    price_data: catalog.PriceData | None = None


class CreateSubscription(Form):
    customer: str
    items: Annotated[Array[Item], Field(min_length=1, max_length=1)]
    default_payment_method: str
    trial_end: Positive | None = None
    payment_behavior: Literal["allow_incomplete"] = "allow_incomplete"
    off_session: Boolean = False
    metadata: Metadata = Field(default_factory=dict)


class UpdateSubscription(Form):
    cancel_at_period_end: Boolean | None = None
    cancel_at: Literal[""] | None = None


class ListSubscriptions(Paging):
    customer: str | None = None
    status: Literal["all"] | None = None


class ListInvoices(Paging):
    subscription: str | None = None
    expand: Array[Literal["data.payments"]] = Field(default_factory=list)


def create(ctx: CallContext) -> Reply:
    asked = parse(CreateSubscription, ctx.call)
    customer = customers.find(ctx, asked.customer)
    card = customers.find_card(ctx, asked.default_payment_method)
    if customer.id not in customers.owners_of(ctx, card):
        message = "The customer does not have this payment method. Attach it first."
        raise errors.invalid(message, param="default_payment_method")
    if asked.trial_end and not 0 < asked.trial_end - unix_now() <= LONGEST_TRIAL:
        raise errors.invalid("A trial must end within the next two years.", param="trial_end")
    price = _price_of(ctx, asked.items[0])
    currency = price["currency"].upper()
    # An invoice below the minimum charge is marked paid without a payment.
    is_charged = price["unit_amount"] >= currencies.MINIMUMS.get(currency, 1)
    entry = Subscription(
        id=new_id("sub"),
        **ctx.account,
        customer=customer.id,
        token=card.id,
        amount=price["unit_amount"] if is_charged else 0,
        currency=currency,
        trial_end=asked.trial_end,
        details={"price": price, "metadata": asked.metadata},
        **price["recurring"],
    )
    billing = Billing(ctx.provider, ctx.books, ctx.bank)
    charge = billing.start(entry)
    if asked.trial_end:
        billing.invoice(entry, 0)
    return Reply(200, subscription(ctx.books, entry), charge=None if charge and charge.silent else charge)


def retrieve(ctx: CallContext) -> Reply:
    parse(Form, ctx.call)
    return Reply(200, subscription(ctx.books, _find(ctx)))


def update(ctx: CallContext) -> Reply:
    asked, entry = parse(UpdateSubscription, ctx.call), _find(ctx)
    if (status := _status(ctx.books, entry)) in ("canceled", "incomplete", "incomplete_expired"):
        raise errors.impossible(f"A subscription that is {status} cannot be updated.", None)
    if len(asked.model_fields_set) != 1:
        raise errors.invalid("Send exactly one of cancel_at and cancel_at_period_end.", param="cancel_at")
    # Clearing `cancel_at_period_end` does not clear a `cancel_at` that the portal set.
    if asked.cancel_at_period_end is not False or not entry.details.get("canceled_in_portal"):
        entry.cancel_at_period_end = bool(asked.cancel_at_period_end)
        entry.details["canceled_in_portal"] = False
    Billing(ctx.provider, ctx.books, ctx.bank).save(entry, "updated")
    return Reply(200, subscription(ctx.books, entry))


def cancel(ctx: CallContext) -> Reply:
    parse(Form, ctx.call)
    entry = _find(ctx)
    if entry.ended:
        raise errors.missing("subscription", entry.id, "id", status=404)
    is_incomplete = _status(ctx.books, entry) == "incomplete"
    Billing(ctx.provider, ctx.books, ctx.bank).cancel(entry, void_unpaid=is_incomplete)
    return Reply(200, subscription(ctx.books, entry))


def list_all(ctx: CallContext) -> Reply:
    asked = parse(ListSubscriptions, ctx.call)
    filters = {"customer": asked.customer, "coalesce(ended, 'live')": None if asked.status else "live"}
    return page(ctx, ctx.books.subscriptions, asked, partial(subscription, ctx.books), **filters)


def list_invoices(ctx: CallContext) -> Reply:
    asked = parse(ListInvoices, ctx.call)
    show = partial(invoice, ctx.books, with_payments=bool(asked.expand))
    return page(ctx, ctx.books.invoices, asked, show, subscription=asked.subscription)


def intent_for(entry: Subscription, billed: Invoice) -> Charge:
    """Build an invoice's PaymentIntent, which names neither the invoice nor the subscription."""
    intent_id = new_id("pi")
    details = {"client_secret": new_id(f"{intent_id}_secret"), "capture_method": "automatic", "metadata": {}}
    return Charge(
        id=intent_id,
        **entry.owner,
        amount=billed.amount,
        currency=entry.currency,
        details={**details, "customer": entry.customer},
    )


def subscription(books: Books, entry: Subscription) -> Json:
    item = {
        "id": entry.id.replace("sub_", "si_"),
        "object": "subscription_item",
        "price": entry.details["price"],
        "quantity": 1,
        "current_period_start": entry.period_start,
        "current_period_end": entry.period_end,
    }
    return {
        "id": entry.id,
        "object": "subscription",
        "status": _status(books, entry),
        "customer": entry.customer,
        "default_payment_method": entry.token,
        "items": _list([item]),
        "trial_end": entry.trial_end,
        "cancel_at_period_end": entry.cancel_at_period_end and not entry.details.get("canceled_in_portal"),
        "cancel_at": entry.period_end if entry.cancel_at_period_end else None,
        "ended_at": entry.ended,
        "created": entry.created,
        "metadata": entry.details["metadata"],
    }


def invoice(books: Books, entry: Invoice, *, with_payments: bool = False) -> Json:
    (owner,), charge = books.subscriptions.where(id=entry.subscription), books.charge_for(entry)
    status = "paid" if books.is_paid(entry) else "void" if entry.voided else "open"
    payment = {
        "id": entry.id.replace("in_", "inpay_"),
        "object": "invoice_payment",
        "status": "canceled" if status == "void" else status,
        "payment": {"type": "payment_intent", "payment_intent": entry.charge},
    }
    line = {"object": "line_item", "period": {"start": entry.period_start, "end": entry.period_end}}
    details = {"subscription": owner.id, "metadata": owner.details["metadata"]}
    return {
        "id": entry.id,
        "object": "invoice",
        "status": status,
        "billing_reason": "subscription_create" if entry.number == 1 else "subscription_cycle",
        "customer": owner.customer,
        "currency": owner.currency.lower(),
        "total": 0 if entry.period_end == owner.trial_end else owner.details["price"]["unit_amount"],
        "amount_due": entry.amount,
        "amount_paid": entry.amount if status == "paid" else 0,
        "attempt_count": charge.tries if charge else 0,
        "created": entry.created,
        # As at Stripe, these are not the period being paid for. That period is on the line.
        "period_start": owner.created,
        "period_end": entry.period_start,
        "lines": _list([line]),
        "parent": {"type": "subscription_details", "subscription_details": details},
        **({"payments": _list([payment] if charge else [])} if with_payments else {}),
    }


def _status(books: Books, entry: Subscription) -> str:
    invoices = books.invoices.where(subscription=entry.id)
    if entry.ended:
        return "incomplete_expired" if invoices and invoices[0].voided else "canceled"
    if entry.period_end == entry.trial_end:
        return "trialing"
    if books.is_paid(invoices[-1]):
        return "active"
    return "incomplete" if len(invoices) == 1 else "past_due"


def _price_of(ctx: CallContext, item: Item) -> Json:
    if item.price_data and not item.price:
        price = catalog.new_price(ctx, item.price_data)
    elif item.price and not item.price_data:
        price = catalog.find(ctx, "price", item.price).data
    else:
        raise errors.invalid("Send exactly one of price and price_data.", param="items[0]")
    is_on_sale = price.get("active", True) and catalog.find(ctx, "product", price["product"]).data["active"]
    if not (price["recurring"] and is_on_sale):
        raise errors.invalid("The price must be recurring, and it and its product active.", param="items[0]")
    return price


def _find(ctx: CallContext) -> Subscription:
    entry = ctx.books.subscriptions.first(**ctx.account, id=ctx.call.object_id)
    return required(entry, errors.missing("subscription", ctx.call.object_id, "id", status=404))


def _list(items: list[Json]) -> Json:
    return {"object": "list", "data": items, "has_more": False}
