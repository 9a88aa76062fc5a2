"""Finding a payment or refund by an id from Stripe's dashboard, or from an event."""

from typing import Any

from pydantic import BaseModel

from paykeel.connectors import ProviderClient, ProviderReport, Subject, WireId, read_as
from paykeel.connectors.stripe import requests
from paykeel.connectors.stripe.calls import StripeSecret, find
from paykeel.connectors.stripe.replies import Refund, our_transaction, read_intent, read_refund

# A charge by card is `ch_`, and one by another method is `py_`.
_CHARGE_PREFIXES = ("ch_", "py_")


class _Charge(BaseModel):
    payment_intent: WireId


async def find_payment(line: ProviderClient[StripeSecret], reference: str) -> ProviderReport | None:
    if reference.startswith(_CHARGE_PREFIXES):
        if (charge := await find(line, requests.get_charge(reference))) is None:
            return None
        reference = read_as(_Charge, charge).payment_intent
    intent = await find(line, requests.get_intent(reference))
    return None if intent is None else report_intent(intent)


async def find_refund(line: ProviderClient[StripeSecret], reference: str) -> ProviderReport | None:
    refund = await find(line, requests.get_refund(reference))
    return None if refund is None else report_refund(refund)


def report_intent(body: Any) -> ProviderReport:
    outcome = read_intent(body)
    return ProviderReport(Subject.PAYMENT, outcome, our_transaction(body), outcome.reference)


def report_refund(body: Any) -> ProviderReport:
    return ProviderReport(
        Subject.REFUND, read_refund(body), our_transaction(body), read_as(Refund, body).payment_intent
    )
