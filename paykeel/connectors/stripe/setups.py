"""What Stripe answers when a card is saved with no payment."""

from typing import Any

from pydantic import BaseModel

from paykeel.connectors import FailureCode, Outcome, Result, Unreadable, WireId, read_as
from paykeel.connectors.stripe.replies import Card


class _Method(BaseModel):
    id: WireId
    card: Card


class _Setup(BaseModel):
    status: str
    payment_method: _Method | None = None


def read_setup(body: Any) -> Outcome:
    setup = read_as(_Setup, body)
    match setup.status, setup.payment_method:
        case "succeeded", _Method(id=token, card=card):
            return Outcome(Result.SUCCEEDED, method=card.as_saved(token))
        # No buyer is there to authenticate. Such a card can be saved during a payment.
        case "requires_action", _:
            return Outcome(Result.DECLINED, failure_code=FailureCode.AUTHENTICATION_FAILED)
        case "requires_payment_method" | "canceled", _:
            return Outcome(Result.DECLINED, failure_code=FailureCode.CARD_DECLINED)
    raise Unreadable
