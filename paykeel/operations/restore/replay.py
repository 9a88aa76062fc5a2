"""Replays, in order, the journal's instructions that were lost in a restore.

An instruction was validated when it was given, so it is not validated again. An instruction whose object was
created after the backup has nothing to act on, and is skipped.
"""

from collections.abc import Awaitable, Callable
from functools import partial

from sqlalchemy import Select, select, update

from paykeel.billing.credit_notes.create import credit_again
from paykeel.billing.entitlements import revoke_by_hand
from paykeel.billing.lock import lock_invoice
from paykeel.billing.tables import CreditGrant, Entitlement, Invoice
from paykeel.billing.usage.grants import revoke_grant
from paykeel.checkouts.end import end_checkout
from paykeel.checkouts.tables import Checkout
from paykeel.customers.payment_methods import lock_method
from paykeel.customers.tables import Customer, PaymentMethod
from paykeel.db import set_aside
from paykeel.db.rows import EntityT
from paykeel.db.tables import JournalEntry
from paykeel.db.unit_of_work import UnitOfWork
from paykeel.disputes.sync import lock_dispute
from paykeel.disputes.tables import Dispute, EvidenceFile
from paykeel.domain.billing import EntitlementStatus, InvoiceStatus
from paykeel.domain.checkouts import CheckoutState
from paykeel.domain.journal import URGENT, Instruction
from paykeel.events import webhook_endpoints
from paykeel.events.tables import WebhookEndpoint
from paykeel.merchants.tables import ApiKey, ConnectorAccount
from paykeel.operations.restore.replay_subscriptions import (
    WaitingForTax,
    replay_closing,
    replay_subscription_entry,
    stop_using,
)
from paykeel.payments.cancel import cancel_unsent, is_unsent
from paykeel.payments.lock import lock_payment
from paykeel.payments.tables import Payment
from paykeel.retention.erasure import passes

_JOB = "journal_replay"
_BATCH = 100
_ORDER = (JournalEntry.created_at, JournalEntry.id)


def pending() -> Select[JournalEntry]:
    return select(JournalEntry).where(~JournalEntry.is_applied)


async def replay_batch(unit: UnitOfWork, *, urgent_only: bool = False) -> bool:
    """Replay a batch, and return whether it had any entries. An entry that fails is set aside, and blocks
    later entries for the same object."""
    await unit.lock_name(_JOB)
    ready = await set_aside.ready(unit, _JOB, pending())
    ready = ready.where(JournalEntry.action.in_(URGENT)) if urgent_only else ready
    failed = select(JournalEntry.object_id).where(set_aside.is_backing_off(_JOB, JournalEntry))
    ready = ready.where(JournalEntry.object_id.not_in(failed.correlate(None)))
    batch = ready.with_only_columns(JournalEntry.id, JournalEntry.object_id).order_by(*_ORDER).limit(_BATCH)
    taken, held = (await unit.session.execute(batch)).all(), set[str]()
    unit.is_replaying = True
    for entry_id, object_id in taken:
        if object_id in held:
            continue
        results = await set_aside.handle_each(unit, _JOB, JournalEntry, [entry_id], partial(_replay, unit))
        if results == [False]:
            await set_aside.record(unit, _JOB, entry_id, WaitingForTax(), is_expected=True)
        if results != [True]:
            held.add(object_id)
    unit.is_replaying = False
    return bool(taken)


async def skip_pending(unit: UnitOfWork) -> list[str]:
    """Give up on the entries that could not be replayed, and return their ids."""
    skipping = update(JournalEntry).where(~JournalEntry.is_applied).values(is_applied=True)
    ids = list(await unit.session.scalars(skipping.returning(JournalEntry.id)))
    await set_aside.clear(unit, _JOB, ids)
    return ids


async def _replay(unit: UnitOfWork, entry: JournalEntry) -> bool:
    """Return False if the entry must wait."""
    # Some commands are accepted during restore mode, and an older entry must not undo them.
    newer = select(JournalEntry).filter_by(object_id=entry.object_id, action=entry.action, is_applied=True)
    newer = newer.where(JournalEntry.created_at > entry.created_at)
    if not await unit.session.scalar(select(newer.exists())):
        try:
            await (_REPLAYS.get(entry.action) or replay_subscription_entry)(unit, entry)
        except WaitingForTax:
            return False
        unit.audit("journal.replayed", entry.merchant_id, entry.object_id, instruction=entry.action)
    entry.is_applied = True
    return True


async def _find(
    unit: UnitOfWork,
    entity: type[EntityT],
    entry: JournalEntry,
    object_id: str | None = None,
    *,
    lock: bool = True,
) -> EntityT | None:
    own = select(entity).filter_by(id=object_id or entry.object_id, merchant_id=entry.merchant_id)
    return await unit.session.scalar(own.with_for_update(key_share=True) if lock else own)


async def _cancel_payment(unit: UnitOfWork, entry: JournalEntry) -> None:
    if await _find(unit, Payment, entry):
        async with lock_payment(unit, entry.object_id) as aggregate:
            if not aggregate.payment.status.is_final and is_unsent(aggregate):
                cancel_unsent(aggregate)


async def _cancel_checkout(unit: UnitOfWork, entry: JournalEntry) -> None:
    if (checkout := await _find(unit, Checkout, entry)) and checkout.is_open:
        await end_checkout(unit, checkout, CheckoutState.CANCELED)


async def _close_invoice(unit: UnitOfWork, entry: JournalEntry) -> None:
    if await _find(unit, Invoice, entry, lock=False):
        async with lock_invoice(unit, entry.object_id) as (aggregate, invoice):
            if invoice.status is not InvoiceStatus.DRAFT or invoice.is_waiting_for_tax:
                await replay_closing(aggregate, invoice, entry)


async def _credit_invoice(unit: UnitOfWork, entry: JournalEntry) -> None:
    if await _find(unit, Invoice, entry, lock=False):
        async with lock_invoice(unit, entry.object_id) as (aggregate, invoice):
            await credit_again(aggregate, invoice, entry.details["amount"])


async def _revoke_entitlement(unit: UnitOfWork, entry: JournalEntry) -> None:
    if (held := await _find(unit, Entitlement, entry)) and held.status is EntitlementStatus.ACTIVE:
        await revoke_by_hand(unit, held.id)


async def _switch_method(unit: UnitOfWork, entry: JournalEntry) -> None:
    if await _find(unit, PaymentMethod, entry, lock=False):
        method = await lock_method(unit, entry.object_id)
        method.active = entry.details["active"]
        method.is_default = method.is_default and method.active


async def _delete_method(unit: UnitOfWork, entry: JournalEntry) -> None:
    if await _find(unit, PaymentMethod, entry, lock=False):
        await _remove_method(unit, entry.object_id, entry)


async def _remove_method(unit: UnitOfWork, method_id: str, entry: JournalEntry) -> None:
    await stop_using(unit, method_id)
    method = await lock_method(unit, method_id)
    method.is_default, method.deleted_at = False, method.deleted_at or entry.created_at
    await unit.session.flush()


async def _delete_customer(
    unit: UnitOfWork, entry: JournalEntry, customer_id: str | None = None
) -> Customer | None:
    customer = await _find(unit, Customer, entry, customer_id, lock=False)
    if customer:
        own = select(PaymentMethod.id).filter_by(customer_id=customer.id, deleted_at=None)
        for method_id in list(await unit.session.scalars(own)):
            await _remove_method(unit, method_id, entry)
        customer.deleted_at = customer.deleted_at or entry.created_at
        await unit.session.flush()
    return customer


async def _erase_customer(unit: UnitOfWork, entry: JournalEntry) -> None:
    """The entry also names the customer's guests, because the backup may predate their linking."""
    named = dict.fromkeys([entry.object_id, *entry.details["customer_ids"]])
    known = [customer for each in named if (customer := await _delete_customer(unit, entry, each))]
    if known:
        scope = passes.ErasureScope(entry.details["at_providers"], entry.details["delete_nextcloud_files"])
        await passes.begin_erasure(unit, known[0], scope, also=[each.id for each in known])


async def _revoke_credit_grant(unit: UnitOfWork, entry: JournalEntry) -> None:
    if (grant := await _find(unit, CreditGrant, entry)) and not grant.revoked_at:
        await revoke_grant(unit, grant.id)


async def _delete_dispute(unit: UnitOfWork, entry: JournalEntry) -> None:
    """If the dispute is open in the backup, it stays visible until its provider reports it closed."""
    if await _find(unit, Dispute, entry, lock=False):
        async with lock_dispute(unit, entry.object_id) as (_, dispute):
            dispute.deleted_at = dispute.deleted_at or entry.created_at


async def _delete_evidence(unit: UnitOfWork, entry: JournalEntry) -> None:
    if file := await _find(unit, EvidenceFile, entry):
        await unit.session.delete(file)


async def _switch_account(unit: UnitOfWork, entry: JournalEntry) -> None:
    if (account := await _find(unit, ConnectorAccount, entry)) and not account.deleted_at:
        account.active = entry.details["active"]


async def _delete_account(unit: UnitOfWork, entry: JournalEntry) -> None:
    if account := await _find(unit, ConnectorAccount, entry):
        account.active, account.deleted_at = False, account.deleted_at or entry.created_at


async def _revoke_key(unit: UnitOfWork, entry: JournalEntry) -> None:
    if key := await _find(unit, ApiKey, entry):
        key.revoked_at = key.revoked_at or entry.created_at


async def _switch_endpoint(unit: UnitOfWork, entry: JournalEntry) -> None:
    if (endpoint := await _find(unit, WebhookEndpoint, entry)) and not endpoint.deleted_at:
        webhook_endpoints.set_active(unit, endpoint, active=entry.details["active"])


async def _delete_endpoint(unit: UnitOfWork, entry: JournalEntry) -> None:
    if endpoint := await _find(unit, WebhookEndpoint, entry):
        endpoint.active, endpoint.deleted_at = False, endpoint.deleted_at or entry.created_at


# Every other instruction is about a subscription.
_REPLAYS: dict[Instruction, Callable[[UnitOfWork, JournalEntry], Awaitable[object]]] = {
    Instruction.PAYMENT_CANCEL: _cancel_payment,
    Instruction.CHECKOUT_CANCEL: _cancel_checkout,
    Instruction.INVOICE_CLOSE: _close_invoice,
    Instruction.INVOICE_CREDIT: _credit_invoice,
    Instruction.ENTITLEMENT_REVOKE: _revoke_entitlement,
    Instruction.CREDIT_GRANT_REVOKE: _revoke_credit_grant,
    Instruction.METHOD_ACTIVE: _switch_method,
    Instruction.METHOD_DELETE: _delete_method,
    Instruction.CUSTOMER_DELETE: _delete_customer,
    Instruction.CUSTOMER_ERASE: _erase_customer,
    Instruction.DISPUTE_DELETE: _delete_dispute,
    Instruction.EVIDENCE_DELETE: _delete_evidence,
    Instruction.ACCOUNT_ACTIVE: _switch_account,
    Instruction.ACCOUNT_DELETE: _delete_account,
    Instruction.KEY_REVOKE: _revoke_key,
    Instruction.ENDPOINT_ACTIVE: _switch_endpoint,
    Instruction.ENDPOINT_DELETE: _delete_endpoint,
}
