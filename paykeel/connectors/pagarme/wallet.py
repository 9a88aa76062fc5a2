"""Customers and their cards. An order names both by id, and a card token lasts only a minute."""

from collections.abc import Mapping
from dataclasses import replace

from pydantic import BaseModel

from paykeel.connectors import (
    Buyer,
    FailureCode,
    Outcome,
    ProviderDetails,
    Result,
    SavedMethod,
    WireId,
    parse_json,
    read_as,
)
from paykeel.connectors.json_api import call
from paykeel.connectors.pagarme import requests
from paykeel.connectors.pagarme.calls import PagarmeClient, accepted, is_missing, rejection
from paykeel.connectors.wire import Named

# Set in `notes` once this payment has sent the buyer's current details to Pagar.me's customer.
DETAILS_CHECKED = "details_checked"


class _Card(BaseModel):
    id: WireId
    brand: str | None = None
    last_four_digits: str | None = None
    exp_month: int | None = None
    exp_year: int | None = None


async def add_customer(buyer: Buyer, line: PagarmeClient) -> Outcome:
    if not requests.has_brazilian_phone(buyer):
        details = ProviderDetails(response_text="The customer needs a Brazilian phone number.")
        return Outcome(Result.REJECTED, failure_code=FailureCode.PROVIDER_REJECTED, details=details)
    reply = await call(line, requests.create_customer(buyer))
    if reply.status >= 400:
        return rejection(reply)
    customer_id = read_as(Named, parse_json(reply.body)).id
    return Outcome(Result.PREPARED, notes={"customer": customer_id, DETAILS_CHECKED: "yes"})


async def refresh_customer(customer_id: str, buyer: Buyer, line: PagarmeClient) -> Outcome:
    """Updates the customer, whose details may be stale or overwritten by a buyer with the same e-mail.

    The card is this buyer's either way, so a refusal does not stop the payment.
    """
    if requests.has_brazilian_phone(buyer):
        await call(line, requests.update_customer(customer_id, buyer))
    return Outcome(Result.PREPARED, notes={DETAILS_CHECKED: "yes"})


async def erase_customer(customer_id: str, line: PagarmeClient) -> bool:
    """Overwrites the customer, since Pagar.me cannot delete one. Returns False if any detail remains."""
    reply = await call(line, requests.blank_customer(customer_id))
    if is_missing(reply):
        return True
    left = accepted(reply)
    return not any(left.get(name) for name in ("document", "phones", "address"))


async def add_card(
    customer_id: str, token: str, buyer: Buyer, line: PagarmeClient, *, verify: bool
) -> Outcome:
    reply = await call(line, requests.create_card(customer_id, token, buyer, verify=verify))
    if reply.status == 412:
        return replace(rejection(reply, FailureCode.CARD_DECLINED), result=Result.DECLINED)
    if reply.status >= 400:
        return rejection(reply, FailureCode.INVALID_PAYMENT_METHOD)
    card = read_as(_Card, parse_json(reply.body))
    return Outcome(Result.PREPARED, notes={"card": card.id, "card_details": card.model_dump_json()})


def noted_card(notes: Mapping[str, str]) -> SavedMethod:
    """The card stored in `notes`. Call this only after a verification or payment has succeeded."""
    card = _Card.model_validate_json(notes["card_details"])
    brand = card.brand and card.brand.lower()
    return SavedMethod(card.id, brand, card.last_four_digits, card.exp_month, card.exp_year, verified=True)
