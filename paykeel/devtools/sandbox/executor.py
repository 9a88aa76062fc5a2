"""Carries out a provider call at most once for each idempotency key."""

import asyncio
import hashlib
import json
from dataclasses import asdict, dataclass, field, replace

from paykeel.devtools.sandbox.database import Table
from paykeel.devtools.sandbox.faults import Fault
from paykeel.devtools.sandbox.provider import Call, CallContext, CallError, Provider, Reply
from paykeel.devtools.sandbox.records import Cause, Json, unix_now
from paykeel.devtools.sandbox.world import World

SLOW_SECONDS = 2.0
SLOW_OPERATIONS = ("charge", "capture", "refund")


@dataclass(frozen=True)
class Key:
    """A stored idempotency key. Its call is still running if it has no `reply` and no `silent_charge`."""

    id: str
    fingerprint: str
    created: int = field(default_factory=unix_now)
    reply: Json | None = None
    silent_charge: str | None = None

    def answered(self, reply: Reply) -> "Key":
        return replace(self, reply={"status": reply.status, "body": reply.body, "headers": reply.headers})


class _SlowCall(Exception):
    pass


class Executor:
    def __init__(self, world: World, provider: Provider) -> None:
        self._world = world
        self._provider = provider
        self._handlers = {(route.method, route.path): route.handler for route in provider.routes()}
        self._keys = Table(world.database, "idempotency_keys", Key)
        self._slow_job = f"{provider.name}.slow_call"
        self._slow_replies: dict[str, asyncio.Future[Reply]] = {}
        world.timers.define(self._slow_job, self._finish_slow_call)

    async def execute(self, call: Call) -> Reply:
        key = self._key_for(call)
        earlier = self._keys.first(id=key.id) if key else None
        if key and earlier and key.created - earlier.created < self._provider.key_lifetime:
            if earlier.fingerprint != key.fingerprint:
                return self._provider.key_mismatch()
            return self._replay(call, earlier)
        try:
            with self._world.database.transaction():
                reply = self._perform(call, key)
                # Only the handler knows the card. If it is a slow one, roll back and run the call later.
                if reply.charge and reply.charge.scenario == "slow" and call.operation in SLOW_OPERATIONS:
                    raise _SlowCall
        except _SlowCall:
            return await self._start_slow_call(call, key)
        return reply

    def _key_for(self, call: Call) -> Key | None:
        account = self._world.books.account(self._provider.name, call.api_key)
        if call.idempotency_key is None or not account.idempotency:
            return None
        fingerprint = hashlib.sha256(f"{call.path} {self._provider.parameters(call)}".encode()).hexdigest()
        return Key(f"{account.id} {call.idempotency_key}", fingerprint)

    def _perform(self, call: Call, key: Key | None) -> Reply:
        bank = self._world.bank(self._provider.name, Cause(call.request_id, call.idempotency_key), call.fault)
        handler = self._handlers[call.method, call.route or ""]
        try:
            with self._world.database.transaction():
                reply = handler(CallContext(call, self._provider, self._world.books, bank))
        except CallError as refusal:
            reply = refusal.reply
            if key and not refusal.remembered:
                self._keys.delete(key.id)
                return reply
        if key:
            self._store(key, call, reply)
        return reply

    def _store(self, key: Key, call: Call, reply: Reply) -> None:
        error = call.fault if call.fault and call.fault.kind == "error_after" else None
        if error and self._provider.forgets_key_after_server_error:
            self._keys.delete(key.id)
        elif reply.charge and reply.charge.silent:
            self._keys.save(replace(key, silent_charge=reply.charge.id))
        elif error and self._provider.remembers_server_errors:
            self._keys.save(key.answered(self._provider.failure(error.status)))
        else:
            self._keys.save(key.answered(reply))

    def _replay(self, call: Call, key: Key) -> Reply:
        if key.reply is None and key.silent_charge is not None:
            (charge,) = self._world.books.charges.where(id=key.silent_charge)
            if charge.silent:
                return self._provider.failure(503)
            key = key.answered(self._provider.charge_reply(call, charge))
            self._keys.save(key)
        if key.reply is None:
            return self._provider.failure(409)
        reply = Reply(**key.reply)
        reply.headers |= self._provider.replay_headers
        return reply

    def _start_slow_call(self, call: Call, key: Key | None) -> asyncio.Future[Reply]:
        with self._world.database.transaction():
            if key:
                self._keys.save(key)
            saved = json.dumps({"call": asdict(call), "key": key and asdict(key)})
            self._world.timers.schedule(self._slow_job, saved, SLOW_SECONDS)
        self._slow_replies[call.request_id] = asyncio.get_running_loop().create_future()
        return self._slow_replies[call.request_id]

    def _finish_slow_call(self, saved: str) -> None:
        fields = json.loads(saved)
        fault = fields["call"].pop("fault")
        call = Call(**fields["call"], fault=Fault(**fault) if fault else None)
        reply = self._perform(call, Key(**fields["key"]) if fields["key"] else None)
        # After a restart no client is waiting, but a resend will get the stored reply.
        waiting = self._slow_replies.pop(call.request_id, None)
        if waiting and not waiting.cancelled():
            waiting.set_result(reply)
