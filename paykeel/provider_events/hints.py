"""Hints are unsigned events and browser callbacks. Anyone can send one, so a hint only triggers a look-up.

A forged hint looks like a real one, so no hint about a known payment is rejected. When hints come too fast,
one is stored with a delay, and its look-up covers all that arrive during that delay.
"""

from datetime import timedelta

from sqlalchemy import func, select

from paykeel.connectors.contract import ProviderEvent
from paykeel.db.unit_of_work import UnitOfWork
from paykeel.domain.backoff import nth_or_last_wait
from paykeel.domain.events import InboundStatus
from paykeel.domain.ids import IdKind
from paykeel.merchants.tables import ConnectorAccount
from paykeel.provider_events.receive import receive_event
from paykeel.provider_events.tables import InboundEvent
from paykeel.runtime.clock import after, now

# How many hints per payment and window are looked up without delay. A real sale causes about four.
_PROMPT_HINTS = 20
_WINDOW = timedelta(hours=1)
# A stored hint covers a new one only if its look-up has surely not begun, on any worker's clock.
_CLOCK_MARGIN = 1


async def receive_hint(
    unit: UnitOfWork, account: ConnectorAccount, hint: ProviderEvent, payment_id: str, *, is_within_rate: bool
) -> InboundEvent | None:
    """Store the hint, or return None if a stored hint that is still waiting covers it."""
    is_waiting = (InboundEvent.status == InboundStatus.RECEIVED) & (
        InboundEvent.due_at > after(_CLOCK_MARGIN)
    )
    counts = select(func.count(), func.count().filter(is_waiting)).where(
        InboundEvent.payment_id == payment_id,
        InboundEvent.connector_account_id == account.id,
        InboundEvent.id >= IdKind.INBOUND_EVENT.first_at(now() - _WINDOW),
    )
    recent, waiting = (await unit.session.execute(counts)).one()
    if waiting:
        return None
    excess = recent - _PROMPT_HINTS if is_within_rate else recent
    delay = nth_or_last_wait(unit.settings.look_up_schedule, excess) if excess >= 0 else 0
    return await receive_event(unit, account, hint, payment_id=payment_id, delay=delay)
