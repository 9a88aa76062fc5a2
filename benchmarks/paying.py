"""Creates and confirms payments over HTTP, with a client light enough not to distort the results."""

import asyncio
import time
from collections.abc import Awaitable, Callable
from dataclasses import dataclass
from uuid import uuid4

import aiohttp
import psutil
import uvloop

from paykeel.devtools.embedded.waiting import wait_for
from paykeel.domain.errors import Failure

_PAYMENT = {
    "amount": 2000,
    "currency": "USD",
    "payment_method": {"type": "card", "token": "tok_ok"},
    "confirm": True,
}
_PATIENCE = 120
_QUIET_SECONDS, _QUIET_SHARE = 0.25, 0.2


@dataclass(frozen=True)
class Reply:
    seconds: float
    http_status: int
    # The payment's status, or None if the request was rejected.
    status: str | None
    has_retry_after: bool


@dataclass(frozen=True)
class Run:
    replies: list[Reply]
    seconds: float
    # Summed over every process of the stack.
    cpu_seconds: float

    @property
    def per_second(self) -> float:
        return len(self.replies) / self.seconds

    def times(self) -> list[float]:
        """Return each payment's latency. Fail unless every response showed a succeeded payment."""
        if unexpected := [each for each in self.replies if each.status != "succeeded"]:
            raise Failure(
                f"{len(unexpected)} payments were not answered with a success, such as {unexpected[0]}."
            )
        return [each.seconds for each in self.replies]


Pay = Callable[[float], Awaitable[Reply]]


@dataclass(frozen=True)
class Payer:
    url: str
    api_key: str

    def closed_loop(self, count: int, at_once: int) -> Run:
        async def load(pay: Pay) -> list[Reply]:
            turns = iter(range(count))

            async def client() -> list[Reply]:
                return [await pay(time.monotonic()) for _ in turns]

            clients = await asyncio.gather(*(client() for _ in range(at_once)))
            return [reply for replies in clients for reply in replies]

        return uvloop.run(self._measure(load))

    def open_loop(self, per_second: float, seconds: float) -> Run:
        async def load(pay: Pay) -> list[Reply]:
            start, calls = time.monotonic(), []
            for number in range(round(per_second * seconds)):
                due_at = start + number / per_second
                await asyncio.sleep(due_at - time.monotonic())
                calls.append(asyncio.ensure_future(pay(due_at)))
            return await asyncio.gather(*calls)

        return uvloop.run(self._measure(load))

    async def _measure(self, load: Callable[[Pay], Awaitable[list[Reply]]]) -> Run:
        async with aiohttp.ClientSession(
            headers={"Authorization": f"Bearer {self.api_key}"},
            connector=aiohttp.TCPConnector(limit=0),
            timeout=aiohttp.ClientTimeout(_PATIENCE),
        ) as session:

            async def pay(due_at: float) -> Reply:
                key = {"Idempotency-Key": str(uuid4())}
                async with session.post(self.url, json=_PAYMENT, headers=key) as response:
                    body = await response.json()
                status = body["status"] if response.ok else None
                seconds = time.monotonic() - due_at
                return Reply(seconds, response.status, status, "Retry-After" in response.headers)

            started, cpu = time.monotonic(), others_cpu_seconds()
            replies = await load(pay)
            return Run(replies, time.monotonic() - started, others_cpu_seconds() - cpu)


def await_quiet() -> None:
    """Wait until idle: Temporal keeps working after the last response, and would slow the next run."""

    def is_quiet() -> bool:
        before = others_cpu_seconds()
        time.sleep(_QUIET_SECONDS)
        return others_cpu_seconds() - before < _QUIET_SHARE * _QUIET_SECONDS

    wait_for(is_quiet, "the stack to fall quiet", _PATIENCE, interval=0)


def others_cpu_seconds() -> float:
    """Return the CPU time used by all descendants of this process."""
    total = 0.0
    for process in psutil.Process().children(recursive=True):
        try:
            times = process.cpu_times()
        except psutil.NoSuchProcess:
            continue
        total += times.user + times.system + times.children_user + times.children_system
    return total
