"""The JSON of a stored event, as the feed shows it and as deliveries send it."""

import json

from paykeel.events.tables import Event
from paykeel.runtime.keyring import KeyRing

_WITH_LIVEMODE = (
    *("payment", "refund", "dispute", "payment_method"),
    *("checkout", "subscription", "invoice", "entitlement"),
)


def body_of(event: Event, keys: KeyRing) -> str:
    """An event keeps the shape that it had when it happened. One from release 0.1 only gains `livemode`."""
    stored = keys.decrypt(event.sealed_body)
    body = json.loads(stored)
    if "livemode" in body:
        return stored
    body["livemode"] = event.livemode
    if event.type.family in _WITH_LIVEMODE:
        body["data"]["livemode"] = event.livemode
    return json.dumps(body, separators=(",", ":"), ensure_ascii=False)
