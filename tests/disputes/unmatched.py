"""A dispute whose payment Paykeel has, but cannot find."""

from paykeel.devtools.embedded.shop import every_item
from tests.harness import eventually, key_of, sql


def unmatched_dispute(shop, provider, **fields):
    """Returns the payment, the review case and the provider's id for the dispute.

    The payment has no reference, as when an operator has ruled it succeeded without one.
    """
    provider.fault("webhook", "lose", times=None)
    card = {"type": "card", "token": provider.token()}
    payment = shop.paid(connector_account_id=provider.account_id, payment_method=card, **fields)
    forget = "UPDATE transactions SET provider_reference = NULL WHERE payment_id = %s"
    sql(shop.stack, forget, key_of(payment["id"]))
    received = len(provider.events())
    theirs = provider.act(payment["provider_reference"], "dispute")
    for event in provider.events()[received:]:
        shop.deliver(event)
    own = {"connector_account_id": provider.account_id, "kind": "dispute", "status": "open"}
    (case,) = eventually(lambda: every_item(shop.admin, "/admin/review_cases", **own))
    return payment, case, theirs["id"]
