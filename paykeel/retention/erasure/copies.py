"""Scrubs the copies of a record that events and stored idempotent responses hold."""

from collections.abc import Collection
from typing import Any

from sqlalchemy import select, update

from paykeel.db.tables import IdempotencyKey
from paykeel.db.unit_of_work import UnitOfWork
from paykeel.domain.redaction import rewrite_objects
from paykeel.events.feed import lock_feed
from paykeel.events.tables import Event, OutboxEntry, OutboxTry

# The replacements for personal fields, by the view's `object`.
_BLANKS: dict[str, dict[str, Any]] = {
    "customer": {"email": "", "providers": [], "tax_ids": [], "tax_exempt": "none"}
    | dict.fromkeys(("name", "phone", "document", "address", "locale", "legal_name", "reference")),
    "payment": dict.fromkeys(
        ("next_action", "last_idempotency_key", "description", "statement_descriptor", "reference")
    ),
    "checkout": {"next_action": None, "url": None},
    "payment_method": dict.fromkeys(
        ("brand", "last_four", "exp_month", "exp_year", "bank", "account_type", "provider_error")
    ),
    "subscription": {"provider_error": None, "reference": None},
    "invoice": {"memo": None, "out_of_band_reference": None},
    "credit_note": {"memo": None},
    "balance_transaction": {"description": None},
    "dispute": dict.fromkeys(("response_notes", "internal_notes")),
}


async def scrub_copies(unit: UnitOfWork, merchant_id: str, object_ids: Collection[str]) -> None:
    # A feed reader also updates many events at once, so lock the feed to avoid a deadlock.
    await lock_feed(unit, merchant_id)
    events = await unit.all(select(Event).where(Event.object_id.in_(object_ids)))
    for event in events:
        event.sealed_body = _scrubbed(unit, event.sealed_body)
    # A receiver may have echoed what it was sent.
    deliveries = select(OutboxEntry.id).where(OutboxEntry.event_id.in_([event.id for event in events]))
    await unit.session.execute(
        update(OutboxTry).where(OutboxTry.entry_id.in_(deliveries)).values(excerpt=None)
    )
    replies = select(IdempotencyKey).where(IdempotencyKey.object_id.in_(object_ids))
    for key in await unit.session.scalars(replies.with_for_update()):
        key.sealed_reply = key.sealed_reply and _scrubbed(unit, key.sealed_reply)


def without_own_names(lines: list[dict[str, Any]], field: str = "name") -> list[dict[str, Any]]:
    """Blank the names of items that have no price, since the merchant wrote those for this buyer."""
    return [line if line.get("price_id") else line | {field: ""} for line in lines]


def without_descriptions(lines: list[dict[str, Any]]) -> list[dict[str, Any]]:
    """For an invoice's lines. Even one that has a price can have a description written for this buyer."""
    return [line | {"description": ""} for line in lines]


def _scrubbed(unit: UnitOfWork, sealed: bytes) -> bytes:
    return unit.keys.encrypt(rewrite_objects(unit.keys.decrypt(sealed), _blanked))


def _blanked(view: dict[str, Any]) -> dict[str, Any]:
    view |= _BLANKS.get(view["object"], {}) | ({"metadata": {}} if "metadata" in view else {})
    if view["object"] in ("invoice", "credit_note", "checkout") and "lines" in view:
        view |= {"lines": without_descriptions(view["lines"])}
    return view | {"items": without_own_names(view["items"])} if view["object"] == "checkout" else view
