"""Idempotent POSTs: a repeated request changes nothing, and gets the first response."""

import asyncio
import hashlib
import json
from collections.abc import Awaitable, Callable
from dataclasses import dataclass
from datetime import timedelta
from itertools import chain, repeat
from typing import Annotated, Any

from fastapi import Depends, Header, Request, Response
from pydantic import BaseModel

from api.http.auth import Caller
from api.http.first_outcome import await_first_outcome
from paykeel.db import idempotency
from paykeel.db.idempotency import KeyedRequest
from paykeel.db.tables import IdempotencyKey
from paykeel.db.unit_of_work import UNAVAILABLE, UnitOfWork
from paykeel.domain.errors import Conflict
from paykeel.runtime.clock import now, seconds_until

REPLAYED = "Idempotent-Replayed"

_JOIN_INTERVALS = (0.05, 0.05, 0.1, 0.2, 0.4)
# Extra seconds for the first request to store its response, before it is presumed dead.
_JOIN_MARGIN = 0.5


# Returns a view, or a row to show as the route's `response_model`.
Change = Callable[[UnitOfWork], Awaitable[object]]
# Reads the changed object again, by its id.
Read = Callable[[UnitOfWork, str], Awaitable[BaseModel]]


@dataclass(frozen=True)
class Post:
    path: str
    key: str | None
    status: int
    response_model: Any
    # By the monotonic clock.
    received_at: float

    async def once(self, caller: Caller, body: BaseModel, change: Change) -> Response:
        """Run a change that needs no workflow. The key, the change and the response commit together."""
        request = self._keyed(caller, body)
        async with caller.transaction() as unit:
            if request and (earlier := await idempotency.claim(unit, request)):
                if earlier.sealed_reply is None:
                    message = f"This request made {earlier.object_id}. A restore has lost its reply."
                    raise Conflict("already_carried_out", message, field="Idempotency-Key")
                return self._response(unit.keys.decrypt(earlier.sealed_reply), replayed=True)
            changed = self.response_model.model_validate(await change(unit))
            reply = changed.model_dump_json()
            if request:
                await idempotency.store_reply(unit, request, reply, getattr(changed, "id", None))
        return self._response(reply)

    async def once_and_wait(self, caller: Caller, body: BaseModel, change: Change, read: Read) -> Response:
        """Commit a change that a workflow carries out, and wait briefly for its first outcome."""
        request = self._keyed(caller, body)
        async with caller.transaction() as unit:
            earlier = await idempotency.claim(unit, request) if request else None
            if earlier is None:
                accepted = self.response_model.model_validate(await change(unit))
                if request:
                    await idempotency.note_object(unit, request, accepted.id)
                awaited = unit.awaited or accepted.id
                work = unit.unschedule(awaited) if awaited in unit.to_start else None
        if request and earlier:
            return self._response(await _join(caller, request, earlier, read), replayed=True)

        if work:
            await await_first_outcome(caller, work, self.received_at)
        try:
            return self._response(await _conclude(caller, request, accepted.id, read))
        except UNAVAILABLE:
            # The change is committed and will be carried out, so a 503 would be wrong.
            return self._response(accepted.model_dump_json())

    def _keyed(self, caller: Caller, body: BaseModel) -> KeyedRequest | None:
        if self.key is None:
            return None
        # Without defaults, a field that a later release adds does not change an old request's hash.
        fields = body.model_dump(mode="json", exclude_defaults=True)
        digest = hashlib.sha256(json.dumps(["POST", self.path, fields], sort_keys=True).encode()).digest()
        return KeyedRequest(caller.scope.merchant_id or "admin", self.key, digest)

    def _response(self, reply: str, *, replayed: bool = False) -> Response:
        headers = {REPLAYED: "true"} if replayed else None
        return Response(reply, self.status, headers, "application/json")


async def _join(caller: Caller, request: KeyedRequest, earlier: IdempotencyKey, read: Read) -> str:
    """Wait for the first request's response or, if that request died, store one in its place."""
    database = caller.backend.database
    give_up_at = earlier.created_at + timedelta(seconds=database.settings.first_outcome_wait + _JOIN_MARGIN)
    pauses = chain(_JOIN_INTERVALS, repeat(_JOIN_INTERVALS[-1]))
    while earlier.sealed_reply is None:
        if now() >= give_up_at:
            return await _conclude(caller, request, earlier.object_id or "", read)
        with caller.backend.admission.releasing_slot():
            await asyncio.sleep(min(next(pauses), seconds_until(give_up_at)))
        async with caller.transaction() as unit:
            earlier = await idempotency.read(unit, request)
    return database.keys.decrypt(earlier.sealed_reply)


async def _conclude(caller: Caller, request: KeyedRequest | None, object_id: str, read: Read) -> str:
    async with caller.transaction() as unit:
        reply = (await read(unit, object_id)).model_dump_json()
        return await idempotency.store_reply(unit, request, reply, object_id) if request else reply


async def _post(
    request: Request,
    key: Annotated[
        str | None,
        Header(
            alias="Idempotency-Key",
            pattern=r"^[ -~]{1,255}$",
            description="Up to 255 ASCII characters. A repeat within 24 hours gets the first reply.",
        ),
    ] = None,
) -> Post:
    scope, route = request.scope, request.scope["route"]
    return Post(scope["path"], key, route.status_code or 200, route.response_model, scope["received_at"])


PostDep = Annotated[Post, Depends(_post)]
