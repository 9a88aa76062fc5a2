"""Ends waits for PostgreSQL that its own timeouts cannot end.

A frozen server keeps its sockets open and enforces no timeout. To a client it looks like a slow statement,
so when nothing has been answered for a while, the watchdog probes the server on a new connection. It also
cancels a statement whose caller has left.
"""

import asyncio
import os
import socket
import time
from collections.abc import Callable
from contextlib import suppress
from contextvars import Context
from dataclasses import dataclass, field
from typing import Any

import psycopg
import structlog
from psycopg.errors import ConnectionTimeout

from paykeel.runtime import requester
from paykeel.runtime.settings import Settings

log = structlog.get_logger()

# Silence is counted in ticks and not in seconds, so that a pause of this process does not look like one.
_TICKS_PER_TIMEOUT = 15
_PROBE_AFTER_TICKS = 5
_FROZEN_AFTER_TICKS = 13


class WatchedConnection(psycopg.AsyncConnection[Any]):
    watchdog: "Watchdog"
    # Set by a long job, for one transaction.
    has_no_statement_timeout = False
    is_committing = False

    async def commit(self) -> None:
        self.is_committing = True
        try:
            await super().commit()
        finally:
            self.is_committing = False

    async def wait(self, *args: Any, **kwargs: Any) -> Any:
        """The driver calls this for each exchange with the server."""
        wait = self.watchdog.begin(self)
        try:
            result = await super().wait(*args, **kwargs)
            self.watchdog.note_answer()
            return result
        finally:
            self.watchdog.end(wait)
            # Otherwise the cancel request could hit the next statement on this connection.
            if wait.canceling:
                await wait.canceling


@dataclass(eq=False)
class _Wait:
    # None while the connection is being made.
    connection: WatchedConnection | None
    has_left: Callable[[], bool]
    since: float = field(default_factory=time.monotonic)
    canceling: asyncio.Task[None] | None = None


class Watchdog:
    def __init__(self, settings: Settings) -> None:
        self._timeout = settings.database_timeout
        self._tick = settings.database_timeout / _TICKS_PER_TIMEOUT
        self._longest_wait = settings.statement_timeout + settings.database_timeout
        self._waits: set[_Wait] = set()
        self._silent_ticks = 0
        self._parameters: dict[str, Any] = {}
        self._watching: asyncio.Task[None] | None = None
        self._probing: asyncio.Task[None] | None = None

    @property
    def is_frozen(self) -> bool:
        """It stays true until a probe is answered."""
        return self._silent_ticks >= _FROZEN_AFTER_TICKS

    async def connect(self, **parameters: Any) -> WatchedConnection:
        self._parameters, wait = parameters, self.begin(None)
        try:
            connection = await WatchedConnection.connect(**parameters)
        finally:
            self.end(wait)
        connection.watchdog = self
        return connection

    def begin(self, connection: WatchedConnection | None) -> _Wait:
        wait = _Wait(connection, requester.HAS_LEFT.get())
        self._waits.add(wait)
        if self._watching is None or self._watching.done():
            self._watching = asyncio.create_task(self._watch(), context=Context())
        return wait

    def end(self, wait: _Wait) -> None:
        self._waits.discard(wait)

    def note_answer(self) -> None:
        self._silent_ticks = 0

    def close(self) -> None:
        for task in filter(None, (self._watching, self._probing)):
            task.cancel()

    async def _watch(self) -> None:
        while True:
            await asyncio.sleep(self._tick)
            if not (self._waits or self.is_frozen):
                self._silent_ticks = 0
                return
            self._silent_ticks += 1
            if self._silent_ticks == _FROZEN_AFTER_TICKS:
                log.warning("PostgreSQL has stopped answering")
            if self._silent_ticks >= _PROBE_AFTER_TICKS and (self._probing is None or self._probing.done()):
                self._probing = asyncio.create_task(self._probe())
            for wait in self._waits:
                self._end_if_useless(wait)

    def _end_if_useless(self, wait: _Wait) -> None:
        connection, waited = wait.connection, time.monotonic() - wait.since
        if connection is None:
            return
        if self.is_frozen or (waited > self._longest_wait and not connection.has_no_statement_timeout):
            _shut_down(connection)
        # A commit that is canceled while it waits for a synchronous replica reports success without it.
        elif waited >= self._tick and wait.has_left() and not (wait.canceling or connection.is_committing):
            wait.canceling = asyncio.create_task(self._cancel(connection))

    async def _cancel(self, connection: WatchedConnection) -> None:
        with suppress(psycopg.Error):
            await connection.cancel_safe(timeout=self._tick * _PROBE_AFTER_TICKS)

    async def _probe(self) -> None:
        try:
            async with (
                asyncio.timeout(self._timeout),
                await psycopg.AsyncConnection.connect(**self._parameters, autocommit=True) as connection,
            ):
                # A pooler accepts a connection by itself.
                await connection.execute("SELECT 1")
        except (TimeoutError, ConnectionTimeout):
            return
        except psycopg.Error:
            # A refusal is an answer too, and transactions will get it just as quickly.
            pass
        self.note_answer()


def _shut_down(connection: WatchedConnection) -> None:
    """The driver then finds the connection lost, and raises as it would if the server had closed it."""
    with suppress(OSError, psycopg.Error), socket.socket(fileno=os.dup(connection.fileno())) as duplicate:
        duplicate.shutdown(socket.SHUT_RDWR)
