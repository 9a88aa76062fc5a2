"""`/v1/disputes`"""

from paykeel.sandbox.provider import Reply, Visit
from paykeel.sandbox.providers.stripe import objects
from paykeel.sandbox.providers.stripe.forms import parse
from paykeel.sandbox.providers.stripe.lists import page
from paykeel.sandbox.providers.stripe.parameters import Paging
from paykeel.sandbox.records import Dispute, Json


def list_all(visit: Visit) -> Reply:
    def show(dispute: Dispute) -> Json:
        (charge,) = visit.books.charges.where(id=dispute.charge)
        return {
            "id": dispute.id,
            "object": "dispute",
            "status": dispute.status,
            "amount": dispute.amount,
            "currency": dispute.currency.lower(),
            "charge": objects.card_charge_id(charge),
            "payment_intent": charge.id,
            "reason": "fraudulent",
            "created": dispute.created,
            "metadata": {},
        }

    return page(visit, visit.books.disputes, parse(Paging, visit.call), show)
