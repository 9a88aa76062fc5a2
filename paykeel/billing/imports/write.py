"""Stores a validated import row. No provider is called."""

from dataclasses import replace

from paykeel.billing import subscriptions
from paykeel.billing.imports.check import Batch, CheckedRow
from paykeel.billing.imports.rows import Row
from paykeel.customers import customers
from paykeel.customers.payment_methods import add_method, store_saved_method, token_hash
from paykeel.customers.tables import Customer, PaymentMethod
from paykeel.domain.identities import email_key
from paykeel.domain.ids import FINGERPRINT_DIGITS
from paykeel.domain.payment_options import PaymentOptions


async def write(batch: Batch, row: Row, checked: CheckedRow) -> CheckedRow:
    """Create the row's subscription, unless it was imported before."""
    if checked.plan_and_start is None:
        return checked
    customer = await _customer_of(batch, row)
    method = batch.by_token.get(token_hash(row.method.token)) or await _save(batch, row, customer)
    await batch.unit.session.flush()
    plan, start = checked.plan_and_start
    subscription = await subscriptions.create_subscription(
        # Renewal ids derive from the fingerprint, so a re-import after a restore recognizes earlier charges.
        replace(batch.unit, fingerprint=checked.key[-FINGERPRINT_DIGITS:]),
        customer_id=customer.id,
        payment_method_id=method.id,
        plan=plan,
        start=start,
        terms=PaymentOptions(),
        metadata={"import_reference": row.reference} if row.reference else None,
    )
    subscription.import_key, batch.by_key[checked.key] = checked.key, subscription
    batch.by_customer[customer.id].append(subscription)
    return replace(checked, subscription_id=subscription.id)


async def _customer_of(batch: Batch, row: Row) -> Customer:
    unit, key = batch.unit, email_key(row.email)
    if known := batch.by_email.get(key):
        return await customers.get_customer(unit, known.id, lock=True)
    batch.by_email[key] = await customers.create_customer(unit, row.email, **row.details)
    return batch.by_email[key]


async def _save(batch: Batch, row: Row, customer: Customer) -> PaymentMethod:
    unit, known_as = batch.unit, row.provider_customer_id
    await customers.link(unit, customer, batch.account.id, known_as)
    method = add_method(unit, customer, batch.account, type=row.type)
    await store_saved_method(unit, method, row.method, {"customer": known_as} if known_as else {})
    batch.by_token[method.token_hash] = method
    return method
