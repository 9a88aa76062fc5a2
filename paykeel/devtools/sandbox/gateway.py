"""The network in front of a provider: logs each request, then delivers, delays, mangles or drops it."""

import asyncio
import hashlib
import time
from contextlib import suppress
from functools import partial
from urllib.parse import urlencode

from aiohttp import web

from paykeel.devtools.sandbox.executor import Executor
from paykeel.devtools.sandbox.faults import LONGEST_HANG, Fault
from paykeel.devtools.sandbox.provider import Call, CallError, Provider, Reply, Route
from paykeel.devtools.sandbox.records import LoggedRequest, new_id
from paykeel.devtools.sandbox.world import World

GARBAGE = "<html><body>upstream sent an invalid respo"


class Gateway:
    def __init__(self, world: World, provider: Provider) -> None:
        self._world = world
        self._provider = provider
        self._executor = Executor(world, provider)

    def routes(self) -> list[web.RouteDef]:
        prefix = f"/{self._provider.name}"
        known = [
            web.route(route.method, prefix + route.path, partial(self._serve, route))
            for route in self._provider.routes()
        ]
        return [
            *self._provider.side_routes(self._world),
            *known,
            web.route("*", prefix + "/{unknown:.*}", partial(self._serve, None)),
        ]

    async def _serve(self, route: Route | None, request: web.Request) -> web.Response:
        try:
            call = await self._receive(route, request)
        except ConnectionError:
            return _drop(request)  # the client left before it had sent the whole body
        try:
            self._provider.admit(call)
        except CallError as refusal:
            return _respond(call, refusal.reply)
        if route is None or call.operation is None:
            return _respond(call, self._provider.failure(404))

        call.fault = self._world.faults.take(self._provider.name, call.api_key, call.operation)
        match call.fault:
            case Fault(kind="drop_before"):
                return _drop(request)
            case Fault(kind="error_before", status=status):
                return _respond(call, self._provider.failure(status))
            case Fault(kind="rate_limit", seconds=seconds):
                throttled = self._provider.failure(429)
                throttled.headers["Retry-After"] = f"{1 if seconds is None else seconds:g}"
                return _respond(call, throttled)
            case Fault(kind="delay_before"):
                await self._world.faults.hold(call.fault)

        reply = await self._executor.execute(call)
        await self._world.webhooks.wait_for_early(call.request_id)
        return await self._send_back(request, call, reply)

    async def _receive(self, route: Route | None, request: web.Request) -> Call:
        call = Call(
            request_id=new_id("req"),
            api_key="",
            method=request.method,
            route=route.path if route else None,
            path=request.raw_path,
            object_id=request.match_info.get("id", ""),
            query=request.rel_url.raw_query_string,
            body=await _body_of(request),
            headers={name.lower(): value for name, value in request.headers.items()},
        )
        call.api_key = self._provider.api_key(call, self._world.books)
        call.idempotency_key = self._provider.idempotency_key(call)
        if route:
            call.operation = self._provider.operation(call, route)
        elif call.method == "GET":
            call.operation = "look_up"
        self._world.books.requests.save(
            LoggedRequest(
                id=call.request_id,
                api_key=call.api_key or None,
                operation=call.operation,
                method=call.method,
                path=call.path,
                idempotency_key=call.idempotency_key,
                body=call.body,
            )
        )
        return call

    async def _send_back(self, request: web.Request, call: Call, reply: Reply) -> web.Response:
        if call.operation == "charge" and reply.charge:
            if reply.charge.silent:
                await _await_disconnect(request)
            if reply.charge.silent or reply.charge.scenario == "lost_reply":
                return _drop(request)
        match call.fault:
            case Fault(kind="drop_after"):
                return _drop(request)
            case Fault(kind="error_after", status=status):
                reply = self._provider.failure(status)
            case Fault(kind="garbage"):
                return web.Response(text=GARBAGE, content_type="application/json")
            case Fault(kind="delay_after"):
                await self._world.faults.hold(call.fault)
        return _respond(call, reply)


async def _body_of(request: web.Request) -> str:
    """Read the body. A multipart form is URL-encoded, with each file replaced by its type and digest."""
    if request.content_type != "multipart/form-data":
        return (await request.read()).decode(errors="backslashreplace")
    fields: dict[str, object] = {}
    with suppress(ValueError):
        for name, value in (await request.post()).items():
            if isinstance(value, web.FileField):
                digest = hashlib.sha256(value.file.read()).hexdigest()
                fields |= {f"{name}.type": value.content_type, f"{name}.sha256": digest}
            else:
                fields[name] = str(value)
    return urlencode(fields)


def _respond(call: Call, reply: Reply) -> web.Response:
    headers = {**reply.headers, "Request-Id": call.request_id}
    if isinstance(reply.body, str):
        return web.Response(body=reply.body.encode(), status=reply.status, headers=headers)
    return web.json_response(reply.body, status=reply.status, headers=headers)


def _drop(request: web.Request) -> web.Response:
    if request.transport is not None:
        request.transport.close()
    return web.Response()  # aiohttp requires a response, though it cannot be sent


async def _await_disconnect(request: web.Request) -> None:
    # Poll: aiohttp reports a disconnect only by cancelling handlers, which would end other faults early.
    deadline = time.monotonic() + LONGEST_HANG
    while request.transport is not None and time.monotonic() < deadline:  # noqa: ASYNC110
        await asyncio.sleep(0.5)
