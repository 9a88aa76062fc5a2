"""Sends each event in the background, and retries until its receiver accepts it."""

import asyncio
import json
from collections import defaultdict
from collections.abc import Mapping
from contextlib import suppress

import aiohttp

from paykeel.devtools.sandbox.books import Books
from paykeel.devtools.sandbox.database import Database
from paykeel.devtools.sandbox.faults import Faults
from paykeel.devtools.sandbox.provider import Notice, Provider
from paykeel.devtools.sandbox.records import Cause, Charge, Event, Subscription

RETRY_WAITS = (0.25, 0.5, 1.0, 2.0, *[4.0] * 149)  # ten minutes in all
DELIVERY_TIMEOUT = 10.0
DELIVERIES_PER_ACCOUNT = 32
EARLY_WAIT = 5.0
REORDER_WAIT = 2.0


class NoWebhookUrl(Exception):
    pass


class Webhooks:
    def __init__(
        self, database: Database, books: Books, faults: Faults, providers: Mapping[str, Provider]
    ) -> None:
        self._database = database
        self._books = books
        self._faults = faults
        self._providers = providers
        self._http = aiohttp.ClientSession(
            connector=aiohttp.TCPConnector(limit=0),
            timeout=aiohttp.ClientTimeout(total=DELIVERY_TIMEOUT),
            cookie_jar=aiohttp.DummyCookieJar(),
        )
        # Concurrency is limited per account, so a receiver that hangs delays no other.
        self._slots: defaultdict[tuple[str, str], asyncio.Semaphore] = defaultdict(
            lambda: asyncio.Semaphore(DELIVERIES_PER_ACCOUNT)
        )
        self._senders: dict[str, asyncio.Task[None]] = {}
        self._early_senders: dict[str, list[asyncio.Task[None]]] = {}
        self._held_back: dict[str, asyncio.Event] = {}

    def emit(self, notice: Notice, about: Charge | Subscription, cause: Cause) -> None:
        """Record the event in the same transaction as its change. Sending starts after the commit."""
        fault = self._faults.take(about.connector, about.api_key, "webhook")
        kind = fault.kind if fault else None
        event = Event(
            id=notice.id,
            **about.owner,
            order=about.order if isinstance(about, Charge) else None,
            type=notice.type,
            object_id=notice.object_id,
            body=notice.body if isinstance(notice.body, str) else json.dumps(notice.body),
            fault=kind,
            queued=kind != "lose",
        )
        self._books.events.save(event)
        if event.queued:
            self._database.on_commit(lambda: self._start(event, cause))

    def resume(self, api_key: str | None = None) -> None:
        """Picks up events left by a restart, or recorded while their account had no URL."""
        for event in self._books.events.where(queued=True, api_key=api_key):
            if event.id not in self._senders:
                self._start(event, Cause())

    async def wait_for_early(self, request_id: str) -> None:
        if senders := self._early_senders.pop(request_id, None):
            await asyncio.wait(senders, timeout=EARLY_WAIT)

    async def deliver(self, event: Event) -> int | None:
        """Make one delivery attempt. Return the receiver's HTTP status, or None if it did not respond."""
        account = self._books.account(event.connector, event.api_key)
        if account.webhook_url is None:
            raise NoWebhookUrl
        signature = self._providers[event.connector].signature_headers(event, account.webhook_secret)
        status = None
        with suppress(aiohttp.ClientError, TimeoutError):
            async with self._http.post(
                account.webhook_url,
                data=event.body.encode(),
                headers={"Content-Type": "application/json", **signature},
                allow_redirects=False,
            ) as response:
                status = response.status
                await response.read()
        self._count_attempt(event.id, accepted=status is not None and 200 <= status < 300)
        return status

    async def close(self) -> None:
        senders = list(self._senders.values())
        for sender in senders:
            sender.cancel()
        await asyncio.gather(*senders, return_exceptions=True)
        await self._http.close()

    def _start(self, event: Event, cause: Cause) -> None:
        sender = self._senders[event.id] = asyncio.create_task(self._send(event))
        if event.fault == "early" and cause.request_id:
            self._early_senders.setdefault(cause.request_id, []).append(sender)

    async def _send(self, event: Event) -> None:
        try:
            if event.fault == "reorder":
                await self._let_next_event_pass(event)
            with suppress(NoWebhookUrl):
                await self._retry_until_accepted(event)
                if event.fault == "duplicate":
                    await self.deliver(event)
        finally:
            del self._senders[event.id]

    async def _retry_until_accepted(self, event: Event) -> None:
        # Reread the event each time, since the control API may have delivered it meanwhile.
        while (event := self._reread(event.id)).queued:
            async with self._slots[event.connector, event.api_key]:
                await self.deliver(event)
            if (event := self._reread(event.id)).queued:
                await asyncio.sleep(RETRY_WAITS[event.tries - 1])

    async def _let_next_event_pass(self, event: Event) -> None:
        passed = self._held_back[event.id] = asyncio.Event()
        with suppress(TimeoutError):
            await asyncio.wait_for(passed.wait(), REORDER_WAIT)
        del self._held_back[event.id]

    def _count_attempt(self, event_id: str, *, accepted: bool) -> None:
        event = self._reread(event_id)
        event.tries += 1
        event.delivered |= accepted
        if accepted or event.tries > len(RETRY_WAITS):
            event.queued = False
        self._books.events.save(event)
        if accepted and self._held_back:
            self._release_the_one_before(event)

    def _release_the_one_before(self, event: Event) -> None:
        earlier: dict[str, object] = {"rowid < ?": self._books.events.position(event.id)}
        for previous in self._books.events.select(earlier, newest_first=True, limit=1, **event.owner):
            if passed := self._held_back.get(previous.id):
                passed.set()

    def _reread(self, event_id: str) -> Event:
        (event,) = self._books.events.where(id=event_id)
        return event
