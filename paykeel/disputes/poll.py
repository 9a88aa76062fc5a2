from paykeel.connectors.gateway import Provider
from paykeel.connectors.registry import CONNECTORS
from paykeel.db import set_aside
from paykeel.db.unit_of_work import UnitOfWork
from paykeel.merchants.accounts import accounts_in_use, provider_of
from paykeel.merchants.tables import ConnectorAccount

_POLLED = [name for name, connector in CONNECTORS.items() if connector.declared.polls_disputes]
# The `set_aside` job names for loading an account and for applying a listed dispute.
_LOADING, APPLYING = "dispute_poll/accounts", "dispute_poll"


async def next_account(unit: UnitOfWork, after_id: str | None) -> Provider | None:
    """Return the next account after `after_id`, skipping any that fails to load."""

    async def load(account: ConnectorAccount) -> Provider:
        return provider_of(unit, account)

    polled = accounts_in_use().where(ConnectorAccount.connector.in_(_POLLED))
    while True:
        later = [ConnectorAccount.id > after_id] if after_id else []
        batch = await set_aside.sweep(unit, _LOADING, polled, load, limit=1, within=later, lock=False)
        if batch.results or not batch.ids:
            return next(iter(batch.results), None)
        after_id = batch.ids[0]
