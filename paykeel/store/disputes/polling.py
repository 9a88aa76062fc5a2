"""Which accounts must be asked for their disputes."""

from paykeel.connectors.gateway import Provider
from paykeel.connectors.registry import CONNECTORS
from paykeel.store.accounts import provider_of
from paykeel.store.database import Unit
from paykeel.store.reconciliation.runs import accounts_in_use
from paykeel.store.tables.merchants import ConnectorAccount

_POLLED = [name for name, connector in CONNECTORS.items() if connector.declared.polls_disputes]


async def next_account(unit: Unit, after_id: str | None) -> Provider | None:
    polled = accounts_in_use().where(ConnectorAccount.connector.in_(_POLLED)).limit(1)
    account = await unit.session.scalar(polled.where(ConnectorAccount.id > after_id) if after_id else polled)
    return provider_of(unit, account) if account else None
