"""The short wait between committing a change and answering with what came of it."""

import asyncio
import time
from contextlib import nullcontext, suppress

from api.auth import Caller
from paykeel.domain.progress import Work
from paykeel.store import sending
from paykeel.store.database import UNAVAILABLE

_USUAL_TIME_TO_ACCEPT = 0.1
_SHORTEST_WAIT = 0.5
_SLOW = 1.5


async def await_first_outcome(caller: Caller, work: Work, received_at: float) -> None:
    """Waiting for a worker counts as load. Waiting for a provider does not, or a slow one would bar all."""
    backend = caller.backend
    timeout = _left_of(backend.database.settings.first_outcome_wait, received_at)
    waiting = asyncio.create_task(backend.dispatcher.start_and_wait(work, timeout))
    await asyncio.wait([waiting], timeout=_SLOW)
    if not waiting.done():
        with backend.admission.stepping_aside() if await _is_taken_up(caller, work) else nullcontext():
            await waiting


def _left_of(wait: float, received_at: float) -> float:
    """If accepting the request was slow, answering it will be too, and both come out of the wait."""
    delay = time.monotonic() - received_at - _USUAL_TIME_TO_ACCEPT
    return min(wait, max(_SHORTEST_WAIT, wait - 2 * delay))


async def _is_taken_up(caller: Caller, work: Work) -> bool:
    with suppress(*UNAVAILABLE):
        async with caller.transaction() as unit:
            return await sending.is_taken_up(unit, work)
    return False
