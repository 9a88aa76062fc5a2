"""`/charges` and `/refunds`"""

from collections.abc import Iterator
from contextlib import contextmanager
from functools import partial
from urllib.parse import parse_qs

from paykeel.devtools.sandbox.bank import AmountTooLarge, Disputed
from paykeel.devtools.sandbox.fields import Amount, Currency, StrictJson, Text, WebAddress
from paykeel.devtools.sandbox.provider import Call, Refusal, Reply, Visit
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


def create_charge(visit: Visit) -> Reply:
    asked = parse(NewCharge, visit.call)
    card = cards.find(visit, asked.token)
    charge = Charge(
        id=new_id("ch"),
        connector=visit.provider.name,
        api_key=visit.call.api_key,
        reference=asked.reference,
        order=asked.order,
        amount=asked.amount,
        currency=asked.currency,
        manual_capture=not asked.capture,
        return_url=asked.return_url,
        details={"saved_card": cards.saved_copy(visit, card)} if asked.save else {},
    )
    visit.bank.present(charge, card)
    return visit.provider.charge_reply(visit.call, charge)


def capture(visit: Visit) -> Reply:
    asked = parse(Capture, visit.call)
    charge = _named(visit)
    with _refusing(visit, charge):
        visit.bank.capture(charge, asked.amount)
    return visit.provider.charge_reply(visit.call, charge)


def cancel(visit: Visit) -> Reply:
    parse(StrictJson, visit.call)
    charge = _named(visit)
    with _refusing(visit, charge):
        visit.bank.cancel(charge)
    return visit.provider.charge_reply(visit.call, charge)


def create_refund(visit: Visit) -> Reply:
    asked = parse(NewRefund, visit.call)
    charge = only(visit.charges(id=asked.charge), "charge")
    with _refusing(visit, charge):
        refund = visit.bank.refund(charge, asked.amount, reference=asked.reference)
    return Reply(200, objects.refund(refund), charge=charge)


def get_charge(visit: Visit) -> Reply:
    return Reply(200, objects.charge(visit.provider, _named(visit)))


def get_refund(visit: Visit) -> Reply:
    return Reply(200, objects.refund(only(visit.refunds(id=visit.call.object_id), "refund")))


def find_charges(visit: Visit) -> Reply:
    if "since" in parse_qs(visit.call.query):
        return page(visit, visit.books.charges, partial(objects.charge, visit.provider))
    charges = visit.charges(reference=_reference(visit.call))
    return Reply(200, {"data": [objects.charge(visit.provider, charge) for charge in charges]})


def find_refunds(visit: Visit) -> Reply:
    if "since" in parse_qs(visit.call.query):
        return page(visit, visit.books.refunds, objects.refund)
    refunds = visit.refunds(reference=_reference(visit.call))
    return Reply(200, {"data": [objects.refund(refund) for refund in refunds]})


@contextmanager
def _refusing(visit: Visit, charge: Charge) -> Iterator[None]:
    try:
        yield
    except Disputed as wrong:
        raise Refusal(error(422, "disputed", str(wrong)), remembered=True) from wrong
    except WrongState as wrong:
        body = {
            "error": {"code": "wrong_state", "message": str(wrong)},
            "charge": objects.charge(visit.provider, charge),
        }
        raise Refusal(Reply(422, body), remembered=True) from wrong
    except AmountTooLarge as wrong:
        raise Refusal(error(422, "amount_too_large", str(wrong)), remembered=True) from wrong


def _reference(call: Call) -> str:
    query = parse_qs(call.query)
    if query.keys() != {"reference"}:
        raise Refusal(error(400, "invalid_request", "reference: give this alone, or since"))
    return query["reference"][0]


def _named(visit: Visit) -> Charge:
    return only(visit.charges(id=visit.call.object_id), "charge")
