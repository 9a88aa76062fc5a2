"""Prepaid credit for usage. An invoice moves what its usage costs from the grants to the balance, and then
spends it as it spends any balance: after tax."""

from collections import Counter
from collections.abc import Sequence
from datetime import datetime
from uuid import UUID

from sqlalchemy import select

from paykeel.billing import views
from paykeel.billing.balance import Balance
from paykeel.billing.customer_time import time_on
from paykeel.billing.tables import CreditGrant, Invoice
from paykeel.customers import customers
from paykeel.customers.payment_methods import livemode_of
from paykeel.db.journal.record import journal
from paykeel.db.unit_of_work import UnitOfWork
from paykeel.domain.billing import BalanceReason
from paykeel.domain.errors import Conflict, InvalidInput
from paykeel.domain.events import EventType
from paykeel.domain.invoicing.lines import InvoiceLine
from paykeel.domain.journal import Instruction
from paykeel.events.publish import emit
from paykeel.runtime.clock import now


async def create_grant(
    unit: UnitOfWork,
    customer_id: str,
    amount: int,
    currency: str,
    expires_at: datetime | None,
    livemode: bool | None,
) -> CreditGrant:
    customer = await customers.get_customer(unit, customer_id, field="customer_id")
    if expires_at and expires_at <= await time_on(unit, customer.test_clock_id):
        raise InvalidInput("invalid_field", "This must be in the future.", field="expires_at")
    grant = CreditGrant(
        merchant_id=unit.merchant_id,
        customer_id=customer.id,
        livemode=await livemode_of(unit, customer, livemode),
        amount=amount,
        amount_left=amount,
        currency=currency,
        expires_at=expires_at,
    )
    await emit(unit, unit.add(grant), EventType.CREDIT_GRANT_CREATED, views.CreditGrant)
    return grant


async def revoke_grant(unit: UnitOfWork, grant_id: str) -> CreditGrant:
    grant = await unit.get(CreditGrant, grant_id, lock=True)
    if grant.revoked_at:
        raise Conflict("wrong_status", "The grant is revoked already.", field="revoked_at")
    grant.amount_left, grant.revoked_at = 0, now()
    journal(unit, Instruction.CREDIT_GRANT_REVOKE, grant)
    await emit(unit, grant, EventType.CREDIT_GRANT_UPDATED, views.CreditGrant)
    return grant


async def draw_down(balance: Balance, invoice: Invoice) -> None:
    for grant, amount in await draws_for(balance, invoice.lines):
        await _move_to_grant(balance, None, grant, -amount, invoice)


async def return_to_grants(balance: Balance, invoice: Invoice, most: int, source: UUID | None = None) -> None:
    """Move up to `most` from the balance back to the grants that paid this invoice.

    A void or a credit note puts that credit on the balance, where it would pay for fees and never expire.
    """
    drawn: Counter[str] = Counter()
    for each in await balance.transactions_of(invoice):
        if each.credit_grant_id:
            drawn[each.credit_grant_id] -= each.amount
    for grant_id in reversed(drawn):
        if amount := min(most, drawn[grant_id]):
            grant = await balance.unit.get(CreditGrant, grant_id, lock=True)
            await _move_to_grant(balance, source, grant, amount, invoice)
            most -= amount


async def _move_to_grant(
    balance: Balance, source: UUID | None, grant: CreditGrant, amount: int, invoice: Invoice
) -> None:
    named = {"invoice_id": invoice.id, "credit_grant_id": grant.id}
    await balance.add_to(source, amount, BalanceReason.CREDIT_GRANT, **named)
    if not grant.revoked_at:
        grant.amount_left += amount
        await emit(balance.unit, grant, EventType.CREDIT_GRANT_UPDATED, views.CreditGrant)


async def draws_for(balance: Balance, lines: Sequence[InvoiceLine]) -> list[tuple[CreditGrant, int]]:
    """Return what these lines take from each grant, starting with the one that expires first.

    A grant pays for usage whose period began before it expired.
    """
    starts = [line.period_start for line in lines if line.usage and line.period_start]
    if not starts:
        return []
    own = select(CreditGrant).filter_by(
        customer_id=balance.customer_id, currency=balance.currency, livemode=balance.livemode
    )
    own = own.where(
        CreditGrant.amount_left > 0, CreditGrant.expires_at.is_(None) | (CreditGrant.expires_at > max(starts))
    )
    own = own.order_by(CreditGrant.expires_at.nulls_last(), CreditGrant.id).with_for_update(key_share=True)
    cost, draws = sum(line.total for line in lines if line.usage), []
    for grant in await balance.unit.all(own):
        if amount := min(cost, grant.amount_left):
            draws.append((grant, amount))
            cost -= amount
    return draws
