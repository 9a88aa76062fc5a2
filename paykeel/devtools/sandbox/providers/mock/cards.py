from dataclasses import replace

from paykeel.devtools.sandbox.fields import StrictJson, Text
from paykeel.devtools.sandbox.provider import CallContext, CallError, Reply
from paykeel.devtools.sandbox.providers.mock.wire import error, parse
from paykeel.devtools.sandbox.records import Card, Json, new_id


class NewCard(StrictJson):
    token: Text


def create(ctx: CallContext) -> Reply:
    card = find(ctx, parse(NewCard, ctx.call).token)
    return Reply(200, saved_copy(ctx, card))


def delete(ctx: CallContext) -> Reply:
    card = ctx.books.cards.first(id=ctx.call.object_id, connector=ctx.provider.name)
    if card is None or card.details.get("account") != ctx.call.api_key:
        raise CallError(ctx.provider.failure(404))
    ctx.books.cards.delete(card.id)
    return Reply(200, {})


def find(ctx: CallContext, token: str) -> Card:
    card = ctx.bank.find_card(token)
    if card is None or card.details.get("account", ctx.call.api_key) != ctx.call.api_key:
        raise CallError(error(400, "invalid_token", "token: there is no such token"))
    return card


def saved_copy(ctx: CallContext, card: Card) -> Json:
    """Save a copy of the card that only the caller's account can use."""
    saved = replace(card, id=new_id("card"), details={"account": ctx.call.api_key})
    ctx.books.cards.save(saved)
    return {
        "token": saved.id,
        "brand": "visa",
        "last_four": "4242",
        "exp_month": card.exp_month,
        "exp_year": card.exp_year,
    }
