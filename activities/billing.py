import asyncio

from temporalio import activity

from activities.base import Activities
from paykeel.domain.progress import Cycle, Tried, Work
from paykeel.runtime.clock import now
from paykeel.runtime.dispatcher import Dispatcher
from paykeel.store.billing import clocks, cycles, entitlements
from paykeel.store.checkouts import card_limits, ending
from paykeel.store.database import Database

# A page is this many turns of each slot, so that it ends within an activity's time however slow they are.
_TURNS_PER_PAGE = 15
_LONGEST_TURN = 5


class BillingActivities(Activities):
    def __init__(self, database: Database, dispatcher: Dispatcher) -> None:
        super().__init__(database)
        self._dispatcher = dispatcher

    @activity.defn
    async def start_due_cycles(self, after: str | None) -> str | None:
        """A page of them, a few at a time, so that live payments keep their pace. Returns the cursor."""
        at_once = self._database.settings.billing_concurrency
        async with self._transaction() as unit:
            due, cursor = await cycles.find_due(unit, after, at_once * _TURNS_PER_PAGE)
        slots = asyncio.Semaphore(at_once)

        async def start(cycle: Work) -> None:
            async with slots:
                await self._dispatcher.start_and_wait(cycle, _LONGEST_TURN)

        await asyncio.gather(*map(start, due))
        return cursor

    @activity.defn
    async def end_what_has_run_out(self) -> bool:
        """Prepaid terms and checkouts. Returns whether there may be more."""
        async with self._transaction() as unit:
            terms, checkouts = await entitlements.expire(unit, None, now()), await ending.expire(unit)
            await card_limits.forget_old_tries(unit)
        return terms == entitlements.EXPIRY_BATCH or checkouts == ending.EXPIRY_BATCH

    @activity.defn
    async def invoice_period(self, subscription_id: str) -> Cycle:
        async with self._transaction() as unit:
            return await cycles.advance(unit, subscription_id, may_invoice=True)

    @activity.defn
    async def collect(self, subscription_id: str) -> Cycle:
        async with self._transaction() as unit:
            return await cycles.advance(unit, subscription_id, may_invoice=False)

    @activity.defn
    async def tick(self, clock_id: str) -> Tried:
        async with self._transaction() as unit:
            return await clocks.tick(unit, clock_id)
