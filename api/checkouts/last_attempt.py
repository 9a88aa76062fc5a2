"""Runs a command that replaces or ends a checkout's last attempt, checking with the provider first."""

from collections.abc import Awaitable, Callable
from typing import TypeVar

from api.http.auth import Caller
from paykeel.checkouts.abandon import ProviderCheckNeeded, ProviderChecks, request_provider_check
from paykeel.domain.progress import WorkflowInput

T = TypeVar("T")


async def with_provider_check(caller: Caller, command: Callable[[ProviderChecks], Awaitable[T]]) -> T:
    checks: ProviderChecks = {}
    while True:
        try:
            return await command(checks)
        except ProviderCheckNeeded as unchecked:
            async with caller.transaction() as unit:
                new_checks, work = await request_provider_check(unit, unchecked.payment_id)
        checks = {**checks, **new_checks}
        with caller.backend.admission.releasing_slot():
            await wait_for(caller, work)


async def wait_for(caller: Caller, work: WorkflowInput) -> None:
    backend = caller.backend
    await backend.dispatcher.start_and_wait(work, backend.database.settings.first_outcome_wait)
