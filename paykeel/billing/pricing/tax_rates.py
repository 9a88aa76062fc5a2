"""Tax rates, and which of them apply. A rate's percentage never changes."""

from collections.abc import Sequence
from typing import Any

from sqlalchemy import bindparam, select

from paykeel.billing import views
from paykeel.billing.catalog import change_and_emit
from paykeel.billing.tables import TaxRate
from paykeel.db.rows import Json
from paykeel.db.unit_of_work import UnitOfWork
from paykeel.domain.errors import Conflict
from paykeel.domain.events import EventType
from paykeel.domain.invoicing.lines import Rate
from paykeel.events.publish import emit

_OF_COUNTRY = (
    select(TaxRate)
    .filter_by(merchant_id=bindparam("merchant"), country=bindparam("code"), active=True)
    .order_by(TaxRate.id)
)


async def create_tax_rate(unit: UnitOfWork, **details: Any) -> TaxRate:
    rate = TaxRate(merchant_id=unit.merchant_id, active=True, **details)
    await emit(unit, unit.add(rate), EventType.TAX_RATE_CREATED, views.TaxRate)
    return rate


async def update_tax_rate(unit: UnitOfWork, tax_rate_id: str, **changes: Any) -> TaxRate:
    rate = await unit.get(TaxRate, tax_rate_id, lock=True)
    await change_and_emit(unit, rate, changes, EventType.TAX_RATE_UPDATED, views.TaxRate)
    return rate


async def require_active_rates(
    unit: UnitOfWork, ids: Sequence[str] | None, *, field: str = "tax_rate_ids"
) -> None:
    for each in ids or ():
        if not (await unit.get(TaxRate, each, field=field)).active:
            raise Conflict("tax_rate_inactive", f"The tax rate {each} is switched off.", field=field)


async def rates_for(unit: UnitOfWork, ids: Sequence[str] | None, address: Json | None) -> list[Rate]:
    """Return the named rates or, with none named, all the active ones for the address's country and state.

    A named rate applies even after it is switched off, so that tax never stops unnoticed.
    """
    if ids is not None:
        return [(await unit.session.get_one(TaxRate, each)).rate for each in ids]
    if not address:
        return []
    found = await unit.session.scalars(
        _OF_COUNTRY, {"merchant": unit.merchant_id, "code": address["country"]}
    )
    return [each.rate for each in found if each.state in (None, (address.get("state") or "").strip().upper())]
