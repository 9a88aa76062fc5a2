"""`/customers` and their cards."""

from dataclasses import replace

from paykeel.devtools.sandbox.provider import Reply, Visit
from paykeel.devtools.sandbox.providers.pagarme.parameters import NewCard, NewCustomer
from paykeel.devtools.sandbox.providers.pagarme.wire import invalid, parse, refusal
from paykeel.devtools.sandbox.records import Card, Note, new_id, unix_now

TOKEN_SECONDS = 60


def create_customer(visit: Visit) -> Reply:
    return _customer_reply(save_customer(visit, parse(NewCustomer, visit.call)))


def read_customer(visit: Visit) -> Reply:
    return _customer_reply(find_customer(visit, visit.call.object_id))


def update_customer(visit: Visit) -> Reply:
    asked, customer = parse(NewCustomer, visit.call), find_customer(visit, visit.call.object_id)
    return _customer_reply(save_customer(visit, asked, customer.id))


def save_customer(visit: Visit, asked: NewCustomer, customer_id: str | None = None) -> Note:
    """Save a customer. Without an id, this overwrites any customer with the same email address."""
    if asked.document and not asked.type:
        raise invalid(visit.call, "customer.type", "The type field is required.")
    known = asked.email and visit.books.notes.first(**visit.account, kind="customer", key=asked.email)
    if known and customer_id not in (None, known.id):
        raise invalid(visit.call, "customer.email", "The email belongs to another customer.")
    customer = Note(
        id=customer_id or (known.id if known else new_id("cus")),
        connector=visit.provider.name,
        api_key=visit.call.api_key,
        kind="customer",
        key=asked.email,
        data=asked.model_dump(exclude_none=True),
    )
    visit.books.notes.save(customer)
    return customer


def create_card(visit: Visit) -> Reply:
    asked, customer = parse(NewCard, visit.call), find_customer(visit, visit.call.object_id)
    token = visit.bank.find_card(asked.token)
    if token is None or token.details or unix_now() - token.created > TOKEN_SECONDS:
        raise refusal(404, "Token not found.")
    if asked.options.verify_card and token.scenario in ("declined", "stolen"):
        raise refusal(412, "Could not create credit card. The card verification failed.")
    visit.books.cards.save(replace(token, details={"spent": True}))
    details = {"customer": customer.id, "has_address": asked.billing_address is not None}
    card = replace(token, id=new_id("card"), details=details)
    visit.books.cards.save(card)
    digits = {"first_six_digits": "400000", "last_four_digits": "0010"}
    expiry = {"exp_month": card.exp_month, "exp_year": card.exp_year}
    return Reply(200, {"id": card.id, "brand": "Visa", "status": "active", **digits, **expiry})


def delete_card(visit: Visit) -> Reply:
    card = find_card(visit, find_customer(visit, visit.call.object_id), visit.call.path.rpartition("/")[2])
    visit.books.cards.delete(card.id)
    return Reply(200, {"id": card.id, "status": "deleted"})


def find_customer(visit: Visit, customer_id: str) -> Note:
    customer = visit.books.notes.first(**visit.account, kind="customer", id=customer_id)
    if customer is None:
        raise refusal(404, "Customer not found.")
    return customer


def find_card(visit: Visit, customer: Note, card_id: str) -> Card:
    card = visit.bank.find_card(card_id)
    if card is None or card.details.get("customer") != customer.id:
        raise refusal(404, "Card not found.")
    return card


def _customer_reply(customer: Note) -> Reply:
    document_type = customer.data.get("document_type")
    shown = {"document_type": document_type.lower()} if document_type else {}
    return Reply(200, {"id": customer.id, **customer.data, **shown})
