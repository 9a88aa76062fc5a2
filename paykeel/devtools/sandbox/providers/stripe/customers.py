"""`/v1/customers` and `/v1/setup_intents`, and which customer owns each card."""

from paykeel.devtools.sandbox.billing import Billing
from paykeel.devtools.sandbox.provider import Reply, Visit
from paykeel.devtools.sandbox.providers.stripe import errors, objects
from paykeel.devtools.sandbox.providers.stripe.forms import Form, parse
from paykeel.devtools.sandbox.providers.stripe.parameters import CreateCustomer, CreateSetup
from paykeel.devtools.sandbox.records import Card, Charge, Json, Note, new_id, unix_now

SETUP_DECLINES = {"declined": "card_declined", "stolen": "stolen_card"}


def create(visit: Visit) -> Reply:
    asked = parse(CreateCustomer, visit.call)
    customer_id = new_id("cus")
    customer = {"id": customer_id, "object": "customer", "created": unix_now(), **asked.model_dump()}
    _keep(visit, customer_id, "customer", None, customer)
    return Reply(200, customer)


def retrieve(visit: Visit) -> Reply:
    parse(Form, visit.call)
    deleted = visit.books.notes.first(**visit.account, kind="deleted_customer", id=visit.call.object_id)
    return Reply(200, (deleted or find(visit, visit.call.object_id, status=404)).data)


def delete(visit: Visit) -> Reply:
    """Delete the customer and cancel their subscriptions. Only the id can still be read."""
    parse(Form, visit.call)
    customer = find(visit, visit.call.object_id, status=404)
    for subscription in visit.books.subscriptions.where(**visit.account, customer=customer.id):
        if not subscription.ended:
            Billing(visit.provider, visit.books, visit.bank).cancel(subscription)
    remains = {"id": customer.id, "object": "customer", "deleted": True}
    _keep(visit, customer.id, "deleted_customer", None, remains)
    return Reply(200, remains)


def set_up(visit: Visit) -> Reply:
    asked = parse(CreateSetup, visit.call)
    find(visit, asked.customer)
    card = find_card(visit, asked.payment_method)
    check_use(visit, card, asked.customer)
    if decline := SETUP_DECLINES.get(card.scenario):
        code, decline_code, message = objects.DECLINES[decline]
        return errors.envelope(402, "card_error", message, code=code, decline_code=decline_code)
    setup_id, is_saved = new_id("seti"), card.scenario != "3ds"
    if is_saved:
        _keep(visit, setup_id, "attachment", card.id, {"customer": asked.customer})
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


def detach(visit: Visit) -> Reply:
    """Detach the card permanently. It can never be used again."""
    card = find_card(visit, visit.call.object_id)
    if not owners_of(visit, card) - {None}:
        raise errors.invalid("This PaymentMethod is not attached to a Customer.")
    visit.books.cards.delete(card.id)
    return Reply(200, {"id": card.id, "object": "payment_method", "customer": None})


def find(visit: Visit, customer_id: str, *, status: int = 400) -> Note:
    customer = visit.books.notes.first(**visit.account, kind="customer", id=customer_id)
    if customer is None:
        raise errors.missing("customer", customer_id, "customer", status=status)
    return customer


def find_card(visit: Visit, token: str) -> Card:
    card = visit.bank.find_card(token)
    if card is None:
        raise errors.missing("PaymentMethod", token, "payment_method")
    return card


def check_use(visit: Visit, card: Card, customer_id: str | None) -> None:
    """Reject another customer's card, and a card that has already paid without being saved to this
    customer."""
    if card.id in visit.provider.named_tokens:
        return
    paid, owners = _paid_with(visit, card), owners_of(visit, card)
    if owners - {None, customer_id}:
        raise errors.invalid("This PaymentMethod belongs to another Customer.", param="payment_method")
    if paid and customer_id and customer_id not in owners:
        message = (
            "This PaymentMethod was used without being attached to a Customer, and cannot be used again."
        )
        raise errors.invalid(message, param="payment_method")


def owners_of(visit: Visit, card: Card) -> set[str | None]:
    attached = visit.books.notes.where(**visit.account, kind="attachment", key=card.id)
    saving = (each for each in _paid_with(visit, card) if each.details.get("setup_future_usage"))
    return {note.data["customer"] for note in attached} | {each.details.get("customer") for each in saving}


def _paid_with(visit: Visit, card: Card) -> list[Charge]:
    return [each for each in visit.books.charges.where(**visit.account, token=card.id) if each.auth_code]


def _keep(visit: Visit, note_id: str, kind: str, key: str | None, data: Json) -> None:
    connector, api_key = visit.provider.name, visit.call.api_key
    visit.books.notes.save(
        Note(id=note_id, connector=connector, api_key=api_key, kind=kind, key=key, data=data)
    )
