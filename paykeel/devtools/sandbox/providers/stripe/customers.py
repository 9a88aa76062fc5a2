"""`/v1/customers` and `/v1/setup_intents`, and which customer owns each card."""

from paykeel.devtools.sandbox.billing import Billing
from paykeel.devtools.sandbox.provider import CallContext, Reply, required
from paykeel.devtools.sandbox.providers.stripe import errors, objects
from paykeel.devtools.sandbox.providers.stripe.forms import Form, parse
from paykeel.devtools.sandbox.providers.stripe.parameters import CreateCustomer, CreateSetup
from paykeel.devtools.sandbox.records import Card, Charge, Note, new_id, unix_now

SETUP_DECLINES = {"declined": "card_declined", "stolen": "stolen_card"}


def create(ctx: CallContext) -> Reply:
    asked = parse(CreateCustomer, ctx.call)
    customer_id = new_id("cus")
    customer = {"id": customer_id, "object": "customer", "created": unix_now(), **asked.model_dump()}
    ctx.save_note(customer_id, "customer", customer)
    return Reply(200, customer)


def retrieve(ctx: CallContext) -> Reply:
    parse(Form, ctx.call)
    deleted = ctx.books.notes.first(**ctx.account, kind="deleted_customer", id=ctx.call.object_id)
    return Reply(200, (deleted or find(ctx, ctx.call.object_id, status=404)).data)


def delete(ctx: CallContext) -> Reply:
    """Delete the customer and cancel their subscriptions. Only the id can still be read."""
    parse(Form, ctx.call)
    customer = find(ctx, ctx.call.object_id, status=404)
    for subscription in ctx.books.subscriptions.where(**ctx.account, customer=customer.id):
        if not subscription.ended:
            Billing(ctx.provider, ctx.books, ctx.bank).cancel(subscription)
    remains = {"id": customer.id, "object": "customer", "deleted": True}
    ctx.save_note(customer.id, "deleted_customer", remains)
    return Reply(200, remains)


def set_up(ctx: CallContext) -> Reply:
    asked = parse(CreateSetup, ctx.call)
    find(ctx, asked.customer)
    card = find_card(ctx, asked.payment_method)
    check_use(ctx, card, asked.customer)
    if decline := SETUP_DECLINES.get(card.scenario):
        code, decline_code, message = objects.DECLINES[decline]
        return errors.envelope(402, "card_error", message, code=code, decline_code=decline_code)
    setup_id, is_saved = new_id("seti"), card.scenario != "3ds"
    if is_saved:
        ctx.save_note(setup_id, "attachment", {"customer": asked.customer}, key=card.id)
    method = {
        "id": card.id,
        "object": "payment_method",
        "type": "card",
        "customer": asked.customer if is_saved else None,
        "card": objects.card_face(card.id, card.exp_month, card.exp_year),
    }
    setup = {
        "id": setup_id,
        "object": "setup_intent",
        "status": "succeeded" if is_saved else "requires_action",
        "customer": asked.customer,
        "usage": asked.usage,
        "payment_method": method if asked.expand else card.id,
        "next_action": None if is_saved else {"type": "use_stripe_sdk", "use_stripe_sdk": {}},
    }
    return Reply(200, setup)


def detach(ctx: CallContext) -> Reply:
    """Detach the card permanently. It can never be used again."""
    card = find_card(ctx, ctx.call.object_id)
    if not owners_of(ctx, card) - {None}:
        raise errors.invalid("This PaymentMethod is not attached to a Customer.")
    ctx.books.cards.delete(card.id)
    return Reply(200, {"id": card.id, "object": "payment_method", "customer": None})


def find(ctx: CallContext, customer_id: str, *, status: int = 400) -> Note:
    customer = ctx.books.notes.first(**ctx.account, kind="customer", id=customer_id)
    return required(customer, errors.missing("customer", customer_id, "customer", status=status))


def find_card(ctx: CallContext, token: str) -> Card:
    card = ctx.bank.find_card(token)
    return required(card, errors.missing("PaymentMethod", token, "payment_method"))


def check_use(ctx: CallContext, card: Card, customer_id: str | None) -> None:
    """Reject another customer's card, and a card that was already used without being saved to this one."""
    if card.id in ctx.provider.named_tokens:
        return
    paid, owners = _paid_with(ctx, card), owners_of(ctx, card)
    if owners - {None, customer_id}:
        raise errors.invalid("This PaymentMethod belongs to another Customer.", param="payment_method")
    if paid and customer_id and customer_id not in owners:
        message = (
            "This PaymentMethod was used without being attached to a Customer, and cannot be used again."
        )
        raise errors.invalid(message, param="payment_method")


def owners_of(ctx: CallContext, card: Card) -> set[str | None]:
    attached = ctx.books.notes.where(**ctx.account, kind="attachment", key=card.id)
    saving = (each for each in _paid_with(ctx, card) if each.details.get("setup_future_usage"))
    return {note.data["customer"] for note in attached} | {each.details.get("customer") for each in saving}


def _paid_with(ctx: CallContext, card: Card) -> list[Charge]:
    return [each for each in ctx.books.charges.where(**ctx.account, token=card.id) if each.auth_code]
