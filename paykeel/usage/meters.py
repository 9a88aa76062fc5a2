"""Meters. What a meter measures never changes, since prices and past invoices depend on it."""

from typing import Any

from paykeel.db.unit_of_work import UnitOfWork
from paykeel.domain.events import EventType
from paykeel.events.publish import emit
from paykeel.usage import views
from paykeel.usage.tables import Meter


async def create_meter(unit: UnitOfWork, **details: Any) -> Meter:
    meter = unit.add(Meter(merchant_id=unit.merchant_id, **details))
    await emit(unit, meter, EventType.METER_CREATED, views.Meter)
    return meter
