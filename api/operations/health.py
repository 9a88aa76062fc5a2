from typing import Literal

from fastapi import APIRouter

from api.http.backend import BackendDep
from api.http.problems import HttpError
from paykeel.db.audit import Actor
from paykeel.db.schema import is_migrated
from paykeel.db.views import View

router = APIRouter(tags=["Health"])


class Liveness(View):
    status: Literal["ok"] = "ok"


class Readiness(Liveness):
    temporal: bool
    """Whether Temporal is reachable. If not, requests are still accepted, and run when it is back."""


@router.get("/healthz")
async def check_liveness() -> Liveness:
    """The process is running."""
    return Liveness()


@router.get("/readyz")
async def check_readiness(backend: BackendDep) -> Readiness:
    """Returns 200 if PostgreSQL answers and is migrated, so that requests can be accepted. Otherwise 503."""
    async with backend.database.transaction(Actor("anonymous")) as unit:
        if not await is_migrated(unit):
            raise HttpError(503, "not_migrated", "The database is not up to date. Run `paykeel migrate`.")
    return Readiness(temporal=await backend.dispatcher.is_reachable())
