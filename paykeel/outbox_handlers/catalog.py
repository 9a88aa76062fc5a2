"""Copies products and prices to the provider accounts that sync a catalog."""

import asyncio
from collections.abc import Sequence
from functools import partial

from sqlalchemy import select

from paykeel.billing import views
from paykeel.billing.tables import Price, Product
from paykeel.connectors.billing import CatalogSync
from paykeel.connectors.client import CallFailed
from paykeel.connectors.gateway import Gateway, Provider
from paykeel.db.database import Database
from paykeel.db.unit_of_work import UnitOfWork
from paykeel.db.views import View
from paykeel.domain.events import EventType
from paykeel.domain.provider_billing import ListedPrice, ListedProduct
from paykeel.events.outbox.handler import HandlerResult, HttpHandler, Job
from paykeel.merchants.accounts import active_accounts, provider_of
from paykeel.runtime.http import HttpClient
from paykeel.runtime.settings import MAX_PROVIDER_TIMEOUT, Settings


class CatalogHandler(HttpHandler):
    """Each attempt sends the product's current state, whatever the event contained."""

    name = "catalog"
    is_stateful = True
    needs_order = False

    def __init__(self, settings: Settings) -> None:
        super().__init__(settings)
        self.timeout = MAX_PROVIDER_TIMEOUT
        self._settings = settings

    async def destinations(
        self, unit: UnitOfWork, merchant_id: str, event: EventType
    ) -> Sequence[str | None]:
        return [None] if event.family in ("product", "price") and await _synced_accounts(unit) else []

    def aggregate_of(self, data: View) -> str | None:
        return data.product_id if isinstance(data, views.Price) else None

    async def handle(self, database: Database, job: Job) -> HandlerResult:
        async with job.transaction(database) as unit:
            accounts, product = await _synced_accounts(unit), await _listing(unit, job)
        results = await asyncio.gather(*(self._sync(*each, product) for each in accounts))
        return HandlerResult(
            error=next((each.error for each in results if each.error), None),
            retry_after=max((each.retry_after or 0 for each in results), default=None),
            excerpt=" ".join(each.excerpt for each in results if each.excerpt) or None,
        )

    async def _sync(
        self, provider: Provider, connector: CatalogSync, product: ListedProduct
    ) -> HandlerResult:
        self._http = self._http or HttpClient()
        gateway = Gateway(self._http, self._settings.provider_timeout, self._settings.provider_concurrency)
        try:
            left_out = await gateway.ask(provider, partial(connector.sync_product, product))
        except CallFailed as failure:
            outcome = failure.outcome
            excerpt = f"{provider.account_id}: {outcome.details.response_code or failure}."
            return HandlerResult(str(failure), retry_after=outcome.retry_after, excerpt=excerpt)
        return HandlerResult(
            excerpt=f"{provider.account_id} cannot hold {', '.join(left_out)}." if left_out else None
        )


async def _synced_accounts(unit: UnitOfWork) -> list[tuple[Provider, CatalogSync]]:
    providers = [provider_of(unit, account) for account in await active_accounts(unit)]
    return [
        (each, each.connector)
        for each in providers
        if isinstance(each.connector, CatalogSync) and each.connector.syncs_catalog
    ]


async def _listing(unit: UnitOfWork, job: Job) -> ListedProduct:
    product = await unit.get(Product, job.aggregate_id)
    prices = tuple(
        ListedPrice(
            id=price.id,
            name=price.name,
            amount=price.amount,
            currency=price.currency,
            interval=price.interval,
            active=price.active,
        )
        for price in await unit.all(select(Price).filter_by(product_id=product.id).order_by(Price.id))
        # A provider's copy can only be a plain amount for each unit.
        if price.amount and price.stored_pricing is None and price.meter_id is None
    )
    return ListedProduct(
        id=product.id,
        name=product.name,
        description=product.description,
        active=product.active,
        prices=prices,
    )
