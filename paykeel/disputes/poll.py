"""Which accounts must be asked for their disputes."""

from paykeel.connectors.gateway import Provider
from paykeel.connectors.registry import CONNECTORS
from paykeel.db import set_aside
from paykeel.db.unit_of_work import UnitOfWork
from paykeel.merchants.accounts import accounts_in_use, provider_of
from paykeel.merchants.tables import ConnectorAccount

_POLLED = [name for name, connector in CONNECTORS.items() if connector.declared.polls_disputes]
# As `set_aside` names the jobs of loading an account, and of applying a dispute that was listed.
_LOADING, APPLYING = "dispute_poll/accounts", "dispute_poll"


async def next_account(unit: UnitOfWork, after_id: str | None) -> Provider | None:
    """The next that can be loaded."""

    async def load(account: ConnectorAccount) -> Provider:
        return provider_of(unit, account)

    polled = accounts_in_use().where(ConnectorAccount.connector.in_(_POLLED))
    while True:
        later = [ConnectorAccount.id > after_id] if after_id else []
        batch = await set_aside.sweep(unit, _LOADING, polled, load, limit=1, within=later, lock=False)
        if batch.results or not batch.ids:
            return next(iter(batch.results), None)
        after_id = batch.ids[0]
