"""Causes outages in the drill's own stack. Only processes that its supervisor started are signalled."""

import asyncio
import signal
import time
from collections import Counter
from collections.abc import Callable
from contextlib import suppress

from temporalio.client import Client
from temporalio.service import RPCError

from paykeel.devtools.drill.plan import Outage, ScheduledOutage
from paykeel.devtools.embedded.stack import Stack
from paykeel.devtools.embedded.waiting import wait_for
from paykeel.runtime.schedule_manager import RELAY_ID

# Longer than the workflow task timeout, so the frozen worker's tasks pass to the other worker.
_WORKER_FREEZE = 12
_MOST_TERMINATED = 30


class Outages:
    def __init__(self, stack: Stack, meanwhile: Callable[[], object]) -> None:
        self.faults: Counter[str] = Counter()
        self.receiver_is_down_until = 0.0
        self._stack, self._processes, self._meanwhile = stack, stack.processes, meanwhile
        self._thaw_at: dict[str, float] = {}

    def cause(self, scheduled: ScheduledOutage) -> None:
        layout = self._stack.layout
        api, worker = layout.apis[scheduled.process_index], layout.workers[scheduled.process_index]
        self.faults[scheduled.outage.value] += 1
        match scheduled.outage:
            case Outage.KILL_WORKERS_MID_CALL:
                self._kill(*layout.workers, down_for=0)
            case Outage.KILL_WORKER:
                self._kill(worker, down_for=0)
            case Outage.FREEZE_WORKER:
                self._freeze(worker, _WORKER_FREEZE)
            case Outage.KILL_API:
                self._kill(api, down_for=0)
            case Outage.FREEZE_API:
                self._freeze(api, 2 * scheduled.seconds)
            case Outage.KILL_TEMPORAL:
                self._kill("temporal", down_for=scheduled.seconds)
            case Outage.CRASH_POSTGRES:
                self._kill("postgres", down_for=scheduled.seconds)
            case Outage.TERMINATE_WORKFLOWS:
                self.faults["workflows_terminated"] += asyncio.run(self._terminate_workflows())
            case Outage.RECEIVER_DOWN:
                self.receiver_is_down_until = time.monotonic() + 3 * scheduled.seconds
            case Outage.DELETE_TEMPORAL_DATA:
                self._processes.kill("temporal")
                for file in (self._stack.folder.path / "temporal").glob("temporal.db*"):
                    file.unlink()
                self._kill("temporal", down_for=scheduled.seconds)

    def thaw_due(self) -> bool:
        """Resume the frozen processes whose time is up. Return whether all are running again."""
        for name in [name for name, moment in self._thaw_at.items() if moment <= time.monotonic()]:
            del self._thaw_at[name]
            self._processes.send(name, signal.SIGCONT)
        return not self._thaw_at

    def _freeze(self, name: str, seconds: float) -> None:
        self._processes.send(name, signal.SIGSTOP)
        self._thaw_at[name] = time.monotonic() + seconds

    def _kill(self, *names: str, down_for: float) -> None:
        for name in names:
            self._processes.kill(name)
        back_at = time.monotonic() + down_for

        def is_time() -> bool:
            self._meanwhile()
            return time.monotonic() >= back_at

        wait_for(is_time, "an outage to end", down_for + 60)
        self._processes.restart(*names)

    async def _terminate_workflows(self) -> int:
        client, terminated = await Client.connect(self._stack.info.temporal_address), 0
        async for running in client.list_workflows("ExecutionStatus = 'Running'", limit=_MOST_TERMINATED):
            # The workflow may have ended since it was listed.
            with suppress(RPCError):
                await client.get_workflow_handle(running.id).terminate("drill")
                terminated += 1
        with suppress(RPCError):
            await client.get_workflow_handle(RELAY_ID).terminate("drill")
            terminated += 1
        return terminated
