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
    if checked.new is None:
        return checked
    customer = await _customer_of(batch, row)
    method = batch.by_token.get(token_hash(row.method.token)) or await _save(batch, row, customer)
    plan, pricing = checked.new.plan, checked.new.pricing
    discounts = [await batch.pricing.stored_discount(each, plan.currency) for each in pricing.discounts]
    rate_ids = [await batch.pricing.stored_rate_id(each) for each in pricing.rates or ()]
    await batch.unit.session.flush()
    subscription = await subscriptions.create_subscription(
        # Renewal ids derive from the fingerprint, so a re-import after a restore recognizes earlier charges.
        replace(batch.unit, fingerprint=checked.key[-FINGERPRINT_DIGITS:]),
        customer_id=customer.id,
        payment_method_id=method.id,
        plan=plan,
        start=checked.new.start,
        imported_discounts=discounts,
        tax_rate_ids=None if pricing.rates is None else rate_ids,
        reference=row.reference,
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
