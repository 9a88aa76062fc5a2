from datetime import datetime

from sqlalchemy import select

from paykeel.billing.tables import TestClock
from paykeel.db.unit_of_work import UnitOfWork
from paykeel.runtime.clock import now


async def time_on(unit: UnitOfWork, test_clock_id: str | None) -> datetime:
    """Return the current time, or the test clock's. The clock is locked until commit, so that it cannot
    advance past what is being scheduled."""
    if test_clock_id is None:
        return now()
    reading = select(TestClock.now).filter_by(id=test_clock_id).with_for_update(read=True)
    return (await unit.session.scalars(reading)).one()
