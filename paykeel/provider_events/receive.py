"""Stores each provider event once, and finds the account or transaction that it is for."""

import hashlib
import json

from sqlalchemy import select
from sqlalchemy.dialects.postgresql import insert

from paykeel.connectors.contract import ProviderEvent
from paykeel.db.unit_of_work import UnitOfWork
from paykeel.domain.events import InboundStatus
from paykeel.domain.text import storable
from paykeel.merchants.tables import ConnectorAccount
from paykeel.payments.tables import Payment, Transaction
from paykeel.provider_events.tables import InboundEvent, InboundEventKey, inbound_work
from paykeel.runtime.clock import after
from paykeel.runtime.settings import DAY

CALLBACK = "paykeel.browser_callback"

# Resuming makes held events due at once. This exists only because every open row needs a due time.
PAUSED_RECHECK = DAY


async def receive_event(
    unit: UnitOfWork,
    account: ConnectorAccount,
    received: ProviderEvent,
    *,
    payment_id: str | None = None,
    delay: float = 0,
) -> InboundEvent | None:
    """Store a verified event. Return None if it is a duplicate."""
    if received.id:
        key = {"connector_account_id": account.id, "event_id_hash": _identity(received.id, received)}
        first = insert(InboundEventKey).values(key).on_conflict_do_nothing()
        if await unit.session.scalar(first.returning(InboundEventKey.event_id_hash)) is None:
            return None
    event = InboundEvent(
        merchant_id=account.merchant_id,
        connector_account_id=account.id,
        provider_event_id=received.id[:255] if received.id else None,
        type=received.type[:255],
        payload=received.payload,
        sealed_personal=unit.keys.encrypt_json(received.personal),
        status=InboundStatus.RECEIVED,
        payment_id=payment_id,
        due_at=after(delay),
    )
    if await is_paused(unit, account):
        event.due_at = after(PAUSED_RECHECK)
    else:
        unit.start_after_commit(inbound_work(event))
    return unit.add(event)


def _identity(event_id: str, received: ProviderEvent) -> bytes:
    identity = storable(event_id)
    # Replacing unstorable characters can make different ids equal, so include the content too.
    if "\N{REPLACEMENT CHARACTER}" in identity:
        identity = json.dumps([identity, received.type, received.payload], sort_keys=True)
    return hashlib.sha256(identity.encode()).digest()


def callback_event(primary_id: str) -> ProviderEvent:
    """Build a callback's event. Nothing that the browser sent is stored, since none of it is trusted."""
    return ProviderEvent(None, CALLBACK, {"transaction_id": primary_id}, is_signed=False)


async def primary_id_of(unit: UnitOfWork, payment: Payment) -> str | None:
    own = select(Transaction.id).filter_by(payment_id=payment.id, parent_id=None, observed=False)
    return await unit.session.scalar(own.filter_by(connector_account_id=payment.connector_account_id))


async def accounts_with(unit: UnitOfWork, connector: str, reference: str) -> list[ConnectorAccount]:
    """Return the accounts with a payment by this reference. A test and a live account can both have one."""
    having = select(Transaction.connector_account_id).filter_by(provider_reference=reference, parent_id=None)
    accounts = select(ConnectorAccount).filter_by(connector=connector, purged_at=None)
    return await unit.all(accounts.where(ConnectorAccount.id.in_(having)))


async def is_paused(unit: UnitOfWork, account: ConnectorAccount) -> bool:
    """If events are paused, lock the account until commit, so that resuming sees every held event."""
    paused = select(ConnectorAccount.events_paused).filter_by(id=account.id).with_for_update(read=True)
    return account.events_paused and bool(await unit.session.scalar(paused))
