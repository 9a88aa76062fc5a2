"""Syncs each customer's Nextcloud user with their entitlements. An event only identifies the customer."""

from collections.abc import Sequence

from sqlalchemy import Select, select

from paykeel.billing import views
from paykeel.billing.tables import Entitlement, Product
from paykeel.connectors.client import CallFailed, ProviderClient
from paykeel.connectors.nextcloud.connector import NextcloudConnector
from paykeel.connectors.nextcloud.users import Access, NextcloudSecret, Users
from paykeel.customers.customers import as_buyer
from paykeel.customers.tables import Customer
from paykeel.db.database import Database
from paykeel.db.unit_of_work import UnitOfWork
from paykeel.db.views import View
from paykeel.domain.billing import EntitlementStatus
from paykeel.domain.events import EventType
from paykeel.domain.ids import IdKind
from paykeel.domain.merchants import Environment
from paykeel.events.outbox.handler import HandlerResult, HttpHandler, Job
from paykeel.events.publish import add_entry
from paykeel.events.tables import Event, OutboxEntry
from paykeel.integrations.secrets import SecretUnavailable
from paykeel.merchants.accounts import provider_of
from paykeel.merchants.tables import ConnectorAccount, Merchant
from paykeel.runtime.clock import after
from paykeel.runtime.http import HttpClient
from paykeel.runtime.settings import Settings

_EVENTS = (EventType.ENTITLEMENT_GRANTED, EventType.ENTITLEMENT_REVOKED, EventType.PRODUCT_UPDATED)
_BATCH = 500
# Nextcloud allows 50 changes of quota in ten minutes. A change to a product reaches a few users at once and
# the rest at intervals, so that it stays within that.
_FIRST_USERS = 10
_SECONDS_A_USER = 20


class NextcloudHandler(HttpHandler):
    name = NextcloudConnector.name
    is_stateful = True
    needs_order = False

    def __init__(self, settings: Settings) -> None:
        super().__init__(settings)
        # An attempt makes several calls, and Nextcloud sends its invitation during one of them.
        self._call_timeout, self.timeout = self.timeout, min(4 * self.timeout, 60)

    def concerns(self, event: EventType, data: View) -> bool:
        return event in _EVENTS

    async def destinations(
        self, unit: UnitOfWork, merchant_id: str, event: EventType
    ) -> Sequence[str | None]:
        return [None] if await unit.all(_servers_of(merchant_id)) else []

    def aggregate_of(self, data: View) -> str | None:
        return data.customer_id if isinstance(data, views.Entitlement) else None

    async def handle(self, database: Database, job: Job) -> HandlerResult:
        if IdKind.PRODUCT.matches(job.aggregate_id):
            await self._queue_holders(database, job)
            return HandlerResult()
        try:
            await self._converge(database, job)
        except CallFailed as failure:
            return HandlerResult(failure.cause, retry_after=failure.outcome.retry_after)
        except SecretUnavailable:
            return HandlerResult("secret_unavailable")
        return HandlerResult()

    async def _converge(self, database: Database, job: Job) -> None:
        async with job.transaction(database) as unit:
            servers = [provider_of(unit, each) for each in await unit.all(_servers_of(job.merchant_id))]
            merchant = await unit.get(Merchant, job.merchant_id)
            customer = await unit.get(Customer, job.aggregate_id)
            targets = [await _access_of(unit, customer, server.environment) for server in servers]
        self._http = self._http or HttpClient()
        for server, (access, managed_groups) in zip(servers, targets, strict=True):
            secret = NextcloudSecret.model_validate(await server.secret())
            base_url = str(server.connector.config.base_url)
            users = Users(ProviderClient(self.name, self._http, base_url, secret, self._call_timeout))
            if access:
                await users.grant(as_buyer(customer), access, managed_groups, merchant.locale)
            else:
                await users.revoke(customer.id, managed_groups)

    async def _queue_holders(self, database: Database, job: Job) -> None:
        """Queue an outbox entry for each customer who has the product. The relay starts each when due."""
        holding = select(Entitlement.customer_id).filter_by(
            merchant_id=job.merchant_id, product_id=job.aggregate_id, status=EntitlementStatus.ACTIVE
        )
        queued = select(OutboxEntry.aggregate_id).filter_by(event_id=job.event_id, target=self.name)
        async with job.transaction(database) as unit:
            event = await unit.get(Event, job.event_id)
            done = set(await unit.session.scalars(queued))
            holders = sorted(set(await unit.session.scalars(holding)) - done)
        for start in range(0, len(holders), _BATCH):
            async with job.transaction(database) as unit:
                for position, customer_id in enumerate(holders[start : start + _BATCH], start):
                    add_entry(unit, event, self, None, customer_id).due_at = after(delay_of(position))


def delay_of(position: int) -> int:
    """Return the delay in seconds for the user at this queue position, after a product changes."""
    return max(0, position + 1 - _FIRST_USERS) * _SECONDS_A_USER


def _servers_of(merchant_id: str) -> Select[ConnectorAccount]:
    own = select(ConnectorAccount).filter_by(merchant_id=merchant_id, connector=NextcloudConnector.name)
    return own.filter_by(active=True).order_by(ConnectorAccount.id)


async def _access_of(
    unit: UnitOfWork, customer: Customer, environment: Environment
) -> tuple[Access | None, frozenset[str]]:
    """Return the access that the customer should have, and all groups that the merchant's products name."""
    products = await unit.all(select(Product).filter_by(merchant_id=customer.merchant_id))
    offers = {each.id: views.NextcloudAccess(**each.nextcloud) for each in products if each.nextcloud}
    entitled = select(Entitlement.product_id).filter_by(
        customer_id=customer.id, status=EntitlementStatus.ACTIVE
    )
    if environment is Environment.PRODUCTION:
        # Test money buys nothing on a production server.
        entitled = entitled.filter_by(livemode=True)
    held = [offers[each] for each in await unit.session.scalars(entitled) if each in offers]
    access = Access(
        quota=max((each.quota for each in held if each.quota), default=None),
        groups=frozenset(group for each in held for group in each.groups),
    )
    managed_groups = frozenset(group for each in offers.values() for group in each.groups)
    return access if held and not customer.deleted_at else None, managed_groups
