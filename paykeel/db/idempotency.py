"""Idempotency keys. A key commits together with the change that it guards, so neither exists alone."""

import hashlib
from dataclasses import dataclass
from typing import cast

from sqlalchemy import Table, bindparam, func, select, update
from sqlalchemy.dialects.postgresql import insert

from paykeel.db.tables import IdempotencyKey, RecoveredRequest
from paykeel.db.unit_of_work import UnitOfWork
from paykeel.domain.errors import Conflict
from paykeel.domain.ids import FINGERPRINT_DIGITS
from paykeel.runtime.clock import after, now


@dataclass(frozen=True)
class KeyedRequest:
    owner: str
    key: str
    request_hash: bytes

    @property
    def fingerprint(self) -> str:
        digest = hashlib.sha256(f"{self.owner}/{self.key}/".encode() + self.request_hash)
        return digest.hexdigest()[:FINGERPRINT_DIGITS]


# Built once, since every request runs them and building a query costs more than running it.
_KEYS = cast("Table", IdempotencyKey.__table__)
_FRESH: dict[str, object] = {
    "request_hash": bindparam("hash"),
    "object_id": select(RecoveredRequest.object_id)
    .where(
        RecoveredRequest.fingerprint == bindparam("print"), RecoveredRequest.created_at >= bindparam("oldest")
    )
    .scalar_subquery(),
    "sealed_reply": None,
    "created_at": bindparam("now"),
}
_CLAIM = (
    insert(_KEYS)
    .values(owner=bindparam("whose"), key=bindparam("which"), **_FRESH)
    .on_conflict_do_update(
        constraint="one_request_per_key", set_=_FRESH, where=_KEYS.c.created_at < bindparam("oldest")
    )
    .returning(_KEYS.c.object_id)
)
_NOTE_OBJECT = (
    update(_KEYS)
    .where(_KEYS.c.owner == bindparam("whose"), _KEYS.c.key == bindparam("which"))
    .values(object_id=bindparam("object"))
)
_STORE_REPLY = _NOTE_OBJECT.values(
    sealed_reply=func.coalesce(_KEYS.c.sealed_reply, bindparam("reply", type_=_KEYS.c.sealed_reply.type))
).returning(_KEYS.c.sealed_reply)


async def claim(unit: UnitOfWork, request: KeyedRequest) -> IdempotencyKey | None:
    """Claims a new key and returns None, or returns the earlier request. Waits for an uncommitted
    duplicate."""
    values = {
        **_naming(request),
        "hash": request.request_hash,
        "print": request.fingerprint,
        "oldest": after(-unit.settings.idempotency_key_lifetime),
        "now": now(),
    }
    async with unit.locking(f"idempotency/{request.owner}/{request.key}"):
        claimed = await unit.session.execute(_CLAIM, values)
    if claimed.all() == [(None,)]:
        unit.fingerprint, unit.idempotency_key = request.fingerprint, request.key
        return None
    earlier = await read(unit, request)
    if earlier.request_hash != request.request_hash:
        message = "This key was used for a different request. Use a new key for each new request."
        raise Conflict("idempotency_key_reused", message, field="Idempotency-Key")
    return earlier


async def read(unit: UnitOfWork, request: KeyedRequest) -> IdempotencyKey:
    query = select(IdempotencyKey).filter_by(owner=request.owner, key=request.key)
    return (await unit.session.scalars(query)).one()


async def note_object(unit: UnitOfWork, request: KeyedRequest, object_id: str) -> None:
    await unit.session.execute(_NOTE_OBJECT, {**_naming(request), "object": object_id})


async def store_reply(unit: UnitOfWork, request: KeyedRequest, reply: str, object_id: str | None) -> str:
    """Stores the reply unless one is stored already, and returns the stored one. Erasure finds it
    by object."""
    values = {**_naming(request), "object": object_id, "reply": unit.keys.encrypt(reply)}
    return unit.keys.decrypt((await unit.session.execute(_STORE_REPLY, values)).scalar_one() or b"")


def _naming(request: KeyedRequest) -> dict[str, str]:
    return {"whose": request.owner, "which": request.key}


async def remember_recovered(unit: UnitOfWork, sent_as: str, object_id: str) -> None:
    """After a restore, makes a repeat of the forgotten request return the recovered object.

    The id that the provider kept, `sent_as`, ends in that request's fingerprint.
    """
    known = {"fingerprint": sent_as[-FINGERPRINT_DIGITS:], "object_id": object_id, "created_at": now()}
    await unit.session.execute(insert(RecoveredRequest).values(known).on_conflict_do_nothing())


def fingerprint_of(name: str) -> str:
    """The fingerprint of a payment that Paykeel starts by itself. A restore must not change `name`."""
    return hashlib.sha256(name.encode()).hexdigest()[:FINGERPRINT_DIGITS]
