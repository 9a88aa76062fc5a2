"""Saves a payment's card or bank account for the customer, if the buyer agreed to that."""

from pydantic import TypeAdapter

from paykeel.customers.payment_methods import add_method, method_with_token, store_saved_method
from paykeel.customers.tables import Customer
from paykeel.domain.customers import MethodStatus, SavedMethod
from paykeel.domain.payments import PaymentStatus
from paykeel.payments.locked import LockedPayment
from paykeel.runtime.clock import now

_SAVED = TypeAdapter(SavedMethod)


def method_to_save(aggregate: LockedPayment) -> SavedMethod | None:
    payment, primary = aggregate.payment, aggregate.primary
    if not (primary and payment.customer_id and aggregate.terms.save_method) or payment.payment_method_id:
        return None
    is_accepted = primary.is_effective and not payment.status.is_final
    if payment.status is not PaymentStatus.SUCCEEDED and not is_accepted:
        return None
    kept = payment.sealed_unsaved_method
    return aggregate.reported_method or (_SAVED.validate_json(aggregate.keys.decrypt(kept)) if kept else None)


def keep_for_retry(aggregate: LockedPayment, saved: SavedMethod) -> None:
    """Stores the method on the payment for a retry, since the provider may not report it again."""
    aggregate.payment.sealed_unsaved_method = aggregate.keys.encrypt(_SAVED.dump_json(saved).decode())


async def save_method(aggregate: LockedPayment, saved: SavedMethod) -> None:
    payment, unit, primary = aggregate.payment, aggregate.unit, aggregate.primary or aggregate.roots[0]
    customer = await unit.get(Customer, payment.customer_id or "", lock=True)
    method = await method_with_token(unit, primary.connector_account_id, saved.token)
    if method is None and customer.deleted_at is None:
        method = add_method(
            unit,
            customer,
            aggregate.accounts[primary.connector_account_id],
            type=payment.method_type,
            status=MethodStatus.READY,
            account_type=aggregate.terms.account_type,
            last_used_at=now(),
        )
        kept = aggregate.connector_of(primary).method_notes
        await store_saved_method(unit, method, saved, aggregate.notes_of(primary), kept)
    if method and method.customer_id == customer.id:
        payment.payment_method_id = method.id
        for each in aggregate.transactions:
            each.payment_method_id = method.id


def notes_for_method(aggregate: LockedPayment) -> dict[str, str]:
    """The connector's `method_notes`, once a payment with a saved method has been accepted."""
    payment, primary = aggregate.payment, aggregate.primary
    has_changed = payment.payment_method_id and payment.status is not aggregate.status_before
    if not (has_changed and primary and primary.is_effective):
        return {}
    names = aggregate.connector_of(primary).method_notes
    notes = aggregate.notes_of(primary) if names else {}
    return {name: value for name, value in notes.items() if name in names}
