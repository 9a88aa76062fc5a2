"""`mock`: a small JSON provider with no quirks of its own."""

import math
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import replace
from typing import ClassVar, get_args
from urllib.parse import parse_qs

from paykeel.sandbox.bank import AmountTooLarge, Disputed
from paykeel.sandbox.fields import Amount, Currency, StrictJson, Text, WebAddress
from paykeel.sandbox.provider import (
    Call,
    Notice,
    Provider,
    Refusal,
    Reply,
    Route,
    Visit,
    timestamped_signature,
)
from paykeel.sandbox.providers.mock import disputes
from paykeel.sandbox.providers.mock.wire import error, only, page, parse
from paykeel.sandbox.records import (
    Card,
    Cause,
    Charge,
    Dispute,
    Event,
    Json,
    Refund,
    Scenario,
    WrongState,
    new_id,
)

FAILURES = {
    401: ("unauthorized", "Send a valid key as `Authorization: Bearer <key>`."),
    403: ("forbidden", "This key may not do that."),
    404: ("not_found", "There is nothing at this address."),
    409: ("in_progress", "A request with this idempotency key is still running."),
    429: ("rate_limited", "Too many requests."),
    503: ("unavailable", "Try again later."),
}


class NewCharge(StrictJson):
    reference: Text
    order: Text
    amount: Amount
    currency: Currency
    token: Text
    capture: bool
    save: bool = False
    return_url: WebAddress | None = None


class NewCard(StrictJson):
    token: Text


class Capture(StrictJson):
    amount: Amount


class NewRefund(StrictJson):
    reference: Text
    charge: Text
    amount: Amount


class Mock(Provider):
    name = "mock"
    token_prefix = "tok"
    named_tokens: ClassVar[Mapping[str, Scenario]] = {f"tok_{name}": name for name in get_args(Scenario)}
    cancelable = ("pending", "requires_action", "authorized")
    buyer_can_pay = False
    reverses_captures = True
    remembers_server_errors = False
    key_lifetime = math.inf
    replay_headers: ClassVar[Mapping[str, str]] = {"Idempotent-Replayed": "true"}

    def routes(self) -> Sequence[Route]:
        return (
            Route("POST", "/cards", "prepare", self._save_card),
            Route("POST", "/charges", "charge", self._create_charge),
            Route("POST", "/charges/{id}/capture", "capture", self._capture),
            Route("POST", "/charges/{id}/cancel", "cancel", self._cancel),
            Route("POST", "/refunds", "refund", self._create_refund),
            Route("GET", "/charges/{id}", "look_up", self._get_charge),
            Route("GET", "/refunds/{id}", "look_up", self._get_refund),
            Route("GET", "/charges", "look_up", self._find_charges),
            Route("GET", "/refunds", "look_up", self._find_refunds),
            Route("GET", "/disputes", "look_up", disputes.list_all),
            Route("GET", "/disputes/{id}", "look_up", disputes.read),
            Route("POST", "/disputes/{id}/submit", "dispute", disputes.answer),
            Route("POST", "/disputes/{id}/accept", "dispute", disputes.answer),
            Route("POST", "/files", "prepare", disputes.create_file),
            Route("DELETE", "/cards/{id}", "detach", self._delete_card),
        )

    def admit(self, call: Call) -> None:
        if not call.api_key:
            raise Refusal(self.failure(401))

    def failure(self, status: int) -> Reply:
        usual = (
            ("server_error", "Something went wrong.") if status >= 500 else ("invalid_request", "Refused.")
        )
        return error(status, *FAILURES.get(status, usual))

    def key_mismatch(self) -> Reply:
        return error(400, "idempotency_mismatch", "This idempotency key was used for another request.")

    def charge_reply(self, call: Call, charge: Charge) -> Reply:
        return Reply(200, self._charge_object(charge), charge=charge)

    def charge_notices(self, charge: Charge, cause: Cause) -> list[Notice]:
        return [_notice(self._charge_object(charge))]

    def refund_notices(self, refund: Refund, charge: Charge, cause: Cause, *, new: bool) -> list[Notice]:
        return [_notice(_refund_object(refund))]

    def dispute_notices(self, dispute: Dispute, charge: Charge, *, new: bool) -> list[Notice]:
        return [_notice(disputes.show(dispute))]

    def signature_headers(self, event: Event, secret: str) -> dict[str, str]:
        return {"Mock-Signature": timestamped_signature(event.body, secret)}

    def _save_card(self, visit: Visit) -> Reply:
        card = _card(visit, parse(NewCard, visit.call).token)
        return Reply(200, _saved_copy(visit, card))

    def _delete_card(self, visit: Visit) -> Reply:
        card = visit.books.cards.first(id=visit.call.object_id, connector=self.name)
        if card is None or card.details.get("account") != visit.call.api_key:
            raise Refusal(self.failure(404))
        visit.books.cards.delete(card.id)
        return Reply(200, {})

    def _create_charge(self, visit: Visit) -> Reply:
        asked = parse(NewCharge, visit.call)
        card = _card(visit, asked.token)
        charge = Charge(
            id=new_id("ch"),
            connector=self.name,
            api_key=visit.call.api_key,
            reference=asked.reference,
            order=asked.order,
            amount=asked.amount,
            currency=asked.currency,
            manual_capture=not asked.capture,
            return_url=asked.return_url,
            details={"saved_card": _saved_copy(visit, card)} if asked.save else {},
        )
        visit.bank.present(charge, card)
        return self.charge_reply(visit.call, charge)

    def _capture(self, visit: Visit) -> Reply:
        asked = parse(Capture, visit.call)
        charge = only(visit.charges(id=visit.call.object_id), "charge")
        with self._refusing(charge):
            visit.bank.capture(charge, asked.amount)
        return self.charge_reply(visit.call, charge)

    def _cancel(self, visit: Visit) -> Reply:
        parse(StrictJson, visit.call)
        charge = only(visit.charges(id=visit.call.object_id), "charge")
        with self._refusing(charge):
            visit.bank.cancel(charge)
        return self.charge_reply(visit.call, charge)

    def _create_refund(self, visit: Visit) -> Reply:
        asked = parse(NewRefund, visit.call)
        charge = only(visit.charges(id=asked.charge), "charge")
        with self._refusing(charge):
            refund = visit.bank.refund(charge, asked.amount, reference=asked.reference)
        return Reply(200, _refund_object(refund), charge=charge)

    def _get_charge(self, visit: Visit) -> Reply:
        return Reply(200, self._charge_object(only(visit.charges(id=visit.call.object_id), "charge")))

    def _get_refund(self, visit: Visit) -> Reply:
        return Reply(200, _refund_object(only(visit.refunds(id=visit.call.object_id), "refund")))

    def _find_charges(self, visit: Visit) -> Reply:
        if "since" in parse_qs(visit.call.query):
            return page(visit, visit.books.charges, self._charge_object)
        charges = visit.charges(reference=_reference(visit.call))
        return Reply(200, {"data": [self._charge_object(charge) for charge in charges]})

    def _find_refunds(self, visit: Visit) -> Reply:
        if "since" in parse_qs(visit.call.query):
            return page(visit, visit.books.refunds, _refund_object)
        refunds = visit.refunds(reference=_reference(visit.call))
        return Reply(200, {"data": [_refund_object(refund) for refund in refunds]})

    @contextmanager
    def _refusing(self, charge: Charge) -> Iterator[None]:
        try:
            yield
        except Disputed as wrong:
            raise Refusal(error(422, "disputed", str(wrong)), remembered=True) from wrong
        except WrongState as wrong:
            body = {
                "error": {"code": "wrong_state", "message": str(wrong)},
                "charge": self._charge_object(charge),
            }
            raise Refusal(Reply(422, body), remembered=True) from wrong
        except AmountTooLarge as wrong:
            raise Refusal(error(422, "amount_too_large", str(wrong)), remembered=True) from wrong

    def _charge_object(self, charge: Charge) -> Json:
        return {
            "id": charge.id,
            "object": "charge",
            "reference": charge.reference,
            "order": charge.order,
            "status": charge.status,
            "amount": charge.amount,
            "amount_captured": charge.amount_captured,
            "amount_refunded": charge.amount_refunded,
            "currency": charge.currency,
            "decline_code": charge.decline_code,
            "action_url": self.action_url(charge) if charge.status == "requires_action" else None,
            "auth_code": charge.auth_code,
            "save": "saved_card" in charge.details,
            "saved_card": charge.details.get("saved_card") if charge.auth_code else None,
            "capture": not charge.manual_capture,
            "created": charge.created,
        }


def _card(visit: Visit, token: str) -> Card:
    card = visit.bank.find_card(token)
    if card is None or card.details.get("account", visit.call.api_key) != visit.call.api_key:
        raise Refusal(error(400, "invalid_token", "token: there is no such token"))
    return card


def _saved_copy(visit: Visit, card: Card) -> Json:
    """A saved card works at this account alone."""
    saved = replace(card, id=new_id("card"), details={"account": visit.call.api_key})
    visit.books.cards.save(saved)
    return {
        "token": saved.id,
        "brand": "visa",
        "last_four": "4242",
        "exp_month": card.exp_month,
        "exp_year": card.exp_year,
    }


def _refund_object(refund: Refund) -> Json:
    return {
        "id": refund.id,
        "object": "refund",
        "reference": refund.reference,
        "charge": refund.charge,
        "status": refund.status,
        "amount": refund.amount,
        "currency": refund.currency,
        "created": refund.created,
    }


def _notice(subject: Json) -> Notice:
    event_id, event_type = new_id("evt"), f"{subject['object']}.{subject['status']}"
    return Notice(event_id, event_type, subject["id"], {"id": event_id, "type": event_type, "data": subject})


def _reference(call: Call) -> str:
    query = parse_qs(call.query)
    if query.keys() != {"reference"}:
        raise Refusal(error(400, "invalid_request", "reference: give this alone, or since"))
    return query["reference"][0]
