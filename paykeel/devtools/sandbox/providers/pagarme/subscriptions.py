"""`/subscriptions`, with no plan, and `/invoices`"""

from typing import Annotated, Literal

from pydantic import AwareDatetime, Field

from paykeel.devtools.sandbox.bank import refused_as
from paykeel.devtools.sandbox.billing import Billing
from paykeel.devtools.sandbox.books import Books
from paykeel.devtools.sandbox.fields import StrictJson
from paykeel.devtools.sandbox.provider import CallContext, Reply, required
from paykeel.devtools.sandbox.providers.pagarme import objects, orders, wallet
from paykeel.devtools.sandbox.providers.pagarme.objects import timestamp
from paykeel.devtools.sandbox.providers.pagarme.parameters import Centavos, Code, Split
from paykeel.devtools.sandbox.providers.pagarme.wire import listing_of, page, parse, refusal
from paykeel.devtools.sandbox.records import Charge, Invoice, Json, Subscription, new_id, unix_now


class Pricing(StrictJson):
    scheme_type: Literal["unit"]
    price: Centavos


class Item(StrictJson):
    description: Annotated[str, Field(min_length=1, max_length=256)]
    quantity: Annotated[int, Field(gt=0, lt=2**31)]
    pricing_scheme: Pricing


class SplitRules(StrictJson):
    enabled: bool
    rules: list[Split]


class NewSubscription(StrictJson):
    code: Code | None = None
    customer_id: str
    payment_method: Literal["credit_card"]
    card_id: str
    currency: Literal["BRL"] = "BRL"
    interval: Literal["day", "week", "month", "year"]
    interval_count: Annotated[int, Field(gt=0, le=3720)]
    billing_type: Literal["prepaid"]
    items: Annotated[list[Item], Field(min_length=1)]
    split: SplitRules | None = None
    start_at: AwareDatetime | None = None
    metadata: dict[str, str] = Field(default_factory=dict)


class Cancellation(StrictJson):
    cancel_pending_invoices: bool = True


def create(ctx: CallContext) -> Reply:
    asked = parse(NewSubscription, ctx.call)
    customer = wallet.find_customer(ctx, asked.customer_id)
    start = int(asked.start_at.timestamp()) if asked.start_at else 0
    entry = Subscription(
        id=new_id("sub"),
        **ctx.account,
        reference=asked.code or new_id("code"),
        customer=customer.id,
        token=wallet.find_card(ctx, customer, asked.card_id).id,
        amount=sum(item.pricing_scheme.price * item.quantity for item in asked.items),
        currency=asked.currency,
        interval=asked.interval,
        interval_count=asked.interval_count,
        trial_end=start if start > unix_now() else None,
        details=asked.model_dump(include={"items", "metadata", "split"}),
    )
    orders.check_split(ctx, asked.split.rules if asked.split else [], entry.amount, "split.rules")
    charge = Billing(ctx.provider, ctx.books, ctx.bank).start(entry)
    if charge and charge.status == "declined":
        entry.ended, entry.details["status"] = unix_now(), "failed"
        ctx.books.subscriptions.save(entry)
    return Reply(200, subscription(entry), charge=None if charge and charge.silent else charge)


def read(ctx: CallContext) -> Reply:
    return Reply(200, subscription(_find(ctx)))


def cancel(ctx: CallContext) -> Reply:
    asked, entry = parse(Cancellation, ctx.call), _find(ctx)
    with refused_as(refusal(412, "This subscription is canceled.")):
        Billing(ctx.provider, ctx.books, ctx.bank).cancel(entry, void_unpaid=asked.cancel_pending_invoices)
    return Reply(200, subscription(entry))


def list_all(ctx: CallContext) -> Reply:
    asked = listing_of(ctx.call)
    found = ctx.books.subscriptions.where(**ctx.account, reference=asked.code, customer=asked.customer_id)
    found = [each for each in found if asked.status in (None, subscription(each)["status"])]
    return page(ctx.call, asked, found, subscription)


def list_invoices(ctx: CallContext) -> Reply:
    asked = listing_of(ctx.call)
    found = ctx.books.invoices.where(**ctx.account, subscription=asked.subscription_id)
    return page(ctx.call, asked, found, lambda entry: invoice(ctx.books, entry))


def read_invoice(ctx: CallContext) -> Reply:
    entry = ctx.books.invoices.first(**ctx.account, id=ctx.call.object_id)
    return Reply(200, invoice(ctx.books, required(entry, refusal(404, "Invoice not found."))))


def charge_for(entry: Subscription, billed: Invoice) -> Charge:
    """Build an invoice's charge, which belongs to no order."""
    split = entry.details.get("split")
    return Charge(
        id=new_id("ch"),
        **entry.owner,
        reference=f"{entry.reference}-{billed.number:02d}",
        amount=billed.amount,
        currency=entry.currency,
        details={
            "invoice": billed.id,
            "split": split["rules"] if split and split["enabled"] else [],
            "installments": 1,
        },
    )


def subscription(entry: Subscription) -> Json:
    is_future = entry.period_end == entry.trial_end
    status = "canceled" if entry.ended else "future" if is_future else "active"
    return {
        "id": entry.id,
        "code": entry.reference,
        "status": status,
        "payment_method": "credit_card",
        "currency": entry.currency,
        "interval": entry.interval,
        "interval_count": entry.interval_count,
        "billing_type": "prepaid",
        "created_at": timestamp(entry.created),
        "start_at": timestamp(entry.trial_end or entry.created),
        **({} if is_future else {"current_cycle": _cycle(entry)}),
        "canceled_at" if entry.ended else "next_billing_at": timestamp(entry.ended or entry.period_end),
        **entry.details,
    }


def invoice(books: Books, entry: Invoice) -> Json:
    (owner,) = books.subscriptions.where(id=entry.subscription)
    (charge,) = books.charges.where(id=entry.charge)
    shown = objects.charge(charge, next(reversed(books.refunds.where(charge=charge.id)), None))
    del shown["last_transaction"]
    unpaid = "canceled" if entry.voided else "failed" if charge.status == "declined" else "pending"
    return {
        "id": entry.id,
        "status": "paid" if books.is_paid(entry) else unpaid,
        "amount": entry.amount,
        "created_at": timestamp(entry.created),
        "due_at": timestamp(entry.period_start),
        "cycle": _cycle(entry),
        "subscription": {"id": owner.id, "code": owner.reference},
        "charge": shown,
    }


def _cycle(entry: Subscription | Invoice) -> Json:
    """Render a billing cycle, which ends one second before the next begins."""
    return {"start_at": timestamp(entry.period_start), "end_at": timestamp(entry.period_end - 1)}


def _find(ctx: CallContext) -> Subscription:
    entry = ctx.books.subscriptions.first(**ctx.account, id=ctx.call.object_id)
    return required(entry, refusal(404, "Subscription not found."))
