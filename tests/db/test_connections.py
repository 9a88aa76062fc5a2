import pytest
from sqlalchemy import text

from paykeel.db.audit import Actor
from paykeel.db.unit_of_work import UNAVAILABLE
from tests.harness import eventually, sql


async def test_a_transaction_that_stalls_until_it_is_dropped_counts_as_an_outage(stack, database):
    async def stall():
        async with database.transaction(Actor("operator:test")) as unit:
            pid = await unit.session.scalar(text("SELECT pg_backend_pid()"))
            await unit.session.execute(text("SET LOCAL idle_in_transaction_session_timeout = 1"))
            eventually(lambda: not sql(stack, "SELECT pid FROM pg_stat_activity WHERE pid = %s", pid))

    with pytest.raises(UNAVAILABLE):
        await stall()
