"""Runs a command that replaces or ends a checkout's last attempt, checking with the provider first."""

from collections.abc import Awaitable, Callable
from typing import TypeVar

from api.http.auth import Caller
from paykeel.checkouts.abandon import Asked, ProviderNotAsked, ask_provider
from paykeel.domain.progress import WorkflowInput

T = TypeVar("T")


async def asking_provider_first(caller: Caller, command: Callable[[Asked], Awaitable[T]]) -> T:
    asked: Asked = {}
    while True:
        try:
            return await command(asked)
        except ProviderNotAsked as unasked:
            async with caller.transaction() as unit:
                newly_asked, work = await ask_provider(unit, unasked.payment_id)
        asked = {**asked, **newly_asked}
        with caller.backend.admission.stepping_aside():
            await wait_for(caller, work)


async def wait_for(caller: Caller, work: WorkflowInput) -> None:
    backend = caller.backend
    await backend.dispatcher.start_and_wait(work, backend.database.settings.first_outcome_wait)
