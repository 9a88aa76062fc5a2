from dataclasses import replace

from paykeel.devtools.sandbox.provider import CallContext, Reply, required
from paykeel.devtools.sandbox.providers.pagarme.parameters import NewCard, NewCustomer
from paykeel.devtools.sandbox.providers.pagarme.wire import invalid, parse, refusal
from paykeel.devtools.sandbox.records import Card, Note, new_id, unix_now

TOKEN_SECONDS = 60


def create_customer(ctx: CallContext) -> Reply:
    return _customer_reply(save_customer(ctx, parse(NewCustomer, ctx.call)))


def read_customer(ctx: CallContext) -> Reply:
    return _customer_reply(find_customer(ctx, ctx.call.object_id))


def update_customer(ctx: CallContext) -> Reply:
    asked, customer = parse(NewCustomer, ctx.call), find_customer(ctx, ctx.call.object_id)
    return _customer_reply(save_customer(ctx, asked, customer.id))


def save_customer(ctx: CallContext, asked: NewCustomer, customer_id: str | None = None) -> Note:
    """Save a customer. Without an id, this overwrites any customer with the same email address."""
    if asked.document and not asked.type:
        raise invalid(ctx.call, "customer.type", "The type field is required.")
    known = asked.email and ctx.books.notes.first(**ctx.account, kind="customer", key=asked.email)
    if known and customer_id not in (None, known.id):
        raise invalid(ctx.call, "customer.email", "The email belongs to another customer.")
    customer_id = customer_id or (known.id if known else new_id("cus"))
    return ctx.save_note(customer_id, "customer", asked.model_dump(exclude_none=True), key=asked.email)


def create_card(ctx: CallContext) -> Reply:
    asked, customer = parse(NewCard, ctx.call), find_customer(ctx, ctx.call.object_id)
    token = ctx.bank.find_card(asked.token)
    if token is None or token.details or unix_now() - token.created > TOKEN_SECONDS:
        raise refusal(404, "Token not found.")
    if asked.options.verify_card and token.scenario in ("declined", "stolen"):
        raise refusal(412, "Could not create credit card. The card verification failed.")
    ctx.books.cards.save(replace(token, details={"spent": True}))
    details = {"customer": customer.id, "has_address": asked.billing_address is not None}
    card = replace(token, id=new_id("card"), details=details)
    ctx.books.cards.save(card)
    digits = {"first_six_digits": "400000", "last_four_digits": "0010"}
    expiry = {"exp_month": card.exp_month, "exp_year": card.exp_year}
    return Reply(200, {"id": card.id, "brand": "Visa", "status": "active", **digits, **expiry})


def delete_card(ctx: CallContext) -> Reply:
    card = find_card(ctx, find_customer(ctx, ctx.call.object_id), ctx.call.path.rpartition("/")[2])
    ctx.books.cards.delete(card.id)
    return Reply(200, {"id": card.id, "status": "deleted"})


def find_customer(ctx: CallContext, customer_id: str) -> Note:
    customer = ctx.books.notes.first(**ctx.account, kind="customer", id=customer_id)
    return required(customer, refusal(404, "Customer not found."))


def find_card(ctx: CallContext, customer: Note, card_id: str) -> Card:
    card = ctx.bank.find_card(card_id)
    if card is None or card.details.get("customer") != customer.id:
        raise refusal(404, "Card not found.")
    return card


def _customer_reply(customer: Note) -> Reply:
    document_type = customer.data.get("document_type")
    shown = {"document_type": document_type.lower()} if document_type else {}
    return Reply(200, {"id": customer.id, **customer.data, **shown})
