from collections.abc import Iterator
from contextlib import contextmanager
from functools import partial
from urllib.parse import parse_qs

from paykeel.devtools.sandbox.bank import AmountTooLarge, Disputed
from paykeel.devtools.sandbox.fields import Amount, Currency, StrictJson, Text, WebAddress
from paykeel.devtools.sandbox.provider import Call, CallContext, CallError, Reply
from paykeel.devtools.sandbox.providers.mock import cards, objects
from paykeel.devtools.sandbox.providers.mock.wire import error, only, page, parse
from paykeel.devtools.sandbox.records import Charge, WrongState, new_id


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
    card = cards.find(ctx, asked.token)
    charge = Charge(
        id=new_id("ch"),
        connector=ctx.provider.name,
        api_key=ctx.call.api_key,
        reference=asked.reference,
        order=asked.order,
        amount=asked.amount,
        currency=asked.currency,
        manual_capture=not asked.capture,
        return_url=asked.return_url,
        details={"saved_card": cards.saved_copy(ctx, card)} if asked.save else {},
    )
    ctx.bank.present(charge, card)
    return ctx.provider.charge_reply(ctx.call, charge)


def capture(ctx: CallContext) -> Reply:
    asked = parse(Capture, ctx.call)
    charge = _named(ctx)
    with _translate_errors(ctx, charge):
        ctx.bank.capture(charge, asked.amount)
    return ctx.provider.charge_reply(ctx.call, charge)


def cancel(ctx: CallContext) -> Reply:
    parse(StrictJson, ctx.call)
    charge = _named(ctx)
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
    return Reply(200, objects.charge(ctx.provider, _named(ctx)))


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


def _named(ctx: CallContext) -> Charge:
    return only(ctx.charges(id=ctx.call.object_id), "charge")
