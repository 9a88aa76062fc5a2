"""Who is calling: a merchant, by one of its API keys, or an operator, by the admin key."""

import hmac
from collections.abc import AsyncIterator, Awaitable, Callable
from contextlib import AbstractAsyncContextManager, nullcontext
from dataclasses import dataclass
from typing import Annotated

from fastapi import Depends, Header, Request
from fastapi.security import HTTPAuthorizationCredentials, HTTPBearer

from api.backend import Backend, BackendDep
from api.problems import HttpRefusal
from api.read_keys import IS_READ_KEY
from paykeel.domain.merchants import Scope
from paykeel.runtime.settings import Settings
from paykeel.store.audit import Actor
from paykeel.store.database import EntityT, Unit
from paykeel.store.merchants import find_api_key
from paykeel.store.tables.base import Entity
from paykeel.store.views import ViewT

_API_KEY = HTTPBearer(scheme_name="ApiKey", description="A merchant's key.", auto_error=False)
_ADMIN_KEY = HTTPBearer(scheme_name="AdminKey", description="`PAYKEEL_ADMIN_KEY`.", auto_error=False)

OPERATOR_NAME = r"^[ -~]{1,64}$"

_MAX_USER_AGENT = 200


@dataclass(frozen=True)
class Caller:
    backend: Backend
    actor: Actor

    def transaction(self) -> AbstractAsyncContextManager[Unit]:
        return self.backend.database.transaction(self.actor)


@dataclass(frozen=True)
class MerchantCaller(Caller):
    merchant_id: str

    async def get(self, entity: type[EntityT], entity_id: str) -> EntityT:
        async with self.transaction() as unit:
            return await unit.get(entity, entity_id, merchant_id=self.merchant_id)

    def reader(self, entity: type[Entity], view: type[ViewT]) -> Callable[[Unit, str], Awaitable[ViewT]]:
        """Reads the merchant's own object afresh, once its workflow has had its say."""

        async def read(unit: Unit, entity_id: str) -> ViewT:
            return view.model_validate(await unit.get(entity, entity_id, merchant_id=self.merchant_id))

        return read


def actor_of(request: Request, name: str) -> Actor:
    user_agent = request.headers.get("user-agent")
    return Actor(
        name,
        ip=request.client.host if request.client else None,
        user_agent=user_agent and user_agent[:_MAX_USER_AGENT],
        request_id=request.scope["request_id"],
        metadata=_route_of(request),
    )


def _route_of(request: Request) -> dict[str, str]:
    """Its pattern, since the path itself can hold a secret."""
    return {"route": f"{request.method} {request.scope['route'].path}"}


def buyer_of(request: Request) -> Actor:
    """With no address or browser: the audit log never changes, so no erasure could take them out."""
    return Actor("buyer", request_id=request.scope["request_id"], metadata=_route_of(request))


async def _admitted(request: Request, backend: BackendDep) -> AsyncIterator[Backend]:
    """Before the key is looked up, so that a refusal costs the database nothing."""
    with nullcontext() if request.method == "GET" else backend.admission.place():
        yield backend


async def _merchant(
    request: Request,
    backend: Annotated[Backend, Depends(_admitted)],
    bearer: Annotated[HTTPAuthorizationCredentials | None, Depends(_API_KEY)],
) -> MerchantCaller:
    if bearer is None:
        raise unauthorized("Send an API key, as `Authorization: Bearer <key>`.")
    async with backend.database.transaction(actor_of(request, "anonymous")) as unit:
        key = await find_api_key(unit, bearer.credentials)
    if key is None:
        raise unauthorized("The API key is unknown or revoked.")
    if request.method != "GET" and key.scope is not Scope.WRITE:
        raise HttpRefusal(403, "read_only_key", "This API key can only read.", field="Authorization")
    request.scope[IS_READ_KEY] = key.scope is Scope.READ
    return MerchantCaller(backend, actor_of(request, f"api_key:{key.id}"), key.merchant_id)


async def _operator(
    request: Request,
    backend: BackendDep,
    bearer: Annotated[HTTPAuthorizationCredentials | None, Depends(_ADMIN_KEY)],
    name: Annotated[
        str,
        Header(alias="Paykeel-Operator", pattern=OPERATOR_NAME, description="A name for the audit log."),
    ] = "admin",
) -> Caller:
    settings = backend.database.settings
    if settings.admin_key is None:
        raise unauthorized("/admin is closed, because PAYKEEL_ADMIN_KEY is not set.")
    if not is_admin_key(settings, bearer.credentials.encode("latin-1") if bearer else b""):
        raise unauthorized("Send the admin key, as `Authorization: Bearer <key>`.")
    return Caller(backend, actor_of(request, f"operator:{name}"))


def is_admin_key(settings: Settings, offered: bytes) -> bool:
    key = settings.admin_key
    return key is not None and hmac.compare_digest(offered, key.get_secret_value().encode())


def unauthorized(message: str) -> HttpRefusal:
    return HttpRefusal(
        401, "unauthorized", message, field="Authorization", headers={"WWW-Authenticate": "Bearer"}
    )


Merchant = Annotated[MerchantCaller, Depends(_merchant)]
Operator = Annotated[Caller, Depends(_operator)]
