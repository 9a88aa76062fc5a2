"""The interface of an outbox handler. The outbox supplies workflows, retries, ordering and dead letters."""

from abc import ABC, abstractmethod
from collections.abc import Sequence
from contextlib import AbstractAsyncContextManager
from dataclasses import dataclass, field
from typing import ClassVar

from paykeel.db.audit import Actor
from paykeel.db.database import Database
from paykeel.db.ports import HasPorts, Port
from paykeel.db.tenancy import TenantScope
from paykeel.db.unit_of_work import UnitOfWork
from paykeel.db.views import View
from paykeel.domain.events import EventType
from paykeel.runtime.http import HttpClient
from paykeel.runtime.settings import Settings


@dataclass(frozen=True)
class Job:
    """One attempt to deliver one entry."""

    entry_id: str
    number: int
    target: str
    merchant_id: str
    endpoint_id: str | None
    aggregate_id: str
    event_id: str
    body: bytes = field(repr=False)

    def transaction(self, database: Database) -> AbstractAsyncContextManager[UnitOfWork]:
        return database.transaction(Actor(f"workflow:{self.entry_id}"), TenantScope(self.merchant_id))


@dataclass(frozen=True)
class HandlerResult:
    # None means success. Otherwise it is a code, since the workflow's history shows it.
    error: str | None = None
    # True if no retry can help.
    is_permanent: bool = False
    retry_after: float | None = None
    http_status: int | None = None
    excerpt: str | None = None


class OutboxHandler(Port, ABC):
    name: ClassVar[str]
    # A stateful handler gets each aggregate's entries one at a time, in order.
    is_stateful: ClassVar[bool] = False
    # Set it to False if each attempt reads the present state. A failed entry then holds up no other.
    needs_order: ClassVar[bool] = True

    def __init__(self, settings: Settings) -> None:
        self.retry_schedule: Sequence[float] = settings.webhook_retry_schedule
        # The time limit for one attempt.
        self.timeout = settings.webhook_timeout
        # How many attempts may run at once for one destination, unless the handler is stateful.
        self.concurrency = settings.webhook_concurrency

    def concerns(self, event: EventType, data: View) -> bool:
        """A quick filter, called before `destinations`, which may cost a query."""
        return True

    @abstractmethod
    async def destinations(
        self, unit: UnitOfWork, merchant_id: str, event: EventType
    ) -> Sequence[str | None]:
        """An endpoint id for each entry to make: `[None]` for one entry with no endpoint, `[]` for none."""

    def aggregate_of(self, data: View) -> str | None:
        """The id that orders the entry, if it is not the event's own payment or object."""
        return None

    @abstractmethod
    async def handle(self, database: Database, job: Job) -> HandlerResult:
        """Delivers the entry. It can run again after a crash, so it must be safe to repeat.

        Return a failure as `HandlerResult(error)`. An exception is logged as a bug and counts as a failed
        attempt, except a database outage, which is waited out.
        """

    async def note_result(self, unit: UnitOfWork, job: Job, result: HandlerResult) -> None:
        """Runs in the transaction that records the attempt."""


class HttpHandler(OutboxHandler):
    """A handler that makes its HTTP client on first use, since that needs a running event loop."""

    _http: HttpClient | None = None

    async def close(self) -> None:
        if self._http:
            await self._http.close()


def handlers_by_name(holder: HasPorts) -> dict[str, OutboxHandler]:
    return {handler.name: handler for handler in OutboxHandler.implementations(holder)}
