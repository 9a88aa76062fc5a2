"""`/cards`"""

from dataclasses import replace

from paykeel.devtools.sandbox.fields import StrictJson, Text
from paykeel.devtools.sandbox.provider import Refusal, Reply, Visit
from paykeel.devtools.sandbox.providers.mock.wire import error, parse
from paykeel.devtools.sandbox.records import Card, Json, new_id


class NewCard(StrictJson):
    token: Text


def create(visit: Visit) -> Reply:
    card = find(visit, parse(NewCard, visit.call).token)
    return Reply(200, saved_copy(visit, card))


def delete(visit: Visit) -> Reply:
    card = visit.books.cards.first(id=visit.call.object_id, connector=visit.provider.name)
    if card is None or card.details.get("account") != visit.call.api_key:
        raise Refusal(visit.provider.failure(404))
    visit.books.cards.delete(card.id)
    return Reply(200, {})


def find(visit: Visit, token: str) -> Card:
    card = visit.bank.find_card(token)
    if card is None or card.details.get("account", visit.call.api_key) != visit.call.api_key:
        raise Refusal(error(400, "invalid_token", "token: there is no such token"))
    return card


def saved_copy(visit: Visit, card: Card) -> Json:
    """Save a copy of the card that only the caller's account can use."""
    saved = replace(card, id=new_id("card"), details={"account": visit.call.api_key})
    visit.books.cards.save(saved)
    return {
        "token": saved.id,
        "brand": "visa",
        "last_four": "4242",
        "exp_month": card.exp_month,
        "exp_year": card.exp_year,
    }
