"""Authentication: a merchant by one of its API keys, or an operator by the admin key."""

import hashlib
import hmac
from collections.abc import AsyncIterator, Awaitable, Callable, Iterator
from contextlib import AbstractAsyncContextManager, AbstractContextManager, nullcontext
from dataclasses import dataclass
from typing import Annotated

from fastapi import Depends, Header, Request
from fastapi.dependencies.models import Dependant
from fastapi.routing import APIRoute
from fastapi.security import HTTPBearer

from api.http.backend import Backend, BackendDep, backend_of
from api.http.problems import HttpError
from api.http.read_keys import IS_READ_KEY
from paykeel.db.audit import Actor
from paykeel.db.rows import Entity, EntityT
from paykeel.db.tenancy import ALL_MERCHANTS, TenantScope
from paykeel.db.unit_of_work import UnitOfWork
from paykeel.db.views import ViewT
from paykeel.domain.merchants import Scope
from paykeel.merchants.merchants import find_api_key
from paykeel.merchants.tables import ApiKey
from paykeel.runtime import requester

_API_KEY = HTTPBearer(scheme_name="ApiKey", description="A merchant's key.", auto_error=False)
_ADMIN_KEY = HTTPBearer(scheme_name="AdminKey", description="`PAYKEEL_ADMIN_KEY`.", auto_error=False)

OPERATOR_NAME = r"^[ -~]{1,64}$"

_MAX_USER_AGENT = 200
# Each of these gets a merchant's share of database connections. A key is unknown until its first use.
_OPERATORS, _UNKNOWN_KEYS = "operators", "unknown keys"


@dataclass(frozen=True)
class Caller:
    backend: Backend
    actor: Actor
    scope: TenantScope

    def transaction(self) -> AbstractAsyncContextManager[UnitOfWork]:
        return self.backend.database.transaction(self.actor, self.scope)

    async def get(self, entity: type[EntityT], entity_id: str) -> EntityT:
        async with self.transaction() as unit:
            return await unit.get(entity, entity_id)


@dataclass(frozen=True)
class MerchantCaller(Caller):
    @property
    def merchant_id(self) -> str:
        return self.scope.require_merchant()

    def reader(
        self, entity: type[Entity], view: type[ViewT]
    ) -> Callable[[UnitOfWork, str], Awaitable[ViewT]]:
        """Return a function that reloads the merchant's object after its workflow's first outcome."""

        async def read(unit: UnitOfWork, entity_id: str) -> ViewT:
            return view.model_validate(await unit.get(entity, entity_id))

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
    """Use the route's pattern, since the path itself can hold a secret."""
    return {"route": f"{request.method} {request.scope['route'].path}"}


def buyer_of(request: Request) -> Actor:
    """Omit the buyer's IP address and user agent: the audit log is immutable, so they could not be erased."""
    return Actor("buyer", request_id=request.scope["request_id"], metadata=_route_of(request))


async def check_key(request: Request, route: APIRoute) -> None:
    """Authenticate, if the route takes a key. Call this before reading the body, which costs far more."""
    needs = set(_dependencies_of(route.dependant))
    if _merchant in needs:
        await _authenticate_merchant(request)
    elif _operator in needs:
        await _authenticate_operator(request)


def _dependencies_of(dependant: Dependant) -> Iterator[object]:
    for each in dependant.dependencies:
        yield each.call
        yield from _dependencies_of(each)


async def _authenticate_merchant(request: Request) -> ApiKey:
    """Return the request's API key, which is looked up only once per request."""
    key: ApiKey | None = request.scope.get("api_key")
    if key:
        return key
    backend, bearer = await backend_of(request), await _API_KEY(request)
    if bearer is None:
        raise unauthorized("Send an API key, as `Authorization: Bearer <key>`.")
    digest = hashlib.sha256(bearer.credentials.encode("latin-1")).digest()
    owner = backend.key_owners.get(digest)
    requester.NAME.set(owner or _UNKNOWN_KEYS)
    # Reject a merchant who is over its share before the key look-up, to spare the database.
    with _slot_for(request, backend) if owner else nullcontext():
        async with backend.database.transaction(actor_of(request, "anonymous"), ALL_MERCHANTS) as unit:
            key = await find_api_key(unit, bearer.credentials)
    if key is None:
        backend.key_owners.pop(digest, None)
        raise unauthorized("The API key is unknown or revoked.")
    backend.key_owners[digest] = key.merchant_id
    requester.NAME.set(key.merchant_id)
    if request.method != "GET" and key.scope is not Scope.WRITE:
        raise HttpError(403, "read_only_key", "This API key can only read.", field="Authorization")
    request.scope["api_key"], request.scope[IS_READ_KEY] = key, key.scope is Scope.READ
    return key


def _slot_for(request: Request, backend: Backend) -> AbstractContextManager[None]:
    return nullcontext() if request.method == "GET" else backend.admission.slot()


async def _merchant(
    request: Request, backend: BackendDep, _: Annotated[object, Depends(_API_KEY)]
) -> AsyncIterator[MerchantCaller]:
    key = await _authenticate_merchant(request)
    with _slot_for(request, backend):
        yield MerchantCaller(backend, actor_of(request, f"api_key:{key.id}"), TenantScope(key.merchant_id))


async def _authenticate_operator(request: Request) -> None:
    if request.scope.get("is_operator"):
        return
    backend, bearer = await backend_of(request), await _ADMIN_KEY(request)
    if backend.database.settings.admin_key is None:
        raise unauthorized("/admin is closed, because PAYKEEL_ADMIN_KEY is not set.")
    if not await is_admin_key(request, bearer.credentials.encode("latin-1") if bearer else b""):
        raise unauthorized("Send the admin key, as `Authorization: Bearer <key>`.")
    request.scope["is_operator"] = True


async def _operator(
    request: Request,
    backend: BackendDep,
    _: Annotated[object, Depends(_ADMIN_KEY)],
    name: Annotated[
        str, Header(alias="Paykeel-Operator", pattern=OPERATOR_NAME, description="A name for the audit log.")
    ] = "admin",
) -> Caller:
    await _authenticate_operator(request)
    return Caller(backend, actor_of(request, f"operator:{name}"), ALL_MERCHANTS)


async def is_admin_key(request: Request, offered: bytes) -> bool:
    """Check the admin key, recording a wrong one. Raise a 429 if this address has sent too many."""
    backend, actor = await backend_of(request), actor_of(request, "anonymous")
    key = backend.database.settings.admin_key
    if key is None or not offered:
        return False
    await backend.key_guesses.wait_for_turn(actor)
    if not hmac.compare_digest(offered, key.get_secret_value().encode()):
        await backend.key_guesses.note_wrong_key(actor, offered)
        return False
    requester.NAME.set(_OPERATORS)
    return True


def unauthorized(message: str) -> HttpError:
    return HttpError(
        401, "unauthorized", message, field="Authorization", headers={"WWW-Authenticate": "Bearer"}
    )


Merchant = Annotated[MerchantCaller, Depends(_merchant)]
Operator = Annotated[Caller, Depends(_operator)]
