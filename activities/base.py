import asyncio
from collections.abc import Awaitable, Callable
from contextlib import AbstractAsyncContextManager
from contextvars import ContextVar
from typing import Any, Concatenate, ParamSpec, TypeVar

from temporalio import activity

from paykeel.connectors.gateway import Gateway
from paykeel.db.audit import Actor
from paykeel.db.database import Database
from paykeel.db.tenancy import ALL_MERCHANTS, TenantScope
from paykeel.db.unit_of_work import UNAVAILABLE, UnitOfWork

_RECORDING_WAITS = (0.2, 0.5, 1, 2, 4, 8, 8, 8)

# Temporal runs each activity in a task of its own, and so in a context of its own.
_SCOPE: ContextVar[TenantScope | None] = ContextVar("activity_scope", default=None)

T = TypeVar("T")
P = ParamSpec("P")
UseCase = Callable[Concatenate[UnitOfWork, P], Awaitable[T]]


class Activities:
    def __init__(self, database: Database) -> None:
        self._database = database

    def steps(self) -> list[Callable[..., Any]]:
        """Return the activities to register with a worker: every public method of the subclass."""
        return [getattr(self, name) for name in vars(type(self)) if not name.startswith("_")]

    @property
    def _actor(self) -> Actor:
        info = activity.info()
        origin = {"workflow": str(info.workflow_type), "activity": info.activity_type}
        return Actor(f"workflow:{info.workflow_id}", metadata=origin)

    def _transaction(self) -> AbstractAsyncContextManager[UnitOfWork]:
        """Open a unit of work, scoped to the merchant of the first row that this activity loads."""
        if (scope := _SCOPE.get()) is None:
            _SCOPE.set(scope := TenantScope())
        return self._database.transaction(self._actor, scope)

    def _transaction_for_all_merchants(self) -> AbstractAsyncContextManager[UnitOfWork]:
        return self._database.transaction(self._actor, ALL_MERCHANTS)

    async def _transact(self, use_case: UseCase[P, T], /, *args: P.args, **kwargs: P.kwargs) -> T:
        """Run the use case in a transaction of its own."""
        async with self._transaction() as unit:
            return await use_case(unit, *args, **kwargs)

    async def _record(self, write: UseCase[P, T], /, *args: P.args, **kwargs: P.kwargs) -> T:
        """Store a provider's answer, retrying through a short database outage so that it is not lost."""
        for wait in _RECORDING_WAITS:
            try:
                return await self._transact(write, *args, **kwargs)
            except UNAVAILABLE:
                await asyncio.sleep(wait)
        return await self._transact(write, *args, **kwargs)


class ProviderActivities(Activities):
    """Base class for activities that call providers."""

    def __init__(self, database: Database, gateway: Gateway) -> None:
        super().__init__(database)
        self._gateway = gateway
