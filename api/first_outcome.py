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
# On a saturated machine, reading the outcome and answering can take seconds of their own.
_SHARE_UNDER_OVERLOAD = 0.5


async def await_first_outcome(caller: Caller, work: Work, received_at: float) -> None:
    """Waiting for a worker counts as load. Waiting for a provider does not, or a slow one would bar all."""
    admission, dispatcher = caller.backend.admission, caller.backend.dispatcher
    timeout = _left_of(caller.backend.database.settings.first_outcome_wait, received_at)
    hurry_at = time.monotonic() + _SHARE_UNDER_OVERLOAD * timeout
    waiting = dispatcher.in_background(dispatcher.start_and_wait(work, timeout))
    await asyncio.wait([waiting], timeout=_SLOW)
    if waiting.done():
        return
    is_taken_up = await _is_taken_up(caller, work)
    with admission.stepping_aside() if is_taken_up else nullcontext():
        await asyncio.wait([waiting], timeout=hurry_at - time.monotonic())
        if not admission.is_overloaded:
            await waiting
        elif not is_taken_up:
            # An early answer must not let more in than the workers can take.
            admission.keep_place_for(waiting)


def _left_of(wait: float, received_at: float) -> float:
    """If accepting the request was slow, answering it will be too, and both come out of the wait."""
    delay = time.monotonic() - received_at - _USUAL_TIME_TO_ACCEPT
    return min(wait, max(_SHORTEST_WAIT, wait - 2 * delay))


async def _is_taken_up(caller: Caller, work: Work) -> bool:
    with suppress(*UNAVAILABLE):
        async with caller.transaction() as unit:
            return await sending.is_taken_up(unit, work)
    return False
