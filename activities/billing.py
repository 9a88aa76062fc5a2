import asyncio
from collections.abc import Awaitable, Callable

from temporalio import activity

from activities.base import Activities
from paykeel.billing import clocks, cycles, entitlements
from paykeel.checkouts import card_limits
from paykeel.checkouts.end import EXPIRY_BATCH, expire_checkouts
from paykeel.db import set_aside
from paykeel.db.database import Database
from paykeel.db.unit_of_work import UnitOfWork, is_outage
from paykeel.domain.progress import AttemptResult, CycleProgress, WorkflowInput
from paykeel.operations.restore.journal_files import store_leftovers
from paykeel.operations.restore.mode import retry_set_aside
from paykeel.runtime.dispatcher import Dispatcher

# A page holds this many cycles per slot, each awaited for `_LONGEST_CYCLE_WAIT` seconds at most, so that the
# activity cannot time out.
_CYCLES_PER_SLOT = 15
_LONGEST_CYCLE_WAIT = 5


class BillingActivities(Activities):
    def __init__(self, database: Database, dispatcher: Dispatcher) -> None:
        super().__init__(database)
        self._dispatcher = dispatcher

    @activity.defn
    async def start_due_cycles(self, after: str | None) -> str | None:
        """Start a page of due cycles, a few at a time so as not to slow live payments. Return the cursor."""
        at_once = self._database.settings.billing_concurrency
        async with self._transaction_for_all_merchants() as unit:
            due, cursor = await cycles.find_due(unit, after, at_once * _CYCLES_PER_SLOT)
        slots = asyncio.Semaphore(at_once)

        async def start(cycle: WorkflowInput) -> None:
            async with slots:
                await self._dispatcher.start_and_wait(cycle, _LONGEST_CYCLE_WAIT)

        await asyncio.gather(*map(start, due))
        return cursor

    @activity.defn
    async def end_what_has_run_out(self) -> bool:
        """Expire prepaid terms and checkouts, and do other upkeep. Return whether more may be left."""
        batch_sizes: dict[object, int] = {
            entitlements.expire: entitlements.EXPIRY_BATCH,
            expire_checkouts: EXPIRY_BATCH,
        }
        steps: list[Callable[[UnitOfWork], Awaitable[int | None]]] = [
            entitlements.expire,
            expire_checkouts,
            card_limits.delete_old_attempts,
            clocks.retry_set_aside,
            retry_set_aside,
            set_aside.clear_expired,
        ]
        has_more, failure = False, None
        for step in steps:
            try:
                async with self._transaction_for_all_merchants() as unit:
                    count = await step(unit)
                has_more |= count is not None and count == batch_sizes[step]
            except Exception as error:
                if is_outage(error):
                    raise
                # The other steps still run, each in a transaction of its own.
                failure = failure or error
        has_more |= await store_leftovers(self._database, self._actor)
        if failure:
            raise failure
        return has_more

    @activity.defn
    async def invoice_period(self, subscription_id: str) -> CycleProgress:
        return await self._transact(cycles.advance, subscription_id, may_invoice=True)

    @activity.defn
    async def collect(self, subscription_id: str) -> CycleProgress:
        return await self._transact(cycles.advance, subscription_id, may_invoice=False)

    @activity.defn
    async def tick(self, clock_id: str) -> AttemptResult:
        return await self._transact(clocks.tick, clock_id)
