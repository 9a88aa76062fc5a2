"""The mock provider's routes."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import replace
from functools import partial
from typing import TypeVar
from urllib.parse import parse_qs, parse_qsl

from pydantic import BaseModel, Field, ValidationError

from paykeel.devtools.sandbox.bank import AmountTooLarge, Disputed
from paykeel.devtools.sandbox.database import Table
from paykeel.devtools.sandbox.fields import Amount, Currency, StrictJson, Text, WebAddress, first_problem
from paykeel.devtools.sandbox.provider import Call, CallContext, CallError, Reply
from paykeel.devtools.sandbox.providers.mock import objects
from paykeel.devtools.sandbox.records import Card, Charge, Dispute, Json, Refund, WrongState, new_id

Body = TypeVar("Body", bound=StrictJson)
Found = TypeVar("Found", Charge, Refund, Dispute)

PAGE_SIZE = 100


class Paging(BaseModel, extra="forbid"):
    since: int = Field(ge=0, lt=10**12)
    after: str | None = None


def page(ctx: CallContext, table: Table[Found], show: Callable[[Found], Json]) -> Reply:
    try:
        paging = Paging.model_validate(dict(parse_qsl(ctx.call.query)))
    except ValidationError as wrong:
        raise CallError(error(400, "invalid_request", first_problem(wrong))) from wrong
    conditions: dict[str, object] = {
        "created >= ?": paging.since,
        "rowid > ?": paging.after and table.position(paging.after),
    }
    found = table.select(conditions, limit=PAGE_SIZE + 1, **ctx.account)
    cursor = found[PAGE_SIZE - 1].id if len(found) > PAGE_SIZE else None
    return Reply(200, {"data": [show(each) for each in found[:PAGE_SIZE]], "next_cursor": cursor})


def error(status: int, code: str, message: str) -> Reply:
    return Reply(status, {"error": {"code": code, "message": message}})


def parse(shape: type[Body], call: Call) -> Body:
    try:
        return shape.model_validate_json(call.body or "{}")
    except ValidationError as wrong:
        raise CallError(error(400, "invalid_request", first_problem(wrong))) from wrong


def only(found: list[Found], kind: str) -> Found:
    if not found:
        raise CallError(error(404, "not_found", f"There is no such {kind}."))
    return found[0]


class NewCharge(StrictJson):
    reference: Text
    order: Text
    amount: Amount
    currency: Currency
    token: Text
    capture: bool
    save: bool = False
    return_url: WebAddress | None = None


class Capture(StrictJson):
    amount: Amount


class NewRefund(StrictJson):
    reference: Text
    charge: Text
    amount: Amount


def create_charge(ctx: CallContext) -> Reply:
    asked = parse(NewCharge, ctx.call)
    card = _find_card(ctx, asked.token)
    charge = Charge(
        id=new_id("ch"),
        **ctx.account,
        reference=asked.reference,
        order=asked.order,
        amount=asked.amount,
        currency=asked.currency,
        manual_capture=not asked.capture,
        return_url=asked.return_url,
        details={"saved_card": _saved_copy(ctx, card)} if asked.save else {},
    )
    ctx.bank.present(charge, card)
    return ctx.provider.charge_reply(ctx.call, charge)


def capture(ctx: CallContext) -> Reply:
    asked = parse(Capture, ctx.call)
    charge = _named_charge(ctx)
    with _translate_errors(ctx, charge):
        ctx.bank.capture(charge, asked.amount)
    return ctx.provider.charge_reply(ctx.call, charge)


def cancel(ctx: CallContext) -> Reply:
    parse(StrictJson, ctx.call)
    charge = _named_charge(ctx)
    with _translate_errors(ctx, charge):
        ctx.bank.cancel(charge)
    return ctx.provider.charge_reply(ctx.call, charge)


def create_refund(ctx: CallContext) -> Reply:
    asked = parse(NewRefund, ctx.call)
    charge = only(ctx.charges(id=asked.charge), "charge")
    with _translate_errors(ctx, charge):
        refund = ctx.bank.refund(charge, asked.amount, reference=asked.reference)
    return Reply(200, objects.refund(refund), charge=charge)


def get_charge(ctx: CallContext) -> Reply:
    return Reply(200, objects.charge(ctx.provider, _named_charge(ctx)))


def get_refund(ctx: CallContext) -> Reply:
    return Reply(200, objects.refund(only(ctx.refunds(id=ctx.call.object_id), "refund")))


def find_charges(ctx: CallContext) -> Reply:
    if "since" in parse_qs(ctx.call.query):
        return page(ctx, ctx.books.charges, partial(objects.charge, ctx.provider))
    charges = ctx.charges(reference=_reference(ctx.call))
    return Reply(200, {"data": [objects.charge(ctx.provider, charge) for charge in charges]})


def find_refunds(ctx: CallContext) -> Reply:
    if "since" in parse_qs(ctx.call.query):
        return page(ctx, ctx.books.refunds, objects.refund)
    refunds = ctx.refunds(reference=_reference(ctx.call))
    return Reply(200, {"data": [objects.refund(refund) for refund in refunds]})


@contextmanager
def _translate_errors(ctx: CallContext, charge: Charge) -> Iterator[None]:
    try:
        yield
    except Disputed as wrong:
        raise CallError(error(422, "disputed", str(wrong)), remembered=True) from wrong
    except WrongState as wrong:
        body = {
            "error": {"code": "wrong_state", "message": str(wrong)},
            "charge": objects.charge(ctx.provider, charge),
        }
        raise CallError(Reply(422, body), remembered=True) from wrong
    except AmountTooLarge as wrong:
        raise CallError(error(422, "amount_too_large", str(wrong)), remembered=True) from wrong


def _reference(call: Call) -> str:
    query = parse_qs(call.query)
    if query.keys() != {"reference"}:
        raise CallError(error(400, "invalid_request", "reference: give this alone, or since"))
    return query["reference"][0]


def _named_charge(ctx: CallContext) -> Charge:
    return only(ctx.charges(id=ctx.call.object_id), "charge")


class NewCard(StrictJson):
    token: Text


def create_card(ctx: CallContext) -> Reply:
    card = _find_card(ctx, parse(NewCard, ctx.call).token)
    return Reply(200, _saved_copy(ctx, card))


def delete_card(ctx: CallContext) -> Reply:
    card = ctx.books.cards.first(id=ctx.call.object_id, connector=ctx.provider.name)
    if card is None or card.details.get("account") != ctx.call.api_key:
        raise CallError(ctx.provider.failure(404))
    ctx.books.cards.delete(card.id)
    return Reply(200, {})


def _find_card(ctx: CallContext, token: str) -> Card:
    card = ctx.bank.find_card(token)
    if card is None or card.details.get("account", ctx.call.api_key) != ctx.call.api_key:
        raise CallError(error(400, "invalid_token", "token: there is no such token"))
    return card


def _saved_copy(ctx: CallContext, card: Card) -> Json:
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


class Submission(StrictJson):
    text: str
    files: dict[str, str]


def list_disputes(ctx: CallContext) -> Reply:
    return page(ctx, ctx.books.disputes, objects.dispute)


def get_dispute(ctx: CallContext) -> Reply:
    return Reply(200, objects.dispute(_named_dispute(ctx)))


def answer_dispute(ctx: CallContext) -> Reply:
    dispute = _named_dispute(ctx)
    try:
        if ctx.call.path.endswith("/accept"):
            ctx.bank.concede_dispute(dispute)
        else:
            asked = parse(Submission, ctx.call)
            if not all(ctx.file_exists(each) for each in asked.files.values()):
                raise CallError(error(400, "invalid_request", "files: there is no such file"))
            ctx.bank.contest_dispute(dispute, {"text": asked.text, **asked.files})
    except WrongState as wrong:
        raise CallError(error(422, "dispute_answered", str(wrong))) from wrong
    return Reply(200, objects.dispute(dispute))


def create_file(ctx: CallContext) -> Reply:
    if (file_id := ctx.save_file("file")) is None:
        raise CallError(error(400, "invalid_request", "file: send a PDF, JPEG or PNG"))
    return Reply(200, {"id": file_id})


def _named_dispute(ctx: CallContext) -> Dispute:
    return only(ctx.books.disputes.where(id=ctx.call.object_id, **ctx.account), "dispute")
