"""Applies a merchant of record's sale webhooks. Each step is idempotent, and commits on its own."""

from dataclasses import replace

from sqlalchemy import select

from paykeel.billing.lock import lock_subscription, new_subscription
from paykeel.billing.tables import Price, Subscription
from paykeel.customers import customers
from paykeel.customers.tables import Customer, CustomerProvider
from paykeel.db.unit_of_work import UnitOfWork
from paykeel.domain.billing import BilledBy
from paykeel.domain.errors import Conflict
from paykeel.domain.identities import read_email
from paykeel.domain.outcomes import Outcome
from paykeel.domain.payment_options import Item, PaymentOptions
from paykeel.domain.payments import Source
from paykeel.domain.provider_billing import ProviderSubscription, Sale
from paykeel.merchants.tables import ConnectorAccount
from paykeel.payments.provider_initiated import record_payment, update_payment
from paykeel.payments.tables import Transaction
from paykeel.provider_billing.sync import copy_snapshot, is_stale
from paykeel.provider_billing.sync_state import add_sync_state, sync_state_of


async def find_buyer(unit: UnitOfWork, account_id: str, sale: Sale) -> str | None:
    """Find the buyer by provider id or e-mail address, or create one. An existing customer is not edited."""
    if owner := await _known_owner(unit, account_id, sale):
        return owner
    await unit.lock_name(f"buyers/{account_id}/{sale.customer}")
    linked = select(Customer.id).filter_by(deleted_at=None)
    linked = linked.join(CustomerProvider, CustomerProvider.customer_id == Customer.id)
    if known := await unit.session.scalar(
        linked.filter_by(connector_account_id=account_id, provider_customer_id=sale.customer)
    ):
        return known
    try:
        email = read_email(sale.email or "")
    except ValueError:
        return None
    if holder := await customers.holder_of_email(unit, email):
        customer = await unit.get(Customer, holder)
    else:
        customer = await customers.create_customer(unit, email, name=sale.name)
    await customers.link(unit, customer, account_id, sale.customer)
    return customer.id


async def _known_owner(unit: UnitOfWork, account_id: str, sale: Sale) -> str | None:
    """Return the customer of a known sale, so that a later update does not recreate an erased buyer."""
    entity, reported = (Subscription, sale.subscription) if sale.subscription else (Transaction, sale.payment)
    if reported is None or reported.reference is None:
        return None
    same = select(entity.customer_id).filter_by(
        connector_account_id=account_id, provider_reference=reported.reference
    )
    owner: str | None = await unit.session.scalar(same.limit(1))
    return owner


async def apply_subscription(
    unit: UnitOfWork, account_id: str, customer_id: str | None, sale: Sale, reported: ProviderSubscription
) -> str:
    account = await unit.get(ConnectorAccount, account_id)
    if reported.plan and (price := await _price_of(unit, account, sale)):
        sold = {"price_id": price.id, "product_id": price.product_id}
        reported = replace(reported, plan=reported.plan.model_copy(update=sold))
    await unit.lock_name(f"subscriptions/{account.id}/{reported.reference}")
    same = select(Subscription.id).filter_by(
        connector_account_id=account.id, provider_reference=reported.reference
    )
    if known := await unit.session.scalar(same):
        async with lock_subscription(unit, known) as aggregate:
            if not is_stale(sync_state := await sync_state_of(aggregate), sale.as_of):
                copy_snapshot(aggregate, sync_state, reported, sale.as_of)
                aggregate.subscription.anchor = reported.period_start
        return known
    subscription = Subscription(
        merchant_id=account.merchant_id,
        customer_id=_required(customer_id),
        billed_by=BilledBy.PROVIDER,
        connector_account_id=account.id,
        livemode=account.livemode,
        provider_reference=reported.reference,
        time_zone="UTC",
        anchor=reported.period_start,
    )
    async with new_subscription(unit, subscription) as aggregate:
        copy_snapshot(aggregate, add_sync_state(unit, subscription), reported, sale.as_of)
    return subscription.id


async def apply_purchase(
    unit: UnitOfWork, account_id: str, customer_id: str | None, sale: Sale, paid: Outcome
) -> str:
    if known := await update_payment(unit, account_id, paid, Source.WEBHOOK):
        return known
    price = await _price_of(unit, await unit.get(ConnectorAccount, account_id), sale)
    if price and price.interval:
        raise Conflict("wrong_price_type", "The account's config gives a one-time product a recurring price.")
    terms = PaymentOptions(items=(Item(price.id),) if price else ())
    return await record_payment(
        unit,
        account_id,
        paid,
        Source.WEBHOOK,
        sale.created_at,
        customer_id=_required(customer_id) if price else customer_id,
        terms=terms.model_dump(mode="json", exclude_defaults=True),
    )


async def _price_of(unit: UnitOfWork, account: ConnectorAccount, sale: Sale) -> Price | None:
    if sale.price_id is None:
        return None
    price = await unit.session.get(Price, sale.price_id)
    if price is None or price.merchant_id != account.merchant_id:
        raise Conflict("unknown_price", "The account's config names a price that the merchant does not have.")
    return price


def _required(customer_id: str | None) -> str:
    if customer_id is None:
        raise Conflict("buyer_has_no_email", "A customer cannot be made without an e-mail address.")
    return customer_id
