import asyncio
import time
from contextlib import suppress

import structlog
from temporalio import activity

from activities.base import Activities
from paykeel.customers.card_expiry import EXPIRY_BATCH, emit_expiring_cards
from paykeel.db import schema
from paykeel.db.database import Database
from paykeel.operations import invariants, relay
from paykeel.runtime.dispatcher import Dispatcher

log = structlog.get_logger()

# Seconds: short enough to hand over to a new release soon, and long enough to keep history small.
RELAY_RUN_TIME = 600


class OperationsActivities(Activities):
    def __init__(self, database: Database, dispatcher: Dispatcher) -> None:
        super().__init__(database)
        self._dispatcher = dispatcher

    @activity.defn
    async def revive_overdue_work(self) -> int:
        """Start or wake the workflows of overdue rows. Return how many times that was done."""
        restarted, ends_at = 0, time.monotonic() + RELAY_RUN_TIME
        while time.monotonic() < ends_at and not activity.is_worker_shutdown():
            async with self._transaction_for_all_merchants() as unit:
                overdue = await relay.take_overdue(unit)
            await asyncio.gather(*(self._dispatcher.start(work) for work in overdue))
            restarted += len(overdue)
            if len(overdue) < relay.BATCH:
                with suppress(TimeoutError):
                    await asyncio.wait_for(
                        activity.wait_for_worker_shutdown(), self._database.settings.relay_interval
                    )
        return restarted

    @activity.defn
    async def check_invariants(self) -> list[str]:
        """Return the names of the violated invariants."""
        broken = []
        for invariant in invariants.INVARIANTS:
            async with self._transaction_for_all_merchants() as unit:
                violation = await invariants.find_violation(unit, invariant)
            if violation:
                log.error(
                    "invariant broken", name=invariant.name, count=violation.count, ids=violation.examples
                )
                broken.append(invariant.name)
        return broken

    @activity.defn
    async def announce_expiring_cards(self) -> bool:
        """Emit events for a batch of expiring cards. Return whether more may be left."""
        async with self._transaction_for_all_merchants() as unit:
            return await emit_expiring_cards(unit) == EXPIRY_BATCH

    @activity.defn
    async def make_partitions_ahead(self) -> int:
        async with self._transaction_for_all_merchants() as unit:
            return await schema.make_partitions_ahead(unit)
