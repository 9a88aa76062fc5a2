"""Unique numbers, for providers that cannot take one of our ids."""

from sqlalchemy import func, select

from paykeel.db.unit_of_work import UnitOfWork

_NEXT_NUMBER = select(func.nextval("provider_numbers"))


async def next_number(unit: UnitOfWork) -> int:
    return int((await unit.session.execute(_NEXT_NUMBER)).scalar_one())
