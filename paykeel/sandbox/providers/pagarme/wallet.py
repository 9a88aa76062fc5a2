"""`/customers`, and each one's cards."""

from dataclasses import replace

from paykeel.sandbox.provider import Reply, Visit
from paykeel.sandbox.providers.pagarme.wire import NewCard, NewCustomer, invalid, parse, refusal
from paykeel.sandbox.records import Card, Note, new_id, unix_now

TOKEN_SECONDS = 60


def create_customer(visit: Visit) -> Reply:
    asked = parse(NewCustomer, visit.call)
    if asked.document and not asked.type:
        raise invalid(visit.call, "customer.type", "The type field is required.")
    known = asked.email and visit.books.notes.first(**visit.account, kind="customer", key=asked.email)
    customer_id = known.id if known else new_id("cus")
    data = asked.model_dump(exclude_none=True)
    note = Note(
        id=customer_id,
        connector=visit.provider.name,
        api_key=visit.call.api_key,
        kind="customer",
        key=asked.email,
        data=data,
    )
    visit.books.notes.save(note)
    shown = {"document_type": asked.document_type.lower()} if asked.document_type else {}
    return Reply(200, {"id": customer_id, **data, **shown})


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
