"""Removes the personal data from one record. Data that an open record still needs waits for a later pass."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from sqlalchemy import delete, select, update

from paykeel.billing.tables import BalanceTransaction, CreditNote, Invoice, Subscription
from paykeel.checkouts.tables import Checkout
from paykeel.customers.detach_method import begin_detachment
from paykeel.customers.payment_methods import lock_method
from paykeel.customers.tables import Customer, CustomerProvider, PaymentMethod
from paykeel.db.unit_of_work import UnitOfWork
from paykeel.disputes.tables import EvidenceFile, evidence_folder
from paykeel.domain.billing import InvoiceStatus
from paykeel.domain.customers import MethodStatus
from paykeel.domain.events import InboundStatus
from paykeel.domain.identities import email_key
from paykeel.domain.ids import IdKind, kind_of
from paykeel.domain.parties import TaxStatus
from paykeel.domain.payments import AttemptKind, Stage, TransactionType
from paykeel.payments.lock import lock_payment
from paykeel.payments.locked import LockedPayment
from paykeel.payments.tables import Attempt, Payment, Transaction
from paykeel.provider_billing.tables import SyncState
from paykeel.provider_events.tables import InboundEvent
from paykeel.retention.erasure import providers
from paykeel.retention.erasure.copies import scrub_copies, without_own_names
from paykeel.runtime.clock import now
from paykeel.usage.tables import UsageEvent


@dataclass(frozen=True)
class Remainder:
    is_open: bool
    # Storage folders to delete after the commit.
    folders: list[str] = field(default_factory=list)
    # (account id, provider's customer id) pairs, which this step may have blanked in the record.
    at_providers: set[tuple[str, str | None]] = field(default_factory=set)


async def erase(unit: UnitOfWork, erasure_id: str, record_id: str) -> Remainder:
    erasers = {
        IdKind.PAYMENT_METHOD: _method,
        IdKind.PAYMENT: _payment,
        IdKind.CHECKOUT: _checkout,
        IdKind.SUBSCRIPTION: _subscription,
        IdKind.INVOICE: _invoice,
        IdKind.CUSTOMER: _customer,
    }
    left = await erasers[kind_of(record_id)](unit, record_id)
    await providers.collect(unit, erasure_id, left.at_providers)
    return left


def _customer_in(notes: Mapping[str, str], account_id: str) -> set[tuple[str, str | None]]:
    """Read the provider's customer id from provider state, since it can differ from the linked one."""
    return {(account_id, notes["customer"])} if notes.get("customer") else set()


async def _method(unit: UnitOfWork, method_id: str) -> Remainder:
    method = await lock_method(unit, method_id)
    method.brand = method.last_four = method.exp_month = method.exp_year = method.bank = None
    method.provider_error = None
    known = _customer_in(unit.keys.decrypt_json(method.sealed_notes), method.connector_account_id)
    await begin_detachment(unit, method)
    await scrub_copies(unit, method.merchant_id, [method.id])
    return Remainder(is_open=method.status is not MethodStatus.DETACHED, at_providers=known)


async def _payment(unit: UnitOfWork, payment_id: str) -> Remainder:
    async with lock_payment(unit, payment_id) as aggregate:
        payment = aggregate.payment
        known = {
            each
            for root in aggregate.roots
            for each in _customer_in(aggregate.notes_of(root), root.connector_account_id)
        }
        payment.merchant_metadata = {}
        for transaction in aggregate.transactions:
            transaction.merchant_metadata = {}
            if not transaction.is_pending:
                transaction.sealed_request = None
        if not aggregate.is_unanswered:
            await _erase_buyer_details(aggregate)
        decided = [each for each in aggregate.disputes if each.status.is_closed]
        for dispute in decided:
            dispute.response_notes = dispute.internal_notes = None
        await unit.session.execute(
            delete(EvidenceFile).where(EvidenceFile.dispute_id.in_([each.id for each in decided]))
        )
    refunds = (each.refund_id for each in aggregate.transactions if each.type is TransactionType.REFUND)
    await unit.session.flush()
    await scrub_copies(
        unit, payment.merchant_id, [payment.id, *refunds, *(each.id for each in aggregate.disputes)]
    )
    is_settled = payment.status.is_final and not any(each.is_pending for each in aggregate.transactions)
    return Remainder(
        not is_settled or decided != aggregate.disputes, [evidence_folder(each.id) for each in decided], known
    )


async def _erase_buyer_details(aggregate: LockedPayment) -> None:
    unit, payment = aggregate.unit, aggregate.payment
    # Keep a placeholder, because connectors treat payments with and without a token differently.
    payment.sealed_token = payment.sealed_token and unit.keys.encrypt("erased")
    payment.sealed_tokens = payment.sealed_buyer_ip = payment.sealed_return_url = None
    payment.sealed_unsaved_method = payment.last_idempotency_key = None
    payment.description = payment.statement_descriptor = payment.reference = None
    payment.fallbacks = []
    payment.terms = {
        name: value for name, value in payment.terms.items() if name not in ("country", "save_method")
    }
    for root in aggregate.roots:
        personal = aggregate.connector_of(root).personal_notes
        root.sealed_notes = unit.keys.encrypt_json(
            {name: note for name, note in aggregate.notes_of(root).items() if name not in personal}
        )
    # The request paths of preparation calls can contain the provider's customer id.
    attempts = update(Attempt).where(Attempt.transaction_id.in_([each.id for each in aggregate.transactions]))
    await unit.session.execute(attempts.where(Attempt.kind == AttemptKind.PREPARE).values(request_line=None))
    await unit.session.execute(attempts.values(error_message=None))


async def _checkout(unit: UnitOfWork, checkout_id: str) -> Remainder:
    checkout = await unit.get(Checkout, checkout_id, lock=True)
    checkout.merchant_metadata, checkout.sealed_return_url = {}, None
    named = {"lines": "name", "terms": "description", "priced": "description"}
    checkout.sold = checkout.sold | {
        part: without_own_names(checkout.sold[part], field)
        for part, field in named.items()
        if part in checkout.sold
    }
    await scrub_copies(unit, checkout.merchant_id, [checkout.id])
    return Remainder(checkout.is_open)


async def _subscription(unit: UnitOfWork, subscription_id: str) -> Remainder:
    subscription = await unit.get(Subscription, subscription_id, lock=True)
    # Keep `import_key`. It is a digest, and stops a repeated import from subscribing the buyer again.
    subscription.merchant_metadata = {}
    subscription.provider_error = subscription.reference = None
    is_open = subscription.canceled_at is None or subscription.due_at is not None
    key = {"merchant_id": subscription.merchant_id, "subscription_id": subscription.id}
    if not is_open and (sync_state := await unit.session.get(SyncState, key)):
        sync_state.sealed_request = None
    await scrub_copies(unit, subscription.merchant_id, [subscription.id])
    return Remainder(is_open)


async def _invoice(unit: UnitOfWork, invoice_id: str) -> Remainder:
    """Deletes a draft. A finalized invoice and its credit notes keep all that their PDFs show."""
    locking = select(Invoice).filter_by(id=invoice_id).with_for_update(key_share=True)
    if (found := await unit.find(locking)) is None:
        # The merchant has deleted the draft, or an earlier run of this step has.
        return Remainder(is_open=False)
    invoice: Invoice = found[0]
    notes = await unit.all(select(CreditNote).filter_by(invoice_id=invoice.id))
    if invoice.status is InvoiceStatus.DRAFT and invoice.subscription_id is None:
        unit.audit("invoice.deleted", invoice.merchant_id, invoice.id)
        await unit.session.delete(invoice)
    else:
        invoice.merchant_metadata, invoice.out_of_band_reference = {}, None
    for note in notes:
        note.merchant_metadata = {}
    await unit.session.flush()
    await scrub_copies(unit, invoice.merchant_id, [invoice.id, *(note.id for note in notes)])
    return Remainder(is_open=False)


async def _customer(unit: UnitOfWork, customer_id: str) -> Remainder:
    customer = await unit.get(Customer, customer_id, lock=True)
    customer.merchant_metadata, customer.reference = {}, None
    described = update(BalanceTransaction).filter_by(customer_id=customer.id)
    described = described.where(BalanceTransaction.description.is_not(None)).values(description=None)
    adjustments = await unit.session.scalars(described.returning(BalanceTransaction.id))
    await scrub_copies(unit, customer.merchant_id, [customer.id, *adjustments])
    if await _is_needed(unit, customer):
        return Remainder(is_open=True)
    await _drop_from_failed_events(unit, customer)
    # The ids of usage events are the merchant's own text. The hourly totals hold nothing personal, and stay.
    await unit.lift_statement_timeout()
    await unit.session.execute(delete(UsageEvent).filter_by(customer_id=customer.id))
    customer.email = customer.email_key = ""
    customer.name = customer.phone = customer.document = customer.address = None
    customer.locale = customer.legal_name = None
    customer.tax_ids, customer.tax_exempt = [], TaxStatus.NONE
    customer.erased_at = customer.erased_at or now()
    own = delete(CustomerProvider).filter_by(customer_id=customer.id)
    links = own.returning(CustomerProvider.connector_account_id, CustomerProvider.provider_customer_id)
    known = {(account_id, known_as) for account_id, known_as in await unit.session.execute(links)}
    known |= await providers.nextcloud_users(unit, customer.merchant_id, customer.id)
    return Remainder(is_open=False, at_providers=known)


async def _is_needed(unit: UnitOfWork, customer: Customer) -> bool:
    """Return whether a provider request that names the buyer may still have to be sent."""
    sending = select(Transaction.id).join(Payment, Payment.id == Transaction.payment_id)
    sending = sending.where(
        Payment.customer_id == customer.id,
        Transaction.parent_id.is_(None),
        Transaction.stage.in_([Stage.UNSENT, Stage.UNKNOWN]),
    )
    saving = select(PaymentMethod.id).filter_by(customer_id=customer.id, status=MethodStatus.PENDING)
    billing = select(Subscription.id).filter_by(customer_id=customer.id)
    billing = billing.where(
        Subscription.canceled_at.is_(None)
        | Subscription.due_at.is_not(None)
        | Subscription.bills_usage_after_cancel
    )
    return bool(await unit.session.scalar(select(sending.exists() | saving.exists() | billing.exists())))


async def _drop_from_failed_events(unit: UnitOfWork, customer: Customer) -> None:
    """Clear the buyer from failed provider events, which keep personal data until they are applied."""
    failed = select(InboundEvent).filter_by(merchant_id=customer.merchant_id, status=InboundStatus.FAILED)
    for event in await unit.all(failed.where(InboundEvent.sealed_personal.is_not(None))):
        if customer.email_key in map(email_key, unit.keys.decrypt_json(event.sealed_personal).values()):
            event.sealed_personal = None
