"""The short wait between committing a change and responding with its first outcome."""

import asyncio
import time
from contextlib import suppress

from api.http.auth import Caller
from paykeel.db.unit_of_work import UNAVAILABLE
from paykeel.domain.progress import WorkflowInput
from paykeel.payments.send import has_worker_started

_USUAL_TIME_TO_ACCEPT = 0.1
_SHORTEST_WAIT = 0.5
_SLOW = 1.5
# Under overload, wait only this share of the time, since reading and responding can take seconds too.
_SHARE_UNDER_OVERLOAD = 0.5
_OVERLOAD_RECHECK = 0.25


async def await_first_outcome(caller: Caller, work: WorkflowInput, received_at: float) -> None:
    admission, dispatcher = caller.backend.admission, caller.backend.dispatcher
    timeout = _remaining_wait(caller.backend.database.settings.first_outcome_wait, received_at)
    waiting = dispatcher.in_background(dispatcher.start_and_wait(work, timeout))
    # Hold the admission slot until a worker starts the job, so early responses cannot overload workers.
    admission.keep_slot_for(dispatcher.in_background(_until_worker_starts(caller, work, waiting)))
    with admission.releasing_slot():
        await asyncio.wait([waiting], timeout=_SHARE_UNDER_OVERLOAD * timeout)
        while not (waiting.done() or admission.is_overloaded):
            await asyncio.wait([waiting], timeout=_OVERLOAD_RECHECK)


async def _until_worker_starts(caller: Caller, work: WorkflowInput, waiting: asyncio.Task[None]) -> None:
    """Return once a worker has started. Waiting for a provider must not hold a slot, or a slow provider would
    block all requests."""
    await asyncio.wait([waiting], timeout=_SLOW)
    while not (waiting.done() or await _has_worker_started(caller, work)):
        await asyncio.wait([waiting], timeout=_SLOW)


def _remaining_wait(wait: float, received_at: float) -> float:
    """Shorten the wait if accepting the request was slow, since responding will be slow too."""
    delay = time.monotonic() - received_at - _USUAL_TIME_TO_ACCEPT
    return min(wait, max(_SHORTEST_WAIT, wait - 2 * delay))


async def _has_worker_started(caller: Caller, work: WorkflowInput) -> bool:
    with suppress(*UNAVAILABLE):
        async with caller.transaction() as unit:
            return await has_worker_started(unit, work)
    return False
